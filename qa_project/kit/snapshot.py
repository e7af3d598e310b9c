"""A read that sees one moment."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction


@contextmanager
def one_moment() -> Iterator[None]:
    """A transaction whose reads all see the same records, and which keeps no writer waiting."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        # `atomic` would begin IMMEDIATE and hold the write lock; a deferred one reads a snapshot of the WAL.
        connection.ensure_connection()
        mode = vars(transaction.get_connection())
        usual, mode["transaction_mode"] = mode["transaction_mode"], "DEFERRED"
        try:
            with transaction.atomic():
                yield
        finally:
            mode["transaction_mode"] = usual
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
