"""Backups of the running demo, through the command line."""

import json
import re
from dataclasses import replace
from zipfile import ZipFile

from tests.browser.server import own_services


def manifest(path):
    with ZipFile(path) as archive:
        return json.loads(archive.read("manifest.json"))


def test_a_backup_taken_while_running_restores_whole(server, tmp_path):
    first, second = tmp_path / "first.zip", tmp_path / "second.zip"
    assert server.command("backup", first).returncode == 0
    assert "is in use" in server.command("restore", first).stderr

    # Always into SQLite. Where the tests run on PostgreSQL, the next step is the move from one to the other.
    env = {name: value for name, value in server.env.items() if name != "DATABASE_URL"}
    embedded = replace(server, env=env | {"STEELQA_DATA_DIR": str(tmp_path / "embedded")})
    (tmp_path / "cut.zip").write_bytes(first.read_bytes()[:-100])
    refused = embedded.command("restore", tmp_path / "cut.zip")
    assert (refused.returncode, "is damaged" in refused.stderr) == (2, True)
    restored = embedded.command("restore", first)
    assert re.search(r"^DEMO: intact; \d{4,} audit entries", restored.stdout, re.M), restored.stderr
    assert embedded.command("backup", second).returncode == 0
    with ZipFile(first) as before, ZipFile(second) as after:
        assert before.namelist() == after.namelist()
        for name in before.namelist():
            if name.startswith("tables/"):
                assert list(map(json.loads, before.open(name))) == list(map(json.loads, after.open(name))), (
                    name
                )

    if "DATABASE_URL" in server.env:
        with own_services() as services:
            moved = replace(server, env=env | services | {"STEELQA_DATA_DIR": str(tmp_path / "moved")})
            assert (
                moved.command("restore", second).stdout.splitlines()[1:] == restored.stdout.splitlines()[1:]
            )
            assert moved.command("token", "viewer").returncode == 0


def test_an_export_holds_one_project_and_no_secret(server, tmp_path):
    target = tmp_path / "export.zip"
    assert server.command("export", "DEMO-AISC", target).returncode == 0
    rows = manifest(target)["rows"]
    assert (rows["core_project"], "core_apitoken" in rows) == (1, False)
    assert 384 <= rows["inspections_weld"] < 1500  # two storeys of 192, and none of DEMO's eight
    with ZipFile(target) as archive:
        text = "".join(
            archive.read(name).decode() for name in archive.namelist() if name.startswith("tables/")
        )
        assert sum(name.startswith("files/") for name in archive.namelist()) == rows["core_attachment"]
    assert not re.search('"password"|"sampling_secret"|"username": "viewer"', text)
