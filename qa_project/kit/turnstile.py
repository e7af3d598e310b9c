"""Lets SQLite's writers in by turns.

SQLite keeps no queue. A writer that finds it locked sleeps ever longer between tries, so under load the
newest wins and the oldest starves. Here writers queue on a file lock, and only the first of them tries.
"""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.files import locks
from django.db import OperationalError

from qa_project.kit import patience

TAKES_THE_LOCK = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")
TRY_EVERY_SECONDS = 0.002
SQLITE_TIMEOUT_SECONDS = 5  # the default of Python's driver


def install(connection: Any, **_signal: Any) -> None:
    """For the signal `connection_created`."""
    if connection.vendor != "sqlite" or connection.is_in_memory_db():
        return
    if _in_turn not in connection.execute_wrappers:
        # At the front, since a temporary wrapper is taken off the end.
        connection.execute_wrappers.insert(0, _in_turn)


@contextmanager
def _first_in_line(database: str, deadline: float) -> Iterator[None]:
    """At the deadline it enters all the same, for one last try."""
    # For reading, so that it serves also where another user's command made the file.
    queue = os.open(f"{database}-queue", os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        if not locks.lock(queue, locks.LOCK_EX | locks.LOCK_NB):
            # A file lock has no timeout, but a thread can be left behind.
            stand_in = threading.Thread(target=_stand_in_line, args=[os.dup(queue)], daemon=True)
            stand_in.start()
            stand_in.join(deadline - time.monotonic())
        yield
    finally:
        os.close(queue)


def _stand_in_line(copy: int) -> None:
    """The lock lasts until both the copy and the original are closed."""
    try:
        locks.lock(copy, locks.LOCK_EX)
    finally:
        os.close(copy)


def _in_turn(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    connection = context["connection"]
    driver = connection.connection
    if many or driver.in_transaction or not sql.startswith(TAKES_THE_LOCK):
        return execute(sql, params, many, context)
    timeout = connection.settings_dict["OPTIONS"].get("timeout", SQLITE_TIMEOUT_SECONDS)
    deadline = time.monotonic() + min(timeout, patience.seconds() or timeout)
    with _first_in_line(connection.settings_dict["NAME"], deadline):
        driver.execute("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    return execute(sql, params, many, context)
                except OperationalError as error:
                    if not _is_busy(error) or time.monotonic() > deadline:
                        raise
                time.sleep(TRY_EVERY_SECONDS)
        finally:
            driver.execute(f"PRAGMA busy_timeout = {int(timeout * 1000)}")


def _is_busy(error: OperationalError) -> bool:
    """Not BUSY_SNAPSHOT: that connection still reads an older moment, and no wait would help it."""
    code = getattr(error.__cause__, "sqlite_errorcode", None)
    return code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_BUSY_RECOVERY)
