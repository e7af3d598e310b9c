"""Stretches of a seam, in millimetres from its start."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from qa_project.kit.messages import show_plainly

END = Decimal("Infinity")  # the weld's end, wherever that is


class Stretch(NamedTuple):
    start: Decimal = Decimal(0)
    end: Decimal = END

    @classmethod
    def of(cls, start: Decimal | None, length: Decimal | None) -> "Stretch":
        start = start or Decimal(0)
        return cls(start, END if length is None else start + length)

    def __str__(self) -> str:
        return f"{show_plainly(self.start)}–{'…' if self.end == END else show_plainly(self.end)}"

    def within(self, length: Decimal | None) -> "Stretch":
        return self if length is None else Stretch(min(self.start, length), min(self.end, length))

    def overlaps(self, other: "Stretch") -> bool:
        return self.start < other.end and other.start < self.end


WHOLE = Stretch()


def gaps(tested: Iterable[Stretch], length: Decimal | None) -> list[Stretch]:
    """What these leave out. Of a seam of unknown length, only a test to its end leaves nothing."""
    found, reached = [], Decimal(0)
    for stretch in [*sorted(stretch.within(length) for stretch in tested), Stretch(length or END, END)]:
        if stretch.start > reached:
            found.append(Stretch(reached, stretch.start))
        reached = max(reached, stretch.end)
    return found
