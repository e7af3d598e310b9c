"""A welder's test, the range that follows from it, and how long it holds."""

from calendar import monthrange
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from inspections.rules.book import RuleBook
from inspections.rules.facts import POSITIONS
from inspections.rules.wps import Span, Work, exact, named
from inspections.rules.wps_review import plate_range
from qa_project.kit.messages import N_, Text

D11, ISO = "AWS D1.1", "ISO 9606-1"
TESTS = {
    **dict.fromkeys(("1G", "2G", "3G", "4G", "3G+4G", "1F", "2F", "3F", "4F", "3F+4F"), D11),
    **{f"BW-{position}": ISO for position in ("PA", "PC", "PE", "PF", "PG")},
    **{f"FW-{position}": ISO for position in ("PA", "PB", "PC", "PD", "PE", "PF", "PG")},
}
TABLE_OF = {D11: "welder-d11", ISO: "welder-iso"}
DOWNHILL = "VD"
WELDING_POSITIONS = POSITIONS | {DOWNHILL: N_("Vertical, downhill")}
_ISO_POSITIONS = {"PA": "F", "PB": "H", "PC": "H", "PD": "OH", "PE": "OH", "PF": "V", "PG": DOWNHILL}


@dataclass(frozen=True, slots=True)
class Range:
    groove: frozenset[str]  # positions, for CJP and PJP
    fillet: frozenset[str]
    thickness: Span | None  # None where the test plate is outside the table
    limits_only_cjp: bool = False
    any_fillet: bool = False  # the thickness does not limit fillet welds


def range_of(book: RuleBook, test: str, plate: Decimal, downhill: bool = False) -> Range:
    table = book.tables[TABLE_OF[TESTS[test]]].values
    limits = table["thickness"]
    thickness = plate_range(limits, plate)
    if TESTS[test] == D11:

        def positions(kind: str) -> frozenset[str]:
            found = {position for part in test.split("+") for position in table[kind].get(part, ())}
            return frozenset(DOWNHILL if downhill and position == "V" else position for position in found)

        groove = positions("groove")
        any_fillet = bool(groove) and limits["any_fillet_after_groove_test"]
        return Range(groove, positions("fillet"), thickness, limits["any_for_fillet_and_pjp"], any_fillet)
    kind, position = test.split("-")
    covered = frozenset(_ISO_POSITIONS[name] for name in table[kind][position])
    thinnest = exact(limits["thinnest"])
    if kind == "FW":
        return Range(frozenset(), covered, Span(thinnest, None) if thickness else None)
    return Range(
        covered, frozenset(), thickness or Span(plate, max(thinnest, plate * limits["times_the_plate"]))
    )


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the last where the month is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@dataclass(frozen=True, slots=True)
class Task:
    """Work, with what its WPS adds."""

    process: str
    work: Work
    downhill: bool = False

    @property
    def position(self) -> str:
        return DOWNHILL if self.downhill and self.work.position == "V" else self.work.position

    @property
    def is_fully_known(self) -> bool:
        return bool(self.work.type and self.work.position and self.work.thickness)


@dataclass(slots=True)
class Credential:
    """One qualification. It holds without a break from `tested_on`; once lapsed, only a new test helps."""

    id: int
    process: str
    test: str
    range: Range
    tested_on: date
    kept_on: date  # the last day on which it was tested, used or confirmed
    valid_until: date
    expires_on: date | None = None  # ISO: whatever is confirmed
    by_tested_welds: bool = False  # ISO: revalidated by two tested welds, not by a retest
    revoked_from: date | None = None

    @property
    def label(self) -> str:
        return f"{self.process} {self.test}"

    def is_revoked_on(self, day: date) -> bool:
        return self.revoked_from is not None and day >= self.revoked_from

    def holds_on(self, day: date) -> bool:
        return self.tested_on <= day <= self.valid_until and not self.is_revoked_on(day)

    def covers(self, task: Task) -> bool:
        return self.process == task.process and not self.misfits(task)

    def misfits(self, task: Task) -> list[Text]:
        """A fact that the task lacks is not judged."""
        work, reach, test = task.work, self.range, self.label
        if reach.thickness is None:
            return [Text("The plate of the test {test} is outside the table.", test=test)]
        positions = {"fillet": reach.fillet, "": reach.fillet | reach.groove}.get(work.type, reach.groove)
        if not positions:
            if work.type == "fillet":
                return [Text("The test {test} does not cover fillet welds.", test=test)]
            return [Text("The test {test} does not cover groove welds.", test=test)]
        found = []
        if task.position and task.position not in positions:
            found.append(
                Text(
                    "The position is {value}; the test {test} covers {allowed}.",
                    value=Text(WELDING_POSITIONS[task.position]),
                    test=test,
                    allowed=named(positions, WELDING_POSITIONS),
                )
            )
        is_limited = work.type == "CJP" or not reach.limits_only_cjp
        if work.type == "fillet" and reach.any_fillet:
            is_limited = False
        if is_limited and work.thickness is not None and not self._spans(reach.thickness, work.thickness):
            found.append(
                Text(
                    "The thickness is {value} mm; the test {test} covers {span} mm.",
                    value=work.thickness,
                    test=test,
                    span=str(reach.thickness),
                )
            )
        return found

    def _spans(self, span: Span, thickness: Decimal) -> bool:
        """ISO 9606-1 has millimetres alone."""
        return span.holds_thickness(thickness) if TESTS[self.test] == D11 else thickness in span

    def why_not_on(self, day: date) -> Text:
        if self.is_revoked_on(day):
            return Text(
                "The qualification {test} is revoked from {day}.", test=self.label, day=self.revoked_from
            )
        if day < self.tested_on:
            return Text("The test {test} was passed later, on {day}.", test=self.label, day=self.tested_on)
        if self.valid_until == self.expires_on:
            return Text(
                "The qualification {test} expired after {day}.", test=self.label, day=self.valid_until
            )
        return Text(
            "The qualification {test} lapsed after {day}; it was last used or confirmed on {last}.",
            test=self.label,
            day=self.valid_until,
            last=self.kept_on,
        )


def qualifying(credentials: Iterable[Credential], task: Task, day: date) -> Credential | None:
    return next((held for held in credentials if held.holds_on(day) and held.covers(task)), None)


def objections(credentials: Sequence[Credential], task: Task, day: date) -> list[Text]:
    """Why none of these qualifies the task on that day."""
    own = [held for held in credentials if held.process == task.process]
    if not own:
        return [Text("No {process} qualification is on record.", process=task.process)]
    if fitting := [held for held in own if held.covers(task)]:
        return [_nearest(fitting, day).why_not_on(day)]
    if living := [held for held in own if held.holds_on(day)]:
        return [misfit for held in living for misfit in held.misfits(task)]
    nearest = _nearest(own, day)
    return [nearest.why_not_on(day), *nearest.misfits(task)]


def _nearest(credentials: Sequence[Credential], day: date) -> Credential:
    """The last test before that day, so that a later test does not reword an old finding."""
    return min(credentials, key=lambda held: (held.tested_on > day, abs(held.tested_on - day), held.id))


@dataclass(frozen=True, slots=True)
class Use:
    """A production weld or a repair."""

    day: date
    task: Task
    weld_id: int


@dataclass(frozen=True, slots=True)
class Confirmed:
    day: date
    process: str
    tested_welds: bool = False


def start_afresh(book: RuleBook, held: Credential) -> None:
    """As on the day of its test."""
    months = book.tables["welder-continuity"].values
    term = months["until_tested_welds" if held.by_tested_welds else "until_retest"]
    held.expires_on = add_months(held.tested_on, term) if TESTS[held.test] == ISO else None
    _keep(book, held, held.tested_on)


def keep_alive(
    book: RuleBook, credentials: Sequence[Credential], events: Iterable[Use | Confirmed]
) -> set[int]:
    """Carry one welder's qualifications forward, and return the ids of the welds that did so.

    A weld counts only if the welder was qualified for it, and only for D1.1. ISO asks for a confirmation.
    """
    relied_on = set()
    for event in sorted(events, key=lambda event: event.day):
        process = event.task.process if isinstance(event, Use) else event.process
        living = [held for held in credentials if held.process == process and held.holds_on(event.day)]
        if isinstance(event, Confirmed):
            for held in living:
                if event.tested_welds and held.by_tested_welds and held.expires_on:
                    term = book.tables["welder-continuity"].values["until_tested_welds"]
                    held.expires_on = max(held.expires_on, add_months(event.day, term))
                _keep(book, held, max(held.kept_on, event.day))
            continue
        behind = [held for held in living if TESTS[held.test] == D11 and held.kept_on < event.day]
        if behind and event.task.is_fully_known and qualifying(living, event.task, event.day):
            relied_on.add(event.weld_id)
            for held in behind:
                _keep(book, held, event.day)
    return relied_on


def _keep(book: RuleBook, held: Credential, day: date) -> None:
    held.kept_on = day
    lapses_after = add_months(day, book.tables["welder-continuity"].values["without_use"])
    held.valid_until = min(lapses_after, held.expires_on or lapses_after)
