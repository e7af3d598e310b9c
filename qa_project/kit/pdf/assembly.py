"""PDFs joined into one, with bookmarks and page numbers."""

import io
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass

import pikepdf
from django.template.loader import render_to_string
from django.utils import translation

from qa_project.kit.pdf.layout import Bookmark, html_to_pdf

PAGES_NUMBERED_AT_ONCE = 250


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

    def close(self) -> None:
        self.pdf.close()

    def add(self, pdf: bytes, bookmarks: Sequence[Bookmark] = (), *, flatten: bool = False) -> None:
        start = len(self.pdf.pages)
        self.bookmarks += [Bookmark(mark.level, mark.title, start + mark.page) for mark in bookmarks]
        with pikepdf.open(io.BytesIO(pdf)) as source:
            if flatten:
                # Stamps and filled forms become part of the page; scripts and actions are left behind.
                source.flatten_annotations()
            for page in source.pages:
                for key in ("/Annots", "/AA"):
                    if key in page.obj:
                        del page.obj[key]
            self.pdf.pages.extend(source.pages)

    def number_pages(self, footer: str, *, at_edge: bool = False) -> None:
        pages = list(self.pdf.pages)
        for page, overlay in zip(pages, self._footers(pages, footer, at_edge), strict=True):
            page.add_overlay(overlay, pikepdf.Rectangle(page.cropbox))
            # Overlaying leaves the page's content inflated, at ten times its size.
            page.Contents.write(zlib.compress(page.Contents.read_bytes()), filter=pikepdf.Name.FlateDecode)

    def finish(self, title: str = "") -> bytes:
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
        self.pdf.docinfo["/Title"] = title
        self.pdf.docinfo["/Creator"] = "SteelQA"
        self.pdf.Root.Lang = translation.get_language() or "en"
        saved = io.BytesIO()
        self.pdf.save(saved, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return saved.getvalue()

    def _footers(self, pages: list[pikepdf.Page], footer: str, at_edge: bool) -> Iterator[pikepdf.Page]:
        for start in range(0, len(pages), PAGES_NUMBERED_AT_ONCE):
            sizes = [_shown_size(page) for page in pages[start : start + PAGES_NUMBERED_AT_ONCE]]
            context = {
                "direction": "rtl" if translation.get_language_bidi() else "ltr",
                "sizes": set(sizes),
                "pages": list(enumerate(sizes, start + 1)),
                "total": len(pages),
                "footer": footer,
                "at_edge": at_edge,
            }
            footers = html_to_pdf(render_to_string("pdf/footers.html", context))
            with pikepdf.open(io.BytesIO(footers)) as source:
                yield from source.pages


def _shown_size(page: pikepdf.Page) -> tuple[str, str]:
    """Width and height in points, as a viewer shows the page. The overlay is scaled to fit anyway."""
    box = pikepdf.Rectangle(page.cropbox)
    width, height = (str(min(max(round(side), 200), 14400)) for side in (box.width, box.height))
    return (height, width) if int(page.obj.get("/Rotate", 0)) % 180 else (width, height)
