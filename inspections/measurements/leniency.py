"""An acceptance that the readings reject clears nothing, and holds its weld, until the engineer approves it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from django.urls import reverse

from inspections.measurements.assessing import case_of, overruled
from inspections.measurements.models import VerdictDecision
from inspections.ndt.models import Inspection
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.findings import Assessment
from inspections.rules.owed import ENGINEER, Owed, State
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text

CODE = "lenient"


@dataclass
class Leniency:
    inspection: Inspection
    assessment: Assessment
    case: str
    decision: VerdictDecision | None = None

    @property
    def is_approved(self) -> bool:
        return self.decision is not None and self.decision.approved


def leniencies(book: RuleBook, inspections: Iterable[Inspection]) -> dict[int, Leniency]:
    """By inspection id, in one query at most."""
    found = {
        inspection.pk: Leniency(inspection, assessment, case_of(inspection, assessment))
        for inspection in inspections
        if (assessment := overruled(inspection, book))
    }
    decisions = VerdictDecision.objects.filter(case__in=[leniency.case for leniency in found.values()])
    latest = {decision.case: decision for decision in decisions.select_related("decided_by").order_by("pk")}
    for leniency in found.values():
        leniency.decision = latest.get(leniency.case)
    return found


def objections(project: Project, book: RuleBook, acceptances: Collection[Inspection]) -> dict[int, Text]:
    return {
        inspection_id: Text("The engineer refused this acceptance, which the readings do not bear out.")
        if leniency.decision
        else Text("The readings reject the weld. This acceptance waits for the engineer's approval.")
        for inspection_id, leniency in leniencies(book, acceptances).items()
        if not leniency.is_approved
    }


def owed(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Owed]]:
    """A row of its own, or a second acceptance with no readings would clear the weld."""
    by_weld = {record.weld.pk: record for record in records}
    for leniency in leniencies(book, (i for record in records for i in record.inspections)).values():
        inspection = leniency.inspection
        if not _is_overtaken(inspection, by_weld[inspection.weld_id]):
            yield inspection.weld_id, _row(project, leniency)


def _is_overtaken(inspection: Inspection, record: WeldRecord) -> bool:
    """By a rejection under the same test, which brings its own repair and retest."""
    return any(
        other.is_rejection and other.code == inspection.code and other.repair >= inspection.repair
        for other in record.inspections
    )


def _row(project: Project, leniency: Leniency) -> Owed:
    inspection, decision = leniency.inspection, leniency.decision
    state, owner, page = State.DUE, ENGINEER, "verdict-decide"
    note = Text("The inspector's reason: {reason}", reason=inspection.leniency_reason or "—")
    if decision and decision.approved:
        state, note = State.DISPOSED, Text("The engineer's decision: {reason}", reason=decision.reason)
    elif decision:
        owner, page = inspection.capacity, "result-correct"
        note = Text("Refused by the engineer: {reason} Correct it to a rejection.", reason=decision.reason)
    return Owed(
        code=f"{CODE}-{inspection.pk}",
        title=N_("Acceptance against the readings"),
        state=state,
        owner=owner,
        clause=leniency.assessment.table.clause,
        reason=leniency.assessment.faults[0],
        note=note,
        link=reverse(page, args=[project.code, inspection.pk]),
    )
