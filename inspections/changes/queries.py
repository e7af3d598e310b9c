from django.db.models import QuerySet

from inspections.changes import hooks
from inspections.changes.models import Change
from inspections.welds.models import Piece
from qa_project.core.models import Project
from qa_project.kit.messages import Text


def listed_changes() -> QuerySet[Change]:
    related = ("project", "file", "proposed_by", "decision__letter", "decision__recorded_by")
    return Change.objects.select_related(*related).prefetch_related("pieces", "welds__piece")


def changes_on(project: Project, pieces: QuerySet[Piece] | list[Piece] | None = None) -> QuerySet[Change]:
    """The project's changes in order, or those on any of these pieces."""
    changes = listed_changes().filter(project=project).order_by("pk")
    return changes if pieces is None else changes.filter(pieces__in=pieces).distinct()


def open_changes(project: Project) -> QuerySet[Change]:
    return Change.objects.filter(project=project, status=Change.Status.OPEN)


def objections_to(change: Change) -> list[Text]:
    return [objection for find in hooks.OBJECTIONS for objection in find(change)]
