"""The rules applied to a log alone: what each weld needs, what it has, and each welder's record."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from inspections.rules import reduction
from inspections.rules.book import RuleBook
from inspections.rules.facts import FACT_LABELS, WeldFacts
from inspections.rules.owed import SETTLED, State
from inspections.rules.plan import Planned, code_answered, plan
from inspections.rules.reduction import UT, Scan, Standing, Tested
from inspections.rules.schedule import Result, WeldCase, schedule
from inspections.weldlog.columns import REJECTED
from inspections.weldlog.records import LoggedWeld
from qa_project.kit.messages import Text
from qa_project.kit.sheets import Table
from qa_project.kit.sheets.findings import Finding
from qa_project.kit.sheets.reading import CellReader
from qa_project.kit.text import natural_key

UNREAD = "unread"


@dataclass
class AuditedWeld:
    logged: LoggedWeld
    planned: list[Planned]
    tested: set[str]
    # By code, for every test that a rule or a rejection asks for.
    states: dict[str, State]

    @property
    def required(self) -> list[str]:
        return sorted(item.code for item in self.planned if not item.missing and item.rate == 100)

    @property
    def sampled(self) -> list[str]:
        return sorted(item.code for item in self.planned if not item.missing and item.rate < 100)

    @property
    def outstanding(self) -> dict[str, str]:
        """A log does not say which welds were drawn, so an untested one of a sample is not listed."""
        untested = set(self.sampled) - self.tested
        owed = {
            code: state.value
            for code, state in self.states.items()
            if state not in SETTLED and code not in untested
        }
        return owed | ({"result": UNREAD} if any(w.has_unread for w in self.logged.weldings) else {})


@dataclass
class Coverage:
    code: str
    clause: str
    rate: int
    welds: int = 0
    tested: int = 0
    accepted: int = 0
    rejected: int = 0
    unplanned: int = 0  # further welds that may need it


@dataclass
class WelderRecord:
    stamp: str
    welds: int
    standing: Standing
    # Welds that may hide a UT rejection. While there is one, the rate proves nothing.
    doubtful: int

    @property
    def eligible(self) -> bool:
        return self.standing.eligible and not self.doubtful


@dataclass
class Audit:
    book: RuleBook
    welds: list[AuditedWeld]
    coverage: list[Coverage]
    welders: list[WelderRecord]


def audit(cells: CellReader, welds: Sequence[LoggedWeld], book: RuleBook) -> Audit:
    @cache
    def plan_of(facts: WeldFacts) -> list[Planned]:
        return plan(facts, book)

    audited = [_judge(logged, plan_of(logged.facts), book) for logged in welds]
    note_unplanned(cells, [(weld.logged, weld.planned) for weld in audited])
    for weld in audited:
        drop_impossible_counts(cells, weld.logged, weld.logged.facts, book)
    return Audit(book, audited, _coverage(audited), _welders(audited, book))


def note_unplanned(cells: CellReader, welds: Sequence[tuple[LoggedWeld, Sequence[Planned]]]) -> None:
    """A finding for each empty cell that a rule needs, and one for each column that the log lacks."""
    lacking: Counter[tuple[Table, str]] = Counter()
    noted = {(finding.sheet, finding.row, finding.column) for finding in cells.findings}
    for logged, planned in welds:
        row = logged.row
        for fact in dict.fromkeys(fact for item in planned for fact in item.missing):
            if fact == "conditions" and logged.facts.conditions is not None:
                continue  # a blank there is no fault of the log; the weld is listed as outstanding
            if (column := row.column(fact)) is None:
                lacking[row.table, fact] += 1
            elif (row.table.sheet, row.number, column.heading) not in noted:
                text = Text("The rules need {fact} for this weld.", fact=Text(FACT_LABELS[fact]))
                cells.note(row, fact, "cannot-be-planned", text)
    for (table, fact), count in lacking.items():
        text = Text(
            "No column gives {fact}. Welds for which the rules need it: {count}.",
            fact=Text(FACT_LABELS[fact]),
            count=count,
        )
        cells.findings.append(Finding(table.sheet, table.header_row, "", "cannot-be-planned", text))


def drop_impossible_counts(cells: CellReader, logged: LoggedWeld, facts: WeldFacts, book: RuleBook) -> None:
    """Without its count, a rejection covers every piece of the weld."""
    for result in (result for welding in logged.weldings for result in welding.results):
        if result.rejected_pieces and result.rejected_pieces > (
            pieces := reduction.piece_count(facts, book.reduction)
        ):
            text = Text("The weld counts as only {count} pieces.", count=pieces)
            cells.note(result.row, "ut_rejected_pieces", "bad-number", text)
            result.rejected_pieces = None


def _judge(logged: LoggedWeld, planned: list[Planned], book: RuleBook) -> AuditedWeld:
    first = logged.weldings[0]
    results = [
        Result(code_answered(planned, r.method), r.method, r.verdict == REJECTED, welding.number)
        for welding in logged.weldings
        for r in welding.results
        if r.verdict
    ]
    case = WeldCase(planned, bool(first.welders), bool(first.day), logged.weldings[-1].number, results)
    states = {owed.code: owed.state for owed in schedule(case, book)}
    return AuditedWeld(logged, planned, {result.code for result in results}, states)


def _coverage(welds: Sequence[AuditedWeld]) -> list[Coverage]:
    found: dict[tuple[str, int], Coverage] = {}
    for weld in welds:
        for item in (item for item in weld.planned if not item.missing):
            line = found.setdefault((item.code, item.rate), Coverage(item.code, item.rule.clause, item.rate))
            line.welds += 1
            line.tested += item.code in weld.tested
            line.accepted += weld.states[item.code] == State.ACCEPTED
            line.rejected += weld.states[item.code] == State.REJECTED
    unplanned = Counter(item.code for weld in welds for item in weld.planned if item.missing)
    for line in found.values():
        line.unplanned = unplanned[line.code]
    return [found[key] for key in sorted(found)]


def _welders(welds: Sequence[AuditedWeld], book: RuleBook) -> list[WelderRecord]:
    made: Counter[str] = Counter()
    doubtful: Counter[str] = Counter()
    tests: dict[str, list[tuple[date, Tested]]] = defaultdict(list)
    for weld in welds:
        original, facts = weld.logged.weldings[0], weld.logged.facts
        made.update({stamp for welding in weld.logged.weldings for stamp in welding.welders})
        counts = reduction.counts_for_welder(facts, weld.planned)
        # A log does not say how a repair was made, so each is taken as welded.
        scanned = ([r for r in w.results if r.method == UT and r.verdict] for w in weld.logged.weldings)
        scans = next(filter(None, scanned), [])
        if scans and counts:
            read = [Scan(scan.verdict == REJECTED, counted=scan.rejected_pieces) for scan in scans]
            tested = reduction.pieces_tested(facts, book.reduction, read)
            for stamp in original.welders:
                tests[stamp].append((scans[0].day or original.day or date.max, tested))
        unread = any(r.method in ("", UT) and not r.verdict for r in original.results)
        unexplained = bool(weld.logged.repairs) and not original.was_rejected
        uncounted = any(scan.verdict == REJECTED for scan in scans) and not counts
        if any(item.code == UT for item in weld.planned) and (unread or unexplained or uncounted):
            doubtful.update(original.welders)
    return [
        WelderRecord(
            stamp,
            made[stamp],
            reduction.standing([test for _day, test in sorted(tests[stamp], key=lambda t: t[0])], book),
            doubtful[stamp],
        )
        for stamp in sorted(made, key=natural_key)
    ]
