"""Users' files as pages of a dossier. One that cannot be read becomes a gap, and never stops the rest."""

import logging
from contextlib import closing
from io import BytesIO

import pikepdf

from inspections.dossier.sections import Made, digest_of
from inspections.dossier.store import SectionStore
from qa_project.core import attachments
from qa_project.kit.pdf.assembly import Binder

logger = logging.getLogger(__name__)


def fetch_upload(store: SectionStore, made: Made) -> bytes | None:
    """None where the file is lost, altered or damaged."""
    assert made.source is not None
    if not attachments.is_intact(made.source):
        return None
    try:
        return store.fetch(digest_of([made.source.sha256, made.facts]), lambda: _proven(made.make()))
    except Exception:  # a damaged file can fail in any of several libraries, each in its own way
        logger.warning("Attachment %s cannot be merged", made.source.pk, exc_info=True)
        return None


def _proven(content: bytes) -> bytes:
    """The pages without their scripts, having been through all that binding will do to them."""
    with closing(Binder()) as binder:
        binder.add(content, flatten=True)
        pages = binder.finish()
    with pikepdf.open(BytesIO(pages)) as trial, pikepdf.new() as overlay:
        blank = overlay.add_blank_page()
        for page in trial.pages:
            page.add_overlay(blank, pikepdf.Rectangle(page.cropbox))
            int(page.obj.get("/Rotate", 0))
        # A stream that breaks off only warns, and would be printed as a blank or partial page.
        if problems := trial.check_pdf_syntax() or ([] if trial.pages else ["no pages"]):
            raise pikepdf.PdfError(problems[0])
    return pages
