from django.apps import apps
from django.db.models.signals import post_migrate
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from design_checks import rechecking
from design_checks.services import IN_FORCE_LISTENERS, PREPARERS, REVISION_LISTENERS
from inspections.calculations import chapter, owed, queries, reopening, views
from inspections.changes import hooks as change_hooks
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.submittals import hooks as submittal_hooks
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import PANELS, Panel
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step

submittal_hooks.OBJECTIONS.append(lambda revision: queries.objections_to(revision.submittal))
change_hooks.OBJECTIONS.append(queries.objections_to)
hooks.PIECE_SOURCES[owed.SOURCE] = owed.refresh_pieces
for _listeners in (IN_FORCE_LISTENERS, REVISION_LISTENERS, rechecking.OVERTURN_LISTENERS):
    _listeners.append(reopening.follow_checks)
submittal_hooks.IN_FORCE_LISTENERS.append(reopening.follow_submittals)
change_hooks.APPROVAL_LISTENERS.append(reopening.follow_changes)
# The steps serve an upgrade from 0.1.0, and the signal any release that raises the engine's version.
STEPS += [Step(2, JUDGING - 3, rechecking.recheck_for_engine), Step(2, JUDGING - 2, reopening.review_project)]
post_migrate.connect(rechecking.recheck_projects, sender=apps.get_app_config("inspections"))
for slot in ("submittal", "change"):
    PANELS[slot].append(Panel(20, "calculations/document_panel.html", views.document_panel))
PANELS["design-check"].append(Panel(20, "calculations/check_panel.html", views.check_panel))
CHAPTERS.append(Chapter(145, _("Design checks"), chapter.design_checks))
WAITING += [
    Waiting(
        [Role.ENGINEER],
        _("Approved design checks whose verdict changed"),
        queries.count_overturned,
        lambda project: f"{reverse('design-checks', args=[project.code])}?approval=overturned",
    ),
    Waiting(
        [Role.ENGINEER],
        _("Reopened documents"),
        lambda project, _user: queries.reopened(project).count(),
        lambda project: reverse("reopened-documents", args=[project.code]),
    ),
    Waiting(
        [Role.ENGINEER],
        _("Design checks to review"),
        queries.count_to_review,
        lambda project: f"{reverse('design-checks', args=[project.code])}?status=in_review",
    ),
    Waiting(
        PREPARERS,
        _("Design checks to revise"),
        queries.count_to_revise,
        lambda project: f"{reverse('design-checks', args=[project.code])}?status=returned",
    ),
]
history.ACTION_LABELS |= {
    "document.reopened": _("Reopened"),
    "document.settled": _("No longer reopened"),
    "document.reaffirmed": _("The approval stands"),
    "design-check.attached": _("Design check attached"),
    "design-check.detached": _("Design check detached"),
}
history.FIELD_LABELS["design_check"] = _("Design check")
