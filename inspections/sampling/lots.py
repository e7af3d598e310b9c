"""Puts completed welds into lots, draws the samples, and keeps each lot's state current."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Count, Max

from inspections.ndt.models import Verdict
from inspections.requirements.records import WeldRecord
from inspections.rules import sampling
from inspections.rules.book import RuleBook
from inspections.rules.plan import Planned
from inspections.rules.reduction import UT
from inspections.rules.schedule import LotPlace, LotState
from inspections.rules.seam import gaps
from inspections.sampling.models import DOUBTED, LEFT, Lot, LotMember, RateChange
from inspections.welds.models import Weld
from qa_project.core.audit import Write, entries_about
from qa_project.core.models import Project
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_records, insert_rows


class LotKind(NamedTuple):
    """Welds of one kind share a lot."""

    welder_id: int
    code: str
    rate: int
    reduction_id: int | None

    @classmethod
    def of(cls, lot: Lot) -> "LotKind":
        return cls(lot.welder_id, lot.code, lot.rate, lot.reduction_id)

    def is_served_by(self, lot: Lot) -> bool:
        return self._replace(rate=lot.rate) == LotKind.of(lot) and lot.rate >= self.rate


class Rates:
    """Which lots each of these welds belongs in: one for each welder and sampled test."""

    def __init__(self, records: Sequence[WeldRecord], book: RuleBook | None = None) -> None:
        self._changes = defaultdict(list)
        welder_ids = {welder_id for record in records for welder_id in record.welder_ids}
        for change in RateChange.objects.filter(welder_id__in=welder_ids, suspended_at=None).defer(
            "evidence"
        ):
            self._changes[change.welder_id].append(change)
        self._may_reduce = not (book and self._changes and is_too_small(records[0].weld.project, book))
        self.kinds = {
            record.weld.pk: [kind for item in record.planned for kind in self._kinds(record, item)]
            for record in records
        }

    def sampled_at(self, record: WeldRecord) -> dict[str, int]:
        return {
            kind.code: kind.rate for kind in sorted(self.kinds[record.weld.pk], key=lambda kind: kind.rate)
        }

    def in_force(self, place: LotMember) -> bool:
        return any(kind.is_served_by(place.lot) for kind in self.kinds[place.weld_id])

    def places(self, record: WeldRecord) -> list[LotPlace]:
        return [
            LotPlace(
                p.lot.code, str(p.lot), LotState(p.lot.state), p.drawn, p.lot.is_suspended, self.in_force(p)
            )
            for p in record.places
        ]

    def _kinds(self, record: WeldRecord, item: Planned) -> list[LotKind]:
        """Empty where the weld is tested in full. With two welders, both must be sampled."""
        if item.missing or (item.rate == 100 and not item.reducible):
            return []
        kinds = [self._kind(record, item, welder_id) for welder_id in record.welder_ids]
        return [] if None in kinds else list(filter(None, kinds))

    def _kind(self, record: WeldRecord, item: Planned, welder_id: int) -> LotKind | None:
        weld = record.weld
        entered = weld.completed_at or clock.now()
        not_yet_ended = [c for c in self._changes[welder_id] if c.ended_at is None or entered <= c.ended_at]
        if item.rate < 100:
            kind = LotKind(welder_id, item.code, item.rate, None)
            increased = item.code == UT and any(c.kind == RateChange.Kind.INCREASE for c in not_yet_ended)
            return None if increased and not any(kind.is_served_by(p.lot) for p in record.places) else kind
        for change in not_yet_ended if self._may_reduce else ():
            is_in_time = change.started_at < entered and weld.weld_date and weld.weld_date >= change.starts_on
            if change.kind == RateChange.Kind.REDUCTION and is_in_time and change.rate < 100:
                return LotKind(welder_id, item.code, change.rate, change.pk)
        return None


def is_too_small(project: Project, book: RuleBook) -> bool:
    """For a UT reduction to take effect."""
    limit = book.reduction.none_up_to_welds
    return bool(limit) and not Weld.objects.filter(project=project)[limit : limit + 1].exists()


def update_lots(write: Write, rates: Rates, records: Sequence[WeldRecord]) -> set[int]:
    """Updates `records` in place, and returns the ids of all the welds in lots that changed."""
    # A weld that no longer belongs leaves an open lot. It never leaves a closed one.
    leaving = [p for r in records for p in r.places if p.lot.closed_at is None and not rates.in_force(p)]
    for places in batches(leaving):
        LotMember.objects.filter(pk__in=[place.pk for place in places]).delete()
    lot_ids = {place.lot_id for place in leaving} | _store_outcomes(records) | _join(write, rates, records)
    changed: set[int] = set()
    for ids in batches(sorted(lot_ids)):
        changed |= _advance(write, list(Lot.objects.filter(pk__in=ids).order_by("pk")))
    if lot_ids:
        by_weld = {record.weld.pk: record for record in records}
        for record in records:
            record.places = []
        places_now = LotMember.objects.filter(weld_id__in=list(by_weld)).select_related("lot__reduction")
        for place in places_now.defer("lot__reduction__evidence").order_by("pk"):
            by_weld[place.weld_id].places.append(place)
    return changed


def close_lots(write: Write, lots: Sequence[Lot]) -> set[int]:
    """Draw from these lots now, full or not. Returns the ids of their welds."""
    return _advance(write, lots, closing=True)


def leave_closed_lots(write: Write, places: Sequence[LotMember]) -> set[int]:
    """For a weld that is removed. Returns the ids of the welds that this bears on."""
    LotMember.objects.filter(pk__in=[place.pk for place in places]).update(outcome=LEFT)
    return _advance(write, list(Lot.objects.filter(pk__in=[place.lot_id for place in places]).order_by("pk")))


def draw_replays(project: Project, lot: Lot) -> bool:
    """The first sample must be drawn, and any further weld must be the next by its ticket."""
    members = list(lot.members.all())
    first = sampling.draw(project.sampling_secret, lot.pk, [member.weld_id for member in members], lot.rate)
    drawn = {member.weld_id for member in members if member.drawn}
    logged = entries_about([lot]).filter(action="lot.drawn").values_list("after", flat=True)
    further = {weld_id for after in logged if "weld_ids" not in after for weld_id in after["drawn_ids"]}
    return drawn == first | further and _sample(project, lot, members) <= drawn


def _sample(project: Project, lot: Lot, members: Sequence[LotMember]) -> set[int]:
    """Of the welds that still belong: the lowest tickets, and at least all up to the last one drawn."""
    secret = project.sampling_secret
    tickets = {member: sampling.ticket(secret, lot.pk, member.weld_id) for member in members}
    last_drawn = max((ticket for member, ticket in tickets.items() if member.drawn), default="")
    staying = [member for member in members if member.outcome != LEFT]
    passed = {member.weld_id for member in staying if tickets[member] <= last_drawn}
    return passed | sampling.draw(secret, lot.pk, [member.weld_id for member in staying], lot.rate)


def _outcome(record: WeldRecord, code: str, welder_id: int) -> str:
    results = [result for result in record.counting if result.code == code]
    if any(result.is_rejection for result in results):
        return Verdict.REJECTED.value
    item = next((item for item in record.planned if item.code == code), None)
    if item is None or welder_id not in record.welder_ids:
        return LEFT
    if any(proposal.method in ("", *item.rule.methods) for proposal in record.doubtful_proposals):
        return DOUBTED
    replaced = min((repair.number for repair in record.repairs if repair.replaces), default=None)
    own = [record.stretch_of(result) for result in results if replaced is None or result.repair < replaced]
    if not gaps(own, record.facts.length):
        return Verdict.ACCEPTED.value
    return LEFT if replaced else ""


def _store_outcomes(records: Sequence[WeldRecord]) -> set[int]:
    changed = defaultdict(list)
    for record in records:
        for place in record.places:
            if (outcome := _outcome(record, place.lot.code, place.lot.welder_id)) != place.outcome:
                changed[outcome].append(place)
    for outcome, places in changed.items():
        LotMember.objects.filter(pk__in=[place.pk for place in places]).update(outcome=outcome)
    return {place.lot_id for places in changed.values() for place in places}


def _join(write: Write, rates: Rates, records: Sequence[WeldRecord]) -> set[int]:
    joining = [
        (record, kind)
        for record in sorted(records, key=lambda r: (r.weld.weld_date is None, r.weld.weld_date, r.weld.pk))
        for kind in rates.kinds[record.weld.pk]
        if not any(kind.is_served_by(place.lot) for place in record.places)
    ]
    if not joining:
        return set()
    lots = Lot.objects.filter(project=write.project)
    counted = lots.filter(
        state=LotState.OPEN, welder__in={kind.welder_id for _record, kind in joining}
    ).annotate(welds=Count("members"))
    open_lots = {LotKind.of(lot): lot for lot in counted}
    filled = Counter({lot.number: lot.welds for lot in counted})
    number = lots.aggregate(last=Max("number"))["last"] or 0
    new_lots, members = [], []
    for record, kind in joining:
        lot: Lot | None = open_lots.get(kind)
        if lot is None or filled[lot.number] >= lot.size:
            number += 1
            lot = Lot(
                project=write.project, number=number, size=sampling.lot_size(kind.rate), **kind._asdict()
            )
            open_lots[kind] = lot  # type: ignore[assignment]
            new_lots.append(lot)
        filled[lot.number] += 1
        members.append((lot, record.weld.pk, False, _outcome(record, kind.code, kind.welder_id)))
    insert_records(new_lots)
    insert_rows(LotMember, ["lot", "weld", "drawn", "outcome"], [(lot.pk, *rest) for lot, *rest in members])
    return {lot.pk for lot, *_rest in members}


def _advance(write: Write, lots: Sequence[Lot], closing: bool = False) -> set[int]:
    members_of = defaultdict(list)
    for member in LotMember.objects.filter(lot__in=lots).order_by("pk"):
        members_of[member.lot_id].append(member)
    drawn, closed, moved, changed = [], [], defaultdict(list), set()
    for lot in lots:
        members = members_of[lot.pk]
        has_rejection = any(member.outcome == Verdict.REJECTED for member in members)
        if lot.closed_at is None:
            if not members or not (closing or has_rejection or len(members) >= lot.size):
                continue
            weld_ids = [member.weld_id for member in members]
            sample = sampling.draw(write.project.sampling_secret, lot.pk, weld_ids, lot.rate)
            for member in members:
                member.drawn = member.weld_id in sample
            drawn += [member.pk for member in members if member.drawn]
            closed.append(lot.pk)
            write.log("lot.drawn", lot, after={"rate": lot.rate, "weld_ids": weld_ids, "drawn_ids": sample})
        # A sample that is no longer of this lot vouches for nothing, so the next weld takes its place.
        if further := _sample(write.project, lot, members) - {m.weld_id for m in members if m.drawn}:
            for member in (member for member in members if member.weld_id in further):
                member.drawn = True
                drawn.append(member.pk)
            changed |= further
            write.log("lot.drawn", lot, after={"drawn_ids": further})
        is_accepted = all(
            m.outcome in (Verdict.ACCEPTED, LEFT) if m.drawn else m.outcome != DOUBTED for m in members
        )
        state = LotState.FAILED if has_rejection else LotState.PASSED if is_accepted else LotState.TESTING
        if state != lot.state:
            moved[state].append(lot.pk)
            changed |= {member.weld_id for member in members}
    for ids in batches(drawn):
        LotMember.objects.filter(pk__in=ids).update(drawn=True)
    Lot.objects.filter(pk__in=closed).update(closed_at=clock.now())
    for state, ids in moved.items():
        Lot.objects.filter(pk__in=ids).update(state=state.value)
    return changed
