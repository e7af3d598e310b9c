"""The weld map as a report: each page that has pins, with a legend, and then the list of its items."""

import hashlib
import io
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _
from PIL import Image

from inspections.maps import queries
from inspections.maps.models import MapPin
from inspections.maps.queries import Spot
from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from inspections.submittals import pages
from inspections.submittals.models import Revision
from inspections.submittals.queries import full_revisions
from inspections.welds.models import STATE_LABELS, Piece
from qa_project.kit import display, pdf
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

ROOM_MM = (271, 160)  # what a landscape A4 leaves between the heading and the legend
PRINTED_PIXELS = 2400


def build(draft: Draft) -> bytes:
    revision = full_revisions().get(pk=draft.subject.pk)
    mark = draft.parameters.get("piece")
    piece = Piece.objects.get(project=draft.project, key=match_key(mark)) if mark else None
    pins = list(queries.pins_on(revision, piece))
    if not pins:
        raise InputError(Text("There is no pin to print."))
    is_in_force = queries.is_in_force(revision)
    draft.evidence = {"piece": piece and piece.pk, "digest": _digest(pins, is_in_force)}
    # A status answers for every topic, so it rests on all their tables.
    draft.rests_on(*draft.book.tables)
    by_page = {page: queries.spots_of(list(own)) for page, own in groupby(pins, lambda pin: pin.page)}
    unpinned = sum(kind.count() for kind in queries.unpinned(revision, piece))
    context = {
        "revision": revision,
        "piece": piece,
        "is_in_force": is_in_force,
        "unpinned_count": unpinned,
        "subtitle": display.ltr(revision),
        "facts": [
            (_("Title"), display.ltr(revision.submittal.title)),
            (_("Piece mark"), display.ltr(piece) if piece else _("All")),
            (_("Pins"), display.digits(len(pins))),
            (_("Not pinned"), display.digits(unpinned)),
        ],
        "sheets": [_sheet(revision, page, spots) for page, spots in by_page.items()],
    }
    spots = [spot for own in by_page.values() for spot in own]
    table = _items_table(spots, queries.open_rows(pins))
    return draft.render("maps/pdf.html", context, tables=[table], landscape=True)


def _sheet(revision: Revision, page: int, spots: list[Spot]) -> dict[str, Any]:
    with Image.open(io.BytesIO(pages.page_image(revision.file, page, "large"))) as opened:
        picture = opened.convert("L")  # grey, so that the only colours are the statuses'
    picture.thumbnail((PRINTED_PIXELS, PRINTED_PIXELS))
    picture.save(saved := io.BytesIO(), "PNG")
    scale = min(ROOM_MM[0] / picture.width, ROOM_MM[1] / picture.height)
    pins = [pin for spot in spots for pin in spot.pins]
    return {
        "page": page,
        "image": pdf.data_url(saved.getvalue(), "image/png"),
        "size": f"width: {scale * picture.width:.1f}mm; height: {scale * picture.height:.1f}mm",
        "spots": [(s, f"left: {100 * s.first.x:.2f}%; top: {100 * s.first.y:.2f}%") for s in spots],
        "legend": queries.legend(pin.item.status for pin in pins),
        "has_joints": any(pin.joint_id for pin in pins),
        "carried_from": sorted({pin.carried_from.label for pin in pins if pin.carried_from}),
    }


def _items_table(spots: Sequence[Spot], owed: dict[int, list[Requirement]]) -> pdf.Table:
    columns = [
        pdf.Column(_("Page"), 0.4),
        pdf.Column(_("On the map")),
        pdf.Column(_("Item")),
        pdf.Column(_("Place on the piece"), 1.8, prose=True),
        pdf.Column(_("Status"), prose=True),
        pdf.Column(_("Still owed"), 4, prose=True),
    ]
    rows = [
        pdf.Row(
            [
                pin.page,
                spot.label,
                str(pin.item),
                pin.item.place,
                str(STATE_LABELS[pin.item.status]),
                " · ".join(row.code if row.method else row.shown_title for row in owed[pin.pk]),
            ],
            "bad" if pin.item.status in (State.REJECTED, State.FLAGGED) else "",
        )
        for spot in spots
        for pin in spot.pins
    ]
    return pdf.Table(_("Welds and bolted joints on the map"), columns, rows)


def _digest(pins: Sequence[MapPin], is_in_force: bool) -> str:
    owed = queries.open_rows(pins)
    printed = [
        (str(pin), pin.page, pin.x, pin.y, pin.item.status, sorted(row.code for row in owed[pin.pk]))
        for pin in pins
    ]
    return hashlib.sha256(repr((is_in_force, printed)).encode()).hexdigest()


def still_current(snapshot: ReportSnapshot) -> bool:
    revision = Revision.objects.get(pk=snapshot.report.subject_id or 0)
    pins = list(queries.pins_on(revision).filter(queries.of_piece(snapshot.evidence["piece"])))
    return bool(_digest(pins, queries.is_in_force(revision)) == snapshot.evidence["digest"])
