"""A welder's UT record: pieces, reject rates, and what they allow."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from inspections.rules.book import IncreaseRule, ReductionRule, RuleBook
from inspections.rules.facts import WeldFacts
from inspections.rules.findings import exact
from inspections.rules.plan import Planned
from inspections.rules.seam import WHOLE, Stretch, gaps

UT = "UT"
Span = tuple[Decimal | None, Decimal | None]  # an indication's start and length


class Tested(NamedTuple):
    """The first UT of one weld, in pieces."""

    pieces: int
    rejected: int


class Scan(NamedTuple):
    """One UT result. `spans` are its rejectable indications; `counted` is its rejected pieces, if given."""

    rejected: bool
    spans: Sequence[Span] = ()
    counted: int | None = None
    stretch: Stretch = WHOLE


@dataclass(frozen=True)
class Standing:
    tested: int
    rejected: int
    recent_tested: int
    recent_rejected: int
    pieces_short: int
    within_limit: bool

    @property
    def eligible(self) -> bool:
        return not self.pieces_short and self.within_limit

    @property
    def percent(self) -> float | None:
        return 100 * self.rejected / self.tested if self.tested else None

    @property
    def recent_percent(self) -> float | None:
        return 100 * self.recent_rejected / self.recent_tested if self.recent_tested else None


def counts_for_welder(facts: WeldFacts, planned: Iterable[Planned]) -> bool:
    """Only a CJP weld that is known to need UT enters a welder's record."""
    return facts.type == "CJP" and any(item.code == UT and not item.missing for item in planned)


def piece_length(facts: WeldFacts, rule: ReductionRule) -> int | None:
    """None where the weld is one piece. With no length or throat, the count that favours the welder least."""
    if facts.length is None or facts.length <= rule.whole_up_to:
        return None
    throat = facts.throat or facts.thickness
    return rule.thick_piece if throat and throat > exact(rule.thin_throat) else rule.thin_piece


def piece_count(facts: WeldFacts, rule: ReductionRule) -> int:
    length = piece_length(facts, rule)
    return math.ceil(facts.length / length) if length and facts.length else 1


def first_test(
    facts: WeldFacts,
    rule: ReductionRule,
    rejected: bool,
    spans: Sequence[Span] = (),
    count: int | None = None,
) -> Tested:
    """`spans` are the rejectable indications; `count` is the rejected pieces where they were counted."""
    return pieces_tested(facts, rule, [Scan(rejected, spans, count)])


def pieces_tested(facts: WeldFacts, rule: ReductionRule, scans: Sequence[Scan]) -> Tested:
    """Of several tests of the same metal. A piece counts once all of it is tested, or any of it rejected."""
    untested = gaps((scan.stretch for scan in scans), facts.length)
    length = piece_length(facts, rule)
    if length is None:
        rejected = any(scan.rejected for scan in scans)
        return Tested(int(rejected or not untested), int(rejected))
    pieces = [
        Stretch(Decimal(n * length), Decimal((n + 1) * length)) for n in range(piece_count(facts, rule))
    ]
    touched: set[Stretch] = set()
    unplaced = 0
    for scan in (scan for scan in scans if scan.rejected):
        placed = [(start, start + (extent or 0)) for start, extent in scan.spans if start is not None]
        if scan.counted or (placed and len(placed) == len(scan.spans)):
            # An indication that ends on the line between two pieces touches both.
            own = {
                p
                for p in pieces
                for start, end in placed
                if min(start, pieces[-1].end) <= p.end and p.start <= end
            }
            unplaced += max((scan.counted or 0) - len(own), 0)
        else:
            own = {piece for piece in pieces if piece.overlaps(scan.stretch)}
        touched |= own
    counted = touched | {piece for piece in pieces if not any(map(piece.overlaps, untested))}
    rejected_pieces = min(len(pieces), len(touched) + unplaced)
    return Tested(max(len(counted), rejected_pieces), rejected_pieces)


def same_metal(repair: int, welded_repairs: Iterable[int]) -> range:
    """The numbers of the repairs that leave the metal as it was at this one: until the next welding."""
    return range(repair, min((number for number in welded_repairs if number > repair), default=2**15))


def standing(tests: Sequence[Tested], book: RuleBook) -> Standing:
    """`tests` run from the oldest to the newest."""
    rule = book.reduction
    tested, rejected = sum(test.pieces for test in tests), sum(test.rejected for test in tests)
    recent = last_pieces(tests, len(tests), rule.least_pieces)
    return Standing(
        tested=tested,
        rejected=rejected,
        recent_tested=recent.pieces,
        recent_rejected=recent.rejected,
        pieces_short=max(rule.least_pieces - tested, 0),
        within_limit=rule.holds(rejected, tested) and rule.holds(recent.rejected, recent.pieces),
    )


def ever_left_limit(tests: Sequence[Tested], since: int, rule: ReductionRule) -> bool:
    """Whether either rate was outside the limit after any of `tests[since:]`.

    Results that arrive together must suspend a reduction just as they would one by one.
    """
    tested = rejected = 0
    for index, test in enumerate(tests):
        tested, rejected = tested + test.pieces, rejected + test.rejected
        if index >= since and test.rejected:
            recent = last_pieces(tests, index + 1, rule.least_pieces)
            if not (rule.holds(rejected, tested) and rule.holds(recent.rejected, recent.pieces)):
                return True
    return False


def is_increased(tests: Sequence[Tested], rule: IncreaseRule) -> bool:
    """Whether a sampled welder is now at 100%. Each change of rate starts a new count."""
    increased, tested, rejected = False, 0, 0
    for test in tests:
        tested, rejected = tested + test.pieces, rejected + test.rejected
        enough = tested >= (rule.pieces_to_return if increased else rule.least_pieces)
        if enough and rule.holds(rejected, tested) == increased:
            increased, tested, rejected = not increased, 0, 0
    return increased


def last_pieces(tests: Sequence[Tested], end: int, wanted: int) -> Tested:
    """Of a weld that lies partly outside the window, the rejected pieces are taken first."""
    pieces = rejected = 0
    for index in range(end - 1, -1, -1):
        taken = min(tests[index].pieces, wanted - pieces)
        pieces, rejected = pieces + taken, rejected + min(tests[index].rejected, taken)
        if pieces == wanted:
            break
    return Tested(pieces, rejected)
