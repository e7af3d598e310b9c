"""One thing that is owed, or was owed and is now settled."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from qa_project.kit.messages import Text

CONTRACTOR, QC, QA, ENGINEER = "contractor", "qc", "qa", "engineer"


class State(StrEnum):
    """From the most pressing to the settled."""

    REJECTED = "rejected"
    FLAGGED = "flagged"  # only a correction or the engineer's disposition settles it
    UNPLANNED = "unplanned"  # a fact is missing
    DUE = "due"
    WAITING = "waiting"  # for work that must come first
    IN_LOT = "in_lot"
    ACCEPTED = "accepted"
    PASSED_OVER = "passed_over"  # not drawn, and its lot's sample was accepted
    DISPOSED = "disposed"


SETTLED = (State.ACCEPTED, State.PASSED_OVER, State.DISPOSED)
OPEN = tuple(state for state in State if state not in SETTLED)
CLEARED = "cleared"


@dataclass(frozen=True, slots=True)
class Owed:
    code: str  # unique for its subject
    title: str  # marked with N_
    state: State
    owner: str  # the role that must act while it is open
    clause: str
    reason: Text  # why it applies; a disposition holds only while this stays the same
    note: Text | None = None  # where it stands now
    method: str = ""  # set only where an inspection by that method settles it
    rate: int = 100
    link: str = ""  # the page on which the owner acts, where it is not the subject's own
    wanted_on: date | None = None  # the day for which the contractor requested it
    qc_first: bool = False  # QA owns it, and QC has yet to take its own look
    not_by: int | None = None  # the id of the user whose own act is flagged, and who may not settle it


def overall(states: Iterable[str]) -> str:
    """The most pressing state, or CLEARED. With nothing to judge by, nothing is cleared."""
    present = set(states)
    return next(
        (state.value for state in OPEN if state in present), CLEARED if present else State.UNPLANNED.value
    )
