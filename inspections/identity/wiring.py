from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.identity import earlier, owed, queries
from inspections.identity.models import SOURCE
from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from qa_project.core import history, upgrade_steps
from qa_project.core.models import Role

hooks.PIECE_SOURCES[SOURCE] = owed.refresh_pieces
upgrade_steps.STEPS.append(upgrade_steps.Step(2, upgrade_steps.JUDGING - 1, earlier.question_earlier_moves))
WAITING.append(
    Waiting(
        [Role.QA],
        _("Identities to confirm"),
        lambda project, _user: queries.open_questions(project).count(),
        lambda project: reverse("identity-questions", args=[project.code]),
    )
)
history.ACTION_LABELS |= {
    "identity.questioned": _("Identity in question"),
    "identity.confirmed": _("Identity confirmed"),
    "identity.overtaken": _("Question of identity overtaken"),
}
