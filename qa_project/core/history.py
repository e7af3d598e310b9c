"""Audit entries in the reader's language."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import Any

from django.apps import apps
from django.db import models
from django.utils.html import conditional_escape
from django.utils.safestring import mark_safe
from django.utils.translation import gettext

from qa_project.core.models import AuditEntry
from qa_project.core.topics import DOMAIN_APPS
from qa_project.kit import display

# Topics add to these in their wiring: action codes, then names and values that are no model field.
ACTION_LABELS: dict[str, Any] = {}
FIELD_LABELS: dict[str, Any] = {}
VALUE_LABELS: dict[str, dict[Any, Any]] = {}
# By action, the model whose fields an entry states, where that is not its subject's.
DESCRIBES: dict[str, str] = {}

_ISO_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.]+\+[0-9:]+)?")


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


def action_label(entry: AuditEntry) -> str:
    return str(ACTION_LABELS.get(entry.action, entry.action))


def changes(entry: AuditEntry) -> list[Change]:
    found = []
    for name in sorted(entry.before | entry.after):
        described = DESCRIBES.get(entry.action, entry.subject_type)
        field = _fields().get((described, name)) or _fields().get(("", name))
        label = FIELD_LABELS.get(name) or (field.verbose_name if field else name)
        words = dict(field.flatchoices if field else ()) | VALUE_LABELS.get(name, {})
        found.append(
            Change(str(label), _shown(entry.before.get(name), words), _shown(entry.after.get(name), words))
        )
    return found


@cache
def _fields() -> dict[tuple[str, str], "models.Field[Any, Any]"]:
    """Fields with a translated label, by model and name; the model "" holds any field of that name."""
    index = {}
    for app in ("core", *DOMAIN_APPS):
        for model in apps.get_app_config(app).get_models():
            for field in (*model._meta.fields, *model._meta.many_to_many):
                if not isinstance(field.verbose_name, str):
                    index[model._meta.label_lower, field.name] = field
                    index.setdefault(("", field.name), field)
    return index


def _shown(value: Any, words: dict[Any, Any]) -> str:
    if value is None or value == "":
        return ""
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, dict):
        if value.keys() == {"text", "params"}:
            return display.say_html(value)
        value = [f"{key}: {item}" for key, item in value.items() if item not in (None, "")]
    if isinstance(value, list):
        return mark_safe(gettext(", ").join(conditional_escape(_shown(item, words)) for item in value))
    if value in words:
        return str(words[value])
    return display.ltr(_local_time(value) if _ISO_DAY.fullmatch(str(value)) else value)


def _local_time(iso: str) -> str:
    try:
        return (
            display.moment(datetime.fromisoformat(iso))
            if "T" in iso
            else display.day(date.fromisoformat(iso))
        )
    except ValueError:  # a mark that only looks like a date
        return iso
