"""Issued reports, changes, nonconformances and releases."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from inspections.changes import queries as changes
from inspections.changes.record import changes_table
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section, Sheet
from inspections.nonconformances import printing as nonconformance_sheets
from inspections.nonconformances import queries as nonconformances
from inspections.release import printing as release_notes
from inspections.release import queries as releases
from inspections.release.models import ReleasedPiece
from inspections.reports import queries as reports
from inspections.reports.registry import title_of
from qa_project.core import attachments
from qa_project.kit import display
from qa_project.kit.messages import Text
from qa_project.kit.pdf import Column, Row, Table

# The dossier prints these from today's records, so their earlier issues are not bound in.
PRINTED_AFRESH = {
    "dossier",
    "ndt",
    "weld-log",
    "welders",
    "technical-record",
    "nonconformance",
    "release-note",
}


def issued_reports(dossier: Dossier) -> Iterator[Section]:
    issued = reports.issued_reports(dossier.project).exclude(kind__in=PRINTED_AFRESH).order_by("kind", "pk")
    found = [
        one
        for one in issued
        if not dossier.storey or one.parameters.get("storey", "") in ("", dossier.storey)
    ]
    if not found:
        return
    rows = []
    for report in found:
        standing = reports.standing_of(report)
        cells = [report.number, title_of(report.kind), report.snapshot.taken_at, standing and standing.label]
        rows.append(Row(cells, "" if standing == reports.Standing.CURRENT else "warn"))
    columns = [Column(_("Document number")), Column(_("Report"), 3, True), Column(_("Date of issue"))]
    yield register_sheet(_("Register"), Table("", [*columns, Column(_("Status"), 1.5, True)], rows))
    for report in found:
        yield Section(f"{report.number} · {title_of(report.kind)}", report.snapshot.attachment)


def design_changes(dossier: Dossier) -> Iterator[Section]:
    found = list(changes.changes_on(dossier.project, dossier.pieces if dossier.storey else None))
    if found:
        yield register_sheet(_("Technical record"), changes_table("", found), landscape=True)
    for change in found:
        papers = [change.file, change.decision.letter if hasattr(change, "decision") else None]
        for place, paper in enumerate(filter(None, papers)):
            yield Section("" if place else f"{change.number} · {change.title}", paper)


def nonconformance_reports(dossier: Dossier) -> Iterator[Section]:
    found = list(dossier.within(nonconformances.in_full()).order_by("pk"))
    if not found:
        return
    columns = [
        *(Column(_("Number"), 1.1), Column(_("Item")), Column(_("What is wrong"), 3.5, True)),
        *(Column(_("Date raised"), 1.1), Column(_("Remedy"), 1.4, True), Column(_("Status"), 1.7, True)),
    ]
    rows = [
        Row(
            [
                one.number,
                one.subject,
                one.title,
                one.raised_at,
                one.get_remedy_display(),
                one.get_state_display(),
            ],
            "bad" if one.is_open else "",
        )
        for one in found
    ]
    yield register_sheet(_("Register"), Table("", columns, rows))
    for one in found:
        photos = [photo.attachment for photo in one.photos.all()]
        if lost := [photo.name for photo in photos if not attachments.is_intact(photo)]:
            dossier.gaps.append(Text("Files that could not be read: {names}.", names=lost))
        context = {"title": _("Nonconformance report"), **nonconformance_sheets.sheet_context(one)}
        yield Section(f"{one.number} · {one.title}", Sheet(context, template=nonconformance_sheets.TEMPLATE))


def release_register(dossier: Dossier) -> Iterator[Section]:
    ours = dossier.within(ReleasedPiece.objects.all()).values("release_id")
    found = list(releases.releases_in_full().filter(pk__in=ours).order_by("pk"))
    if not found:
        return
    columns = [Column(_("Number")), Column(_("Item"), 2.5, True), Column(_("Pieces"), 0.7)]
    columns += [Column(_("Date released")), Column(_("Released by"), 1.2), Column(_("Status"), 1.6, True)]
    yield register_sheet(_("Register"), Table("", columns, [_release_row(release) for release in found]))
    for release in found:
        context = {"title": _("Release note"), **release_notes.note_context(release)}
        sheet = Sheet(context, [release_notes.pieces_table(release)], template=release_notes.TEMPLATE)
        yield Section(f"{release.number} · {release.get_scope_display()} {release.name}", sheet)


def _release_row(release: Any) -> Row:
    tone, said = "", _("Released")
    if release.is_affected:
        tone, said = "bad", _("Release affected")
    elif release.has_waivers:
        tone, said = "warn", _("Released by waiver")
    about = [
        release.number,
        f"{release.get_scope_display()} {release.name}",
        display.digits(release.piece_count),
    ]
    return Row([*about, release.released_at, release.released_by, said], tone)
