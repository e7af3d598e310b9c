"""The release note: as a report of its own, and in the dossier."""

from typing import Any

from django.utils.translation import gettext as _

from inspections.release import queries
from inspections.release.models import Release, ReleasedPiece
from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from qa_project.core.models import Role
from qa_project.kit import display, pdf

TEMPLATE = "release/pdf.html"


def note_context(release: Release) -> dict[str, Any]:
    """For one of `queries.releases_in_full()`."""
    lines = list(release.lines.all())
    return {
        "release": release,
        "subtitle": display.ltr(release.number),
        "facts": [
            (release.get_scope_display(), display.ltr(release.name)),
            (_("Pieces"), display.digits(len(lines))),
            (_("Released by"), display.ltr(release.released_by)),
            (_("Date released"), display.ltr(display.moment(release.released_at))),
        ],
        "affected": [line for line in lines if line.affected_at],
        "waivers": queries.waivers_on(lines),
        "signatures": [
            pdf.Signature(Role.QA.label, str(release.released_by), release.released_at),
            pdf.Signature(Role.CONTRACTOR.label),
            pdf.Signature(Role.ENGINEER.label),
        ],
    }


def pieces_table(release: Release) -> pdf.Table:
    labels = (_("Piece mark"), _("Drawing"), _("Storey"), _("Grid"), _("Requirements settled"), _("Waiver"))
    columns = [*map(pdf.Column, labels), pdf.Column(_("Status"), 1.4, prose=True)]
    return pdf.Table(_("Pieces"), columns, [_row(line) for line in release.lines.all()])


def _row(line: ReleasedPiece) -> pdf.Row:
    piece, waivers = line.piece, " ".join(sorted({one.waiver.number for one in line.waived.all()}))
    status = (
        _("Release affected") if line.affected_at else _("Released by waiver") if waivers else _("Released")
    )
    cells = [
        line.mark,
        piece.drawing,
        piece.storey,
        piece.grid,
        display.digits(line.settled),
        waivers,
        status,
    ]
    return pdf.Row(cells, "bad" if line.affected_at else "warn" if waivers else "")


def build(draft: Draft) -> bytes:
    release = queries.releases_in_full().get(pk=draft.subject.pk)
    # The gate answers for every topic, so it rests on all their tables.
    draft.rests_on(*draft.book.tables)
    return draft.render(TEMPLATE, note_context(release), tables=[pieces_table(release)])


def still_current(snapshot: ReportSnapshot) -> bool:
    return not queries.any_affected([snapshot.report.subject_id])
