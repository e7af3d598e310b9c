from django.utils.translation import gettext_lazy as _

from inspections.reports import issuing, services, views
from qa_project.core import history, jobs
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

MENU.append(MenuItem("documents", 50, _("Reports"), "reports"))
PANELS["reports"].append(Panel(10, "reports/record_panel.html", views.record_panel))
jobs.HANDLERS[services.JOB_KIND] = issuing.issue_report
history.ACTION_LABELS |= {
    "report.requested": _("Report requested"),
    "report.issued": _("Report issued"),
    "report.revised": _("Revision requested"),
    "report.withdrawn": _("Report withdrawn"),
}
