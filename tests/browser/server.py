"""A real installation for tests: `steelqa serve` with its own data, worker and broker."""

import os
import socket
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

START_SECONDS = 600
# A virtual environment into which SteelQA was installed. Its code is then served instead of the checkout's.
INSTALLATION = os.environ.get("STEELQA_TEST_INSTALLATION")
STEELQA = [f"{INSTALLATION}/bin/steelqa"] if INSTALLATION else [sys.executable, "-m", "qa_project.cli"]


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
        return run_steelqa(self.env, *arguments)

    def get(self, path, token=None):
        connection = HTTPConnection(urlsplit(self.url).netloc, timeout=START_SECONDS)
        with closing(connection):
            connection.request("GET", path, headers={"Authorization": f"Token {token}"} if token else {})
            answer = connection.getresponse()
            assert answer.status == 200, (path, answer.status)
            return answer.read()

    def token(self, username):
        return self.command("token", username).stdout.split()[-1]


def run_steelqa(env, *arguments):
    return subprocess.run([*STEELQA, *arguments], env=env, capture_output=True, text=True)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, seconds=60, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)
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
def serving(folder, *options, embedded=False, backup=None):
    with own_services() as services:
        env = os.environ | services | {"STEELQA_DATA_DIR": str(folder / "data")}
        for name in ("DJANGO_SETTINGS_MODULE", *(("DATABASE_URL", "REDIS_URL") if embedded else ())):
            env.pop(name, None)
        if INSTALLATION:
            env.pop("PYTHONPATH", None)
        if backup:
            restored = run_steelqa(env, "restore", backup)
            assert restored.returncode == 0, restored.stdout + restored.stderr
        port, log = free_port(), folder / "serve.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*STEELQA, "serve", "--port", str(port), *options],
                env=env,
                cwd=folder if INSTALLATION else None,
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
