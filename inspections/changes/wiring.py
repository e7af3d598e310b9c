from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.changes import owed, queries, record, services, views
from inspections.overview.waiting import WAITING, Waiting
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from qa_project.core import daily, history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

hooks.PIECE_SOURCES[owed.SOURCE] = owed.refresh_pieces
hooks.WELD_RULES.append(owed.off_drawing_welds)
daily.SCANS.append(services.remind)
MENU.append(MenuItem("documents", 20, _("Design changes"), "changes"))
PANELS["piece-side"].append(Panel(15, "changes/piece_panel.html", views.piece_panel))
WAITING.append(
    Waiting(
        [Role.ENGINEER],
        _("Changes to take to the designer"),
        lambda project, _user: queries.open_changes(project).count(),
        lambda project: f"{reverse('changes', args=[project.code])}?status=open",
    )
)
register(
    ReportKind(
        record.KIND,
        "TR",
        _("Technical record"),
        record.build,
        description=_("Every change against the design, with the designer's decision."),
        still_current=record.still_current,
    )
)
history.ACTION_LABELS |= {
    "change.proposed": _("Change proposed"),
    "change.decided": _("The designer's decision recorded"),
    "change.withdrawn": _("Withdrawn"),
}
