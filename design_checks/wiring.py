from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from design_checks import printing
from qa_project.core import history, jobs
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel
from qa_project.core.sealing import layout

layout.UNSEALED |= {
    "design_checks.checksheet": "a print of a sealed revision, whose file is held against its audit entry",
    **dict.fromkeys(
        ["design_checks.checkbatch", "design_checks.batchrow"], "staging; what it leads to is sealed"
    ),
}
MENU.append(MenuItem("documents", 25, _("Design checks"), "design-checks"))
PANELS["rules"].append(Panel(50, "design_checks/rules_panel.html", lambda _request, _book: {}))
jobs.HANDLERS[printing.SHEET_JOB] = printing.make_sheet
history.ACTION_LABELS |= {
    "design-check.saved": _("Revision saved"),
    "design-check.renamed": _("Title changed"),
    "design-check.submitted": _("Submitted for review"),
    "design-check.reviewed": _("Reviewed"),
    "design-check.overturned": _("Verdict changed since the approval"),
    "design-check.restored": _("Changed verdict settled"),
    "design-check.withdrawn": _("Withdrawn"),
    "design-check.batch-uploaded": _("Spreadsheet of design checks uploaded"),
    "design-check.batch-read-again": _("Columns and units of frame forces chosen"),
    "design-check.batch-assigned": _("Member checks assigned to frames"),
    "design-value.decided": _("Design value confirmed or corrected"),
}
history.FIELD_LABELS.setdefault("value", pgettext_lazy("design value", "Value"))
