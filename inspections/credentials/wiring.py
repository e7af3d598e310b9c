from django.utils.translation import gettext_lazy as _

from qa_project.core import history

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
