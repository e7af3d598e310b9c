"""The data of every release opens in this version."""

import hashlib
import json
import os
import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.db.migrations.loader import MigrationLoader
from packaging.version import Version

from tests.browser.server import own_services
from tests.releases.store import FOLDER, empty_tables

RELEASES = sorted(FOLDER.glob("*.zip"), key=lambda path: Version(path.stem))
# An upgrade works these out afresh, and adds to those. It leaves every other table with the rows it had.
JUDGED_AGAIN = {f"inspections_{name}" for name in ("requirement", "tally", "piecetally", "firsttest")}
ADDED_TO = {"core_auditentry", "core_notice"}


@pytest.mark.database
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_stored_release_is_migrated_whole(release, tmp_path):
    # The first goes into tables of this version, as after the migration unit has run; the others into none.
    options = ["--migrated"] if release == RELEASES[0] else []
    with own_services() as services:
        own = {"STEELQA_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "qa_project.settings"}
        run = subprocess.run(
            [sys.executable, "-m", "tests.releases.opening", release, *options],
            env=os.environ | services | own,
            cwd=FOLDER.parent.parent,
            capture_output=True,
            text=True,
        )
    assert run.returncode == 0, run.stderr
    found = json.loads(run.stdout.splitlines()[-1])
    with ZipFile(release) as archive:
        rows = json.loads(archive.read("manifest.json"))["rows"]
        issued = sorted(
            hashlib.sha256(archive.read(name)).hexdigest()
            for name in archive.namelist()
            if name.startswith("files/")
        )
    assert (found["exit"], run.stdout.count(": intact;")) == (0, rows["core_project"]), run.stdout
    assert found["due"] == []
    changed = {table for table, count in rows.items() if found["rows"][table] != count}
    assert changed <= JUDGED_AGAIN | ADDED_TO
    assert [table for table in ADDED_TO & changed if found["rows"][table] < rows[table]] == []
    assert found["issued"] == issued
    assert found["searchable"]
    assert set(found["recomputed"].values()) == {0}
    assert found["new result"] > rows["inspections_inspection"]


def test_the_stored_releases_have_rows_in_every_table():
    assert {table for release in RELEASES for table in empty_tables(release)} == set()
    assert RELEASES


def test_every_later_migration_can_be_undone(settings):
    """An older backup is restored into an empty database that is already migrated by undoing them."""
    settings.MIGRATION_MODULES = {}
    migrations = MigrationLoader(None).graph.nodes.values()
    ours = [one for one in migrations if one.app_label != "axes" and not one.__module__.startswith("django.")]
    assert [str(one) for one in ours if not all(step.reversible for step in one.operations)] == []
    assert ours
