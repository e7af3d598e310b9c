"""Triggers by which the database itself refuses to change or delete evidence.

They are laid after every migration and not by one, because SQLite drops a table's triggers when a
migration rebuilds it.
"""

from typing import Any

from django.apps import apps
from django.db import connection

from qa_project.core.models import AppendOnly

REFUSAL = "evidence is never changed or deleted"
_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION steelqa_keep_evidence() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$
"""


def install(**_signal: Any) -> None:
    lift()
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_FUNCTION)
        for table in _evidence_tables():
            if connection.vendor == "postgresql":
                for name, events, scope in (
                    ("rows", "UPDATE OR DELETE", "ROW"),
                    ("table", "TRUNCATE", "STATEMENT"),
                ):
                    cursor.execute(
                        f"CREATE TRIGGER keep_{name} BEFORE {events} ON {table} "
                        f"FOR EACH {scope} EXECUTE FUNCTION steelqa_keep_evidence()"
                    )
            else:
                for event in ("update", "delete"):
                    cursor.execute(
                        f"CREATE TRIGGER keep_{table}_{event} BEFORE {event} ON {table} "
                        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
                    )


def lift(**_signal: Any) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS steelqa_keep_evidence CASCADE")
            return
        for table in _evidence_tables():
            for event in ("update", "delete"):
                cursor.execute(f"DROP TRIGGER IF EXISTS keep_{table}_{event}")


def _evidence_tables() -> list[str]:
    existing = set(connection.introspection.table_names())
    tables = [model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly)]
    return [table for table in tables if table in existing]
