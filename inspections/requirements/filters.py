from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.requirements import hooks
from inspections.requirements.models import Requirement
from inspections.requirements.queries import work_of
from inspections.rules.facts import METHODS
from inspections.rules.owed import OPEN, SETTLED, State
from inspections.welds.filters import IdFilter, ListFilter, TextFilter, choice_filter, stamp_filter
from inspections.welds.models import STATE_LABELS, Piece, Weld, choices, storey_key
from inspections.welds.queries import PIECE_SEARCH, WELD_SEARCH
from qa_project.core.models import Role
from qa_project.kit.substrings import MOST_FOUND
from qa_project.kit.text import match_key

ACTORS = [(role.value, role.label) for role in (Role.QA, Role.QC, Role.CONTRACTOR, Role.ENGINEER)]
STATE_GROUPS = {"open": OPEN, "settled": SETTLED}
OTHER_METHOD = "other"


class TickFilter(django_filters.BooleanFilter):
    field_class = forms.BooleanField

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.CheckboxInput, **options)


class RequirementFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    actor = choice_filter(
        _("Who can act now"), ACTORS, method=lambda rows, _name, role: rows.filter(work_of(role))
    )
    state = choice_filter(
        _("Status"),
        [
            ("open", _("Anything owed")),
            ("settled", _("Anything settled")),
            *((s.value, STATE_LABELS[s]) for s in State),
        ],
        method=lambda rows, _name, state: rows.filter(state__in=STATE_GROUPS.get(state, [state])),
    )
    method = choice_filter(
        _("Method"),
        [*choices(METHODS), (OTHER_METHOD, _("Other"))],
        method=lambda rows, _name, method: rows.filter(method="" if method == OTHER_METHOD else method),
    )
    storey = TextFilter(label=_("Storey"), method="on_storey")
    location = choice_filter(_("Shop or field"), Piece.Location.choices, field_name="piece__location")
    welder = stamp_filter("weld__welders__key")
    requested = TickFilter(
        label=_("Requested"),
        method=lambda rows, _name, ticked: rows.exclude(wanted_on=None) if ticked else rows,
    )
    code = TextFilter(widget=forms.HiddenInput)
    owner = TextFilter(widget=forms.HiddenInput)
    piece_id = IdFilter()
    weld = IdFilter(field_name="weld_id")

    def search(self, rows: QuerySet[Requirement], _name: str, typed: str) -> QuerySet[Any]:
        piece_ids = _pieces_that_may_match(match_key(typed))
        narrowed = rows if piece_ids is None else rows.filter(piece_id__in=piece_ids)
        return narrowed.filter(
            Q(subject_label__icontains=typed)
            | Q(piece__key__contains=match_key(typed))
            | Q(piece__grid__iexact=typed)
        )

    def on_storey(self, rows: QuerySet[Requirement], _name: str, storey: str) -> QuerySet[Any]:
        # A row's sort key is its storey's, a space, and more; "!" follows the space.
        start = storey_key(storey)
        return rows.filter(piece__storey=storey, sort_key__gte=f"{start} ", sort_key__lt=f"{start}!")


def _pieces_that_may_match(key: str) -> set[int] | None:
    """In any project, from the indexes and the small tables. None where they cannot narrow the search."""
    piece_ids, weld_ids = PIECE_SEARCH.ids_having([key.partition("/")[0]]), WELD_SEARCH.ids_having([key])
    if piece_ids is None or weld_ids is None:
        return None
    found = set(piece_ids)
    for records in (Weld.objects.filter(pk__in=weld_ids), *(find(key) for find in hooks.NUMBERED)):
        ids = list(records.values_list("piece_id", flat=True)[: MOST_FOUND + 1])
        if len(ids) > MOST_FOUND:
            return None
        found.update(ids)
    return found
