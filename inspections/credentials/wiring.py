from django.utils.translation import gettext_lazy as _

from inspections.credentials import judging, sitting, standing
from inspections.credentials.models import BOLTING
from inspections.requirements import hooks
from qa_project.core import daily, history
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

MENU.append(MenuItem("register", 70, _("Inspectors and equipment"), "inspectors"))
PANELS["work-actions"].append(Panel(90, "credentials/work_panel.html", sitting.work_panel))
hooks.OBJECTIONS.append(judging.objections)
daily.SCANS.append(standing.send_expiry_notices)
history.VALUE_LABELS.setdefault("methods", {})[BOLTING] = _("Bolting inspection")
history.ACTION_LABELS |= {
    "certificate.entered": _("Inspector's certificate entered"),
    "certificate.corrected": _("Inspector's certificate corrected"),
    "certificate.revoked": _("Inspector's certificate revoked"),
    "equipment.entered": _("Equipment entered"),
    "equipment.changed": _("Equipment changed"),
    "calibration.entered": _("Calibration entered"),
    "calibration.corrected": _("Calibration corrected"),
    "calibration.revoked": _("Calibration revoked"),
}
