from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.credentials.fields import offer_equipment
from inspections.credentials.models import KIND_FOR_METHOD
from inspections.credentials.sitting import method_warnings, remember_equipment, sitting_of
from inspections.measurements.queries import preview
from inspections.ndt import forms, proposals, queries, repairs, services
from inspections.ndt.filters import InspectionFilter, ProposalFilter
from inspections.ndt.models import Inspection, Repair
from inspections.ndt.results import may_record
from inspections.rulebook.queries import project_book
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Weld
from inspections.welds.views import weld_form_page
from qa_project.core.access import INSPECTORS
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import (
    ProjectRequest,
    act,
    bound,
    find,
    form_page,
    paginate,
    picked,
    project_view,
)


@project_view()
def inspection_list(request: ProjectRequest) -> HttpResponse:
    filters, inspections = InspectionFilter.for_page(request, queries.listed_inspections())
    page = paginate(request, inspections)
    context = {
        "filters": filters,
        "page": page,
        "results": queries.with_objections(request.project, page.rows),
    }
    return render(request, "ndt/list.html", context)


@project_view(*INSPECTORS)
def record_result(request: ProjectRequest, weld_id: int) -> HttpResponse:
    """For the test in `?code=`, or for one that no rule asks for."""
    weld = find(request, Weld, weld_id)
    row = (
        weld.requirements.exclude(method="")
        .filter(code=request.GET.get("code", "").replace("\0", ""))
        .first()
    )
    initial = {
        "weld": weld,
        "repair": weld.repairs.count(),
        "client_id": uuid4(),
        "verdict": request.GET.get("verdict"),
    }
    if row:
        initial |= {
            "code": row.code,
            "method": row.method,
            "criterion": f"{request.project.rulebook} {row.clause}",
        }
    form = forms.ResultForm(request.project, initial=initial, **bound(request))
    rule = row and project_book(request.project).rule(row.code)
    method: Any = form.fields["method"]
    method.choices = [
        (name, label)
        for name, label in method.choices
        if may_record(request.roles, name) and (not rule or name in rule.methods)
    ]
    methods = [name for name, _label in method.choices]
    first_method = row.method if row else methods[0] if methods else ""
    form.initial["equipment"] = sitting_of(request).get(forms.SITTING_EQUIPMENT.get(first_method, ""))
    kinds = [KIND_FOR_METHOD[name] for name in methods if name in KIND_FOR_METHOD]
    offer_equipment(form, {"equipment": kinds}, preselect=[KIND_FOR_METHOD.get(first_method, "")])

    def save(data: dict[str, Any]) -> Inspection:
        inspection = services.record_result(request.user, **data)
        if inspection.equipment:
            remember_equipment(request, forms.SITTING_EQUIPMENT[inspection.method], inspection.equipment)
        return inspection

    return form_page(
        request,
        form,
        save,
        title=row.shown_title if row else _("Additional test"),
        subject=weld,
        back=weld.get_absolute_url(),
        template="ndt/result.html",
        weld=weld,
        warnings=method_warnings(request, [row.method] if row else []),
        **preview(weld, request.POST),
    )


@project_view(*INSPECTORS)
def correct_result(request: ProjectRequest, inspection_id: int) -> HttpResponse:
    original = find(request, Inspection, inspection_id)
    current = forms.CorrectionForm.values_of(original)
    form = forms.CorrectionForm(request.project, initial=current, **bound(request))
    offer_equipment(
        form, {"equipment": list(KIND_FOR_METHOD.values())}, preselect=[], keep=original.equipment_id
    )
    return form_page(
        request,
        form,
        lambda data: services.correct_result(request.user, original, **data),
        title=_("Correct a result"),
        subject=original,
        intro=_(
            "The first result stays on record, marked as superseded. Choose Void if it belongs to another weld."
        )
        + (" " + _("A rejection binds until the engineer agrees that it was an error."))
        * original.is_rejection,
        back=original.get_absolute_url(),
        template="ndt/result.html",
        weld=original.weld,
        **preview(original.weld, request.POST or current),
    )


@project_view(*ENTER_WELDS)
def record_repair(request: ProjectRequest, weld_id: int) -> HttpResponse:
    weld = find(request, Weld, weld_id)
    initial = {"repaired_on": request.project.today(), "wps": weld.wps}
    return weld_form_page(
        request,
        forms.RepairDetailsForm(request.project, initial=initial, **bound(request)),
        lambda data: repairs.record_repair(request.user, weld, **data),
        title=_("Enter the repair"),
        subject=f"{weld} R{weld.repairs.count() + 1}",
        back=weld.get_absolute_url(),
    )


@project_view(*ENTER_WELDS)
def correct_repair(request: ProjectRequest, repair_id: int) -> HttpResponse:
    repair = find(request, Repair, repair_id)
    return weld_form_page(
        request,
        forms.RepairCorrectionForm(request.project, initial=repairs.values_of(repair), **bound(request)),
        lambda data: repairs.correct_repair(request.user, repair, **data),
        title=_("Correct a repair"),
        subject=f"{repair.weld} {repair}",
        back=repair.get_absolute_url(),
    )


@project_view(Role.QA)
def withdraw_repair(request: ProjectRequest, repair_id: int) -> HttpResponse:
    repair = find(request, Repair, repair_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: repairs.withdraw_repair(request.user, repair, **data),
        title=_("Withdraw a repair"),
        subject=f"{repair.weld} {repair}",
        intro=_("Only for a repair that never happened. The rejection before it binds again."),
        back=repair.get_absolute_url(),
    )


@project_view(Role.CONTRACTOR, Role.QC)
def request_inspection(request: ProjectRequest) -> HttpResponse:
    welds = picked(request, Weld.objects.select_related("piece"), "welds")
    initial = {"welds": welds, "wanted_on": request.project.today()}
    return weld_form_page(
        request,
        forms.RequestForm(request.project, initial=initial, **bound(request)),
        lambda data: services.request_inspection(request.user, request.project, **data),
        title=_("Request inspection"),
        done=_("The inspectors are told."),
        picked_welds=welds,
    )


@project_view()
def proposal_list(request: ProjectRequest) -> HttpResponse:
    project, here = request.project, request.get_full_path()
    waiting = queries.waiting_proposals(project).select_related("weld__piece", "proposed_by")
    filters, listed = ProposalFilter.for_page(request, waiting)
    decision = request.POST.get("decision")
    if decision == "adopt-all":
        readable = listed.exclude(method="").exclude(verdict="")
        return act(
            request, lambda: proposals.adopt(request.user, project, readable), back=here, done=_("Saved.")
        )
    is_dismissal = decision == "dismiss"
    adoption = forms.AdoptionForm(project, **({} if is_dismissal else bound(request)))
    dismissal = forms.DismissalForm(project, **(bound(request) if is_dismissal else {}))

    def decide(data: dict[str, Any]) -> None:
        (proposals.dismiss if is_dismissal else proposals.adopt)(request.user, project, **data)

    return form_page(
        request,
        dismissal if is_dismissal else adoption,
        decide,
        title=_("Imported results"),
        back=here,
        template="ndt/proposals.html",
        filters=filters,
        page=paginate(request, listed, ["pk"]),
        adoption=adoption,
        dismissal=dismissal,
        ticked=request.POST.getlist("proposals"),
    )
