"""Every route that the site serves, and an address for each that names the demo's records."""

import re

from django.apps import apps
from django.urls import URLResolver, get_resolver

PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")
PAGES, API = "/p/<slug:code>/", "/api/v1/projects/<slug:code>/"
# For the parameters that are no record's id.
WORDS = {"code": "DEMO", "rule_code": "UT", "kind": "rbs", "table": "bolt_Fnv", "table_key": "ut_classes"}


def _routes(patterns, prefix="/"):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from _routes(pattern.url_patterns, route)
        else:
            yield route, pattern.callback


VIEWS = dict(_routes(get_resolver().url_patterns))
PROJECT_ROUTES = [route for route in VIEWS if route.startswith((PAGES, API))]
SITE_ROUTES = [route for route in VIEWS if route not in PROJECT_ROUTES]


def short_name(route):
    """As the tables name it: `page welds/*/edit/` or `api welds/*/`."""
    return PARAMETER.sub("*", route.replace(API, "api ").replace(PAGES, "page "))


def methods_of(route):
    actions = getattr(VIEWS[route], "actions", ["get", "post"])
    return [method.upper() for method in actions if method != "head"]


def models_of(route):
    """By parameter, the model whose id it is."""
    models = {model._meta.model_name: model for model in apps.get_models()}
    return {
        name: VIEWS[route].cls.queryset.model
        if name == "pk"
        else models[name.removesuffix("_id").replace("_", "")]
        for kind, name in PARAMETER.findall(route)
        if kind == "int"
    }


def first(model, **filters):
    found = model._default_manager.filter(project__code="DEMO", **filters).order_by("pk").first()
    assert found, f"the demo has no {model.__name__} with {filters}"
    return found


def first_id(model, **filters):
    return first(model, **filters).pk


def address(route, **values):
    values = WORDS | values
    return PARAMETER.sub(lambda match: str(values.get(match[2], 1)), route)
