"""Background work. The job table is the truth; a Celery message carries only a job's id.

A long job divides itself into parts, which are jobs like any other. Each part, as it is claimed, sends the
next. So the broker holds one message for a divided job however many parts wait, and any idle worker joins in.
"""

import json
import logging
import threading
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Self

from django.conf import settings
from django.core.cache import cache
from django.db import DatabaseError, connection, transaction
from django.db.models import Exists, F, Min, OuterRef, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone
from kombu.exceptions import OperationalError as BrokerError
from redis import RedisError

from qa_project.celery import app, job_patience
from qa_project.core import logged
from qa_project.core.access import WORKING_ROLES
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Job, PartData, User
from qa_project.kit.messages import InputError, Text
from qa_project.kit.storage.errors import StorageError

logger = logging.getLogger(__name__)

STALE_AFTER = job_patience()
HEARTBEAT_EVERY = STALE_AFTER / 9
RESEND_AFTER = STALE_AFTER * 4 / 9
ATTEMPTS = 3
# On Redis, 0 is served first and 9 last.
JOB_PRIORITY, PART_PRIORITY = 0, 9


class Superseded(Exception):
    """The sweeper gave this job to another worker."""


@dataclass(frozen=True)
class Part:
    """Work for the handler of `kind`, which finds what it was given in `Run.given`."""

    kind: str
    packed: bytes

    @classmethod
    def of(cls, kind: str, given: Any) -> Self:
        return cls(kind, zlib.compress(json.dumps(given, ensure_ascii=False).encode(), 1))


@dataclass
class Run:
    """One attempt at a job, as its handler sees it."""

    job: Job
    finished: bool = False
    _reported_at: float = 0

    def progress(self, done: int, total: int) -> None:
        if time.monotonic() - self._reported_at > 0.3:
            self._reported_at = time.monotonic()
            _note_progress(self.job, done, total)

    def finish(self, made: bytes = b"") -> None:
        """Call inside the transaction that stores the result, so that both happen once or not at all.

        A part leaves what it `made` for the closing part. Finishing that one finishes the whole job.
        """
        done = {"state": Job.State.DONE, "finished_at": timezone.now(), "error": None}
        with _in_turn(self.job) as parent:
            if not self.still_mine().update(**done):
                raise Superseded
            if parent and self.job.is_closing:
                _leave_parts(parent, **done)
            elif parent:
                PartData.objects.filter(job=self.job).update(given=b"", made=made)
        self.finished = True

    def fail(self, reason: Text) -> None:
        _fail(self.job, self.still_mine(), reason)

    def divide(self, parts: Sequence[Part], closing: Part) -> None:
        """Leave the rest to `parts`, in any order and on any machine, and after them all to `closing`."""
        every = [*parts, closing]
        with transaction.atomic():
            if not self.still_mine().update(part_count=len(every), heartbeat_at=None):
                raise Superseded
            shared = {"project": self.job.project, "parent": self.job, "last_attempt": ATTEMPTS}
            rows = [Job(kind=part.kind, **shared) for part in every]
            rows[-1].is_closing = True
            Job.objects.bulk_create(rows)
            PartData.objects.bulk_create(
                (PartData(job=row, given=part.packed) for row, part in zip(rows, every, strict=True)), 50
            )
        self.finished = True
        _send_next_part(self.job.pk)

    def given(self) -> Any:
        packed = PartData.objects.filter(job=self.job).values_list("given", flat=True).first()
        if not packed:
            raise Superseded
        return json.loads(zlib.decompress(packed))

    def made_by_parts(self) -> Iterator[bytes]:
        """For the closing part: what each of the others made, in the order in which they were given."""
        others = PartData.objects.filter(job__parent=self.job.parent_id, job__is_closing=False)
        return map(bytes, others.order_by("pk").values_list("made", flat=True).iterator(chunk_size=2))

    def start_over(self, reason: Text) -> None:
        """For a part: the whole job begins again, or fails for `reason` if it has no attempt left."""
        with _in_turn(self.job) as parent:
            if parent and parent.attempt < parent.last_attempt and self.still_mine().exists():
                _leave_parts(parent, state=Job.State.QUEUED, part_count=0, sent_at=None)
                transaction.on_commit(lambda: send(parent.pk))
            else:
                self.fail(reason)
        self.finished = True

    def still_mine(self) -> QuerySet[Job]:
        return _held_by_workers().filter(pk=self.job.pk, attempt=self.job.attempt)


Handler = Callable[[Run], None]
HANDLERS: dict[str, Handler] = {}


def enqueue(write: Write, kind: str, **payload: Any) -> Job:
    job = Job.objects.create(
        project=write.project, kind=kind, payload=payload, requested_by=write.user, last_attempt=ATTEMPTS
    )
    _send_on_commit(job.pk)
    return job


def send(job_id: int) -> bool:
    """Tell a worker. Where the broker is down the job stays queued, and the sweeper sends it later."""
    if not settings.CELERY_BROKER_URL:
        return False
    job = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).only("parent").first()
    if job is None:
        return True
    if not _publish(job_id, PART_PRIORITY if job.parent_id else JOB_PRIORITY):
        return False
    Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(sent_at=timezone.now())
    return True


def _send_on_commit(job_id: int) -> None:
    """Marked as sent beforehand. On SQLite a later mark would hold the answer until the job had done writing."""
    if settings.CELERY_BROKER_URL:
        queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
        queued.update(sent_at=timezone.now())
        transaction.on_commit(lambda: _publish(job_id, JOB_PRIORITY) or queued.update(sent_at=None))


def _publish(job_id: int, priority: int) -> bool:
    try:
        with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
            run_job.apply_async([job_id], connection=broker, priority=priority)
    except (BrokerError, RedisError, OSError) as error:
        logger.warning("Job %s waits for the broker: %s", job_id, error)
        return False
    return True


@app.task(name="steelqa.run_job")
def run_job(job_id: int) -> None:
    with transaction.atomic():
        ready = _ready().filter(pk=job_id)
        if not ready.update(state=Job.State.RUNNING, attempt=F("attempt") + 1, heartbeat_at=timezone.now()):
            return
        run = Run(Job.objects.select_related("project", "requested_by").get(pk=job_id))
    with logged.job(run.job):
        _attempt(run)
    if parent := Job.objects.filter(parts=job_id).first():
        _note_progress(parent, parent.parts.filter(state=Job.State.DONE).count(), parent.part_count)
        _send_next_part(parent.pk)


def _attempt(run: Run) -> None:
    job_id = run.job.pk
    try:
        with _heartbeats(run):
            if run.job.parent_id:
                _send_next_part(run.job.parent_id)
            HANDLERS[run.job.kind](run)
        if not run.finished:
            run.finish()
    except Superseded:
        logger.warning("Job %s was taken over by another worker", job_id)
    except (InputError, Forbidden) as error:
        run.fail(error.text)
    except StorageError as error:
        logger.error("Job %s cannot use the storage: %s", job_id, error.cause)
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
        queue_again(write, job)
    return job


def queue_again(write: Write, job: Job) -> None:
    """For a service that has checked the user's right itself."""
    job.refresh_from_db()
    if job.state != Job.State.FAILED:
        raise Conflict(Text("Only a failed job can be tried again."))
    Job.objects.filter(pk=job.pk).update(
        state=Job.State.QUEUED,
        last_attempt=job.attempt + ATTEMPTS,
        error=None,
        sent_at=None,
        finished_at=None,
        part_count=0,
    )
    write.log("job.retried", job)
    _send_on_commit(job.pk)
    job.refresh_from_db()


def sweep() -> None:
    """Take back the jobs of dead workers, and send again those whose message may be lost."""
    now = timezone.now()
    stale = _held_by_workers().filter(heartbeat_at__lt=now - STALE_AFTER)
    for job in stale.all():
        unchanged = stale.filter(pk=job.pk, attempt=job.attempt)
        if job.attempt < job.last_attempt:
            unchanged.update(state=Job.State.QUEUED, sent_at=None)
        else:
            _fail(job, unchanged, Text("The worker stopped during every attempt."))
    next_parts = _ready().exclude(parent=None).values("parent").annotate(first=Min("pk")).values("first")
    in_line = Job.objects.filter(Q(parent=None) | Q(pk__in=next_parts), state=Job.State.QUEUED)
    unsent = in_line.filter(Q(sent_at=None) | Q(sent_at__lt=now - RESEND_AFTER))
    for job_id in unsent.order_by("pk").values_list("pk", flat=True):
        if not send(job_id):
            return


def _held_by_workers() -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.RUNNING, part_count=0)


def _ready() -> QuerySet[Job]:
    others = Job.objects.filter(parent=OuterRef("parent"), is_closing=False)
    is_free_to_start = Q(is_closing=False) | ~Exists(others.exclude(state=Job.State.DONE))
    return Job.objects.filter(is_free_to_start, state=Job.State.QUEUED)


def _send_next_part(parent_id: int) -> None:
    part = _ready().filter(parent=parent_id).order_by("pk").first()
    if part and part.sent_at is None:
        send(part.pk)


@contextmanager
def _in_turn(job: Job) -> Iterator[Job | None]:
    """A transaction that holds the lock of the job's parent, if it has one, so that parts end one by one."""
    with transaction.atomic():
        yield Job.objects.select_for_update().get(pk=job.parent_id) if job.parent_id else None


def _fail(job: Job, if_unchanged: QuerySet[Job], reason: Text) -> None:
    """A part takes the whole job with it."""
    failed = {"state": Job.State.FAILED, "finished_at": timezone.now(), "error": reason.to_json()}
    with _in_turn(job) as parent:
        if if_unchanged.update(**failed) and parent:
            _leave_parts(parent, **failed)


def _leave_parts(parent: Job, **changes: Any) -> None:
    Job.objects.filter(pk=parent.pk).update(**changes)
    parent.parts.all().delete()


def _note_progress(job: Job, done: int, total: int) -> None:
    with suppress(RedisError, OSError):
        cache.set(_progress_key(job), min(99, 100 * done // max(total, 1)), 3600)


def _progress_key(job: Job) -> str:
    return f"job-{job.pk}-{job.attempt}"


@contextmanager
def _heartbeats(run: Run) -> Iterator[None]:
    over = threading.Event()

    def beat() -> None:
        while not over.wait(HEARTBEAT_EVERY.total_seconds()):
            # SQLite is locked while the job itself writes, and then the sweeper cannot write either.
            with suppress(DatabaseError):
                run.still_mine().update(heartbeat_at=Now())
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        over.set()
