import hashlib
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from django.db import connection
from django.utils import timezone

from inspections.reports import services
from inspections.reports.models import Report, ReportSnapshot
from inspections.rules.book import Table
from qa_project.celery import app
from qa_project.core import attachments, jobs
from qa_project.core.audit import chain_head
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.models import Attachment, Immutable, Job, Membership, Role
from qa_project.kit import pdf
from qa_project.kit.fields import DayField
from qa_project.kit.messages import InputError, Text
from qa_project.kit.pdf import stretches
from tests.pdfs import text_of
from tests.projects import make_member, make_project

pytestmark = pytest.mark.usefixtures("add_kind")
API = "/api/v1/projects/P/reports/"


class DayForm(ProjectBoundForm):
    day = DayField(label="Day")


def in_another_connection(action):
    def act():
        try:
            return action()
        finally:
            connection.close()

    return act


def test_the_api_answers_202_and_then_gives_the_file(team, api_as, run_jobs):
    answer = api_as(team.contractor).post(API, {"kind": "memo"})
    assert (answer.status_code, answer.data["state"], answer.data["download"]) == (202, "queued", None)
    assert answer.data["url"] == f"http://testserver{API}{answer.data['id']}/"
    reader = api_as(team.viewer)
    assert reader.get(answer.data["url"] + "download/").status_code == 409

    run_jobs()

    done = reader.get(answer.data["url"]).data
    assert (done["state"], done["number"], done["standing"]) == ("done", "MEM-0001", "current")
    assert done["download"].startswith("http://testserver/")
    content = reader.get(done["download"], HTTP_ACCEPT="application/pdf").getvalue()
    assert content.startswith(b"%PDF")
    assert hashlib.sha256(content).hexdigest() == done["sha256"]


def test_roles_are_the_kinds_own(team, api_as, client_as, add_kind):
    assert api_as(team.viewer).post(API, {"kind": "memo"}).status_code == 403
    add_kind(roles=[Role.QA])
    assert api_as(team.qc).post(API, {"kind": "memo"}).status_code == 403
    assert client_as(team.qc).post("/p/P/reports/new/?kind=memo").status_code == 403
    assert api_as(team.qa).post(API, {"kind": "memo"}).status_code == 202


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "kind"),
        ({"kind": "nothing"}, "kind"),
        ({"kind": "memo"}, "day"),
        ({"kind": "memo", "parameters": {"day": "1403/13/01"}}, "day"),
        ({"kind": "memo", "parameters": {"colour": "red"}}, "colour"),
        ({"kind": "memo", "parameters": [1]}, "detail"),
        ({"kind": "memo", "parameters": {"day": "2025-03-20"}, "subject": 1}, "subject"),
        ({"kind": "memo", "language": "de"}, "language"),
    ],
)
def test_a_bad_request_names_its_field_and_takes_no_number(team, api_as, add_kind, body, field):
    add_kind(form=DayForm)
    answer = api_as(team.qa).post(API, body)
    assert (answer.status_code, list(answer.data)) == (400, [field])
    good = api_as(team.qa).post(API, {"kind": "memo", "parameters": {"day": "1403/12/30"}})
    assert (good.data["number"], good.data["parameters"]) == ("MEM-0001", {"day": "2025-03-20"})


def test_a_failure_gives_its_reason_and_a_retry_keeps_the_number(
    team, api_as, client_as, add_kind, issue, run_jobs
):
    def refuse(draft):
        raise InputError(Text("Nothing to print."))

    add_kind(refuse)
    report, api = issue(), api_as(team.qa)
    failed = api.get(f"{API}{report.pk}/").data
    assert (failed["state"], failed["reason"], failed["download"]) == ("failed", "Nothing to print.", None)
    page = client_as(team.qa).get(report.get_absolute_url()).text
    assert "Nothing to print." in page
    assert f"/jobs/{report.job_id}/retry/" in page

    add_kind()
    assert api.post(f"{API}{report.pk}/retry/").status_code == 202
    run_jobs()
    assert ReportSnapshot.objects.get().report.number == "MEM-0001"
    assert api.post(f"{API}{report.pk}/retry/").status_code == 409


def test_a_broker_that_is_down_only_delays(
    team, client_as, settings, monkeypatch, django_capture_on_commit_callbacks
):
    settings.CELERY_BROKER_URL = "set"
    connect = app.connection_for_write
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"redis://127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setattr(app, "connection_for_write", lambda **options: connect(address, **options))
        with django_capture_on_commit_callbacks(execute=True) as sends:
            answer = client_as(team.qa).post("/p/P/reports/new/?kind=memo")
        jobs.sweep()
    assert len(sends) == 1
    assert "Nothing is lost" in answer.client.get(answer.url).text
    assert list(Job.objects.values_list("state", "sent_at")) == [("queued", None)]

    monkeypatch.setattr(jobs.run_job, "apply_async", lambda arguments, **options: jobs.run_job(*arguments))
    jobs.sweep()
    assert ReportSnapshot.objects.get().report.number == "MEM-0001"


def test_a_worker_that_lost_the_job_stores_nothing(add_kind, issue):
    def lose_the_job(draft):
        Job.objects.update(attempt=9)
        return draft.render()

    add_kind(lose_the_job)
    issue()
    assert not ReportSnapshot.objects.exists()
    assert not Attachment.objects.exists()


def test_a_long_report_is_read_once_and_stored_once_though_its_binder_dies(
    project, team, add_kind, monkeypatch, run_jobs
):
    monkeypatch.setattr(stretches, "CELLS_IN_A_STRETCH", 15)
    marks = [f"B-{number}" for number in range(30)]
    add_kind(lambda draft: draft.render(tables=[pdf.Table("", [pdf.Column("")], [[one] for one in marks])]))
    report, printed = services.request_report(team.qa, project, "memo"), [*marks]
    jobs.run_job(report.job_id)
    marks.clear()
    first, second, binder = report.job.parts.order_by("pk")
    for part in (second, first):
        jobs.run_job(part.pk)

    def die(*_arguments):
        raise SystemExit

    with monkeypatch.context() as dying:
        dying.setattr(attachments, "store", die)
        with pytest.raises(SystemExit):
            jobs.run_job(binder.pk)
    Job.objects.update(heartbeat_at=timezone.now() - 2 * jobs.STALE_AFTER)
    jobs.sweep()
    run_jobs()

    text = text_of(Attachment.objects.get().read())
    assert re.findall(r"B-\d+", text) == printed
    assert "Page 2 of 2" in text
    assert (ReportSnapshot.objects.get().report.number, Job.objects.get().state) == ("MEM-0001", "done")


def test_the_document_names_its_book_its_chain_and_unconfirmed_tables(project, team, add_kind, run_jobs):
    def build(draft):
        assert draft.parameters == {"day": date(2025, 3, 20)}
        tables = {
            key: Table(key, f"Table {key}", "1", key == "sure", {}) for key in ("sure", "unsure", "unused")
        }
        draft.book = replace(draft.book, tables=tables)
        draft.rests_on("sure", "unsure")
        return draft.render()

    add_kind(build, form=DayForm)
    report = services.request_report(team.qa, project, "memo", {"day": date(2025, 3, 20)})
    sequence, digest = chain_head(project)
    run_jobs()

    text = text_of(report.snapshot.attachment.read())
    assert "nor confirmed by the engineer: Table unsure." in text
    assert f"chapter 15, version {project.rulebook_version}." in text
    assert f"entry {sequence}: {digest}" in text
    assert report.verification_url in text
    assert report.snapshot.unconfirmed_tables == ["unsure"]


def test_an_issued_report_cannot_change(team, issue, api_as):
    report = issue()
    for record in (report, report.snapshot):
        with pytest.raises(Immutable):
            record.save()
    Path(report.snapshot.attachment.file.path).write_bytes(b"%PDF damaged on disk")
    assert api_as(team.qa).get(f"{API}{report.pk}/download/").status_code == 409


def test_a_report_about_a_record_takes_only_this_projects(project, team, add_kind, issue, client_as):
    subjects = []
    add_kind(lambda draft: subjects.append(draft.subject) or draft.render(), subject=Membership)
    ours, theirs = project.memberships.first(), make_project("Q").memberships.get()
    for subject_id in (None, theirs.pk):
        with pytest.raises(InputError, match="subject"):
            issue(subject_id=subject_id)
    page = "/p/P/reports/new/?kind=memo&subject="
    assert client_as(team.qa).get(f"{page}{theirs.pk}").status_code == 404
    assert client_as(team.qa).get(f"{page}{ours.pk}").status_code == 200
    assert issue(subject_id=ours.pk).subject_label == "P-admin"
    assert subjects == [ours]


@pytest.mark.parametrize("address", ["/p/P/reports/", API])
def test_lists_make_no_query_for_each_report(
    team, issue, client_as, address, run_jobs, django_assert_max_num_queries
):
    client = client_as(team.qa)
    services.revise_report(team.qa, issue())
    with django_assert_max_num_queries(12) as few:
        client.get(address)
    services.withdraw_report(team.qa, issue(), "Wrong period")
    issue()
    with django_assert_max_num_queries(len(few)):
        assert "MEM-0004" in client.get(address).text


@pytest.mark.django_db(transaction=True)
def test_a_builder_sees_one_moment_and_keeps_no_writer_waiting(project, add_kind, issue):
    counts = []

    def build(draft):
        counts.append(project.memberships.count())
        with ThreadPoolExecutor() as pool:
            pool.submit(in_another_connection(lambda: make_member(project, "late", Role.QC))).result(30)
        counts.append(project.memberships.count())
        return draft.render()

    add_kind(build)
    assert issue().job.state == "done"
    assert [*counts, project.memberships.count()] == [6, 6, 7]


@pytest.mark.django_db(transaction=True)
def test_numbers_have_no_gaps_when_requested_at_once(project, team):
    request = in_another_connection(lambda: services.request_report(team.qa, project, "memo"))
    with ThreadPoolExecutor(4) as pool:
        for future in [pool.submit(request) for _ in range(8)]:
            future.result()
    assert sorted(Report.objects.values_list("number", flat=True)) == [f"MEM-000{n}" for n in range(1, 9)]
