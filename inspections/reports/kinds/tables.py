"""Parts that the reports' tables share."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from inspections.reports import parameters
from inspections.reports.draft import Draft
from inspections.welds.models import Piece
from qa_project.kit.pdf import Column, Row, Table
from qa_project.kit.spooling import spooled


def label_of(record: Model, field: str) -> str:
    """As `get_…_display`, which translates every choice on every call."""
    value = getattr(record, field)
    return str(_labels(type(record), field).get(value, value))


@cache
def _labels(model: Any, field: str) -> dict[Any, Any]:
    return dict(model._meta.get_field(field).flatchoices)


def area_columns() -> list[Column]:
    return [Column(_("Shop or field"), 1.25), Column(_("Grid"), 0.9), Column(_("Storey"), 0.95)]


def area_cells(piece: Piece | None) -> list[str]:
    return [label_of(piece, "location"), piece.grid, piece.storey] if piece else ["", "", ""]


def scope_facts(draft: Draft) -> list[tuple[str, Any]]:
    return parameters.described(draft.report) or [(_("Scope"), _("The whole project"))]


def compact_table(
    title: str, columns: list[Column], rows: Iterable[Row], note: str = "", empty: str = ""
) -> Table:
    """Leaves out the columns that no row fills, and says so. It reads the rows at once, and holds few."""
    count, blank = 0, set(range(len(columns)))

    def counted() -> Iterator[Row]:
        nonlocal count, blank
        for row in rows:
            count += 1
            blank = {index for index in blank if row.cells[index] in (None, "")}
            yield row

    waiting = spooled(counted())
    kept = [index for index in range(len(columns)) if index not in blank or not count]
    if count and blank:
        labels = _(", ").join(str(columns[index].label) for index in sorted(blank))
        note += " " + _("Empty in every row, and left out: %(columns)s.") % {"columns": labels}
    narrowed = (Row([row.cells[index] for index in kept], row.tone) for row in waiting)
    return Table(title, [columns[index] for index in kept], narrowed, note, empty, count)
