"""The kernel refuses a write during an upload."""

import json
import os
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.http.multipartparser import MultiPartParser
from django.test import Client

from inspections.ndt.models import Inspection
from inspections.photos.models import ResultPhoto
from qa_project.core import attachments, daily, uploads
from qa_project.core.audit import system_writing
from qa_project.core.models import Attachment
from qa_project.core.verification import problems_of
from qa_project.kit import catalogs
from qa_project.kit.storage.disk import DiskStorage
from qa_project.kit.storage.errors import StorageFull
from tests.photographs import upload
from tests.storing import no_file_beyond, stored_names, use_folder
from tests.welding import make_weld, record

CSRF = "a" * 32
IN_PERSIAN = catalogs.translator("fa")(str(StorageFull.text))


@pytest.fixture(autouse=True)
def folders(settings, tmp_path):
    use_folder(settings, tmp_path / "files")
    settings.FILE_UPLOAD_TEMP_DIR, settings.FILE_UPLOAD_MAX_MEMORY_SIZE = tmp_path, 0


@pytest.fixture
def site(project, team):
    """An inspector's browser in a Persian project, with the real CSRF check, which reads a page's upload early."""
    project.language = "fa"
    project.save()
    browser = Client(enforce_csrf_checks=True, headers={"X-CSRFToken": CSRF})
    browser.force_login(team.qa, backend="django.contrib.auth.backends.ModelBackend")
    browser.cookies["csrftoken"] = CSRF
    weld = make_weld(project, team)
    result = record(team.qa, weld, "VT")
    [due] = browser.get("/api/v1/projects/P/offline/work/", {"method": "UT"}).json()["rows"]
    own = {"client_id": str(uuid4()), "verdict": "accepted", "inspected_on": project.today().isoformat()}
    entry = {"kind": due["kind"], "made_by": team.qa.username, "seen": due["seen"]}
    requests = {
        "page": (f"/p/P/welds/{weld.pk}/photos/", {"inspection": result.pk}),
        "api": ("/api/v1/projects/P/photos/", {"inspection": result.pk}),
        "offline": (
            "/api/v1/projects/P/offline/entries/",
            entry | {"values": json.dumps(due["values"] | own)},
        ),
    }

    def send(way):
        address, fields = requests[way]
        photos, language = [upload(), upload(size=(900, 900))], "en" if way == "page" else "fa"
        return browser.post(address, fields | {"photos": photos}, headers={"Accept-Language": language})

    return SimpleNamespace(send=send)


def short_of_room(owner, method, patch):
    """Room for the first photo, and for a part of the second."""
    patch.setattr(owner, method, no_file_beyond(2000)(getattr(owner, method)))


FAULTS = {
    "spooling": partial(short_of_room, MultiPartParser, "parse"),
    "spooling to /dev/full": lambda patch: patch.setattr(
        uploads,
        "TemporaryFile",
        lambda dir: Path("/dev/full").open("wb"),  # noqa: SIM115
    ),
    "storing": partial(short_of_room, DiskStorage, "_save"),
}


def assert_refused(answer):
    assert answer.status_code == 507
    is_json = answer["Content-Type"] == "application/json"
    assert IN_PERSIAN in (answer.json()["detail"] if is_json else answer.text)


def assert_files_match_records(project):
    assert stored_names() == set(Attachment.objects.values_list("file", flat=True))
    assert list(problems_of(project)) == []


@pytest.mark.parametrize("way", ["page", "api", "offline"])
def test_a_full_disk_refuses_the_upload_and_it_works_once_there_is_room(project, site, way, tmp_path):
    for name, fault in FAULTS.items():
        with pytest.MonkeyPatch.context() as patch:
            fault(patch)
            answer = site.send(way)
        assert_refused(answer)
        assert answer.wsgi_request.read() == b""
        # A phone's photos are saved one by one, after their result.
        assert ResultPhoto.objects.count() == (1 if (way, name) == ("offline", "storing") else 0)
        assert_files_match_records(project)
        assert {path.name for path in tmp_path.iterdir()} <= {"files"}

    assert site.send(way).status_code == (302 if way == "page" else 201)
    assert (ResultPhoto.objects.count(), Inspection.objects.count()) == (2, 2 if way == "offline" else 1)
    assert_files_match_records(project)


@pytest.fixture
def database_without_room():
    """SQLite really runs out of pages. PostgreSQL is only made to raise the error that it would."""
    fill, free = {
        "sqlite": (
            [
                "CREATE TEMP TABLE ballast (weight)",
                "PRAGMA temp.max_page_count = 10",
                "CREATE TEMP TRIGGER fill AFTER INSERT ON core_attachment "
                "BEGIN INSERT INTO ballast VALUES (zeroblob(1000000)); END",
            ],
            [
                "DROP TRIGGER IF EXISTS fill",
                "DROP TABLE IF EXISTS ballast",
                "PRAGMA temp.max_page_count = 1000000000",
            ],
        ),
        "postgresql": (
            [
                "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$",
                "CREATE TRIGGER fill AFTER INSERT ON core_attachment EXECUTE FUNCTION fill()",
            ],
            ["DROP FUNCTION IF EXISTS fill CASCADE"],
        ),
    }[connection.vendor]

    def run(statements):
        for statement in statements:
            connection.cursor().execute(statement)

    run(fill)
    yield SimpleNamespace(make_room=partial(run, free))
    run(free)


@pytest.mark.django_db(transaction=True)
def test_the_database_fills_after_the_file_was_stored(project, site, database_without_room):
    assert_refused(site.send("api"))
    assert stored_names() == set()
    database_without_room.make_room()
    assert site.send("api").status_code == 201
    assert_files_match_records(project)


def test_a_file_and_its_folders_are_synced_before_its_record_exists(project, monkeypatch, tmp_path):
    synced, fsync = {}, os.fsync

    def watched(descriptor):
        fsync(descriptor)
        status = os.fstat(descriptor)
        synced[status.st_ino] = (status.st_size, Attachment.objects.count())

    monkeypatch.setattr(os, "fsync", watched)
    with system_writing(project) as write:
        path = Path(attachments.store(write, "plan.pdf", b"content", attachments.PDF).file.path)
    assert synced[path.stat().st_ino] == (len(b"content"), 0)
    assert all(folder.stat().st_ino in synced for folder in path.parents[:4])


def test_the_daily_scan_deletes_only_files_whose_write_never_committed(
    project, run_jobs, django_capture_on_commit_callbacks
):
    def store(name, then=lambda: None):
        with system_writing(project) as write:
            stored = attachments.store(write, name, b"content", attachments.PDF)
            then()
        return stored.file.name

    with django_capture_on_commit_callbacks(execute=True):
        kept = {store("confirmed")}
    assert stored_names() == kept
    kept.add(store("killed just after its commit"))
    kept.add(
        default_storage.save(f"{project.pk}/ab/newer-than-the-restored-backup", ContentFile(b"evidence"))
    )
    with pytest.raises(ZeroDivisionError):
        store("rolled back", then=lambda: 1 / 0)
    assert len(stored_names() - kept) == 3  # the last file, and two markers

    daily.queue_due_scans()
    run_jobs()
    assert stored_names() == kept
