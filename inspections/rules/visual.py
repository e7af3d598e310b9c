"""Visual acceptance from measurements, in millimetres. Only what was measured is judged."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from inspections.rules.book import RuleBook
from inspections.rules.facts import FACT_LABELS, WeldFacts
from inspections.rules.findings import (
    Assessment,
    Computed,
    Finding,
    at_most,
    exact,
    is_across_tension,
    is_cyclic,
    needs,
)
from inspections.rules.inches import EXACTLY, is_in_inches, limit_for, twin
from qa_project.kit.messages import N_, InputError, Text

TABLE = "visual_criteria"
NEVER_ALLOWED = {"crack": N_("Crack"), "fusion": N_("Lack of fusion"), "crater": N_("Unfilled crater")}
# With the largest value that is not a typing error.
SIZES = {
    "leg_specified": (N_("Specified leg (mm)"), 100),
    "leg_measured": (N_("Smallest leg (mm)"), 100),
    "undersize_length": (N_("Length undersized (mm)"), 100_000),
    "undercut_depth": (N_("Undercut depth (mm)"), 50),
    "undercut_length": (N_("Undercut length in any 300 (mm)"), 305),
    "pores_in_25": (N_("Pores of 1 mm or more, summed in any 25 (mm)"), 100),
    "pores_in_300": (N_("Pores of 1 mm or more, summed in any 300 (mm)"), 1000),
    "pore_count": (N_("Number of pores in any 100 mm"), 1000),
    "largest_pore": (N_("Largest pore (mm)"), 50),
}
POROSITY = ("pores_in_25", "pores_in_300", "pore_count", "largest_pore")
Values = Mapping[str, Any]


def assess_visual(readings: Values, facts: WeldFacts, book: RuleBook) -> Assessment | None:
    table = book.tables[TABLE]
    found, limits = exact(dict(readings)), exact(table.values)
    findings = [
        *(
            Finding(Computed.REJECTED, Text("{what}: none is allowed.", what=Text(label)))
            for name, label in NEVER_ALLOWED.items()
            if found.get(name)
        ),
        *_undersize(found, facts, limits["undersize"]),
        *_undercut(found, facts, limits),
        *_porosity(found, facts, limits),
    ]
    return Assessment(table, findings) if findings else None


def check_visual(readings: Values, facts: WeldFacts) -> None:
    """Refuses readings that cannot all be true of this weld."""

    def refuse_over(name: str, limit: Any, label: str) -> None:
        if limit is not None and exact(readings.get(name, 0)) > exact(limit):
            text = Text(
                "“{what}” cannot be more than “{other}”.", what=Text(SIZES[name][0]), other=Text(label)
            )
            raise InputError(text, "readings")

    for name in ("undersize_length", "undercut_length"):
        refuse_over(name, facts.length, FACT_LABELS["length"])
    thickest = max(filter(None, (facts.thickness, facts.base_thickness)), default=None)
    refuse_over("undercut_depth", thickest, FACT_LABELS["thickness"])
    refuse_over("pores_in_25", readings.get("pores_in_300"), SIZES["pores_in_300"][0])
    if readings.get("leg_specified") == 0:
        raise InputError(Text("A specified leg cannot be zero."), "readings")


def _lacking(what: Text, found: Values, *names: str) -> list[Finding]:
    return [needs(what, SIZES[name][0]) for name in names if name not in found][:1]


def _undersize(found: Values, facts: WeldFacts, limits: Values) -> Iterator[Finding]:
    what = Text("Fillet undersize (mm)")
    if not found.keys() & {"leg_specified", "leg_measured", "undersize_length"}:
        return
    if lacking := _lacking(what, found, "leg_specified", "leg_measured"):
        yield from lacking
        return
    leg = found["leg_specified"]
    short = leg - found["leg_measured"]
    if short <= 0:
        yield Finding(Computed.ACCEPTED, Text("The fillet has its specified size."))
        return
    row = _leg_row(leg, limits)
    if row is None:
        yield Finding(Computed.OUTSIDE, Text("A leg of {leg} mm is outside the table.", leg=leg))
    elif is_in_inches(leg):
        allowed = round(twin(limits[row]), 3)
        # Both legs were rounded when they were stored.
        yield at_most(what, allowed if abs(short - allowed) <= EXACTLY else short, allowed)
    else:
        yield at_most(what, short, limits[row])
    if not found.get("undersize_length"):
        yield needs(what, SIZES["undersize_length"][0])
    elif facts.length is None:
        yield needs(what, FACT_LABELS["length"])
    else:
        allowed = facts.length * limits["share_percent"] / 100
        yield at_most(Text(SIZES["undersize_length"][0]), found["undersize_length"], allowed)


def _leg_row(leg: Decimal, limits: Values) -> str | None:
    if leg <= limits["small_leg"]:
        return "small"
    if leg == limit_for(leg, limits["middle_leg"]):
        return "middle"
    return "large" if leg >= limit_for(leg, limits["large_leg"]) else None


def _undercut(found: Values, facts: WeldFacts, limits: Values) -> Iterator[Finding]:
    what, static = Text(SIZES["undercut_depth"][0]), limits["static_undercut"]
    depth = found.get("undercut_depth")
    if depth is None:
        if "undercut_length" in found:
            yield needs(Text("Undercut"), SIZES["undercut_depth"][0])
    elif is_cyclic(facts):
        limit = limits["cyclic_undercut"]["across_tension" if is_across_tension(facts) else "other"]
        yield at_most(what, depth, max(limit, limit_for(depth, limit)))
    elif depth > max(static["thick"], static["thin_if_short"]):  # too deep, whatever is unknown
        yield at_most(what, depth, max(static["thick"], static["thin_if_short"]))
    elif facts.conditions is None:
        yield needs(what, FACT_LABELS["conditions"])
    elif facts.thickness is None:
        yield needs(what, FACT_LABELS["thickness"])
    elif facts.thickness >= static["thick_from"]:
        yield at_most(what, depth, static["thick"])
    elif depth <= static["thin"]:
        yield at_most(what, depth, static["thin"])
    else:
        yield at_most(what, depth, static["thin_if_short"])
        if (length := found.get("undercut_length")) is None:
            yield needs(what, SIZES["undercut_length"][0])
        else:
            yield at_most(
                Text(SIZES["undercut_length"][0]), length, limit_for(length, static["short_in_300"])
            )


def _porosity(found: Values, facts: WeldFacts, limits: Values) -> Iterator[Finding]:
    what = Text("Piping porosity")
    measured = [found[name] for name in POROSITY if name in found]
    if not measured:
        return
    if not any(measured):
        yield Finding(Computed.ACCEPTED, Text("No piping porosity."))
        return
    if facts.conditions is None:
        yield needs(what, FACT_LABELS["conditions"])
        return
    if is_across_tension(facts) and facts.type in ("CJP", None) and facts.joint in ("butt", None):
        if facts.type and facts.joint:
            yield Finding(
                Computed.REJECTED, Text("A CJP butt weld across tension may show no piping porosity.")
            )
            return
        yield needs(what, FACT_LABELS["joint" if facts.type else "type"])
    static, cyclic = limits["static_porosity"], limits["cyclic_porosity"]
    allowed = (
        {"pore_count": cyclic["count_in_100"], "largest_pore": cyclic["largest"]}
        if is_cyclic(facts)
        else {"pores_in_25": static["sum_in_25"], "pores_in_300": static["sum_in_300"]}
    )
    for name, limit in allowed.items():
        yield from _lacking(what, found, name) or [at_most(Text(SIZES[name][0]), found[name], limit)]
