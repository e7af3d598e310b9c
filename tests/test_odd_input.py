"""No request to the API gets a 500: schemathesis makes requests from our own schema, against the demo.

The run is seeded and small. STEELQA_FUZZ_EXAMPLES=10 makes it broad: that many requests for each operation,
as many that break its schema, and every odd value in every field.
"""

import os
import zlib
from functools import partial

import hypothesis
import pytest
import schemathesis
from django import forms
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from schemathesis.checks import not_a_server_error

from qa_project.core.api.form_input import takes_list
from qa_project.core.models import User
from qa_project.core.services import issue_token
from qa_project.kit.fields import DayField, NumberField
from tests.routes.addresses import PARAMETER, PROJECT_ROUTES, VIEWS, WORDS, methods_of, short_name
from tests.routes.filling import filled
from tests.routes.foreign_ids import is_filter
from tests.routes.people import in_the_demo
from tests.routes.samples import Sample, sample_of
from tests.routes.watching import send, without_follow_ups

pytestmark = pytest.mark.django_db

EXAMPLES = int(os.environ.get("STEELQA_FUZZ_EXAMPLES", "0"))
OPERATIONS = [
    pytest.param(method, route, id=f"{method} {short_name(route)}")
    for route, view in VIEWS.items()
    if hasattr(view, "actions")
    for method in methods_of(route)
]
# What a generator seldom or never makes, and one database or the other cannot hold.
ODD_TEXT = ["a\0b\ud800"]
ODD_NUMBERS = [10**9, 10**30, "1e999999", "NaN"]
ODD_DAYS = ["0001-01-01", "9999-12-31"]
ODD_TIMES = ["0001-01-01T00:00:00+23:59", "9999-12-31T23:59:59-23:59", "2025-01-01T00:00:00+23:59"]
ODD_JSON = [{"a\0": "\0"}, {"\ud800": "\ud800"}, ["a\0\ud800"], {"1": 10**400}, [[]]]
ODD_VALUES = [
    (forms.JSONField, ODD_JSON),
    (forms.DateTimeField, ODD_TIMES),
    (DayField, ODD_DAYS),
    (NumberField | forms.IntegerField | forms.DecimalField, ODD_NUMBERS),
    (forms.ModelChoiceField, [10**30]),
]


@pytest.fixture(scope="module", autouse=True)
def people(django_db_setup, django_db_blocker, stored_demo):
    with django_db_blocker.unblock(), in_the_demo(stored_demo) as everyone:
        User.objects.filter(username=everyone["all roles"].username).update(is_superuser=True)
        yield everyone


@pytest.fixture(scope="module")
def schema(people):
    # As Django's test client does, or each request would close the connection that holds the demo.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def usual_request(route):
    return sample_of(route) if route in PROJECT_ROUTES else Sample()


def is_in_the_small_run(*attempt, one_in):
    """A fixed share, which adding a route does not reshuffle."""
    return zlib.crc32(ascii(attempt).encode()) % one_in == 0


def with_an_odd_leaf(value):
    """Copies of an object or a list, each with one value inside it made odd."""
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        is_leaf = isinstance(value[key], str | int | float)
        for odd in [*ODD_TEXT, 10**30] if is_leaf else with_an_odd_leaf(value[key]):
            changed = value.copy()
            changed[key] = odd
            yield changed


def odd_values(field):
    if field is None:  # the view reads the parameter by itself
        return [*ODD_TEXT, 10**30]
    return [*ODD_TEXT, *next((values for kind, values in ODD_VALUES if isinstance(field, kind)), [])]


@pytest.mark.parametrize(
    ("method", "route"),
    [case for case in OPERATIONS if EXAMPLES or is_in_the_small_run(*case.values, one_in=8)],
)
def test_requests_made_from_the_schema(method, route, schema, people):
    given = usual_request(route)
    names = {name: "id" if name == "pk" else name for _kind, name in PARAMETER.findall(route)}
    operation = schema[PARAMETER.sub(lambda match: f"{{{names[match[2]]}}}", route)][method]
    path = {theirs: (WORDS | given.path).get(ours, 1) for ours, theirs in names.items()}
    token = issue_token(User.objects.get(username=people["all roles"].username), "Schemathesis")
    cases = operation.as_strategy(path_parameters=path)
    if EXAMPLES and (operation.body or operation.query):
        cases |= operation.as_strategy(schemathesis.GenerationMode.NEGATIVE, path_parameters=path)

    @hypothesis.settings(max_examples=2 * EXAMPLES or 6, phases=[hypothesis.Phase.generate])
    @hypothesis.given(cases)
    def run(case):
        with transaction.atomic(), without_follow_ups():
            case.call_and_validate(headers={"Authorization": f"Token {token}"}, checks=[not_a_server_error])
            transaction.set_rollback(True)

    run()


@pytest.mark.parametrize(("method", "route"), OPERATIONS)
def test_an_odd_value_in_a_request_that_is_otherwise_in_order(method, route, people):
    """A made-up body seldom gets past its form. These differ from a good one in one field."""
    given = usual_request(route)
    ask = partial(send, people["all roles"], method, given.url(route))
    body, control = filled(partial(ask, given.query), given.body)
    # A record's own address takes the filters of its list, which are tried there.
    asked = [form for form in control.forms if not (given.path and is_filter(form))]
    fields = {name: field for form in asked for name, field in form.fields.items()}
    if method == "GET" and not control.forms:
        fields = dict.fromkeys(control.names_read - {"format"})
    failures = []
    for name, field in fields.items():
        for number, value in enumerate([*odd_values(field), *with_an_odd_leaf(body.get(name))]):
            if EXAMPLES or is_in_the_small_run(route, name, number, one_in=10):
                odd = {name: [value] if takes_list(field) and not isinstance(value, list) else value}
                try:
                    outcome = ask(given.query | odd) if method == "GET" else ask(given.query, body | odd)
                    assert outcome.status < 500
                except Exception as error:
                    failures.append(f"{name}: {error!a:.150} for {value!a}")
    assert not failures, "\n".join(failures)
