from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.checklists import owed, pieces, queries, relaxation, report, services, sheet_views
from inspections.checklists.unrecorded import UNRECORDED
from inspections.credentials.hooks import CERTIFICATE_LISTENERS
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.overview.waiting import WAITING, Waiting
from inspections.reports.hooks import DAY_LINES
from inspections.reports.kinds.forms import AreaForm
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from inspections.rulebook.forms import SHARED_TASKS
from inspections.rulebook.queries import project_book
from inspections.rules.checklists import ROUND, STAGE_TITLES, TASK_TITLES, Stage
from inspections.tallies.counting import OPEN_ROWS
from inspections.tallies.queries import total
from inspections.welds.models import choices
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step

hooks.WELD_LOCKS.append(queries.checked_and_welded)
hooks.WELD_RULES.append(owed.weld_rows)
hooks.WELD_LISTENERS.append(relaxation.end_on_rejections)
hooks.WELD_LISTENERS.append(pieces.welds_changed)
STEPS.append(Step(2, JUDGING - 10, services.recall_facts_seen))
hooks.PIECE_SOURCES[owed.PIECE_SOURCE] = owed.piece_rows
CERTIFICATE_LISTENERS.append(services.certificates_changed)
SHARED_TASKS |= {str(stage): _(STAGE_TITLES[stage]) for stage in (Stage.BEFORE_WELDING, Stage.OTHER, ROUND)}
DAY_LINES.append(report.day_lines)
CHAPTERS.append(Chapter(110, _("Visual inspection"), report.dossier_chapter))
MENU.append(MenuItem("quality", 5, _("Checklists"), "checklists"))
PANELS["weld"].append(Panel(15, "checklists/weld_panel.html", sheet_views.weld_panel))
PANELS["piece"].append(Panel(10, "checklists/piece_panel.html", sheet_views.piece_panel))
PANELS["piece-actions"].append(Panel(10, "checklists/piece_actions.html", lambda _request, _piece: {}))
OPEN_ROWS["no-fit-up"] = UNRECORDED
WAITING += [
    Waiting(
        [Role.QA, Role.ENGINEER],
        _("Days of work with no round"),
        lambda project, _user: sum(
            bool(day.missing) for day in queries.work_days(project, project_book(project))
        ),
        lambda project: f"{reverse('rounds', args=[project.code])}?missed",
    ),
    Waiting(
        [Role.ENGINEER],
        _("Welds with no fit-up record"),
        lambda project, _user: total(project, "no-fit-up"),
        lambda project: reverse("checklists-unrecorded", args=[project.code]),
    ),
]
register(
    ReportKind(
        key="visual",
        prefix="VR",
        title=_("Visual inspection report"),
        description=_(
            "Each weld's checks before and after welding, every rejection, and the readings taken."
        ),
        form=AreaForm,
        build=report.build,
        still_current=report.still_current,
        order=15,
    )
)
history.ACTION_LABELS |= {
    "checklist.recorded": _("Checklist recorded"),
    "checklist.corrected": _("Checklist corrected"),
    "checklist.called": _("Presented for inspection"),
    "reading.recorded": _("Readings recorded"),
    "reading.corrected": _("Readings corrected"),
    "task.declared": _("Inspection declared"),
    "task.withdrawn": _("Declared inspection withdrawn"),
    "fit-up.relaxed": _("Fit-up relaxed"),
    "fit-up.restored": _("Fit-up relaxation ended"),
}
history.FIELD_LABELS |= {"run": _("Accepted fit-ups in a row")}
for name in ("passed", "failed", "task"):
    history.VALUE_LABELS.setdefault(name, {}).update(choices(TASK_TITLES))
history.VALUE_LABELS.setdefault("stage", {}).update(choices(STAGE_TITLES))
