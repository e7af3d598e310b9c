"""What a weld log says, once it is read."""

from dataclasses import dataclass, field
from datetime import date

from inspections.rules.facts import WeldFacts
from inspections.weldlog.columns import REJECTED
from qa_project.kit.messages import N_
from qa_project.kit.sheets import Row
from qa_project.kit.sheets.findings import FINDING_TITLES
from qa_project.kit.text import match_key

Key = tuple[str, str]

FINDING_TITLES |= {
    "accepted-without-welder": N_("Accepted with no welder"),
    "test-before-weld": N_("Tests dated before their weld"),
    "result-without-method": N_("Results with no method"),
    "conflicting-results": N_("Results that contradict each other"),
    "rejection-not-read": N_("Rejections that were not read"),
    "similar-stamps": N_("Stamps that may be one welder"),
    "repair-without-weld": N_("Repairs of a weld that is not listed"),
    "repair-without-rejection": N_("Repairs with no recorded rejection"),
    "repair-out-of-order": N_("Repairs out of order"),
    "piece-differs": N_("Pieces whose rows disagree"),
    "cannot-be-planned": N_("Welds that cannot be planned"),
}


def weld_key(piece: str, weld: str) -> Key:
    return match_key(piece), match_key(weld)


@dataclass(slots=True)
class LoggedResult:
    """With no `verdict` the result is unread: it may hide a rejection, so an inspector must look."""

    row: Row
    method: str
    verdict: str
    # The cells as the log has them.
    written: str
    day: date | None = None
    report: str = ""
    rejected_pieces: int | None = None
    # Of an unread result whose word is clear, and whose method is not.
    word_means: str = ""


@dataclass(slots=True)
class Welding:
    """The original weld, as number 0, or one of its repairs."""

    row: Row
    number: int = 0
    welders: tuple[str, ...] = ()
    day: date | None = None
    wps: str = ""
    position: str = ""
    results: list[LoggedResult] = field(default_factory=list)

    @property
    def was_rejected(self) -> bool:
        return any(result.verdict == REJECTED for result in self.results)

    @property
    def has_unread(self) -> bool:
        return any(not result.verdict for result in self.results)


@dataclass(slots=True)
class LoggedWeld:
    """`original` is None where the log holds only repairs of a weld that is already registered."""

    piece: str
    weld: str
    original: Welding | None = None
    repairs: list[Welding] = field(default_factory=list)
    facts: WeldFacts = field(default_factory=WeldFacts)
    # False for a blank cell, which plans as no conditions but must not erase recorded ones.
    states_conditions: bool = False
    place: str = ""
    off_drawing: bool | None = None
    # What this row says of its piece: any of drawing, location, grid and storey.
    piece_facts: dict[str, str] = field(default_factory=dict)

    @property
    def key(self) -> Key:
        return weld_key(self.piece, self.weld)

    @property
    def weldings(self) -> list[Welding]:
        return [self.original, *self.repairs] if self.original else self.repairs

    @property
    def row(self) -> Row:
        return self.weldings[0].row
