from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.nonconformances import owed, printing, queries, rework, views
from inspections.nonconformances.models import Nonconformance, NonconformanceStep
from inspections.overview.waiting import WAITING, Waiting
from inspections.reports.hooks import DAY_LINES
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel


def _their_turn(role: Role, label: object) -> Waiting:
    stages = queries.stages_of(role)
    return Waiting(
        [role],
        label,
        lambda project, _user: Nonconformance.objects.filter(project=project, state__in=stages).count(),
        lambda project: f"{reverse('nonconformances', args=[project.code])}?turn={role}",
    )


hooks.PIECE_SOURCES[owed.SOURCE] = owed.refresh_pieces
hooks.REWORKS.append(rework.reworks)
hooks.NUMBERED.append(lambda key: Nonconformance.objects.filter(number__icontains=key))
DAY_LINES.append(printing.day_lines)
MENU.append(MenuItem("quality", 80, _("Nonconformances"), "nonconformances"))
for _slot in ("weld", "piece"):
    PANELS[_slot].append(Panel(15, "nonconformances/panel.html", views.record_panel))
WAITING += [
    _their_turn(Role.CONTRACTOR, _("Nonconformances to answer")),
    _their_turn(Role.ENGINEER, _("Nonconformances to decide")),
    _their_turn(Role.QA, _("Nonconformances to verify")),
]
register(
    ReportKind(
        "nonconformance",
        "NR",
        _("Nonconformance report"),
        printing.build,
        subject=Nonconformance,
        still_current=printing.still_current,
    )
)
history.ACTION_LABELS |= {f"nonconformance.{kind}": kind.label for kind in NonconformanceStep.Kind}
history.ACTION_LABELS["nonconformance.photo-added"] = _("Photo added")
history.FIELD_LABELS["photo"] = _("File")
