from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements.upgrading import judge_again
from inspections.rules.owed import State
from inspections.tallies.models import ROWS
from inspections.tallies.queries import total
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, MenuItem
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step


def _rows_waiting(role: Role, state: State, label: object) -> Waiting:
    return Waiting(
        [role],
        label,
        lambda project, _user: total(project, ROWS, owner=role, state=state),
        lambda project: f"{reverse('work', args=[project.code])}?actor={role}&state={state}",
    )


MENU.append(MenuItem("work", 20, _("Work list"), "work"))
WAITING += [
    _rows_waiting(Role.CONTRACTOR, State.REJECTED, _("Rejections to repair")),
    _rows_waiting(Role.CONTRACTOR, State.UNPLANNED, _("Missing facts to enter")),
    _rows_waiting(Role.CONTRACTOR, State.DUE, _("Other work due")),
    _rows_waiting(Role.ENGINEER, State.FLAGGED, _("Flags to decide")),
]
STEPS.append(Step(2, JUDGING, judge_again))
history.ACTION_LABELS |= {
    "project.judged-again": _("Judged again after an upgrade"),
    "requirement.disposed": _("Flag settled by the engineer"),
    "rejection.excused": _("Rejection used as is"),
    "tests.removed": _("Tests removed by the contractor's change"),
    "requirements.recomputed": _("Requirements rebuilt"),
}
history.FIELD_LABELS |= {
    "finding": _("Finding"),
    "rows": _("Rows"),
    "reopened": _("Pieces reopened"),
    "tests": _("No longer owed"),
}
