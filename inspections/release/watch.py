"""After every change to a piece's rows: waivers lapse, and a later finding marks the release as affected."""

from collections import defaultdict

from inspections.ndt.models import Inspection, Verdict
from inspections.release.gate import Readiness, readiness_of
from inspections.release.models import Release, ReleasedPiece, WaivedBlocker
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit import clock
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

FINDINGS_KEPT = 20
MARKS_NAMED = 8


def review_pieces(write: Write, piece_ids: set[int]) -> None:
    watched = set()
    for ids in batches(piece_ids):
        standing = ReleasedPiece.objects.filter(piece_id__in=ids, affected_at=None)
        live = WaivedBlocker.objects.filter(waiver__piece_id__in=ids, lapsed_at=None)
        watched |= {
            *standing.values_list("piece_id", flat=True),
            *live.values_list("waiver__piece_id", flat=True),
        }
    if not watched:
        return
    # Neither mark can be undone, so neither may follow from rows that this write has yet to bring up to date.
    write.settle()
    marks: dict[Release, list[str]] = defaultdict(list)
    for ids in batches(sorted(watched)):
        found = readiness_of(Piece.objects.filter(pk__in=ids).order_by("sort_key"))
        covering = [waived.pk for readiness in found for waived in readiness.waived]
        WaivedBlocker.objects.filter(waiver__piece_id__in=ids, lapsed_at=None).exclude(
            pk__in=covering
        ).update(lapsed_at=clock.now())
        for readiness in found:
            if readiness.line and readiness.is_released and readiness.holding:
                _mark_affected(write, readiness)
                marks[readiness.line.release].append(readiness.piece.mark)
    for release, affected in marks.items():
        text = Text(
            "A later finding affects release {number}: {marks}.", number=release.number, marks=named(affected)
        )
        notify(write, text, release.get_absolute_url(), roles=[Role.QA, Role.ENGINEER])


def review_results(write: Write, inspection_ids: set[int]) -> None:
    """A further rejection changes no row, and is a finding all the same."""
    for ids in batches(inspection_ids):
        rejections = Inspection.objects.filter(pk__in=ids, verdict=Verdict.REJECTED)
        write.later(review_pieces, rejections.values_list("weld__piece_id", flat=True))


def named(marks: list[str]) -> list[str]:
    return marks if len(marks) <= MARKS_NAMED else [*marks[:MARKS_NAMED], "…"]


def _mark_affected(write: Write, readiness: Readiness) -> None:
    findings = [blocker.as_json() for blocker in readiness.holding[:FINDINGS_KEPT]]
    titles = list(dict.fromkeys(Text(blocker.row.title) for blocker in readiness.holding))
    for line in ReleasedPiece.objects.filter(piece=readiness.piece, affected_at=None).select_related(
        "release"
    ):
        line.affected_at, line.findings = clock.now(), findings
        line.save(update_fields=["affected_at", "findings"])
        write.log("release.affected", line.release, after={"piece": readiness.piece.mark, "finding": titles})
    write.log("release.affected", readiness.piece, after={"finding": titles})
