"""The documents that a rule book asks for, and the gate that drawings put before work."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from inspections.rules.book import RuleBook
from inspections.rules.owed import CONTRACTOR, QA, State
from qa_project.kit.messages import N_, Text

SHOP, ERECTION = "shop-drawing", "erection-drawing"
DRAWINGS = (SHOP, ERECTION)
CONTRACTOR_KINDS = {
    SHOP: N_("Shop drawing"),
    ERECTION: N_("Erection drawing"),
    "wps": N_("Welding procedure specifications"),
    "steel-tests": N_("Test reports for steel"),
    "bolt-tests": N_("Test reports for bolts"),
    "stud-tests": N_("Test reports for studs"),
    "consumable-tests": N_("Test reports for welding consumables"),
    "inspection-procedures": N_("Inspection procedures"),
    "acceptance-procedure": N_("QC acceptance procedure"),
    "material-control": N_("Material control procedure"),
    "bolting-procedures": N_("Bolting procedures"),
    "welder-records": N_("Welder qualification records"),
    "makers-data": N_("Makers' data for consumables and bolts"),
    "qc-qualifications": N_("QC inspectors' qualifications"),
    "other": N_("Other document of the contractor"),
}
AGENCY_KINDS = {
    "written-practice": N_("The agency's written practice"),
    "qa-competence": N_("Competence of the QA staff"),
    "ndt-certificates": N_("NDT personnel certificates"),
    "ndt-procedures": N_("NDT procedures"),
    "calibration-records": N_("Calibration records"),
    "inspection-reports": N_("Daily or weekly inspection reports"),
    "nonconformance-reports": N_("Nonconformance reports"),
    "agency-other": N_("Other document of the QA agency"),
}
KINDS = CONTRACTOR_KINDS | AGENCY_KINDS
TIMINGS = {
    "approval": N_("Approved before work"),
    "before-work": N_("Before work"),
    "during-work": N_("As work goes on"),
}
CONTRACTOR_TABLE, AGENCY_TABLE = "contractor-documents", "agency-documents"


@dataclass(frozen=True)
class RequiredDocument:
    kind: str
    title: str
    party: str
    clause: str
    timing: str


def party_of(kind: str) -> str:
    return QA if kind in AGENCY_KINDS else CONTRACTOR


def required_documents(book: RuleBook) -> list[RequiredDocument]:
    return [
        RequiredDocument(kind, KINDS[kind], party_of(kind), book.tables[key].clause, timing)
        for key in (CONTRACTOR_TABLE, AGENCY_TABLE)
        for kind, timing in book.tables[key].values.items()
    ]


def drawings_clause(book: RuleBook) -> str:
    return book.tables[CONTRACTOR_TABLE].clause


@dataclass(frozen=True)
class Approval:
    revision: str
    day: date


def judge_work(approvals: Sequence[Approval], days: Collection[date | None]) -> tuple[State, Text]:
    """Work on these days against a drawing's approvals, oldest first. The last one is in force.

    A drawing is good from the day of its approval. On the day that one revision replaces another, the
    records cannot tell which of them was followed, so that day's work is flagged too.
    """
    first, current = approvals[0], approvals[-1]
    dated = sorted(day for day in days if day)
    if dated and dated[0] < first.day:
        return State.FLAGGED, Text(
            "Work is dated {day}, before the first approval on {approved}. Revision {revision} is in force.",
            day=dated[0],
            approved=first.day,
            revision=current.revision,
        )
    if dated and len(approvals) > 1 and dated[0] <= current.day:
        followed = [approval for approval in approvals[:-1] if approval.day <= dated[0]][-1]
        return State.FLAGGED, Text(
            "Work of {day} was made to revision {old}, which revision {new} superseded on {approved}.",
            day=dated[0],
            old=followed.revision,
            new=current.revision,
            approved=current.day,
        )
    if None in days:
        return State.UNPLANNED, Text("Some work has no date, so it cannot be compared with the approval.")
    return State.ACCEPTED, Text(
        "Revision {revision} was approved on {day}.", revision=current.revision, day=current.day
    )
