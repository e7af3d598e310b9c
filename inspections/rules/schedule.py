"""Where a weld stands with each test, given its results, repairs and lots."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from inspections.rules.book import RuleBook
from inspections.rules.owed import CONTRACTOR, ENGINEER, QA, Owed, State
from inspections.rules.plan import Planned, cannot_be_planned
from qa_project.kit.messages import N_, Text

VT = "VT"
REPAIR_APPROVAL = "repair-approval"
Standing = tuple[State, Text | None]


class LotState(StrEnum):
    OPEN = "open"
    TESTING = "testing"
    PASSED = "passed"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Result:
    """A result that no correction has superseded."""

    code: str
    method: str
    rejected: bool
    repair: int = 0
    objection: Text | None = None  # why this acceptance does not count
    excused: bool = False  # a rejection that the engineer decided to use as is


@dataclass(frozen=True, slots=True)
class LotPlace:
    """A weld's place in one welder's lot."""

    code: str
    lot: str
    state: LotState
    drawn: bool = False
    suspended: bool = False  # the reduction behind the lot was suspended
    in_force: bool = True  # false once the weld's facts or the rules no longer put it in this lot


@dataclass(frozen=True, slots=True)
class WeldCase:
    planned: Sequence[Planned]
    has_welder: bool = True
    has_date: bool = True
    repairs: int = 0
    results: Sequence[Result] = ()
    places: Sequence[LotPlace] = ()
    sampled_at: dict[str, int] = field(default_factory=dict)  # by code, where lots stand in for 100%
    released: bool = False

    @property
    def awaits_repair(self) -> bool:
        return any(r.rejected and not r.excused and r.repair >= self.repairs for r in self.results)


def schedule(case: WeldCase, book: RuleBook) -> list[Owed]:
    planned = {item.code: item for item in case.planned}
    # A rejection or a draw binds even where no rule asks for the test, or no longer does.
    bound = {result.code: result.method for result in case.results if result.rejected}
    bound |= {place.code: "" for place in case.places if place.drawn and place.code not in bound}
    owed = []
    for code in planned | bound:
        item, rule = planned.get(code), book.rule(code)
        if rule is None and not bound[code]:  # drawn under a project rule that the engineer has removed
            continue
        state, note = _standing(case, code, item)
        owed.append(
            Owed(
                code=code,
                title=rule.title if rule else N_("Additional test"),
                state=state,
                owner=_OWNERS.get(state, QA),
                clause=rule.clause if rule else book.clauses["repair"],
                reason=item.reason if item else Text("A rejection or a draw binds the weld to this test."),
                note=note,
                method=bound.get(code) or (rule.methods[0] if rule else ""),
                rate=case.sampled_at.get(code, item.rate if item and not case.has_welder else 100),
            )
        )
    for number in range(book.repairs_without_approval + 1, case.repairs + case.awaits_repair + 1):
        owed.append(
            Owed(
                code=f"{REPAIR_APPROVAL}-{number}",
                title=N_("Approval of a further repair"),
                state=State.FLAGGED,
                owner=ENGINEER,
                clause="SteelQA",
                reason=Text("Repair {repair} needs the engineer's approval.", repair=f"R{number}"),
            )
        )
    return owed


_OWNERS = {
    State.REJECTED: CONTRACTOR,
    State.UNPLANNED: CONTRACTOR,
    State.WAITING: CONTRACTOR,
    State.FLAGGED: ENGINEER,
}


def _standing(case: WeldCase, code: str, item: Planned | None) -> Standing:
    results = [result for result in case.results if result.code == code]
    rejections = [result for result in results if result.rejected]
    current_rejections = [result for result in rejections if result.repair >= case.repairs]
    next_repair = f"R{case.repairs + 1}"
    if any(not result.excused for result in current_rejections):
        return State.REJECTED, Text("Repair as {repair}, then inspect again.", repair=next_repair)
    follows_repairs = code == VT or bool(rejections)
    if follows_repairs and case.awaits_repair:
        return State.WAITING, Text("Due again after repair {repair}.", repair=next_repair)
    if current_rejections:
        return State.DISPOSED, Text("Rejected; the engineer decided to use it as is.")

    counts_from = case.repairs if follows_repairs else _last_unexplained_repair(case)
    acceptances = [result for result in results if not result.rejected and result.repair >= counts_from]
    accepted = any(result.objection is None for result in acceptances)
    objection = next((result.objection for result in reversed(acceptances) if result.objection), None)
    if item and item.missing and (accepted or not rejections):
        return State.UNPLANNED, None
    if not case.has_welder:
        return (State.UNPLANNED, cannot_be_planned(("welder",))) if case.has_date else _NOT_WELDED
    if accepted:
        return State.ACCEPTED, None
    if counts_from:
        return State.DUE, objection or Text("Retest after repair {repair}.", repair=f"R{case.repairs}")
    state, note = _standing_in_lots(case, code)
    return state, (objection or note) if state == State.DUE else note


_NOT_WELDED = (State.WAITING, Text("Not welded yet."))


def _last_unexplained_repair(case: WeldCase) -> int:
    """Where no rejection says which test failed before a repair, every test is owed again."""
    explained = {result.repair + 1 for result in case.results if result.rejected}
    return max((number for number in range(1, case.repairs + 1) if number not in explained), default=0)


def _standing_in_lots(case: WeldCase, code: str) -> Standing:
    places = [place for place in case.places if place.code == code]
    for place in places:
        if place.drawn:
            return State.DUE, Text("Drawn from lot {lot}.", lot=place.lot)
    for place in places:
        if place.state == LotState.FAILED:
            return State.DUE, Text("A weld of lot {lot} was rejected.", lot=place.lot)
    if code not in case.sampled_at:
        suspended = [place for place in places if place.suspended]
        if case.released and suspended and all(place.state == LotState.PASSED for place in suspended):
            return State.FLAGGED, Text("Released untested, under a reduction that is now suspended.")
        return State.DUE, Text("The welder's reduction is suspended.") if suspended else None
    binding = [place for place in places if place.in_force]
    for place in binding:
        if place.state == LotState.OPEN:
            return State.IN_LOT, Text("Lot {lot} is still open.", lot=place.lot)
        if place.state == LotState.TESTING:
            return State.IN_LOT, Text("The sample of lot {lot} is not yet accepted.", lot=place.lot)
    if not binding:
        return State.DUE, None
    return State.PASSED_OVER, Text(
        "The sample of lot {lot} was accepted.", lot=[place.lot for place in binding]
    )
