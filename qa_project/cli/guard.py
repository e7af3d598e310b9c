"""Runs one service, and stops it and its children when the launcher is gone, however that died.

The launcher holds the other end of standard input, and the system closes it even after SIGKILL.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

GRACE_SECONDS = 5


def main(command: list[str]) -> None:
    service = subprocess.Popen(command, stdin=subprocess.DEVNULL)

    def stop() -> None:
        service.terminate()
        with suppress(subprocess.TimeoutExpired):
            service.wait(GRACE_SECONDS)
        service.kill()

    def watch_launcher() -> None:
        os.read(sys.stdin.fileno(), 1)
        stop()

    signal.signal(signal.SIGTERM, lambda *_: threading.Thread(target=stop, daemon=True).start())
    threading.Thread(target=watch_launcher, daemon=True).start()
    service.wait()
    # The launcher made this process a group's leader. Whatever the service leaves behind is in that group.
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main(sys.argv[1:])
