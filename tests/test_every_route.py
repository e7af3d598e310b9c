"""Every page and API route of a project, as every role, as an outsider and as a stranger.

Addresses are filled from the demo, so a feature that the demo lacks fails here too.
"""

import re
from functools import cache

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from inspections.dossier.binding import Binding
from inspections.reports.services import request_report
from inspections.requirements.services import recompute
from qa_project.core import audit, demo
from qa_project.core.models import Job, Project, User
from tests.documents import pdf_file

MEMBERS = [*demo.LOGINS, "demo-admin"]
PARAMETER = re.compile(r"<(\w+):(\w+)>")
# For the parameters that are no record's id.
WORDS = {"rule_code": "UT"}


def all_routes(patterns=None, prefix="/"):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from all_routes(pattern.url_patterns, route)
        else:
            yield route, pattern.callback


VIEWS = dict(all_routes())
PROJECT_ROUTES = [route for route in VIEWS if "<slug:code>" in route]


@pytest.fixture(scope="module", autouse=True)
def demo_projects(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        demo.load(storeys=3)
        yield
        transaction.set_rollback(True)


pytestmark = pytest.mark.django_db


def model_of(route, name):
    if name == "pk":
        return VIEWS[route].cls.queryset.model
    wanted = name.removesuffix("_id").replace("_", "")
    return next((model for model in apps.get_models() if model._meta.model_name == wanted), None)


def address(route, code="DEMO", records_of="DEMO"):
    def fill(match):
        kind, name = match.groups()
        model = model_of(route, name) if kind == "int" else None
        if model is None:
            return code if name == "code" else WORDS.get(name, "1")
        record = model._default_manager.filter(project__code=records_of).order_by("pk").first()
        return str(record.pk if record else 0)

    return PARAMETER.sub(fill, route)


@cache
def client_of(username):
    client = Client()
    client.force_login(
        User.objects.get(username=username), backend="django.contrib.auth.backends.ModelBackend"
    )
    return client


@pytest.fixture(scope="module", autouse=True)
def sessions(demo_projects):
    for username in [*MEMBERS, "other"]:
        client_of(username)


def chain_heads():
    return [audit.chain_head(project) for project in Project.objects.order_by("pk")]


@pytest.mark.parametrize("route", PROJECT_ROUTES)
def test_route(route):
    url, heads = f"{address(route)}?page_size=3&q=B101", chain_heads()  # short lists are quicker
    is_api = url.startswith("/api/")
    methods = ["get", "post", *(["patch", "put", "delete"] if is_api else [])]
    for method in methods:
        stranger = getattr(Client(), method)(url)
        assert stranger.status_code == 401 if is_api else stranger.url.startswith("/login/")
        assert getattr(client_of("other"), method)(url).status_code in (404, 405)
        assert getattr(client_of("viewer"), method)(url).status_code < 500
    if any(kind == "int" and model_of(route, name) for kind, name in PARAMETER.findall(route)):
        through_own_project = address(route, "DEMO-AISC")
        for method in methods:
            assert getattr(client_of("other"), method)(through_own_project).status_code in (404, 405)
    for username in MEMBERS:
        assert client_of(username).get(url).status_code < 500
    assert chain_heads() == heads, "a read, or someone who may only read, wrote"
    for username in MEMBERS:
        with transaction.atomic():
            assert client_of(username).post(url, {}).status_code < 500
            transaction.set_rollback(True)


@pytest.mark.parametrize("route", [route for route in PROJECT_ROUTES if len(PARAMETER.findall(route)) == 1])
def test_a_lists_queries_do_not_grow_with_its_rows(route):
    def queries(rows):
        with CaptureQueriesContext(connection) as captured:
            client_of("engineer").get(address(route), {"page_size": rows})
        return [re.sub(r"\d+|'[^']*'", "?", query["sql"]) for query in captured]

    few, many = queries(2), queries(200)
    # A few rows may leave a prefetch with nothing to fetch; a query for each row repeats itself.
    assert len(many) <= len(few) + 3
    assert max(map(many.count, many)) <= 4, max(many, key=many.count)


def test_no_route_outside_a_project_is_open_by_accident():
    closed = {302: "/login/", 401: ""}
    open_routes = set()
    for route in VIEWS.keys() - set(PROJECT_ROUTES):
        answer = Client().get(
            address(route) if "<int:token_id>" not in route else "/account/tokens/1/revoke/"
        )
        if answer.status_code not in closed or not answer.get("Location", "").startswith(
            closed[answer.status_code]
        ):
            open_routes.add(PARAMETER.sub("*", route))
    assert open_routes == OPEN_TO_ALL


OPEN_TO_ALL = {"/healthz", "/login/", "/verify/*/", "/language/", "/api/v1/schema/", "/api/v1/docs/"}
OPEN_TO_ALL |= {"/sw.js", "/manifest.webmanifest"}


def test_the_openapi_schema_is_valid_and_complete(capsys):
    schema = SchemaGenerator().get_schema(public=True)
    validate_schema(schema)
    assert capsys.readouterr().err == ""
    assert len(schema["paths"]) == sum(route.startswith("/api/v1/projects/") for route in VIEWS)


def test_the_demo_agrees_with_its_records():
    for project in Project.objects.all():
        assert (recompute(project), audit.first_break(project)) == (0, None)


def test_every_chapter_of_the_dossier_can_be_bound_from_the_demo(run_jobs, monkeypatch):
    """Each is gathered from another topic's records. Laying them all out would take minutes."""
    blank = pdf_file().read()
    monkeypatch.setattr(Binding, "_pages_of", lambda *_arguments: blank)
    Job.objects.filter(state=Job.State.QUEUED).update(state=Job.State.FAILED)
    report = request_report(
        User.objects.get(username="engineer"), Project.objects.get(code="DEMO"), "dossier", {}
    )
    run_jobs()
    report.job.refresh_from_db()
    assert (report.job.state, report.job.error) == ("done", None)
