from collections.abc import Iterable

from django.db.models import Q

from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from qa_project.core.models import Role

_URGENCY = {state.value: rank for rank, state in enumerate(State)}


def most_pressing_first(rows: Iterable[Requirement]) -> list[Requirement]:
    return sorted(rows, key=lambda row: (_URGENCY[row.state], row.sort_key, row.pk))


def work_of(role: str) -> Q:
    """The rows on which this role can act now."""
    if role == Role.QC:
        return Q(state=State.DUE, awaits_qc=True)
    if role == Role.QA:
        return Q(owner=Role.QA, state=State.DUE)
    return Q(owner=role) & ~Q(state=State.WAITING)
