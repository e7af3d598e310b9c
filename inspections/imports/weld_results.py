"""What a log's repairs and results would add to a weld. Nothing is added twice, and no rejection is lost."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from inspections.imports.kinds import Line, Reading, stated
from inspections.ndt import results
from inspections.ndt.models import Inspection, ProposedResult, Repair
from inspections.ndt.placing import welding_rejected
from inspections.ndt.repairs import RepairDraft
from inspections.ndt.results import ResultDraft
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.plan import code_answered
from inspections.weldlog.columns import ACCEPTED, REJECTED, RESULTS
from inspections.weldlog.records import LoggedResult, LoggedWeld, Welding
from inspections.welds.models import Weld
from qa_project.core.models import Role
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.text import match_key

LONGEST_WORDS = 200


class Settled(NamedTuple):
    """A result that was corrected, or a proposal that was decided. The same file must not bring it back."""

    repair: int
    method: str
    verdict: str
    inspected_on: date | None
    report_number: str
    words: str = ""


History = list[Settled]


@dataclass
class ResultPlan:
    repairs: list[RepairDraft] = field(default_factory=list)
    drafts: list[ResultDraft] = field(default_factory=list)
    proposals: list[ProposedResult] = field(default_factory=list)

    def attach_to(self, weld: Weld) -> None:
        added: list[RepairDraft | ResultDraft | ProposedResult] = [
            *self.repairs,
            *self.drafts,
            *self.proposals,
        ]
        for item in added:
            item.weld = weld


def load_histories(weld_ids: Collection[int]) -> dict[int, History]:
    names = ("weld_id", "repair", "method", "verdict", "inspected_on", "report_number")
    corrected = Inspection.objects.filter(weld_id__in=weld_ids, superseded_by__isnull=False)
    decided = ProposedResult.objects.filter(weld_id__in=weld_ids).exclude(state=ProposedResult.State.WAITING)
    histories: dict[int, History] = defaultdict(list)
    for weld_id, *values in (*corrected.values_list(*names), *decided.values_list(*names, "words")):
        histories[weld_id].append(Settled(*values))
    return histories


def plan_results(
    reading: Reading, book: RuleBook, logged: LoggedWeld, line: Line, record: WeldRecord, history: History
) -> ResultPlan:
    """`record` gains the planned repairs and results, unsaved, so that each is checked against the last."""
    planner = _Planner(reading, book, line, record, history, bool(logged.repairs))
    for welding in logged.weldings:
        if 0 < welding.number <= len(record.repairs):
            planner.compare_repair(welding)
        elif welding.number and not planner.add_repair(welding):
            continue
        for result in welding.results:
            planner.add_result(result, welding.number)
    return planner.plan


@dataclass
class _Planner:
    reading: Reading
    book: RuleBook
    line: Line
    record: WeldRecord
    history: History
    lists_repairs: bool
    plan: ResultPlan = field(default_factory=ResultPlan)

    def compare_repair(self, welding: Welding) -> None:
        stored, stamps = self.record.repairs[welding.number - 1], set(map(match_key, welding.welders))
        other_welders = stamps and stamps != {welder.key for welder in stored.welders.all()}
        if other_welders or welding.day not in (None, stored.repaired_on):
            text = Text("{repair} is on record with another welder or date.", repair=welding.row.text("weld"))
            self.reading.refuse(self.line, text, "weld", welding.row)

    def add_repair(self, welding: Welding) -> bool:
        record, name = self.record, f"R{welding.number}"
        if refusal := self._why_no_repair(welding):
            self.reading.refuse(self.line, refusal, "weld", welding.row)
            # A repair that cannot be entered still tells of a rejection.
            words = [welding.row.text("weld"), *(f"{r.method} {r.written}".strip() for r in welding.results)]
            self.add_result(LoggedResult(welding.row, "", "", ", ".join(words)), len(record.repairs))
            return False
        # The reader has already said so of a weld that is new.
        if not self.line.is_new and all(r.repair != len(record.repairs) for r in self._rejections()):
            text = Text(
                "{repair} is a repair, but no rejection precedes it.", repair=welding.row.text("weld")
            )
            self.reading.cells.note(welding.row, "weld", "repair-without-rejection", text)
        record.repairs.append(Repair(number=welding.number, repaired_on=welding.day))
        self.plan.repairs.append(RepairDraft(record.weld, welding.welders, welding.day, welding.wps))
        self.line.changes.append(stated(N_("Repair"), [name, *welding.welders, *filter(None, [welding.day])]))
        return True

    def _why_no_repair(self, welding: Welding) -> Text | None:
        record, name = self.record, welding.row.text("weld")
        if welding.number > len(record.repairs) + 1:
            return Text("{repair} is listed without R{number}.", repair=name, number=len(record.repairs) + 1)
        rejected_on = [result.inspected_on for result in self._rejections()]
        earliest = max(filter(None, [record.made_on(len(record.repairs)), *rejected_on]), default=None)
        if welding.day and earliest and welding.day < earliest:
            return Text("{repair} is dated before the weld or the rejection that it follows.", repair=name)
        return None

    def add_result(self, result: LoggedResult, repair: int) -> None:
        if not result.verdict:
            self._add_unread(result, repair)
            return
        if self._is_known(result, repair):
            return
        if result.verdict == REJECTED:
            repair = self._welding_rejected(result, repair)
        draft = ResultDraft(
            weld=self.record.weld,
            method=result.method,
            verdict=result.verdict,
            inspected_on=result.day,
            code=code_answered(self.record.planned, result.method),
            repair=repair,
            report_number=result.report,
            rejected_pieces=result.rejected_pieces,
            source=self.reading.source(result.row),
        )
        shown = _described(result, repair)
        try:
            self._check(draft)
        except InputError as error:
            text = Text("{change}. {cause}", change=shown, cause=error.text)
            self.reading.refuse(self.line, text, result.method.lower(), result.row)
            if result.verdict == REJECTED:
                self._propose(result, repair, shown)
            return
        if results.may_record(self.reading.roles, result.method):
            self.plan.drafts.append(draft)
            self.record.inspections.append(
                _stand_in(draft.code, draft.method, draft.verdict, repair, result.day, result.report)
            )
            self.line.changes.append(shown)
        else:
            self._propose(result, repair, shown)

    def _rejections(self) -> list[Inspection | ProposedResult]:
        known: list[Inspection | ProposedResult] = [*self.record.rejections, *self.record.proposals]
        return [result for result in known if result.verdict == REJECTED]

    def _check(self, draft: ResultDraft) -> None:
        rejected = {(result.repair, result.method) for result in self._rejections()}
        if draft.verdict == ACCEPTED and (draft.repair, draft.method) in rejected:
            raise InputError(
                Text(
                    "A rejection is on record, and an import cannot undo it. List the repair as {repair}.",
                    repair=f"{self.record.weld.number}R{len(self.record.repairs) + 1}",
                )
            )
        results.check(draft, self.record, self.book, self.reading.cells.today)

    def _is_known(self, result: LoggedResult, repair: int) -> bool:
        def is_same(other: Inspection | ProposedResult | Settled) -> bool:
            # A log with one row for each weld shows its latest state, which may be that of a repair.
            may_be_later = result.verdict == REJECTED or not self.lists_repairs
            same_welding = other.repair == repair or (other.repair > repair and may_be_later)
            return same_welding and (other.method, other.verdict) == (result.method, result.verdict)

        # QC's acceptance does not stand in for QA's own.
        outranks_qc = Role.QA in self.reading.roles and result.verdict == ACCEPTED
        standing = [
            other
            for other in self.record.inspections
            if not (outranks_qc and other.capacity == Role.QC and other.code not in self.book.left_to_qc)
        ]
        alike: list[Inspection | ProposedResult] = [*standing, *self.record.proposals]
        if any(is_same(other) and not self._is_another(result, other) for other in alike):
            return True
        settled = any(is_same(old) and result.day in (None, old.inspected_on) for old in self.history)
        if settled and result.verdict == REJECTED and result.report:
            earlier: list[Inspection | ProposedResult | Settled] = [*alike, *self.history]
            reports = {match_key(old.report_number) for old in earlier if is_same(old) and old.report_number}
            settled = not reports or match_key(result.report) in reports
        if settled and result.verdict == REJECTED:
            text = Text(
                "An inspector has withdrawn this rejection. If it is a new one, give it its own date."
            )
            self.reading.cells.note(result.row, result.method.lower(), "rejection-not-read", text)
        return settled

    def _is_another(self, result: LoggedResult, known: Inspection | ProposedResult | Settled) -> bool:
        """Whether the row tells of a further test, where one with its method and verdict is on record."""
        if result.verdict == ACCEPTED:
            return bool(result.day and (known.inspected_on is None or known.inspected_on < result.day))
        if result.day and known.inspected_on and result.day != known.inspected_on:
            return True
        if result.report and known.report_number:
            return match_key(result.report) != match_key(known.report_number)
        if not result.day or known.inspected_on:
            return False
        repairs, retested = self.record.repairs, self._retested_before(result.day)
        later = [one for one in repairs if one.number not in retested]
        return welding_rejected(known.repair, result.day, repairs, later) > known.repair

    def _retested_before(self, day: date | None) -> set[int]:
        """The repairs that a result shows to have been made by then, though they may have no date."""
        return {
            one.repair
            for one in self.record.inspections
            if day and one.inspected_on and one.inspected_on < day
        }

    def _welding_rejected(self, result: LoggedResult, repair: int) -> int:
        """A new rejection is of the latest repair that it may follow, whichever row it stands on."""
        explained = {rejection.repair + 1 for rejection in self._rejections()}
        retested = self._retested_before(result.day)
        later = [one for one in self.record.repairs if one.number not in explained | retested]
        return welding_rejected(repair, result.day, self.record.repairs, later)

    def _add_unread(self, result: LoggedResult, repair: int) -> None:
        words = result.written[:LONGEST_WORDS]
        earlier: list[ProposedResult | Settled] = [*self.record.proposals, *self.history]
        alike = [
            old for old in earlier if (old.repair, old.method, old.words) == (repair, result.method, words)
        ]
        if all(self._is_another(result, old) for old in alike):
            self._propose(
                result, repair, stated(N_("Unread result"), [*filter(None, [result.method]), words])
            )

    def _propose(self, result: LoggedResult, repair: int, shown: Text) -> None:
        proposal = ProposedResult(
            repair=repair,
            method=result.method,
            verdict=result.verdict or result.word_means,
            words=result.written[:LONGEST_WORDS],
            inspected_on=result.day,
            report_number=result.report,
            rejected_pieces=result.rejected_pieces,
            source=self.reading.source(result.row),
        )
        self.plan.proposals.append(proposal)
        self.record.proposals.append(proposal)
        self.line.changes.append(Text("{result} (waits for an inspector)", result=shown))


@lru_cache(maxsize=4096)
def _stand_in(code: str, method: str, verdict: str, repair: int, day: date | None, report: str) -> Inspection:
    """Never saved or changed: later rows are only checked against it."""
    return Inspection(
        code=code, method=method, verdict=verdict, repair=repair, inspected_on=day, report_number=report
    )


def _described(result: LoggedResult, repair: int) -> Text:
    return _description(result.method, repair, result.verdict, result.day, result.report)


@lru_cache(maxsize=4096)
def _description(method: str, repair: int, verdict: str, day: date | None, report: str) -> Text:
    test = f"{method} R{repair}" if repair else method
    details = [Text(RESULTS.meanings[verdict]), *filter(None, [day, report])]
    return Text("{fact}: {values}", fact=test, values=details)
