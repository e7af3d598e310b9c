"""What a nonconformance's remedy does to the evidence of welds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from inspections.nonconformances.models import Nonconformance, NonconformanceStep, Remedy
from inspections.nonconformances.owed import clause_of
from inspections.requirements.records import WeldRecord
from inspections.requirements.reworks import Done, Rework
from qa_project.core.models import Project

Kind = NonconformanceStep.Kind


@dataclass
class _Order:
    """The engineer's decision to repair or to replace."""

    decision: NonconformanceStep
    since: datetime  # a repair entered from then on carries it out
    done_at: datetime | None = None
    is_redone: bool = False  # QA sent the work back, and it must be mended

    @property
    def replaces(self) -> bool:
        return self.decision.remedy == Remedy.REPLACE and not self.is_redone


def reworks(project: Project, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Rework]]:
    on_piece = defaultdict(list)
    for record in records:
        on_piece[record.weld.piece_id].append(record)
    for found in Nonconformance.objects.filter(piece_id__in=list(on_piece)).prefetch_related("steps"):
        found.project = project
        orders = _orders(found)
        for record in on_piece[found.piece_id]:
            if found.weld_id not in (None, record.weld.pk):
                continue
            if found.is_open:
                yield record.weld.pk, Rework(found.number)
            for order in orders:
                if _is_unaccounted_for(found, order, record):
                    yield record.weld.pk, _rework(found, order)


def _orders(found: Nonconformance) -> list[_Order]:
    """Those that were carried out, and the one in force. A withdrawal cannot undo work that was done."""
    orders: list[_Order] = []
    since, proposal, steps = found.raised_at, None, list(found.steps.all())
    previous = steps[0] if steps else None
    for step in steps:
        if step.kind == Kind.PROPOSED:
            proposal = step
        elif step.kind == Kind.DECIDED and step.remedy == Remedy.REPLACE:
            orders.append(
                _Order(step, proposal.at if proposal and proposal.remedy == step.remedy else step.at)
            )
        elif step.kind == Kind.DECIDED and step.remedy == Remedy.REPAIR:
            orders.append(_Order(step, since))
        elif step.kind == Kind.DONE:
            orders[-1].done_at = since = step.at
        elif step.kind == Kind.RETURNED and previous and previous.kind == Kind.DONE:
            orders.append(_Order(orders[-1].decision, step.at, is_redone=True))
        previous = step
    in_force = orders[-1] if found.remedy in (Remedy.REPAIR, Remedy.REPLACE) else None
    orders = [order for order in orders if order.done_at or order is in_force]
    is_untouched = any(step.welds_untouched for step in steps)
    if found.weld_id:
        return [order for order in orders if order.replaces or not is_untouched]
    # Straightening or grinding a piece is not taken to touch its welds. Replacing a part of it is.
    return [order for order in orders if order.decision.remedy == Remedy.REPLACE and not is_untouched]


def _is_unaccounted_for(found: Nonconformance, order: _Order, record: WeldRecord) -> bool:
    logged_at, welded_on = record.weld.completed_at, record.weld.weld_date
    # A log that comes late lists welds that were on the piece all along.
    is_older = found.weld_id is None and welded_on is not None and welded_on < _ordered_on(found, order)
    if logged_at is None or (logged_at > order.decision.at and not is_older):
        return False
    return not any(
        repair.entered_at >= order.since and (repair.is_welded or not order.replaces)
        for repair in record.repairs
    )


def _ordered_on(found: Nonconformance, order: _Order) -> date:
    at = order.since if order.is_redone else order.decision.at
    return at.astimezone(ZoneInfo(found.project.time_zone)).date()


def _rework(found: Nonconformance, order: _Order) -> Rework:
    of_weld = found.weld_id is not None
    done = Done(order.done_at, _ordered_on(found, order)) if order.done_at else None
    return Rework(found.number, clause_of(found), of_weld, of_weld and order.replaces, done)
