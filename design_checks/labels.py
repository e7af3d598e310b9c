"""Words for what the engine knows by keys, so that a sheet shows none of them."""

import re
from collections.abc import Iterable, Iterator

from design_checks.engine.edition import GUIDELINE, edition
from design_checks.engine.lines import Amount
from design_checks.engine.result import BoltGroup, LimitState, Result, Step, UsedValue, Weld
from design_checks.engine.units import FORCE, LENGTH, format_quantity
from qa_project.kit.messages import N_, Text

# The words of which the rows of an edition's tables are named.
_ROW_WORDS = {
    "least": N_("least"),
    "most": N_("greatest"),
    "high": N_("highly ductile"),
    "moderate": N_("moderately ductile"),
    "ductile": N_("special or intermediate frame"),
    "ordinary": N_("ordinary frame"),
    "plate": N_("plate"),
    "rolled": N_("rolled"),
    "sheared": N_("sheared edge"),
    "hollow": N_("hollow section"),
    "mild": N_("mild steel"),
    "box": N_("box"),
    "pipe": N_("pipe"),
    "cruciform": N_("cruciform"),
    "angle": N_("angle section"),
    "web": N_("web"),
    "outstand": N_("outstand"),
    "column": N_("column"),
    "hinge": N_("at the hinge"),
    "span": N_("along the span"),
    "light": N_("light axial load"),
    "heavy": N_("heavy axial load"),
    "slope": N_("slope"),
    "edge": N_("edge distance"),
    "spacing": N_("spacing"),
    "shop": N_("in the shop"),
    "field": N_("on site"),
    "tested": N_("with UT or RT"),
    "tension": N_("tension"),
    "compression": N_("compression"),
    "bending": N_("bending"),
    "shear": N_("shear"),
    "buckling": N_("buckling"),
    "compact": N_("compact"),
    "live": N_("live load"),
    "total": N_("total load"),
    "wet": N_("wet concrete"),
    "bars": N_("bars"),
    "stud": N_("stud"),
    "slab": N_("slab"),
    "cover": N_("concrete cover"),
    "tie": N_("tie"),
    "link": N_("link"),
}
# A grade, a size, a type of connection or a symbol is its own label.
_DESIGNATION = re.compile(r"[A-Z].*|[0-9][0-9.]+[A-Za-z]*|[0-9][A-Za-z]+|fc|[bpt][bfp]{1,2}|g")
_VALUES = {
    "t_required": N_("Plate thickness needed"),
    "plate_t_required": N_("Plate thickness needed"),
    "stiffener_t_required": N_("Stiffener thickness needed"),
    "db_required": N_("Bolt diameter needed"),
    "length_required": N_("Weld length needed"),
    "per_length": N_("Weld strength per length"),
    "weld_per_length": N_("Weld strength per length"),
    "protected_zone": N_("Length of the protected zone"),
    "protected_middle": N_("Protected zone at mid-length"),
    "protected_end": N_("Protected zone at each end"),
    "moment_ratio": N_("Columns' strength over the beams'"),
    "column_beam_ratio": N_("Columns' strength over the beams'"),
    "shear_plate_height": N_("Height of the shear plate"),
    "C_elastic": N_("Coefficient by the elastic method"),
    "Rn_elastic": N_("Nominal strength by the elastic method"),
    "K_chart": N_("Effective length factor by the chart"),
    "Ae": N_("Effective net area"),
    "Lb_max": N_("Greatest spacing of the lateral braces"),
    "lateral_brace_force": N_("Force in a lateral brace"),
    "brace_force_elsewhere": N_("Force in a lateral brace away from the hinges"),
    "brace_stiffness_required": N_("Stiffness needed of a lateral brace"),
    "plastic_drift_max": N_("Greatest plastic drift that the link allows"),
    "compression_required": N_("Compression to be carried"),
    "tension_required": N_("Tension to be carried"),
    "connectors": N_("Number of connectors"),
    "connectors_for_full_action": N_("Connectors for full composite action"),
    "composite_ratio": N_("Degree of composite action"),
    "delta_dead": N_("Deflection under dead load"),
    "ratio_simple": N_("Ratio by the interaction formula for steel alone"),
}
_WELDS = {"CJP": N_("CJP"), "PJP": N_("PJP"), "fillet": N_("Fillet"), "plug": N_("Plug")}
_WELD_SIZES = {"PJP": N_("throat {size}"), "fillet": N_("leg {size}"), "plug": N_("diameter {size}")}
_BOLTED_JOINTS = {
    "snug": N_("Snug tight only"),
    "pretensioned": N_("Pretensioned"),
    "slip_critical": N_("Slip-critical"),
    "anchor": N_("Anchor rods"),
}
_DOCUMENTS = {
    GUIDELINE: N_("Seismic guideline"),
    "Mabhas 10 (1401)": N_("Mabhas 10 (1401)"),
    "Mabhas 10 (1392)": N_("Mabhas 10 (1392)"),
}


def citation(clause: str) -> Text:
    for key, document in _DOCUMENTS.items():
        if clause.startswith(f"{key} "):
            return Text("{first} {second}", first=Text(document), second=clause.removeprefix(f"{key} "))
    return Text("{value}", value=clause)


def row_label(row: str) -> Text | None:
    """`high.box` is "highly ductile, box". A word with no translation is left out."""
    words = re.split(r"_|(?<![0-9])\.|\.(?![0-9])", row)
    known = [
        Text(_ROW_WORDS[w]) if w in _ROW_WORDS else w
        for w in words
        if w in _ROW_WORDS or _DESIGNATION.fullmatch(w)
    ]
    return Text("{value}", value=known) if known else None


def by_table(values: Iterable[UsedValue], code: str) -> list[tuple[Text, list[tuple[Text | None, Amount]]]]:
    """The figures of an edition under the titles of their tables, each with the label of its row."""
    data, tables = edition(code).data, dict[Text, list[tuple[Text | None, Amount]]]()
    for used in values:
        # A stored result may name a figure that the edition no longer has.
        title = Text(data[used.key].title) if used.key in data else used.title.params.get("title", used.title)
        tables.setdefault(title, []).append((row_label(used.key.partition(".")[2]), used.amount))
    return list(tables.items())


def further_values(result: Result) -> Iterator[tuple[Text | None, Amount]]:
    """The reported values that have a title, or a symbol that the working does not show already."""
    parts: list[Step | LimitState] = [*result.steps, *result.limit_states] if result.limit_states else []
    worked = [line.result for part in parts for line in part.lines]
    shown = {state.id for state in result.limit_states}
    for name, value in result.values.items():
        if name in _VALUES and name not in shown:
            yield Text(_VALUES[name]), value
        elif (
            name not in shown and value not in worked and value.symbol and value.symbol not in ("R_d", "R_a")
        ):
            worked.append(value)
            yield None, value


def specified_parts(result: Result) -> list[tuple[Text, list[Text]]]:
    """Each weld and group of bolts, with what a drawing would say of it."""
    welds = [(weld.title, list(_weld_facts(weld))) for weld in result.welds]
    return welds + [(group.title, list(_bolt_facts(group))) for group in result.bolt_groups]


def _length(size: float) -> str:
    return format_quantity(size, LENGTH.dimension)


def _weld_facts(weld: Weld) -> Iterator[Text]:
    yield Text(_WELDS[weld.type])
    if weld.size and weld.type in _WELD_SIZES:
        yield Text(_WELD_SIZES[weld.type], size=_length(weld.size))
    yield Text(
        "{value}", value=f"{weld.count} × {_length(weld.length)}" if weld.length else f"× {weld.count}"
    )
    if weld.electrode:
        yield Text("{value}", value=weld.electrode)
    if weld.demand_critical:
        yield Text("Demand-critical")


def _bolt_facts(group: BoltGroup) -> Iterator[Text]:
    yield Text("{value}", value=f"{group.count} × Ø {_length(group.diameter)}")
    if group.grade:
        yield Text("{value}", value=group.grade)
    yield Text(_BOLTED_JOINTS[group.joint])
    if group.pretension:
        yield Text("pretension {force}", force=format_quantity(1e3 * group.pretension, FORCE.dimension))
