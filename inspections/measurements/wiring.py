from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.measurements import leniency
from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.tallies.counting import OPEN_ROWS
from inspections.tallies.queries import total
from qa_project.core import history
from qa_project.core.models import Role

hooks.OBJECTIONS.append(leniency.objections)
hooks.WELD_RULES.append(leniency.owed)
OPEN_ROWS["lenient"] = Q(owner=Role.ENGINEER, code__startswith=f"{leniency.CODE}-")
WAITING.append(
    Waiting(
        [Role.ENGINEER],
        _("Acceptances against the readings"),
        lambda project, _user: total(project, "lenient"),
        lambda project: f"{reverse('work', args=[project.code])}?actor=engineer&state=due",
    )
)
history.ACTION_LABELS |= {
    "leniency.approved": _("Acceptance against the readings approved"),
    "leniency.refused": _("Acceptance against the readings refused"),
}
