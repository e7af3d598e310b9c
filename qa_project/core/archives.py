"""Backups and project exports: a ZIP of one JSON Lines file for each table, and the attachments.

The format belongs to neither database, so restoring is also how an installation moves between them.
Rows and files stream through; only the ZIP's directory, a line for each file, is held in memory.
"""

import hashlib
import json
import os
import shutil
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time
from importlib.metadata import version
from pathlib import Path
from tempfile import mkstemp
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.core.exceptions import SuspiciousFileOperation, ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from qa_project.core import attachments, evidence_guard, upgrading
from qa_project.core.models import AuditEntry, Project
from qa_project.core.sealing import touches
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows
from qa_project.kit.loading import loading
from qa_project.kit.messages import InputError, Text
from qa_project.kit.snapshot import one_moment
from qa_project.kit.storage.disk import sync_folder

FORMAT = 1
MANIFEST = "manifest.json"
# Sessions, failed sign-ins, and what `migrate` makes again. Any other app is kept, also one that is added later.
_LEFT_OUT = ("auth", "axes", "contenttypes", "sessions")
# An export goes to a client: it names people, and gives away nothing that signs in or foretells a draw.
_EXPORTED_OF_USERS = ["id", "username", "full_name", "former_names"]
_NEVER_EXPORTED = {"sampling_secret"}
_DAMAGE = (BadZipFile, KeyError, json.JSONDecodeError, zlib.error, ValidationError, SuspiciousFileOperation)

Table = type[models.Model]
Migrations = list[tuple[str, str]]


def write_backup(target: Path) -> list[str]:
    """Safe while the server runs. Returns the names of attachments whose file is missing."""
    return _write(target, None)


def write_export(target: Path, project: Project) -> list[str]:
    return _write(target, project)


def _write(target: Path, project: Project | None) -> list[str]:
    try:
        with (
            _whole_or_not_at_all(target) as partial,
            ZipFile(partial, "w", ZIP_DEFLATED, compresslevel=1) as archive,
        ):
            stored_names = _write_tables(archive, project)
            # Files are never changed, so they can be copied after the snapshot has ended.
            return [name for name in stored_names if not _copy_file(archive, name)]
    except OSError as error:
        raise InputError(
            Text("Cannot write {name}: {error}", name=str(target), error=error.strerror)
        ) from error


@contextmanager
def _whole_or_not_at_all(target: Path) -> Iterator[Path]:
    """An earlier file of that name stays until the new one is on the disk. Only its owner may read it."""
    descriptor, name = mkstemp(dir=target.parent, prefix=f"{target.name}.", suffix=".partial")
    try:
        yield Path(name)
        os.fsync(descriptor)
        Path(name).replace(target)
        sync_folder(target.parent)
    finally:
        os.close(descriptor)
        Path(name).unlink(missing_ok=True)


def _write_tables(archive: ZipFile, project: Project | None) -> list[str]:
    encode = json.JSONEncoder(default=_exactly, ensure_ascii=False).encode
    with one_moment():
        loader = MigrationLoader(connection)
        applied = sorted(key for key in loader.applied_migrations if key[0] not in _LEFT_OUT)
        if not set(applied) <= set(loader.graph.nodes):
            raise InputError(Text("A newer version of SteelQA has upgraded this database. Use that version."))
        counts, stored_names = {}, []
        for table in _tables(applied):
            rows = _rows(table, project)
            if rows is None:
                continue
            name, counts[table._meta.db_table] = table._meta.db_table, 0
            with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as lines:
                for row in rows.iterator(chunk_size=_rows_at_once(table)):
                    lines.write(f"{encode(row)}\n".encode())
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


def _tables(migrations: Migrations) -> list[Table]:
    """The tables as these migrations left them, which may be older than the code."""
    state = MigrationLoader(None).project_state(migrations, at_end=True)
    tables = state.apps.get_models(include_auto_created=True)
    return [table for table in tables if table._meta.app_label not in _LEFT_OUT]


def _rows_at_once(table: Table) -> int:
    return 10 if any(isinstance(field, models.BinaryField) for field in table._meta.concrete_fields) else 500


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
    try:
        source = default_storage.open(name)
    except FileNotFoundError:
        return False
    entry = ZipInfo(f"files/{name}", clock.now().timetuple()[:6])
    entry.compress_type = ZIP_STORED
    with source, archive.open(entry, "w", force_zip64=True) as copy:
        shutil.copyfileobj(source, copy)
    return True


def restore(source: Path) -> None:
    """Load a backup of this or an earlier release into an installation that has no users yet.

    The rows arrive in one transaction, after the files, so a restore that fails can simply be run again.
    """
    if _has_users():
        raise InputError(Text("This installation is in use. Restore into an empty data folder or database."))
    with _opened(source) as (archive, manifest):
        migrations = [(app, name) for app, name in manifest["migrations"]]
        if manifest["format"] > FORMAT or not set(migrations) <= set(MigrationLoader(None).graph.nodes):
            raise InputError(Text("{name} was made by a newer version of SteelQA.", name=source.name))
        _load_files(archive)
        with upgrading.one_transaction():
            _migrate_to(migrations)
        tables = _tables(migrations)
        with loading(tables):
            for table in tables:
                _load_table(archive, table, manifest["rows"][table._meta.db_table])
    upgrading.migrate(keep_copy=False)


@contextmanager
def _opened(source: Path) -> Iterator[tuple[ZipFile, dict[str, Any]]]:
    not_a_backup = InputError(Text("{name} is damaged, or is no SteelQA backup.", name=source.name))
    try:
        with ZipFile(source) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if not isinstance(manifest, dict) or manifest["kind"] != "backup" or archive.testzip():
                raise not_a_backup
            yield archive, manifest
    except _DAMAGE as error:
        raise not_a_backup from error
    except (OSError, DatabaseError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(Text("Cannot restore {name}: {error}", name=str(source), error=cause)) from error


def _migrate_to(wanted: Migrations) -> None:
    """Backwards too, since the empty database may already have the tables of this release."""
    evidence_guard.lift()
    touches.lift()
    executor = MigrationExecutor(connection)
    graph, applied = executor.loader.graph, executor.loader.applied_migrations
    steps = [step for step, _backwards in executor.migration_plan(graph.leaf_nodes(), clean_start=True)]
    needed = {key for target in wanted for key in graph.forwards_plan(target)}
    surplus = {key for key in applied if key not in needed and key[0] not in _LEFT_OUT}
    undone = [(step, True) for step in reversed(steps) if (step.app_label, step.name) in surplus]
    due = [(step, False) for step in steps if (step.app_label, step.name) in needed - set(applied)]
    for plan in filter(None, (undone, due)):
        MigrationExecutor(connection).migrate([], plan)


def _has_users() -> bool:
    if "core_user" not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM core_user LIMIT 1")
        return cursor.fetchone() is not None


def _load_table(archive: ZipFile, table: Table, expected: int) -> None:
    fields = table._meta.concrete_fields
    with archive.open(f"tables/{table._meta.db_table}.jsonl") as lines:
        for batch in batches(map(json.loads, lines), _rows_at_once(table)):
            rows = [[field.to_python(row[field.attname]) for field in fields] for row in batch]
            insert_rows(table, [field.name for field in fields], rows)
    if table._base_manager.count() != expected:
        raise BadZipFile


def _load_files(archive: ZipFile) -> None:
    """A file that is already right is left alone: a move to PostgreSQL keeps its storage."""
    for entry in archive.infolist():
        if entry.filename.startswith("files/") and not entry.is_dir():
            name = entry.filename.removeprefix("files/")
            if present := attachments.stored_sha256(name):
                with archive.open(entry) as content:
                    if hashlib.file_digest(content, "sha256").hexdigest() == present:  # type: ignore[call-overload]
                        continue
                default_storage.delete(name)
            with archive.open(entry) as content:
                default_storage.save(name, File(content))
