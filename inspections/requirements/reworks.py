"""Work on a weld or its piece that another topic knows of, and that no repair on record accounts for."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from qa_project.kit.messages import Text


class Done(NamedTuple):
    at: datetime  # when it was reported
    not_before: date  # the day on which it was ordered


@dataclass(frozen=True)
class Rework:
    """With nothing set, it only allows a repair to be entered."""

    number: str
    clause: str = ""
    # It was ordered for this very weld, so a repair must say who did it.
    needs_entry: bool = False
    replaces: bool = False
    done: Done | None = None


def reworked_since(reworks: Iterable[Rework], day: date, entered_at: datetime) -> Text | None:
    """Why an acceptance of that day, entered at that time, did not see the work as it is."""
    for rework in reworks:
        if rework.done and (entered_at <= rework.done.at or day < rework.done.not_before):
            return Text("The work under {number} came after this result.", number=rework.number)
    return None
