# A PostgreSQL and a Redis of this run's own, under $scratch, on free loopback ports.

free_port() {
  python -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# PostgreSQL refuses to run as root.
as_postgres() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

start_services() {
  if ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || ! command -v redis-server >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends postgresql redis-server
  fi
  postgres_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  local postgres_port redis_port
  postgres_port=$(free_port)
  chmod 755 "$scratch"
  mkdir "$scratch/postgres"
  [ "$(id -u)" != 0 ] || chown postgres "$scratch/postgres"
  as_postgres "$postgres_bin/initdb" --auth=trust --username=postgres --encoding=UTF8 --locale=C.UTF-8 \
    --no-sync "$scratch/postgres" >/dev/null
  # Nothing here must outlast a power cut, and no query is long enough to be worth compiling.
  printf '%s = off\n' fsync full_page_writes synchronous_commit jit >>"$scratch/postgres/postgresql.conf"
  as_postgres "$postgres_bin/pg_ctl" --pgdata="$scratch/postgres" --log="$scratch/postgres/log" --wait --silent \
    --options="-h 127.0.0.1 -p $postgres_port -k $scratch/postgres" start
  redis_port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$redis_port" --save '' --dir "$scratch" >"$scratch/redis.log" &
  redis_pid=$!
  export DATABASE_URL="postgres://postgres@127.0.0.1:$postgres_port/postgres"
  export REDIS_URL="redis://127.0.0.1:$redis_port/0"
}

stop_services() {
  [ -z "${redis_pid:-}" ] || kill "$redis_pid" || true
  [ ! -f "$scratch/postgres/postmaster.pid" ] ||
    as_postgres "$postgres_bin/pg_ctl" --pgdata="$scratch/postgres" --mode=immediate --silent stop
}
