"""What a dossier is made of. Each piece of content has a digest, so that an unchanged one is reused."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any

from django.utils import timezone, translation

from inspections.submittals.stamp import Stamp
from qa_project.core.models import Attachment
from qa_project.installation import PACKAGE_DIR
from qa_project.kit import display, pdf


@dataclass(frozen=True)
class Sheet:
    """Pages from a layout that extends `pdf/base.html`. Nothing in it may tell the time of printing."""

    context: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[pdf.Table] = ()
    landscape: bool = False
    template: str = "dossier/sheet.html"


@dataclass(frozen=True)
class Stamped:
    """An uploaded file with a review stamp. `facts` must change whenever the stamp would."""

    file: Attachment
    facts: Any
    stamp: Callable[[], Stamp]


@dataclass(frozen=True)
class Section:
    """One line of the contents, and one bookmark. With no title it goes on from the section before."""

    title: str
    content: Sheet | Stamped | Attachment


def digest_of(facts: Any) -> str:
    reading = translation.get_language(), display.calendar(), timezone.get_current_timezone_name()
    content = json.dumps([_edition(), reading, facts], sort_keys=True, default=str)
    return hashlib.sha256(content.encode()).hexdigest()


@cache
def _edition() -> str:
    """Another release of the program, or another stylesheet, lays the same content out differently."""
    folder = PACKAGE_DIR / "static" / "steelqa"
    sheets = sorted([*folder.glob("*pdf.css"), folder / "design_sheet.css"])
    styles = hashlib.sha256(b"".join(path.read_bytes() for path in sheets)).hexdigest()
    return f"{version('steelqa')} {version('weasyprint')} {styles}"
