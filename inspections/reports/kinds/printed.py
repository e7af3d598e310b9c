"""What a report printed, kept with it so that its public page can tell whether that still holds."""

from collections import defaultdict

from inspections.ndt.models import Inspection
from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import WELD, Requirement
from inspections.rules.owed import CLEARED, OPEN
from inspections.welds.models import Weld
from qa_project.core.models import AuditEntry

# Audit actions that correct a printed record, and the evidence that holds their subjects.
CORRECTIONS = {
    "weld.changed": "welds",
    "piece.changed": "pieces",
    "weld.removed": "pieces",
    "repair.corrected": "welds",
    "repair.withdrawn": "welds",
}


class Printed:
    def __init__(self) -> None:
        self.results: set[int] = set()
        self.welds: set[int] = set()
        self.pieces: set[int] = set()
        self.cleared_welds: set[int] = set()
        # The welds counted as having settled each test.
        self.settled: dict[str, set[int]] = defaultdict(set)

    def add_weld(self, weld: Weld) -> None:
        self.welds.add(weld.pk)
        self.pieces.add(weld.piece_id)

    def add_result(self, result: Inspection) -> None:
        self.results.add(result.pk)
        self.add_weld(result.weld)

    def keep_with(self, draft: Draft) -> None:
        draft.evidence |= {name: sorted(ids) for name, ids in vars(self).items() if name != "settled"}
        draft.evidence["settled"] = {code: sorted(ids) for code, ids in self.settled.items()}


def still_holds(snapshot: ReportSnapshot) -> bool:
    """Later work leaves a report current. A correction does not, nor does a settled test that reopens."""
    return not (_was_corrected(snapshot) or _was_reopened(snapshot))


def _was_corrected(snapshot: ReportSnapshot) -> bool:
    project_id, evidence = snapshot.report.project_id, snapshot.evidence
    corrections = Inspection.objects.filter(project_id=project_id, supersedes__isnull=False)
    if set(evidence["results"]).intersection(corrections.values_list("supersedes_id", flat=True)):
        return True
    printed = {action: set(evidence[name]) for action, name in CORRECTIONS.items()}
    since = AuditEntry.objects.filter(
        project_id=project_id, sequence__gt=snapshot.chain_sequence, action__in=CORRECTIONS
    )
    # Filling in a blank corrects nothing that was printed.
    return any(
        subject_id in printed[action] and any(before.values())
        for action, subject_id, before in since.values_list("action", "subject_id", "before").iterator()
    )


def _was_reopened(snapshot: ReportSnapshot) -> bool:
    project_id, evidence = snapshot.report.project_id, snapshot.evidence
    if cleared := set(evidence["cleared_welds"]):
        now = Weld.objects.filter(project_id=project_id, status=CLEARED).values_list("pk", flat=True)
        if cleared.difference(now):
            return True
    settled = {code: set(ids) for code, ids in evidence["settled"].items()}
    rows = Requirement.objects.filter(project_id=project_id, source=WELD, state__in=OPEN, code__in=settled)
    return any(weld_id in settled[code] for code, weld_id in rows.values_list("code", "subject_id"))
