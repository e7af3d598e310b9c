from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.nonconformances.models import (
    TURNS,
    Nonconformance,
    NonconformancePhoto,
    NonconformanceStep,
    Stage,
)
from inspections.welds.filters import IdFilter, ListFilter, TextFilter, choice_filter
from qa_project.core.models import Role
from qa_project.kit.text import match_key


def listed() -> QuerySet[Nonconformance]:
    return Nonconformance.objects.select_related("project", "piece", "weld__piece", "raised_by")


def in_full() -> QuerySet[Nonconformance]:
    return listed().prefetch_related(
        Prefetch("steps", NonconformanceStep.objects.select_related("by")),
        Prefetch("photos", NonconformancePhoto.objects.select_related("attachment__project")),
    )


def stages_of(role: str) -> list[str]:
    return [stage for stage, turn in TURNS.items() if turn == role]


class NonconformanceFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    state = choice_filter(
        _("Status"),
        [("open", _("Anything owed")), *Stage.choices],
        method=lambda found, _name, state: found.filter(state__in=TURNS if state == "open" else [state]),
    )
    turn = choice_filter(
        _("Who must act"),
        [(role.value, role.label) for role in (Role.CONTRACTOR, Role.ENGINEER, Role.QA)],
        method=lambda found, _name, role: found.filter(state__in=stages_of(role)),
    )
    storey = TextFilter(label=_("Storey"), field_name="piece__storey")
    piece_id = IdFilter()
    weld = IdFilter(field_name="weld_id")

    def search(self, found: QuerySet[Nonconformance], _name: str, typed: str) -> QuerySet[Nonconformance]:
        return (
            found.filter(number__icontains=typed)
            | found.filter(title__icontains=typed)
            | found.filter(piece__key__contains=match_key(typed))
        )
