"""A WPS's variables in the order of its form, for the page and for the printed sheet."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.rulebook.queries import project_book, unconfirmed_tables
from inspections.rules.book import RuleBook
from inspections.rules.wps import Span
from inspections.wps.checks import LISTS
from inspections.wps.models import Wps
from inspections.wps.queries import Revisions, review_of
from inspections.wps.sketch import sketches
from qa_project.core.models import Role
from qa_project.kit import display, pdf
from qa_project.kit.messages import Text

TEMPLATE = "wps/sheet_pdf.html"
SECTIONS = (
    (
        _("Basis"),
        ("number", "revision", "title", "process", "base_metal", "high_strength", "prequalified", "pqrs"),
    ),
    (_("Range"), ("weld_types", "joints", "positions", "downhill", "thickness_min", "thickness_max")),
    (
        _("Joint details"),
        ("groove", "groove_angle", "root_opening", "root_face", "passes", "backing", "back_gouging"),
    ),
    (
        _("Filler and gas"),
        (
            *("filler", "filler_diameter", "low_hydrogen", "toughness", "toughness_temperature"),
            *("toughness_warm", "gas", "gas_flow_min", "gas_flow_max"),
        ),
    ),
    (
        _("Current, voltage and speed"),
        ("current_min", "current_max", "voltage_min", "voltage_max", "speed_min", "speed_max", "polarity"),
    ),
    (_("Temperatures"), ("preheat", "interpass", "post_heat", "preheat_by_table", "note")),
)
_RANGES = {
    "thickness": _("Thickness (mm)"),
    "gas_flow": _("Gas flow (L/min)"),
    "current": _("Current (A)"),
    "voltage": _("Voltage (V)"),
    "speed": _("Travel speed (mm/min)"),
}
_IN_THE_HEADING = ("number", "revision", "title", "note")
Fact = tuple[Any, str]


def _field(record: models.Model, name: str) -> Any:
    return record._meta.get_field(name)


def fact_of(record: models.Model, name: str) -> Fact:
    field, value = _field(record, name), getattr(record, name)
    if isinstance(value, bool):
        shown = gettext("Yes") if value else gettext("No")
    elif value in (None, ""):
        shown = "—"
    elif isinstance(value, date):
        shown = display.ltr(display.day(value))
    else:
        shown = display.ltr(dict(field.flatchoices).get(value, value))
    return field.verbose_name, shown


def sections_of(wps: Wps) -> list[tuple[Any, list[Fact]]]:
    return [(title, [fact for name in names for fact in _facts(wps, name)]) for title, names in SECTIONS]


def _facts(wps: Wps, name: str) -> list[Fact]:
    if name in _IN_THE_HEADING or name.endswith("_max"):
        return []
    if name == "pqrs":
        return [(_("Supporting PQRs"), display.ltr(", ".join(map(str, wps.pqrs.all())) or "—"))]
    if name in LISTS:
        words = (gettext(label) for value, label in LISTS[name].items() if value in getattr(wps, name))
        return [(_field(wps, name).verbose_name, gettext(", ").join(words))]
    if (quantity := name.removesuffix("_min")) in _RANGES:
        low, high = getattr(wps, name), getattr(wps, f"{quantity}_max")
        facts: list[Fact] = [(_RANGES[quantity], "—" if low is None else display.ltr(Span(low, high)))]
        return facts + [(_("Heat input (kJ/mm)"), display.ltr(wps.heat_input))] * (quantity == "speed")
    return [fact_of(wps, name)]


def unconfirmed_warnings(book: RuleBook, keys: Iterable[str]) -> list[Text]:
    titles = [Text(table.title) for table in unconfirmed_tables(book, dict.fromkeys(keys))]
    warning = Text(
        "† This document rests on values that have not been checked against the standard's own "
        "text, nor confirmed by the engineer: {tables}.",
        tables=titles,
    )
    return [warning] if titles else []


def standing_warnings(wps: Wps) -> list[Text]:
    """Why nobody should weld to this revision today."""
    if wps.approved_on is None:
        return [Text("This revision is not approved. Do not weld to it.")]
    if wps.revoked_from:
        return [Text("It is revoked from {day}.", day=wps.revoked_from)]
    latest = Revisions(wps.project).governing(wps.number, date.max)
    if latest and latest.pk != wps.pk:
        return [
            Text(
                "Revision {revision} replaces it from {day}.",
                revision=latest.revision,
                day=latest.approved_on,
            )
        ]
    return []


def wps_pdf(wps: Wps, *, numbered: bool = True) -> bytes:
    """One revision as a form, in the active language."""
    context = form_context(wps, project_book(wps.project))
    return pdf.render_pdf(TEMPLATE, context, footer=f"{wps.project.code} · {wps}", numbered=numbered)


def form_context(wps: Wps, book: RuleBook) -> dict[str, Any]:
    points = review_of(wps, book)
    is_approved = wps.approved_on is not None
    return {
        "title": gettext("Welding procedure specification"),
        "subtitle": display.ltr(wps.title) if wps.title else "",
        "number": str(wps),
        "project": wps.project,
        "wps": wps,
        "sections": sections_of(wps),
        "sketches": sketches(wps),
        "failed": [point for point in points if not point.holds],
        "warnings": [display.say_html(text) for text in standing_warnings(wps)],
        "remarks": [display.say_html(text) for text in unconfirmed_warnings(book, (p.table for p in points))],
        "signatures": [
            pdf.Signature(gettext("Submitted by"), str(wps.submitted_by or ""), wps.submitted_at),
            pdf.Signature(Role.ENGINEER.label, str(wps.decided_by), wps.decided_at)
            if is_approved
            else pdf.Signature(Role.ENGINEER.label),
        ],
    }
