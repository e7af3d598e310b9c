"""SQLite's writers are served in the order in which they came."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files import locks
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from qa_project.core import jobs
from qa_project.core.models import Job, User
from qa_project.kit import patience
from tests.browser.server import wait_for

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL queues writers itself"),
]


def someone_waits():
    with Path(f"{connection.settings_dict['NAME']}-queue").open() as queue:
        return not locks.lock(queue, locks.LOCK_EX | locks.LOCK_NB)


def write(name):
    try:
        User.objects.create(username=name)
    finally:
        connection.close()


def test_a_writer_that_comes_straight_back_does_not_overtake_one_that_waited():
    with ThreadPoolExecutor() as pool:
        with transaction.atomic():
            waiting = pool.submit(write, "waited")
            wait_for(someone_waits)
        with transaction.atomic():
            assert User.objects.filter(username="waited").exists()
        waiting.result()


def test_a_writer_gives_up_after_the_timeout_and_leaves_the_queue(monkeypatch):
    with ThreadPoolExecutor() as pool, transaction.atomic():
        monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", 0.05)
        with pytest.raises(OperationalError, match="locked"):
            pool.submit(write, "impatient").result(60)
        assert not someone_waits()


def test_a_request_gives_up_in_time_also_behind_a_job_that_waits_longer():
    def request():
        with patience.waiting_at_most(0.05):
            write("request")

    with ThreadPoolExecutor() as pool:
        with transaction.atomic():
            job = pool.submit(write, "job")
            wait_for(someone_waits)
            with pytest.raises(OperationalError, match="locked"):
                pool.submit(request).result(20)
        job.result()
    wait_for(lambda: not someone_waits())
    assert User.objects.get().username == "job"


def test_a_heartbeat_that_waited_behind_a_long_write_bears_the_time_at_which_it_got_in(project, monkeypatch):
    """Or a live worker would look dead after every long import."""
    monkeypatch.setattr(jobs, "HEARTBEAT_EVERY", timedelta(milliseconds=10))
    job = Job.objects.create(project=project, kind="trial", state=Job.State.RUNNING)
    with transaction.atomic():
        with jobs._heartbeats(jobs.Run(job)):
            wait_for(someone_waits)
        released = timezone.now()
    beat = wait_for(lambda: Job.objects.get().heartbeat_at)
    assert beat > released - timedelta(milliseconds=1)  # SQLite's clock has no finer step
