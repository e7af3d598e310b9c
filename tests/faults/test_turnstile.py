"""SQLite's writers are served in the order in which they came."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.files import locks
from django.db import OperationalError, connection, transaction

from qa_project.core.models import User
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
