"""What the member strengths have in common: the ways to fail, of which the weakest is the strength."""

from collections.abc import Iterable
from typing import NamedTuple

from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.edition import AISC
from design_checks.engine.quantity import Q
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_, Text


class Mode(NamedTuple):
    id: str
    title: str
    clause: str
    nominal: Q


def record(c: Calc, modes: Iterable[Mode], demand: Q, symbol: str) -> tuple[Q, Q]:
    """Record each mode against `demand`. Returns the least nominal and available strengths."""
    strengths = []
    for mode in modes:
        nominal = mode.nominal.named(symbol)
        strengths.append((nominal, c.available(nominal, 0.9, 1.67)))
        c.strength(mode.id, mode.title, mode.clause, demand, strengths[-1][1])
    return min(strengths)


def between(high: Q, low: Q, at: Q, start: Q, end: Q) -> Q:
    """The straight line from `high` at `start` to `low` at `end`."""
    return high - (high - low) * (at - start) / (end - start)


def uncovered(c: Calc, clause: str, p: Section) -> OutOfRange:
    return OutOfRange(
        Text("{clause} does not cover this section ({shape}).", clause=c.edition.cite(clause), shape=p.label)
    )


def require_within(c: Calc, clause: str, value: Q, limit: float) -> None:
    if value > limit:
        raise OutOfRange(
            Text(
                "{symbol} is {value}, and {clause} covers it only up to {limit}.",
                symbol=value.symbol,
                value=value.shown,
                clause=c.edition.cite(clause),
                limit=Q(limit).shown,
            )
        )


def confirm_second_order(c: Calc) -> None:
    statement = N_("The forces include second-order effects, and the effective lengths suit that analysis.")
    c.confirm("second_order", statement, "C1")


def confirm_above_service(c: Calc, load: str, service: float) -> None:
    """No set of combinations stays below the service loads. `load` names the field that they would give."""
    if c.peak_loads.get(load, service) < 0.98 * service:
        statement = N_("The design load is right, though the service loads that are given exceed it.")
        c.confirm("design_load", statement, "B2")


def note_design_wall(c: Calc, p: Section) -> None:
    """Shows the working of a wall that was reduced."""
    c.step(N_("Design wall thickness"), "B4.2", p.t)


def limit_slenderness(c: Calc, action: str, slenderness: Q) -> None:
    """AISC only advises the limit; Mabhas 10 requires it."""
    limit = c.data("member_slenderness", action)
    if c.code != AISC:
        clause = "E2" if action == "compression" else "D1"
        c.at_most("slenderness", N_("Greatest slenderness of a member"), clause, slenderness, limit)
    elif slenderness > limit:
        c.warn(Text("The member is more slender than the advised {limit}.", limit=limit.shown))
