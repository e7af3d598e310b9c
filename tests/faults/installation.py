"""A `steelqa serve` that can be killed and started again, and a way into its database."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import dj_database_url
import requests
from django.db import connections
from django.db.utils import ConnectionHandler
from django.test import override_settings

from tests.browser.server import START_SECONDS, free_port, own_services, wait_for
from tests.faults import processes
from tests.faults.traps import Trap

ROOT = Path(__file__).parents[2]
JOB_PATIENCE_SECONDS = 3
# What tells each part's processes from the others on a command line.
COMMANDS = {"web server": "gunicorn", "worker": "celery", "broker": "valkey-server"}


class Installation:
    def __init__(self, folder, services):
        self.folder, self.data_dir, self.port = folder, folder / "data", free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = os.environ | services
        self.env |= {
            "STEELQA_DATA_DIR": str(self.data_dir),
            "STEELQA_JOB_PATIENCE": str(JOB_PATIENCE_SECONDS),
            "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
        }
        self.is_embedded = not services
        self.launcher = self.redis = None
        self.log = folder / "serve.log"
        self.log.touch()
        for made in (folder / "traps", self.data_dir):
            made.mkdir()
        if not self.is_embedded:
            self._redis_port = free_port()
            self.env["REDIS_URL"] = f"redis://127.0.0.1:{self._redis_port}/0"
            self._start_redis()

    def serve(self, port, **streams):
        command = [sys.executable, "-m", "qa_project.cli", "serve", "--port", str(port)]
        return subprocess.Popen(command, env=self.env, cwd=ROOT, text=True, **streams)

    def launch(self):
        with self.log.open("a") as output:
            self.launcher = self.serve(self.port, stdout=output, stderr=output)

    def start(self):
        earlier = self._starts()
        self.launch()
        wait_for(lambda: self._starts() > earlier or not self.is_running, START_SECONDS)
        assert self.is_running, self.log.read_text()

    def _starts(self):
        return self.log.read_text().count("is running at")

    @property
    def is_running(self):
        return self.launcher is not None and self.launcher.poll() is None

    def health(self):
        return requests.get(f"{self.url}/healthz", timeout=60).json()

    def trap(self, point):
        return Trap(self.folder / "traps", point)

    def release_traps(self):
        for path in (self.folder / "traps").iterdir():
            path.unlink()

    def pids(self, part=None):
        """Those of one part without its guard, or all that the launcher started."""
        if part == "broker" and self.redis:
            return [self.redis.pid]
        started = processes.descendants(self.launcher.pid)
        return [
            pid
            for pid, command in started.items()
            if part is None or (COMMANDS[part] in command and "guard.py" not in command)
        ]

    @contextmanager
    def broker_killed(self):
        """It stays down for the block: the launcher, which would start it again at once, is frozen."""
        with processes.frozen(self.launcher.pid):
            processes.kill(*self.pids("broker"))
            try:
                yield
            finally:
                if self.redis:
                    self.redis.wait()
                    self._start_redis()

    def _start_redis(self):
        options = ["--bind", "127.0.0.1", "--port", str(self._redis_port), "--save", ""]
        self.redis = subprocess.Popen(["redis-server", *options], cwd=self.folder, stdout=subprocess.DEVNULL)

    @contextmanager
    def opened(self):
        """In the block, this thread's models and commands see the installation's records and files."""
        if self.is_embedded:
            database = dj_database_url.parse(f"sqlite:///{self.data_dir}/steelqa.sqlite3")
            database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 120}
        else:
            database = dj_database_url.parse(self.env["DATABASE_URL"])
        usual = connections["default"]
        connections["default"] = own = ConnectionHandler({"default": database})["default"]
        try:
            with override_settings(MEDIA_ROOT=self.data_dir / "files"):
                yield
        finally:
            own.close()
            connections["default"] = usual

    def remove(self):
        if self.is_running:
            processes.kill(self.launcher.pid, *self.pids())
            self.launcher.wait()
        if self.redis:
            self.redis.kill()
            self.redis.wait()


@contextmanager
def installed(folder):
    with own_services() as services:
        installation = Installation(folder, services)
        try:
            yield installation
        finally:
            installation.remove()
