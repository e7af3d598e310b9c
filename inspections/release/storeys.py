"""A storey's release speaks for all its pieces, so it ends when the storey gains one."""

from collections import defaultdict

from django.db.models import QuerySet

from inspections.release.models import LatePiece, Release, ReleasedPiece
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Project, Role
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text
from qa_project.kit.text import match_key


def pieces_on(project: Project, storey: str) -> QuerySet[Piece]:
    """Under every spelling of its name, or a piece on `l2` would be left out of the release of `L2`."""
    pieces = Piece.objects.filter(project=project)
    spellings = pieces.order_by().values_list("storey", flat=True).distinct()
    same = [spelling for spelling in spellings if match_key(spelling) == match_key(storey)]
    return pieces.filter(storey__in=same).order_by("sort_key")


def review_storeys(write: Write, piece_ids: set[int]) -> None:
    """The pieces that were released stay so. One that leaves the storey changes its own basis."""
    by_storey = defaultdict(list)
    for release in Release.objects.filter(project=write.project, scope=Release.Scope.STOREY, late_piece=None):
        by_storey[match_key(release.name)].append(release)
    for ids in batches(sorted(piece_ids)) if by_storey else ():
        on_release = set(ReleasedPiece.objects.filter(piece_id__in=ids).values_list("release_id", "piece_id"))
        for piece in Piece.objects.filter(pk__in=ids).order_by("sort_key"):
            whole = by_storey.get(match_key(piece.storey), [])
            for release in [one for one in whole if (one.pk, piece.pk) not in on_release]:
                whole.remove(release)
                _outgrow(write, release, piece)


def _outgrow(write: Write, release: Release, piece: Piece) -> None:
    late = LatePiece.objects.create(project=write.project, release=release, piece=piece, mark=piece.mark)
    write.log("release.affected", release, after={"piece": piece.mark, "finding": late.finding})
    text = Text("Release {number} is suspended. {finding}", number=release.number, finding=late.finding)
    notify(write, text, release.get_absolute_url(), roles=[Role.QA, Role.ENGINEER])
