"""XLSX files in which text stays text: never a formula, a link or a number."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter

from qa_project.kit.messages import InputError, Text

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LAST_ROW = 2**20 - 1
NARROWEST, WIDEST = 8, 60


def write_xlsx(
    title: str, headings: Sequence[str], rows: Iterable[Sequence[object]], *, right_to_left: bool = False
) -> bytes:
    """One sheet, written row by row. A datetime is written as its own clock shows it."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True, "remove_timezone": True}) as workbook:
        sheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", title)[:31].strip("' ") or None)
        bold = workbook.add_format({"bold": True, "bg_color": "#E8ECF1", "bottom": 1})
        formats = {
            name: workbook.add_format({"num_format": code})
            for name, code in {"text": "@", "day": "yyyy-mm-dd", "moment": "yyyy-mm-dd hh:mm"}.items()
        }
        if right_to_left:
            sheet.right_to_left()
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        widths = {column: len(heading) + 2 for column, heading in enumerate(headings)}
        for column, heading in enumerate(headings):
            _write_text(sheet, 0, column, str(heading), bold)
        number = 0
        for number, row in enumerate(rows, 1):
            if number > LAST_ROW:
                raise InputError(Text("A sheet holds {limit} rows at most. Narrow the list.", limit=LAST_ROW))
            for column, value in enumerate(row):
                if value is not None and value != "":
                    _write(sheet, number, column, value, formats)
                    widths[column] = max(widths.get(column, 0), len(str(value)))
        for column, width in widths.items():
            # What is typed into an empty form stays text too, so that 007 and 1-2 survive.
            style = None if number else formats["text"]
            sheet.set_column(column, column, min(max(width + 2, NARROWEST), WIDEST), style)
        if headings and number:
            sheet.autofilter(0, 0, number, len(headings) - 1)
    return output.getvalue()


def _write(sheet: Any, row: int, column: int, value: object, formats: dict[str, Any]) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, int | float | Decimal) and math.isfinite(value):
        sheet.write_number(row, column, float(value))
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, formats["moment" if isinstance(value, datetime) else "day"])
    else:
        _write_text(sheet, row, column, str(value), formats["text"])


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter takes a string of this shape for its own rich-text markup, and writes it unescaped.
    is_markup = text.startswith("<r>") and text.endswith("</r>")
    sheet.write_string(row, column, f"{text} " if is_markup else text, style)
