from dataclasses import dataclass

from django.db.models import QuerySet

from design_checks.engine.result import LimitState, Result
from inspections.as_built.calculation import recompute
from inspections.as_built.models import AsBuiltCalculation, AsBuiltMeasurement
from inspections.nonconformances.models import Nonconformance, Remedy, Stage
from inspections.plans import queries as plans
from inspections.plans.models import PlannedConnection


def listed() -> QuerySet[AsBuiltMeasurement]:
    related = ("nonconformance__project", "part__weld", "part__joint", "measured_by")
    return AsBuiltMeasurement.objects.select_related(*related).order_by("pk")


def standing_on(connection_id: int) -> list[AsBuiltMeasurement]:
    """How the joint is now. What was used as is stays; what was put right or raised in error does not."""
    found = (
        listed()
        .filter(part__connection=connection_id)
        .exclude(nonconformance__state=Stage.WITHDRAWN)
        .exclude(
            nonconformance__state=Stage.CLOSED, nonconformance__remedy__in=[Remedy.REPAIR, Remedy.REPLACE]
        )
    )
    return list({(one.part_id, one.quantity): one for one in found}.values())


def connection_of(nonconformance: Nonconformance) -> PlannedConnection | None:
    return plans.with_parts().filter(pk__in=nonconformance.as_built.values("part__connection")).first()


def recomputed_for(nonconformance: Nonconformance) -> AsBuiltCalculation | None:
    """As of now, and unsaved. None where the nonconformance has no measurement."""
    if connection := connection_of(nonconformance):
        calculation = recompute(connection, standing_on(connection.pk))
        calculation.nonconformance = nonconformance
        return calculation
    return None


def calculation_of(nonconformance: Nonconformance) -> AsBuiltCalculation | None:
    """The stored one while "use as is" is the decision in force; otherwise today's, while it is open."""
    if nonconformance.remedy == Remedy.USE_AS_IS:
        return nonconformance.as_built_calculations.order_by("pk").last()
    return recomputed_for(nonconformance) if nonconformance.is_open else None


@dataclass(frozen=True)
class Compared:
    """Either side is None where that calculation does not have the limit state."""

    designed: LimitState | None
    built: LimitState | None

    @property
    def state(self) -> LimitState:
        state = self.built or self.designed
        assert state
        return state

    @property
    def is_changed(self) -> bool:
        return not (self.designed and self.built) or abs(self.designed.ratio - self.built.ratio) > 1e-6

    @property
    def is_minor(self) -> bool:
        """A detailing limit that is met, and that no measurement touches."""
        is_untouched = self.built is None or not self.is_changed
        return self.state.kind != "strength" and self.state.ok and is_untouched


def side_by_side(designed: Result, built: Result | None) -> list[Compared]:
    """What fails first, then the strengths, worst first."""
    before = {state.id: state for state in designed.limit_states}
    after = {state.id: state for state in built.limit_states} if built else {}
    rows = [Compared(before.get(key), after.get(key)) for key in before | after]
    return sorted(rows, key=lambda row: (row.state.ok, row.state.kind != "strength", -row.state.ratio))
