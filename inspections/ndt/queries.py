from typing import Any

from django.db.models import QuerySet

from inspections.ndt.models import Inspection, ProposedResult
from inspections.requirements.records import load_records
from inspections.rulebook.queries import project_book
from inspections.welds.models import Weld
from qa_project.core.models import Project
from qa_project.kit.messages import Text


def listed_inspections() -> QuerySet[Inspection]:
    return Inspection.objects.select_related("weld__piece", "inspector", "superseded_by")


def waiting_proposals(project: Project) -> QuerySet[ProposedResult]:
    return ProposedResult.objects.filter(project=project, state=ProposedResult.State.WAITING)


def with_objections(project: Project, inspections: list[Inspection]) -> list[tuple[Inspection, Text | None]]:
    """Each result with the reason, if any, why it clears nothing."""
    records = load_records(project, project_book(project), {inspection.weld_id for inspection in inspections})
    return [
        (inspection, records[inspection.weld_id].objections.get(inspection.pk)) for inspection in inspections
    ]


def results_panel(request: Any, weld: Weld) -> dict[str, Any]:
    return {
        "results": with_objections(
            weld.project, list(listed_inspections().filter(weld=weld).order_by("-pk"))
        ),
        "repairs": weld.repairs.prefetch_related("welders"),
        "proposal_count": waiting_proposals(weld.project).filter(weld=weld).count(),
    }
