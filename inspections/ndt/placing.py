"""Which welding a rejection belongs to: the weld as first made, or one of its repairs."""

from collections.abc import Collection, Sequence
from datetime import date

from inspections.ndt.models import Repair


def welding_rejected(
    stated: int, day: date | None, repairs: Sequence[Repair], later: Collection[Repair]
) -> int:
    """Only later work answers a rejection, whichever repair it names.

    `later` holds the repairs taken to follow it where the dates cannot tell: on the same day, or with none.
    """
    for repair in repairs[stated:]:
        repaired_on = repair.repaired_on
        if (
            day < repaired_on
            if day and repaired_on and day != repaired_on
            else any(one is repair for one in later)
        ):
            break
        stated = repair.number
    return stated
