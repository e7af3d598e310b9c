from collections.abc import Iterable

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from inspections.ndt.models import STANDING, Inspection, Repair
from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from inspections.rules.schedule import VT
from qa_project.core.models import Role

_URGENCY = {state.value: rank for rank, state in enumerate(State)}


def most_pressing_first(rows: Iterable[Requirement]) -> list[Requirement]:
    return sorted(rows, key=lambda row: (_URGENCY[row.state], row.sort_key, row.pk))


def work_of(role: str) -> Q:
    """The rows on which this role can act now."""
    if role == Role.QC:
        # QC looks at a weld before QA does, once.
        seen = Inspection.objects.filter(STANDING, weld=OuterRef("weld"), code=VT, capacity=Role.QC)
        unseen = ~Exists(
            seen.filter(~Exists(Repair.objects.filter(weld=OuterRef("weld"), number__gt=OuterRef("repair"))))
        )
        return Q(state=State.DUE) & (Q(owner=Role.QC) | Q(unseen, code=VT))
    if role == Role.QA:
        return Q(owner=Role.QA, state=State.DUE)
    return Q(owner=role) & ~Q(state=State.WAITING)


def count_by_method(rows: QuerySet[Requirement]) -> dict[str, int]:
    return dict(rows.order_by().values_list("method").annotate(Count("pk")))
