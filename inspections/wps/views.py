from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.rulebook.queries import project_book
from inspections.rules.owed import State
from inspections.welds.models import Weld
from inspections.wps import forms, queries, services, sheet
from inspections.wps.checks import PQR_FIELDS
from inspections.wps.models import Pqr, Wps
from inspections.wps.services import WRITE_PROCEDURES
from inspections.wps.sketch import sketches
from inspections.wps.unverified import open_gate_rows, unverified_rows
from qa_project.core import attachments
from qa_project.core.audit import snapshot
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import (
    ProjectRequest,
    act,
    bound,
    find,
    form_page,
    next_url,
    paginate,
    picked,
    project_view,
)
from qa_project.kit import display
from qa_project.kit.messages import Text

MOST_MISFITS_SHOWN = 6


def _may_write(request: ProjectRequest) -> bool:
    return not request.roles.isdisjoint(WRITE_PROCEDURES)


@project_view()
def wps_list(request: ProjectRequest) -> HttpResponse:
    filters, revisions = forms.WpsFilter.for_page(request, Wps.objects.all())
    context = {
        "filters": filters,
        "page": paginate(request, revisions, ["key", "-revision"]),
        "in_force": {
            wps.pk for wps in queries.Revisions(request.project).all_in_force(request.project.today())
        },
        "may_write": _may_write(request),
    }
    return render(request, "wps/list.html", context)


@project_view()
def wps_detail(request: ProjectRequest, wps_id: int) -> HttpResponse:
    wps = find(request, Wps, wps_id)
    revisions = queries.Revisions(request.project)
    context = {
        "wps": wps,
        "sections": sheet.sections_of(wps),
        "sketches": sketches(wps),
        "warnings": sheet.standing_warnings(wps),
        "revisions": revisions.of(wps.number),
        "in_force": {found.pk for found in revisions.all_in_force(request.project.today())},
        "may_write": _may_write(request),
        "is_author": wps.authors.filter(pk=request.user.pk).exists(),
    }
    return render(request, "wps/wps.html", context | _review(wps))


def _review(wps: Wps) -> dict[str, Any]:
    book = project_book(wps.project)
    return {"points": [(point, book.tables[point.table]) for point in queries.review_of(wps, book)]}


@project_view()
def wps_sheet(request: ProjectRequest, wps_id: int) -> FileResponse:
    return sheet_download(find(request, Wps, wps_id))


def sheet_download(wps: Wps) -> FileResponse:
    name = f"{wps.number.replace('/', '-')}-rev{wps.revision}.pdf"
    return attachments.bytes_download(sheet.wps_pdf(wps), name, attachments.PDF)


@project_view(*WRITE_PROCEDURES)
def new_wps(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.NewWpsForm(request.project, **bound(request)),
        lambda data: services.add_wps(request.user, request.project, **data),
        title=_("Add a WPS"),
        back=reverse("wps-list", args=[request.project.code]),
        template="wps/form.html",
    )


def _revision_page(
    request: ProjectRequest, wps: Wps, form: Any, service: Any, **context: Any
) -> HttpResponse:
    return form_page(
        request,
        form,
        lambda data: service(request.user, wps, **data),
        subject=wps,
        back=wps.get_absolute_url(),
        **context,
    )


@project_view(*WRITE_PROCEDURES)
def edit_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    wps = find(request, Wps, wps_id)
    form = forms.WpsForm(request.project, initial=forms.current_values(wps), **bound(request))
    return _revision_page(request, wps, form, services.update_wps, title=_("Edit"), template="wps/form.html")


@project_view(*WRITE_PROCEDURES)
def revise_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    return _revision_page(
        request,
        find(request, Wps, wps_id),
        ProjectBoundForm(request.project, **bound(request)),
        services.revise_wps,
        title=_("New revision"),
        intro=_("It starts as a draft copy of this one. Nothing changes for the welds until it is approved."),
        submit=_("Start the draft"),
    )


@project_view(*WRITE_PROCEDURES)
def submit_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    wps = find(request, Wps, wps_id)
    return act(
        request,
        lambda: services.submit_wps(request.user, wps),
        back=wps.get_absolute_url(),
        done=_("Sent to the engineer."),
    )


@project_view(Role.ENGINEER)
def approve_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    wps = find(request, Wps, wps_id)
    form = forms.WpsApprovalForm(request.project, **bound(request))
    context = {"title": _("Approve"), "submit": _("Approve"), "template": "wps/approve.html", **_review(wps)}
    return _revision_page(request, wps, form, services.approve_wps, **context)


@project_view(Role.ENGINEER)
def return_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    form = ReasonForm(request.project, **bound(request))
    return _revision_page(
        request, find(request, Wps, wps_id), form, services.return_wps, title=_("Return for changes")
    )


@project_view(Role.ENGINEER)
def revoke_wps(request: ProjectRequest, wps_id: int) -> HttpResponse:
    form = forms.RevocationForm(request.project, **bound(request))
    return _revision_page(
        request, find(request, Wps, wps_id), form, services.revoke_wps, title=_("Revoke"), submit=_("Revoke")
    )


@project_view()
def pqr_list(request: ProjectRequest) -> HttpResponse:
    page = paginate(request, Pqr.objects.filter(project=request.project), ["key"])
    return render(request, "wps/pqrs.html", {"page": page, "may_write": _may_write(request)})


@project_view()
def pqr_detail(request: ProjectRequest, pqr_id: int) -> HttpResponse:
    pqr = find(request, Pqr, pqr_id)
    context = {
        "pqr": pqr,
        "facts": [sheet.fact_of(pqr, name) for name in PQR_FIELDS if name not in ("results", "passed")],
        "revisions": pqr.procedures.order_by("key", "-revision"),
        "in_force": {
            wps.pk for wps in queries.Revisions(request.project).all_in_force(request.project.today())
        },
        "may_edit": _may_write(request) and not queries.relying_on(pqr).exists(),
    }
    return render(request, "wps/pqr.html", context)


@project_view(*WRITE_PROCEDURES)
def new_pqr(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.NewPqrForm(request.project, **bound(request)),
        lambda data: services.add_pqr(request.user, request.project, **data),
        title=_("Add a PQR"),
        back=reverse("pqrs", args=[request.project.code]),
    )


@project_view(*WRITE_PROCEDURES)
def edit_pqr(request: ProjectRequest, pqr_id: int) -> HttpResponse:
    pqr = find(request, Pqr, pqr_id)
    return form_page(
        request,
        forms.PqrForm(request.project, initial=snapshot(pqr, PQR_FIELDS), **bound(request)),
        lambda data: services.update_pqr(request.user, pqr, **data),
        title=_("Edit"),
        subject=pqr,
        back=pqr.get_absolute_url(),
    )


@project_view()
def gate_findings(request: ProjectRequest, state: State) -> HttpResponse:
    rows = open_gate_rows(request.project).filter(state=state).select_related("piece")
    context = {"page": paginate(request, rows, ["sort_key", "pk"]), "is_unverified": state == State.UNPLANNED}
    return render(request, "wps/findings.html", context)


@project_view(Role.ENGINEER)
def settle_unverified(request: ProjectRequest) -> HttpResponse:
    def settle(data: dict[str, Any]) -> None:
        count = services.settle_unverified(request.user, request.project, **data)
        left = unverified_rows(request.project).values("weld_id").distinct().count()
        text = Text("Welds settled: {count}. Still unverified: {left}.", count=count, left=left)
        (messages.warning if left else messages.success)(request, display.say(text))

    return form_page(
        request,
        forms.UnverifiedWeldsForm(request.project, **bound(request)),
        settle,
        title=_("Settle old welds"),
        intro=display.say(
            Text(
                "Your decision lets these welds stand without a check of their WPS and welder, up to {count} at "
                "a time. It settles no flag and no test. If what a weld lacks changes, it is judged again.",
                count=services.MOST_SETTLED_AT_ONCE,
            )
        ),
        back=reverse("unverified", args=[request.project.code]),
        submit=_("Let it stand"),
    )


@project_view()
def tell_misfits(request: ProjectRequest) -> HttpResponse:
    """Where the welding form goes once saved: says what does not fit, on whichever page comes next."""
    welds = picked(request, Weld.objects.all(), "welds")
    rows = list(open_gate_rows(request.project).filter(weld__in=welds).order_by("state", "sort_key", "pk"))
    labels: dict[tuple[str, str], list[str]] = {}
    for row in rows:
        labels.setdefault((row.state, display.say(row.reason)), []).append(row.subject_label)
    for (state, finding), named in list(labels.items())[:MOST_MISFITS_SHOWN]:
        shown = [*named[:MOST_MISFITS_SHOWN], *["…"] * (len(named) > MOST_MISFITS_SHOWN)]
        text = display.say(Text("{fact}: {values}", fact=shown, values=finding))
        (messages.error if state == State.FLAGGED else messages.warning)(request, text)
    if len(labels) > MOST_MISFITS_SHOWN:
        messages.warning(request, _("There are more findings. The WPS page lists them all."))
    return redirect(next_url(request, reverse("welds", args=[request.project.code])))


def number_suggestions(request: ProjectRequest, _subject: object) -> dict[str, Any]:
    """For the weld forms: the WPSs in force, narrowed to those that fit every weld that the form is about."""
    revisions, book, today = (
        queries.Revisions(request.project),
        project_book(request.project),
        request.project.today(),
    )
    found = revisions.all_in_force(today)
    for work in {queries.work_of(weld) for weld in picked(request, Weld.objects.all(), "welds")}:
        found = [wps for wps in queries.fitting(revisions, book, work, today) if wps in found]
    return {"suggested": found}
