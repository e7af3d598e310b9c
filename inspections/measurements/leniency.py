"""An acceptance that the readings do not bear out holds its weld until the engineer approves it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.urls import reverse

from inspections.measurements.assessing import assess, case_of, overruled
from inspections.measurements.models import VerdictDecision
from inspections.ndt.models import Inspection, Verdict
from inspections.requirements.doubts import second_opinion
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.findings import Assessment, Computed
from inspections.rules.owed import ENGINEER, Owed, State
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text

CODE = "lenient"
_WAITING = {
    Computed.REJECTED: Text(
        "The readings reject the weld. This acceptance waits for the engineer's approval."
    ),
    Computed.OUTSIDE: Text(
        "The readings are outside the table. This acceptance waits for the engineer's approval."
    ),
    Computed.INCOMPLETE: Text("The readings cannot be judged yet. Complete them, or the weld's facts."),
}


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
    if not found:
        return found
    decisions = VerdictDecision.objects.filter(case__in=[leniency.case for leniency in found.values()])
    latest = {decision.case: decision for decision in decisions.select_related("decided_by").order_by("pk")}
    for leniency in found.values():
        leniency.decision = latest.get(leniency.case)
    return found


def objections(project: Project, book: RuleBook, acceptances: Collection[Inspection]) -> dict[int, Text]:
    return {
        inspection_id: Text("The engineer refused this acceptance, which the readings do not bear out.")
        if leniency.decision
        else _WAITING[leniency.assessment.verdict]
        for inspection_id, leniency in leniencies(book, acceptances).items()
        if not leniency.is_approved
    }


def owed(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Owed]]:
    """A row of its own, or a second acceptance with no readings would clear the weld."""
    by_weld = {record.weld.pk: record for record in records}
    results = (i for record in records for i in (*record.inspections, *record.superseded.values()))
    found = leniencies(book, results)
    for leniency in found.values():
        inspection = leniency.inspection
        record = by_weld[inspection.weld_id]
        if inspection.pk not in record.superseded and not _is_overtaken(leniency, record):
            yield inspection.weld_id, _row(project, leniency)
    for record in records:
        for result in (*record.inspections, *record.voids) if record.superseded else ():
            if row := _readings_taken_back(result, record, found, book):
                yield result.weld_id, row


def _is_overtaken(leniency: Leniency, record: WeldRecord) -> bool:
    """By a rejection under the same test, which brings its own repair and retest, or by new metal."""
    inspection = leniency.inspection
    is_in_doubt = leniency.assessment.verdict != Computed.REJECTED
    return inspection.repair < (record.last_welded if is_in_doubt else record.last_replaced) or any(
        other.code == inspection.code and other.repair >= inspection.repair for other in record.rejections
    )


def _readings_taken_back(
    result: Inspection, record: WeldRecord, found: dict[int, Leniency], book: RuleBook
) -> Owed | None:
    """A correction that takes bad readings away needs a second person, as that of a rejection does."""
    if result.is_rejection or (
        result.pk in found and found[result.pk].assessment.verdict != Computed.INCOMPLETE
    ):
        return None
    for correction, earlier in pairwise(record.versions(result)):
        leniency = found.get(earlier.pk)
        if leniency is None or leniency.is_approved or _is_overtaken(leniency, record):
            continue
        # Completing the readings is what was asked for. Deleting them is not.
        is_completed = result.verdict == Verdict.VOID or assess(result, record.facts, book)
        if leniency.assessment.verdict != Computed.INCOMPLETE or not is_completed:
            reason = Text(
                "Readings that did not bear out an acceptance were withdrawn: {reason}",
                reason=correction.correction_reason,
            )
            return second_opinion(f"readings-{earlier.pk}", reason, correction.entered_by_id)
    return None


def _row(project: Project, leniency: Leniency) -> Owed:
    inspection, decision = leniency.inspection, leniency.decision
    state, owner, page = State.DUE, ENGINEER, "verdict-decide"
    note = Text("The inspector's reason: {reason}", reason=inspection.leniency_reason or "—")
    if not inspection.leniency_reason and leniency.assessment.verdict != Computed.REJECTED:
        note = _WAITING[leniency.assessment.verdict]
    if decision and decision.approved:
        state, note = State.DISPOSED, Text("The engineer's decision: {reason}", reason=decision.reason)
    elif decision:
        owner, page = inspection.capacity, "result-correct"
        note = Text("Refused by the engineer: {reason} Correct it to a rejection.", reason=decision.reason)
    elif leniency.assessment.verdict == Computed.INCOMPLETE:
        owner, page = inspection.capacity, "result-correct"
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
