"""PDFs joined into one, with bookmarks and page numbers."""

import io
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from tempfile import TemporaryFile

import pikepdf
from django.utils import translation

from qa_project.kit.memory import give_back
from qa_project.kit.pdf.layout import Bookmark
from qa_project.kit.pdf.numbering import number_pages

MANY_PAGES = 500


@dataclass(frozen=True)
class Part:
    """A PDF and its bookmark, if it has a title. `level` 2 nests it under the last part of level 1."""

    title: str
    pdf: bytes
    level: int = 1


def page_count(pdf: bytes) -> int:
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        return len(opened.pages)


def merge(parts: Iterable[Part], *, title: str = "", footer: str = "", numbered: bool = True) -> bytes:
    """Join PDFs, ours or uploaded. The numbers go below the footers that our own parts already have."""
    with closing(Binder()) as binder:
        for part in parts:
            binder.add(part.pdf, [Bookmark(part.level, part.title, 0)] if part.title else [], flatten=True)
        if numbered:
            binder.number_pages(footer, at_edge=True)
        return binder.finish(title)


class Binder:
    """Closes each source at once: pikepdf copies a page's data when the page is added."""

    def __init__(self) -> None:
        self.pdf = pikepdf.new()
        self.bookmarks: list[Bookmark] = []
        self.pages = 0

    def close(self) -> None:
        self.pdf.close()

    def add(self, pdf: bytes, bookmarks: Sequence[Bookmark] = (), *, flatten: bool = False) -> None:
        self.bookmarks += [Bookmark(mark.level, mark.title, self.pages + mark.page) for mark in bookmarks]
        with pikepdf.open(io.BytesIO(pdf)) as source:
            if flatten:
                # Stamps and filled forms become part of the page; scripts and actions are left behind.
                source.flatten_annotations()
            for page in source.pages:
                for key in ("/Annots", "/AA"):
                    if key in page.obj:
                        del page.obj[key]
                # They only repeat the page's size, and over thousands of pages they add up.
                for key in ("/TrimBox", "/BleedBox"):
                    if page.obj.get(key) == page.cropbox:
                        del page.obj[key]
            self.pdf.pages.extend(source.pages)
            self.pages += len(source.pages)

    def number_pages(self, footer: str, *, at_edge: bool = False) -> None:
        number_pages(self.pdf, footer, at_edge=at_edge)

    def finish(self, title: str = "") -> bytes:
        """The binder is empty afterwards."""
        self._add_outline()
        self.pdf.docinfo["/Title"] = title
        self.pdf.docinfo["/Creator"] = "SteelQA"
        self.pdf.Root.Lang = translation.get_language() or "en"
        # By way of a file, so that the document is never in memory twice.
        with TemporaryFile() as saved:
            self.pdf.save(saved, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
            self.close()
            self.pdf = pikepdf.new()  # closing alone frees nothing
            if self.pages > MANY_PAGES:
                give_back()
            saved.seek(0)
            return saved.read()

    def _add_outline(self) -> None:
        pages = list(self.pdf.pages)
        with self.pdf.open_outline() as outline:
            open_levels = [(0, outline.root)]
            for mark in self.bookmarks:
                while open_levels[-1][0] >= max(mark.level, 1):
                    open_levels.pop()
                item = pikepdf.OutlineItem(
                    mark.title, pikepdf.Array([pages[mark.page].obj, pikepdf.Name.Fit])
                )
                open_levels[-1][1].append(item)
                open_levels.append((mark.level, item.children))
