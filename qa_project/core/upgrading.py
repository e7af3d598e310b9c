"""Brings the database to this release."""

from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from qa_project.kit import clock


def due_migrations() -> list[str]:
    executor = MigrationExecutor(connection)
    return [str(step) for step, _backwards in executor.migration_plan(executor.loader.graph.leaf_nodes())]


def migrate() -> Path | None:
    """Returns the copy that is kept of an embedded database. Migrations leave the attachments alone."""
    copy = None
    if connection.vendor == "sqlite" and connection.introspection.table_names() and due_migrations():
        copy = Path(settings.DATA_DIR) / f"before-upgrade-{clock.now():%Y%m%d-%H%M%S}.sqlite3"
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(copy)])
    call_command("migrate", verbosity=0, interactive=False)
    return copy
