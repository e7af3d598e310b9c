from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.tallies.counting import OPEN_ROWS
from inspections.tallies.queries import total
from inspections.welds.models import choices
from inspections.wps import gate, views
from inspections.wps.checks import LISTS
from inspections.wps.models import Wps
from inspections.wps.unverified import UNVERIFIED
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel

hooks.WELD_RULES.append(gate.wps_rows)
MENU.append(MenuItem("register", 45, _("WPS and qualifications"), "wps-list"))
PANELS["weld-form"].append(Panel(10, "wps/suggestions.html", views.number_suggestions))
OPEN_ROWS["unverified"] = UNVERIFIED
WAITING += [
    Waiting(
        [Role.ENGINEER],
        _("WPSs to approve"),
        lambda project, user: (
            Wps.objects.filter(project=project, status=Wps.Status.SUBMITTED).exclude(authors=user).count()
        ),
        lambda project: f"{reverse('wps-list', args=[project.code])}?status=submitted",
    ),
    Waiting(
        [Role.CONTRACTOR],
        _("WPSs returned"),
        lambda project, _user: Wps.objects.filter(project=project, status=Wps.Status.RETURNED).count(),
        lambda project: f"{reverse('wps-list', args=[project.code])}?status=returned",
    ),
    Waiting(
        [Role.ENGINEER],
        _("Unverified welds"),
        lambda project, _user: total(project, "unverified"),
        lambda project: reverse("unverified", args=[project.code]),
    ),
]
history.ACTION_LABELS |= {
    "wps.drafted": _("WPS drafted"),
    "wps.changed": _("WPS draft changed"),
    "wps.submitted": _("WPS submitted"),
    "wps.approved": _("WPS approved"),
    "wps.returned": _("WPS returned"),
    "wps.revoked": _("WPS revoked"),
    "pqr.added": _("PQR added"),
    "pqr.changed": _("PQR changed"),
    "unverified.settled": _("Unverified weld settled by the engineer"),
}
history.FIELD_LABELS["failed_checks"] = _("Checks that fail")
history.VALUE_LABELS |= {name: dict(choices(words)) for name, words in LISTS.items()}
