"""One line in the log for each request and each attempt at a job, and their ids on every line between."""

import logging
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.db import Error as DatabaseFailure
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

from qa_project import logs
from qa_project.core.addresses import client_address
from qa_project.core.middleware import Respond
from qa_project.core.models import Job

request_logger = logging.getLogger("qa_project.request")
job_logger = logging.getLogger("qa_project.job")

_SECRET_FIELDS = ("password", "code", "token")


def requests(respond: Respond) -> Respond:
    def middleware(request: HttpRequest) -> HttpResponse:
        request_id, started = secrets.token_hex(8), time.perf_counter()
        scope = logs.Scope(lambda: {"request_id": request_id, **_asker(request)}, lambda: _secrets(request))
        with logs.within(scope):
            response = respond(request)
            response["X-Request-ID"] = request_id
            if request_logger.isEnabledFor(level := _level(request, response.status_code)):
                fields = {
                    "method": request.method,
                    "path": _path(request),
                    "status": response.status_code,
                    "duration_ms": _milliseconds_since(started),
                    "address": client_address(request),
                }
                request_logger.log(level, "request", extra={"fields": fields})
        # Django would log a 5xx answer again, outside the scope that hides its secrets.
        response._has_been_logged = True  # type: ignore[attr-defined]
        return response

    return middleware


def request_id() -> str:
    return logs.current().fields().get("request_id", "")


@contextmanager
def job(attempted: Job) -> Iterator[None]:
    started = time.perf_counter()
    known = {
        "job": attempted.pk,
        "part_of": attempted.parent_id,
        "kind": attempted.kind,
        "attempt": attempted.attempt,
        "project": attempted.project.code,
    }
    with logs.within(logs.Scope(lambda: known)):
        try:
            yield
        finally:
            if job_logger.isEnabledFor(logging.INFO):
                fields = {"state": _state(attempted), "duration_ms": _milliseconds_since(started)}
                job_logger.info("job", extra={"fields": fields})


def _state(attempted: Job) -> str:
    with suppress(DatabaseFailure):
        same_attempt = Job.objects.filter(pk=attempted.pk, attempt=attempted.attempt)
        if attempted.parent_id and not Job.objects.filter(pk=attempted.pk).exists():
            same_attempt = Job.objects.filter(pk=attempted.parent_id)  # parts end with their job
        return same_attempt.values_list("state", flat=True).first() or "superseded"
    return "unknown"


def _level(request: HttpRequest, status: int) -> int:
    if status >= 500:
        return logging.ERROR
    is_routine = request.path == "/healthz" or request.path.startswith(settings.STATIC_URL)
    return logging.DEBUG if is_routine else logging.INFO


def _asker(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    if type(user) is SimpleLazyObject:  # waking it would query a database that may be the failure
        user = getattr(request, "_cached_user", None)
    arguments = request.resolver_match.kwargs if request.resolver_match else {}
    return {"user": getattr(user, "username", None) or None, "project": arguments.get("code")}


def _path(request: HttpRequest) -> str | None:
    """Only the path of a route that we serve: a mistyped link may hold its key anywhere."""
    if request.resolver_match is None:
        return None
    token = request.resolver_match.kwargs.get("token")
    return request.path.replace(token, logs.HIDDEN) if token else request.path


def _secrets(request: HttpRequest) -> Iterator[str]:
    yield from request.headers.get("Authorization", "").split()[-1:]
    yield request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")
    yield request.resolver_match.kwargs.get("token", "") if request.resolver_match else request.path
    with suppress(SuspiciousOperation):  # too many fields
        for _name, values in request.GET.lists():
            yield from values
    for name, value in getattr(request, "_post", {}).items():  # only a body that was read already
        if any(word in name for word in _SECRET_FIELDS):
            yield value


def _milliseconds_since(started: float) -> float:
    return round(1000 * (time.perf_counter() - started), 1)
