from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import Q, QuerySet

from inspections.identity.models import IdentityQuestion
from inspections.welds.models import Piece
from qa_project.core.models import Project


def listed() -> QuerySet[IdentityQuestion]:
    return IdentityQuestion.objects.select_related("piece", "raised_by", "closed_by")


def open_questions(project: Project) -> QuerySet[IdentityQuestion]:
    return listed().filter(project=project, closed_at=None).order_by("pk")


def holding(project: Project, pieces: Sequence[Piece]) -> dict[int, list[IdentityQuestion]]:
    """By piece id, the open questions that hold it."""
    by_key, held = {piece.key: piece.pk for piece in pieces}, defaultdict(list)
    for question in open_questions(project).filter(Q(piece__in=pieces) | Q(mark_key__in=list(by_key))):
        for piece_id in {question.piece_id, by_key.get(question.mark_key)}:
            if piece_id:
                held[piece_id].append(question)
    return held


def held_by(project: Project, questions: Collection[IdentityQuestion]) -> QuerySet[Piece]:
    ids, keys = [one.piece_id for one in questions], [one.mark_key for one in questions if one.mark_key]
    return Piece.objects.filter(Q(pk__in=ids) | Q(project=project, key__in=keys))
