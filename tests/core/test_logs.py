import io
import json
import logging

import pytest
from celery.signals import setup_logging
from django.core.exceptions import ImproperlyConfigured

from qa_project import logs
from qa_project.core import logged, services
from qa_project.core.models import Job


@pytest.fixture
def log(caplog):
    """Call it for what the process has written since the test began, as JSON."""
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(logs.JsonLines())
    caplog.set_level(logging.INFO, "qa_project")
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in handler.stream.getvalue().splitlines()]
    logging.root.removeHandler(handler)


def test_a_request_is_one_line_without_its_query_or_token(team, client, client_as, log):
    token = services.issue_token(team.qc, "trial")
    answer = client.get("/api/v1/projects/P/members/?q=B101", HTTP_AUTHORIZATION=f"Token {token}")
    client.get("/verify/printed-on-a-report/")
    client.get("/reset/password/key=mistyped")
    client_as(team.qa).get("/p/P/members/")
    api, _verify, _mistyped, page = log()
    assert api.pop("duration_ms") > 0
    assert api.pop("time").endswith("+00:00")
    assert api == {
        "level": "INFO",
        "logger": "qa_project.request",
        "message": "request",
        "request_id": answer["X-Request-ID"],
        "user": "P-qc",
        "project": "P",
        "method": "GET",
        "path": "/api/v1/projects/P/members/",
        "status": 200,
        "address": "127.0.0.1",
    }
    assert (page["user"], page["project"]) == ("P-qa", "P")
    assert not any(secret in str(log()) for secret in ("printed-on", "mistyped"))


def test_a_crash_is_found_by_the_id_on_its_page_and_quotes_no_secret(team, client_as, log, monkeypatch):
    def crash(*_arguments, password, **_details):
        raise ValueError(f"cannot store {password} for {searched} at redis://:{broker_password}@broker")

    searched, broker_password = "beam B101", "hunter2"
    monkeypatch.setattr(services, "add_member", crash)
    client = client_as(team.admin)
    client.raise_request_exception = False
    sent = {"username": "new", "roles": ["qa"], "password": "open sesame"}
    answer = client.post("/p/P/members/new/", sent, query_params={"q": searched})
    failure, request = log()
    assert failure["request_id"] == request["request_id"] == answer["X-Request-ID"]
    assert answer["X-Request-ID"] in answer.text
    assert (request["level"], request["status"]) == ("ERROR", 500)
    assert failure["exception"].endswith("cannot store [hidden] for [hidden] at redis://[hidden]@broker")


def test_a_jobs_lines_name_it(project, log):
    job = Job.objects.create(project=project, kind="report", attempt=2)
    with logged.job(job):
        logging.getLogger("weasyprint").error("A font is missing")
        Job.objects.update(state=Job.State.DONE)
    inside, end = log()
    named = {"job": job.pk, "kind": "report", "attempt": 2, "project": "P"}
    assert inside.items() > named.items()
    assert end.items() > (named | {"state": "done"}).items()
    assert "duration_ms" in end


def test_celery_is_told_to_leave_the_log_alone():
    assert setup_logging.has_listeners()


def test_a_readable_line_cannot_be_forged():
    record = logging.makeLogRecord(
        {"name": "x", "levelname": "INFO", "msg": "a\nb", "fields": {"status": 200}}
    )
    assert logs.TextLines().format(record).endswith(r" INFO x a\nb status=200")


@pytest.mark.parametrize(("style", "level", "named"), [("xml", "", "FORMAT"), ("json", "loud", "LEVEL")])
def test_a_wrong_setting_is_named(style, level, named):
    with pytest.raises(ImproperlyConfigured, match=f"STEELQA_LOG_{named}"):
        logs.configuration(style, level)
