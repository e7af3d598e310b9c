"""Writes many rows with one prepared statement.

`bulk_create` and `bulk_update` build SQL for every value, which is most of the cost of a large import.
These take plain values, and return no ids.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

Row = Sequence[Any]
_AS_THEY_ARE = (
    models.CharField,
    models.TextField,
    models.IntegerField,
    models.BooleanField,
    models.ForeignKey,
)


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Row], *, replacing: Sequence[str] = ()
) -> None:
    """With `replacing`, a row that has the same values in those unique fields is updated and keeps its id."""
    sql = f"INSERT INTO {_table(model)} ({', '.join(_columns(model, names))}) VALUES ({', '.join(['%s'] * len(names))})"
    if replacing:
        others = _columns(model, [name for name in names if name not in replacing])
        sql += f" ON CONFLICT ({', '.join(_columns(model, replacing))}) DO UPDATE SET "
        sql += ", ".join(f"{column} = excluded.{column}" for column in others)
    _execute(model, sql, names, rows)


def update_rows(records: Sequence[models.Model], names: Sequence[str]) -> None:
    """Save these fields of these records, which are of one model."""
    if records:
        model = type(records[0])
        assignments = ", ".join(f"{column} = %s" for column in _columns(model, names))
        attributes = [_field(model, name).attname for name in (*names, "id")]
        rows = ([getattr(record, attribute) for attribute in attributes] for record in records)
        _execute(model, f"UPDATE {_table(model)} SET {assignments} WHERE id = %s", [*names, "id"], rows)


def _field(model: type[models.Model], name: str) -> Any:
    return model._meta.get_field(name)


def _table(model: type[models.Model]) -> str:
    return f'"{model._meta.db_table}"'


def _columns(model: type[models.Model], names: Sequence[str]) -> list[str]:
    return [f'"{_field(model, name).column}"' for name in names]


def _execute(model: type[models.Model], sql: str, names: Sequence[str], rows: Iterable[Row]) -> None:
    database = connections[DEFAULT_DB_ALIAS]
    fields = [_field(model, name) for name in names]
    converted: list[tuple[int, Callable[..., Any]]] = [
        (index, field.get_db_prep_save)
        for index, field in enumerate(fields)
        if not isinstance(field, _AS_THEY_ARE)
    ]
    prepared = [list(row) for row in rows]
    for row in prepared:
        for index, convert in converted:
            if row[index] is not None:
                row[index] = convert(row[index], database)
    if prepared:
        with database.cursor() as cursor:
            cursor.executemany(sql, prepared)
