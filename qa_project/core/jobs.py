"""Background work. The job table is the truth; a Celery message carries only a job's id."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import DatabaseError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from qa_project.celery import app, job_patience
from qa_project.core.access import WORKING_ROLES
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Job, User
from qa_project.kit.messages import InputError, Text

logger = logging.getLogger(__name__)

STALE_AFTER = job_patience()
HEARTBEAT_EVERY = STALE_AFTER / 9
RESEND_AFTER = STALE_AFTER * 4 / 9
ATTEMPTS = 3


class Superseded(Exception):
    """The sweeper gave this job to another worker."""


@dataclass
class Run:
    """One attempt at a job, as its handler sees it."""

    job: Job
    finished: bool = False
    _reported_at: float = 0

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() - self._reported_at > 0.3:
            self._reported_at = time.monotonic()
            with suppress(RedisError, OSError):
                cache.set(_progress_key(self.job), min(99, 100 * done // max(total, 1)), 3600)

    def finish(self) -> None:
        """Call inside the transaction that stores the result, so that both happen once or not at all."""
        if not self.still_mine().update(state=Job.State.DONE, finished_at=timezone.now(), error=None):
            raise Superseded
        self.finished = True

    def fail(self, reason: Text) -> None:
        self.still_mine().update(state=Job.State.FAILED, finished_at=timezone.now(), error=reason.to_json())

    def still_mine(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, state=Job.State.RUNNING)


Handler = Callable[[Run], None]
HANDLERS: dict[str, Handler] = {}


def enqueue(write: Write, kind: str, **payload: Any) -> Job:
    job = Job.objects.create(
        project=write.project, kind=kind, payload=payload, requested_by=write.user, last_attempt=ATTEMPTS
    )
    transaction.on_commit(lambda: send(job.pk))
    return job


def send(job_id: int) -> bool:
    """Tell a worker. Where the broker is down the job stays queued, and the sweeper sends it later."""
    if not settings.CELERY_BROKER_URL:
        return False
    if not Job.objects.filter(pk=job_id, state=Job.State.QUEUED).exists():
        return True
    try:
        with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
            run_job.apply_async([job_id], connection=broker)
    except (BrokerError, RedisError, OSError) as error:
        logger.warning("Job %s waits for the broker: %s", job_id, error)
        return False
    Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(sent_at=timezone.now())
    return True


@app.task(name="steelqa.run_job")
def run_job(job_id: int) -> None:
    with transaction.atomic():
        claimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
            state=Job.State.RUNNING, attempt=F("attempt") + 1, heartbeat_at=timezone.now()
        )
        if not claimed:
            return
        run = Run(Job.objects.select_related("project", "requested_by").get(pk=job_id))
    try:
        with _heartbeats(run):
            HANDLERS[run.job.kind](run)
        if not run.finished:
            run.finish()
    except Superseded:
        logger.warning("Job %s was taken over by another worker", job_id)
    except (InputError, Forbidden) as error:
        run.fail(error.text)
    except Exception as error:
        logger.exception("Job %s failed", job_id)
        run.fail(Text("An unexpected error stopped the work: {error}", error=repr(error)[:300]))


def percent_done(job: Job) -> int:
    if job.state != Job.State.RUNNING:
        return 100 if job.state == Job.State.DONE else 0
    with suppress(RedisError, OSError):
        return cache.get(_progress_key(job), 0)
    return 0


def retry(user: User, job: Job) -> Job:
    with writing(user, job.project, *WORKING_ROLES) as write:
        job.refresh_from_db()
        if job.state != Job.State.FAILED:
            raise Conflict(Text("Only a failed job can be tried again."))
        Job.objects.filter(pk=job.pk).update(
            state=Job.State.QUEUED, last_attempt=job.attempt + ATTEMPTS, error=None, sent_at=None
        )
        write.log("job.retried", job)
        transaction.on_commit(lambda: send(job.pk))
    job.refresh_from_db()
    return job


def sweep() -> None:
    """Take back the jobs of dead workers, and send again those whose message may be lost."""
    now = timezone.now()
    stale = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=now - STALE_AFTER)
    if stale.exists():
        stale.filter(attempt__gte=F("last_attempt")).update(
            state=Job.State.FAILED,
            finished_at=now,
            error=Text("The worker stopped during every attempt.").to_json(),
        )
        stale.update(state=Job.State.QUEUED, sent_at=None)
    unsent = Q(sent_at=None) | Q(sent_at__lt=now - RESEND_AFTER)
    for job_id in (
        Job.objects.filter(unsent, state=Job.State.QUEUED).order_by("pk").values_list("pk", flat=True)
    ):
        if not send(job_id):
            return


def _progress_key(job: Job) -> str:
    return f"job-{job.pk}-{job.attempt}"


@contextmanager
def _heartbeats(run: Run) -> Iterator[None]:
    over = threading.Event()

    def beat() -> None:
        while not over.wait(HEARTBEAT_EVERY.total_seconds()):
            # SQLite is locked while the job itself writes, and then the sweeper cannot write either.
            with suppress(DatabaseError):
                run.still_mine().update(heartbeat_at=timezone.now())
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        over.set()
