"""Measurements against a plan. They raise or join a nonconformance, and never settle one."""

from decimal import Decimal

from inspections.as_built import queries
from inspections.as_built.calculation import LEAST_SIZES, measurable
from inspections.as_built.models import AsBuiltMeasurement
from inspections.nonconformances.models import Nonconformance, NonconformanceStep, Remedy, Stage
from inspections.nonconformances.services import raise_nonconformance
from inspections.plans.models import PlannedPart
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import User
from qa_project.kit import catalogs
from qa_project.kit.messages import InputError, Text

LARGEST = 100_000
_LONGEST_TITLE = 200


def measure(
    user: User, part: PlannedPart, *, note: str = "", **sizes: Decimal | float | None
) -> list[AsBuiltMeasurement]:
    """`sizes` are any of the part's measurable quantities. Sent again, the same sizes add nothing.

    They join the joint's nonconformance while it awaits a proposal. After that they raise another, so that
    no proposal or decision covers a measurement made after it.
    """
    with writing(user, part.project, *INSPECTORS) as write:
        related = ("connection__piece", "connection__design_check", "weld", "joint")
        if not (stored := PlannedPart.objects.select_related(*related).filter(pk=part.pk).first()):
            raise Conflict(Text("This part is no longer in the plan."))
        given = _checked(stored, sizes)
        standing = queries.standing_on(stored.connection_id)
        earlier = {one.quantity: one for one in standing if one.part_id == part.pk}
        repeats = [
            one
            for name, one in earlier.items()
            if one.measured == given.get(name) and one.nonconformance.is_open
        ]
        new = [
            AsBuiltMeasurement(
                project=write.project,
                part=stored,
                quantity=name,
                specified=stored.specified[name],
                measured=value,
                note=note,
                measured_by=user,
            )
            for name, value in given.items()
            if name not in {one.quantity for one in repeats}
        ]
        if not new:
            return repeats
        joined = next(
            (one.nonconformance for one in standing if one.nonconformance.state == Stage.RAISED), None
        )
        faults = [one for one in new if not _conforms(one)]
        is_correction = joined and any(one.quantity in earlier for one in new)
        if not (faults or is_correction or repeats):
            raise InputError(
                Text("This meets the specified value, so there is nothing to raise."), new[0].quantity
            )
        if not (faults or joined):
            return repeats
        nonconformance = joined or _raise(write, stored, note)
        for measurement in new:
            measurement.nonconformance = nonconformance
            measurement.save()
            write.log("as-built.measured", nonconformance, after={"finding": measurement.finding})
    return [*repeats, *new]


def _checked(part: PlannedPart, sizes: dict[str, Decimal | float | None]) -> dict[str, float]:
    given = {name: float(value) for name, value in sizes.items() if value is not None}
    for name, value in given.items():
        if name not in measurable(part):
            raise InputError(Text("The design check specifies no such size for this part."), name)
        if not 0 <= value <= LARGEST or (name == "bolts" and not value.is_integer()):
            raise InputError(Text("Give a value from {least} to {most}.", least=0, most=LARGEST), name)
    if not given:
        raise InputError(Text("Give at least one measurement."))
    return given


def _conforms(measurement: AsBuiltMeasurement) -> bool:
    surplus = measurement.measured - measurement.specified
    return surplus >= 0 if measurement.quantity in LEAST_SIZES else surplus == 0


def _raise(write: Write, part: PlannedPart, note: str) -> Nonconformance:
    connection = part.connection
    # It names no size, since later measurements may join or correct the first.
    title = Text("Not built as calculated: {parts}", parts=[part.name, connection.end_title])
    return raise_nonconformance(
        write.actor,
        write.project,
        title=title.render(catalogs.translator(write.project.language))[:_LONGEST_TITLE],
        description=note,
        clause=connection.design_check.number,
        piece=connection.piece.mark,
        weld=part.weld,
    )


def store_with_decision(write: Write, nonconformance: Nonconformance, decision: NonconformanceStep) -> None:
    """Whatever the calculation says, it is the record of what the engineer accepted."""
    if decision.remedy == Remedy.USE_AS_IS and (calculation := queries.recomputed_for(nonconformance)):
        calculation.decision = decision
        calculation.save()
        stored = {"design_check": calculation.revision, "as_built_verdict": calculation.verdict}
        write.log("as-built.stored", nonconformance, after=stored)
