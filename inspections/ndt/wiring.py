from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.ndt import fact_changes, queries
from inspections.overview.waiting import WAITING, Waiting
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step

MENU.append(MenuItem("quality", 10, _("Results"), "results"))
PANELS["weld"].append(Panel(10, "ndt/weld_results.html", queries.results_panel))
WAITING.append(
    Waiting(
        [Role.QA],
        _("Imported results to adopt"),
        lambda project, _user: queries.waiting_proposals(project).count(),
        lambda project: reverse("proposals", args=[project.code]),
    )
)
STEPS.append(Step(2, JUDGING - 10, fact_changes.read_from_the_trail))
history.DESCRIBES |= {f"repair.{act}": "inspections.repair" for act in ("recorded", "corrected", "withdrawn")}
history.ACTION_LABELS |= {
    "inspection.recorded": _("Result recorded"),
    "inspection.corrected": _("Result corrected"),
    "inspection.requested": _("Inspection requested"),
    "repair.recorded": _("Repair entered"),
    "repair.corrected": _("Repair corrected"),
    "repair.withdrawn": _("Repair withdrawn"),
    "result.proposed": _("Result imported, waiting for an inspector"),
    "result.dismissed": _("Imported result dismissed"),
}
history.FIELD_LABELS |= {"inspection_id": _("Record"), "code": _("Code")}
