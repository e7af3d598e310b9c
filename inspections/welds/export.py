"""The register as a workbook that can be imported again."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.utils.translation import gettext

from inspections.requirements.models import Requirement
from inspections.rules.owed import OPEN
from inspections.weldlog.columns import NO_CONDITION
from inspections.welds.models import Weld
from qa_project.kit import display
from qa_project.kit.messages import InputError, Text
from qa_project.kit.sheets.writing import write_xlsx

PIECE_COLUMNS = ("drawing", "location", "grid", "storey")
WELD_COLUMNS = (
    "place",
    "type",
    "joint",
    "connection",
    "thickness",
    "base_thickness",
    "throat",
    "length",
    "wps",
    "position",
    "weld_date",
)
UNREAD_CONDITIONS = "?"
MOST_EXPORTED = 50_000  # it is made while the request waits


def register_workbook(welds: QuerySet[Weld]) -> bytes:
    if welds.order_by()[MOST_EXPORTED:].exists():
        text = Text(
            "An export holds {limit} welds at most. Narrow the list, by storey for example.",
            limit=MOST_EXPORTED,
        )
        raise InputError(text)
    # Results are left out: read back in, they would be claimed as the importer's.
    headings = ["piece", "weld", *PIECE_COLUMNS, *WELD_COLUMNS, "conditions", "welder", "status", "owed"]
    return write_xlsx(gettext("Welds"), headings, _rows(welds), right_to_left=display.is_persian())


def _rows(welds: QuerySet[Weld]) -> Iterator[list[Any]]:
    owed = Prefetch(
        "requirements", Requirement.objects.filter(state__in=OPEN).only("weld_id", "code").order_by("code")
    )
    for weld in (
        welds.select_related("piece").prefetch_related("welders", owed).order_by("sort_key").iterator(2000)
    ):
        yield [
            weld.piece.mark,
            weld.number,
            *(getattr(weld.piece, name) for name in PIECE_COLUMNS),
            *(getattr(weld, name) for name in WELD_COLUMNS),
            _conditions(weld),
            ", ".join(welder.stamp for welder in weld.welders.all()),
            weld.get_status_display(),
            " ".join(row.code for row in weld.requirements.all()),
        ]


def _conditions(weld: Weld) -> str:
    if weld.conditions is None:
        return UNREAD_CONDITIONS
    return " ".join(weld.conditions) or (NO_CONDITION if weld.no_conditions else "")
