from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.release import forms, queries, services, storeys
from inspections.release.gate import readiness_of, tasks_by_owner
from inspections.release.models import Waiver
from inspections.release.watch import BASIS_CHANGED
from inspections.welds.models import Piece, Weld
from qa_project.core.access import require_role
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view

HELD_PIECES_SHOWN = 60


@project_view()
def overview(request: ProjectRequest) -> HttpResponse:
    context = {"tab": "storeys", "storeys": queries.storey_counts(request.project)}
    return render(request, "release/storeys.html", context)


@project_view()
def piece_list(request: ProjectRequest) -> HttpResponse:
    filters, pieces = queries.ReadinessFilter.for_page(request, Piece.objects.all())
    page = paginate(request, pieces, ["sort_key", "pk"])
    context = {"tab": "pieces", "filters": filters, "page": page, "found": readiness_of(page.rows)}
    return render(request, "release/pieces.html", context)


@project_view()
def release_list(request: ProjectRequest) -> HttpResponse:
    page = paginate(request, queries.releases().filter(project=request.project))
    return render(request, "release/releases.html", {"tab": "releases", "page": page})


@project_view()
def waiver_list(request: ProjectRequest) -> HttpResponse:
    page = paginate(request, queries.waivers().filter(project=request.project))
    return render(request, "release/waivers.html", {"tab": "waivers", "page": page})


@project_view()
def check(request: ProjectRequest) -> HttpResponse:
    """Whether the storey or the pieces in the address may be released. QA releases them here."""
    if request.method == "POST":
        require_role(request.roles, [Role.QA])
    back = reverse("release-overview", args=[request.project.code])
    scope = forms.ScopeForm(request.project, request.GET or None)
    if not scope.is_valid():
        return render(request, "release/choose.html", {"form": scope, "back": back})
    storey, pieces = scope.cleaned_data["storey"], scope.cleaned_data["pieces"]
    found = readiness_of(storeys.pieces_on(request.project, storey) if storey else pieces)
    held = [readiness for readiness in found if readiness.holding]
    form = forms.ReleaseDetailsForm(request.project, **bound(request))
    if len(pieces) > 1:
        form.fields["name"].required = True
    else:
        del form.fields["name"]
    return form_page(
        request,
        form,
        lambda data: forms.release_as_asked(
            request.user, request.project, storey=storey, pieces=pieces, **data
        ),
        title=_("May it be released?"),
        back=back,
        template="release/check.html",
        done=_("Released. The release note is being issued."),
        storey=storey,
        found=found,
        held_count=len(held),
        held=[(readiness, tasks_by_owner(readiness.holding)) for readiness in held[:HELD_PIECES_SHOWN]],
        tasks=tasks_by_owner([blocker for readiness in held for blocker in readiness.holding]),
        free=[readiness for readiness in found if readiness.may_be_released],
        all_released=all(readiness.is_released for readiness in found),
        waivers=queries.by_waiver([blocker for readiness in found for blocker in readiness.waived]),
    )


@project_view()
def release_page(request: ProjectRequest, release_id: int) -> HttpResponse:
    release = find(request, queries.releases_in_full(), release_id)
    lines = list(release.lines.all())
    context = {
        "release": release,
        "lines": lines,
        "affected": [line for line in lines if line.affected_at],
        "waivers": queries.waivers_on(lines),
    }
    return render(request, "release/release.html", context)


@project_view(Role.ENGINEER)
def waive(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    return form_page(
        request,
        forms.BlockersForm(request.project, **bound(request)),
        lambda data: services.waive(request.user, piece, **data),
        title=_("Grant a waiver"),
        back=piece.get_absolute_url(),
        template="release/waive.html",
        subject=piece,
        submit=_("Grant a waiver"),
        intro=_(
            "A waiver lets the piece go in spite of what you tick, as it stands now. "
            "Those items stay owed, and your reason is printed on the release note."
        ),
        blockers=readiness_of([piece])[0].holding,
        ticked=request.POST.getlist("blockers"),
    )


@project_view(Role.ENGINEER)
def withdraw_waiver(request: ProjectRequest, waiver_id: int) -> HttpResponse:
    waiver = find(request, Waiver, waiver_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw_waiver(request.user, waiver, **data),
        title=_("Withdraw the waiver"),
        back=waiver.get_absolute_url(),
        subject=waiver,
        intro=_("A release that rests on it is marked as affected."),
        submit=_("Withdraw the waiver"),
    )


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any]:
    [readiness] = readiness_of([piece])
    findings = readiness.line.findings if readiness.line else []
    return {
        "readiness": readiness,
        "changes": [item for item in findings if item["code"] == BASIS_CHANGED],
        "tasks": tasks_by_owner(readiness.holding),
        "waivers": queries.by_waiver(readiness.waived),
    }


def weld_panel(request: ProjectRequest, weld: Weld) -> dict[str, Any] | None:
    return {"readiness": readiness_of([weld.piece])[0]} if weld.piece.released_at else None
