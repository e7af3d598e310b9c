"""Which tables and columns are sealed: all that hang from a project, unless they are declared here or in a wiring."""

import json
from functools import cache
from typing import Any, NamedTuple

from django.apps import apps
from django.db import models

from qa_project.core.models import Project

# A model's label, with why no release rests on it. Its tables of links go with it.
UNSEALED: dict[str, str] = {
    "core.auditentry": "the chain itself",
    "core.seal": "held by the chain",
    "core.attachment": "each file is held against the hash in its audit entry",
    "core.counter": "the numbers that it gave out are sealed with their records",
    **dict.fromkeys(["core.job", "core.partdata", "core.notice"], "passing work and messages"),
    **dict.fromkeys(
        [
            *("core.user", "core.apitoken", "accounts.accountevent", "accounts.confirmedemail"),
            *("accounts.link", "accounts.mailrequest", "accounts.recoverycode"),
        ],
        "belongs to the installation; user names are held against the audit entries",
    ),
}
# Fields that only order, find or show rows: of any model, or of one.
UNSEALED_FIELDS = {"sort_key", "search_text", "core.Project.language"}
_KINDS: list[tuple[Any, str]] = [
    (models.BooleanField, "flag"),
    (models.DateTimeField, "moment"),
    (models.DateField, "day"),
    (models.FloatField, "float"),
    (models.UUIDField, "uuid"),
    (models.JSONField, "json"),
    ((models.CharField, models.TextField, models.IntegerField, models.ForeignKey, models.FileField), "plain"),
]


class Table(NamedTuple):
    name: str
    columns: tuple[tuple[str, str], ...]  # each with its kind of value, and the id first
    path: tuple[
        tuple[str, str], ...
    ]  # the columns that lead to the project, each with the table it refers to


Layout = dict[str, Table]


@cache
def current() -> Layout:
    sealed = filter(is_sealed, apps.get_models(include_auto_created=True))
    return {table.name: table for table in sorted(map(_table_of, sealed))}


def is_sealed(model: type[models.Model]) -> bool:
    owner: Any = model._meta.auto_created or model
    return owner._meta.label_lower not in UNSEALED and _path_of(model) is not None


def _table_of(model: type[models.Model]) -> Table:
    fields = [
        field for field in model._meta.concrete_fields if not {field.name, str(field)} & UNSEALED_FIELDS
    ]
    # In the order of their names, so that moving a field in its class changes no hash.
    fields.sort(key=lambda field: (not field.primary_key, field.column))
    columns = tuple((str(field.column), _kind_of(field)) for field in fields)
    return Table(model._meta.db_table, columns, _path_of(model) or ())


def _kind_of(field: "models.Field[Any, Any]") -> str:
    if isinstance(field, models.DecimalField):
        return f"decimal:{field.decimal_places}"
    for classes, kind in _KINDS:
        if isinstance(field, classes):
            return kind
    raise TypeError(f"{field} cannot be sealed until `sealing.hashing` can read its kind of value")


def _path_of(model: Any, seen: tuple[Any, ...] = ()) -> tuple[tuple[str, str], ...] | None:
    if model is Project:
        return ()
    paths = [
        ((field.column, parent._meta.db_table), *rest)
        for field in model._meta.concrete_fields
        if (parent := field.related_model) and not field.null and parent not in seen
        if (rest := _path_of(parent, (*seen, model))) is not None
    ]
    return min(paths, key=len, default=None)


def packed(layout: Layout) -> bytes:
    return json.dumps(list(layout.values()), separators=(",", ":")).encode()


def unpacked(stored: bytes) -> Layout:
    return {
        name: Table(name, tuple(map(tuple, columns)), tuple(map(tuple, path)))
        for name, columns, path in json.loads(stored)
    }
