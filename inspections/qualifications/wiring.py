from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.imports.kinds import KINDS
from inspections.overview.waiting import WAITING, Waiting
from inspections.qualifications import continuity, expiry, gate, queries, report, views
from inspections.qualifications.welder_list import WELDER_LIST
from inspections.reports.hooks import TABLES_BEHIND
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from inspections.welds.checks import ENTER_WELDS
from inspections.wps.services import WPS_LISTENERS
from qa_project.core import daily, history
from qa_project.core.navigation import PANELS, Panel

hooks.WELD_RULES.append(gate.welder_rows)
hooks.WELD_LISTENERS.append(continuity.welds_were_changed)
hooks.RULE_LISTENERS.append(continuity.rules_were_changed)
WPS_LISTENERS.append(continuity.welds_were_changed)
TABLES_BEHIND.append(report.tables_behind)
daily.SCANS.append(expiry.warn_of_lapses)
KINDS[WELDER_LIST.name] = WELDER_LIST
register(
    ReportKind(
        key="welders",
        prefix="WQ",
        title=_("Welder continuity and performance"),
        description=_("Each welder's qualifications, use of each process, and rejections."),
        build=report.build,
        still_current=report.still_current,
        order=40,
    )
)
PANELS["welder"].append(Panel(10, "qualifications/welder_panel.html", views.welder_panel))
PANELS["weld-side"].append(Panel(10, "qualifications/weld_panel.html", views.weld_panel))
PANELS["welders-top"].append(Panel(10, "qualifications/lapsing.html", views.lapsing_panel))
PANELS["welders-actions"].append(
    Panel(10, "qualifications/welders_actions.html", lambda _request, _subject: {})
)
WAITING.append(
    Waiting(
        ENTER_WELDS,
        _("Welder qualifications that lapse within 30 days"),
        lambda project, _user: queries.lapsing(project).count(),
        lambda project: f"{reverse('qualifications', args=[project.code])}?standing=lapsing",
    )
)
history.ACTION_LABELS |= {
    "qualification.added": _("Welder's test entered"),
    "qualification.corrected": _("Welder's test corrected"),
    "qualification.revoked": _("Qualification revoked"),
    "continuity.confirmed": _("Continuity confirmed"),
    "continuity.withdrawn": _("Confirmation withdrawn"),
}
