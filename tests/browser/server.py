"""A real installation for tests: `steelqa serve` with its own data, worker and broker."""

import os
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

START_SECONDS = 300


@dataclass
class Server:
    url: str
    data_dir: Path
    env: dict
    process: subprocess.Popen
    log: Path

    @property
    def password(self):
        return (self.data_dir / "demo-password").read_text()

    def command(self, *arguments):
        return subprocess.run(
            [sys.executable, "-m", "qa_project.cli", *arguments], env=self.env, capture_output=True, text=True
        )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return outcome


@contextmanager
def own_services():
    """Where the tests run on PostgreSQL and Redis, a database and a queue of this server's own."""
    if not (url := os.environ.get("DATABASE_URL")):
        yield {}
        return
    name = f"steelqa_served_{uuid.uuid4().hex[:8]}"
    with psycopg.connect(url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield {
                "DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl(),
                "STEELQA_REDIS_PREFIX": name,
            }
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def serving(folder, *options, embedded=False):
    with own_services() as services:
        env = os.environ | services | {"STEELQA_DATA_DIR": str(folder / "data")}
        for name in ("DJANGO_SETTINGS_MODULE", *(("DATABASE_URL", "REDIS_URL") if embedded else ())):
            env.pop(name, None)
        port, log = free_port(), folder / "serve.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [sys.executable, "-m", "qa_project.cli", "serve", "--port", str(port), *options],
                env=env,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            wait_for(lambda: "is running at" in log.read_text() or process.poll() is not None, START_SECONDS)
            assert process.poll() is None, log.read_text()
            yield Server(f"http://127.0.0.1:{port}", folder / "data", env, process, log)
        finally:
            process.terminate()
            process.wait(60)
