from datetime import timedelta

import pytest
from django.utils import timezone

from qa_project.celery import app
from qa_project.core import daily, jobs, notices
from qa_project.core.audit import system_writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Counter, Job, Notice, Role, User
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from tests.browser.server import free_port


@pytest.fixture
def queue(project, monkeypatch):
    def enqueue(handler):
        monkeypatch.setitem(jobs.HANDLERS, "trial", handler)
        with system_writing(project) as write:
            return jobs.enqueue(write, "trial")

    return enqueue


def count_once(run):
    with system_writing(run.job.project) as write:
        write.next_number("runs")
        run.finish()


def state(job):
    job.refresh_from_db()
    return job.state


def go_silent(job):
    Job.objects.filter(pk=job.pk).update(state="running", heartbeat_at=timezone.now() - timedelta(hours=1))


def test_a_message_delivered_twice_runs_once(queue):
    job = queue(count_once)
    jobs.run_job(job.pk)
    jobs.run_job(job.pk)
    assert (state(job), Counter.objects.get(series="runs").last) == ("done", 1)


def test_a_worker_that_was_given_up_on_stores_nothing(queue):
    def slow(run):
        Job.objects.update(attempt=run.job.attempt + 1)
        count_once(run)

    job = queue(slow)
    jobs.run_job(job.pk)
    assert (state(job), Counter.objects.filter(series="runs").count()) == ("running", 0)


def test_the_sweeper_takes_back_a_dead_workers_job_up_to_a_cap(queue):
    job = queue(count_once)
    Job.objects.update(state="running", attempt=2, heartbeat_at=timezone.now())
    jobs.sweep()
    assert state(job) == "running"
    go_silent(job)
    jobs.sweep()
    assert state(job) == "queued"
    Job.objects.update(attempt=3)
    go_silent(job)
    jobs.sweep()
    assert state(job) == "failed"


def test_a_failure_shows_its_reason_and_can_be_tried_again(queue, team, client_as, monkeypatch):
    def refuse(run):
        raise InputError(Text("{name} is empty.", name="log.csv"))

    job = queue(refuse)
    jobs.run_job(job.pk)
    assert (state(job), str(Text.from_json(job.error))) == ("failed", "log.csv is empty.")
    assert client_as(team.viewer).post(f"/p/P/jobs/{job.pk}/retry/").status_code == 403
    monkeypatch.setitem(jobs.HANDLERS, "trial", count_once)
    jobs.run_job(jobs.retry(team.qa, job).pk)
    assert state(job) == "done"
    with pytest.raises(Conflict):
        jobs.retry(team.qa, job)


def test_a_broker_that_is_down_leaves_the_job_queued(queue, settings, monkeypatch):
    job = queue(count_once)
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
    monkeypatch.setitem(app.conf, "broker_write_url", settings.CELERY_BROKER_URL)
    assert not jobs.send(job.pk)
    assert (state(job), job.sent_at) == ("queued", None)


def test_the_daily_scan_is_queued_once_a_day(project):
    for hours in (0, 0, 24):
        with clock.pretending(timezone.now() + timedelta(hours=hours)):
            daily.queue_due_scans()
    assert Job.objects.filter(kind=daily.JOB_KIND).count() == 2


def test_a_notice_reaches_a_person_once_in_their_language(project, team, settings, run_jobs, mailoutbox):
    settings.EMAIL_HOST = "configured"
    User.objects.filter(pk=team.qa.pk).update(email="qa@example.com", language="fa")
    for _ in range(2):
        with system_writing(project) as write:
            notices.notify(write, Text("Saved."), "/p/P/", roles=[Role.QA, Role.QC], key="once")
    run_jobs()
    assert Notice.objects.count() == 2
    assert [(mail.to, mail.subject) for mail in mailoutbox] == [(["qa@example.com"], "[P] ذخیره شد.")]


def test_the_health_check_names_what_is_missing(client, db):
    answer = client.get("/healthz")
    assert (answer.status_code, answer.json()["status"], answer.json()["broker"]) == (200, "degraded", False)
    assert client.get("/healthz?strict").status_code == 503
