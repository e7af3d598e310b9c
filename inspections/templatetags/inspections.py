from collections.abc import Collection

from django import template
from django.utils.html import format_html

from inspections.ndt.results import may_record
from inspections.requirements.models import Requirement
from inspections.rules.owed import CLEARED, State
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import STATE_LABELS

register = template.Library()

# What is settled without a test of its own gets no tick.
TONES = dict.fromkeys((State.ACCEPTED, CLEARED, "passed"), "ok") | {
    State.PASSED_OVER: "info",
    State.DISPOSED: "info",
    State.REJECTED: "bad",
    State.FLAGGED: "bad",
    "failed": "bad",
    State.UNPLANNED: "warn",
    State.DUE: "warn",
    "testing": "warn",
    State.IN_LOT: "info",
    "open": "info",
}


@register.filter
def tone(state: str) -> str:
    return TONES.get(state, "")


@register.filter
def state_label(state: str) -> str:
    return str(STATE_LABELS[state])


@register.filter
def badge(state: str) -> str:
    """A requirement's state, or a weld's or a piece's status."""
    return format_html('<span class="badge {}">{}</span>', tone(state), state_label(state))


@register.filter
def enters_welds(roles: Collection[str]) -> bool:
    return any(role in roles for role in ENTER_WELDS)


@register.filter
def recordable_by(row: Requirement, roles: Collection[str]) -> bool:
    """Whether a result on this row can be entered now. An inspector may always test more."""
    is_testable = row.state in (State.DUE, State.IN_LOT, State.PASSED_OVER, State.FLAGGED, State.UNPLANNED)
    return bool(row.weld_id and row.method) and is_testable and may_record(roles, row.method)


@register.simple_tag(takes_context=True)
def requirement_url(context: template.Context, row: Requirement) -> str:
    return row.subject_url(context["project"].code)
