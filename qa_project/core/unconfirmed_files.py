"""A file is stored before its transaction commits, so a rollback or a kill leaves it without a record.

An empty marker is stored first, and removed after the commit. Only a marked file is ever deleted: any other
that lacks a record may be evidence, say after an older backup was restored.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction

from qa_project.core.audit import Write, system_writing
from qa_project.core.models import Attachment, Project
from qa_project.kit.batches import batches
from qa_project.kit.storage.errors import StorageError

logger = logging.getLogger(__name__)

_of_this_request: ContextVar[dict[str, Project]] = ContextVar("unconfirmed_files")


def save(write: Write, name: str, content: bytes) -> None:
    marker = f"{_marker_folder(write.project)}/{name.replace('/', '_')}"
    default_storage.save(marker, ContentFile(b""))
    unconfirmed = _of_this_request.get({})
    unconfirmed[name] = write.project
    default_storage.save(name, ContentFile(content))

    def confirm() -> None:
        del unconfirmed[name]
        with _or_left_for_later():
            default_storage.delete(marker)

    transaction.on_commit(confirm)


def settle(write: Write) -> None:
    """Delete the marked files that have no record. Under the project's lock, none of them can still get one."""
    folder = _marker_folder(write.project)
    with _or_left_for_later():
        for markers in batches(default_storage.listdir(folder)[1]):
            names = [marker.replace("_", "/") for marker in markers]
            records = Attachment.objects.filter(project=write.project, file__in=names)
            recorded = set(records.values_list("file", flat=True))
            for marker, name in zip(markers, names, strict=True):
                if name not in recorded:
                    default_storage.delete(name)
                default_storage.delete(f"{folder}/{marker}")


@contextmanager
def settled_afterwards() -> Iterator[None]:
    """For a request: retries on a nearly full disk must not wait a day for the room that the last one took."""
    unconfirmed: dict[str, Project] = {}
    token = _of_this_request.set(unconfirmed)
    try:
        yield
    finally:
        _of_this_request.reset(token)
        for project in set(unconfirmed.values()):
            try:
                with system_writing(project) as write:
                    settle(write)
            except DatabaseError as error:
                logger.warning("Unconfirmed files wait for the daily scan: %s", error)


def _marker_folder(project: Project) -> str:
    return f"unconfirmed/{project.pk}"


@contextmanager
def _or_left_for_later() -> Iterator[None]:
    try:
        yield
    except StorageError as error:
        logger.warning("Unconfirmed files wait for the daily scan: %s", error.cause)
