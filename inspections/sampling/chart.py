"""The reject rate over time, as coordinates for an SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from inspections.rules.book import RuleBook
from inspections.rules.reduction import Tested, last_pieces
from inspections.sampling.models import FirstTest, RateChange

LEFT, RIGHT, TOP, BOTTOM = 44, 506, 10, 170


@dataclass(frozen=True)
class RateChart:
    overall: str  # an SVG `points` value
    recent: str
    limit_y: int
    ticks: list[tuple[int, int]]  # height and percent
    rejections: list[tuple[int, int]]
    approvals: list[int]
    last: tuple[int, int]
    first_day: date
    last_day: date


def rate_chart(tests: Sequence[FirstTest], changes: Sequence[RateChange], book: RuleBook) -> RateChart | None:
    if not tests:
        return None
    counts = [Tested(test.pieces, test.rejected) for test in tests]
    by_day, tested, rejected = {}, 0, 0
    for index, test in enumerate(tests):
        tested, rejected = tested + test.pieces, rejected + test.rejected
        recent = last_pieces(counts, index + 1, book.reduction.least_pieces)
        by_day[test.tested_on] = (100 * rejected / tested, 100 * recent.rejected / recent.pieces)
    approved_on = [change.starts_on for change in changes if change.kind == RateChange.Kind.REDUCTION]
    first, last = min(by_day), max([*by_day, *approved_on])
    highest = 10 * math.ceil(max(10, *(rate for rates in by_day.values() for rate in rates)) / 10)

    def x(day: date) -> int:
        share = max((day - first).days, 0) / (last - first).days if last > first else 0.5
        return round(LEFT + share * (RIGHT - LEFT))

    def y(percent: float) -> int:
        return round(BOTTOM - percent / highest * (BOTTOM - TOP))

    def line(which: int) -> str:
        return " ".join(f"{x(day)},{y(rates[which])}" for day, rates in by_day.items())

    return RateChart(
        overall=line(0),
        recent=line(1),
        limit_y=y(float(book.reduction.percent)),
        ticks=[(y(percent), percent) for percent in (0, highest // 2, highest)],
        rejections=[(x(test.tested_on), y(by_day[test.tested_on][0])) for test in tests if test.rejected],
        approvals=[x(day) for day in approved_on],
        last=(x(max(by_day)), y(by_day[max(by_day)][0])),
        first_day=first,
        last_day=last,
    )
