from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from inspections.reports import queries, services
from inspections.reports.forms import ReportFilterForm, request_form
from inspections.reports.models import Report
from inspections.reports.registry import KINDS, kinds_in_order, title_of
from qa_project.core import attachments
from qa_project.core.access import WORKING_ROLES, require_role
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view
from qa_project.kit import display
from qa_project.kit.messages import InputError
from qa_project.kit.text import clean

SHOWN_BESIDE_A_RECORD = 10


@project_view()
def report_list(request: ProjectRequest) -> HttpResponse:
    filters = ReportFilterForm(request.GET)
    wanted = filters.cleaned_data if filters.is_valid() else {}
    reports = queries.reports().filter(project=request.project, number__icontains=wanted.get("number", ""))
    page = paginate(request, reports.filter(kind=wanted["kind"]) if wanted.get("kind") else reports)
    context = {
        "page": page,
        "filters": filters,
        "rows": [queries.listed(report) for report in page.rows],
        "is_waiting": any(not report.job.is_over for report in page.rows),
        "kinds": [kind for kind in kinds_in_order() if not kind.subject and kind.is_open_to(request.roles)],
    }
    return render(request, "reports/list.html", context)


@project_view(*WORKING_ROLES)
def new_report(request: ProjectRequest) -> HttpResponse:
    """`?kind=` names the kind, `?subject=` its record, and any other parameter fills in the form."""
    back = reverse("reports", args=[request.project.code])
    kind = KINDS.get(request.GET.get("kind", ""))
    if kind is None:
        return redirect(back)
    require_role(request.roles, kind.roles)
    given = request.GET.get("subject", "")
    subject = (
        find(request, kind.subject, int(given[:15]) if given.isdecimal() else 0) if kind.subject else None
    )
    initial = {"language": translation.get_language()} | {
        name: clean(value) for name, value in request.GET.dict().items()
    }

    def save(data: dict[str, Any]) -> Report:
        parameters = {name: value for name, value in data.items() if name != "language"}
        return services.request_report(
            request.user,
            request.project,
            kind.key,
            parameters,
            subject_id=subject.pk if subject else None,
            language=data["language"] or initial["language"] or "",
        )

    return form_page(
        request,
        request_form(kind, request.project, initial=initial, **bound(request)),
        save,
        title=kind.title,
        back=back,
        subject=subject,
        intro=kind.description,
        submit=_("Issue the report"),
        done=_("The report is requested."),
    )


@project_view()
def report_page(request: ProjectRequest, report_id: int) -> HttpResponse:
    report = find(request, queries.reports(), report_id)
    kind = KINDS.get(report.kind)
    is_keeper = bool(request.roles & {*services.KEEPERS}) or (
        report.requested_by_id == request.user.pk and bool(request.roles & {*WORKING_ROLES})
    )
    subjects = kind.subject._default_manager.filter(pk=report.subject_id) if kind and kind.subject else ()
    context = {
        "report": report,
        "row": queries.listed(report),
        "snapshot": queries.snapshot_of(report),
        "standing": queries.standing_of(report),
        "subject": next(iter(subjects), None),
        "may_withdraw": is_keeper and not hasattr(report, "withdrawal"),
        "may_revise": is_keeper
        and kind is not None
        and kind.is_open_to(request.roles)
        and not hasattr(report, "replacement"),
    }
    return render(request, "reports/report.html", context)


@project_view()
def download(request: ProjectRequest, report_id: int) -> HttpResponseBase:
    report = find(request, queries.reports(), report_id)
    try:
        return attachments.download(queries.issued_file(report))
    except InputError as error:
        messages.error(request, display.say(error.text))
        return redirect(report)


@project_view(*WORKING_ROLES)
def revise(request: ProjectRequest, report_id: int) -> HttpResponse:
    report = find(request, Report, report_id)
    return form_page(
        request,
        ProjectBoundForm(request.project, **bound(request)),
        lambda data: services.revise_report(request.user, report),
        title=_("Issue a revision"),
        back=report.get_absolute_url(),
        subject=report,
        intro=_("The same report is made from today's records, under a new number, and supersedes this one."),
        submit=_("Issue the report"),
        done=_("The report is requested."),
    )


@project_view(*WORKING_ROLES)
def withdraw(request: ProjectRequest, report_id: int) -> HttpResponse:
    report = find(request, Report, report_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw_report(request.user, report, data["reason"]),
        title=_("Withdraw the report"),
        back=report.get_absolute_url(),
        subject=report,
        intro=_("The file is kept, but its QR code will say that it is withdrawn. This cannot be undone."),
        submit=_("Withdraw the report"),
    )


@login_not_required
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Public. The template gets these few values and no record, so that it cannot reveal more."""
    report = queries.reports().filter(token=token).first()
    snapshot = queries.snapshot_of(report)
    if report is None or snapshot is None:
        response = render(request, "reports/verify.html", status=404)
    else:
        context = {
            "number": report.number,
            "kind": title_of(report.kind),
            "issued_at": snapshot.taken_at,
            "outdated_note": KINDS[report.kind].outdated_note if report.kind in KINDS else "",
            "sha256": snapshot.attachment.sha256,
            "standing": queries.standing_of(report),
        }
        with timezone.override(report.project.time_zone):
            response = render(request, "reports/verify.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response


def record_panel(request: ProjectRequest, record: Model) -> dict[str, Any] | None:
    kinds = queries.kinds_about(record)
    about = queries.reports().filter(
        project=request.project, kind__in=[kind.key for kind in kinds], subject_id=record.pk
    )
    rows = [queries.listed(report) for report in about.order_by("-pk")[:SHOWN_BESIDE_A_RECORD]]
    offered = [kind for kind in kinds if kind.is_open_to(request.roles)]
    return {"rows": rows, "kinds": offered, "record": record} if rows or offered else None
