"""Backups and project exports: a ZIP of one JSON Lines file for each table, and the attachments.

The format belongs to neither database, so restoring is also how an installation moves between them.
"""

import json
import shutil
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from qa_project.core.models import AuditEntry, Project
from qa_project.core.topics import DOMAIN_APPS
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows
from qa_project.kit.messages import InputError, Text
from qa_project.kit.snapshot import one_moment

FORMAT = 1
MANIFEST = "manifest.json"
OUR_APPS = ("core", *DOMAIN_APPS)
# An export goes to a client: it names people, and gives away nothing that signs in or foretells a draw.
_EXPORTED_OF_USERS = ["id", "username", "full_name"]
_NEVER_EXPORTED = {"sampling_secret"}

Table = type[models.Model]


def write_backup(target: Path) -> list[str]:
    """Safe while the server runs. Returns the names of attachments whose file is missing."""
    return _write(target, None)


def write_export(target: Path, project: Project) -> list[str]:
    return _write(target, project)


def _write(target: Path, project: Project | None) -> list[str]:
    partial = target.with_name(f"{target.name}.partial")
    try:
        partial.touch(mode=0o600)
        with ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            stored_names = _write_tables(archive, project)
            # Files are never changed, so they can be copied after the snapshot has ended.
            missing = [name for name in stored_names if not _copy_file(archive, name)]
        partial.replace(target)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(
            Text("Cannot write {name}: {error}", name=str(target), error=error.strerror)
        ) from error
    return missing


def _write_tables(archive: ZipFile, project: Project | None) -> list[str]:
    with one_moment():
        applied = sorted(
            key for key in MigrationExecutor(connection).loader.applied_migrations if key[0] in OUR_APPS
        )
        counts, stored_names = {}, []
        for table in _tables(applied):
            rows = _rows(table, project)
            if rows is None:
                continue
            name, counts[table._meta.db_table] = table._meta.db_table, 0
            with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as lines:
                for row in rows.iterator(chunk_size=2000):
                    lines.write(json.dumps(row, default=_exactly, ensure_ascii=False).encode() + b"\n")
                    counts[name] += 1
                    if name == "core_attachment":
                        stored_names.append(row["file"])
    manifest = {
        "format": FORMAT,
        "kind": "export" if project else "backup",
        "version": version("steelqa"),
        "made_at": clock.now().isoformat(),
        "migrations": applied,
        "rows": counts,
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return stored_names


def _exactly(value: Any) -> str:
    """Django's own encoder drops microseconds, which the audit chain hashes."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _tables(migrations: list[tuple[str, str]]) -> list[Table]:
    """The tables as these migrations left them, which may be older than the code."""
    state = MigrationExecutor(connection).loader.project_state(migrations, at_end=True)
    return [
        table
        for table in state.apps.get_models(include_auto_created=True)
        if table._meta.app_label in OUR_APPS
    ]


def _rows(table: Table, project: Project | None) -> Any:
    rows = table._base_manager.order_by("pk")
    names = [field.attname for field in table._meta.concrete_fields]
    if project is None:
        return rows.values(*names)
    if table._meta.label_lower == "core.user":
        acted = project.memberships.values("user_id").union(
            AuditEntry.objects.filter(project=project).values("actor_id")
        )
        return rows.filter(pk__in=acted).values(*_EXPORTED_OF_USERS)
    path = _path_to_project(table)
    if path is None:
        return None
    return rows.filter(**{path: project.pk}).values(*(name for name in names if name not in _NEVER_EXPORTED))


def _path_to_project(table: Table, depth: int = 0) -> str | None:
    if table._meta.label_lower == "core.project":
        return "pk"
    parents = [field for field in table._meta.concrete_fields if field.is_relation and not field.null]
    paths = [(field.name, _path_to_project(field.related_model, depth + 1)) for field in parents if depth < 4]  # type: ignore[arg-type]
    return min((f"{name}__{rest}" for name, rest in paths if rest), key=len, default=None)


def _copy_file(archive: ZipFile, name: str) -> bool:
    if not default_storage.exists(name):
        return False
    entry = ZipInfo(f"files/{name}", clock.now().timetuple()[:6])
    entry.compress_type = ZIP_STORED
    with default_storage.open(name) as source, archive.open(entry, "w", force_zip64=True) as copy:
        shutil.copyfileobj(source, copy)
    return True


def restore(source: Path) -> None:
    """Load a backup of this or an earlier release into an installation that has no users yet."""
    with _opened(source) as (archive, manifest):
        executor = MigrationExecutor(connection)
        migrations = [(app, name) for app, name in manifest["migrations"]]
        if manifest["format"] > FORMAT or not set(migrations) <= set(executor.loader.graph.nodes):
            raise InputError(Text("{name} was made by a newer version of SteelQA.", name=source.name))
        if _has_users():
            raise InputError(
                Text("This installation is in use. Restore into an empty data folder or database.")
            )
        for app in OUR_APPS:
            call_command(
                "migrate", app, max((n for a, n in migrations if a == app), default="zero"), verbosity=0
            )
        tables = _tables(migrations)
        with transaction.atomic():
            for table in tables:
                _load_table(archive, table, manifest["rows"][table._meta.db_table])
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                    cursor.execute(statement)
            _load_files(archive)
    call_command("migrate", verbosity=0)


@contextmanager
def _opened(source: Path) -> Iterator[tuple[ZipFile, dict[str, Any]]]:
    not_a_backup = InputError(Text("{name} is damaged, or is no SteelQA backup.", name=source.name))
    try:
        with ZipFile(source) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["kind"] != "backup" or archive.testzip():
                raise not_a_backup
            yield archive, manifest
    except (BadZipFile, KeyError, json.JSONDecodeError, zlib.error) as error:
        raise not_a_backup from error
    except OSError as error:
        raise InputError(
            Text("Cannot restore {name}: {error}", name=str(source), error=error.strerror)
        ) from error


def _has_users() -> bool:
    if "core_user" not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM core_user LIMIT 1")
        return cursor.fetchone() is not None


def _load_table(archive: ZipFile, table: Table, expected: int) -> None:
    fields = table._meta.concrete_fields
    with archive.open(f"tables/{table._meta.db_table}.jsonl") as lines:
        for batch in batches(map(json.loads, lines)):
            rows = [[field.to_python(row[field.attname]) for field in fields] for row in batch]
            insert_rows(table, [field.name for field in fields], rows)
    if table._base_manager.count() != expected:
        raise BadZipFile


def _load_files(archive: ZipFile) -> None:
    for entry in archive.namelist():
        if entry.startswith("files/"):
            name = entry.removeprefix("files/")
            default_storage.delete(name)  # left by a restore that was cut short
            with archive.open(entry) as content:
                default_storage.save(name, File(content))
