"""Where a weld stands with each test, given its results, repairs and lots."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from inspections.rules.book import RuleBook
from inspections.rules.owed import CONTRACTOR, ENGINEER, QA, Owed, State
from inspections.rules.plan import Planned, cannot_be_planned
from inspections.rules.seam import WHOLE, Stretch, gaps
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
    """A result that counts: no correction has superseded it, or none that may stand alone."""

    code: str
    method: str
    rejected: bool
    repair: int = 0
    objection: Text | None = None  # why this acceptance, or this excused rejection, clears nothing
    excused: bool = False  # a rejection that the engineer decided to use as is
    stretch: Stretch = WHOLE
    withdrawn: bool = False  # a rejection that binds only until a second person agrees that it was an error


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
    ground: Collection[int] = ()  # the repairs that added no metal
    length: Decimal | None = None
    reworked: bool = False  # since it was welded, with no repair on record

    @property
    def last_welded(self) -> int:
        return max((n for n in range(1, self.repairs + 1) if n not in self.ground), default=0)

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
                owner=ENGINEER if note is _WITHDRAWN else _OWNERS.get(state, QA),
                clause=rule.clause if rule else book.clauses["repair"],
                reason=item.reason if item else Text("A rejection or a draw binds the weld to this test."),
                note=note,
                method=_retest_method(case, code) or (rule.methods[0] if rule else ""),
                rate=100 if case.last_welded else _rate(case, code, item),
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


_NOT_WELDED = (State.WAITING, Text("Not welded yet."))
_WITHDRAWN = Text(
    "The inspector has withdrawn it. It binds until the engineer agrees, or the weld is repaired."
)


def _rate(case: WeldCase, code: str, item: Planned | None) -> int:
    return case.sampled_at.get(code, item.rate if item and not case.has_welder else 100)


def _standing(case: WeldCase, code: str, item: Planned | None) -> Standing:
    results = [result for result in case.results if result.code == code]
    rejections = [result for result in results if result.rejected]
    next_repair = f"R{case.repairs + 1}"
    if binding := [r for r in rejections if r.repair >= case.repairs and not r.excused]:
        if all(rejection.withdrawn for rejection in binding):
            return State.REJECTED, _WITHDRAWN
        return State.REJECTED, Text("Repair as {repair}, then inspect again.", repair=next_repair)
    if case.awaits_repair and (code == VT or rejections):
        return State.WAITING, Text("Due again after repair {repair}.", repair=next_repair)

    counts_from = _counts_from(case, code, rejections)
    used_as_is = [r for r in rejections if r.excused and r.repair >= counts_from and not r.objection]
    methods = {rejection.method for rejection in rejections}
    acceptances = [
        r
        for r in results
        if not r.rejected and r.repair >= counts_from and (not methods or r.method in methods)
    ]
    clearing = [*used_as_is, *(result for result in acceptances if result.objection is None)]
    method = _retest_method(case, code)
    untested = gaps((r.stretch for r in clearing if r.excused or method in ("", r.method)), case.length)
    if used_as_is and not untested:
        return State.DISPOSED, Text("Rejected; the engineer decided to use it as is.")
    if item and item.missing and not (untested and rejections):
        return State.UNPLANNED, None
    if not case.has_welder:
        return (State.UNPLANNED, cannot_be_planned(("welder",))) if case.has_date else _NOT_WELDED
    if not untested:
        return State.ACCEPTED, None
    why = next((result.objection for result in reversed(acceptances) if result.objection), None)
    if any(result.excused or method in ("", result.method) for result in clearing):
        why = Text("Not yet tested: {stretches} mm.", stretches=list(map(str, untested)))
    if counts_from:
        return State.DUE, why or Text("Retest after repair {repair}.", repair=f"R{case.repairs}")
    if case.reworked:
        return State.DUE, why or Text("Test it after the rework of its piece.")
    state, note = _standing_in_lots(case, code)
    return state, (why or note) if state == State.DUE else note


def _retest_method(case: WeldCase, code: str) -> str:
    """Each method that rejected the weld must pass it. The one to do next, or blank with no rejection."""
    results = [result for result in case.results if result.code == code]
    rejections = [result for result in results if result.rejected]
    if not rejections:
        return ""
    counts_from = _counts_from(case, code, rejections)
    clearing = [
        r for r in results if r.repair >= counts_from and not r.objection and (r.excused or not r.rejected)
    ]
    for method in dict.fromkeys(rejection.method for rejection in reversed(rejections)):
        if gaps((r.stretch for r in clearing if r.excused or r.method == method), case.length):
            return method
    return rejections[-1].method


def _counts_from(case: WeldCase, code: str, rejections: Sequence[Result]) -> int:
    """The first repair whose results show today's metal to this test.

    Welding voids every earlier test. Grinding voids only the visual one and the test that asked for it.
    """
    if code == VT:
        return case.repairs
    return max([case.last_welded, *(r.repair + 1 for r in rejections if not r.excused)])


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
