"""Work on a weld or its piece that another topic knows of, and that no repair on record accounts for."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple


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
