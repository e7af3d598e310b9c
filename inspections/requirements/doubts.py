"""Rows for what holds a weld beside its tests: a file's rejection, a withdrawn one, and rework with no repair."""

from collections.abc import Iterator

from django.urls import reverse

from inspections.requirements.records import WeldRecord, Withdrawal
from inspections.rules.book import RuleBook
from inspections.rules.owed import CONTRACTOR, ENGINEER, QA, Owed, State
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text

REWORK, IMPORTED_RESULT = "rework", "imported-result"


def doubts(project: Project, book: RuleBook, record: WeldRecord) -> Iterator[Owed]:
    if record.doubtful_proposals:
        yield Owed(
            code=IMPORTED_RESULT,
            title=N_("Decision on an imported result"),
            state=State.DUE,
            owner=QA,
            clause=book.clauses["inspectors"],
            reason=Text("A file gives a rejection, or a result that could not be read."),
            link=f"{reverse('proposals', args=[project.code])}?weld={record.weld.pk}",
        )
    for withdrawal in record.withdrawals:
        if withdrawal.is_agreed or not _is_repaired_since(withdrawal, record):
            reason = Text(
                "The rejection by {code} was withdrawn as entered in error: {reason}",
                code=withdrawal.rejection.code,
                reason=withdrawal.correction.correction_reason,
            )
            yield second_opinion(withdrawal.code, reason, withdrawal.correction.entered_by_id)
    for proposal in record.self_dismissed:
        reason = Text(
            "A rejection by {code} in {source} was dismissed by the person who imported it.",
            code=proposal.method or "—",
            source=proposal.source or "—",
        )
        yield second_opinion(f"dismissed-{proposal.pk}", reason, proposal.decided_by_id)
    unentered = [rework for rework in record.reworks if rework.needs_entry]
    if unentered and not record.awaits_repair:
        yield Owed(
            code=REWORK,
            title=N_("Enter the repair or replacement"),
            state=State.DUE,
            owner=CONTRACTOR,
            clause=unentered[0].clause,
            reason=Text(
                "{number} orders work on this weld, and no repair records it.", number=unentered[0].number
            ),
            link=reverse("repair-new", args=[project.code, record.weld.pk]),
        )


def second_opinion(code: str, reason: Text, withdrawn_by_id: int | None) -> Owed:
    return Owed(
        code=code,
        title=N_("Agreement to withdraw a rejection"),
        state=State.FLAGGED,
        owner=ENGINEER,
        clause="SteelQA",
        reason=reason,
        not_by=withdrawn_by_id,
    )


def _is_repaired_since(withdrawal: Withdrawal, record: WeldRecord) -> bool:
    """The contractor repaired it all the same, so the rejection is answered and nobody need agree."""
    later = record.repairs[withdrawal.rejection.repair :]
    return bool(later) and later[0].entered_at > withdrawal.correction.entered_at
