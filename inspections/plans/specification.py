"""What a revision asks to be built, in the words of the weld and bolt registers."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from design_checks.engine.reading import read
from design_checks.engine.registry import checks
from design_checks.engine.result import Result, Weld
from design_checks.models import CheckRevision
from inspections.plans.models import PartKind
from inspections.rules.facts import WELD_TYPES
from qa_project.kit.messages import Text

Facts = dict[str, Any]

FILLET_THROAT = 0.707
# Anchor rods are no bolted joint: they have no lot, no pretension table and no tightening record.
ANCHOR = "anchor"
_MOMENT = "moment_connection"
_END_PLATES = ("bueep", "bseep", "plain_end_plate")
_CONNECTION_OF_CHECK = {
    "base_plate": "base",
    "beam_splice": "splice",
    "column_splice": "splice",
    "bolted_column_splice": "splice",
    "welded_beam_splice": "splice",
    "welded_column_splice": "splice",
    "brace_gusset": "brace",
    "chevron_gusset": "brace",
    "x_gusset": "brace",
}


@dataclass(frozen=True)
class Wanted:
    kind: str
    key: str
    ordinal: int
    title: Text
    facts: Facts


def parts_of(revision: CheckRevision) -> list[Wanted]:
    """For a revision whose inputs today's engine takes."""
    result = revision.result
    inputs = next(iter(read(revision.inputs, checks(), {}).cases.values()))
    return [*_welds(result, inputs), *_others(result)]


def specifies_work(result: Result) -> bool:
    return bool(result.welds or any(_others(result)))


def connection_of(check: str, weld_id: str = "") -> str:
    """Blank where the check may serve several kinds of connection."""
    if checks()[check].family != _MOMENT:
        return _CONNECTION_OF_CHECK.get(check, "")
    if "continuity" in weld_id:
        return "continuity-plate"
    if weld_id.startswith("splice"):
        return "splice"
    return "stiffener" if "stiffener" in weld_id or "doubler" in weld_id else "beam-to-column"


def _welds(result: Result, inputs: Any) -> Iterator[Wanted]:
    for weld in result.welds:
        facts = _stated(
            type=weld.type if weld.type in WELD_TYPES else None,
            joint=weld.joint,
            connection=connection_of(result.check, weld.id),
            size=weld.size,
            throat=weld.size and {"fillet": FILLET_THROAT * weld.size, "PJP": weld.size}.get(weld.type),
            thickness=weld.thickness,
            base_thickness=_base_thickness(result.check, weld, inputs),
            length=weld.length,
            electrode=weld.electrode,
            demand_critical="yes" if weld.demand_critical else "no",
            conditions=_conditions(result.check, weld, inputs),
        )
        if weld.transverse_tension:
            facts["transverse_tension"] = "yes"
        for ordinal in range(1, weld.count + 1):
            one_of = Text("{part} ({ordinal})", part=weld.title, ordinal=f"{ordinal}/{weld.count}")
            yield Wanted(PartKind.WELD, weld.id, ordinal, one_of if weld.count > 1 else weld.title, facts)


def _base_thickness(check: str, weld: Weld, inputs: Any) -> float | None:
    """Of the part that a tee joint pulls on. Left unknown, the test for lamellar tearing cannot be planned."""
    if weld.joint not in ("tee", "corner"):
        return None
    if check == "base_plate":
        path = "plate.t"
    elif checks()[check].family != _MOMENT or "stiffener" in weld.id:
        return None
    elif check in _END_PLATES and connection_of(check, weld.id) == "beam-to-column":
        path = "plate.thickness"
    else:
        path = "column.section.props.tf"
    return float(attrgetter(path)(inputs))


def _conditions(check: str, weld: Weld, inputs: Any) -> list[str]:
    """Never `no-transverse-tension`: a condition that takes a test away is a person's to record."""
    if weld.type != "CJP":
        return []
    at_column_flange = (
        connection_of(check, weld.id) == "beam-to-column"
        and weld.demand_critical
        and "web" not in weld.id
        and check not in _END_PLATES
    )
    applies = {
        "tab-removed": at_column_flange,
        "thermal-cut": at_column_flange and hasattr(inputs, "access_hole"),
        "through-thickness": weld.transverse_tension and weld.joint in ("tee", "corner"),
    }
    return [condition for condition, holds in applies.items() if holds]


def _others(result: Result) -> Iterator[Wanted]:
    given = {item.path: item.amount.value for item in result.given if item.amount}
    for group in result.bolt_groups:
        if group.joint != ANCHOR:
            facts = _stated(
                bolts=group.count,
                diameter=group.diameter,
                grade=group.grade.upper(),
                tightening=group.joint,
                pretension=group.pretension,
                slip_class=group.slip_class,
                hole=group.hole,
                **{name: given.get(path) for name, path in distance_paths(group.fields).items()},
            )
            yield Wanted(PartKind.BOLTS, group.id, 1, group.title, facts)
    for cut in result.flange_cuts:
        yield Wanted(
            PartKind.CUT, cut.id, 1, cut.title, _stated(a=cut.a, b=cut.b, c=cut.c, radius=cut.radius)
        )
    for zone in result.protected_zones:
        yield Wanted(PartKind.ZONE, zone.id, 1, zone.title, _stated(zone_start=zone.start, zone_end=zone.end))


def distance_paths(fields: dict[str, str]) -> dict[str, str]:
    """The engine names one distance, mostly the one along the load. The other is its neighbour in the input."""
    path = fields.get("edge_distance", "")
    if not path.endswith("end_distance"):
        return {"edge_distance": path} if path else {}
    return {"end_distance": path, "edge_distance": path.removesuffix("end_distance") + "edge_distance"}


def _stated(**facts: Any) -> Facts:
    return {
        name: round(float(value), 3) if isinstance(value, float) else value
        for name, value in facts.items()
        if value not in (None, "", [])
    }
