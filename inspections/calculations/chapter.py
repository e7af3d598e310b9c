"""The dossier's chapter: a register of the design checks, and the sheet of each one in force."""

from collections.abc import Iterator

from django.db.models import F, Q
from django.utils.translation import gettext as _

from design_checks import queries
from design_checks.models import Status
from design_checks.printing import frame_of
from design_checks.sheet import TEMPLATE, sheet_context
from design_checks.wording import ratio_text
from inspections.dossier.registry import Dossier, register_sheet
from inspections.dossier.sections import Section, Sheet
from qa_project.kit import pdf
from qa_project.kit.messages import Text


def design_checks(dossier: Dossier) -> Iterator[Section]:
    """A check belongs to no storey, so every dossier has them all. Drafts are nobody's claim yet."""
    values = queries.project_values(dossier.project)
    of_project = queries.listed_revisions().filter(project=dossier.project).order_by("design_check", "pk")
    shown = of_project.filter(
        Q(pk=F("design_check__in_force"))
        | Q(pk=F("design_check__latest"), design_check__status__in=[Status.IN_REVIEW, Status.RETURNED])
    )
    rows, sheets, waiting, outdated = [], [], [], []
    for revision in shown:
        record, standing = revision.design_check, revision.standing_label
        if revision.standing != Status.APPROVED:
            waiting.append(str(revision))
        else:
            context = sheet_context(revision.result, "si", **frame_of(revision, values))
            sheets.append(Section(f"{revision} {record.title}", Sheet(context, template=TEMPLATE)))
            if queries.drift_of(revision, values):
                outdated.append(str(revision))
                standing = f"{standing} · {_('Outdated')}"
        rows.append(
            [
                str(revision),
                record.title,
                revision.get_verdict_display(),
                ratio_text(revision.ratio),
                standing,
            ]
        )
    if waiting:
        dossier.gaps.append(Text("Design checks that are not approved: {numbers}.", numbers=waiting))
    if outdated:
        dossier.gaps.append(Text("Approved design checks that are outdated: {numbers}.", numbers=outdated))
    if rows:
        columns = [
            pdf.Column(_("Number"), 2),
            pdf.Column(_("Title"), 5, prose=True),
            pdf.Column(_("Verdict"), 3, prose=True),
            pdf.Column(_("Ratio"), 1),
            pdf.Column(_("Status"), 3, prose=True),
        ]
        yield register_sheet(_("Design checks"), pdf.Table("", columns, rows))
    yield from sheets
