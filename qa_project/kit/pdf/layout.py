"""HTML to pages. Pure functions of their arguments: no Django, no database, no active language."""

import atexit
import gc
import threading
import time
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weasyprint import Document, Page

ROW_ANCHOR = "table-row-"
# Not for ever: the system clears old files out of the temporary folder.
FONTS_KEPT_SECONDS = 3600

_of_thread = threading.local()


@dataclass(frozen=True)
class Bookmark:
    level: int
    title: str
    page: int


@dataclass(frozen=True)
class Section:
    """Whole pages. `rows_kept` is None where they hold all that was given."""

    pdf: bytes
    pages: int
    bookmarks: list[Bookmark]
    rows_kept: int | None


def html_to_pdf(html: str) -> bytes:
    return _lay_out(html).write_pdf()


def render_section(html: str, is_last: bool) -> Section:
    """Unless `is_last`, the last page is dropped, and its rows open the next section."""
    document = _lay_out(html)
    pages, rows_kept = document.pages, None
    if not is_last:
        whole_pages, rows_kept = _last_clean_break(pages)
        pages = pages[:whole_pages]
    bookmarks = [
        Bookmark(level, title, number)
        for number, page in enumerate(pages)
        for level, title, *_place in page.bookmarks
    ]
    return Section(document.copy(pages).write_pdf() if pages else b"", len(pages), bookmarks, rows_kept)


def preload(**_signal: object) -> None:
    """For a worker before it forks, so that its processes share the library's memory."""
    import_module("weasyprint")


@atexit.register
def forget_fonts(**_signal: object) -> None:
    """Removes WeasyPrint's temporary copies of them. A worker process skips `atexit`, so it calls this."""
    if vars(_of_thread):
        vars(_of_thread).clear()
        gc.collect()


def _fonts() -> Any:
    """Each new configuration leaves memory behind in Pango, which is not safe to share between threads."""
    from weasyprint.text.fonts import FontConfiguration

    if not vars(_of_thread) or time.monotonic() - _of_thread.since > FONTS_KEPT_SECONDS:
        _of_thread.fonts, _of_thread.since = FontConfiguration(), time.monotonic()
    return _of_thread.fonts


def _lay_out(html: str) -> "Document":
    # Imported late: it costs a second and 40 MB, and most processes never make a PDF.
    from weasyprint import HTML

    from qa_project.kit.pdf.fetching import BASE_URL, OwnFiles

    source = HTML(string=html, base_url=BASE_URL, url_fetcher=OwnFiles())
    return source.render(font_config=_fonts())


def _last_clean_break(pages: list["Page"]) -> tuple[int, int]:
    """The pages and rows before the last page break that falls between two rows."""
    rows = [
        [int(name.removeprefix(ROW_ANCHOR)) for name in page.anchors if name.startswith(ROW_ANCHOR)]
        for page in pages
    ]
    for number in range(len(pages) - 1, 0, -1):
        if rows[number - 1] and rows[number] and max(rows[number - 1]) < min(rows[number]):
            return number, min(rows[number])
    return 0, 0
