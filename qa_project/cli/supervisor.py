"""Keeps a few services running until it is told to stop."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field

from qa_project.cli import guard

SHORT_LIFE_SECONDS = 10
MOST_SHORT_LIVES = 5


@dataclass
class Service:
    name: str
    command: list[str]
    process: "subprocess.Popen[bytes] | None" = None
    started_at: float = 0
    short_lives: int = 0

    def start(self, folder_lock: int | None = None) -> None:
        self.started_at = time.monotonic()
        self.process = subprocess.Popen(
            [sys.executable, "-I", "-S", guard.__file__, *self.command],
            stdin=subprocess.PIPE,
            pass_fds=[] if folder_lock is None else [folder_lock],
            start_new_session=True,  # Ctrl-C reaches only the launcher, which stops them in order
        )

    def stop(self) -> None:
        if self.process and self.process.stdin:
            self.process.stdin.close()

    def wait(self) -> None:
        if self.process:
            self.process.wait()
            # A guard that was itself killed has left its service running.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process = None

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None


@dataclass
class Supervisor:
    services: list[Service]
    folder_lock: int | None = None
    stopping: threading.Event = field(default_factory=threading.Event)
    failed: str = ""

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(number, lambda *_: self.stopping.set())
        for service in self.services:
            service.start(self.folder_lock)
        return self

    def __exit__(self, *_error: object) -> None:
        # The broker was started first, and goes last so that the worker can sign off.
        for group in (self.services[1:], self.services[:1]):
            for service in group:
                service.stop()
            for service in group:
                service.wait()

    def keep_going(self, seconds: float) -> bool:
        """Wait, then start again whatever has died. False once it is time to stop."""
        time.sleep(seconds)
        for service in self.services:
            if service.is_running or self.stopping.is_set():
                continue
            was_short = time.monotonic() - service.started_at < SHORT_LIFE_SECONDS
            service.short_lives = service.short_lives + 1 if was_short else 0
            if service.short_lives >= MOST_SHORT_LIVES:
                self.failed = service.name
                self.stopping.set()
            else:
                print(f"The {service.name} stopped. Starting it again.", file=sys.stderr)
                service.stop()
                service.wait()
                service.start(self.folder_lock)
        return not self.stopping.is_set()
