from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from design_checks.rechecking import OVERTURN_LISTENERS
from design_checks.services import IN_FORCE_LISTENERS
from inspections.overview.waiting import WAITING, Waiting
from inspections.plans import owed, queries, views
from inspections.requirements import hooks
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import PANELS, Panel

hooks.WELD_RULES.append(owed.weld_rows)
hooks.PIECE_SOURCES[owed.SOURCE] = owed.refresh_pieces
# Bolted joints and declared inspections announce a change only through their rows.
hooks.ROW_LISTENERS.append(owed.refresh_pieces)
IN_FORCE_LISTENERS.append(owed.revision_in_force_changed)
OVERTURN_LISTENERS.append(owed.revision_in_force_changed)
PANELS["design-check"].append(Panel(10, "plans/check_panel.html", views.check_panel))
PANELS["piece-side"].append(Panel(10, "plans/piece_panel.html", views.piece_panel))
for _slot in ("weld-side", "bolted-joint"):
    PANELS[_slot].append(Panel(10, "plans/part_panel.html", views.part_panel))
WAITING.append(
    Waiting(
        [Role.CONTRACTOR, Role.ENGINEER],
        _("Plans on a superseded revision"),
        queries.count_superseded,
        lambda project: f"{reverse('plans', args=[project.code])}?revision=superseded",
    )
)
history.ACTION_LABELS |= {
    "plan.applied": _("Design check applied"),
    "plan.removed": _("Plan of a design check removed"),
}
history.FIELD_LABELS |= {"ends": _("Ends of pieces"), "design_check": _("Design check")}
