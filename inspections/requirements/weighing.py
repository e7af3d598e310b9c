"""What each of a weld's results counts for, given all that happened before and after it."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from inspections.ndt.models import FactChange, Inspection
from inspections.requirements import hooks
from inspections.requirements.models import REJECTION, WELD, Disposition
from inspections.requirements.reworks import reworked_since
from inspections.rules.book import RuleBook
from inspections.rules.changed_facts import as_they_were, outdating
from inspections.rules.facts import WeldFacts
from qa_project.core.models import Project, Role
from qa_project.kit.messages import Text

if TYPE_CHECKING:
    from inspections.requirements.records import WeldRecord


def weigh_results(project: Project, book: RuleBook, records: "dict[int, WeldRecord]") -> None:
    """Fills in each record's `objections`, `excused`, `overtaken` and `seen`, and the agreed withdrawals."""
    inspected = [pk for pk, record in records.items() if record.inspections or record.voids]
    if not inspected:
        return
    changes: dict[int, list[FactChange]] = {}
    for change in FactChange.objects.filter(weld_id__in=inspected):
        changes.setdefault(change.weld_id, []).append(change)
    _find_agreements(records)
    results = [result for record in records.values() for result in record.inspections]
    acceptances = [result for result in results if not result.is_rejection]
    objections: dict[int, Text] = {}
    for find_objections in hooks.OBJECTIONS if acceptances else ():
        objections = find_objections(project, book, acceptances) | objections
    for weld_id, own in changes.items():
        record = records[weld_id]
        for result in (*record.inspections, *record.disputed):
            first = record.first_entry(result)
            record.seen[result.pk] = facts_before(record.facts, [c for c in own if _is_unseen(c, first)])
    for result in acceptances:
        record = records[result.weld_id]
        if objection := _own_objection(result, record, book) or objections.get(result.pk):
            record.objections[result.pk] = objection
        elif objection := _reworked_since(result, record):
            record.objections[result.pk] = objection
            record.overtaken.add(result.pk)
    if rejections := {result.pk: result for result in results if result.is_rejection}:
        _find_excuses(records, rejections, changes)


def _find_excuses(
    records: "dict[int, WeldRecord]", rejections: dict[int, Inspection], changes: dict[int, list[FactChange]]
) -> None:
    """The engineer's "use as is" also holds only for the facts, and the metal, that it saw."""
    for excuse in Disposition.objects.filter(source=REJECTION, subject_id__in=list(rejections)):
        record = records[rejections[excuse.subject_id].weld_id]
        since = [c for c in changes.get(record.weld.pk, ()) if c.changed_at > excuse.decided_at]
        if not outdating(facts_before(record.facts, since), record.facts):
            record.excused.add(excuse.subject_id)
            first = record.first_entry(rejections[excuse.subject_id])
            day = rejections[excuse.subject_id].inspected_on or date.min
            replaced = (rework for rework in record.reworks if not rework.needs_entry)
            if objection := reworked_since(replaced, day, first.entered_at):
                record.cut_out[excuse.subject_id] = objection


def _find_agreements(records: "dict[int, WeldRecord]") -> None:
    withdrawals = {(pk, one.code): one for pk, record in records.items() for one in record.withdrawals}
    if not withdrawals:
        return
    decided = Disposition.objects.filter(source=WELD, subject_id__in={pk for pk, _code in withdrawals})
    for key in withdrawals.keys() & set(decided.values_list("subject_id", "code")):
        withdrawals[key].is_agreed = True


def _is_unseen(change: FactChange, result: Inspection) -> bool:
    return change.last_result_id >= result.pk or bool(
        result.listed_at and result.listed_at < change.changed_at
    )


def facts_before(facts: WeldFacts, changes: Sequence[FactChange]) -> WeldFacts:
    for change in reversed(changes):
        facts = as_they_were(facts, change.before)
    return facts


def _own_objection(result: Inspection, record: "WeldRecord", book: RuleBook) -> Text | None:
    if result.inspected_on is None:
        return Text("The result has no date, so it cannot be held to this metal. Give it one, or test again.")
    made_on = record.made_on(result.repair)
    if made_on and result.inspected_on < made_on:
        return Text("The result is dated before the welding on {day}.", day=made_on)
    for rejection in record.rejections:
        if rejection.repair < result.repair and result.inspected_on < (
            rejection.inspected_on or result.inspected_on
        ):
            return Text("The retest is dated before the rejection on {day}.", day=rejection.inspected_on)
    if any((r.code, r.repair) == (result.code, result.repair) for r in record.disputed):
        return Text("A withdrawn rejection of this test still binds.")
    if result.pk in record.seen and (change := outdating(record.seen[result.pk], record.facts)):
        return Text("{change} Record the test again if it holds for the weld as it is.", change=change)
    if result.capacity == Role.QC and result.code not in book.left_to_qc:
        return Text(
            "Accepted by QC. QA still owes it, unless the engineer leaves it to QC ({clause}).",
            clause=book.clauses["left_to_qc"],
        )
    return None


def _reworked_since(result: Inspection, record: "WeldRecord") -> Text | None:
    assert result.inspected_on
    return reworked_since(record.reworks, result.inspected_on, record.first_entry(result).entered_at)
