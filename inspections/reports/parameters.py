"""A kind's parameters: stored as plain JSON, and read back through the kind's own form."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext

from inspections.reports.models import Report
from inspections.reports.registry import KINDS, ReportKind
from qa_project.core.models import Project
from qa_project.kit import display, fields
from qa_project.kit.messages import InputError, Text


def stored(cleaned: dict[str, Any]) -> dict[str, Any]:
    return {name: _plain(value) for name, value in cleaned.items() if value not in (None, "", [])}


def restored(kind: ReportKind, project: Project, parameters: dict[str, Any]) -> dict[str, Any]:
    form = kind.form(project, data=parameters)
    if not form.is_valid():
        name, messages = next(iter(form.errors.items()))
        label = form.fields[name].label if name in form.fields else gettext("Report")
        raise InputError(Text("{field}: {problem}", field=str(label), problem=messages[0]), name)
    return form.cleaned_data


def described(report: Report) -> list[tuple[str, str]]:
    """Labels and values in the reader's language, without a query."""
    known = KINDS[report.kind].form.base_fields if report.kind in KINDS else {}
    found: list[tuple[str, str]] = []
    for name, field in known.items():
        value = report.parameters.get(name, False)
        if value is False:
            continue
        if isinstance(field, fields.DayField):
            shown = display.day(date.fromisoformat(value))
        else:
            choices = {} if hasattr(field, "queryset") else dict(getattr(field, "choices", ()))
            words = {True: gettext("Yes")} if value is True else choices
            values = value if isinstance(value, list) else [value]
            shown = gettext(", ").join(str(words.get(item, item)) for item in values)
        found.append((str(field.label), display.ltr(shown)))
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, Model):
        return value.pk
    if isinstance(value, list | tuple | QuerySet):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, date | Decimal) else value
