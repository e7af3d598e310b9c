"""The contractor gives an inspected piece another mark, which waits for QA."""

from inspections.rules.owed import State
from inspections.welds.models import Piece
from inspections.welds.services import update_piece
from qa_project.core.demo import Demo

ORDER = 95


def load(demo: Demo) -> None:
    inspected = Piece.objects.filter(project=demo.project, released_at=None, welds__inspections__isnull=False)
    # One that is held anyway, so that the visitor still has the same pieces to release.
    if piece := inspected.filter(status=State.DUE, waivers=None).order_by("storey", "sort_key").last():
        with demo.on(0, 0):
            update_piece(demo.contractor, piece, mark=f"{piece.mark}A")
