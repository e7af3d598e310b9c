"""How every process writes its log: readable lines, or one JSON object a line. Secrets stay out of both."""

import logging
import re
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from pythonjsonlogger.json import JsonFormatter

HIDDEN = "[hidden]"
_QUERY_OR_URL_PASSWORD = re.compile(r"(?<=[\w/]\?)\w+=\S*|(?<=://)[^\s/@]*:[^\s/@]*(?=@)")
_CONTROLS = re.compile(r"[\x00-\x08\x0a-\x1f\x7f\x85\u2028\u2029]")
# Shorter values are no secret, and hiding them would garble the line.
_SHORTEST_SECRET = 3


@dataclass(frozen=True)
class Scope:
    """The request or job under way. Both are asked for when a line is written, as they fill in late."""

    fields: Callable[[], dict[str, Any]] = dict
    secrets: Callable[[], Iterable[str]] = tuple


_scope: ContextVar[Scope | None] = ContextVar("log_scope", default=None)


@contextmanager
def within(scope: Scope) -> Iterator[None]:
    token = _scope.set(scope)
    try:
        yield
    finally:
        _scope.reset(token)


def current() -> Scope:
    return _scope.get() or Scope()


def entry(record: logging.LogRecord) -> dict[str, Any]:
    """What is written of a record. Of a caller's `extra`, only `fields` is, since Django puts the request there."""
    # Our own sentences hold no input, but another's message, or any exception's, may quote it.
    message = record.getMessage()
    fields = current().fields() | getattr(record, "fields", {})
    written = {
        "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
        "level": record.levelname,
        "logger": record.name,
        "message": message if hasattr(record, "fields") else _without_secrets(message),
        **{name: value for name, value in fields.items() if value is not None},
    }
    if record.exc_info and record.exc_info[1]:
        parts = traceback.format_exception(record.exc_info[1])
        written["exception"] = "".join(
            part if part.startswith('  File "') else _without_secrets(part) for part in parts
        ).rstrip()
    return written


def _without_secrets(text: str) -> str:
    text = _QUERY_OR_URL_PASSWORD.sub(HIDDEN, text)
    for secret in sorted(current().secrets(), key=len, reverse=True):
        if len(secret) >= _SHORTEST_SECRET:
            text = text.replace(secret, HIDDEN)
    return text


class JsonLines(JsonFormatter):
    def format(self, record: logging.LogRecord) -> str:
        return self.serialize_log_record(entry(record))


class TextLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = entry(record)
        exception = fields.pop("exception", "")
        words = [fields.pop(name) for name in ("time", "level", "logger", "message")]
        line = " ".join([*words, *(f"{name}={value}" for name, value in fields.items())])
        # Escaped and indented, so that nothing a user sent can pass for a line of its own.
        line = _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], line)
        return "\n    ".join([line, *exception.splitlines()])


FORMATTERS = {"text": TextLines, "json": JsonLines}


def configuration(style: str, level: str) -> dict[str, Any]:
    """For `logging.config.dictConfig`. An empty `level` is WARNING, and with JSON adds requests and jobs."""
    level = level.upper()
    if style not in FORMATTERS:
        raise ImproperlyConfigured(f"STEELQA_LOG_FORMAT must be text or json, not {style!r}.")
    if level and level not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured(f"STEELQA_LOG_LEVEL must be DEBUG, INFO, WARNING or ERROR, not {level!r}.")
    # Below these levels they repeat our own lines, or print SQL, signed headers and typed user names.
    floors = dict.fromkeys(("django", "fontTools", "axes"), "ERROR")
    floors |= dict.fromkeys(("boto3", "botocore", "s3transfer", "urllib3", "celery", "kombu"), "WARNING")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": FORMATTERS[style]}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
        "root": {"handlers": ["console"], "level": level or "WARNING"},
        "loggers": {
            **{name: {"level": floor} for name, floor in floors.items()},
            "qa_project": {"level": level or ("INFO" if style == "json" else "WARNING")},
            "gunicorn.error": {"handlers": [], "propagate": True},
        },
    }


def keep_in_worker(**_signal: Any) -> None:
    """Celery replaces the root logger's handlers unless its `setup_logging` signal has a receiver."""
    logging.captureWarnings(True)
