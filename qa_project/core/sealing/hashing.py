"""A row's hash, which is the same in SQLite, in PostgreSQL and after a backup.

Stored seals rest on every detail here, so a kind of value is never read differently once released.
"""

import json
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import UTC, datetime
from decimal import Context, Decimal
from functools import cache, lru_cache, partial
from hashlib import blake2b
from typing import Any

from django.db import connection

from qa_project.core.sealing.layout import Table
from qa_project.kit.batches import BATCH_SIZE

HASH_BYTES = 12
Row = Sequence[Any]


def _json_number(text: str) -> int | float:
    """PostgreSQL gives 1e+22 back as a whole number."""
    number = Decimal(text)
    return int(number) if number == number.to_integral_value() and number.adjusted() < 400 else float(number)


_decode = json.JSONDecoder(parse_float=_json_number).decode
_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def _json(stored: Any) -> str | None:
    value = _decode(str(stored))
    return None if value is None else blake2b(_encode(value).encode(), digest_size=HASH_BYTES).hexdigest()


def _moment(stored: str) -> str:
    moment = datetime.fromisoformat(stored)
    return (moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment).isoformat()


def _decimal(places: int, stored: Any) -> str:
    """As Django reads it, since SQLite keeps more places than the field has."""
    number = Context(prec=15).create_decimal_from_float(float(stored))
    return str(number.quantize(Decimal(1).scaleb(-places)) + 0)


_READERS: dict[str, Callable[[Any], Any]] = {
    "flag": {"true": 1, "false": 0, 1: 1, 0: 0}.__getitem__,
    "day": str,
    "moment": _moment,
    "float": lambda stored: float(stored) + 0.0,
    "uuid": lambda stored: stored.replace("-", ""),
    "json": _json,
}


@cache
def _reader(kind: str) -> Callable[[Any], Any]:
    name, _colon, places = kind.partition(":")
    read = partial(_decimal, int(places)) if places else _READERS[name]

    @lru_cache(maxsize=1024)  # many rows share one value
    def leniently(stored: Any) -> Any:
        try:
            return None if stored is None else read(stored)
        except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError):
            return ["unreadable", stored]  # SQLite takes anything in any column

    return leniently


def hashed(table: Table, rows: Sequence[Row]) -> Iterator[tuple[int, bytes]]:
    """Each row's id and hash. The values are as the database holds them, in the table's order."""
    if rows:
        columns = [
            values if kind == "plain" else map(_reader(kind), values)
            for (_name, kind), values in zip(table.columns, zip(*rows, strict=True), strict=True)
        ]
        for row in zip(*columns, strict=True):
            yield row[0], blake2b(ascii(row).encode(), digest_size=HASH_BYTES).digest()


def hashes_of(table: Table, ids: Collection[int]) -> dict[int, bytes]:
    if connection.vendor == "postgresql":
        among, wanted = "= ANY(%s::bigint[])", f"{{{','.join(map(str, ids))}}}"
    else:
        among, wanted = "IN (SELECT value FROM json_each(%s))", json.dumps(list(ids))
    with connection.cursor() as cursor:
        cursor.execute(f"{_select(table)} WHERE {_id(table)} {among}", [wanted])
        return dict(hashed(table, cursor.fetchall()))


def all_hashes(table: Table, project_id: int) -> Iterator[tuple[int, bytes]]:
    """Of the project's rows, in the order of their ids."""
    columns = [_quoted(column) for column, _parent in table.path] or [_id(table)]
    ours = f"{columns.pop()} = %s"
    for column, (_column, parent) in reversed(list(zip(columns, table.path, strict=False))):
        ours = f"{column} IN (SELECT id FROM {_quoted(parent)} WHERE {ours})"
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"{_select(table)} WHERE {ours} ORDER BY {_id(table)}", [project_id])
        while rows := cursor.fetchmany(BATCH_SIZE):
            yield from hashed(table, rows)


def _select(table: Table) -> str:
    """With no conversion by the driver, which would be slow and could fail on a forged value."""
    unconverted = "{}::text" if connection.vendor == "postgresql" else "+{}"
    values = [
        ("{}" if kind == "plain" else unconverted).format(_quoted(name)) for name, kind in table.columns
    ]
    return f"SELECT {', '.join(values)} FROM {_quoted(table.name)}"


def _id(table: Table) -> str:
    return _quoted(table.columns[0][0])


def _quoted(name: str) -> str:
    """A stored layout is data, and must not become SQL."""
    if not name.isidentifier():
        raise ValueError(name)
    return f'"{name}"'
