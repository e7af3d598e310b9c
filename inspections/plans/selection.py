"""Which ends of which pieces a check is applied to."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from design_checks.models import DesignCheck
from inspections.plans import queries
from inspections.plans.models import PIECE_ENDS
from inspections.welds.models import Piece
from qa_project.core.models import Project
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key, natural_key

MOST_PIECES = 500
BOTH = "both"
_LETTERS, _NUMBERS = re.compile(r"[^\W\d_]+"), re.compile(r"\d+(?:\.\d+)?")

Lines = list[Any]


@dataclass(frozen=True)
class PieceRange:
    """A blank bound is open. A piece is within a range of grids when all its grid lines are."""

    storey_from: str = ""
    storey_to: str = ""
    grid_from: str = ""
    grid_to: str = ""
    mark_prefix: str = ""

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def pieces(self, project: Project) -> list[Piece]:
        for name in ("grid_from", "grid_to"):
            if getattr(self, name) and not any(_axes(getattr(self, name))):
                raise InputError(Text("Give a grid such as B2."), name)
        marked = Piece.objects.filter(project=project, key__startswith=match_key(self.mark_prefix))
        places = marked.order_by("sort_key").values_list("pk", "storey", "grid")
        ids = [pk for pk, storey, grid in places if self._has_storey(storey) and self._has_grid(grid)]
        _refuse_too_many(len(ids))
        return list(Piece.objects.filter(pk__in=ids).order_by("sort_key"))

    def _has_storey(self, storey: str) -> bool:
        low, high = ([_level(bound)] if bound else [] for bound in (self.storey_from, self.storey_to))
        return _within([_level(storey)] if storey else [], low, high)

    def _has_grid(self, grid: str) -> bool:
        return all(map(_within, _axes(grid), _axes(self.grid_from), _axes(self.grid_to)))


def _level(storey: str) -> tuple[float, str]:
    """Numbers by value, so that basements come first; then names."""
    key = match_key(storey)
    return (float(key), "") if _NUMBERS.fullmatch(key.removeprefix("-")) else (float("inf"), natural_key(key))


def _axes(grid: str) -> tuple[Lines, Lines]:
    """`A-B/2` lies on the lettered lines A and B, and the numbered line 2. Z comes before AA."""
    words = [match_key(word) for word in _LETTERS.findall(grid)]
    return [(len(word), word) for word in words], [float(number) for number in _NUMBERS.findall(grid)]


def _within(lines: Lines, low: Lines, high: Lines) -> bool:
    if not lines:
        return not (low or high)
    if low and high:
        low, high = [min(*low, *high)], [max(*low, *high)]
    return (not low or min(lines) >= min(low)) and (not high or max(lines) <= max(high))


def targets(
    record: DesignCheck, pieces: Collection[Piece], span: PieceRange, ends: str, superseded: bool
) -> list[tuple[Piece, str]]:
    if bool(pieces) + bool(span) + superseded != 1:
        raise InputError(Text("Choose the pieces in one way: by ticks, or by a range."), "pieces")
    if superseded:
        behind = queries.superseded(queries.listed().filter(design_check=record))
        ordered = behind.order_by("piece__sort_key", "-piece_end")[: 2 * MOST_PIECES]
        return [(connection.piece, connection.piece_end) for connection in ordered]
    if ends not in (BOTH, *PIECE_ENDS):
        raise InputError(Text("Choose one end or both."), "ends")
    ids = {piece.pk for piece in pieces}
    _refuse_too_many(len(ids))
    ticked = Piece.objects.filter(project=record.project, pk__in=ids).order_by("sort_key")
    found = span.pieces(record.project) if span else list(ticked)
    if len(found) < len(ids):
        raise InputError(Text("This project has no such record."), "pieces")
    if not found:
        raise InputError(Text("No piece lies in this range."), "pieces")
    return [(piece, end) for piece in found for end in PIECE_ENDS if ends in (BOTH, end)]


def _refuse_too_many(count: int) -> None:
    if count > MOST_PIECES:
        text = Text("That is {count} pieces. Take at most {most} at a time.", count=count, most=MOST_PIECES)
        raise InputError(text, "pieces")
