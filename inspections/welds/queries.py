from django.db.models import Prefetch, QuerySet

from inspections.requirements.models import Requirement
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.models import Project
from qa_project.kit.substrings import SubstringIndex

PIECE_SEARCH, WELD_SEARCH = SubstringIndex(Piece), SubstringIndex(Weld)


def listed_welds() -> QuerySet[Weld]:
    rows = Prefetch("requirements", Requirement.objects.order_by("pk"))
    return Weld.objects.select_related("piece").prefetch_related("welders", rows)


def stamps_of(project: Project) -> QuerySet[Welder, str]:
    return Welder.objects.filter(project=project).values_list("stamp", flat=True)
