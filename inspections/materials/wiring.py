from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.materials import overturned, owed, queries
from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.tallies.counting import OPEN_ROWS
from inspections.tallies.queries import total
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step

MENU.append(MenuItem("register", 60, _("Materials"), "materials"))
for slot in ("piece-side", "weld-side"):
    PANELS[slot].append(Panel(40, "materials/panel.html", queries.panel))
hooks.WELD_RULES.append(owed.weld_rows)
hooks.WELD_LISTENERS.append(owed.welds_changed)
STEPS.append(Step(2, JUDGING - 10, overturned.recall_corrections))
hooks.PIECE_SOURCES[owed.SOURCE] = owed.refresh_pieces
OPEN_ROWS[owed.NO_HEAT_KIND] = Q(source=owed.SOURCE, code=owed.NO_HEAT)
WAITING.append(
    Waiting(
        [Role.CONTRACTOR],
        _("Pieces with no heat on record"),
        lambda project, _user: total(project, owed.NO_HEAT_KIND),
        lambda project: f"{reverse('materials', args=[project.code])}?kind=heat",
    )
)
history.ACTION_LABELS |= {
    "material.entered": _("Material certificate entered"),
    "material.corrected": _("Material certificate corrected"),
    "material.withdrawn": _("Material certificate withdrawn"),
    "material.assigned": _("Material recorded"),
    "material.unassigned": _("Material removed"),
}
history.FIELD_LABELS |= {"material": _("Heat or lot")}
