"""Users' files as pages of a dossier. One that cannot be read becomes a gap, and never stops the rest."""

import logging
from io import BytesIO

import pikepdf

from inspections.submittals.pages import as_pdf
from inspections.submittals.stamp import Stamp, crop_to_view, with_stamp
from qa_project.core import attachments
from qa_project.core.models import Attachment
from qa_project.kit.pdf.stretches import Pages
from qa_project.kit.storage.errors import StorageError

logger = logging.getLogger(__name__)

FOOTER_POINTS = 24
BROKEN_STREAM = "decoding stream"


def pages_of_upload(file: Attachment, stamp: Stamp | None) -> Pages | None:
    """None where the file is lost, altered or damaged."""
    if not attachments.is_intact(file):
        return None
    try:
        return _with_footer_room(with_stamp(as_pdf(file), stamp) if stamp else as_pdf(file))
    except StorageError:  # says nothing of the file
        raise
    except Exception:  # a damaged file can fail in any of several libraries, each in its own way
        logger.warning("Attachment %s cannot be merged", file.pk, exc_info=True)
        return None


def _with_footer_room(content: bytes) -> Pages:
    """Each page as a viewer shows it, above a strip for the page number. Scripts and links stay behind."""
    saved = BytesIO()
    with pikepdf.open(BytesIO(content)) as source, pikepdf.new() as copy:
        source.flatten_annotations()
        for page in source.pages:
            width, height = crop_to_view(page)
            sheet = copy.add_blank_page()
            sheet.mediabox = pikepdf.Array([0, 0, width, height + FOOTER_POINTS])
            place = pikepdf.Rectangle(0, FOOTER_POINTS, width, height + FOOTER_POINTS)
            sheet.add_overlay(copy.copy_foreign(page.as_form_xobject()), place)
        copy.save(saved, min_version="1.7")
        # A stream that breaks off only warns, and would be printed as a blank or partial page.
        if not copy.pages or any(BROKEN_STREAM in warning for warning in source.get_warnings()):
            raise pikepdf.PdfError("Its pages cannot be read")
        return Pages(saved.getvalue(), len(copy.pages))
