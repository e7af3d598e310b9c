"""A change of what says which steel a record is: a piece's mark, drawing, storey or location, or a weld's number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from inspections.identity import evidence
from inspections.welds.models import Piece, Weld
from qa_project.core.access import label_text
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key

PIECE_FACTS = ("mark", "drawing", "location", "storey")
# Results are entered under these. The others decide only what the piece owes.
NAMES = ("mark", "number")
FACT_LABELS = {
    "mark": N_("Piece mark"),
    "drawing": N_("Drawing"),
    "location": N_("Shop or field"),
    "storey": N_("Storey"),
    "grid": N_("Grid"),
    "number": N_("Weld number"),
}


@dataclass(frozen=True)
class Move:
    piece: Piece
    fact: str
    old: str
    new: str
    weld_id: int | None = None

    @property
    def key(self) -> tuple[int | None, int | None, str]:
        return self.piece.pk, self.weld_id, self.fact

    @property
    def is_harmless(self) -> bool:
        """It fills a gap, or leaves `shop`, which only adds to what is owed."""
        return not self.old or (self.fact == "location" and self.old != Piece.Location.FIELD)


def is_same(first: str, second: str) -> bool:
    return match_key(first) == match_key(second)


def of_piece(piece: Piece, values: Mapping[str, Any]) -> list[Move]:
    """What these values would move. Another spelling is no move."""
    moves = (Move(piece, fact, getattr(piece, fact), values[fact]) for fact in PIECE_FACTS if fact in values)
    return [move for move in moves if not is_same(move.old, move.new)]


def evidence_under(moves: Sequence[Move]) -> dict[Move, int]:
    """How many records each would take along."""
    on_pieces = evidence.on_pieces({move.piece.pk for move in moves if not move.weld_id})
    on_welds = evidence.on_welds({move.weld_id for move in moves if move.weld_id})
    # Welding in the field owes an erection drawing before anyone has inspected it.
    welded = {
        piece_id
        for ids in batches({move.piece.pk for move in moves if move.fact == "location"})
        for piece_id in Weld.objects.filter(piece_id__in=ids, completed_at__isnull=False).values_list(
            "piece_id", flat=True
        )
    }
    return {
        move: on_welds[move.weld_id]
        if move.weld_id
        else on_pieces[move.piece.pk] + (move.fact == "location" and move.piece.pk in welded)
        for move in moves
    }


def described(fact: str, old: str, new: str) -> Text:
    def shown(value: str) -> Any:
        return label_text(Piece.Location(value).label) if value and fact == "location" else value or "—"

    return Text(
        "{fact} changed from {before} to {after}.",
        fact=Text(FACT_LABELS[fact]),
        before=shown(old),
        after=shown(new),
    )
