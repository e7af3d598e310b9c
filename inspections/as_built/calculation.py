"""A planned connection's check, run again with the sizes that were measured."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from design_checks import queries as checks
from design_checks.engine.registry import InvalidInput
from design_checks.engine.result import Result
from inspections.as_built.models import AsBuiltCalculation, AsBuiltMeasurement
from inspections.plans import facts
from inspections.plans import queries as plans
from inspections.plans.models import PartKind, PlannedConnection, PlannedPart
from inspections.plans.specification import distance_paths
from qa_project.kit.messages import Text

# For these, more than was specified is no fault. A cut's sizes can be wrong either way.
LEAST_SIZES = ("size", "length", "bolts", "end_distance", "edge_distance")
QUANTITIES = (*LEAST_SIZES, "a", "b", "c")
# Differences from the revision that cannot change a limit state.
_NOT_CALCULATED = {"connection", "conditions", "demand_critical", "transverse_tension", "base_thickness"}
_ASSUMPTIONS: dict[str, Text] = {
    PartKind.WELD: Text(
        "The least size measured is taken for every weld that shares its input in the check."
    ),
    PartKind.BOLTS: Text("A distance measured at one bolt is taken for every bolt that shares its input."),
    PartKind.CUT: Text("The sizes measured are taken for the cuts on both sides of both flanges."),
}
_ROWS_LEFT_OUT = Text("A whole row of bolts is left out for each bolt that is missing.")


def measurable(part: PlannedPart) -> dict[str, float]:
    """What can be measured on it, with the specified values."""
    return {name: part.specified[name] for name in QUANTITIES if name in (part.specified or ())}


def recompute(
    connection: PlannedConnection, measurements: Sequence[AsBuiltMeasurement]
) -> AsBuiltCalculation:
    """Unsaved. Unless the engine takes every measurement, there is no result at all."""
    revision, values = connection.revision, checks.project_values(connection.project)
    parts = {part.pk: part for part in connection.parts.all()}
    taken, problems, assumptions = defaultdict(list), list(_unmeasured(connection, measurements)), []
    for measurement in measurements:
        part = parts[measurement.part_id]
        if found := _input_for(part, measurement):
            taken[found[0]].append(found[1])
            assumptions.append(_ROWS_LEFT_OUT if measurement.quantity == "bolts" else _ASSUMPTIONS[part.kind])
        else:
            problems.append(Text("The check has no input for this: {finding}.", finding=measurement.finding))
    inputs, result = copy.deepcopy(revision.inputs), None
    for path, sizes in taken.items():
        _put(inputs, path, min(sizes))
    if not problems:
        try:
            result = checks.calculate(inputs, values)
        except InvalidInput as invalid:
            problems = [_refusal(revision.result, path, why) for path, why in invalid.errors]
    return AsBuiltCalculation(
        project=connection.project,
        revision=revision,
        measurements=[measurement.pk for measurement in measurements],
        inputs=inputs,
        overrides=values[revision.code],
        stored_result=result.model_dump(mode="json") if result else None,
        problems=[problem.to_json() for problem in problems],
        assumptions=[text.to_json() for text in dict.fromkeys(assumptions)] if result else [],
    )


def _input_for(part: PlannedPart, measurement: AsBuiltMeasurement) -> tuple[str, float] | None:
    """The path and value. It is never more than specified, since the parts not measured share the input."""
    name, specified, item = measurement.quantity, measurable(part), part.calculated
    if item is None or name not in specified:
        return None
    value = min(measurement.measured, specified[name]) if name in LEAST_SIZES else measurement.measured
    paths = item.fields | (distance_paths(item.fields) if part.kind == PartKind.BOLTS else {})
    path = paths.get("rows" if name == "bolts" else name)
    given = {one.path: one.amount.value for one in part.connection.revision.result.given if one.amount}
    if path not in given:
        return None
    if name == "bolts":
        return path, round(given[path] - (specified[name] - value))
    # An input that holds another figure than the part's own only bears on that size.
    return (path, value) if round(given[path], 3) == specified[name] else None


def _unmeasured(connection: PlannedConnection, measurements: Sequence[AsBuiltMeasurement]) -> Iterator[Text]:
    """Work made to another revision must not be calculated as though it met this one."""
    measured = {(measurement.part_id, measurement.quantity) for measurement in measurements}
    measured |= {(part_id, "throat") for part_id, name in measured if name == "size"}
    declared = plans.declared_on(connection.project, [connection.piece_id])
    for part in connection.parts.all():
        if part.kind == PartKind.ZONE or not part.specified:
            continue
        actual = facts.as_it_stands(part.kind, part.built_to, part.record)
        names = set(facts.differing(actual, part.specified)) - _NOT_CALCULATED - {"radius"}
        is_gone = part.kind != PartKind.CUT and part.record is None
        if is_gone or any((part.pk, name) not in measured for name in names):
            yield Text(
                "{part} departs from the check in a way that was not measured. {how}",
                part=part.name,
                how=facts.departure_of(part, declared),
            )


def _put(inputs: dict[str, Any], path: str, value: float) -> None:
    *groups, name = path.split(".")
    for group in groups:
        inputs = inputs.setdefault(group, {})
    inputs[name] = value


def _refusal(original: Result, path: str, why: Text) -> Text:
    label = next((item.label for item in original.given if item.path == path), path)
    return Text("The check cannot take the connection as built. {field}: {problem}", field=label, problem=why)
