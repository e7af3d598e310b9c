"""A nonconformance on paper: as a report of its own, and in the dossier."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.nonconformances import queries
from inspections.nonconformances.models import Nonconformance, NonconformanceStep
from inspections.nonconformances.owed import NEXT_STEPS
from inspections.reports.draft import Draft
from inspections.reports.hooks import Nonconforming
from inspections.reports.models import ReportSnapshot
from qa_project.core import attachments
from qa_project.core.models import Attachment, Project, Role
from qa_project.kit import display, pdf
from qa_project.kit.images import upright_jpeg
from qa_project.kit.messages import Text

TEMPLATE = "nonconformances/pdf.html"
PHOTO_PIXELS = 1000
Kind = NonconformanceStep.Kind
SIGNED_STEPS = ((Role.CONTRACTOR, Kind.PROPOSED), (Role.ENGINEER, Kind.DECIDED), (Role.QA, Kind.CLOSED))


def photo_source(attachment: Attachment) -> str:
    """Blank where the stored file is lost or altered."""
    if not attachments.is_intact(attachment):
        return ""
    return pdf.data_url(upright_jpeg(attachment.read(), PHOTO_PIXELS), "image/jpeg")


def sheet_context(nonconformance: Nonconformance) -> dict[str, Any]:
    """For one of `queries.in_full()`."""
    piece, steps = nonconformance.piece, list(nonconformance.steps.all())
    latest = {step.kind: step for step in steps}
    if not nonconformance.remedy:
        latest.pop(Kind.DECIDED, None)
    photos = [(photo, photo_source(photo.attachment)) for photo in nonconformance.photos.all()]
    return {
        "nonconformance": nonconformance,
        "subtitle": display.ltr(nonconformance.number),
        "facts": [
            (_("Weld") if nonconformance.weld else _("Piece"), display.ltr(nonconformance.subject)),
            (_("Storey"), piece.storey and display.ltr(piece.storey)),
            (_("Grid"), piece.grid and display.ltr(piece.grid)),
            (_("Drawing"), piece.drawing and display.ltr(piece.drawing)),
            (_("Status"), nonconformance.get_state_display()),
            (_("Remedy"), nonconformance.get_remedy_display()),
            (_("Clause or drawing not met"), nonconformance.clause and display.ltr(nonconformance.clause)),
            (_("Date raised"), display.ltr(display.day(nonconformance.raised_at))),
        ],
        "next_step": NEXT_STEPS.get(nonconformance.state),
        "steps": steps,
        "photo_rows": [photos[start : start + 2] for start in range(0, len(photos), 2)],
        "signatures": [
            pdf.Signature(role.label, str(latest[kind].by), latest[kind].at)
            if kind in latest
            else pdf.Signature(role.label)
            for role, kind in SIGNED_STEPS
        ],
    }


def build(draft: Draft) -> bytes:
    nonconformance = queries.in_full().get(pk=draft.subject.pk)
    draft.evidence["steps"] = len(nonconformance.steps.all())
    return draft.render(TEMPLATE, sheet_context(nonconformance))


def still_current(snapshot: ReportSnapshot) -> bool:
    steps = NonconformanceStep.objects.filter(nonconformance=snapshot.report.subject_id)
    return steps.count() == snapshot.evidence["steps"]


def day_lines(project: Project, first: date, last: date) -> Iterator[Nonconforming]:
    """Those raised or closed in the period, for the daily or weekly report."""
    in_period = Q(raised_at__date__range=(first, last)) | Q(closed_at__date__range=(first, last))
    for one in queries.listed().filter(in_period, project=project).order_by("pk"):
        item = f"{one.number} · {one.subject}"
        standing = " · ".join(filter(None, [one.get_state_display(), one.get_remedy_display()]))
        day, place = timezone.localdate(one.raised_at), one.weld.place if one.weld else ""
        yield Nonconforming(
            day, one.piece, item, Text("{title}", title=one.title), standing, one.is_open, place
        )
