"""Everything that the rules read about some welds, loaded in a fixed number of queries."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from itertools import islice, pairwise

from django.db.models import F, Q

from inspections.ndt.models import Inspection, InspectionRequest, ProposedResult, Repair, Verdict
from inspections.ndt.placing import welding_rejected
from inspections.requirements import hooks
from inspections.requirements.reworks import Rework
from inspections.requirements.weighing import weigh_results
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.facts import WeldFacts
from inspections.rules.plan import Planned, plan
from inspections.rules.schedule import Result
from inspections.rules.seam import Stretch
from inspections.sampling.models import LotMember
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

_WAITING = Q(state=ProposedResult.State.WAITING)
_SELF_DISMISSED = Q(
    state=ProposedResult.State.DISMISSED, verdict=Verdict.REJECTED, decided_by=F("proposed_by")
)


@dataclass
class Withdrawal:
    """A rejection that a correction has voided, or turned into an acceptance."""

    rejection: Inspection
    correction: Inspection
    is_agreed: bool = False

    @property
    def code(self) -> str:
        return f"withdrawn-{self.rejection.pk}"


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
    cut_out: dict[int, Text] = field(default_factory=dict)  # excused rejections of metal since replaced
    proposals: list[ProposedResult] = field(default_factory=list)  # waiting ones
    places: list[LotMember] = field(default_factory=list)
    wanted_on: date | None = None
    superseded: dict[int, Inspection] = field(default_factory=dict)
    voids: list[Inspection] = field(default_factory=list)
    withdrawals: list[Withdrawal] = field(default_factory=list)
    self_dismissed: list[ProposedResult] = field(default_factory=list)
    reworks: list[Rework] = field(default_factory=list)
    # Acceptances whose only fault is later rework. They are still a sample of the welder's work.
    overtaken: set[int] = field(default_factory=set)
    seen: dict[int, WeldFacts] = field(default_factory=dict)  # by inspection id, if the facts changed since

    @property
    def results(self) -> list[Result]:
        return [
            Result(
                i.code,
                i.method,
                i.is_rejection,
                i.repair,
                self.objections.get(i.pk) or self.cut_out.get(i.pk),
                i.pk in self.excused,
                self.stretch_of(i),
                withdrawn=i.pk in self.superseded,
            )
            for i in (*self.inspections, *self.disputed)
        ]

    @property
    def disputed(self) -> list[Inspection]:
        """Withdrawn rejections that still bind, since no second person has agreed."""
        return [withdrawal.rejection for withdrawal in self.withdrawals if not withdrawal.is_agreed]

    @property
    def rejections(self) -> list[Inspection]:
        return [*(result for result in self.inspections if result.is_rejection), *self.disputed]

    @property
    def awaits_repair(self) -> bool:
        return any(r.repair >= len(self.repairs) and r.pk not in self.excused for r in self.rejections)

    @property
    def counting(self) -> list[Inspection]:
        """Every rejection, and the acceptances that nothing spoke against when they were given."""
        sound = [i for i in self.inspections if i.pk not in self.objections or i.pk in self.overtaken]
        return [*sound, *self.disputed]

    @property
    def doubtful_proposals(self) -> list[ProposedResult]:
        """A file's rejection counts even before an inspector adopts it; so does a word that may be one."""
        return [one for one in self.proposals if not (one.verdict == Verdict.ACCEPTED and one.method)]

    @property
    def last_replaced(self) -> int:
        """The number of the latest repair that made the whole weld anew, or 0."""
        return max((repair.number for repair in self.repairs if repair.replaces), default=0)

    def stretch_of(self, result: Inspection) -> Stretch:
        """What it covered of the weld as long as it then was."""
        stretch, seen = result.stretch, self.seen.get(result.pk)
        return stretch.within(seen.length) if seen and seen.length != self.facts.length else stretch

    def versions(self, result: Inspection) -> list[Inspection]:
        """From this result back to the entry that it corrects."""
        found = [result]
        while earlier_id := found[-1].supersedes_id:
            found.append(self.superseded[earlier_id])
        return found

    def first_entry(self, result: Inspection) -> Inspection:
        return self.versions(result)[-1]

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


def load_record(weld: Weld) -> WeldRecord:
    return record_of(weld, load_records(weld.project, project_book(weld.project), [weld.pk]))


def record_of(weld: Weld, records: dict[int, WeldRecord]) -> WeldRecord:
    if weld.pk not in records:
        raise InputError(Text("This project has no such weld."), "weld")
    return records[weld.pk]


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
    _add_results(records, list(Inspection.objects.filter(**ours).order_by("pk")))
    for proposal in ProposedResult.objects.filter(_WAITING | _SELF_DISMISSED, **ours).order_by("pk"):
        record = records[proposal.weld_id]
        is_waiting = proposal.state == ProposedResult.State.WAITING
        (record.proposals if is_waiting else record.self_dismissed).append(proposal)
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
    for find_reworks in hooks.REWORKS:
        for weld_id, rework in find_reworks(project, list(records.values())):
            records[weld_id].reworks.append(rework)
    weigh_results(project, book, records)
    return records


def _add_results(records: dict[int, WeldRecord], results: list[Inspection]) -> None:
    superseded = {result.supersedes_id for result in results}
    for result in results:
        record = records[result.weld_id]
        result.weld = record.weld
        if result.is_rejection:
            _place(result, record)
        if result.pk in superseded:
            record.superseded[result.pk] = result
            continue
        (record.voids if result.verdict == Verdict.VOID else record.inspections).append(result)
        if result.supersedes_id and not result.is_rejection:
            lifted = (pair for pair in pairwise(record.versions(result)) if pair[1].is_rejection)
            record.withdrawals += [Withdrawal(old, new) for new, old in islice(lifted, 1)]


def _place(rejection: Inspection, record: WeldRecord) -> None:
    """Entry places a rejection. This is for a date corrected since, and for results stored by 0.1.0."""
    first = record.first_entry(rejection)
    later = [repair for repair in record.repairs if first.source or first.entered_at <= repair.entered_at]
    rejection.repair = welding_rejected(rejection.repair, rejection.inspected_on, record.repairs, later)
