"""Filters that a page and its API route share."""

from typing import Any, Self

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import CONNECTIONS, WELD_TYPES
from inspections.tallies.models import PIECES
from inspections.tallies.queries import tallies
from inspections.welds.models import STATUS_CHOICES, Piece, choices
from inspections.welds.queries import PIECE_SEARCH, WELD_SEARCH
from qa_project.core.forms import ANY
from qa_project.core.models import Project
from qa_project.kit.fields import DayField, LineField, WholeNumberField
from qa_project.kit.text import match_key, natural_key


class TextFilter(django_filters.CharFilter):
    field_class = LineField


class DayFilter(django_filters.DateFilter):
    field_class = DayField


class IdFilter(django_filters.NumberFilter):
    field_class = WholeNumberField


def choice_filter(label: Any, options: Any, **more: Any) -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(label=label, choices=options, empty_label=_("All"), **more)


def words_of(typed: str) -> list[str]:
    return [match_key(word) for word in typed.split()[:8]]


def weld_search_filter(path: str = "") -> TextFilter:
    """Each word must stand in the weld's label, drawing, grid, WPS, place or stamps. `path` leads to the weld."""

    def search(records: QuerySet[Any], _name: str, typed: str) -> QuerySet[Any]:
        return records.filter(WELD_SEARCH.having(words_of(typed), path))

    return TextFilter(label=_("Search"), method=search)


def search_filter(field: str) -> TextFilter:
    """Each word must stand in this field, which holds match keys."""

    def search(records: QuerySet[Any], _name: str, typed: str) -> QuerySet[Any]:
        for word in words_of(typed):
            records = records.filter(**{f"{field}__contains": word})
        return records

    return TextFilter(label=_("Search"), method=search)


def stamp_filter(field: str) -> TextFilter:
    return TextFilter(
        label=_("Welder"), method=lambda records, _name, stamp: records.filter(**{field: match_key(stamp)})
    )


def storeys_of(project: Project) -> list[str]:
    named = tallies(project, PIECES).exclude(storey="").values_list("storey", flat=True)
    return sorted(named, key=natural_key)


class ListFilter(django_filters.FilterSet):
    """On a page, `storey` offers the project's storeys, and ids that only links set stay hidden."""

    @classmethod
    def for_page(cls, request: Any, records: QuerySet[Any], query: Any = None) -> tuple[Any, QuerySet[Any]]:
        filters = cls.on_page(request, records, query)
        return filters.form, filters.qs if filters.is_valid() else records.none()

    @classmethod
    def on_page(cls, request: Any, records: QuerySet[Any], query: Any = None) -> Self:
        filters = cls(request.GET if query is None else query, records.filter(project=request.project))
        for name, field in filters.form.fields.items():
            if isinstance(filters.filters[name], IdFilter):
                field.widget = field.hidden_widget()
        if storey := filters.form.fields.get("storey"):
            storey.widget = _select(storeys_of(request.project))
        return filters


def _select(values: list[str]) -> Any:
    return forms.Select(choices=ANY + [(value, value) for value in values])


class PieceFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    status = choice_filter(_("Status"), STATUS_CHOICES)
    storey = TextFilter(label=_("Storey"))
    location = choice_filter(_("Shop or field"), Piece.Location.choices)

    def search(self, pieces: QuerySet[Piece], _name: str, typed: str) -> QuerySet[Piece]:
        return pieces.filter(
            PIECE_SEARCH.having([match_key(typed)]),
            Q(key__contains=match_key(typed)) | Q(drawing__icontains=typed) | Q(grid__iexact=typed),
        )


class WeldFilter(ListFilter):
    q = weld_search_filter()
    status = choice_filter(_("Status"), STATUS_CHOICES)
    type = choice_filter(_("Weld type"), choices(WELD_TYPES))
    connection = choice_filter(_("Connection"), choices(CONNECTIONS))
    storey = TextFilter(label=_("Storey"), field_name="piece__storey")
    location = choice_filter(_("Shop or field"), Piece.Location.choices, field_name="piece__location")
    welder = stamp_filter("welders__key")
    piece_id = IdFilter()


class WelderFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")

    def search(self, welders: QuerySet[Any], _name: str, typed: str) -> QuerySet[Any]:
        return welders.filter(Q(key__contains=match_key(typed)) | Q(name__icontains=typed))
