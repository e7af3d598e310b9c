"""Every page, API route and file, as every role, as a member of another project and as a stranger.

The routes are read from the URL patterns, and `routes/who_may.toml` says who may use each. They are
tried on the demo, beside a twin of it whose records no request may fetch, store or accept an id of.
"""

import re
import tomllib
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from inspections.release.models import Waiver
from inspections.reports.registry import KINDS
from inspections.reports.services import request_report
from inspections.requirements.services import recompute
from qa_project.core import audit
from qa_project.core.models import ApiToken, Job, Project, User
from qa_project.core.services import issue_token
from tests.routes import nested_ids, twin, watching
from tests.routes.addresses import (
    PARAMETER,
    PROJECT_ROUTES,
    SITE_ROUTES,
    VIEWS,
    address,
    first,
    first_id,
    methods_of,
    short_name,
)
from tests.routes.filling import filled
from tests.routes.foreign_ids import try_foreign_ids
from tests.routes.people import ROLES, STRANGER, in_the_demo
from tests.routes.samples import SAMPLES, Sample, sample_of

pytestmark = pytest.mark.django_db

WHO_MAY = tomllib.loads((Path(__file__).parent / "routes" / "who_may.toml").read_text())
ROUTE_NAMED = {short_name(route): route for route in PROJECT_ROUTES}
WRITERS = {name: roles.split() for roles, names in WHO_MAY["write"].items() for name in names}
READERS = {name: roles.split() for roles, names in WHO_MAY["read"].items() for name in names}
SITE = {name: who for who, names in WHO_MAY["site"].items() for name in names}


def is_api(route):
    return route.startswith("/api/")


def write_name(method, route):
    return short_name(route).replace("api", method, 1) if is_api(route) else short_name(route)


def named(routes):
    return [pytest.param(route, id=short_name(route)) for route in routes]


READS = [route for route in PROJECT_ROUTES if "GET" in methods_of(route)]
WRITES = {
    write_name(method, route): (method, route)
    for route in PROJECT_ROUTES
    for method in methods_of(route)
    if method != "GET" and (is_api(route) or short_name(route) in WRITERS)
}


@pytest.fixture(scope="module", autouse=True)
def people(django_db_setup, django_db_blocker, stored_demo):
    with django_db_blocker.unblock(), in_the_demo(stored_demo) as everyone:
        yield everyone


def send(person, method, path, query=None, body=None):
    """Whatever a test asks, no request may fail or touch a record of the twin."""
    outcome = watching.send(person, method, path, query, body)
    assert outcome.status < 500
    assert outcome.foreign_rows == [], f"{method} {path} {query} {body}"
    return outcome


def is_sent_to_sign_in(outcome):
    return outcome.status == 401 or outcome.response.get("Location", "").startswith("/login/")


def test_the_tables_name_only_routes_that_exist():
    assert WRITERS.keys() - WRITES.keys() == set()
    assert {*READERS, *SAMPLES} - ROUTE_NAMED.keys() == set()
    assert SITE.keys() - set(map(short_name, SITE_ROUTES)) == set()


@pytest.mark.parametrize("route", named(PROJECT_ROUTES))
def test_outsiders_get_nothing(route, people):
    url = sample_of(route).url(route, code="DEMO")
    for method in methods_of(route):
        assert is_sent_to_sign_in(send(STRANGER, method, url))
        for outsider in ("neighbour", "superuser"):
            refused = send(people[outsider], method, url)
            assert (refused.status, refused.tables_written) == (404, set()), (outsider, method)


@pytest.mark.parametrize("route", named(READS))
def test_members_read(route, people):
    given, name = sample_of(route), short_name(route)
    # A page with a form may be closed to those who cannot send it.
    sure = READERS.get(name) or WRITERS.get(name) or ROLES
    for role in ROLES:
        outcome = send(people[role], "GET", given.url(route), given.query)
        if role in sure:
            assert outcome.status in (200, 302), role
            assert not is_sent_to_sign_in(outcome)
            reader, control = role, outcome
        else:
            assert outcome.status in ((403,) if name in READERS else (200, 302, 403)), role
        assert outcome.tables_written == set()
    try_foreign_ids(partial(send, people[reader], "GET"), route, given, control)


@pytest.mark.parametrize("name", WRITES)
def test_only_the_listed_roles_write(name, people):
    assert name in WRITERS, "say in who_may.toml who may use it"
    # The most senior goes first, since they may act on anyone's record.
    (method, route), allowed = WRITES[name], WRITERS[name][::-1]
    ask = partial(send, people[allowed[0]], method)
    given = sample_of(route)
    body, control = filled(partial(ask, given.url(route), given.query), given.body)
    given = replace(given, body=body)
    for role in ROLES:
        outcome = (
            control if role == allowed[0] else send(people[role], method, given.url(route), given.query, body)
        )
        if role in allowed:
            assert outcome.status not in (403, 404, 405), (role, outcome.errors)
        else:
            # The home page shows the other roles a page with no form.
            refusal = 200 if name == "page " else 403
            assert (outcome.status, outcome.tables_written) == (refusal, set()), (role, outcome.errors)
    try_foreign_ids(ask, route, given, control)


@pytest.mark.parametrize("route", named(r for r in READS if not is_api(r) and short_name(r) not in WRITERS))
def test_a_page_that_is_not_listed_takes_no_form(route, people):
    given = sample_of(route)
    for who in ("viewer", "all roles"):
        outcome = send(people[who], "POST", given.url(route), given.query, {"posted": "1"})
        has_form = any("posted" in form.data for form in outcome.forms)
        assert (has_form, outcome.tables_written) == (False, set()), "say in who_may.toml who may use it"
        if outcome.status != 403:
            break
        assert short_name(route) in READERS, "say in who_may.toml who may use it"


@pytest.mark.parametrize("kind", KINDS)
def test_no_report_takes_a_twin_among_its_parameters(kind, people):
    route, model = ROUTE_NAMED["page reports/new/"], KINDS[kind].subject
    given = Sample(query={"kind": kind} | ({"subject": first_id(model)} if model else {}))
    ask = partial(send, people["all roles"], "POST")
    body, control = filled(partial(ask, given.url(route), given.query), {})
    assert control.forms
    try_foreign_ids(ask, route, replace(given, body=body), control)


@pytest.mark.parametrize(("method", "name", "case"), nested_ids.CASES)
def test_a_twins_id_is_refused_inside_another_value(method, name, case, people):
    route = ROUTE_NAMED[name]

    def sent(pick):
        usual, special = sample_of(route), case(pick)
        url, query = usual.url(route, **special.path), usual.query | special.query
        return filled(partial(send, people["all roles"], method, url, query), special.body)[1]

    own, foreign = sent(lambda own_id: own_id), sent(lambda own_id: own_id + twin.OFFSET)
    assert (own.status < 400, own.errors) == (True, {}), own.response.content[:300]
    if method == "GET":
        assert foreign.status in (400, 404)
    else:
        assert (own.has_recorded, foreign.has_recorded) == (True, False)


@pytest.mark.parametrize("route", named(SITE_ROUTES))
def test_routes_outside_a_project(route, people):
    who = SITE.get(short_name(route))
    assert who, "say in who_may.toml who may use it"
    url = address(route)
    for method in methods_of(route):
        if who == "anyone":
            for person in (STRANGER, people["viewer"]):
                assert send(person, method, url).status not in (401, 403)
            continue
        # The installation's administrator sees the jobs of every project.
        body, control = filled(partial(watching.send, people["superuser"], method, url, {}), {})
        assert control.status < 500
        assert control.status not in (401, 403)
        stranger = send(STRANGER, method, url, body=body)
        assert (is_sent_to_sign_in(stranger), stranger.tables_written) == (True, set())
        is_reserved = who == "superuser" or (who == "superuser writes" and method != "GET")
        for name in [*ROLES, "all roles"]:
            outcome = send(people[name], method, url, body=body)
            assert (outcome.status == 403) == is_reserved, (name, method)
            assert not (is_reserved and outcome.tables_written)


def test_a_token_is_revoked_by_its_owner_alone(people):
    issue_token(User.objects.get(username="qc"), "Tablet")
    url = f"/account/tokens/{ApiToken.objects.get(name='Tablet').pk}/revoke/"
    revoking = [name for name, person in people.items() if send(person, "POST", url).tables_written]
    assert revoking == ["qc"]


@pytest.mark.same_on_any_database
@pytest.mark.parametrize("route", named(route for route in READS if len(PARAMETER.findall(route)) == 1))
def test_a_lists_queries_do_not_grow_with_its_rows(route, people):
    given = sample_of(route)

    def queries(rows):
        with CaptureQueriesContext(connection) as captured:
            send(people["engineer"], "GET", given.url(route), given.query | {"page_size": rows})
        return [re.sub(r"\d+|'[^']*'", "?", query["sql"]) for query in captured]

    few, many = queries(2), queries(60)
    # A few rows may leave a prefetch with nothing to fetch; a query for each row repeats itself.
    assert len(many) <= len(few) + 3
    assert max(map(many.count, many)) <= 4, max(many, key=many.count)


@pytest.mark.same_on_any_database
def test_the_openapi_schema_is_valid_and_complete(capsys):
    schema = SchemaGenerator().get_schema(public=True)
    validate_schema(schema)
    assert capsys.readouterr().err == ""
    assert len(schema["paths"]) == sum(hasattr(view, "actions") for view in VIEWS.values())


def test_the_demo_agrees_with_its_records():
    for project in Project.objects.filter(code__startswith="DEMO"):
        assert (recompute(project), audit.first_break(project)) == (0, None)


def test_every_chapter_of_the_dossier_can_be_bound_from_the_demo(run_jobs):
    """Each is gathered from another topic's records: all of the small project, and a storey that has a waiver."""
    engineer = User.objects.get(username="engineer")
    for code, area in (("DEMO-AISC", {}), ("DEMO", {"storey": first(Waiver).piece.storey})):
        report = request_report(engineer, Project.objects.get(code=code), "dossier", area)
        run_jobs()
        assert Job.objects.values_list("state", "error").get(pk=report.job_id) == ("done", None)
