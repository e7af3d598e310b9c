"""Keeps each welder's UT record current, and acts on it: suspension, and AISC's increase."""

from collections.abc import Sequence

from inspections.requirements.records import WeldRecord
from inspections.rules import reduction
from inspections.rules.book import RuleBook
from inspections.rules.reduction import UT, Standing, Tested
from inspections.rules.schedule import LotState
from inspections.sampling.lots import close_lots
from inspections.sampling.models import FirstTest, Lot, LotMember, RateChange
from inspections.welds.models import Welder
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

_COLUMNS = ("welder_id", "weld_id", "inspection_id", "tested_on", "pieces", "rejected")


def store_first_tests(book: RuleBook, records: Sequence[WeldRecord]) -> set[int]:
    """Returns the ids of the welders whose record changed."""
    wanted = set()
    for record in records:
        tests = [i for i in record.counting if i.code == UT and i.repair == 0]
        if tests and reduction.counts_for_welder(record.facts, record.planned):
            days = {i.pk: i.inspected_on or record.weld.weld_date or i.entered_at.date() for i in tests}
            first = min(tests, key=lambda i: (days[i.pk], i.pk))
            count = reduction.first_test(
                record.facts,
                book.reduction,
                first.is_rejection,
                first.rejectable_spans,
                first.rejected_pieces,
            )
            wanted |= {
                (welder, record.weld.pk, first.pk, days[first.pk], *count) for welder in record.welder_ids
            }
    rows = FirstTest.objects.filter(weld_id__in=[record.weld.pk for record in records])
    stored = {row[1:]: row[0] for row in rows.values_list("pk", *_COLUMNS)}
    for outdated in batches(pk for row, pk in stored.items() if row not in wanted):
        FirstTest.objects.filter(pk__in=outdated).delete()
    FirstTest.objects.bulk_create(
        FirstTest(**dict(zip(_COLUMNS, row, strict=True))) for row in sorted(wanted - stored.keys())
    )
    return {row[0] for row in wanted ^ stored.keys()}


def standing_of(welder: Welder, book: RuleBook) -> Standing:
    return reduction.standing(
        [Tested(*row) for row in welder.first_tests.values_list("pieces", "rejected")], book
    )


def review_welders(write: Write, book: RuleBook, welder_ids: set[int]) -> set[int]:
    """Returns the ids of the welds that a change of rate makes due."""
    reopened: set[int] = set()
    for ids in batches(sorted(welder_ids)):
        for welder in Welder.objects.filter(pk__in=ids):
            welder.project = write.project
            reopened |= _review(write, book, welder)
    return reopened


def _review(write: Write, book: RuleBook, welder: Welder) -> set[int]:
    rows = list(welder.first_tests.values_list("pieces", "rejected", "tested_on"))
    tests = [Tested(pieces, rejected) for pieces, rejected, _day in rows]
    now = reduction.standing(tests, book)
    became_eligible = now.eligible and not welder.eligible
    Welder.objects.filter(pk=welder.pk).update(
        tested=now.tested, rejected=now.rejected, eligible=now.eligible
    )
    reopened = _follow_increase(write, book, welder, tests)
    approvals = list(welder.rate_changes.filter(kind=RateChange.Kind.REDUCTION, suspended_at=None))
    if approvals:
        latest = approvals[-1]
        # Results dated before the approval were in its evidence, or only move the present rates.
        since = max(sum(day < latest.starts_on for *_count, day in rows), len(latest.evidence["tests"]))
        if not now.eligible or reduction.ever_left_limit(tests, since, book.reduction):
            reopened |= suspend(write, welder, _why_suspended(now, book))
    elif became_eligible and is_reducible(book):
        text = Text("Welder {stamp} is eligible for a UT reduction.", stamp=welder.stamp)
        key = f"eligible-{welder.pk}-{welder.rate_changes.count()}"
        notify(write, text, welder.get_absolute_url(), roles=[Role.ENGINEER], key=key)
    return reopened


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


def _follow_increase(write: Write, book: RuleBook, welder: Welder, tests: Sequence[Tested]) -> set[int]:
    running = welder.rate_changes.filter(kind=RateChange.Kind.INCREASE, ended_at=None)
    if book.increase is None or not reduction.is_increased(tests, book.increase):
        if running.update(ended_at=clock.now()):
            write.log("increase.ended", welder)
        return set()
    if running.exists():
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
