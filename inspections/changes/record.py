"""The project's technical record: every change against the design, and the designer's answer."""

from collections.abc import Iterable

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from inspections.changes import queries
from inspections.changes.models import Change
from inspections.changes.owed import OFF_DRAWING
from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from inspections.requirements.models import Requirement
from inspections.rules.documents import drawings_clause
from inspections.rules.owed import CONTRACTOR
from qa_project.core.models import Project, Role
from qa_project.kit import display, pdf

KIND = "technical-record"


def build(draft: Draft) -> bytes:
    changes = list(queries.changes_on(draft.project))
    decided = sorted((c for c in changes if hasattr(c, "decision")), key=lambda change: change.decision.entry)
    undecided = [change for change in changes if not hasattr(change, "decision")]
    unproposed = _unproposed_welds(draft.project)
    draft.evidence |= _evidence(draft.project)
    warnings = []
    if any(change.status == Change.Status.OPEN for change in changes):
        warnings.append(
            _("Some changes still wait for the designer. They are listed last, and are not approved.")
        )
    if unproposed:
        said = _("These welds are on no drawing, and no change has been proposed for them:")
        warnings.append(f"{said} {', '.join(unproposed)}")
    context = {
        "subtitle": _("Changes against the design drawings"),
        "facts": [(_("Clause"), display.ltr(drawings_clause(draft.book)))],
        "warnings": warnings,
        "signatures": [
            pdf.Signature(role) for role in (Role.CONTRACTOR.label, Role.ENGINEER.label, _("Designer"))
        ],
    }
    tables = [changes_table(_("Decided by the designer"), decided)]
    if undecided:
        tables.append(changes_table(_("Open or withdrawn"), undecided))
    return draft.render(context=context, tables=tables, landscape=True)


def changes_table(title: str, changes: Iterable[Change]) -> pdf.Table:
    columns = [
        pdf.Column(_("Entry"), 0.5),
        pdf.Column(_("Number"), 0.9),
        pdf.Column(_("Pieces"), 1.3),
        pdf.Column(_("Change"), 5, prose=True),
        pdf.Column(_("The designer's decision"), 3.3, prose=True),
    ]
    rows = [
        [
            change.decision.entry if hasattr(change, "decision") else None,
            change.number,
            ", ".join(sorted(map(str, [*change.pieces.all(), *change.welds.all()]))),
            *(
                render_to_string(f"changes/record_{cell}.html", {"change": change})
                for cell in ("change", "decision")
            ),
        ]
        for change in changes
    ]
    return pdf.Table(title, columns, rows)


def still_current(snapshot: ReportSnapshot) -> bool:
    return bool(snapshot.evidence == _evidence(snapshot.report.project))


def _evidence(project: Project) -> dict[str, object]:
    statuses = Change.objects.filter(project=project).values_list("number", "status")
    return {"changes": dict(statuses), "unproposed": _unproposed_welds(project)}


def _unproposed_welds(project: Project) -> list[str]:
    rows = Requirement.objects.filter(project=project, code=OFF_DRAWING, owner=CONTRACTOR)
    return list(rows.order_by("sort_key", "pk").values_list("subject_label", flat=True))
