from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.db.models import Count, Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.release.gate import JOINT_SOURCES, readiness_of
from inspections.release.models import Release, ReleasedPiece, WaivedBlocker, Waiver
from inspections.requirements.models import Requirement
from inspections.rules.owed import CLEARED
from inspections.tallies.counting import Share
from inspections.tallies.models import Key
from inspections.tallies.queries import tallies, totals_by
from inspections.welds.filters import PieceFilter, choice_filter
from inspections.welds.models import Piece
from qa_project.core.models import Project
from qa_project.kit.text import natural_key

STANDING_KIND = "standing"
STANDINGS = {
    "affected": _("Release affected"),
    "ready": _("Ready for release"),
    "held": _("Held"),
    "released": _("Released"),
}


def affected() -> Exists:
    """For a query of pieces: its latest release is affected."""
    return Exists(
        ReleasedPiece.objects.filter(piece=OuterRef("pk"), is_latest=True).exclude(affected_at=None)
    )


def standings(project: Project) -> dict[str, Q]:
    """`gate.Readiness.standing` as conditions on pieces, for lists and counts. The gate itself decides."""
    has_joints = Exists(Requirement.objects.filter(piece=OuterRef("pk"), source__in=JOINT_SOURCES))
    free = Q(has_joints, status=CLEARED) | Q(pk__in=[piece.pk for piece in _free_by_waiver(project)])
    return {
        "affected": Q(affected()),
        "ready": Q(free, released_at=None),
        "held": Q(~free, released_at=None),
        "released": Q(~affected(), released_at__isnull=False),
    }


def _free_by_waiver(project: Project) -> list[Piece]:
    live = WaivedBlocker.objects.filter(project=project, lapsed_at=None).values("waiver__piece_id")
    waived = readiness_of(Piece.objects.filter(pk__in=live, released_at=None))
    return [one.piece for one in waived if one.may_be_released]


def tally_standings(pieces: Sequence[Piece]) -> Iterator[Share]:
    """Waivers and later findings are few, and are counted when asked for."""
    cleared = [piece.pk for piece in pieces if piece.status == CLEARED and piece.released_at is None]
    joints = Requirement.objects.filter(piece_id__in=cleared, source__in=JOINT_SOURCES)
    ready = set(joints.values_list("piece_id", flat=True).distinct())
    for piece in pieces:
        standing = "released" if piece.released_at else "ready" if piece.pk in ready else "held"
        yield piece.pk, Key(STANDING_KIND, piece.storey, state=standing), 1


def _counted(project: Project) -> Counter[tuple[str, str]]:
    """By storey and standing."""
    counts = totals_by(tallies(project, STANDING_KIND), "storey", "state")
    lines = ReleasedPiece.objects.filter(project=project, is_latest=True, affected_at__isnull=False)
    moved = [(storey, "released", "affected") for storey in lines.values_list("piece__storey", flat=True)]
    moved += [
        (piece.storey, "held", "ready") for piece in _free_by_waiver(project) if piece.status != CLEARED
    ]
    for storey, tallied, standing in moved:
        counts[storey, tallied] -= 1
        counts[storey, standing] += 1
    return counts


def count_standing(project: Project, standing: str) -> int:
    return sum(count for (_storey, own), count in _counted(project).items() if own == standing)


def storey_counts(project: Project) -> list[dict[str, Any]]:
    counts = _counted(project)
    storeys = sorted({storey for storey, _standing in counts}, key=lambda name: (not name, natural_key(name)))
    by_standing = [{standing: counts[storey, standing] for standing in STANDINGS} for storey in storeys]
    return [
        {"storey": storey, "pieces": sum(own.values()), **own}
        for storey, own in zip(storeys, by_standing, strict=True)
    ]


class ReadinessFilter(PieceFilter):
    standing = choice_filter(_("Status"), list(STANDINGS.items()), method="with_standing")
    status = None

    def with_standing(self, pieces: QuerySet[Piece], _name: str, standing: str) -> QuerySet[Piece]:
        first = pieces.select_related("project").first()
        return pieces.filter(standings(first.project)[standing]) if first else pieces


def releases() -> QuerySet[Release]:
    lines = ReleasedPiece.objects.filter(release=OuterRef("pk"))
    return Release.objects.select_related("project", "released_by", "late_piece").annotate(
        piece_count=Count("lines"),
        is_affected=Exists(lines.exclude(affected_at=None)) | Q(late_piece__isnull=False),
        has_waivers=Exists(lines.filter(waived__isnull=False)),
    )


def any_affected(release_ids: Collection[Any]) -> bool:
    affected = Q(lines__affected_at__isnull=False) | Q(late_piece__isnull=False)
    return Release.objects.filter(affected, pk__in=release_ids).exists()


def releases_in_full() -> QuerySet[Release]:
    waived = Prefetch("waived", WaivedBlocker.objects.select_related("waiver__granted_by"))
    lines = ReleasedPiece.objects.select_related("piece").defer("basis").prefetch_related(waived)
    return releases().prefetch_related(Prefetch("lines", lines))


def waivers_on(lines: list[ReleasedPiece]) -> list[tuple[Waiver, list[WaivedBlocker]]]:
    return by_waiver([blocker for line in lines for blocker in line.waived.all()])


def by_waiver(blockers: list[WaivedBlocker]) -> list[tuple[Waiver, list[WaivedBlocker]]]:
    grouped: dict[Waiver, list[WaivedBlocker]] = {}
    for blocker in blockers:
        grouped.setdefault(blocker.waiver, []).append(blocker)
    return list(grouped.items())


def waivers() -> QuerySet[Waiver]:
    return Waiver.objects.select_related("piece", "granted_by").prefetch_related("blockers")
