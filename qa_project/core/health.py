"""Whether the database, the broker and a worker are there."""

from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import DatabaseError
from redis import Redis, RedisError

from qa_project.core.models import Project

WORKER_KEY = "worker-seen"
WORKER_SILENCE_SECONDS = 30


def note_worker(**_signal: Any) -> None:
    """Called on each of a worker's heartbeats, also while it is busy."""
    with suppress(RedisError, OSError):
        cache.set(WORKER_KEY, True, WORKER_SILENCE_SECONDS)


def parts() -> dict[str, bool]:
    found = dict.fromkeys(("database", "broker", "worker"), False)
    with suppress(DatabaseError):
        Project.objects.exists()
        found["database"] = True
    if settings.CELERY_BROKER_URL:
        with (
            suppress(RedisError, OSError),
            Redis.from_url(settings.CELERY_BROKER_URL, socket_timeout=1) as broker,
        ):
            found["broker"] = bool(broker.ping())
            found["worker"] = bool(cache.get(WORKER_KEY))
    return found
