"""A copy of an approved revision with the review stamp. The stored original is only read."""

import io
from contextlib import ExitStack
from typing import TypedDict

import pikepdf
from django.template.loader import render_to_string
from django.utils import translation

from inspections.submittals.models import APPROVING, Revision, Standing
from inspections.submittals.pages import as_pdf
from qa_project.core.attachments import is_intact
from qa_project.core.errors import Conflict
from qa_project.kit.messages import Text
from qa_project.kit.pdf import stretches
from qa_project.kit.pdf.layout import html_to_pdf

# The stamp's own page in stamp.html, in points.
BAND_WIDTH, BAND_HEIGHT = 595, 58


class Pin(TypedDict):
    page: int
    number: int
    x: float
    y: float


class Stamp(TypedDict):
    """All that a review adds to a file, as plain JSON."""

    band: str
    pins: list[Pin]
    notes: stretches.Stretch | None


def stamped_copy(revision: Revision) -> bytes:
    stamp = stamp_of(revision)
    return with_stamp(as_pdf(revision.file), stamp)


def stamp_of(revision: Revision) -> Stamp:
    if revision.decision not in APPROVING:
        raise Conflict(Text("Only an approved revision has a stamped copy."))
    review = revision.review
    if review.sha256 != revision.file.sha256 or not is_intact(revision.file):
        raise Conflict(Text("{name} is no longer the file that was approved.", name=revision.file.name))
    pins = list(revision.comments.filter(author=review.decided_by_id, written_at__lte=review.recorded_at))
    context = {
        "project": revision.project,
        "revision": revision,
        "review": review,
        "pins": pins,
        "has_notes": bool(pins or review.comment),
        "void": "" if revision.standing in APPROVING else Standing(revision.standing).label,
        "direction": "rtl" if translation.get_language_bidi() else "ltr",
    }
    heading = {"title": translation.gettext("Review notes"), "number": str(revision)}
    return Stamp(
        band=render_to_string("submittals/stamp.html", context),
        pins=[Pin(page=pin.page, number=pin.number, x=pin.x, y=pin.y) for pin in pins],
        notes=stretches.in_one("submittals/notes.html", context | heading) if context["has_notes"] else None,
    )


def with_stamp(content: bytes, stamp: Stamp) -> bytes:
    """Each page upright, with the stamp in a band added below it, so that it hides nothing.

    The reviewer's notes follow on a sheet of their own, and their pins are drawn on the pages.
    """
    with ExitStack() as stack:

        def opened(content: bytes) -> pikepdf.Pdf:
            return stack.enter_context(pikepdf.open(io.BytesIO(content)))

        copy, source = stack.enter_context(pikepdf.new()), opened(content)
        source.flatten_annotations()
        band = copy.copy_foreign(opened(html_to_pdf(stamp["band"])).pages[0].as_form_xobject())
        for number, page in enumerate(source.pages, 1):
            _add_sheet(copy, page, band, [pin for pin in stamp["pins"] if pin["page"] == number])
        if stamp["notes"]:
            copy.pages.extend(opened(stretches.lay_out(stamp["notes"]).pdf).pages)
        saved = io.BytesIO()
        copy.save(saved, min_version="1.7")
        return saved.getvalue()


def _add_sheet(copy: pikepdf.Pdf, page: pikepdf.Page, band: pikepdf.Object, pins: list[Pin]) -> None:
    width, height = crop_to_view(page)
    scale = min(width / BAND_WIDTH, max(1, width / 842))
    foot = BAND_HEIGHT * scale
    sheet = copy.add_blank_page()
    sheet.mediabox = pikepdf.Array([0, 0, width, height + foot])
    content = copy.copy_foreign(page.as_form_xobject())
    sheet.add_overlay(content, pikepdf.Rectangle(0, foot, width, height + foot))
    sheet.add_overlay(band, pikepdf.Rectangle(width - BAND_WIDTH * scale, 0, width, foot))
    if pins:
        font = pikepdf.Dictionary(
            Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name("/Helvetica-Bold")
        )
        sheet.add_resource(font, pikepdf.Name.Font, pikepdf.Name("/Pin"))
    for pin in pins:
        x, y, number = pin["x"], pin["y"], pin["number"]
        # A line of no length with round caps is a disc.
        sheet.contents_add(
            f" q {scale:.4f} 0 0 {scale:.4f} {x * width:.2f} {foot + (1 - y) * height:.2f} cm"
            f" .75 .15 .1 RG 1 J 14 w 0 0 m 0 0 l S 1 g BT /Pin 8 Tf {-2.2 * len(str(number)):.1f} -2.9 Td"
            f" ({number}) Tj ET Q".encode()
        )


def crop_to_view(page: pikepdf.Page) -> tuple[float, float]:
    """A page's form is clipped to its trim box, so make that what viewers show. Returns its size as shown."""
    media = pikepdf.Rectangle(page.mediabox)
    box = media & pikepdf.Rectangle(page.cropbox)
    if box.width <= 0 or box.height <= 0:
        box = media
    page.trimbox = box.as_array()
    unit = float(page.obj.get("/UserUnit", 1))
    width, height = max(box.width * unit, 1), max(box.height * unit, 1)
    return (height, width) if int(page.obj.get("/Rotate", 0)) % 180 else (width, height)
