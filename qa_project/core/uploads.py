"""What a request gets when the disk is full, or the storage is out of reach."""

import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.utils import translation

from qa_project.core import unconfirmed_files
from qa_project.core.middleware import refusal_response
from qa_project.core.models import Project, User
from qa_project.kit.storage.errors import StorageError, StorageFull, disk_failures

logger = logging.getLogger(__name__)

POSTGRESQL_DISK_FULL = "53100"
# A quota, or a limit on a file's size, reaches SQLite as a failed write.
SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


class Spool(FileUploadHandler):
    """Holds a large upload in files that have no name, so that not even a kill leaves one behind."""

    def __init__(self, request: HttpRequest | None = None) -> None:
        super().__init__(request)
        self.files: list[Any] = []

    def new_file(self, *args: Any, **options: Any) -> None:
        super().new_file(*args, **options)
        with self._writing():
            self.files.append(TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR))  # noqa: SIM115

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        with self._writing():
            self.files[-1].write(raw_data)

    def file_complete(self, file_size: int) -> UploadedFile:
        with self._writing():
            self.files[-1].seek(0)
        return UploadedFile(self.files[-1], self.file_name, self.content_type, file_size, self.charset)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            with disk_failures():
                yield
        except StorageError:
            for file in self.files:
                with suppress(OSError):  # closing flushes, and fails again
                    file.close()
            raise


class StorageFailures:
    """Must come before the CSRF check, which would otherwise be the first to read a page's upload."""

    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with unconfirmed_files.settled_afterwards():
            return self.respond(request)

    def process_view(self, request: HttpRequest, view: Any, *_arguments: Any) -> HttpResponse | None:
        if request.content_type == "multipart/form-data" and not getattr(view, "csrf_exempt", False):
            try:
                with suppress(UnreadablePostError):  # as the CSRF check does, which then refuses
                    request.POST  # noqa: B018
            except StorageError as error:
                return self.process_exception(request, error)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if _is_database_full(error):
            error = StorageFull(f"database: {error}")
        if not isinstance(error, StorageError):
            return None
        logger.error("Storage failed for %s: %s", request.path, error.cause)
        _read_to_the_end(request)
        with translation.override(_language_of_page(request)):
            return refusal_response(request, error.text, error.status)


def _is_database_full(error: Exception) -> bool:
    return isinstance(error, OperationalError) and (
        getattr(error.__cause__, "sqlite_errorcode", None) in SQLITE_NO_ROOM
        or getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_DISK_FULL
    )


def _language_of_page(request: HttpRequest) -> str | None:
    """Spooling fails before the view has found its project."""
    if isinstance(request.user, User) and request.resolver_match and not request.path.startswith("/api/"):
        code = request.resolver_match.kwargs.get("code")
        if project := Project.objects.visible_to(request.user).filter(code=code).first():
            return project.language
    return translation.get_language()


def _read_to_the_end(request: HttpRequest) -> None:
    """A browser that is still sending would show a broken connection, and not the answer."""
    with suppress(OSError):
        while request.read(2**16):
            pass
