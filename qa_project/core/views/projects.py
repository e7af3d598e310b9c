"""Projects, their members and their audit trail."""

from typing import cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from qa_project.core import audit, history, services
from qa_project.core.forms import MemberForm, NewProjectForm, ProjectDetailsForm, RolesForm
from qa_project.core.models import AuditEntry, Membership, Project, Role, User
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view


def start(request: HttpRequest) -> HttpResponse:
    mine = list(Project.objects.visible_to(cast(User, request.user))[:2])
    return redirect(mine[0] if len(mine) == 1 else "projects")


def projects(request: HttpRequest) -> HttpResponse:
    memberships = cast(User, request.user).memberships.select_related("project").order_by("project__code")
    return render(request, "core/projects.html", {"memberships": memberships})


def new_project(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    if not user.is_superuser:
        raise PermissionDenied
    return form_page(
        request,
        NewProjectForm(**bound(request)),
        lambda data: services.create_project(user, **data),
        title=_("New project"),
        back=reverse("projects"),
    )


@project_view(Role.ADMIN)
def project_settings(request: ProjectRequest) -> HttpResponse:
    project = request.project
    return form_page(
        request,
        ProjectDetailsForm(initial=audit.snapshot(project, services.PROJECT_DETAILS), **bound(request)),
        lambda data: services.update_project(request.user, project, **data),
        title=_("Project settings"),
        back=reverse("members", args=[project.code]),
    )


@project_view()
def members(request: ProjectRequest) -> HttpResponse:
    listed = request.project.memberships.select_related("user").order_by("user__username")
    return render(request, "core/members.html", {"members": listed})


@project_view(Role.ADMIN)
def add_member(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        MemberForm(request.project, **bound(request)),
        lambda data: services.add_member(request.user, request.project, **data),
        title=_("Add a member"),
        back=reverse("members", args=[request.project.code]),
    )


@project_view(Role.ADMIN)
def change_roles(request: ProjectRequest, membership_id: int) -> HttpResponse:
    member = find(request, Membership, membership_id)
    return form_page(
        request,
        RolesForm(request.project, initial={"roles": member.roles}, **bound(request)),
        lambda data: services.set_roles(request.user, member, data["roles"]),
        title=_("Change roles"),
        subject=member.user,
        back=reverse("members", args=[request.project.code]),
        template="core/member.html",
        member=member,
    )


@project_view(Role.ADMIN)
def remove_member(request: ProjectRequest, membership_id: int) -> HttpResponse:
    member = find(request, Membership, membership_id)
    back = (
        reverse("projects")
        if member.user == request.user
        else reverse("members", args=[request.project.code])
    )
    return act(
        request, lambda: services.remove_member(request.user, member), back=back, done=_("Member removed")
    )


@project_view()
def audit_trail(request: ProjectRequest) -> HttpResponse:
    entries = AuditEntry.objects.filter(project=request.project)
    subject_type, _colon, subject_id = request.GET.get("about", "").rpartition(":")
    if subject_id.isdecimal() and subject_type.isprintable():
        entries = entries.filter(subject_type=subject_type, subject_id=int(subject_id[:18]))
    if (action := request.GET.get("action")) in history.ACTION_LABELS:
        entries = entries.filter(action=action)
    context = {
        "page": paginate(request, entries, ["-sequence"]),
        "head": audit.chain_head(request.project),
        "verified": "verify" in request.GET,
        "first_break": audit.first_break(request.project) if "verify" in request.GET else None,
    }
    return render(request, "core/audit_trail.html", context)
