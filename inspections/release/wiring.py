from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.overview.waiting import WAITING, Waiting
from inspections.release import printing, queries, services, views, watch
from inspections.release.models import Release
from inspections.reports.registry import ReportKind, register
from inspections.requirements import hooks
from inspections.tallies.counting import COUNTERS
from qa_project.core import history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel


def _pieces_that_are(standing: str, roles: list[Role], label: object) -> Waiting:
    return Waiting(
        roles,
        label,
        lambda project, _user: queries.count_standing(project, standing),
        lambda project: f"{reverse('release-pieces', args=[project.code])}?standing={standing}",
    )


hooks.ROW_LISTENERS.append(watch.review_pieces)
hooks.JUDGED_LISTENERS += [watch.review_waivers, watch.review_bases]
hooks.PIECE_SOURCES["release"] = watch.follow_pieces
hooks.RESULT_LISTENERS.append(watch.review_results)
COUNTERS.append(queries.tally_standings)
MENU.append(MenuItem("work", 40, pgettext_lazy("noun", "Release"), "release-overview"))
PANELS["piece-top"].append(Panel(0, "release/piece_panel.html", views.piece_panel))
PANELS["weld-side"].append(Panel(0, "release/weld_panel.html", views.weld_panel))
WAITING += [
    _pieces_that_are("affected", [Role.QA, Role.ENGINEER], _("Released pieces with a later finding")),
    _pieces_that_are("ready", [Role.QA], _("Pieces ready for release")),
]
register(
    ReportKind(
        services.NOTE_KIND,
        "RN",
        _("Release note"),
        printing.build,
        subject=Release,
        still_current=printing.still_current,
        outdated_note=_("A later finding affects this release. Do not rely on it."),
    )
)
history.ACTION_LABELS |= {
    "release.made": _("Released"),
    "piece.released": _("Released"),
    "release.affected": _("Release affected"),
    "waiver.granted": _("Waiver granted"),
    "waiver.withdrawn": _("Waiver withdrawn"),
}
history.FIELD_LABELS |= {"blockers": _("Blockers"), "waivers": _("Waivers")}
