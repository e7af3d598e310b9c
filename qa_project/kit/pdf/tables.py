"""Tables of any length, in the lightest markup: every box costs WeasyPrint time."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext

from qa_project.kit import display
from qa_project.kit.messages import Text, show_plainly
from qa_project.kit.pdf.layout import ROW_ANCHOR


@dataclass(frozen=True)
class Column:
    """`width` is a share of the page's. Marks, sizes and dates keep their order unless `prose`."""

    label: Any
    width: float = 1
    prose: bool = False


@dataclass(frozen=True)
class Row:
    """`tone` is a class of the stylesheet: `bad`, `warn` or `muted`. The last cell spans what is left."""

    cells: Sequence[Any]
    tone: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """A cell is text, a number, a date, a Text or safe HTML. Give `count` where `rows` is a generator."""

    title: Any
    columns: Sequence[Column]
    rows: Iterable[Row | Sequence[Any]]
    note: Any = ""
    empty: Any = ""
    count: int | None = None

    @property
    def length(self) -> int:
        return max(1, self.count or (len(self.rows) if isinstance(self.rows, Sequence) else 0))


@dataclass(frozen=True)
class Line:
    """One row, ready to be placed."""

    table: Table
    opens_table: bool
    tone: str
    cells: str

    @property
    def weight(self) -> int:
        """Memory follows the cells, and the length of their text."""
        return len(self.table.columns) + len(self.cells) // 1000 * 10


def lines_of(tables: Iterable[Table]) -> Iterator[Line]:
    for table in tables:
        is_first = True
        for given in table.rows:
            row = given if isinstance(given, Row) else Row(given)
            yield Line(table, is_first, row.tone, _cells(table.columns, row.cells))
            is_first = False
        if is_first:
            yield Line(table, True, "muted", _cells(table.columns, [table.empty or gettext("None.")]))


def tables_html(lines: Sequence[Line]) -> SafeString:
    parts = []
    for table, numbered in groupby(enumerate(lines), key=lambda item: item[1].table):
        own = list(numbered)
        rows = "".join(
            f'<tr id="{ROW_ANCHOR}{number}" class="{escape(line.tone)}">{line.cells}</tr>'
            for number, line in own
        )
        whole = sum(column.width for column in table.columns)
        context = {
            "table": table,
            "opens": own[0][1].opens_table,
            "headings": [(column.label, f"{100 * column.width / whole:.2f}") for column in table.columns],
            "rows": mark_safe(rows),
        }
        parts.append(render_to_string("pdf/table.html", context))
    return mark_safe("".join(parts))


def _cells(columns: Sequence[Column], values: Sequence[Any]) -> str:
    if len(values) < len(columns):
        spanning = f'<td colspan="{len(columns) - len(values) + 1}">{_content(values[-1])}</td>'
        return _cells(columns[: len(values) - 1], values[:-1]) + spanning
    cells = []
    for column, value in zip(columns, values, strict=True):
        content = _content(value)
        in_reading_order = column.prose or isinstance(value, Text) or _is_right_to_left(content)
        cells.append(f"<td>{content}</td>" if in_reading_order else f'<td class="mark">{content}</td>')
    return "".join(cells)


def _content(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, SafeString):
        return value
    if isinstance(value, Text):
        return display.say_html(value)
    return escape(display.day(value) if isinstance(value, date) else show_plainly(value))


def _is_right_to_left(text: str) -> bool:
    return bool(text) and unicodedata.bidirectional(text[0]) in ("AL", "R")
