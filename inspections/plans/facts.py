"""A planned part's facts: how they read, and where the registers depart from them."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from design_checks.engine.limit_states.bolts import HOLES
from inspections.bolting.models import BoltedJoint
from inspections.plans.models import TASK_OF, PartKind, PlannedPart
from inspections.plans.specification import Facts
from inspections.rules.bolting import SNUG
from inspections.rules.facts import CONDITIONS, FACT_LABELS, VOCABULARY
from inspections.welds.models import Weld
from qa_project.kit.messages import N_, Text

# In the order in which they are shown.
LABELS = {
    **{name: FACT_LABELS[name] for name in ("type", "joint", "connection")},
    "size": N_("Weld size"),
    **{name: FACT_LABELS[name] for name in ("throat", "thickness", "base_thickness", "length")},
    "electrode": N_("Electrode"),
    "demand_critical": N_("Demand-critical"),
    "transverse_tension": N_("Transverse tension"),
    "conditions": FACT_LABELS["conditions"],
    "bolts": N_("Number of bolts"),
    "diameter": N_("Bolt diameter"),
    "grade": N_("Bolt grade"),
    "tightening": N_("Tightening"),
    "pretension": N_("Pretension"),
    "slip_class": N_("Surface class"),
    "hole": N_("Hole"),
    "end_distance": N_("End distance"),
    "edge_distance": N_("Edge distance"),
    "a": N_("Column face to the cut"),
    "b": N_("Length of the cut"),
    "c": N_("Depth of the cut"),
    "radius": N_("Radius of the cut"),
    "zone_start": N_("Starts at"),
    "zone_end": N_("From the column face up to"),
}
_YES_OR_NO = {"yes": N_("Yes"), "no": N_("No")}
_WORDS: dict[str, Mapping[str, str]] = {
    **VOCABULARY,
    "conditions": CONDITIONS,
    "demand_critical": _YES_OR_NO,
    "transverse_tension": _YES_OR_NO,
    "hole": HOLES,
    "tightening": {
        "snug": N_("Snug tight only"),
        "pretensioned": N_("Pretensioned"),
        "slip_critical": N_("Slip-critical"),
    },
}
INSTEAD_OF = N_("{fact}: {first} instead of {second}")
_UNITS = {"bolts": "", "pretension": "kN"}
# The facts that are fields of a weld or a joint. The rest stand in the plan alone.
REGISTERED: dict[str, tuple[str, ...]] = {
    PartKind.WELD: (
        *("type", "joint", "connection", "throat", "thickness", "base_thickness", "length"),
        *("demand_critical", "conditions"),
    ),
    PartKind.BOLTS: ("bolts", "diameter", "grade"),
}
# The declared "other" inspections, as (piece id, task).
Declared = Collection[tuple[int, str]]


def shown(name: str, value: Any) -> Text:
    if value in (None, "", []):
        return Text("{value}", value="—")
    if isinstance(value, list):
        return Text("{value}", value=[shown(name, item) for item in value])
    if isinstance(value, str):
        return Text(_WORDS[name][value]) if name in _WORDS else Text("{value}", value=value)
    return Text("{value}", value=f"{round(float(value), 2):g}\xa0{_UNITS.get(name, 'mm')}".strip())


def described(facts: Facts) -> list[tuple[Text, Text]]:
    return [(Text(label), shown(name, facts[name])) for name, label in LABELS.items() if name in facts]


def summary(facts: Facts) -> Text:
    """One line, for a list of parts."""
    hidden = {"joint", "connection", "throat", "base_thickness", "transverse_tension", "hole"}
    hidden |= set() if facts.get("zone_start") else {"zone_start"}
    items = []
    for name in (name for name in LABELS if name in facts and name not in hidden):
        value = shown(name, facts[name])
        if name == "demand_critical":
            items += [Text(LABELS[name])] if facts[name] == "yes" else []
        elif name in _WORDS or name == "electrode":
            items.append(value)
        elif name in ("a", "b", "c"):
            items.append(Text("{value}", value=f"{name}\xa0=\xa0{value}"))
        else:
            items.append(Text("{fact} {value}", fact=Text(LABELS[name]), value=value))
    return Text("{value}", value=items)


def recorded(record: Weld | BoltedJoint, name: str) -> Any:
    value = getattr(record, name)
    return float(value) if isinstance(value, Decimal) else value or None


def as_it_stands(kind: str, built_to: Facts, record: Weld | BoltedJoint | None) -> Facts:
    """What it was made to, with whatever people have changed in the register."""
    if record is None:
        return built_to
    facts = built_to | {name: recorded(record, name) for name in REGISTERED[kind]}
    if isinstance(record, BoltedJoint) and record.method == SNUG:
        facts["tightening"] = "snug"
    if "no-transverse-tension" in (facts.get("conditions") or ()):
        facts["transverse_tension"] = "no"
    return facts


def differing(actual: Facts, specified: Facts) -> list[str]:
    """More conditions, or a weld held to be demand-critical, ask more of it and are no departure."""

    def meets(name: str) -> bool:
        if name == "conditions":
            return set(specified[name]) <= set(actual.get(name) or ())
        return actual.get(name) == specified[name] or (name, specified[name]) == ("demand_critical", "no")

    return [name for name in LABELS if name in specified and not meets(name)]


def contrast(names: Collection[str], template: str, first: Facts, second: Facts) -> list[Text]:
    """A throat that only follows the weld's size is not named beside it."""
    return [
        Text(
            template,
            fact=Text(LABELS[name]),
            first=shown(name, first.get(name)),
            second=shown(name, second.get(name)),
        )
        for name in names
        if name != "throat" or "size" not in names
    ]


def departure(actual: Facts, specified: Facts | None) -> Text | None:
    if specified is None:
        return Text("The design check no longer specifies this, but work on it is recorded.")
    if not any(actual.values()):
        return Text("This was inspected on the piece before the design check specified it.")
    names = differing(actual, specified)
    found = contrast(names, INSTEAD_OF, actual, specified)
    return Text("{facts}.", facts=found) if found else None


def is_missing(part: PlannedPart, declared: Declared) -> bool:
    """Someone removed its weld or joint, or withdrew its inspection."""
    if part.kind in TASK_OF:
        return (part.connection.piece_id, TASK_OF[part.kind]) not in declared
    return part.record is None


def departure_of(part: PlannedPart, declared: Declared) -> Text | None:
    if is_missing(part, declared):
        return Text("It is specified, but was taken out of the register.") if part.specified else None
    return departure(as_it_stands(part.kind, part.built_to, part.record), part.specified)
