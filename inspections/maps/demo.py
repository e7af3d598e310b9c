"""Pins on the erection plan and the beams' drawing of the storey whose inspection is under way."""

from collections.abc import Iterator

from inspections.bolting.models import BoltedJoint
from inspections.maps import services
from inspections.maps.services import Placing
from inspections.ndt.demo import finished_storeys, welded_storeys
from inspections.submittals.demo_sheets import A3
from inspections.submittals.models import Submittal
from inspections.welds.models import Piece
from qa_project.core.demo import Demo

ORDER = 85
# In points from the bottom left corner, as `demo_sheets` draws them.
LINES = {letter: 260 + 220 * step for step, letter in enumerate("ABCD")}
CROSSES = {str(step + 1): 740 - 170 * step for step in range(4)}
BEAM_WELDS = [(160, 640), (160, 510), (205, 575), (1030, 640), (1030, 510), (985, 575)]


def load(demo: Demo) -> None:
    storey = min(finished_storeys(demo) + 1, welded_storeys(demo), demo.storeys - 1)
    pieces = Piece.objects.filter(project=demo.project, storey=str(storey)).order_by("sort_key")
    in_force = Submittal.objects.filter(project=demo.project).select_related("in_force")
    plan, beams = (in_force.get(number=f"{sheet}{storey}").in_force for sheet in ("ED-", "SD-B"))
    if plan is None or beams is None:
        raise LookupError("The demo's drawings are not approved")
    first_beam = pieces.get(mark=f"B{storey}01")
    typical = zip(first_beam.welds.order_by("sort_key"), BEAM_WELDS, strict=False)
    with demo.on(3):
        on_plan = [placing for piece in pieces for placing in _on_plan(piece)]
        services.place_many(demo.qc, plan, 1, on_plan)
        services.place_many(demo.qc, beams, 1, [(weld, *_shares(*point)) for weld, point in typical])
        services.repeat(demo.qc, beams, first_beam)


def _on_plan(piece: Piece) -> Iterator[Placing]:
    """A column's foot at its grid point; a beam's or a brace's welds and joints towards its two ends."""
    welds = list(piece.welds.order_by("sort_key"))
    if not welds or not piece.drawing.startswith("SD-") or not piece.grid:
        return
    if "/" not in piece.grid:
        yield welds[0], *_shares(LINES[piece.grid[0]], CROSSES[piece.grid[1]])
        return
    lines, crosses = piece.grid.split("/")
    (x1, y1), (x2, y2) = ((LINES[lines[end]], CROSSES[crosses[end]]) for end in (0, -1))

    def along(share: float) -> tuple[float, float]:
        return _shares(x1 + share * (x2 - x1), y1 + share * (y2 - y1))

    for index, weld in enumerate(welds):
        yield weld, *along(0.27 if index < len(welds) / 2 else 0.73)
    for index, joint in enumerate(BoltedJoint.objects.filter(piece=piece).order_by("sort_key")):
        x, y = along(0.73 if index else 0.27)
        yield (joint, x - 0.045, y) if x1 == x2 else (joint, x, y - 0.045)


def _shares(x: float, y: float) -> tuple[float, float]:
    return x / A3[0], 1 - y / A3[1]
