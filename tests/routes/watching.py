"""Sends a request, notes what the program did with it, and undoes that."""

import json
import re
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from http.cookies import SimpleCookie
from unittest import mock
from urllib.parse import urlencode

import pytest
from django import forms
from django.conf import settings
from django.core.files import File
from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper
from django.http import QueryDict
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.test.signals import template_rendered

from qa_project.core.audit import Write
from qa_project.kit.substrings import SubstringIndex
from tests.routes.twin import is_foreign

SENDER = object()  # in a body, stands for the user name of whoever sends it
WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')


@dataclass
class Outcome:
    response: object = None
    forms: list = field(default_factory=list)  # those that checked some data
    names_read: set = field(default_factory=set)  # from the query or a posted form
    tables_written: set = field(default_factory=set)
    foreign_rows: list = field(default_factory=list)  # the SQL that fetched or stored one

    @property
    def status(self):
        return self.response.status_code

    @property
    def has_recorded(self):
        return "core_auditentry" in self.tables_written

    @property
    def errors(self):
        """The codes of the forms' errors, by field."""
        return {
            form.add_prefix(name): [error.code or error.message for error in errors]
            for form in self.forms
            for name, errors in form.errors.as_data().items()
        }


@cache
def _client():
    return Client()


def send(person, method, path, query=None, body=None):
    body = {name: person.username if value is SENDER else value for name, value in (body or {}).items()}
    client, outcome = _client(), Outcome()
    client.cookies = SimpleCookie({settings.SESSION_COOKIE_NAME: person.session} if person.session else {})
    content = ("", "") if method == "GET" else _encoded(body, is_api=path.startswith("/api/"))
    query_string = urlencode(query or {}, doseq=True, errors="surrogatepass")
    with transaction.atomic():
        with _watched(outcome), without_follow_ups():
            outcome.response = client.generic(method, f"{path}?{query_string}", *content)
            if outcome.response.streaming:
                outcome.response.getvalue()
        transaction.set_rollback(True)
    return outcome


def without_follow_ups():
    """Judging welds again takes seconds after some writes. It checks no role, and reads no request."""
    return mock.patch.object(Write, "settle", return_value=None)


def _encoded(body, is_api):
    values = [item for value in body.values() for item in (value if isinstance(value, list) else [value])]
    files = [value for value in values if isinstance(value, File)]
    if is_api and not files:
        return json.dumps(body, default=str), "application/json"
    for file in files:
        file.seek(0)
    return encode_multipart(
        BOUNDARY, {name: _parts(value) for name, value in body.items()}
    ), MULTIPART_CONTENT


def _parts(value):
    if isinstance(value, list):
        return [part for item in value for part in _parts(item)]
    text = json.dumps(value) if isinstance(value, dict) else value
    return [text.encode(errors="surrogatepass") if isinstance(text, str) else text]


@contextmanager
def _watched(outcome):
    statements = []

    def execute(run, sql, values, many, context):
        statements.append(sql)
        result, written = run(sql, values, many, context), WRITE.match(sql)
        # SQLite counts the rows of an INSERT … RETURNING only once they are fetched.
        if written and written[1] != "django_session" and (context["cursor"].rowcount or "RETURNING" in sql):
            outcome.tables_written.add(written[1])
            note_foreign(values if many else [values or ()])
        return result

    def note_foreign(rows):
        if any(is_foreign(value) for row in rows for value in row):
            outcome.foreign_rows.append(statements[-1])

    def fetching(name):
        def fetch(self, *arguments):
            fetched = getattr(self.cursor, name)(*arguments)
            note_foreign([fetched or ()] if name == "fetchone" else fetched)
            return fetched

        return fetch

    def candidates(index, words, search=SubstringIndex.ids_having):
        """The index of search words spans the projects. Its ids only narrow a query of the project's rows."""
        noted = len(outcome.foreign_rows)
        ids = search(index, words)
        del outcome.foreign_rows[noted:]
        return ids

    def noting(original, note):
        def method(self, *arguments, **options):
            note(self, *arguments)
            return original(self, *arguments, **options)

        return method

    with pytest.MonkeyPatch.context() as patch, connection.execute_wrapper(execute):
        patch.setattr(
            template_rendered, "send", lambda **_context: None
        )  # the client would copy each context
        patch.setattr(SubstringIndex, "ids_having", candidates)
        for name in ("fetchone", "fetchmany", "fetchall"):
            patch.setattr(CursorWrapper, name, fetching(name), raising=False)
        patch.setattr(
            forms.BaseForm, "_clean_fields", noting(forms.BaseForm._clean_fields, outcome.forms.append)
        )
        for name in ("__getitem__", "getlist", "__contains__"):
            read = noting(getattr(QueryDict, name), lambda _self, key, *_default: outcome.names_read.add(key))
            patch.setattr(QueryDict, name, read)
        yield
