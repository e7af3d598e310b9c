"""Migrates all the way or not at all, so that a start which is killed leaves nothing to mend."""

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from qa_project.core import evidence_guard

ADVISORY_LOCK = int.from_bytes(b"SteelQA")


def migrate() -> None:
    """Django alone commits a migration's tables before it records the migration, and cannot run it twice."""
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        evidence_guard.install()
        return
    # SQLite can turn its foreign keys off only outside a transaction. Each migration still checks them.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                # Of two machines that start together, the second waits and finds nothing to do.
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [ADVISORY_LOCK])
                # A table cannot be altered while checks of an earlier migration's rows are pending.
                cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        call_command("migrate", verbosity=0, interactive=False)
