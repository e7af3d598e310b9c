"""The demo takes most of a minute to load, so one `steelqa serve --demo` loads it for a whole run."""

import fcntl
import json
import shutil
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, connections, transaction

from qa_project.kit.bulk import insert_rows
from tests.browser.server import START_SECONDS, serving, wait_for

READERS = {"DEMO": "viewer", "DEMO-AISC": "other"}


@dataclass(frozen=True)
class StoredDemo:
    """The stopped installation and a backup of it, both with the demo's reports issued."""

    data_dir: Path
    backup: Path

    @classmethod
    def made_once(cls, folder):
        folder.mkdir(parents=True, exist_ok=True)
        demo = cls(folder / "data", folder / "backup.zip")
        with (folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not demo.backup.exists():
                shutil.rmtree(demo.data_dir, ignore_errors=True)
                with serving(folder, "--demo", embedded=True) as server:
                    for code, username in READERS.items():
                        _finish_jobs(server, code, server.token(username))
                backed_up = server.command("backup", demo.backup)
                assert backed_up.returncode == 0, backed_up.stderr
        return demo

    @contextmanager
    def in_test_database(self):
        """Its records and files, inside a transaction that is rolled back."""
        with transaction.atomic(), ZipFile(self.backup) as archive, pytest.MonkeyPatch.context() as patch:
            # After every test, Django would check the references of all these rows again.
            patch.setattr(connections["default"], "check_constraints", lambda: None)
            tables = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
            for entry in archive.namelist():
                folder, _slash, name = entry.partition("/")
                if folder == "tables":
                    _insert(tables[name.removesuffix(".jsonl")], archive.read(entry).splitlines())
                elif folder == "files" and not default_storage.exists(name):
                    default_storage.save(name, File(archive.open(entry)))
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), tables.values()):
                    cursor.execute(statement)
                # Or it plans for empty tables. By name, as ANALYZE alone locks catalogues that all databases share.
                if connection.vendor == "postgresql":
                    cursor.execute(f"ANALYZE {', '.join(tables)}")
            yield
            transaction.set_rollback(True)


def _finish_jobs(server, code, token):
    def ended_jobs():
        jobs = json.loads(server.get(f"/api/v1/projects/{code}/jobs/", token))["results"]
        return all(job["state"] in ("done", "failed") for job in jobs) and jobs

    assert [job for job in wait_for(ended_jobs, START_SECONDS, pause=1) if job["state"] != "done"] == []


def _insert(model, lines):
    fields = model._meta.concrete_fields
    rows = ([field.to_python(row[field.attname]) for field in fields] for row in map(json.loads, lines))
    insert_rows(model, [field.name for field in fields], rows)
