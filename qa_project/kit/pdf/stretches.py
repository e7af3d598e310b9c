"""A document cut into stretches of pages, each of which any process can lay out with no record at hand.

Where pages break is known only after layout, so each stretch starts a page and may end in a short one.
"""

import io
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, nullcontext
from dataclasses import astuple, dataclass
from itertools import islice
from typing import Any, Self, TypedDict

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext

from qa_project.kit.memory import collecting_afterwards
from qa_project.kit.pdf.assembly import Binder
from qa_project.kit.pdf.layout import Bookmark, Section, render_section
from qa_project.kit.pdf.tables import Line, Table, lines_of, tables_html

Progress = Callable[[int, int], None]

# What a worker does before it looks for shorter work, and what it holds in memory at once.
CELLS_IN_A_STRETCH, CELLS_IN_A_SECTION = 6000, 2000
# So few rows at the end stay with the stretch before them.
FEWEST_ROWS = 10
_TABLES_GO_HERE = "<!--tables-->"


class Stretch(TypedDict):
    """Plain JSON. The HTML before and after its `lines`, and around those of its inner sections."""

    opening: str
    ending: str
    inner_opening: str
    inner_ending: str
    lines: list[Line]


@dataclass(frozen=True)
class Pages:
    """A stretch once it is laid out."""

    pdf: bytes
    count: int
    bookmarks: Sequence[Bookmark] = ()

    def to_bytes(self) -> bytes:
        return json.dumps([self.count, *map(astuple, self.bookmarks)]).encode() + b"\n" + self.pdf

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        about, _newline, pdf = stored.partition(b"\n")
        count, *bookmarks = json.loads(about)
        return cls(pdf, count, [Bookmark(*mark) for mark in bookmarks])


def cells_in(tables: Sequence[Table]) -> int:
    return sum(table.length * len(table.columns) for table in tables)


def in_one(
    template: str, context: Mapping[str, Any], tables: Sequence[Table] = (), landscape: bool = False
) -> Stretch:
    frame = _frame(template, context, landscape, has_tables=bool(tables))
    frame["lines"] = list(lines_of(tables))
    return frame


def cut(
    template: str, context: Mapping[str, Any], tables: Sequence[Table] = (), landscape: bool = False
) -> Iterator[Stretch]:
    """One stretch for a short document. For a long one, an even number of about equal length."""
    frame = _frame(template, context, landscape, has_tables=bool(tables))
    continued = format_html('<p class="continued">{}</p>', gettext("Continued on the next page."))
    cells = cells_in(tables)
    count = 2 * math.ceil(cells / CELLS_IN_A_STRETCH / 2)
    share = cells / count if cells > CELLS_IN_A_STRETCH else CELLS_IN_A_STRETCH
    stretch, weight, lines = frame.copy(), 0, lines_of(tables)
    for line in lines:
        if weight >= share:
            following = [line, *islice(lines, FEWEST_ROWS)]
            if len(following) <= FEWEST_ROWS:
                stretch["lines"] += following
                break
            stretch["ending"] = continued + frame["inner_ending"]
            yield stretch
            stretch, weight = frame.copy(), sum(one.weight for one in following)
            stretch["opening"], stretch["lines"] = frame["inner_opening"], following
        else:
            stretch["lines"].append(line)
            weight += line.weight
    yield stretch


def lay_out(stretch: Stretch, progress: Progress | None = None) -> Pages:
    """The slow step. It is a function of `stretch` alone, and its memory does not grow with the rows."""
    if sum(Line(*line).weight for line in stretch["lines"]) < CELLS_IN_A_SECTION:
        [only] = _sections(stretch, progress)
        return Pages(only.pdf, only.pages, only.bookmarks)
    with closing(Binder()) as binder:
        for section in _sections(stretch, progress):
            binder.add(section.pdf, section.bookmarks)
        binder.pdf.save(saved := io.BytesIO(), min_version="1.7")
        return Pages(saved.getvalue(), binder.pages, binder.bookmarks)


def _frame(template: str, context: Mapping[str, Any], landscape: bool, has_tables: bool) -> Stretch:
    shared = {
        "language": translation.get_language(),
        "direction": "rtl" if translation.get_language_bidi() else "ltr",
        "landscape": landscape,
        **context,
        "long_tables": mark_safe(_TABLES_GO_HERE),
    }

    def halves(is_outer: bool) -> tuple[str, str]:
        place = {"is_first_section": is_outer, "is_last_section": is_outer}
        return render_to_string(template, shared | place).partition(_TABLES_GO_HERE)[::2]

    opening, ending = halves(True)
    inner_opening, inner_ending = halves(False) if has_tables else ("", "")
    return Stretch(
        opening=opening, ending=ending, inner_opening=inner_opening, inner_ending=inner_ending, lines=[]
    )


def _sections(stretch: Stretch, progress: Progress | None) -> Iterator[Section]:
    """A few pages at a time. These break just where one layout of the whole stretch would."""
    lines = [Line(*line) for line in stretch["lines"]]  # JSON made lists of them
    start = end = 0
    while True:
        weight = 0
        while end < len(lines) and weight < CELLS_IN_A_SECTION:
            weight, end = weight + lines[end].weight, end + 1
        is_last = end == len(lines)
        opening = stretch["inner_opening"] if start else stretch["opening"]
        ending = stretch["ending"] if is_last else stretch["inner_ending"]
        with collecting_afterwards() if weight > CELLS_IN_A_SECTION / 4 else nullcontext():
            section = render_section(opening + tables_html(lines[start:end]) + ending, is_last)
        if section.pages:
            yield section
        if section.rows_kept is None:
            return
        start += section.rows_kept
        if progress:
            progress(start, len(lines))
