from typing import Any

from django.db.models import QuerySet

from inspections.ndt.models import Inspection, ProposedResult
from inspections.requirements.records import WeldRecord, load_record, load_records
from inspections.rulebook.queries import project_book
from inspections.rules.schedule import VT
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
    objections = {pk: why for record in records.values() for pk, why in _objections(record).items()}
    return [(inspection, objections.get(inspection.pk)) for inspection in inspections]


def _objections(record: WeldRecord) -> dict[int, Text]:
    repaired = Text("Repair {repair} came after this result.", repair=f"R{len(record.repairs)}")
    since = {VT: len(record.repairs)}
    outdated = (i for i in record.inspections if i.repair < since.get(i.code, record.last_welded))
    return {result.pk: repaired for result in outdated if not result.is_rejection} | record.objections


def results_panel(request: Any, weld: Weld) -> dict[str, Any]:
    record = load_record(weld)
    objections, results = _objections(record), listed_inspections().filter(weld=weld).order_by("-pk")
    return {
        "results": [(result, objections.get(result.pk)) for result in results],
        "repairs": weld.repairs.prefetch_related("welders"),
        "may_enter_rework": bool(record.reworks),
        "proposal_count": len(record.proposals),
    }
