"""Tells the query planner how large the tables have become, or it may read a whole table for a few rows.

PostgreSQL does that by itself, but only after a commit. SQLite never does.
"""

from typing import Any

from django.apps import apps
from django.db import connection, models

# A table may grow by this factor, and by this much more, before it is analysed again.
GROWTH, SLACK_PAGES, SLACK_ROWS = 3, 30, 1000


def analyse_outgrown(*_caller: Any) -> None:
    for model in apps.get_models(include_auto_created=True):
        analyse_if_outgrown(model)


def analyse_if_outgrown(model: type[models.Model]) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            if _has_outgrown_on_sqlite(cursor, table):
                cursor.execute(f'ANALYZE "{table}"')
                _leave_out_nulls(cursor, model)
        elif _has_outgrown_on_postgresql(cursor, table):
            # It holds up no reader or writer, and gives way to another write that is doing the same.
            cursor.execute(f'ANALYZE (SKIP_LOCKED) "{table}"')


def _has_outgrown_on_postgresql(cursor: Any, table: str) -> bool:
    cursor.execute(
        "SELECT pg_relation_size(oid) / current_setting('block_size')::int, relpages "
        "FROM pg_class WHERE oid = %s::regclass",
        [table],
    )
    pages, known = cursor.fetchone()
    return pages > GROWTH * known + SLACK_PAGES


def _has_outgrown_on_sqlite(cursor: Any, table: str) -> bool:
    cursor.execute(f'SELECT max(rowid) FROM "{table}"')
    last_id, known = cursor.fetchone()[0] or 0, 0
    if last_id <= SLACK_ROWS:
        return False
    cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_stat1'")
    if cursor.fetchone():
        cursor.execute("SELECT max(CAST(stat AS INTEGER)) FROM sqlite_stat1 WHERE tbl = %s", [table])
        known = cursor.fetchone()[0] or 0
    return last_id > GROWTH * known + SLACK_ROWS


def _leave_out_nulls(cursor: Any, model: type[models.Model]) -> None:
    """SQLite counts NULL as a value. It then shuns the index of a column that is seldom set, such as `supersedes`."""
    table = model._meta.db_table
    nullable = {field.column for field in model._meta.concrete_fields if field.null}
    cursor.execute(
        "SELECT idx, stat, (SELECT name FROM pragma_index_info(idx) WHERE seqno = 0) FROM sqlite_stat1 WHERE tbl = %s",
        [table],
    )
    for index, stat, column in cursor.fetchall():
        if column in nullable:
            cursor.execute(f'SELECT count("{column}") / max(count(DISTINCT "{column}"), 1) FROM "{table}"')
            for_a_value = max(cursor.fetchone()[0], 1)
            rows, *for_a_prefix = stat.split()
            mended = " ".join([rows, *(str(min(int(count), for_a_value)) for count in for_a_prefix)])
            cursor.execute("UPDATE sqlite_stat1 SET stat = %s WHERE idx = %s", [mended, index])
    cursor.execute("ANALYZE sqlite_master")  # reads the figures again
