"""A footer and "page x of y" on every page of a finished document.

A page of its own for each label would cost WeasyPrint ten times as much as a line. So the labels are set as
the lines of one sheet, and each page gets the drawing instructions of its own line.
"""

import gc
import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pikepdf
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext

from qa_project.kit import display
from qa_project.kit.batches import batches
from qa_project.kit.pdf.layout import html_to_pdf

LABELS_ON_A_SHEET = 200
# In CSS pixels, in which WeasyPrint draws: from the top left, downwards.
SHEET_WIDTH, LINE_PITCH, LINE_HEIGHT = 520, 20, 14
POINTS_IN_A_PIXEL, POINTS_IN_A_MM = 0.75, 72 / 25.4
SIDE_MARGIN_MM, FOOT_MM, FOOT_AT_EDGE_MM = 13, 9, 4.5


@dataclass(frozen=True)
class Label:
    line: int
    instructions: bytes
    fonts: pikepdf.Object


def number_pages(pdf: pikepdf.Pdf, footer: str, *, at_edge: bool = False) -> None:
    pages = list(pdf.pages)
    wording, total = gettext("Page %(number)s of %(total)s"), display.digits(len(pages))
    texts = [wording % {"number": display.digits(n), "total": total} for n in range(1, len(pages) + 1)]
    foot = (FOOT_AT_EDGE_MM if at_edge else FOOT_MM) * POINTS_IN_A_MM
    is_rtl, save_state = translation.get_language_bidi(), pdf.make_stream(b"q\n")
    for page, (shared, own) in zip(pages, _labels(pdf, footer, texts), strict=True):
        width, height = _shown_size(page)
        left = SIDE_MARGIN_MM * POINTS_IN_A_MM
        right = width - left - SHEET_WIDTH * POINTS_IN_A_PIXEL
        start, end = (right, left) if is_rtl else (left, right)
        overlay = pdf.make_stream(
            _placed(shared, start, foot) + _placed(own, end, foot),
            Type=pikepdf.Name.XObject,
            Subtype=pikepdf.Name.Form,
            BBox=[0, 0, width, height],
            Resources=own.fonts,
        )
        # Unlike `add_overlay`, this leaves the page's own content compressed and unread.
        name = page.add_resource(overlay, pikepdf.Name.XObject)
        placing = page.calc_form_xobject_placement(
            overlay, name, pikepdf.Rectangle(page.cropbox), allow_expand=True
        )
        page.contents_add(save_state, prepend=True)
        page.contents_add(b"\nQ\n" + placing)


def _labels(pdf: pikepdf.Pdf, footer: str, texts: Sequence[str]) -> Iterator[tuple[Label, Label]]:
    """The footer and the page's own label, for each of `texts`."""
    for labels in batches(texts, LABELS_ON_A_SHEET):
        context = {
            "direction": "rtl" if translation.get_language_bidi() else "ltr",
            "width": str(SHEET_WIDTH),
            "height": str((len(labels) + 2) * LINE_PITCH),
            "pitch": str(LINE_PITCH),
            "footer": footer,
            "labels": labels,
        }
        with pikepdf.open(
            io.BytesIO(html_to_pdf(render_to_string("pdf/page_labels.html", context)))
        ) as sheet:
            fonts = pdf.copy_foreign(sheet.make_indirect(sheet.pages[0].Resources))
            lines = _text_by_line(sheet.pages[0])
        if len(labels) == LABELS_ON_A_SHEET:
            gc.collect()  # WeasyPrint's boxes refer to each other, so they would pile up
        if not all(lines[line] for line in range(1, len(labels) + 1)):
            raise LookupError("A page would be left without its number")
        for line in range(1, len(labels) + 1):
            yield Label(0, lines[0], fonts), Label(line, lines[line], fonts)


def _text_by_line(sheet: pikepdf.Page) -> dict[int, bytes]:
    """Each run of text, with the colour and the font in force when it was drawn."""
    lines: dict[int, bytes] = defaultdict(bytes)
    in_force: dict[str, bytes] = {}
    line = 0
    for instruction in pikepdf.parse_content_stream(sheet, "rg Tf Tm Ts TJ"):
        operator, written = str(instruction.operator), pikepdf.unparse_content_stream([instruction])
        if operator == "Tm":
            line = int(instruction.operands[5]) // LINE_PITCH
            lines[line] += b" ".join([b"", *in_force.values(), written])
            continue
        if operator in ("rg", "Tf"):
            in_force[operator] = written
        if operator != "rg":
            lines[line] += b" " + written
    return lines


def _placed(label: Label, left: float, bottom: float) -> bytes:
    top_of_sheet = bottom + (label.line * LINE_PITCH + LINE_HEIGHT) * POINTS_IN_A_PIXEL
    matrix = f"{POINTS_IN_A_PIXEL} 0 0 -{POINTS_IN_A_PIXEL} {left:.2f} {top_of_sheet:.2f}"
    return b"q %s cm BT %s ET Q\n" % (matrix.encode(), label.instructions)


def _shown_size(page: pikepdf.Page) -> tuple[float, float]:
    """Width and height in points, as a viewer shows the page. The overlay is scaled to fit anyway."""
    box = pikepdf.Rectangle(page.cropbox)
    width, height = (min(max(side, 200), 14400) for side in (box.width, box.height))
    return (height, width) if int(page.obj.get("/Rotate", 0)) % 180 else (width, height)
