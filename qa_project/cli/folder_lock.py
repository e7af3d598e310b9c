"""One launcher to a data folder. The locks are the system's, so they end with their holders, however those die."""

import errno
import os
import socket
import sys
import time
from pathlib import Path

from django.core.files import locks

PORT_PATIENCE_SECONDS = 3


def take(folder: Path) -> int | None:
    """A descriptor for the services' guards to hold, or None where a launcher already runs on this folder.

    The services of a killed launcher take a few seconds to stop. This waits for them.
    """
    launcher = _open(folder / "launcher.lock")
    if not locks.lock(launcher, locks.LOCK_EX | locks.LOCK_NB):
        os.close(launcher)
        return None
    services = _open(folder / "services.lock")
    if not locks.lock(services, locks.LOCK_EX | locks.LOCK_NB):
        print("Waiting for the last start's processes to stop…", file=sys.stderr, flush=True)
        locks.lock(services, locks.LOCK_EX)
    return services


def await_port(host: str, port: int) -> None:
    """Raises OSError unless the port is free, or soon is: a killed web server takes a moment to let go of it."""
    deadline = time.monotonic() + PORT_PATIENCE_SECONDS
    while True:
        try:
            return socket.create_server((host, port)).close()
        except OSError as error:
            if error.errno != errno.EADDRINUSE or time.monotonic() > deadline:
                raise
        time.sleep(0.1)


def _open(path: Path) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
