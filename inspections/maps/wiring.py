from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.maps import printing, progress_views, queries, views
from inspections.maps.forms import MapReportForm
from inspections.maps.progress import tally_lines
from inspections.overview.waiting import WAITING, Waiting
from inspections.reports.registry import ReportKind, register
from inspections.submittals.models import Revision
from inspections.tallies.counting import COUNTERS
from inspections.welds.checks import ENTER_WELDS
from qa_project.core import history
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

MENU.append(MenuItem("work", 35, _("Maps and tags"), "weld-maps"))
COUNTERS.append(tally_lines)
PANELS["dashboard"].append(Panel(5, "maps/dashboard_panel.html", progress_views.dashboard_panel))
PANELS["weld-actions"].append(Panel(60, "maps/button.html", views.weld_panel))
PANELS["piece-actions"].append(Panel(60, "maps/button.html", views.piece_panel))
WAITING.append(
    Waiting(
        ENTER_WELDS,
        _("Weld maps to carry over to a new revision"),
        lambda project, _user: queries.awaiting_carry_over(project).count(),
        lambda project: f"{reverse('weld-maps', args=[project.code])}?pins=to_carry",
    )
)
register(
    ReportKind(
        key="weld-map",
        prefix="WM",
        title=_("Weld map"),
        description=_("The drawing with its pins and a legend, and what each pinned item owes."),
        form=MapReportForm,
        subject=Revision,
        build=printing.build,
        still_current=printing.still_current,
    )
)
history.ACTION_LABELS |= {
    "pin.placed": _("Pinned on a drawing"),
    "pin.moved": _("Pin moved"),
    "pin.removed": _("Pin removed"),
    "pins.repeated": _("Pins repeated on like pieces"),
    "pins.carried": _("Pins carried over"),
    "pins.confirmed": _("Places of pins confirmed"),
}
