"""Filters and tags that every template has."""

from datetime import date, datetime
from typing import Any

from django import template
from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import mark_safe

from qa_project.core import history, jobs, logged
from qa_project.core.audit import entries_about
from qa_project.core.models import Job, Role
from qa_project.core.navigation import PANELS
from qa_project.kit import display

register = template.Library()

NOTHING = "—"
HISTORY_SHOWN = 100


@register.filter
def ltr(value: object) -> str:
    """For every mark, size and quantity."""
    return NOTHING if value is None or value == "" else display.ltr(value)


@register.filter
def num(value: object) -> str:
    """For counts."""
    return NOTHING if value is None or value == "" else display.digits(value)


@register.filter
def percent(value: float | None) -> str:
    if value is None:
        return NOTHING
    return display.digits(round(float(value), 1)) + ("٪" if display.is_persian() else "%")


@register.filter
def day(value: date | None) -> str:
    return display.ltr(display.day(value)) if value else NOTHING


@register.filter
def moment(value: datetime | None) -> str:
    return display.ltr(display.moment(value)) if value else NOTHING


@register.filter
def say(text: Any) -> str:
    return display.say_html(text) if text else ""


@register.filter
def role_label(role: str) -> str:
    return str(Role(role).label) if role else NOTHING


register.filter("action_label", history.action_label)
register.filter("changes", history.changes)
register.simple_tag(logged.request_id)


@register.simple_tag(takes_context=True)
def project_url(context: template.Context, name: str, *arguments: Any) -> str:
    return reverse(name, args=[context["project"].code, *arguments])


@register.simple_tag(takes_context=True)
def panels(context: template.Context, slot: str, subject: object = None) -> str:
    shared = {str(key): value for key, value in context.flatten().items()}
    parts = []
    for panel in sorted(PANELS[slot], key=lambda panel: panel.order):
        own = panel.context(context["request"], subject)
        if own is not None:
            parts.append(render_to_string(panel.template, shared | own))
    return mark_safe("".join(parts))


@register.inclusion_tag("parts/history.html", takes_context=True)
def history_of(context: template.Context, *records: Model) -> dict[str, Any]:
    entries = list(entries_about(records)[: HISTORY_SHOWN + 1])
    return {
        "project": context["project"],
        "entries": entries[:HISTORY_SHOWN],
        "more_about": (records[0]._meta.label_lower, records[0].pk) if len(entries) > HISTORY_SHOWN else None,
    }


@register.inclusion_tag("parts/job.html", takes_context=True)
def job_progress(context: template.Context, job: Job) -> dict[str, Any]:
    """Shows a job, and reloads the page when it is over."""
    shared = {name: context.get(name) for name in ("project", "request", "csrf_token")}
    return {"job": job, "percent_done": jobs.percent_done(job), **shared}
