from django.utils.translation import gettext_lazy as _

from inspections.bolting import owed, queries, report, services, views
from inspections.bolting.importing import BOLTED_JOINTS
from inspections.bolting.models import JOINT, BoltedJoint
from inspections.checklists.queries import BOLTING_DAYS
from inspections.credentials import hooks as credentials
from inspections.dossier.registry import CHAPTERS, Chapter
from inspections.imports.kinds import KINDS
from inspections.materials import hooks as materials
from inspections.reports.hooks import DAY_LINES
from inspections.reports.kinds.forms import AreaForm
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from inspections.rulebook.forms import SHARED_TASKS
from inspections.rules.checklists import BOLTING_STAGES, STAGE_TITLES
from inspections.submittals.hooks import WORK_DATES
from qa_project.core import history
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel
from qa_project.core.upgrade_steps import JUDGING, STEPS, Step

hooks.PIECE_SOURCES[JOINT] = owed.refresh_pieces
STEPS.append(Step(2, JUDGING - 10, services.recall_facts_seen))
hooks.NUMBERED.append(lambda key: BoltedJoint.objects.filter(key__contains=key))
credentials.CERTIFICATE_LISTENERS.append(owed.certificates_changed)
credentials.CALIBRATION_LISTENERS.append(owed.calibrations_changed)
materials.MATERIAL_LISTENERS.append(owed.lots_changed)
materials.TRACES.append(
    materials.Trace(
        "bolted_joints",
        _("Bolted joints"),
        lambda lot: owed.joints_of_lots([lot.pk]).select_related("piece", "project"),
    )
)
KINDS[BOLTED_JOINTS.name] = BOLTED_JOINTS
SHARED_TASKS |= {stage.value: _(STAGE_TITLES[stage]) for stage in BOLTING_STAGES}
BOLTING_DAYS.append(queries.bolting_days)
WORK_DATES.append(queries.tightening_dates)
DAY_LINES.append(report.day_lines)
CHAPTERS.append(Chapter(120, _("Bolting report"), report.dossier_chapter))
MENU.append(MenuItem("register", 25, _("Bolted joints"), "bolted-joints"))
PANELS["piece"].append(Panel(20, "bolting/piece_panel.html", views.piece_panel))
register(
    ReportKind(
        key="bolting",
        prefix="BR",
        title=_("Bolting report"),
        description=_(
            "Each joint with its pretension and status, the lots' verifications, and every inspection."
        ),
        form=AreaForm,
        build=report.build,
        still_current=report.still_current,
        order=16,
    )
)
history.ACTION_LABELS |= {
    "joint.added": _("Bolted joint added"),
    "joint.changed": _("Bolted joint changed"),
    "joint.removed": _("Bolted joint removed"),
    "joint.tightened": _("Tightening entered"),
    "joint.inspected": _("Bolted joint inspected"),
    "joint-check.corrected": _("Result corrected"),
    "tightening.corrected": _("Tightening corrected"),
    "lot.verified": _("Pre-installation verification recorded"),
    "verification.corrected": _("Pre-installation verification corrected"),
}
