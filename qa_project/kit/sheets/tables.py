"""Finding the table in a sheet: its header, its records, and the rows that are neither."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.numbers import millimetres_per
from qa_project.kit.sheets import limits
from qa_project.kit.sheets.cells import Cell, Sheet, cell_text
from qa_project.kit.sheets.headings import Column, Field, Matcher

MOST_COLUMNS = 300
EXAMPLES = 3
SKIP_REASONS = {
    "title": N_("Titles and notes"),
    "empty": N_("Empty rows"),
    "prenumbered": N_("Rows with only a number"),
    "total": N_("Totals"),
    "header": N_("Repeated headers"),
}
_TOTAL = re.compile(r"(?:(?:grand |sub[- ]?)?totals?|sum|جمع|مجموع)(?:$|[ :：=])", re.I)
_SIGNATURE = re.compile(
    r"(?:(?:prepared|checked|approved|reviewed|inspected) by|signature|(?:تهیه|ت[اأ]یید).?کننده|امضا)", re.I
)
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*%?")
_OTHER_UNITS = re.compile(r"(?:k?n|kgf?|tonf?|kip|lb)(?:[-.·/ ]?(?:[cm]?m|in|ft)[²2]?)?|mpa|ksi|ft|°c", re.I)


@dataclass(eq=False)
class Table:
    sheet: str
    header_row: int
    columns: list[Column]
    # Field name to its columns, a stand-in's included.
    places: dict[str, list[Column]]
    rows: list["Row"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Row:
    table: Table
    number: int
    cells: list[Cell]

    def cell(self, column: Column) -> Cell:
        return self.cells[column.index] if column.index < len(self.cells) else ""

    def column(self, name: str) -> Column | None:
        columns = self.table.places.get(name)
        return columns[0] if columns else None

    def value(self, name: str) -> Cell:
        """The cell as the file holds it: text, a number or a date. "" where there is no such column."""
        columns = self.table.places.get(name)
        return self.cells[columns[0].index] if columns and columns[0].index < len(self.cells) else ""

    def text(self, name: str) -> str:
        return cell_text(self.value(name))


class Example(NamedTuple):
    column: Column
    values: list[str]


@dataclass
class Tables:
    """With fields `missing`, `tables` holds the likeliest header, so that the user can map it."""

    tables: list[Table] = field(default_factory=list)
    missing: list[Field] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    skipped_sheets: list[str] = field(default_factory=list)
    encoding: str = ""

    def rows(self) -> Iterator[Row]:
        return (row for table in self.tables for row in table.rows)

    def examples(self) -> dict[str, Example]:
        """Each heading once, with its first few different values."""
        found: dict[str, Example] = {}
        for table in self.tables:
            for column in table.columns:
                values = found.setdefault(column.heading, Example(column, [])).values
                for row in table.rows:
                    if len(values) == EXAMPLES:
                        break
                    if (text := cell_text(row.cell(column))[:40]) and text not in values:
                        values.append(text)
        return found

    def require_columns(self) -> None:
        if self.missing:
            raise InputError(
                Text(
                    "No column was found for {fields}. The headings are: {headings}.",
                    fields=[wanted.name for wanted in self.missing],
                    headings=[column.heading for table in self.tables for column in table.columns[:40]],
                ),
                "columns",
            )


@dataclass(frozen=True)
class _Header:
    start: int
    depth: int
    columns: list[Column]
    missing: list[Field]
    words: int

    @property
    def merit(self) -> tuple[bool, int, int]:
        """One known word in a title block proves nothing; then the fullest row of words is the header."""
        found = len({column.field for column in self.columns if column.field})
        if not self.missing:
            return True, found, 0
        return False, found if found > 1 else 0, self.words


def find_tables(
    sheets: Sequence[Sheet], fields: Sequence[Field], mapping: Mapping[str, str] | None = None
) -> Tables:
    """Every sheet that has the required columns. A hidden sheet is read only if no other has them."""
    matcher = Matcher(fields, mapping or {})
    headed = [(sheet, header) for sheet in sheets if (header := _find_header(sheet, matcher))]
    if not headed:
        raise InputError(Text("The first {count} rows hold no header.", count=limits.HEADER_DEPTH))
    complete = [(sheet, header) for sheet, header in headed if not header.missing]
    chosen = [pair for pair in complete if not pair[0].hidden] or complete
    chosen = chosen or [max(headed, key=lambda pair: pair[1].merit)]
    found = Tables(missing=chosen[0][1].missing, encoding=sheets[0].encoding)
    for sheet, header in chosen:
        _read_rows(sheet, header, matcher, found)
    names = {sheet.name for sheet, _header in chosen}
    found.skipped_sheets = [s.name for s in sheets if s.name not in names and any(map(any, s.rows))]
    if sum(len(table.rows) for table in found.tables) > limits.MOST_ROWS:
        raise limits.too_many_rows()
    return found


def _find_header(sheet: Sheet, matcher: Matcher) -> _Header | None:
    best = None
    for start in range(min(len(sheet.rows), limits.HEADER_DEPTH)):
        header = _header_at(sheet, start, matcher) if any(sheet.rows[start]) else None
        if header and (best is None or header.merit > best.merit):
            best = header
            if not header.missing and header.merit[1] > 3:
                break
    return best


def _header_at(sheet: Sheet, start: int, matcher: Matcher) -> _Header:
    def header(headings: list[str], depth: int) -> _Header:
        columns = matcher.columns(headings + [""] * (width - len(headings)))
        words = len({text for text in top if text and not _NUMBER.match(text)})
        return _Header(start, depth, columns, matcher.missing(columns), words)

    top, below = (
        [cell_text(cell) for cell in row[:MOST_COLUMNS]] for row in [*sheet.rows[start : start + 2], []][:2]
    )
    width = max(len(top), len(below))
    single = header(top, 1)
    if not _continues_header(top, below, matcher):
        return single
    double = header(_join(top, below, matcher), 2)
    return double if double.merit >= single.merit else single


def _continues_header(top: list[str], below: list[str], matcher: Matcher) -> bool:
    """Whether `below` is the header's second row. Taking a record for one would lose it."""
    words = [text for text in below if text]
    if not words or sum(map(bool, top)) < 2 or any(_NUMBER.fullmatch(text) for text in words):
        return False
    if all(map(_is_unit, words)):
        return True
    # A record has its key under the key's heading, where a second header row has nothing new.
    for column in matcher.columns(top):
        under = below[column.index] if column.index < len(below) else ""
        is_key = column.field and matcher.by_name[column.field].required
        if is_key and under and not (matcher.knows(under) or matcher.knows(f"{column.heading} {under}")):
            return False
    joined = _join(top, below, matcher)
    return any(
        lower and heading != upper and matcher.knows(heading)
        for heading, upper, lower in zip_longest(joined, top, below, fillvalue="")
    ) or all(lower in ("", upper) for upper, lower in zip(top, below, strict=False))


def _join(top: list[str], below: list[str], matcher: Matcher) -> list[str]:
    """`UT` over `Result` and `Date` gives `UT Result` and `UT Date`."""
    headings, group = [], ""
    for upper, lower in zip_longest(top, below, fillvalue=""):
        group = upper or group
        if lower in ("", upper) or not group:
            headings.append(upper or lower)
            group = ""
        elif _is_unit(lower):
            headings.append(f"{group} ({lower.strip('()[]')})")
        else:
            readings = (f"{group} {lower}", f"{lower} {group}", lower)
            headings.append(next(filter(matcher.knows, readings), readings[0]))
    return headings


def _is_unit(text: str) -> bool:
    unit = text.strip("()[]")
    return bool(millimetres_per(unit) or _OTHER_UNITS.fullmatch(unit))


def _start_table(sheet: Sheet, header: _Header, matcher: Matcher, found: Tables) -> Table:
    places: dict[str, list[Column]] = {}
    for column in header.columns:
        if column.field:
            places.setdefault(column.field, []).append(column)
    for wanted in matcher.fields:
        if wanted.name not in places and wanted.stand_in in places:
            places[wanted.name] = places[wanted.stand_in]
    found.tables.append(Table(sheet.name, header.start + 1, header.columns, places))
    return found.tables[-1]


def _read_rows(sheet: Sheet, header: _Header, matcher: Matcher, found: Tables) -> None:
    table = _start_table(sheet, header, matcher, found)
    keys = [wanted.name for wanted in matcher.fields if wanted.required]
    found.skipped.update("title" if any(row) else "empty" for row in sheet.rows[: header.start])
    resume = header.start + header.depth
    for index, cells in enumerate(sheet.rows):
        if index < resume:
            continue
        row = Row(table, index + 1, cells)
        marks = [row.text(key) for key in keys]
        looks_like_header = any(marks) and not found.missing and matcher.knows(max(marks, key=bool))
        if looks_like_header and not (again := _header_at(sheet, index, matcher)).missing:
            resume = index + again.depth
            found.skipped["header"] += again.depth
            if [c for c in again.columns if c.field] != [c for c in table.columns if c.field]:
                table = _start_table(sheet, again, matcher, found)
        elif reason := _why_skipped(row, marks, matcher, bool(found.missing)):
            found.skipped[reason] += 1
        else:
            table.rows.append(row)


def _why_skipped(row: Row, marks: list[str], matcher: Matcher, unmapped: bool) -> str:
    first = next(filter(None, map(cell_text, row.cells)), "")
    if not first:
        return "empty"
    if unmapped:
        return ""
    if reason := "total" if _TOTAL.match(first) else "title" if _SIGNATURE.match(first) else "":
        # In a remarks column, such a word does not stop the row from being a record.
        others = [text for text in map(cell_text, row.cells) if text and text != first]
        if first in marks or not all(marks) or all(map(_NUMBER.fullmatch, others)):
            return reason
    if marks and all(marks):
        return ""
    filled = {column.field for column in row.table.columns if column.field and cell_text(row.cell(column))}
    if filled and all(matcher.by_name[name].prenumbered for name in filled):
        return "prenumbered"
    stands_alone = len(row.table.columns) > 2 and sum(bool(cell_text(cell)) for cell in row.cells) == 1
    return "title" if not filled or (stands_alone and first == cell_text(row.cells[0])) else ""
