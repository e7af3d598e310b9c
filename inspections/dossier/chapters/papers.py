"""Approved documents and certificates."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from inspections.credentials.models import BOLTING, Calibration, InspectorCertificate, Paper
from inspections.dossier.chapters.parts import columns_of, stored_values
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section, Stamped
from inspections.materials.models import Material
from inspections.materials.queries import judge
from inspections.rules.materials import Outcome
from inspections.submittals import queries as submittals
from inspections.submittals.models import Revision, Standing
from inspections.submittals.stamp import stamp_of
from qa_project.kit.messages import Text, show_plainly
from qa_project.kit.pdf import Row, Table


def drawings(dossier: Dossier) -> Iterator[Section]:
    return _approved(
        dossier, submittals.approved_revisions(dossier.project, dossier.pieces if dossier.storey else None)
    )


def documents(dossier: Dossier) -> Iterator[Section]:
    return _approved(dossier, submittals.approved_documents(dossier.project))


def _approved(dossier: Dossier, revisions: Sequence[Revision]) -> Iterator[Section]:
    if not revisions:
        return
    columns = columns_of(
        *(_("Document number"), pgettext("submittal", "Revision"), (_("Title"), 3), (_("Decision"), 1.4)),
        *(_("Date of the decision"), _("Supervising engineer"), "SHA-256"),
    )
    rows = [
        [
            *(one.submittal.number, one.label, _title_of(one), Standing(one.decision).label),
            *(one.review.decided_on, one.review.decided_by, f"{one.review.sha256[:10]}…"),
        ]
        for one in revisions
    ]
    yield register_sheet(_("Register"), Table("", columns, rows))
    for one in revisions:
        facts = [
            stored_values(dossier.project, one, one.review),
            one.standing,
            one.submittal.title,
            str(one.review.decided_by),
        ]
        yield Section(f"{one} · {_title_of(one)}", Stamped(one.file, facts, partial(stamp_of, one)))


def _title_of(revision: Revision) -> str:
    return revision.submittal.title or revision.submittal.get_kind_display()


def inspectors(dossier: Dossier) -> Iterator[Section]:
    ours = Q(project=dossier.project)
    certificates = (
        InspectorCertificate.objects.filter(ours).select_related("inspector", "scan").order_by("pk")
    )
    calibrations = (
        Calibration.objects.filter(ours).select_related("equipment", "scan").order_by("equipment__key", "pk")
    )
    if not (certificates or calibrations):
        return
    term = (
        _("Certificate number"),
        (_("Issued by"), 1.8),
        _("Valid from"),
        _("Valid until"),
        _("Revoked from"),
    )
    people = [
        [
            one.inspector,
            ", ".join(_("Bolting inspection") if method == BOLTING else method for method in one.methods),
            one.get_level_display(),
            *_term_of(one),
        ]
        for one in certificates
    ]
    tools = [[one.equipment.serial, one.equipment.get_kind_display(), *_term_of(one)] for one in calibrations]
    columns = columns_of(_("Inspector"), (_("Methods"), 1.8), pgettext("certificate", "Level"), *term)
    yield register_sheet(
        _("Register"),
        Table(_("Inspectors' certificates"), columns, people),
        Table(
            _("Calibration records"),
            columns_of(_("Serial number"), (_("Kind of equipment"), 1.8), *term),
            tools,
        ),
    )
    yield from dossier.scans((str(paper), paper.scan) for paper in (*certificates, *calibrations))


def _term_of(paper: Paper) -> list[Any]:
    return [paper.number, paper.issuer, paper.valid_from, paper.valid_until, paper.revoked_from]


def materials(dossier: Dossier) -> Iterator[Section]:
    lots = Material.objects.filter(project=dossier.project).select_related("scan").order_by("kind", "key")
    if dossier.storey:
        # Bolt and stud lots are not tied to pieces, so any storey may have used them.
        used = Q(pk__in=dossier.pieces.values("materials")) | Q(pk__in=dossier.welds.values("materials"))
        lots = lots.filter(used | Q(kind__in=[Material.Kind.BOLTS, Material.Kind.STUDS]))
    if not lots:
        return
    columns = columns_of(
        *((_("Kind of material"), 1.2), _("Heat or lot number"), _("Grade or class"), (_("Maker"), 1.4)),
        *(_("Certificate number"), "Fy", "Fu", (_("Verdict"), 3)),
    )
    yield register_sheet(
        _("Register"), Table("", columns, [_material_row(dossier, lot) for lot in lots]), landscape=True
    )
    yield from dossier.scans((f"{lot.get_kind_display()} {lot.number}", lot.scan) for lot in lots)


def _material_row(dossier: Dossier, lot: Material) -> Row:
    judgement = judge(lot, dossier.draft.book)
    if judgement.outcome == Outcome.MEETS:
        verdict = Text("Meets the limits of {clause}.", clause=judgement.clause)
    else:
        verdict = judgement.objection or Text("The rule book sets no limits for it.")
    strengths = [value and f"{show_plainly(value)} {lot.stress_unit}" for value in (lot.fy, lot.fu)]
    about = [lot.get_kind_display(), lot.number, lot.grade, lot.maker, lot.certificate_number]
    return Row([*about, *strengths, verdict], "bad" if judgement.objection else "")
