from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.changes import queries, services
from inspections.changes.forms import ChangeDecisionForm, ChangeFilter, ChangeForm
from inspections.changes.models import Change
from inspections.changes.services import PROPOSERS
from inspections.welds.models import Piece, Weld
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, picked, project_view


def _may_propose(request: ProjectRequest) -> bool:
    return not request.roles.isdisjoint(PROPOSERS)


@project_view()
def change_list(request: ProjectRequest) -> HttpResponse:
    filters, changes = ChangeFilter.for_page(request, queries.listed_changes())
    context = {
        "filters": filters,
        "page": paginate(request, changes),
        "today": request.project.today(),
        "may_propose": _may_propose(request),
    }
    return render(request, "changes/list.html", context)


@project_view()
def change_detail(request: ProjectRequest, change_id: int) -> HttpResponse:
    change = find(request, queries.listed_changes(), change_id)
    is_open, is_own = change.status == Change.Status.OPEN, change.proposed_by == request.user
    context = {
        "change": change,
        "today": request.project.today(),
        "objections": queries.objections_to(change) if is_open else [],
        "may_decide": is_open and Role.ENGINEER in request.roles and not is_own,
        "may_withdraw": is_open and (is_own or Role.ENGINEER in request.roles),
    }
    return render(request, "changes/change.html", context)


@project_view(*PROPOSERS)
def propose(request: ProjectRequest) -> HttpResponse:
    welds = picked(request, Weld.objects.select_related("piece"), "welds")
    pieces = {*picked(request, Piece.objects.all(), "pieces"), *(weld.piece for weld in welds)}
    initial: dict[str, Any] = {"welds": welds, "pieces": sorted(piece.mark for piece in pieces)}
    if any(weld.off_drawing for weld in welds):
        initial |= {"kind": Change.Kind.ADDITION, "is_built": any(weld.completed_at for weld in welds)}
    return form_page(
        request,
        ChangeForm(request.project, initial=initial, **bound(request)),
        lambda data: services.propose(request.user, request.project, **data),
        title=_("Propose a change"),
        subject=", ".join(map(str, welds)),
        intro=_(
            "Any change of size, detail or position needs the designer's approval, even one that adds "
            "strength. Its pieces are held until the answer is recorded."
        ),
        back=reverse("changes", args=[request.project.code]),
    )


@project_view(Role.ENGINEER)
def record_decision(request: ProjectRequest, change_id: int) -> HttpResponse:
    change = find(request, queries.listed_changes(), change_id)
    form = ChangeDecisionForm(
        request.project, initial={"decided_on": request.project.today()}, **bound(request)
    )
    if not (objections := queries.objections_to(change)):
        del form.fields["override_reason"]
    return form_page(
        request,
        form,
        lambda data: services.record_decision(request.user, change, **data),
        title=_("Record the designer's decision"),
        subject=change,
        intro=change.title,
        back=change.get_absolute_url(),
        template="changes/decide.html",
        objections=objections,
    )


@project_view(*PROPOSERS)
def withdraw(request: ProjectRequest, change_id: int) -> HttpResponse:
    change = find(request, Change, change_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw(request.user, change, **data),
        title=_("Withdraw"),
        subject=change,
        back=change.get_absolute_url(),
    )


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any] | None:
    changes, may_propose = list(piece.changes.order_by("pk")), _may_propose(request)
    return {"changes": changes, "may_propose": may_propose} if changes or may_propose else None
