from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.credentials import forms, keepers, services
from inspections.credentials.models import (
    CERTIFIED_METHODS,
    Calibration,
    Equipment,
    InspectorCertificate,
    Paper,
)
from inspections.credentials.standing import equipment_today, inspectors_today
from inspections.ndt.queries import listed_inspections, with_objections
from inspections.rules.facts import METHODS
from qa_project.core.access import WORKING_ROLES
from qa_project.core.audit import snapshot
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view

CERTIFICATES = InspectorCertificate.objects.select_related("inspector", "entered_by", "scan")


def _page(request: ProjectRequest, name: str, **context: Any) -> HttpResponse:
    may_write = not request.roles.isdisjoint(WORKING_ROLES)
    return render(request, f"credentials/{name}.html", context | {"may_write": may_write})


@project_view()
def inspector_list(request: ProjectRequest) -> HttpResponse:
    return _page(
        request,
        "inspectors",
        methods=[method if method in METHODS else _(label) for method, label in CERTIFIED_METHODS.items()],
        inspectors=inspectors_today(request.project),
        page=paginate(request, CERTIFICATES.filter(project=request.project)),
    )


@project_view()
def certificate_detail(request: ProjectRequest, inspector_certificate_id: int) -> HttpResponse:
    certificate = find(request, CERTIFICATES, inspector_certificate_id)
    may_keep = keepers.may_keep(request.roles, certificate)
    return _page(request, "certificate", certificate=certificate, may_keep=may_keep)


@project_view(*WORKING_ROLES)
def new_certificate(request: ProjectRequest) -> HttpResponse:
    initial = {
        "inspector": request.GET.get("inspector", request.user.username),
        "methods": request.GET.getlist("methods"),
    }
    return form_page(
        request,
        forms.InspectorCertificateForm(request.project, initial=initial, **bound(request)),
        lambda data: services.add_certificate(request.user, request.project, **data),
        title=_("Enter a certificate"),
        intro=_("Results that were already recorded within its term count from now on."),
        back=reverse("inspectors", args=[request.project.code]),
    )


def _correct(request: ProjectRequest, paper: Any, form_class: type[forms.PaperForm]) -> HttpResponse:
    return form_page(
        request,
        form_class(request.project, initial=form_class.values_of(paper), **bound(request)),
        lambda data: services.correct(request.user, paper, **data),
        title=_("Correct"),
        subject=paper,
        intro=_("The results that rest on it are judged again. For a renewal, enter a new one."),
        back=paper.get_absolute_url(),
    )


def _revoke(request: ProjectRequest, paper: Paper, back: str) -> HttpResponse:
    return form_page(
        request,
        forms.PaperRevocationForm(
            request.project, initial={"revoked_from": request.project.today()}, **bound(request)
        ),
        lambda data: services.revoke(request.user, paper, **data),
        title=_("Revoke"),
        subject=paper,
        intro=_(
            "Acceptances from that day on stop counting, and their tests are due again. This cannot be undone."
        ),
        submit=_("Revoke"),
        back=back,
    )


@project_view(*WORKING_ROLES)
def correct_certificate(request: ProjectRequest, inspector_certificate_id: int) -> HttpResponse:
    return _correct(
        request, find(request, CERTIFICATES, inspector_certificate_id), forms.CertificateCorrectionForm
    )


@project_view(*WORKING_ROLES)
def revoke_certificate(request: ProjectRequest, inspector_certificate_id: int) -> HttpResponse:
    certificate = find(request, CERTIFICATES, inspector_certificate_id)
    return _revoke(request, certificate, certificate.get_absolute_url())


@project_view()
def equipment_list(request: ProjectRequest) -> HttpResponse:
    listed = sorted(equipment_today(request.project).items(), key=lambda pair: pair[0].retired)
    return _page(request, "equipment_list", listed=listed)


@project_view()
def equipment_detail(request: ProjectRequest, equipment_id: int) -> HttpResponse:
    equipment = find(request, Equipment, equipment_id)
    page = paginate(request, listed_inspections().filter(equipment=equipment))
    calibrations = equipment.calibrations.select_related("scan", "entered_by").order_by("-valid_from", "-pk")
    records: list[Equipment | Calibration] = [equipment, *calibrations]
    renewal = Calibration(project=request.project, equipment=equipment)
    return _page(
        request,
        "equipment",
        equipment=equipment,
        standing=equipment_today(request.project)[equipment],
        calibrations=calibrations,
        kept=[record for record in records if keepers.may_keep(request.roles, record)],
        may_calibrate=keepers.may_keep(request.roles, renewal),
        page=page,
        results=with_objections(request.project, page.rows),
    )


@project_view(*WORKING_ROLES)
def new_equipment(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.EquipmentForm(request.project, **bound(request)),
        lambda data: services.add_equipment(request.user, request.project, **data),
        title=_("Add equipment"),
        back=reverse("equipment-list", args=[request.project.code]),
    )


@project_view(*WORKING_ROLES)
def edit_equipment(request: ProjectRequest, equipment_id: int) -> HttpResponse:
    equipment = find(request, Equipment, equipment_id)
    initial = snapshot(equipment, forms.EquipmentChangeForm.base_fields)
    return form_page(
        request,
        forms.EquipmentChangeForm(request.project, initial=initial, **bound(request)),
        lambda data: services.change_equipment(request.user, equipment, **data),
        title=_("Edit"),
        subject=equipment,
        back=equipment.get_absolute_url(),
    )


@project_view(*WORKING_ROLES)
def new_calibration(request: ProjectRequest, equipment_id: int) -> HttpResponse:
    equipment = find(request, Equipment, equipment_id)
    return form_page(
        request,
        forms.CalibrationDetailsForm(request.project, **bound(request)),
        lambda data: services.add_calibration(request.user, equipment, **data),
        title=_("Enter a calibration"),
        subject=equipment,
        intro=_("Results that were already recorded within its term count from now on."),
        back=equipment.get_absolute_url(),
    )


@project_view(*WORKING_ROLES)
def correct_calibration(request: ProjectRequest, calibration_id: int) -> HttpResponse:
    return _correct(request, find(request, Calibration, calibration_id), forms.CalibrationCorrectionForm)


@project_view(*WORKING_ROLES)
def revoke_calibration(request: ProjectRequest, calibration_id: int) -> HttpResponse:
    calibration = find(request, Calibration, calibration_id)
    return _revoke(request, calibration, calibration.get_absolute_url())
