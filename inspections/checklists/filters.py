from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.checklists.models import IN_FORCE
from inspections.ndt.models import Verdict
from inspections.rules.checklists import ROUND, STAGE_TITLES, Stage
from inspections.welds.filters import (
    DayFilter,
    IdFilter,
    ListFilter,
    TextFilter,
    choice_filter,
    search_filter,
)
from inspections.welds.models import Piece, choices

_RECORDED = {str(stage): STAGE_TITLES[stage] for stage in (Stage.BEFORE_WELDING, Stage.OTHER, ROUND)}


def by_verdict(records: QuerySet[Any], _name: str, verdict: str) -> QuerySet[Any]:
    standing = records.filter(IN_FORCE)
    return standing.filter(failed=[]) if verdict == Verdict.ACCEPTED else standing.exclude(failed=[])


class RecordFilter(ListFilter):
    q = search_filter("piece__key")
    stage = choice_filter(_("Stage"), choices(_RECORDED))
    verdict = choice_filter(_("Verdict"), Verdict.choices[:2], method=by_verdict)
    day = DayFilter(label=_("Date"))
    weld = IdFilter(field_name="weld_id")
    piece = IdFilter(field_name="piece_id")


class OpenPieceFilter(ListFilter):
    q = search_filter("key")
    storey = TextFilter(label=_("Storey"))
    location = choice_filter(_("Shop or field"), Piece.Location.choices)


class PieceIdFilter(ListFilter):
    piece = IdFilter(field_name="piece_id")
