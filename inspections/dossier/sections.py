"""What a dossier is made of. Each piece of content has a digest, so that an unchanged one is reused."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import version
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.safestring import SafeString, mark_safe

from qa_project.core.models import Attachment
from qa_project.kit import display, pdf
from qa_project.kit.pdf.fetching import STATIC_DIR
from qa_project.kit.pdf.tables import lines_of

_TABLES_GO_HERE = "<!--tables-->"
# By whether a run of pages is a sheet's first, and its last.
_PLACES = {"whole": (True, True), "first": (True, False), "middle": (False, False), "last": (False, True)}


@dataclass(frozen=True)
class Sheet:
    """Pages from a layout that extends `pdf/base.html`. Nothing in it may tell the time of printing."""

    context: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[pdf.Table] = ()
    landscape: bool = False
    template: str = "dossier/sheet.html"


@dataclass(frozen=True)
class Made:
    """A PDF that its own topic makes. `facts` must change whenever the result would."""

    facts: Any
    make: Callable[[], bytes]
    # An uploaded file that it is made from.
    source: Attachment | None = None


@dataclass(frozen=True)
class Section:
    """One line of the contents, and one bookmark. With no title it goes on from the section before."""

    title: str
    content: Sheet | Made | Attachment


@dataclass(frozen=True)
class Prepared:
    """A sheet with every record already read. It can be pickled, and laid out by any process."""

    frames: dict[str, list[SafeString]]
    tables: list[pdf.Table]
    reading: tuple[str, str, str]

    @property
    def digest(self) -> str:
        headings = [[t.title, t.note, [vars(column) for column in t.columns]] for t in self.tables]
        rows = [(line.opens_table, line.tone, line.cells) for line in lines_of(self.tables)]
        return digest_of([self.frames, headings, rows])


def prepare(sheet: Sheet) -> Prepared:
    context = {
        "language": translation.get_language(),
        "direction": "rtl" if translation.get_language_bidi() else "ltr",
        "landscape": sheet.landscape,
        "long_tables": mark_safe(_TABLES_GO_HERE),
        **sheet.context,
    }
    frames = {}
    for place, (first, last) in list(_PLACES.items())[: None if sheet.tables else 1]:
        html = render_to_string(
            sheet.template, context | {"is_first_section": first, "is_last_section": last}
        )
        frames[place] = [mark_safe(half) for half in html.split(_TABLES_GO_HERE)]
    return Prepared(frames, [replace(table, rows=list(table.rows)) for table in sheet.tables], _reading())


def lay_out(prepared: Prepared) -> bytes:
    """The slow step. It is a function of its argument alone, and makes no query."""
    with display.reading_in(*prepared.reading):
        return pdf.render_pdf(
            "dossier/prepared.html", prepared.frames, tables=prepared.tables, numbered=False
        )


def digest_of(facts: Any) -> str:
    content = json.dumps([_edition(), _reading(), facts], sort_keys=True, default=str)
    return hashlib.sha256(content.encode()).hexdigest()


def _reading() -> tuple[str, str, str]:
    return translation.get_language() or "en", display.calendar(), timezone.get_current_timezone_name()


@cache
def _edition() -> str:
    """Another release of the program, or another stylesheet, lays the same content out differently."""
    styles = b"".join(path.read_bytes() for path in sorted((STATIC_DIR / "steelqa").glob("*pdf.css")))
    return f"{version('steelqa')} {version('weasyprint')} {hashlib.sha256(styles).hexdigest()}"
