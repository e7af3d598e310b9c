"""Results from files that wait for an inspector."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from django.urls import reverse

from inspections.ndt.models import FactChange, Inspection, ProposedResult, Verdict
from inspections.ndt.results import ResultDraft
from inspections.ndt.services import add_results
from inspections.requirements.refresh import welds_changed
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Weld
from qa_project.core.access import refuse_own, require_role
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import AuditEntry, Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

_LOGGED = ("method", "verdict", "words", "inspected_on", "report_number", "source")


def propose_results(write: Write, proposals: Sequence[ProposedResult]) -> None:
    """Store unsaved proposals. Their project and proposer are set here."""
    require_role(write.roles, ENTER_WELDS)
    for proposal in proposals:
        proposal.project_id, proposal.proposed_by_id = write.project.pk, write.actor.pk
        write.log("result.proposed", proposal.weld, after=filled(proposal, _LOGGED))
    ProposedResult.objects.bulk_create(proposals)
    welds_changed(write, [proposal.weld_id for proposal in proposals])
    write.later(_announce, [proposal.pk for proposal in proposals])


def _announce(write: Write, proposal_ids: set[int]) -> None:
    text = Text("Imported results wait for an inspector: {count}.", count=len(proposal_ids))
    notify(write, text, reverse("proposals", args=[write.project.code]), roles=[Role.QA])


def adopt(
    user: User, project: Project, proposals: Iterable[ProposedResult], *, method: str = "", verdict: str = ""
) -> list[Inspection]:
    """Record these as the inspector's own. `method` and `verdict` fill in what could not be read."""
    with writing(user, project, Role.QA) as write:
        drafts, adopted = [], _decide(write, proposals, ProposedResult.State.ADOPTED)
        imported_at = _imported_at(adopted)
        for proposal in adopted:
            if not proposal.is_unread and proposal.verdict == Verdict.ACCEPTED:
                refuse_own(user, proposal.proposed_by_id)
            if not ((proposal.method or method) and (proposal.verdict or verdict)):
                text = Text(
                    "Say what “{words}” means for weld {weld}.", words=proposal.words, weld=str(proposal.weld)
                )
                raise InputError(text, "verdict" if proposal.method or method else "method")
            drafts.append(
                ResultDraft(
                    weld=proposal.weld,
                    method=proposal.method or method,
                    verdict=proposal.verdict or verdict,
                    repair=proposal.repair,
                    inspected_on=proposal.inspected_on,
                    report_number=proposal.report_number,
                    rejected_pieces=proposal.rejected_pieces,
                    source=proposal.source,
                    listed_at=imported_at.get((proposal.weld_id, proposal.source, proposal.method)),
                )
            )
        # Acceptances first, so that one batch may hold both verdicts on a weld; the rejection then stands.
        return add_results(write, sorted(drafts, key=lambda draft: draft.verdict == Verdict.REJECTED))


def _imported_at(proposals: Sequence[ProposedResult]) -> dict[tuple[int, str, str], datetime]:
    """By weld, source and method, where the weld's facts have ever changed: a file saw them as they then were."""
    found = {}
    for ids in batches({proposal.weld_id for proposal in proposals}):
        entries = AuditEntry.objects.filter(
            subject_type=Weld._meta.label_lower,
            subject_id__in=FactChange.objects.filter(weld_id__in=ids).values("weld_id"),
            action="result.proposed",
        )
        for weld_id, said, at in entries.order_by("sequence").values_list("subject_id", "after", "at"):
            found[weld_id, said.get("source", ""), said.get("method", "")] = at
    return found


def dismiss(user: User, project: Project, proposals: Iterable[ProposedResult], *, reason: str) -> None:
    with writing(user, project, Role.QA) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        for proposal in _decide(write, proposals, ProposedResult.State.DISMISSED):
            write.log("result.dismissed", proposal.weld, after=filled(proposal, _LOGGED) | {"reason": reason})


def _decide(write: Write, proposals: Iterable[ProposedResult], state: str) -> list[ProposedResult]:
    decided: list[ProposedResult] = []
    for ids in batches(sorted({proposal.pk for proposal in proposals})):
        waiting = ProposedResult.objects.filter(
            pk__in=ids, project=write.project, state=ProposedResult.State.WAITING
        )
        decided += waiting.select_related("weld__piece").order_by("pk")
        if waiting.update(state=state, decided_by=write.actor) != len(ids):
            raise Conflict(Text("Someone has already decided one of these results."))
    welds_changed(write, [proposal.weld_id for proposal in decided])
    return decided
