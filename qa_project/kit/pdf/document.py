"""A template and its tables, laid out a few pages at a time so that memory does not grow with the rows."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from qa_project.kit.pdf import assembly
from qa_project.kit.pdf.layout import Section, new_fonts, render_section
from qa_project.kit.pdf.tables import Line, Table, lines_of, tables_html

Progress = Callable[[int, int], None]

CELLS_IN_A_SECTION = 2400


@dataclass(frozen=True)
class Signature:
    """A box to sign in. Give `name` and `date` only for what a person really did in the application."""

    role: Any
    name: str = ""
    date: Any = None


def render_pdf(
    template: str,
    context: Mapping[str, Any],
    *,
    tables: Sequence[Table] = (),
    landscape: bool = False,
    footer: str = "",
    numbered: bool = True,
    progress: Progress | None = None,
) -> bytes:
    """Render a layout that extends `pdf/base.html`, which lists the context that it understands.

    `tables` follow its `content` block. `footer` stands on every page, opposite "page x of y".
    """
    shared = {
        "language": translation.get_language(),
        "direction": "rtl" if translation.get_language_bidi() else "ltr",
        "landscape": landscape,
        **context,
    }
    with closing(assembly.Binder()) as binder:
        for section in _sections(template, shared, tables, progress):
            binder.add(section.pdf, section.bookmarks)
        if numbered:
            binder.number_pages(footer)
        return binder.finish(str(context.get("title", "")))


def _sections(
    template: str, context: dict[str, Any], tables: Sequence[Table], progress: Progress | None
) -> Iterator[Section]:
    lines, fonts = lines_of(tables), new_fonts()
    done, total = 0, sum(table.length for table in tables)
    waiting: list[Line] = []
    while True:
        is_last = not _take_a_sections_worth(lines, waiting)
        place = {"is_first_section": done == 0, "is_last_section": is_last}
        html = render_to_string(template, context | place | {"long_tables": tables_html(waiting)})
        section = render_section(html, is_last, fonts)
        if section.pages:
            yield section
        if section.rows_kept is None:
            return
        done += section.rows_kept
        del waiting[: section.rows_kept]
        gc.collect()  # WeasyPrint's boxes refer to each other, so they would pile up
        if progress:
            progress(min(done, total), total)


def _take_a_sections_worth(lines: Iterator[Line], taken: list[Line]) -> bool:
    """False where the lines ran out first."""
    weight = 0
    for line in lines:
        taken.append(line)
        weight += line.weight
        if weight >= CELLS_IN_A_SECTION:
            return True
    return False
