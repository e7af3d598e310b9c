from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.materials.models import Material
from inspections.welds.filters import (
    DayFilter,
    IdFilter,
    ListFilter,
    PieceFilter,
    TextFilter,
    WeldFilter,
    choice_filter,
)
from qa_project.kit.text import match_key


class MaterialFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    kind = choice_filter(_("Kind of material"), Material.Kind.choices)
    piece_id = IdFilter(field_name="pieces")
    weld_id = IdFilter(field_name="welds")

    def search(self, materials: QuerySet[Material], _name: str, typed: str) -> QuerySet[Material]:
        return materials.filter(
            Q(key__contains=match_key(typed))
            | Q(grade__icontains=typed)
            | Q(certificate_number__icontains=typed)
        )


class CandidatePieces(PieceFilter):
    status = None
    heat = choice_filter(_("Heat of the steel"), [("missing", _("Not on record"))], method="without_heat")

    def without_heat(self, pieces: QuerySet[Any], _name: str, _value: str) -> QuerySet[Any]:
        return pieces.exclude(materials__kind=Material.Kind.HEAT)


class CandidateWelds(WeldFilter):
    status = connection = None
    welded_from = DayFilter(label=_("Welded from"), field_name="weld_date", lookup_expr="gte")
    welded_to = DayFilter(label=_("Welded until"), field_name="weld_date", lookup_expr="lte")
