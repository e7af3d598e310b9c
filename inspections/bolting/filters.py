from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.rules.bolting import TIGHTENING_METHODS
from inspections.welds.filters import IdFilter, ListFilter, TextFilter, choice_filter, search_filter
from inspections.welds.models import STATUS_CHOICES, choices
from qa_project.kit.text import match_key


class JointFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    status = choice_filter(_("Status"), STATUS_CHOICES)
    storey = TextFilter(label=_("Storey"), field_name="piece__storey")
    method = choice_filter(_("Tightening method"), choices(TIGHTENING_METHODS))
    piece = IdFilter(field_name="piece_id")
    lot = IdFilter(field_name="lot_id")

    def search(self, joints: QuerySet[Any], _name: str, typed: str) -> QuerySet[Any]:
        piece, _slash, number = (match_key(part) for part in typed.rpartition("/"))
        key = match_key(typed)
        found = Q(piece__key__contains=key) | Q(key=key) | Q(lot__key=key) | Q(piece__grid__iexact=typed)
        return joints.filter(found | Q(piece__key=piece, key=number))


class VerificationFilter(ListFilter):
    q = search_filter("lot__key")
    lot = IdFilter(field_name="lot_id")


class JointIdFilter(ListFilter):
    joint = IdFilter(field_name="joint_id")
