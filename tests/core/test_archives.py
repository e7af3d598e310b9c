"""Backups and restores in this process. tests/releases has them through the real migrations."""

import json
from contextlib import contextmanager
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage
from django.db import connection, transaction

from qa_project.core import archives, attachments
from qa_project.core.audit import system_writing
from qa_project.core.models import Attachment, Project, User
from qa_project.core.verification import problems_of
from qa_project.kit.messages import InputError
from tests.projects import make_project, make_team
from tests.storing import as_if_migrated, no_file_beyond, s3_server, stored_names, use_folder, use_new_bucket
from tests.welding import make_weld, record


@pytest.fixture(autouse=True)
def installation(db, settings, tmp_path):
    as_if_migrated(settings)
    use_folder(settings, tmp_path / "files")


@contextmanager
def then_emptied():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture
def backup(tmp_path):
    """The database is empty again, and the files are still in the folder."""
    with then_emptied():
        project = make_project()
        team = make_team(project)
        record(team.qa, make_weld(project, team), "VT")
        with system_writing(project) as write:
            attachments.store(write, "نقشه.pdf", bytes(range(256)), attachments.PDF)
        assert archives.write_backup(tmp_path / "backup.zip") == []
    return tmp_path / "backup.zip"


def contents(backup):
    with ZipFile(backup) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def changed(backup, entries):
    target = backup.with_name("changed.zip")
    with ZipFile(target, "w") as archive:
        for name, content in (contents(backup) | entries).items():
            archive.writestr(name, content)
    return target


def assert_restored():
    assert list(problems_of(Project.objects.get())) == []
    assert Attachment.objects.get().read() == bytes(range(256))


def test_from_a_disk_to_a_bucket_and_back(backup, settings, tmp_path):
    with s3_server() as endpoint, then_emptied():
        bucket = use_new_bucket(settings, endpoint)
        archives.restore(backup)
        assert_restored()
        assert [one.key for one in bucket.objects.all()] == [Attachment.objects.get().file.name]
        assert archives.write_backup(tmp_path / "second.zip") == []
    use_folder(settings, tmp_path / "elsewhere")
    archives.restore(tmp_path / "second.zip")
    assert_restored()
    assert contents(backup) | {archives.MANIFEST: ""} == contents(tmp_path / "second.zip") | {
        archives.MANIFEST: ""
    }


def test_a_restore_that_fails_leaves_no_row_and_can_be_run_again(backup, tmp_path):
    [file] = (tmp_path / "files" / name for name in stored_names() if not name.startswith("unconfirmed"))
    [weld] = map(json.loads, contents(backup)["tables/inspections_weld.jsonl"].splitlines())
    damage = {
        "is damaged": {"tables/inspections_weld.jsonl": ""},
        "Cannot restore": {
            "tables/inspections_weld.jsonl": json.dumps(weld | {"piece_id": weld["piece_id"] + 1})
        },
    }
    for reason, entries in damage.items():
        with pytest.raises(InputError, match=reason):
            archives.restore(changed(backup, entries))
        assert not User.objects.exists()

    file.write_bytes(b"cut short")
    keys = connection.introspection.get_relations(connection.cursor(), "inspections_weld")
    archives.restore(backup)
    assert_restored()
    assert connection.introspection.get_relations(connection.cursor(), "inspections_weld") == keys != {}


def test_what_is_no_backup_of_this_version_is_refused_before_any_table_is_touched(backup):
    manifest = json.loads(contents(backup)[archives.MANIFEST])
    for reason, entries in (
        ("is damaged", {archives.MANIFEST: "[]"}),
        ("is damaged", {"files/../outside": "content"}),
        ("no SteelQA backup", {archives.MANIFEST: json.dumps(manifest | {"kind": "export"})}),
        (
            "newer version",
            {archives.MANIFEST: json.dumps(manifest | {"migrations": [["core", "9999_later"]]})},
        ),
    ):
        with pytest.raises(InputError, match=reason):
            archives.restore(changed(backup, entries))
    assert not backup.with_name("outside").exists()


def test_a_backup_names_a_lost_file_and_never_spoils_the_last_one(project, tmp_path, monkeypatch):
    with system_writing(project) as write:
        lost = attachments.store(write, "plan.pdf", b"content", attachments.PDF).file.name
    default_storage.delete(lost)
    target = tmp_path / "backups" / "backup.zip"
    target.parent.mkdir()
    assert archives.write_backup(target) == [lost]
    assert target.stat().st_mode & 0o077 == 0

    last = target.read_bytes()
    monkeypatch.setattr(archives, "_write_tables", no_file_beyond(1000)(archives._write_tables))
    with pytest.raises(InputError, match=r"Cannot write .*File too large"):
        archives.write_backup(target)
    assert [path.read_bytes() for path in target.parent.iterdir()] == [last]
