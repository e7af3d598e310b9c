"""Turns a frame's forces into the load cases of the member check that was assigned to it."""

from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import Any

from design_checks.batches.frames import COMPONENTS, Envelope, Frame, FrameTable, paired_name
from design_checks.batches.items import Item
from design_checks.controls import CASES
from design_checks.engine.check import Check
from design_checks.engine.inputs import Spec, not_one_of
from design_checks.engine.registry import checks
from design_checks.engine.sections.catalogue import catalogue_name
from design_checks.engine.units import LENGTH, format_quantity
from design_checks.models import CheckBatch, CheckRevision, DesignCheck, Status
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.text import match_key

MEMBER_FAMILIES = ("member", "composite")
# A member check's load, the component that fills it, and the sign that turns one into the other.
_LOADS = {
    "Pu": ("P", -1),
    "Tu": ("P", 1),
    "Mu": ("M3", 1),
    "Mux": ("M3", 1),
    "Muy": ("M2", 1),
    "Vu": ("V2", 1),
    "Vux": ("V2", 1),
    "Vuy": ("V3", 1),
    "torque": ("T", 1),
}
# One newton, or newton-metre. An analysis leaves such crumbs where a force is really nothing.
_PLACES = 3
# A length that is typed in other units, or rounded, is still the frame's.
_SAME_LENGTH = 0.99
Forces = dict[str, float]


def _filled_loads(check: Check) -> list[Spec]:
    return [s for s in check.loads if s.path in _LOADS and s.kind is COMPONENTS[_LOADS[s.path][0]]]


def member_checks(project_id: int) -> list[DesignCheck]:
    """The saved checks whose every load a table of frame forces can fill."""
    kinds = [name for name, check in checks().items() if check.family in MEMBER_FAMILIES]
    saved = DesignCheck.objects.filter(project=project_id, kind__in=kinds).exclude(status=Status.WITHDRAWN)
    return [record for record in saved.select_related("latest").order_by("pk") if _takes_frame_forces(record)]


def _takes_frame_forces(record: DesignCheck) -> bool:
    """An optional load that the table cannot fill is no obstacle, unless the check was saved with it."""
    check, inputs = checks()[record.kind], record.latest.inputs if record.latest else {}
    filled = _filled_loads(check)
    typed = {key for case in (inputs, *(inputs.get(CASES) or ())) for key, value in case.items() if value}
    return bool(filled) and all(s in filled or not (s.required or s.path in typed) for s in check.loads)


def read_assignment(
    batch: CheckBatch,
    sections: Mapping[str, int],
    frames: Mapping[str, int],
    combinations: Collection[str],
    ignored: Collection[str],
    braced: Collection[int] = (),
) -> dict[str, Any]:
    """The assignment as it is stored, with the revision that each check is at now."""
    usable = {record.pk: record.latest_id for record in member_checks(batch.project_id)}
    named = {match_key(name) for names in batch.contents["frames"] for name in names}
    offered = {"sections": dict(batch.contents["sections"]), "combinations": dict(batch.contents["cases"])}
    combinations = _paired(combinations, offered["combinations"])
    for field, given in {"sections": sections, "combinations": combinations, "ignored": ignored}.items():
        for name in given:
            if name not in (options := offered.get(field, COMPONENTS)):
                raise not_one_of(name, list(options)[:30], field)
    if unknown := [name[:100] for name in frames if match_key(name) not in named]:
        raise InputError(Text("The table has no such frames: {frames}.", frames=unknown[:10]), "frames")
    chosen = [*sections.values(), *frames.values()]
    if not chosen or not all(type(pk) is int and pk in usable for pk in chosen):
        raise InputError(Text("Assign a saved member check of this project to a section or a frame."))
    if not combinations:
        raise InputError(Text("Choose the load combinations to check."), "combinations")
    return {
        "braced": [pk for pk in dict.fromkeys(chosen) if pk in braced],
        "sections": dict(sections),
        "frames": dict(frames),
        "combinations": list(combinations),
        "ignored": [name for name in COMPONENTS if name in ignored],
        "revisions": {str(pk): usable[pk] for pk in chosen},
    }


def _paired(chosen: Collection[str], cases: Collection[str]) -> list[str]:
    """Either bound of an envelope stands for both."""
    names = (
        name if name in cases or paired_name(name) not in cases else paired_name(name) for name in chosen
    )
    return list(dict.fromkeys(names))


def items_of(table: FrameTable, assignment: Mapping[str, Any]) -> list[Item]:
    revisions = CheckRevision.objects.select_related("design_check").in_bulk(assignment["revisions"].values())
    by_frame = {match_key(name): pk for name, pk in assignment["frames"].items()}
    assignment = {**assignment, "combinations": _paired(assignment["combinations"], table.cases)}
    items = []
    for frame in table.frames:
        own = by_frame.get(match_key(frame.name)) or by_frame.get(match_key(frame.label))
        pk = own or assignment["sections"].get(frame.section)
        revision = revisions[assignment["revisions"][str(pk)]] if pk else None
        length = format_quantity(frame.length, LENGTH.dimension) if frame.length else ""
        facts = [fact for fact in (frame.section, length, str(revision or "")) if fact]
        item = Item(frame.name, Text("{value}", value=facts), problems=list(frame.problems))
        if revision:
            _fill(item, frame, revision, assignment)
        else:
            item.problems.append(Text("No check is assigned to it."))
        items.append(item)
    return items


def _fill(item: Item, frame: Frame, revision: CheckRevision, assignment: Mapping[str, Any]) -> None:
    loads = _filled_loads(checks()[revision.design_check.kind])
    named = [
        (name, forces)
        for name in assignment["combinations"]
        if name in frame.cases
        for forces in _extremes(frame.cases[name], assignment["ignored"])
    ]
    if missing := [name for name in assignment["combinations"] if name not in frame.cases]:
        item.problems.append(Text("The table has no forces of it for {cases}.", cases=missing[:5]))
    if halved := [name for name in assignment["combinations"] if len(frame.bounds.get(name, "")) == 1]:
        item.problems.append(Text("The table has only one of Max and Min for {cases}.", cases=halved[:5]))
    if absent := [name for name in COMPONENTS if name in frame.absent and name not in assignment["ignored"]]:
        problem = N_("The table has no column for {forces}. Add it, or mark that force as negligible.")
        item.problems.append(Text(problem, forces=absent))
    if not named:
        return
    if revision.design_check_id not in assignment.get("braced", ()):
        _compare_lengths(item, frame, revision.inputs, [forces for _name, forces in named])
    cases: dict[str, Forces] = {}
    untaken: Forces = {}
    for name, forces in _undominated(named):
        while name in cases:
            name += "′"
        cases[name] = _as_loads(forces, loads, untaken)
    for component, force in untaken.items():
        amount = f"{component} = {force:g} {COMPONENTS[component].si}"
        item.problems.append(Text("The assigned check does not take {force}.", force=amount))
    _compare_sections(item, frame.section, revision.inputs.get("section"))
    fixed = {key: value for key, value in revision.inputs.items() if key not in {spec.path for spec in loads}}
    item.inputs = fixed | {CASES: [{"name": name, **values} for name, values in cases.items()]}


def _extremes(envelope: Envelope, ignored: Collection[str]) -> Iterator[Forces]:
    """The largest forces along the frame, taken together. An axial force or a moment counts in each sense."""
    options = {}
    for name in COMPONENTS:
        ends = envelope[name] if name in envelope and name not in ignored else (0.0, 0.0)
        least, greatest = (round(end, _PLACES) for end in ends)
        if name in ("P", "M2", "M3"):
            options[name] = [force for force in (min(least, 0), max(greatest, 0)) if force] or [0.0]
        else:
            options[name] = [max(-least, greatest)]
    return (dict(zip(options, forces, strict=True)) for forces in product(*options.values()))


def _undominated(named: list[tuple[str, Forces]]) -> list[tuple[str, Forces]]:
    """More load never helps a member, so a case that another exceeds in every force cannot govern."""

    def covers(larger: Forces, smaller: Forces) -> bool:
        return all(not force or larger[name] / force >= 1 for name, force in smaller.items())

    kept: list[tuple[str, Forces]] = []
    for name, forces in sorted(named, key=lambda case: -sum(map(abs, case[1].values()))):
        if not any(covers(other, forces) for _name, other in kept):
            kept.append((name, forces))
    return kept


def _as_loads(forces: Forces, loads: list[Spec], untaken: Forces) -> Forces:
    """Notes in `untaken` the largest of each force that no load stands for."""
    # Where a moment has no sign, a column takes it either way, but a beam is checked in sagging alone.
    is_column = any(_LOADS[spec.path][0] == "P" for spec in loads)
    values, left = {}, dict(forces)
    for spec in loads:
        component, sign = _LOADS[spec.path]
        value = sign * forces[component] + 0.0
        if component == "M2" or (component == "M3" and is_column):
            value = value if spec.least < 0 else abs(value)
        values[spec.path] = value if spec.least < 0 else max(value, 0.0)
        if values[spec.path] == value:
            left[component] = 0
    for component, force in left.items():
        if abs(force) > abs(untaken.get(component, 0)):
            untaken[component] = force
    return values


def _compare_lengths(item: Item, frame: Frame, inputs: Mapping[str, Any], cases: list[Forces]) -> None:
    """A length shorter than the frame counts on braces or fixed ends that the table does not show."""
    lengths = {name: LENGTH.parse(inputs[name]) for name in _lengths_in_use(cases) if inputs.get(name)}
    # Lb = 0 is the engineer's own word that the flange is held throughout.
    if short := {name: size for name, size in lengths.items() if 0 < size < _SAME_LENGTH * frame.length}:
        problem = N_(
            "The frame is {length} long, but its check takes {lengths}. "
            "Assign a longer check, or confirm that the frame is braced to suit."
        )
        taken = [f"{name} = {format_quantity(size, LENGTH.dimension)}" for name, size in short.items()]
        item.problems.append(
            Text(problem, length=format_quantity(frame.length, LENGTH.dimension), lengths=taken)
        )


def _lengths_in_use(cases: list[Forces]) -> Iterator[str]:
    if any(forces["P"] < 0 for forces in cases):
        yield from ("KLx", "KLy", "KLz")
    if any(forces["M3"] for forces in cases):
        yield "Lb"
    yield from ("length", "span")


def _compare_sections(item: Item, analysed: str, checked: Any) -> None:
    name = checked.get("name") if isinstance(checked, Mapping) else checked
    first, second = catalogue_name(analysed), catalogue_name(str(name or ""))
    if first and second and first != second:
        text = Text(
            "It was analysed as {analysed}, but the check is of {checked}.", analysed=first, checked=second
        )
        item.problems.append(text)
