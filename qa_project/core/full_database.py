"""Says so plainly when the database has no room. The transaction is rolled back, so nothing was saved."""

import sqlite3

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from qa_project.kit import display
from qa_project.kit.messages import Text

INSUFFICIENT_STORAGE = 507
POSTGRESQL_DISK_FULL = "53100"
# A quota or a limit on a file's size reaches SQLite as a failed write.
SQLITE_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


def is_full(error: BaseException | None) -> bool:
    """Also behind a later error: SQLite drops the transaction, and then a rollback to a savepoint fails."""
    while error is not None:
        if (
            getattr(error, "sqlite_errorcode", None) in SQLITE_NO_ROOM
            or getattr(error, "sqlstate", None) == POSTGRESQL_DISK_FULL
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


def refusal() -> Text:
    return Text("The database's disk is full, so nothing was saved. Tell the administrator, then try again.")


class FullDatabaseMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not (isinstance(error, DatabaseError) and is_full(error)):
            return None
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": display.say(refusal())}, status=INSUFFICIENT_STORAGE)
        return render(request, "core/error.html", {"reason": refusal()}, status=INSUFFICIENT_STORAGE)
