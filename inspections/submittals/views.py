"""The register of submittals, and handing documents in."""

from typing import Any

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.rules.documents import KINDS, TIMINGS, party_of
from inspections.rules.owed import State
from inspections.submittals import forms, gate, packages, queries, services
from inspections.submittals.models import DocumentExemption, Package, Submittal
from inspections.submittals.services import SUBMITTERS
from inspections.submittals.viewer import asked_number
from inspections.welds.fields import MOST_AT_ONCE
from inspections.welds.models import Piece
from qa_project.core.access import require_role
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view
from qa_project.kit.messages import InputError, Text

PIECES_SHOWN = 120


def list_url(request: ProjectRequest, name: str = "submittals") -> str:
    return reverse(name, args=[request.project.code])


@project_view()
def submittal_list(request: ProjectRequest) -> HttpResponse:
    filters, submittals = forms.SubmittalFilter.for_page(request, queries.listed_submittals())
    unconfirmed = Package.objects.filter(project=request.project, uploaded_by=request.user, closed_at=None)
    context = {
        "filters": filters,
        "page": paginate(request, submittals, ["sort_key", "pk"]),
        "today": request.project.today(),
        "missing": len(queries.missing_documents(request.project)),
        "packages": unconfirmed.select_related("project").annotate(size=Count("files")),
    }
    return render(request, "submittals/list.html", context)


@project_view()
def required_list(request: ProjectRequest) -> HttpResponse:
    statuses = queries.document_statuses(request.project)
    context = {
        "rows": [(status, TIMINGS[status.required.timing]) for status in statuses],
        "missing": sum(status.is_missing for status in statuses),
    }
    return render(request, "submittals/required.html", context)


@project_view(Role.ENGINEER)
def exempt(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.DocumentExemptionForm(request.project, initial=request.GET.dict(), **bound(request)),
        lambda data: services.exempt(request.user, request.project, **data),
        title=_("Not needed in this project"),
        back=list_url(request, "required-documents"),
    )


@project_view(Role.ENGINEER)
def end_exemption(request: ProjectRequest) -> HttpResponse:
    def end() -> None:
        kind = request.POST.get("kind", "")
        if kind in KINDS:
            for exemption in DocumentExemption.objects.filter(project=request.project, kind=kind):
                services.end_exemption(request.user, exemption)

    return act(request, end, back=list_url(request, "required-documents"), done=_("Saved."))


@project_view()
def submittal_detail(request: ProjectRequest, submittal_id: int) -> HttpResponse:
    submittal = find(request, queries.listed_submittals(), submittal_id)
    revisions = list(queries.full_revisions().filter(submittal=submittal))
    flags = queries.gate_rows(submittal).filter(state=State.FLAGGED).order_by("sort_key")[:MOST_AT_ONCE]
    pieces = queries.covered_pieces(revisions[-1]).order_by("sort_key")
    context = {
        "submittal": submittal,
        "revisions": list(zip(revisions, [None, *revisions], strict=False))[::-1],
        "pieces": pieces[:PIECES_SHOWN],
        "piece_count": pieces.count(),
        "flags": flags,
        "seen": services.flags_seen(submittal),
        "made": gate.made_to_earlier(revisions[-1]),
        "today": request.project.today(),
        "may_withdraw": Role.ENGINEER in request.roles
        or (submittal.party in request.roles and not submittal.in_force),
    }
    return render(request, "submittals/submittal.html", context)


@project_view(*SUBMITTERS)
def submit(request: ProjectRequest) -> HttpResponse:
    """`?of=` names the submittal that gets a new revision."""
    initial: dict[str, Any] = {name: request.GET.get(name) for name in ("kind", "number")}
    known = find(request, Submittal, of) if (of := asked_number(request, "of")) else None
    if known and known.latest:
        marks = list(known.latest.pieces.order_by("sort_key").values_list("mark", flat=True))
        initial = {"kind": known.kind, "number": known.number, "title": known.title}
        initial |= {"pieces": marks, "storeys": known.latest.storeys}
    form = forms.SubmittalForm(request.project, initial=initial, **bound(request))
    forms.offer_own_kinds(form, request.roles)
    form.fields["kind"].required = True
    form.fields["number"].disabled = known is not None
    return form_page(
        request,
        form,
        lambda data: services.submit(request.user, request.project, **data).submittal,
        title=_("Submit a new revision") if known else _("Submit a document"),
        subject=known and known.latest,
        back=known.get_absolute_url() if known else list_url(request),
        submit=_("Submit for review"),
        done=_("Submitted for review."),
    )


@project_view(*SUBMITTERS)
def upload_package(request: ProjectRequest) -> HttpResponse:
    form = forms.PackageForm(request.project, **bound(request))
    forms.offer_own_kinds(form, request.roles)
    return form_page(
        request,
        form,
        lambda data: packages.upload(request.user, request.project, **data),
        title=_("Submit a package"),
        back=list_url(request),
        submit=_("Upload and check"),
        done=_("Uploaded. Nothing is submitted until you confirm it here."),
    )


@project_view(*SUBMITTERS)
def confirm_package(request: ProjectRequest, package_id: int) -> HttpResponse:
    package, back = find(request, Package, package_id), list_url(request)
    require_role(request.roles, [party_of(package.kind)])
    if "discard" in request.POST:
        return act(request, lambda: packages.discard(request.user, package), back=back, done=_("Discarded."))
    if package.closed_at and request.method != "POST":
        return redirect(back)
    rows = []
    for file, reading in packages.readings(package):
        is_taken = request.method != "POST" or f"{file.pk}-take" in request.POST
        row = forms.PackageRowForm(
            request.project,
            prefix=str(file.pk),
            initial=vars(reading) | {"file": file.pk},
            use_required_attribute=False,
            **(bound(request) if is_taken else {}),
        )
        for field in row.fields.values():
            field.widget.attrs |= {"aria-label": field.label, "placeholder": ""}
        rows.append((file, row, is_taken))

    def save(data: dict[str, Any]) -> None:
        taken = [row for _file, row, is_taken in rows if is_taken]
        if any(row.errors for row in taken):
            raise InputError(Text("Correct the marked rows, or untick them."))
        packages.confirm(request.user, package, rows=[row.cleaned_data for row in taken], **data)

    return form_page(
        request,
        forms.PackageNoteForm(request.project, **bound(request)),
        save,
        title=_("Confirm the package"),
        back=back,
        template="submittals/package.html",
        package=package,
        rows=rows,
        done=_("Submitted for review."),
    )


@project_view(*SUBMITTERS, Role.ENGINEER)
def withdraw(request: ProjectRequest, submittal_id: int) -> HttpResponse:
    submittal = find(request, Submittal, submittal_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw(request.user, submittal, **data),
        title=_("Withdraw"),
        subject=submittal,
        intro=_("Its revisions stay on record, but none of them counts any longer."),
        back=submittal.get_absolute_url(),
    )


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any]:
    covering = queries.revisions_by_piece(request.project, [piece], KINDS)[piece.pk]
    return {"documents": [r for r in covering if r.pk in (r.submittal.in_force_id, r.submittal.latest_id)]}
