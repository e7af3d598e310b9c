from functools import partial

from django.utils.translation import gettext_lazy as _

from inspections.reports import division, heads, hooks, issuing, services, views
from inspections.reports.kinds import daily, forms, ndt, weld_log
from inspections.reports.kinds.printed import still_holds
from inspections.reports.kinds.welds import acceptance_tables
from inspections.reports.registry import ReportKind, register
from qa_project.core import history, jobs, verification
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

MENU.append(MenuItem("documents", 50, _("Reports"), "reports"))
PANELS["reports"].append(Panel(10, "reports/record_panel.html", views.record_panel))
jobs.HANDLERS |= {
    services.JOB_KIND: issuing.issue_report,
    division.PAGES_JOB: division.lay_out_part,
    division.BINDING_JOB: partial(issuing.issue_bound, division.bind),
}
verification.CHECKS.append(heads.lost_heads)
hooks.TABLES_BEHIND.append(acceptance_tables)
history.ACTION_LABELS |= {
    "report.requested": _("Report requested"),
    "report.issued": _("Report issued"),
    "report.revised": _("Revision requested"),
    "report.withdrawn": _("Report withdrawn"),
}

register(
    ReportKind(
        key="ndt",
        prefix="NDT",
        title=_("NDT report"),
        description=_("Coverage, what is outstanding, welders' rates, and each result with its indications."),
        form=forms.NdtReportForm,
        build=ndt.build,
        still_current=still_holds,
        order=10,
    )
)
register(
    ReportKind(
        key="weld-log",
        prefix="WL",
        title=_("Weld log"),
        description=_("Every weld with its facts, results and status."),
        form=forms.AreaForm,
        build=weld_log.build,
        still_current=still_holds,
        order=20,
    )
)
register(
    ReportKind(
        key="inspection",
        prefix="IR",
        title=_("Daily or weekly inspection report"),
        description=_("The pieces inspected, and every nonconforming item."),
        form=forms.InspectionReportForm,
        build=daily.build,
        still_current=still_holds,
        order=30,
    )
)
