# docs/deployment.md has the steps. Settings are in .env, beside this file.

x-steelqa: &steelqa
  build: {context: .., dockerfile: deploy/Dockerfile}
  env_file: .env
  environment:
    DATABASE_URL: postgres://steelqa:${POSTGRES_PASSWORD:?set it in .env}@postgres/steelqa
    REDIS_URL: redis://redis/0
    STEELQA_URL: ${STEELQA_URL:?set it in .env}
    # Only the proxy publishes a port, and it replaces X-Forwarded-For.
    STEELQA_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
  volumes: ["data:/data", "backups:/backups"]
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}
  logging: &rotated
    driver: local

services:
  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: steelqa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the server that first creates the database listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, steelqa]
      interval: 3s
      retries: 40
    restart: unless-stopped
    logging: *rotated

  redis:
    image: redis:7
    # Jobs are rows in the database, so Redis has nothing to keep.
    command: [redis-server, --save, ""]
    restart: unless-stopped
    logging: *rotated

  migrate:
    <<: *steelqa
    command: steelqa migrate
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *steelqa
    command: gunicorn --bind 0.0.0.0:8000 --threads 4 --timeout 300 --preload --no-control-socket --log-level warning qa_project.wsgi
    stop_grace_period: 40s
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 30s

  worker:
    <<: *steelqa
    command: celery --quiet --app qa_project.celery worker --concurrency 2 --without-gossip --without-mingle
    stop_grace_period: 2m

  sweeper:
    <<: *steelqa
    command: steelqa sweep

  proxy:
    image: nginx:stable
    ports: ["80:80", "443:443"]
    volumes:
      - ./nginx/steelqa.conf:/etc/nginx/conf.d/default.conf:ro
      - ./nginx/upstream-compose.conf:/etc/nginx/conf.d/steelqa-upstream.conf:ro
      - ./tls:/etc/steelqa/tls:ro
    depends_on: [web]
    restart: unless-stopped
    logging: *rotated

volumes:
  backups:
  data:
  database:
