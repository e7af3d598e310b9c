from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import prefetch_related_objects

from inspections.credentials.models import KIND_FOR_METHOD
from inspections.measurements.assessing import assess, check_readings
from inspections.measurements.forms import ReadingsForm
from inspections.measurements.leniency import leniencies
from inspections.measurements.models import VerdictDecision
from inspections.ndt.models import Inspection
from inspections.ndt.results import ResultDraft
from inspections.rulebook.queries import project_book
from inspections.rules.findings import Assessment
from inspections.welds.models import Weld
from qa_project.core.models import Project
from qa_project.kit import display
from qa_project.kit.messages import InputError


@dataclass(frozen=True)
class Basis:
    """What a result rests on, for a page or a report."""

    assessment: Assessment | None
    decision: VerdictDecision | None
    lacks_equipment: bool


def basis_of(project: Project, inspections: Iterable[Inspection]) -> dict[int, Basis]:
    """By inspection id. It also loads each one's equipment; their welds should be loaded already."""
    inspections, book = list(inspections), project_book(project)
    prefetch_related_objects(inspections, "equipment")
    lenient = leniencies(book, inspections)
    return {
        inspection.pk: Basis(
            assess(inspection, inspection.weld.facts, book),
            lenient[inspection.pk].decision if inspection.pk in lenient else None,
            inspection.method in KIND_FOR_METHOD and inspection.equipment_id is None,
        )
        for inspection in inspections
    }


def compute(weld: Weld, method: str, readings: Any, indications: Any) -> Assessment | None:
    """The verdict that a result with these values would get."""
    draft = ResultDraft(weld, method, verdict="", readings=readings, indications=indications or [])
    check_readings(draft, weld.facts)
    return assess(draft, weld.facts, project_book(weld.project))


def preview(weld: Weld, typed: Any) -> dict[str, Any]:
    """The context of `measurements/computed.html` for a result form as it is filled in so far."""
    form = ReadingsForm(weld.project, typed)
    if not form.is_valid():
        return {"unreadable": [error for name in ("readings", "indications") for error in form[name].errors]}
    try:
        return {"assessment": compute(weld, **form.cleaned_data)}
    except InputError as error:
        return {"unreadable": [display.say(error.text)]}
