"""Tells an inspector, before they record, that an acceptance would clear nothing."""

from collections.abc import Collection
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from inspections.credentials.models import KIND_FOR_METHOD, Equipment
from inspections.credentials.queries import IN_FORCE, Calibrated, Certified
from inspections.ndt.accepting import sitting_key
from inspections.ndt.forms import SITTING_EQUIPMENT, SittingForm
from inspections.ndt.results import may_record
from inspections.rules.facts import METHODS
from inspections.rules.owed import State
from inspections.tallies.models import ROWS
from inspections.tallies.queries import tallies, totals_by
from qa_project.core.pages import ProjectRequest
from qa_project.kit.messages import Text

# What is wrong, and the page on which to mend it.
Caution = tuple[Text, str]


def sitting_of(request: ProjectRequest) -> dict[str, Any]:
    return dict(request.session.get(sitting_key(request), {}))


def remember_equipment(request: ProjectRequest, field: str, equipment: Equipment) -> None:
    request.session[sitting_key(request)] = sitting_of(request) | {field: str(equipment.pk)}


def method_warnings(request: ProjectRequest, methods: Collection[str]) -> list[Caution]:
    project = request.project
    certified, today = Certified(project), project.today()
    lacking = [method for method in methods if certified.objection(request.user.pk, method, today)]
    if not lacking:
        return []
    text = Text(
        "You have no valid {methods} certificate on record. Until you enter it, your acceptances clear nothing.",
        methods=lacking,
    )
    query = urlencode({"methods": lacking, "next": request.get_full_path()}, doseq=True)
    return [(text, f"{reverse('inspector-certificate-new', args=[project.code])}?{query}")]


def work_panel(request: ProjectRequest, _subject: None) -> dict[str, Any] | None:
    """For the methods that are due and that this user may record."""
    project = request.project
    allowed = [method for method in METHODS if may_record(request.roles, method)]
    if not allowed:
        return None
    due = totals_by(tallies(project, ROWS).filter(state=State.DUE), "method")
    methods = [method for method in allowed if method in due]
    warnings = method_warnings(request, methods)
    calibrated, chosen = Calibrated(project), SittingForm(project, initial=sitting_of(request)).initial
    in_use = {item.kind for item in calibrated.equipment.values() if not item.retired}
    equipment = []
    for method in methods:
        if KIND_FOR_METHOD.get(method) not in in_use:
            continue
        chosen_id = str(chosen.get(SITTING_EQUIPMENT[method]))
        item = next((item for item in calibrated.equipment.values() if str(item.pk) == chosen_id), None)
        equipment.append((method, item))
        if item and calibrated.validity(item.pk, project.today())[0] not in IN_FORCE:
            text = Text(
                "{serial} is not calibrated today. Acceptances that name it will clear nothing.",
                serial=item.serial,
            )
            warnings.append((text, reverse("calibration-new", args=[project.code, item.pk])))
    return {"warnings": warnings, "sitting_equipment": equipment}
