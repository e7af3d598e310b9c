from functools import partial

from django.utils.translation import gettext_lazy as _

from inspections.dossier import binding, cover, planning, store
from inspections.dossier.chapters import outcomes, papers, site, welding, work
from inspections.dossier.forms import DossierForm
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.reports.issuing import issue_bound
from inspections.reports.registry import ReportKind, register
from qa_project.core import daily, jobs
from qa_project.core.access import WORKING_ROLES
from qa_project.core.navigation import PANELS, Panel

CHAPTERS += [
    Chapter(10, _("Outstanding"), work.outstanding),
    Chapter(20, _("Pieces"), work.pieces),
    Chapter(30, _("Approved drawings"), papers.drawings),
    Chapter(40, _("Procedures and other approved documents"), papers.documents),
    Chapter(50, _("Material certificates"), papers.materials),
    Chapter(60, _("Welding procedure specifications"), welding.procedures),
    Chapter(70, _("Welder qualification records"), welding.welders),
    Chapter(80, _("Inspectors and their equipment"), papers.inspectors),
    Chapter(90, _("Weld log"), work.weld_log),
    Chapter(100, _("NDT results"), work.ndt),
    Chapter(110, _("Checklists"), site.checklists),
    Chapter(120, _("Bolted joints"), site.bolting),
    Chapter(130, _("Issued reports"), outcomes.issued_reports),
    Chapter(140, _("Changes against the design drawings"), outcomes.design_changes),
    Chapter(160, _("Nonconformances"), outcomes.nonconformance_reports),
    Chapter(170, _("Releases"), outcomes.release_register),
]
register(
    ReportKind(
        "dossier",
        "DOS",
        _("Quality dossier"),
        planning.build,
        description=_(
            "Everything for handover in one PDF, for the project or a storey. It lists its own gaps."
        ),
        form=DossierForm,
        still_current=cover.still_current,
        order=90,
    )
)
jobs.HANDLERS |= {
    planning.SHEET_JOB: binding.render_sheet,
    planning.UPLOAD_JOB: binding.render_upload,
    planning.BINDING_JOB: partial(issue_bound, binding.bind),
}
daily.SCANS.append(store.forget_unused)
for _slot in ("release-actions", "storey-actions"):
    PANELS[_slot].append(
        Panel(
            10,
            "dossier/button.html",
            lambda request, storey: {"storey": storey} if request.roles & {*WORKING_ROLES} else None,
        )
    )
