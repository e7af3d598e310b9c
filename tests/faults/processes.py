"""Finding and killing the processes that a test started."""

import os
import signal
import subprocess
from contextlib import contextmanager, suppress

from tests.browser.server import wait_for


def _living():
    """{id: (parent's id, command line)}"""
    listed = subprocess.run(
        ["ps", "-A", "-ww", "-o", "pid=,ppid=,stat=,args="], capture_output=True, text=True, check=True
    )
    rows = (line.split(maxsplit=3) for line in listed.stdout.splitlines())
    return {int(pid): (int(parent), rest) for pid, parent, state, *rest in rows if state[0] != "Z"}


def descendants(ancestor):
    """{id: command line}, parents first."""
    table, found, parents = _living(), {}, {ancestor}
    while parents := {pid for pid, (parent, _command) in table.items() if parent in parents}:
        found |= {pid: " ".join(table[pid][1]) for pid in parents}
    return found


def alive(pids):
    return set(pids) & _living().keys()


def kill(*pids):
    """All are frozen first, so that none sees another die and tidies up."""
    assert pids
    for number in (signal.SIGSTOP, signal.SIGKILL):
        for pid in pids:
            with suppress(ProcessLookupError):
                os.kill(pid, number)
    wait_for(lambda: not alive(pids))


@contextmanager
def frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(pid, signal.SIGCONT)
