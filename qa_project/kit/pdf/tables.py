"""Tables of any length, in the lightest markup: every box costs WeasyPrint time."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from qa_project.kit import display
from qa_project.kit.messages import Text, show_plainly
from qa_project.kit.pdf.layout import ROW_ANCHOR

TABLE_END = "</tbody></table>"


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


class Line(NamedTuple):
    """One row as HTML, with what it needs in order to start a page."""

    # The title and note of its table. Never empty on a table's first row, and always on the others.
    lead_in: str
    # Its table's opening tags and column headings.
    heading: str
    tone: str
    cells: str
    # Time and memory follow the cells, and the length of their text.
    weight: int


def lines_of(tables: Iterable[Table]) -> Iterator[Line]:
    for table in tables:
        whole = sum(column.width for column in table.columns)
        headings = [(column.label, f"{100 * column.width / whole:.2f}") for column in table.columns]
        lead_in: str = render_to_string("pdf/table_lead_in.html", {"table": table})
        heading = render_to_string("pdf/table_heading.html", {"headings": headings})
        for row in _rows_of(table):
            cells = _cells(table.columns, row.cells)
            yield Line(lead_in, heading, row.tone, cells, len(table.columns) + len(cells) // 1000 * 10)
            lead_in = ""


def tables_html(lines: Sequence[Line]) -> str:
    html = []
    for number, line in enumerate(lines):
        if line.lead_in or not number:
            html += [TABLE_END if number else "", line.lead_in, line.heading]
        tone = f' class="{escape(line.tone)}"' if line.tone else ""
        html.append(f'<tr id="{ROW_ANCHOR}{number}"{tone}>{line.cells}</tr>')
    return "".join([*html, TABLE_END]) if html else ""


def _rows_of(table: Table) -> Iterator[Row]:
    is_empty = True
    for given in table.rows:
        is_empty = False
        yield given if isinstance(given, Row) else Row(given)
    if is_empty:
        yield Row([table.empty or gettext("None.")], "muted")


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
