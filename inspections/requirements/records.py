"""Everything that the rules read about some welds, loaded in a fixed number of queries."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from inspections.ndt.models import STANDING, Inspection, InspectionRequest, ProposedResult, Repair
from inspections.requirements import hooks
from inspections.requirements.models import REJECTION, Disposition
from inspections.rules.book import RuleBook
from inspections.rules.facts import WeldFacts
from inspections.rules.plan import Planned, plan
from inspections.rules.schedule import Result
from inspections.sampling.models import LotMember
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Project, Role
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text


@dataclass
class WeldRecord:
    weld: Weld  # with its piece
    facts: WeldFacts
    planned: list[Planned]
    welder_ids: list[int] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)
    inspections: list[Inspection] = field(default_factory=list)  # standing ones, as they were entered
    objections: dict[int, Text] = field(default_factory=dict)  # by inspection id
    excused: set[int] = field(default_factory=set)
    proposals: list[ProposedResult] = field(default_factory=list)  # waiting ones
    places: list[LotMember] = field(default_factory=list)
    wanted_on: date | None = None

    @property
    def results(self) -> list[Result]:
        return [
            Result(
                i.code, i.method, i.is_rejection, i.repair, self.objections.get(i.pk), i.pk in self.excused
            )
            for i in self.inspections
        ]

    @property
    def counting(self) -> list[Inspection]:
        """Every rejection, and the acceptances that nothing speaks against."""
        return [inspection for inspection in self.inspections if inspection.pk not in self.objections]

    @property
    def last_welded(self) -> int:
        """The number of the latest repair that added metal, or 0."""
        return max((repair.number for repair in self.repairs if repair.is_welded), default=0)

    def made_on(self, repair: int) -> date | None:
        """The earliest day on which that repair, or for 0 the weld, can have been inspected."""
        days = [self.weld.weld_date, *(earlier.repaired_on for earlier in self.repairs[:repair])]
        return max(filter(None, days), default=None)


def load_records(project: Project, book: RuleBook, weld_ids: Collection[int]) -> dict[int, WeldRecord]:
    records: dict[int, WeldRecord] = {}
    for ids in batches(sorted(weld_ids)):
        records |= _load(project, book, ids)
    return records


def _load(project: Project, book: RuleBook, weld_ids: list[int]) -> dict[int, WeldRecord]:
    records: dict[int, WeldRecord] = {}
    plans: dict[WeldFacts, list[Planned]] = {}
    # Filtered here and not in SQL, where SQLite would walk the project's index instead of the keys.
    welds = [
        weld for weld in Weld.objects.filter(pk__in=weld_ids).order_by("pk") if weld.project_id == project.pk
    ]
    pieces = {piece.pk: piece for piece in Piece.objects.filter(pk__in={weld.piece_id for weld in welds})}
    for piece in pieces.values():
        piece.project = project
    for weld in welds:
        weld.project, weld.piece = project, pieces[weld.piece_id]
        facts = weld.facts
        if facts not in plans:
            plans[facts] = plan(facts, book)
        records[weld.pk] = WeldRecord(weld, facts, plans[facts])
    ours = {"weld_id__in": list(records)}
    for weld_id, welder_id in (
        Weld.welders.through.objects.filter(**ours).order_by("pk").values_list("weld_id", "welder_id")
    ):
        records[weld_id].welder_ids.append(welder_id)
    for repair in Repair.objects.filter(**ours):
        records[repair.weld_id].repairs.append(repair)
    for inspection in Inspection.objects.filter(STANDING, **ours).order_by("pk"):
        inspection.weld = records[inspection.weld_id].weld
        records[inspection.weld_id].inspections.append(inspection)
    for proposal in ProposedResult.objects.filter(state=ProposedResult.State.WAITING, **ours):
        records[proposal.weld_id].proposals.append(proposal)
    for place in (
        LotMember.objects.filter(**ours)
        .select_related("lot__reduction")
        .defer("lot__reduction__evidence")
        .order_by("pk")
    ):
        records[place.weld_id].places.append(place)
    for request in InspectionRequest.objects.filter(**ours).order_by("pk"):
        if request.repair == len(records[request.weld_id].repairs):
            records[request.weld_id].wanted_on = request.wanted_on
    _weigh_results(project, book, records)
    return records


def _weigh_results(project: Project, book: RuleBook, records: dict[int, WeldRecord]) -> None:
    inspections = [inspection for record in records.values() for inspection in record.inspections]
    acceptances = [inspection for inspection in inspections if not inspection.is_rejection]
    rejections = {inspection.pk: inspection for inspection in inspections if inspection.is_rejection}
    objections: dict[int, Text] = {}
    for find_objections in hooks.OBJECTIONS if acceptances else ():
        objections = find_objections(project, book, acceptances) | objections
    for inspection in acceptances:
        record = records[inspection.weld_id]
        if objection := _own_objection(inspection, record, book) or objections.get(inspection.pk):
            record.objections[inspection.pk] = objection
    excused = Disposition.objects.filter(source=REJECTION, subject_id__in=list(rejections))
    for inspection_id in excused.values_list("subject_id", flat=True):
        records[rejections[inspection_id].weld_id].excused.add(inspection_id)


def _own_objection(inspection: Inspection, record: WeldRecord, book: RuleBook) -> Text | None:
    made_on = record.made_on(inspection.repair)
    if made_on and inspection.inspected_on and inspection.inspected_on < made_on:
        return Text("The result is dated before the welding on {day}.", day=made_on)
    if inspection.capacity == Role.QC and inspection.code not in book.left_to_qc:
        return Text(
            "Accepted by QC. QA still owes it, unless the engineer leaves it to QC ({clause}).",
            clause=book.clauses["left_to_qc"],
        )
    return None
