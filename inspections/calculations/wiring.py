from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from design_checks.services import PREPARERS
from inspections.calculations import chapter, queries, views
from inspections.changes import hooks as change_hooks
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.overview.waiting import WAITING, Waiting
from inspections.submittals import hooks as submittal_hooks
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import PANELS, Panel

submittal_hooks.OBJECTIONS.append(lambda revision: queries.objections_to(revision.submittal))
change_hooks.OBJECTIONS.append(queries.objections_to)
for slot in ("submittal", "change"):
    PANELS[slot].append(Panel(20, "calculations/document_panel.html", views.document_panel))
PANELS["design-check"].append(Panel(20, "calculations/check_panel.html", views.check_panel))
CHAPTERS.append(Chapter(145, _("Design checks"), chapter.design_checks))
WAITING += [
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
    "design-check.attached": _("Design check attached"),
    "design-check.detached": _("Design check detached"),
}
history.FIELD_LABELS["design_check"] = _("Design check")
