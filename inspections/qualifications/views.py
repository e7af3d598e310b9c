from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.qualifications import forms, queries, services
from inspections.qualifications.models import ContinuityConfirmation, Qualification
from inspections.qualifications.services import CONFIRMERS, OVERSEERS, TEST_FIELDS
from inspections.qualifications.shown import Shown, certificate_pdf
from inspections.rulebook.queries import project_book
from inspections.rules.welders import TABLE_OF
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Weld, Welder
from inspections.welds.views import weld_form_page
from inspections.wps.forms import RevocationForm
from inspections.wps.queries import Revisions, fitting, work_of
from qa_project.core import attachments
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view


def _shown(request: ProjectRequest, records: Any) -> list[Shown]:
    book, today = project_book(request.project), request.project.today()
    return [Shown.of(record, book, today) for record in records]


def _powers(request: ProjectRequest) -> dict[str, bool]:
    return {
        "may_confirm": not request.roles.isdisjoint(CONFIRMERS),
        "may_oversee": not request.roles.isdisjoint(OVERSEERS),
    }


@project_view()
def qualification_list(request: ProjectRequest) -> HttpResponse:
    filters, records = forms.QualificationFilter.for_page(
        request, Qualification.objects.select_related("welder")
    )
    page = paginate(request, records, ["valid_until", "pk"])
    return render(
        request,
        "qualifications/list.html",
        {"filters": filters, "page": page, "held": _shown(request, page.rows)},
    )


@project_view()
def qualification_detail(request: ProjectRequest, qualification_id: int) -> HttpResponse:
    record = find(request, Qualification, qualification_id)
    context = {
        "qualification": record,
        "shown": _shown(request, [record])[0],
        "table": project_book(request.project).tables[TABLE_OF[record.standard]],
        "confirmations": record.welder.confirmations.filter(process=record.process).select_related(
            "confirmed_by"
        ),
    }
    return render(request, "qualifications/qualification.html", context | _powers(request))


@project_view()
def certificate(request: ProjectRequest, qualification_id: int) -> FileResponse:
    return certificate_download(find(request, Qualification, qualification_id))


def certificate_download(record: Qualification) -> FileResponse:
    name = f"{record.welder.stamp.replace('/', '-')}-{record.process}-{record.test}.pdf"
    return attachments.bytes_download(certificate_pdf(record), name, attachments.PDF)


@project_view(*ENTER_WELDS)
def new_qualification(request: ProjectRequest) -> HttpResponse:
    return weld_form_page(
        request,
        forms.NewQualificationForm(
            request.project, initial={"welder": request.GET.get("welder")}, **bound(request)
        ),
        lambda data: services.add_qualification(request.user, request.project, **data),
        title=_("Enter a welder's test"),
        intro=_("Enter a test that the welder passed. The range that it qualifies is worked out from it."),
        back=reverse("qualifications", args=[request.project.code]),
    )


@project_view(*ENTER_WELDS)
def correct_qualification(request: ProjectRequest, qualification_id: int) -> HttpResponse:
    record = find(request, Qualification, qualification_id)
    return form_page(
        request,
        forms.QualificationCorrectionForm(
            request.project, initial=snapshot(record, TEST_FIELDS), **bound(request)
        ),
        lambda data: services.correct_qualification(request.user, record, **data),
        title=_("Correct the test"),
        subject=record,
        intro=_("All of this welder's welds are judged again."),
        back=record.get_absolute_url(),
    )


@project_view(*OVERSEERS)
def revoke_qualification(request: ProjectRequest, qualification_id: int) -> HttpResponse:
    record = find(request, Qualification, qualification_id)
    return form_page(
        request,
        RevocationForm(request.project, **bound(request)),
        lambda data: services.revoke_qualification(request.user, record, **data),
        title=_("Revoke"),
        subject=record,
        submit=_("Revoke"),
        back=record.get_absolute_url(),
    )


@project_view(*CONFIRMERS)
def confirm_continuity(request: ProjectRequest) -> HttpResponse:
    initial = {name: request.GET.get(name) for name in ("welder", "process")}
    return weld_form_page(
        request,
        forms.ContinuityForm(
            request.project, initial=initial | {"used_on": request.project.today()}, **bound(request)
        ),
        lambda data: services.confirm_continuity(request.user, request.project, **data),
        title=_("Confirm continuity"),
        intro=_("Confirm that the welder used this process, within the qualified range, on that day."),
        back=reverse("qualifications", args=[request.project.code]),
    )


@project_view(*CONFIRMERS)
def withdraw_confirmation(request: ProjectRequest, continuityconfirmation_id: int) -> HttpResponse:
    record = find(request, ContinuityConfirmation, continuityconfirmation_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw_confirmation(request.user, record, **data),
        title=_("Withdraw the confirmation"),
        subject=record,
        back=record.get_absolute_url(),
    )


@project_view()
def matrix(request: ProjectRequest) -> HttpResponse:
    page = paginate(request, Welder.objects.filter(project=request.project), ["key"])
    procedures, cells = queries.matrix(request.project, page.rows)
    context = {"page": page, "procedures": procedures, "rows": list(zip(page.rows, cells, strict=True))}
    return render(request, "qualifications/matrix.html", context)


@project_view()
def who_may_weld(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = forms.WorkForm(project, request.GET or None)
    options = (
        queries.who_may_weld(project, project_book(project), form.work(), project.today())
        if form.is_valid()
        else None
    )
    return render(request, "qualifications/who.html", {"form": form, "options": options})


def welder_panel(request: ProjectRequest, welder: Welder) -> dict[str, Any]:
    return _powers(request) | {
        "held": _shown(request, welder.qualifications.all()),
        "confirmations": welder.confirmations.select_related("confirmed_by"),
    }


def weld_panel(request: ProjectRequest, weld: Weld) -> dict[str, Any]:
    """Before welding: who may weld it today. Afterwards: the revision that governs it, or those that would fit."""
    project, work, book = request.project, work_of(weld), project_book(request.project)
    if weld.weld_date is None or weld.status == "rejected":
        is_known = bool(work.type and work.joint and work.position and work.thickness)
        return {
            "is_ahead": True,
            "options": queries.who_may_weld(project, book, work, project.today()) if is_known else None,
        }
    revisions = Revisions(project)
    governing, fit = (
        revisions.governing(weld.wps, weld.weld_date),
        fitting(revisions, book, work, weld.weld_date),
    )
    return {"governing": governing, "suggested": fit, "is_fit": governing in fit}


def lapsing_panel(request: ProjectRequest, _subject: object) -> dict[str, Any] | None:
    count = queries.lapsing(request.project).count()
    return {"count": count} if count else None
