"""The engine's results in templates. Whatever is a formula stays left to right."""

from typing import Any

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import mark_safe
from django.utils.translation import gettext

from design_checks import labels
from design_checks.engine.edition import edition
from design_checks.engine.lines import Amount, Line, symbol_html
from design_checks.engine.plot import Plot
from design_checks.engine.result import HIGHEST_RATIO, Given, LimitState, Result, UsedValue, restated_text
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import LENGTH, System
from design_checks.wording import VERDICTS, dagger, ratio_text
from qa_project.kit import display
from qa_project.kit.messages import Text

register = template.Library()

TONES = {"pass": "ok", "fail": "bad", "incomplete": "warn"}


@register.filter
def symbol(name: str) -> str:
    return display.ltr(mark_safe(symbol_html(name))) if name else ""


@register.filter
def amount(value: Amount | None, units: System) -> str:
    return display.ltr(value.text(units)) if value else ""


@register.filter
def given(value: Given, units: System) -> str:
    return display.say_html(value.word) if value.word else amount(value.amount, units)


@register.filter
def ratio(value: float | None) -> str:
    return display.ltr(ratio_text(value))


@register.filter
def bar_length(state: LimitState) -> str:
    return f"{min(state.ratio, 1):.3f}"


@register.filter
def comparison(state: LimitState, units: System) -> str:
    """What is asked against what there is, with the sign that is true."""
    if not (state.demand and state.capacity):
        return gettext("Met") if state.ratio < HIGHEST_RATIO else gettext("Not met")
    left, right, signs = state.demand, state.capacity, ">≤"
    if state.kind == "minimum":
        left, right, signs = right, left, "<≥"
    return display.ltr(f"{left.text(units)} {signs[state.ok]} {right.text(units)}")


@register.filter
def working(lines: list[Line], units: System) -> str:
    def equation(line: Line) -> str:
        *steps, result = (mark_safe(part) for part in line.html(units) if part)
        return format_html("{}<b>{}</b>", format_html_join("", "{} = ", ((step,) for step in steps)), result)

    return format_html_join("", '<p class="formula" dir="ltr">{}</p>', ((equation(line),) for line in lines))


@register.filter
def drawing(picture: Sketch | Plot, units: System) -> str:
    return mark_safe(picture.svg(units))


@register.filter
def verdict_tone(verdict: str) -> str:
    return TONES[verdict]


@register.filter
def verdict_label(verdict: str) -> str:
    return gettext(VERDICTS[verdict])


@register.filter
def verdict_badge(verdict: str) -> str:
    return format_html('<span class="badge {}">{}</span>', TONES[verdict], verdict_label(verdict))


@register.filter
def edition_title(code: str) -> str:
    return gettext(edition(code).title)


@register.filter
def in_two_columns(items: list[Any]) -> list[list[Any]]:
    half = (len(items) + 1) // 2
    return [items[:half], items[half:]]


@register.filter
def met_detailing(result: Result) -> list[LimitState]:
    """Those that fail are among the ranked limit states."""
    return [state for state in result.detailing if state.ok]


@register.filter
def other_values(result: Result) -> list[tuple[Text | None, Amount]]:
    return list(labels.further_values(result))


@register.filter
def by_table(values: list[UsedValue], code: str) -> list[Any]:
    return labels.by_table(values, code)


@register.filter
def cited(clause: str) -> str:
    return format_html('<span title="{}">{}</span>', clause, display.say_html(labels.citation(clause)))


@register.filter
def stated(sentence: Text, units: System) -> str:
    """`say`, with its figures in the sheet's units."""
    return display.say_html(restated_text(sentence, units))


@register.filter
def length_unit(units: System) -> str:
    return gettext("inches") if units == "us" else display.ltr(LENGTH.unit(units))


register.filter(dagger)
register.filter(labels.specified_parts)


@register.filter
def awaited(result: Result) -> int:
    return sum(not item.confirmed for item in result.confirmations)
