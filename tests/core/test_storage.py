"""Attachments in an S3 bucket."""

import hashlib
import socket

import pytest
from django.core.files.storage import default_storage

from qa_project import storage
from qa_project.cli import main
from qa_project.core import attachments
from qa_project.core.audit import system_writing
from qa_project.core.models import Attachment
from qa_project.kit.messages import InputError
from qa_project.kit.storage.errors import StorageError
from tests.pdfs import text_of
from tests.photographs import upload
from tests.projects import make_project
from tests.storing import as_if_migrated, s3_server, s3_variables, use_new_bucket
from tests.welding import make_weld, record

API = "/api/v1/projects/P/"
SOMEWHERE = s3_variables("http://127.0.0.1:9")


@pytest.fixture(scope="module")
def endpoint():
    with s3_server() as address:
        yield address


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """Refused before any name is looked up or any packet leaves."""
    look_up = socket.getaddrinfo

    def guarded(host, *more, **options):
        if host not in ("127.0.0.1", "localhost"):
            pytest.fail(f"The storage turned to {host}")
        return look_up(host, *more, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)


@pytest.fixture
def bucket(settings, endpoint, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "unused"
    yield use_new_bucket(settings, endpoint, PREFIX="site/one/")
    assert not (tmp_path / "unused").exists()


def store(project, name):
    with system_writing(project) as write:
        return attachments.store(write, name, f"content of {name}".encode(), attachments.PDF)


def test_without_settings_files_stay_on_the_disk():
    assert "Disk" in storage.from_environment({"STEELQA_S3_BUCKET": ""})["default"]["BACKEND"]


@pytest.mark.parametrize("name", SOMEWHERE)
def test_a_missing_setting_is_named(name):
    with pytest.raises(InputError, match=f"needs these settings: {name}\\.$"):
        storage.from_environment(SOMEWHERE | {name: " "})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ENDPOINT", "127.0.0.1:9"),
        ("ENDPOINT", "http://"),
        ("ENDPOINT", "http://127.0.0.1:port"),
        ("BUCKET", "a/b"),
        ("PREFIX", "a/../b"),
        ("REGION", "a b"),
        ("ADDRESSING", "auto"),
    ],
)
def test_an_unusable_setting_is_named(name, value):
    with pytest.raises(InputError, match=f"^STEELQA_S3_{name}: "):
        storage.from_environment(SOMEWHERE | {f"STEELQA_S3_{name}": value})


def test_the_machines_own_aws_settings_are_ignored(settings, endpoint, monkeypatch):
    """Each would make boto3 fail, or turn elsewhere. No source of credentials but the given keys is left."""
    for name, value in {
        "AWS_PROFILE": "absent",
        "AWS_DEFAULTS_MODE": "absent",
        "AWS_ENDPOINT_URL": "http://127.0.0.1:9",
        "AWS_ACCESS_KEY_ID": "other",
        "AWS_SECRET_ACCESS_KEY": "other",
        "AWS_SESSION_TOKEN": "other",
    }.items():
        monkeypatch.setenv(name, value)
    assert use_new_bucket(settings, endpoint).meta.client.meta.endpoint_url == endpoint
    session = default_storage._create_session()
    assert tuple(session.get_credentials().get_frozen_credentials())[:3] == ("test", "test", None)
    assert session._session.get_component("credential_provider").providers == []


def test_a_photo_goes_to_the_bucket_and_comes_back_through_the_application(
    project, team, bucket, api_as, client_as, run_jobs
):
    result, api = record(team.qa, make_weld(project, team), "UT"), api_as(team.qa)
    [photo] = api.post(f"{API}photos/", {"inspection": result.pk, "photos": upload()}, "multipart").json()
    stored = Attachment.objects.get()
    assert [one.key for one in bucket.objects.all()] == [f"site/one/{stored.file.name}"]

    answer = client_as(team.viewer).get(stored.get_absolute_url())
    assert hashlib.sha256(answer.getvalue()).hexdigest() == photo["sha256"]
    assert answer["Content-Length"] == str(stored.size)
    stranger = make_project("Q").memberships.get().user
    assert client_as(stranger).get(stored.get_absolute_url()).status_code == 404

    asked = api.post(f"{API}reports/", {"kind": "ndt"}).json()
    run_jobs()
    report = api.get(asked["url"]).json()
    assert report["number"] in text_of(api.get(report["download"]).getvalue())


def test_verify_finds_an_altered_and_a_missing_object(project, team, bucket, client_as, capsys):
    altered, _whole, missing = (store(project, name) for name in ("altered", "whole", "missing"))
    assert main(["verify"]) == 0
    bucket.put_object(Key=f"site/one/{altered.file.name}", Body=b"content of another")
    bucket.Object(f"site/one/{missing.file.name}").delete()
    assert main(["verify"]) == 1
    assert [line.split()[2] for line in capsys.readouterr().out.splitlines()[2:]] == ["altered", "missing"]
    assert "is missing" in client_as(team.viewer).get(missing.get_absolute_url()).text


@pytest.mark.parametrize("fault", ["no answer", "no bucket"])
def test_an_outage_is_said_to_be_one_and_never_reads_as_a_lost_file(
    project, team, settings, endpoint, api_as, client_as, run_jobs, monkeypatch, capsys, tmp_path, fault
):
    stored, api = store(project, "plan"), api_as(team.qa)
    result = record(team.qa, make_weld(project, team), "UT")
    (tmp_path / "backup.zip").write_text("yesterday's")
    as_if_migrated(settings)
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = endpoint if fault == "no bucket" else f"http://127.0.0.1:{deaf.getsockname()[1]}"
        settings.STORAGES = storage.from_environment(s3_variables(address))

        refused = api.post(f"{API}photos/", {"inspection": result.pk, "photos": upload()}, "multipart")
        assert (refused.status_code, refused.json()) == (503, {"detail": str(StorageError.text)})
        page = client_as(team.viewer).get(stored.get_absolute_url())
        assert (page.status_code, "cannot reach its file storage" in page.text) == (503, True)
        for command in (["verify"], ["backup", str(tmp_path / "backup.zip")]):
            assert main(command) == 2
            assert "cannot reach its file storage" in capsys.readouterr().err
    assert Attachment.objects.get() == stored
    assert [path.read_text() for path in tmp_path.iterdir()] == ["yesterday's"]
