"""Finds text inside a column without reading every row: pg_trgm on PostgreSQL, FTS5 on SQLite.

The indexes are laid after every migration and not by one, because SQLite drops a table's triggers when a
migration rebuilds it. Where a database cannot have one, a search is slower and finds the same.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.db.models import Model, Q

logger = logging.getLogger(__name__)

SHORTEST_WORD = 3  # both index groups of three characters
MOST_FOUND = 1000


@dataclass(frozen=True)
class SubstringIndex:
    """Over the `search_text` of a model, which holds match keys."""

    model: type[Model]

    @property
    def table(self) -> str:
        return self.model._meta.db_table

    @property
    def name(self) -> str:
        return f"{self.table}_search"

    def having(self, words: Sequence[str], path: str = "") -> Q:
        """The rows that contain every word. `path`, such as `weld__`, leads to them from another model."""
        ids, containing = self.ids_having(words), _containing(words, path)
        return containing if ids is None else Q((f"{path}pk__in", ids)) & containing

    def ids_having(self, words: Sequence[str]) -> list[int] | None:
        """At least those that contain every word. None where many do: reading in order then finds a page sooner."""
        indexed = [word for word in words if len(word) >= SHORTEST_WORD]
        if not indexed:
            return None
        if connection.vendor == "sqlite":
            ids = self._from_fts(indexed)
        else:
            found = self.model._default_manager.filter(_containing(words))
            ids = list(found.values_list("pk", flat=True)[: MOST_FOUND + 1])
        return None if ids is None or len(ids) > MOST_FOUND else ids

    def install(self, **_signal: Any) -> None:
        with connection.cursor() as cursor:
            if self.table not in connection.introspection.table_names(cursor):
                return
            columns = connection.introspection.get_table_description(cursor, self.table)
            if not any(column.name == "search_text" for column in columns):
                return
            try:
                with transaction.atomic():
                    for statement in (
                        self._on_sqlite() if connection.vendor == "sqlite" else self._on_postgresql()
                    ):
                        cursor.execute(statement)
            except DatabaseError as error:
                logger.warning("Searching %s will read every row: %s", self.table, error)

    def _on_postgresql(self) -> list[str]:
        return [
            "CREATE EXTENSION IF NOT EXISTS pg_trgm",
            # Every search reads the list of pending entries whole, so it is kept short.
            f"CREATE INDEX IF NOT EXISTS {self.name} ON {self.table} USING gin (search_text gin_trgm_ops) "
            "WITH (gin_pending_list_limit = 1024)",
        ]

    def _on_sqlite(self) -> list[str]:
        if self._is_kept_by_triggers():
            return []
        name, table = self.name, self.table
        add = f"INSERT INTO {name} (rowid, search_text) VALUES (new.id, new.search_text);"
        remove = (
            f"INSERT INTO {name} ({name}, rowid, search_text) VALUES ('delete', old.id, old.search_text);"
        )
        return [
            f"CREATE VIRTUAL TABLE IF NOT EXISTS {name} USING fts5(search_text, content='{table}', "
            "content_rowid='id', columnsize=0, tokenize='trigram case_sensitive 1')",
            f"INSERT INTO {name} ({name}) VALUES ('rebuild')",
            f"CREATE TRIGGER {name}_insert AFTER INSERT ON {table} BEGIN {add} END",
            f"CREATE TRIGGER {name}_delete AFTER DELETE ON {table} BEGIN {remove} END",
            f"CREATE TRIGGER {name}_update AFTER UPDATE OF search_text ON {table} "
            f"WHEN old.search_text <> new.search_text BEGIN {remove} {add} END",
        ]

    def _is_kept_by_triggers(self) -> bool:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM sqlite_master WHERE name = %s", [f"{self.name}_update"])
            return cursor.fetchone() is not None

    def _from_fts(self, words: Sequence[str]) -> list[int] | None:
        if not self._is_kept_by_triggers():
            return None
        phrases = " ".join('"{}"'.format(word.replace('"', '""')) for word in words)
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT rowid FROM {self.name} WHERE {self.name} MATCH %s LIMIT %s",
                [phrases, MOST_FOUND + 1],
            )
            return [row[0] for row in cursor.fetchall()]


def _containing(words: Sequence[str], path: str = "") -> Q:
    return Q(*((f"{path}search_text__contains", word) for word in words))
