from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import CONDITIONS
from inspections.welds.models import choices
from qa_project.core import history
from qa_project.core.navigation import MENU, MenuItem

MENU += [MenuItem("register", 10, _("Pieces"), "pieces"), MenuItem("register", 20, _("Welds"), "welds")]
history.ACTION_LABELS |= {
    "piece.added": _("Piece added"),
    "piece.changed": _("Piece changed"),
    "welder.added": _("Welder added"),
    "welder.changed": _("Welder changed"),
    "weld.added": _("Weld added"),
    "weld.changed": _("Weld changed"),
    "weld.removed": _("Weld removed"),
}
history.VALUE_LABELS["conditions"] = dict(choices(CONDITIONS))
