"""Sends a twin's id wherever a route was seen to read something."""

from django import forms

from qa_project.kit.fields import DayField, NumberField, WholeNumberField
from tests.routes import nested_ids
from tests.routes.addresses import models_of
from tests.routes.filling import sample
from tests.routes.twin import OFFSET

ANY_TWIN = OFFSET + 1  # the first record of every table
READ_BY_EVERY_PAGE = {"csrfmiddlewaretoken", "cursor", "format", "next", "page_size"}


def try_foreign_ids(ask, route, given, control):
    """`control` is the outcome of `given`. `ask(url, query, body)` fails if a twin is fetched or stored."""
    _in_the_address(ask, route, given)
    _in_choices_of_records(ask, route, given, control)
    fields = [field for form in control.forms for field in form]
    assert _undeclared(fields) == set(), "say in nested_ids.py whether it holds an id"
    for field in fields:
        if _takes_a_large_number(field.field):
            _send(ask, route, given, control, {field: ANY_TWIN})
    unchecked = (
        control.names_read - {field.html_name for field in fields} - {*given.body, *READ_BY_EVERY_PAGE}
    )
    # A name with a hyphen is one box of a larger field.
    for name in sorted(name for name in unchecked if "-" not in name):
        ask(given.url(route), given.query | {name: ANY_TWIN}, given.body | {name: ANY_TWIN})


def _send(ask, route, given, control, values):
    """Each field's value goes where its form found its data."""
    query, body = dict(given.query), dict(given.body)
    request = control.response.wsgi_request
    for field, value in values.items():
        is_in_query = request.method == "GET" or field.form.data is request.GET or is_filter(field.form)
        (query if is_in_query else body)[field.html_name] = value
    return ask(given.url(route), query, body)


def is_filter(form):
    return type(form).__name__.endswith(("FilterForm", "FilterSetForm"))


def _in_the_address(ask, route, given):
    for parameter in models_of(route):
        url = given.url(route, **{parameter: given.path[parameter] + OFFSET})
        refused = ask(url, given.query, given.body)
        assert (refused.status, refused.tables_written) == (404, set()), parameter


def _in_choices_of_records(ask, route, given, control):
    """Each such field takes one of the project's own records, and names itself in refusing that one's twin."""
    own = {
        field: sample(field, anew=True)
        for field in _choices_of_records(control)
        if field.field.queryset.exists()
    }
    if not own:
        return
    # Of a list, only the last is foreign.
    foreign = {
        field: [*ids, ids[0] + OFFSET] if isinstance(ids, list) else ids + OFFSET
        for field, ids in own.items()
    }
    taken, refused = (_send(ask, route, given, control, ids) for ids in (own, foreign))
    reached = [field.html_name for field in _choices_of_records(refused) if _holds_a_twin(field.data)]
    # A page may fill a field from its address, and a form may lie inside another's field.
    is_nested = any(_full_name(field) in nested_ids.TRIED for form in control.forms for field in form)
    assert _choices_of_records(refused) or is_nested
    assert reached or is_nested or not route.startswith("/api/")
    for name in reached:
        assert "invalid_choice" not in taken.errors.get(name, []), name
        assert refused.errors.get(name) == ["invalid_choice"], name
    assert not (reached and refused.tables_written)


def _choices_of_records(outcome):
    fields = (field for form in outcome.forms for field in form)
    return [field for field in fields if isinstance(field.field, forms.ModelChoiceField)]


def _holds_a_twin(data):
    return any(int(item or 0) > OFFSET for item in (data if isinstance(data, list) else [data]))


def _takes_a_large_number(field):
    if isinstance(field, WholeNumberField):
        return field.validators[-1].limit_value >= ANY_TWIN
    return isinstance(field, forms.IntegerField)


def _undeclared(fields):
    """The fields that could hold an id unknown to their form. A filter only narrows the project's records."""
    known = nested_ids.TRIED | nested_ids.HOLD_NO_ID
    return {
        _full_name(field)
        for field in fields
        if _is_opaque(field.field) and not is_filter(field.form)
        if not known & {_full_name(field), type(field.field).__name__}
    }


def _is_opaque(field):
    is_of_our_own_kind = type(field).__base__ is forms.Field and "django" not in type(field).__module__
    is_plain = isinstance(field, NumberField | DayField)
    return (
        _takes_a_large_number(field)
        or isinstance(field, forms.JSONField)
        or (is_of_our_own_kind and not is_plain)
    )


def _full_name(field):
    having = [kind for kind in type(field.form).__mro__ if field.name in getattr(kind, "base_fields", ())]
    return f"{(having or [type(field.form)])[-1].__name__}.{field.name}"
