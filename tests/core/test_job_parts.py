from datetime import timedelta

import pytest
from django.utils import timezone

from qa_project.core import jobs
from qa_project.core.audit import system_writing
from qa_project.core.models import Job, PartData
from qa_project.kit.messages import InputError, Text

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture
def broker(settings, monkeypatch):
    """The messages that wait, as (priority, id)."""
    waiting = []
    settings.CELERY_BROKER_URL = "set"
    monkeypatch.setattr(
        jobs.run_job, "apply_async", lambda ids, connection, priority: waiting.append((priority, *ids))
    )
    return waiting


@pytest.fixture
def results(monkeypatch):
    """Of the kind `shout`, which has a part for each word."""
    stored = []

    def divide(run):
        parts = [jobs.Part.of("word", word) for word in run.job.payload["words"]]
        run.divide(parts, jobs.Part.of("join", " "))

    def join(run):
        sentence = run.given().join(made.decode() for made in run.made_by_parts())
        run.finish()
        stored.append(sentence)

    for kind, handler in (("shout", divide), ("word", capitals), ("join", join)):
        monkeypatch.setitem(jobs.HANDLERS, kind, handler)
    return stored


@pytest.fixture
def divided(project, broker, results):
    def divide(*words):
        with system_writing(project) as write:
            job = jobs.enqueue(write, "shout", words=words)
        jobs.run_job(job.pk)
        return job, list(job.parts.order_by("pk").values_list("pk", flat=True))

    return divide


def capitals(run):
    if run.given() == "bad":
        raise InputError(Text("Not that word."))
    run.finish(run.given().upper().encode())


def work_off(broker):
    while broker:
        jobs.run_job(broker.pop(0)[1])


def outcome(job):
    job.refresh_from_db()
    return job.state, job.parts.count(), PartData.objects.count()


def test_one_worker_finishes_all_the_parts_and_nothing_is_left(divided, broker, results):
    job, _parts = divided("a", "b", "c")
    jobs.run_job(broker.pop()[1])
    assert (outcome(job), jobs.percent_done(job)) == (("running", 4, 4), 25)
    work_off(broker)
    assert (results, outcome(job), job.attempt) == (["A B C"], ("done", 0, 0), 1)


def test_a_claimed_part_calls_the_next_worker_before_it_starts(divided, broker, monkeypatch):
    _job, parts = divided("a", "b")
    seen = []
    monkeypatch.setitem(jobs.HANDLERS, "word", lambda run: seen.extend(broker))
    jobs.run_job(broker.pop()[1])
    assert seen == broker == [(jobs.PART_PRIORITY, parts[1])]


def test_the_closing_part_waits_for_all_and_repeated_messages_do_nothing(divided, results):
    job, (first, second, closing) = divided("a", "b")
    for part in (second, closing, second, job.pk):
        jobs.run_job(part)
    assert results == []
    for part in (first, closing, closing, first):
        jobs.run_job(part)
    assert results == ["A B"]


def test_the_sweeper_sends_one_of_many_waiting_parts_behind_short_jobs(divided, project, broker):
    job, parts = divided(*"x" * 200)
    with system_writing(project) as write:
        short = jobs.enqueue(write, "short")
    broker.clear()
    Job.objects.update(sent_at=LONG_AGO, heartbeat_at=LONG_AGO)
    for _again in range(2):
        jobs.sweep()
    assert [job_id for _priority, job_id in sorted(broker)] == [short.pk, parts[0]]
    assert outcome(job)[0] == "running"


def test_a_dead_workers_part_is_done_again_and_its_late_result_is_refused(divided, broker, results):
    _job, parts = divided("a", "b")
    Job.objects.filter(pk=parts[0]).update(state="running", attempt=1, heartbeat_at=LONG_AGO)
    late = jobs.Run(Job.objects.get(pk=parts[0]))
    broker.clear()
    jobs.sweep()
    jobs.run_job(broker.pop()[1])
    with pytest.raises(jobs.Superseded):
        late.finish(b"late")
    work_off(broker)
    assert results == ["A B"]


def test_a_closing_part_whose_message_was_never_sent_is_found(divided, broker, results):
    _job, parts = divided("a")
    jobs.run_job(parts[0])
    broker.clear()
    Job.objects.update(sent_at=None)
    jobs.sweep()
    work_off(broker)
    assert results == ["A"]


def test_a_failed_part_fails_the_job_leaves_nothing_and_a_retry_begins_anew(divided, broker, results, team):
    job, parts = divided("a", "bad", "c")
    Job.objects.filter(pk=parts[2]).update(state="running", attempt=1)
    still_working = jobs.Run(Job.objects.get(pk=parts[2]))
    work_off(broker)
    with pytest.raises(jobs.Superseded):
        still_working.finish(b"C")
    assert (outcome(job), str(Text.from_json(job.error))) == (("failed", 0, 0), "Not that word.")
    Job.objects.update(payload={"words": ["good"]})
    jobs.run_job(jobs.retry(team.qa, job).pk)
    work_off(broker)
    assert results == ["GOOD"]


def test_a_part_that_kills_every_worker_fails_the_job(divided):
    job, parts = divided("a", "b")
    Job.objects.filter(pk=parts[1]).update(state="running", attempt=jobs.ATTEMPTS, heartbeat_at=LONG_AGO)
    jobs.sweep()
    assert outcome(job) == ("failed", 0, 0)


def test_starting_over_does_not_go_on_for_ever(divided, monkeypatch, run_jobs):
    job, _parts = divided("a")
    monkeypatch.setitem(jobs.HANDLERS, "join", lambda run: run.start_over(Text("Lost.")))
    run_jobs()
    assert (outcome(job), job.attempt, str(Text.from_json(job.error))) == (("failed", 0, 0), 3, "Lost.")
