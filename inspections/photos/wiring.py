from django.utils.translation import gettext_lazy as _

from inspections.photos import queries
from qa_project.core import history
from qa_project.core.navigation import PANELS, Panel

for slot in ("weld", "bolted-joint"):
    PANELS[slot].append(Panel(12, "photos/panel.html", queries.panel))
PANELS["piece"].append(Panel(22, "photos/panel.html", queries.piece_panel))
history.ACTION_LABELS |= {"photo.added": _("Photo added")}
