"""How long a write waits for another. A job waits for as long as it takes; a request gives its thread back."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import OperationalError

POSTGRESQL_LOCK_NOT_AVAILABLE = "55P03"
_seconds: ContextVar[float | None] = ContextVar("patience", default=None)


@contextmanager
def waiting_at_most(seconds: float) -> Iterator[None]:
    token = _seconds.set(seconds)
    try:
        yield
    finally:
        _seconds.reset(token)


def seconds() -> float | None:
    return _seconds.get()


def is_spent(error: Exception) -> bool:
    return isinstance(error, OperationalError) and (
        getattr(error.__cause__, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
        or getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_LOCK_NOT_AVAILABLE
    )
