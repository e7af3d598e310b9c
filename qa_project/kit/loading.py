"""A transaction for filling empty tables in any order."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.core.management.color import no_style
from django.db import connection, models, transaction

_FOREIGN_KEYS = """
    SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid)
    FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY(%s::regclass[])
"""


@contextmanager
def loading(tables: Sequence[type[models.Model]]) -> Iterator[None]:
    """References are checked at the end, and new ids then follow the loaded ones.

    PostgreSQL would hold a deferred check for every row in memory, so its foreign keys are dropped and laid again.
    """
    names = [connection.ops.quote_name(table._meta.db_table) for table in tables]
    is_postgresql = connection.vendor == "postgresql"
    with transaction.atomic(), connection.cursor() as cursor:
        keys = []
        if is_postgresql:
            cursor.execute(_FOREIGN_KEYS, [names])
            keys = cursor.fetchall()
        for table, key, _definition in keys:
            cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {key}")
        yield
        if is_postgresql:
            cursor.execute(f"ANALYZE {', '.join(names)}")
        else:
            connection.check_constraints()  # names the row, which a failed commit would not
        for table, key, definition in keys:
            cursor.execute(f"ALTER TABLE {table} ADD CONSTRAINT {key} {definition}")
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables)):
            cursor.execute(statement)
