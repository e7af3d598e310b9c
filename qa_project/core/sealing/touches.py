"""Triggers that tell an open write each row that it touches, with the row as it was.

So no service has to remember anything, whether it saves, updates in bulk or copies. Other programs are not
affected: SQLite's triggers exist only in our own connections, and PostgreSQL's are silent outside a write.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections

from qa_project.core.sealing import layout
from qa_project.core.sealing.hashing import HASH_BYTES, Row, hashed
from qa_project.kit.batches import BATCH_SIZE

ABSENT = bytes(HASH_BYTES)
_SQLSTATE = "SQ001"
# INFO reaches the client whatever its settings, and by default not the server's log.
_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION steelqa_tell_touch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF TG_OP = 'INSERT' THEN
            RAISE INFO USING ERRCODE = '{_SQLSTATE}', TABLE = TG_TABLE_NAME,
                MESSAGE = (SELECT coalesce(json_agg(id)::text, '[]') FROM added);
        ELSE
            RAISE INFO USING ERRCODE = '{_SQLSTATE}', TABLE = TG_TABLE_NAME, MESSAGE = row_to_json(OLD)::text;
        END IF;
        RETURN NULL;
    END $$
"""
_IN_A_WRITE = "WHEN (current_setting('steelqa.writing', true) = 'on') EXECUTE FUNCTION steelqa_tell_touch()"
_LAID = "SELECT name FROM sqlite_temp_master WHERE name GLOB 'tell_*'"


@dataclass
class Touched:
    """The first touch of a row decides, so one that a savepoint undid does no harm."""

    project_id: int
    failure: Exception | None = None
    _before: dict[str, dict[int, bytes]] = field(default_factory=lambda: defaultdict(dict))
    _unhashed: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))

    def added(self, table: str, row_id: int) -> None:
        self._before[table].setdefault(row_id, ABSENT)

    def leaving(self, table: str, row: Row) -> None:
        if row[0] not in self._before[table]:
            self._before[table][row[0]] = ABSENT  # until it is hashed, which is quicker for many at once
            self._unhashed[table].append(row)
            if len(self._unhashed[table]) >= BATCH_SIZE:
                self._hash(table)

    def before(self) -> dict[str, dict[int, bytes]]:
        """By table and id, each row's hash when the write began."""
        if self.failure:
            raise self.failure
        for table in list(self._unhashed):
            self._hash(table)
        return self._before

    def _hash(self, table: str) -> None:
        self._before[table].update(hashed(layout.current()[table], self._unhashed.pop(table)))


@contextmanager
def watching(project_id: int) -> Iterator[Touched | None]:
    """Inside a transaction. Yields None within another write to the project, which then seals for both."""
    writes = open_writes(connections[DEFAULT_DB_ALIAS])
    outer = next((touched for touched in writes if touched.project_id == project_id), None)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT set_config('steelqa.writing', 'on', true)")
    else:
        _lay_on_sqlite()
    writes.append(outer or Touched(project_id))
    try:
        yield None if outer else writes[-1]
    finally:
        writes.pop()


def open_writes(database: Any) -> list[Touched]:
    return vars(database).setdefault("open_writes", [])


def listen(connection: Any, **_signal: Any) -> None:
    """For the signal `connection_created`."""
    writes, driver = open_writes(connection), connection.connection
    if connection.vendor == "postgresql":
        driver.add_notice_handler(partial(_on_notice, writes))
    else:
        driver.create_function("steelqa_added", 2, partial(_on_added, writes))
        driver.create_function("steelqa_leaving", -1, partial(_on_leaving, writes))


def _on_added(writes: list[Touched], table: str, row_id: int) -> None:
    if writes:
        writes[-1].added(table, row_id)


def _on_leaving(writes: list[Touched], table: str, *row: Any) -> None:
    if writes:
        writes[-1].leaving(table, row)


def _on_notice(writes: list[Touched], notice: Any) -> None:
    if notice.sqlstate != _SQLSTATE or not writes or notice.table_name not in layout.current():
        return
    touched, name = writes[-1], notice.table_name
    try:
        told = json.loads(notice.message_primary)
        if isinstance(told, list):
            for row_id in told:
                touched.added(name, row_id)
        else:
            columns = layout.current()[name].columns
            touched.leaving(name, [json.dumps(told[c]) if kind == "json" else told[c] for c, kind in columns])
    except Exception as error:  # the driver would swallow it, and the write would commit unsealed
        touched.failure = error


def install(**_signal: Any) -> None:
    """After every migration and at every start. On PostgreSQL it locks no table that has its triggers."""
    if connection.vendor == "sqlite":
        lift()
        _lay_on_sqlite()
        return
    with connection.cursor() as cursor:
        cursor.execute(_FUNCTION)
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'tell_added'")
        lacking = set(connection.introspection.table_names()) - {name for (name,) in cursor.fetchall()}
        for table in sorted(layout.current().keys() & lacking):
            cursor.execute(
                f"CREATE TRIGGER tell_added AFTER INSERT ON {table} REFERENCING NEW TABLE AS added "
                f"FOR EACH STATEMENT {_IN_A_WRITE};"
                f"CREATE TRIGGER tell_leaving AFTER UPDATE OR DELETE ON {table} FOR EACH ROW {_IN_A_WRITE}"
            )


def lift(**_signal: Any) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS steelqa_tell_touch CASCADE")
        else:
            for (name,) in cursor.execute(_LAID).fetchall():
                cursor.execute(f"DROP TRIGGER temp.{name}")


def _lay_on_sqlite() -> None:
    """They last as long as the connection, unless the write that laid them is rolled back."""
    driver = connection.connection
    if driver.execute(f"{_LAID} LIMIT 1").fetchall():
        return
    existing = {name for (name,) in driver.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    for name in sorted(layout.current().keys() & existing):
        old = ", ".join(f'old."{column}"' for column, _kind in layout.current()[name].columns)
        for event, call in (
            ("INSERT", f"steelqa_added('{name}', new.id)"),
            ("UPDATE", f"steelqa_leaving('{name}', {old})"),
            ("DELETE", f"steelqa_leaving('{name}', {old})"),
        ):
            when = f"AFTER {event} ON main.{name}"
            driver.execute(f"CREATE TEMP TRIGGER tell_{name}_{event} {when} BEGIN SELECT {call}; END")
