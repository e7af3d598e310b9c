from django.utils.translation import gettext_lazy as _

from qa_project.core import history
from qa_project.core.navigation import MENU, MenuItem

MENU.append(MenuItem("project", 10, _("Rules"), "rules"))
history.ACTION_LABELS |= {
    "rules.changed": _("Rules changed"),
    "rules.added": _("Rule added"),
    "rules.removed": _("Rule removed"),
    "rules.confirmed": _("Table confirmed"),
    "rules.consent": _("Consent changed"),
}
history.FIELD_LABELS["table"] = _("Table")
