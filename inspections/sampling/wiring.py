from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.rulebook.queries import project_book
from inspections.sampling import queries, small_projects
from inspections.sampling.standing import is_reducible
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, MenuItem

hooks.WELD_LISTENERS.append(small_projects.follow_the_count)
MENU += [
    MenuItem("register", 40, _("Welders"), "welders"),
    MenuItem("quality", 20, _("Sampling lots"), "lots"),
]
WAITING += [
    Waiting(
        [Role.ENGINEER],
        _("Welders eligible for a UT reduction"),
        lambda project, _user: (
            queries.awaiting_approval(project).count() if is_reducible(project_book(project)) else 0
        ),
        lambda project: reverse("welders", args=[project.code]),
    ),
    Waiting(
        [Role.QA],
        _("Open lots"),
        lambda project, _user: queries.open_lots(project).count(),
        lambda project: f"{reverse('lots', args=[project.code])}?state=open",
    ),
]
history.ACTION_LABELS |= {
    "reduction.approved": _("UT reduction approved"),
    "reduction.suspended": _("UT reduction suspended"),
    "increase.started": _("UT raised to every weld"),
    "increase.ended": _("UT back at the rule book's rate"),
    "lot.closed-early": _("Lot closed early"),
    "lot.drawn": _("Sample drawn"),
}
history.FIELD_LABELS |= {"weld_ids": _("Weld records"), "drawn_ids": _("Drawn"), "tested": _("Tested pieces")}
