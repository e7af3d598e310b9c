from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.overview.waiting import WAITING, Waiting
from inspections.requirements import hooks
from inspections.rules.documents import DRAWINGS
from inspections.rules.owed import State
from inspections.submittals import gate, queries, registers, reminders, views
from inspections.submittals.hooks import REGISTERS
from inspections.submittals.models import DECISIONS, Submittal
from inspections.tallies.counting import OPEN_ROWS
from qa_project.core import daily, history
from qa_project.core.models import Role
from qa_project.core.navigation import MENU, PANELS, MenuItem, Panel


def _turn(role: Role, label: object) -> list[Waiting]:
    mine = queries.turn_of(role)
    return [
        Waiting(
            [role],
            label,
            lambda project, _user: Submittal.objects.filter(mine, project=project).count(),
            lambda project: f"{reverse('submittals', args=[project.code])}?turn={role}",
        ),
        Waiting(
            [role],
            _("Overdue reviews") if role == Role.ENGINEER else _("Overdue revisions"),
            lambda project, _user: queries.overdue(project).filter(mine).count(),
            lambda project: f"{reverse('submittals', args=[project.code])}?turn={role}&due=overdue",
        ),
    ]


def _missing(role: Role, label: object) -> Waiting:
    return Waiting(
        [role],
        label,
        lambda project, _user: sum(d.party == role for d in queries.missing_documents(project)),
        lambda project: reverse("required-documents", args=[project.code]),
    )


hooks.PIECE_SOURCES[queries.SOURCE] = gate.refresh_pieces
OPEN_ROWS.update(
    {kind: Q(source=queries.SOURCE, state=State.DUE, code__startswith=kind) for kind in DRAWINGS}
)
hooks.WELD_LISTENERS.append(gate.follow_welds)
REGISTERS |= registers.KEPT_ELSEWHERE
daily.SCANS += [reminders.remind, reminders.prune_pictures]
MENU.append(MenuItem("documents", 10, _("Submittals"), "submittals"))
PANELS["piece-side"].append(Panel(10, "submittals/piece_panel.html", views.piece_panel))
WAITING += [
    *_turn(Role.ENGINEER, _("Documents to review")),
    *_turn(Role.CONTRACTOR, _("Documents to revise")),
    *_turn(Role.QA, _("Agency documents to revise")),
    _missing(Role.CONTRACTOR, _("Required documents missing")),
    _missing(Role.QA, _("Agency documents missing")),
]
history.ACTION_LABELS |= {
    "submittal.submitted": _("Submitted for review"),
    "submittal.changed": _("Kind of document changed"),
    "submittal.commented": _("Comment pinned"),
    "submittal.reviewed": _("Decision recorded"),
    "submittal.withdrawn": _("Withdrawn"),
    "document.exempted": _("Document marked as not needed"),
    "document.required": _("Document required again"),
}
history.FIELD_LABELS |= {
    "revision_label": pgettext_lazy("submittal", "Revision"),
    "storeys": _("Storeys covered"),
    "objections": _("Objections"),
    "document": _("Document"),
}
history.VALUE_LABELS.setdefault("decision", {}).update(DECISIONS)
