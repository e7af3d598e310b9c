"""Where other topics join in the review of documents. Fill these from a topic's wiring."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from inspections.submittals.models import Revision
from qa_project.core.audit import FollowUp
from qa_project.core.models import Project
from qa_project.kit.messages import InputError, Text


class Work(NamedTuple):
    piece_id: int
    day: date | None  # None for work that was done on an unknown day
    on_site: bool = False  # all work on a field piece counts as on site anyway


@dataclass(frozen=True)
class Register:
    """A topic's own records that stand for a required document."""

    url_name: str
    is_complete: Callable[[Project], bool]


# The work done on these pieces. Whoever changes such a date calls `refresh.pieces_changed`.
WORK_DATES: list[Callable[[Project, Collection[int]], Iterable[Work]]] = []

# What stops the approval of a revision, unless the engineer records a reason.
OBJECTIONS: list[Callable[[Revision], Iterable[Text]]] = []

# Told the ids of the submittals whose revision in force changed.
IN_FORCE_LISTENERS: list[FollowUp] = []

# By kind of document.
REGISTERS: dict[str, Register] = {}


def overridden(objections: list[Text], reason: str) -> dict[str, object]:
    """What an approval stores about the objections to it. Refuses one that gives no reason."""
    if objections and not reason.strip():
        text = Text("To approve despite this, give a reason: {objections}", objections=objections)
        raise InputError(text, "override_reason")
    return {
        "objections": [objection.to_json() for objection in objections],
        "override_reason": reason if objections else "",
    }
