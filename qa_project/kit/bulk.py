"""Writes many rows quickly: one prepared statement, or on PostgreSQL its COPY.

`bulk_create` and `bulk_update` build SQL for every value, which is most of the cost of a large import.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction

from qa_project.kit.batches import batches
from qa_project.kit.statistics import analyse_if_outgrown

Row = Sequence[Any]
# With fewer rows, the extra steps of the quick way cost more than they save.
MANY = 20
ROWS_IN_A_STATEMENT = 200
ENOUGH_TO_OUTGROW = 100
_AS_THEY_ARE = (
    models.CharField,
    models.TextField,
    models.IntegerField,
    models.BooleanField,
    models.ForeignKey,
)


def insert_rows(
    model: type[models.Model],
    names: Sequence[str],
    rows: Iterable[Row],
    *,
    replacing: Sequence[str] = (),
    adding: bool = False,
) -> None:
    """With `replacing`, a row that has the same values in those unique fields is updated and keeps its id.

    With `adding` too, the new numbers are added to its old ones.
    """
    table, columns = _table(model), ", ".join(_columns(model, names))
    prepared = _prepared(model, names, rows)
    one_row, on_conflict = f"({', '.join(['%s'] * len(names))})", ""
    if replacing:
        others = _columns(model, [name for name in names if name not in replacing])
        on_conflict = f" ON CONFLICT ({', '.join(_columns(model, replacing))}) DO UPDATE SET " + ", ".join(
            f"{column} = excluded.{column}" + (f" + {table}.{column}" if adding else "") for column in others
        )

    def statement(rows: int) -> str:
        return f"INSERT INTO {table} ({columns}) VALUES {', '.join([one_row] * rows)}{on_conflict}"

    if replacing or len(prepared) < MANY:
        _execute(statement(1), prepared)
    elif connection.vendor == "postgresql":
        _copy(f"COPY {table} ({columns}) FROM STDIN", prepared)
    else:
        # Several rows to a statement, since a search index writes itself out after each.
        *whole, last = (list(chain.from_iterable(some)) for some in batches(prepared, ROWS_IN_A_STATEMENT))
        _execute(statement(ROWS_IN_A_STATEMENT), whole)
        _execute(statement(len(last) // len(names)), [last])
    if len(prepared) >= ENOUGH_TO_OUTGROW:
        analyse_if_outgrown(model)


def insert_records(records: Sequence[models.Model]) -> None:
    """`bulk_create` for new records of one model, whose relations are saved. Each gets its id."""
    if not records:
        return
    model = type(records[0])
    if len(records) < MANY:
        model._default_manager.bulk_create(records)
        return
    fields = model._meta.concrete_fields
    with transaction.atomic(savepoint=False):
        for record, pk in zip(records, _reserve_ids(model, len(records)), strict=True):
            record.pk, record._state.adding, record._state.db = pk, False, DEFAULT_DB_ALIAS
        values = attrgetter(*(field.attname for field in fields))
        insert_rows(model, [field.name for field in fields], map(values, records))


def update_rows(records: Sequence[models.Model], names: Sequence[str]) -> None:
    """Save these fields of these records, which are of one model."""
    if records:
        model = type(records[0])
        assignments = ", ".join(f"{column} = %s" for column in _columns(model, names))
        attributes = [_field(model, name).attname for name in (*names, "id")]
        rows = ([getattr(record, attribute) for attribute in attributes] for record in records)
        sql = f"UPDATE {_table(model)} SET {assignments} WHERE id = %s"
        _execute(sql, _prepared(model, [*names, "id"], rows))


def _reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_get_serial_sequence(%s, 'id')", [table])
            cursor.execute("SELECT nextval(%s) FROM generate_series(1, %s)", [cursor.fetchone()[0], count])
            return [row[0] for row in cursor.fetchall()]
        # The transaction is IMMEDIATE, so nobody else can take these.
        cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone() or (0,)
        return range(last + 1, last + 1 + count)


def _field(model: type[models.Model], name: str) -> Any:
    return model._meta.get_field(name)


def _table(model: type[models.Model]) -> str:
    return f'"{model._meta.db_table}"'


def _columns(model: type[models.Model], names: Sequence[str]) -> list[str]:
    return [f'"{_field(model, name).column}"' for name in names]


def _converter(field: Any) -> Callable[[Any], Any]:
    if isinstance(field, models.JSONField):
        return (field.encoder or json.JSONEncoder)().encode
    return partial(field.get_db_prep_save, connection=connections[DEFAULT_DB_ALIAS])


def _prepared(model: type[models.Model], names: Sequence[str], rows: Iterable[Row]) -> list[list[Any]]:
    prepared = [list(row) for row in rows]
    for index, name in enumerate(names if prepared else ()):
        if not isinstance(field := _field(model, name), _AS_THEY_ARE):
            convert = _converter(field)
            # Many rows share one value. The value is kept beside its form, so that its id stays its own.
            converted: dict[int, tuple[Any, Any]] = {id(None): (None, None)}
            for row in prepared:
                value = row[index]
                if (known := converted.get(id(value))) is None:
                    known = converted[id(value)] = (value, convert(value))
                row[index] = known[1]
    return prepared


def _execute(sql: str, rows: list[list[Any]]) -> None:
    if rows:
        with connection.cursor() as cursor:
            cursor.executemany(sql, rows)


def _copy(sql: str, rows: list[list[Any]]) -> None:
    with connection.cursor() as cursor, connection.wrap_database_errors, cursor.cursor.copy(sql) as copy:
        for row in rows:
            copy.write_row(row)
