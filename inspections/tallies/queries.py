from collections import Counter
from typing import Any

from django.db.models import QuerySet, Sum

from inspections.tallies.models import Tally
from qa_project.core.models import Project


def tallies(project: Project, kind: str) -> QuerySet[Tally]:
    return Tally.objects.filter(project=project, kind=kind)


def total(project: Project, kind: str, **wanted: Any) -> int:
    return tallies(project, kind).filter(**wanted).aggregate(total=Sum("count"))["total"] or 0


def totals_by(counted: QuerySet[Tally], *names: str) -> Counter[Any]:
    """Keyed by the value of one field, or by a tuple of several."""
    sums = counted.values_list(*names).annotate(Sum("count"))
    return Counter({tuple(key) if len(names) > 1 else key[0]: count for *key, count in sums})
