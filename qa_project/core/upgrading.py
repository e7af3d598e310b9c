"""Brings the database to this release."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from qa_project.kit import clock

ADVISORY_LOCK = int.from_bytes(b"SteelQA")


def due_migrations() -> list[str]:
    executor = MigrationExecutor(connection)
    return [str(step) for step, _backwards in executor.migration_plan(executor.loader.graph.leaf_nodes())]


def migrate(*, keep_copy: bool = True) -> Path | None:
    """Returns the copy that is kept of an embedded database. Migrations leave the attachments alone."""
    if not due_migrations():
        # Triggers and search indexes are laid on this signal, and a restore has made the tables without it.
        with transaction.atomic():
            emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)
        return None
    copy = None
    if keep_copy and connection.vendor == "sqlite" and connection.introspection.table_names():
        copy = Path(settings.DATA_DIR) / f"before-upgrade-{clock.now():%Y%m%d-%H%M%S}.sqlite3"
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(copy)])
    with one_transaction():
        call_command("migrate", verbosity=0, interactive=False)
    return copy


@contextmanager
def one_transaction() -> Iterator[None]:
    """Django alone commits a migration's tables before it records them, and a kill between stops every start."""
    # SQLite can turn its foreign keys off only outside a transaction. Each migration still checks them.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                # Of two machines that start together, the second waits and finds nothing to do.
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [ADVISORY_LOCK])
                # A table cannot be altered while checks of an earlier migration's rows are pending.
                cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        yield
