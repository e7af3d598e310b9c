"""Where other topics add to the weld and inspection reports. Fill these from a topic's wiring."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from inspections.requirements.records import WeldRecord
from inspections.welds.models import Piece
from qa_project.core.models import Project
from qa_project.kit.messages import Text


@dataclass(frozen=True)
class Inspected:
    """One inspection. Those of one piece with the same `what` are counted together."""

    piece: Piece | None
    what: Text | str
    inspector: str
    # None for an acceptance that clears nothing.
    accepted: bool | None


@dataclass(frozen=True)
class Nonconforming:
    """Something found wrong, whether or not it has been put right since."""

    day: date
    piece: Piece | None
    item: Text | str
    finding: Text | str
    standing: Text | str
    is_open: bool
    place: str = ""


# Given the first and last day, the lines that a daily or weekly report must hold.
DAY_LINES: list[Callable[[Project, date, date], Iterable[Inspected | Nonconforming]]] = []

# Given some of a report's welds, the keys of the rule book tables by which they were judged.
TABLES_BEHIND: list[Callable[[Project, Sequence[WeldRecord]], Iterable[str]]] = []
