"""Keeps each welder's UT record current, and acts on it: suspension, and AISC's increase."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from inspections.ndt.models import Repair
from inspections.requirements.records import WeldRecord
from inspections.rules import reduction
from inspections.rules.book import RuleBook
from inspections.rules.reduction import UT, Scan, Standing, Tested
from inspections.rules.schedule import LotState
from inspections.sampling.lots import close_lots
from inspections.sampling.models import FirstTest, Lot, LotMember, RateChange
from inspections.welds.models import Welder
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows, update_rows
from qa_project.kit.messages import Text

_COLUMNS = ("welder_id", "weld_id", "inspection_id", "tested_on", "pieces", "rejected")
_Row = tuple[int, int, int, date, int, int]


def store_first_tests(book: RuleBook, records: Sequence[WeldRecord]) -> dict[int, date]:
    """Returns the welders whose record changed, by id, with the day of the earliest test that did."""
    repairers = _replacers(records)
    wanted = {row for record in records for row in _first_tests(book, record, repairers)}
    rows = FirstTest.objects.filter(weld_id__in=[record.weld.pk for record in records])
    stored = {row[1:]: row[0] for row in rows.values_list("pk", *_COLUMNS)}
    for outdated in batches(pk for row, pk in stored.items() if row not in wanted):
        FirstTest.objects.filter(pk__in=outdated).delete()
    insert_rows(FirstTest, _COLUMNS, sorted(wanted - stored.keys()))
    since: dict[int, date] = {}
    moved: dict[int, Tested] = {}
    for row in wanted ^ stored.keys():
        welder_id, _weld_id, _inspection_id, day, pieces, rejected = row
        sign, so_far = 1 if row in wanted else -1, moved.get(welder_id, Tested(0, 0))
        moved[welder_id] = Tested(so_far.pieces + sign * pieces, so_far.rejected + sign * rejected)
        since[welder_id] = min(day, since.get(welder_id, day))
    welders = [welder for ids in batches(moved) for welder in Welder.objects.filter(pk__in=ids)]
    for welder in welders:
        # Never below 0, so that `recompute` can mend a damaged total.
        welder.tested = max(welder.tested + moved[welder.pk].pieces, 0)
        welder.rejected = max(welder.rejected + moved[welder.pk].rejected, 0)
    update_rows(welders, ["tested", "rejected"])
    return since


def _replacers(records: Sequence[WeldRecord]) -> dict[int, list[int]]:
    """By repair id, the welders who made a weld anew."""
    ids = [repair.pk for record in records for repair in record.repairs if repair.replaces]
    found = defaultdict(list)
    for link in Repair.welders.through.objects.filter(repair_id__in=ids):
        found[link.repair_id].append(link.welder_id)
    return found


def _first_tests(book: RuleBook, record: WeldRecord, replacers: dict[int, list[int]]) -> list[_Row]:
    """Each length counts once, when it is first tested; a later rejection of that same metal makes it rejected."""
    tests = [result for result in record.counting if result.code == UT]
    if not (tests and reduction.counts_for_welder(record.facts, record.planned)):
        return []
    first_repair = min(test.repair for test in tests)
    metal = reduction.same_metal(first_repair, (r.number for r in record.repairs if r.is_welded))
    tests = [test for test in tests if test.repair in metal]
    scans = [
        Scan(test.is_rejection, test.rejectable_spans, test.rejected_pieces, record.stretch_of(test))
        for test in tests
    ]
    count = reduction.pieces_tested(record.facts, book.reduction, scans)
    dated = sorted(
        (t.inspected_on or record.weld.weld_date or t.entered_at.date(), t.pk, t.is_rejection) for t in tests
    )
    # It takes the place of its last rejection, so that the recent pieces show it.
    day, result_id, _is_rejection = next((one for one in reversed(dated) if one[2]), dated[0])
    replaced = [repair.pk for repair in record.repairs[:first_repair] if repair.replaces]
    welders = replacers[replaced[-1]] if replaced else record.welder_ids
    return [(welder, record.weld.pk, result_id, day, *count) for welder in welders if count.pieces]


def standing_of(welder: Welder, book: RuleBook) -> Standing:
    return reduction.standing(
        [Tested(*row) for row in welder.first_tests.values_list("pieces", "rejected")], book
    )


def review_welders(write: Write, book: RuleBook, changed_since: Mapping[int, date]) -> set[int]:
    """Returns the ids of the welds that a change of rate makes due. `date.min` reads a whole record."""
    reopened: set[int] = set()
    for ids in batches(sorted(changed_since)):
        changes = defaultdict(list)
        for change in RateChange.objects.filter(welder_id__in=ids, suspended_at=None):
            changes[change.welder_id].append(change)
        welders = list(Welder.objects.filter(pk__in=ids))
        for welder in welders:
            welder.project = write.project
            reopened |= _review(write, book, welder, changes[welder.pk], changed_since[welder.pk])
        update_rows(welders, ["tested", "rejected", "eligible"])
    return reopened


def _recent_record(welder: Welder, book: RuleBook, since: date) -> list[tuple[int, int, date]]:
    """The tests from that day on, and a window of pieces before them. One more row stands for all the rest."""
    tests = welder.first_tests.values_list("pieces", "rejected", "tested_on")
    if since == date.min:
        return list(tests)
    window = tests.filter(tested_on__lt=since).reverse()[: book.reduction.least_pieces]
    rows = [*list(window)[::-1], *(tests.filter(tested_on__gte=since) if since < date.max else ())]
    pieces, rejected = sum(row[0] for row in rows), sum(row[1] for row in rows)
    return [(welder.tested - pieces, welder.rejected - rejected, date.min), *rows]


def _review(
    write: Write, book: RuleBook, welder: Welder, changes: Sequence[RateChange], changed_since: date
) -> set[int]:
    approvals = [change for change in changes if change.kind == RateChange.Kind.REDUCTION]
    # A record can be years long. An increase is replayed from its start, and a reduction from what changed.
    is_whole = book.increase is not None or changed_since == date.min
    read_from = date.min if is_whole else changed_since if approvals else date.max
    rows = _recent_record(welder, book, read_from)
    tests = [Tested(pieces, rejected) for pieces, rejected, _day in rows]
    now = reduction.standing(tests, book)
    became_eligible = now.eligible and not welder.eligible
    welder.tested, welder.rejected, welder.eligible = now.tested, now.rejected, now.eligible
    is_increased = any(c.kind == RateChange.Kind.INCREASE and c.ended_at is None for c in changes)
    reopened = _follow_increase(write, book, welder, tests, is_increased)
    if approvals:
        since = _first_to_replay(welder, approvals[-1], [day for *_count, day in rows], read_from)
        if not now.eligible or reduction.ever_left_limit(tests, since, book.reduction):
            reopened |= suspend(write, welder, _why_suspended(now, book))
    elif became_eligible and is_reducible(book):
        text = Text("Welder {stamp} is eligible for a UT reduction.", stamp=welder.stamp)
        key = f"eligible-{welder.pk}-{welder.rate_changes.count()}"
        notify(write, text, welder.get_absolute_url(), roles=[Role.ENGINEER], key=key)
    return reopened


def _first_to_replay(welder: Welder, approval: RateChange, days: Sequence[date], read_from: date) -> int:
    """An index into `days`. Results dated before the approval were in its evidence, or only move the present rates."""
    in_evidence = len(approval.evidence["tests"])
    # How far the indexes of the whole record are ahead of these.
    unread = 0 if read_from == date.min else welder.first_tests.count() - len(days)
    earlier = sum(day < max(approval.starts_on, read_from) for day in days)
    return max(earlier, in_evidence - unread)


def is_reducible(book: RuleBook) -> bool:
    rule = book.rule(UT)
    return rule is not None and rule.reducible and rule.rate == 100


def _why_suspended(now: Standing, book: RuleBook) -> Text:
    if now.pieces_short:
        return Text("Only {tested} tested pieces remain on record.", tested=now.tested)
    return Text(
        "The reject rate left the limit of {limit}. Rejected pieces: {rejected} of {tested} overall, "
        "{recent_rejected} of the last {recent_tested}.",
        limit=f"{float(book.reduction.percent):g}%",
        rejected=now.rejected,
        tested=now.tested,
        recent_rejected=now.recent_rejected,
        recent_tested=now.recent_tested,
    )


def suspend(write: Write, welder: Welder, reason: Text) -> set[int]:
    """Returns the ids of the welds that the welder's reductions had put into lots."""
    approvals = welder.rate_changes.filter(kind=RateChange.Kind.REDUCTION, suspended_at=None)
    affected = set(LotMember.objects.filter(lot__reduction__in=approvals).values_list("weld_id", flat=True))
    approvals.filter(ended_at=None).update(ended_at=clock.now())
    approvals.update(suspended_at=clock.now(), suspension_reason=reason.to_json())
    write.log("reduction.suspended", welder, after={"reason": reason})
    text = Text(
        "The UT reduction of welder {stamp} is suspended. {reason}", stamp=welder.stamp, reason=reason
    )
    notify(write, text, welder.get_absolute_url(), roles=[Role.ENGINEER, Role.QA, Role.CONTRACTOR])
    return affected


def _follow_increase(
    write: Write, book: RuleBook, welder: Welder, tests: Sequence[Tested], is_running: bool
) -> set[int]:
    if book.increase is None or not reduction.is_increased(tests, book.increase):
        if is_running:
            welder.rate_changes.filter(kind=RateChange.Kind.INCREASE, ended_at=None).update(
                ended_at=clock.now()
            )
            write.log("increase.ended", welder)
        return set()
    if is_running:
        return set()
    RateChange.objects.create(
        project=write.project,
        welder=welder,
        kind=RateChange.Kind.INCREASE,
        rate=100,
        starts_on=write.project.today(),
    )
    write.log("increase.started", welder, after={"rate": 100})
    text = Text("Welder {stamp} now needs UT of every weld.", stamp=welder.stamp)
    notify(write, text, welder.get_absolute_url(), roles=[Role.ENGINEER, Role.QA, Role.CONTRACTOR])
    open_lots = Lot.objects.filter(welder=welder, code=UT, state=LotState.OPEN)
    open_lots.update(rate=100)
    return close_lots(write, list(open_lots))
