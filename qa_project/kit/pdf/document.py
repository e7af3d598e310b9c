"""A template and its tables as one PDF."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from qa_project.kit.pdf.assembly import Binder
from qa_project.kit.pdf.stretches import Pages, Progress, in_one, lay_out
from qa_project.kit.pdf.tables import Table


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
    pages = lay_out(in_one(template, context, tables, landscape), progress)
    return bind([pages], title=str(context.get("title", "")), footer=footer, numbered=numbered)


def bind(stretches: Iterable[Pages], *, title: str, footer: str, numbered: bool = True) -> bytes:
    with closing(Binder()) as binder:
        for pages in stretches:
            binder.add(pages.pdf, pages.bookmarks)
        if numbered:
            binder.number_pages(footer)
        return binder.finish(title)
