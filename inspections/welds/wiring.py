from django.apps import apps
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import CONDITIONS
from inspections.welds.models import choices
from inspections.welds.queries import PIECE_SEARCH, WELD_SEARCH
from qa_project.core import history
from qa_project.core.navigation import MENU, MenuItem

for _index in (PIECE_SEARCH, WELD_SEARCH):
    post_migrate.connect(_index.install, sender=apps.get_app_config("inspections"))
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
