from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from inspections.measurements.queries import basis_of
from inspections.rules.findings import Computed

register = template.Library()

SHOWN = {
    Computed.REJECTED: ("bad", _("By the readings: rejected")),
    Computed.OUTSIDE: ("warn", _("Outside the table")),
    Computed.INCOMPLETE: ("warn", _("Readings incomplete")),
    Computed.ACCEPTED: ("ok", _("By the readings: acceptable")),
}


@register.filter
def computed_badge(verdict: Computed) -> str:
    return format_html('<span class="badge {}">{}</span>', *SHOWN[verdict])


@register.filter
def computed_tone(verdict: Computed) -> str:
    return SHOWN[verdict][0]


@register.simple_tag(takes_context=True)
def with_basis(context: template.Context, results: list[tuple[Any, Any]]) -> list[tuple[Any, Any, Any]]:
    """Adds its `Basis` to each pair of a result and its objection."""
    bases = basis_of(context["project"], (result for result, _objection in results))
    return [(result, objection, bases[result.pk]) for result, objection in results]
