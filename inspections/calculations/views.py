from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from design_checks import queries as checks
from design_checks.editor import may_prepare
from design_checks.models import DesignCheck
from design_checks.services import PREPARERS
from inspections.calculations import queries, services
from inspections.calculations.forms import AttachCheckForm, ReaffirmForm
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, picked, project_view
from qa_project.kit import display


@project_view(*PREPARERS)
def attach(request: ProjectRequest) -> HttpResponse:
    named: list[queries.Document] = [
        *picked(request, Submittal.objects.all(), "submittal"),
        *picked(request, Change.objects.all(), "change"),
    ]
    initial = {document._meta.model_name: document.pk for document in named[:1]}
    return form_page(
        request,
        AttachCheckForm(request.project, **bound(request), initial=initial),
        lambda data: services.attach(request.user, request.project, **data).document,
        title=_("Attach a design check"),
        subject=named[0] if named else "",
        back=named[0].get_absolute_url() if named else reverse("design-checks", args=[request.project.code]),
        intro=_(
            "While the check fails, is incomplete, is not approved or is outdated, the engineer can approve "
            "this document only with a recorded reason."
        ),
    )


@project_view(Role.ENGINEER)
def detach(request: ProjectRequest, attachedcheck_id: int) -> HttpResponse:
    link = find(request, queries.listed(), attachedcheck_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.detach(request.user, link, **data),
        title=_("Detach the design check"),
        subject=f"{link.design_check} · {link.document}",
        back=link.document.get_absolute_url(),
    )


@project_view(Role.ENGINEER)
def reaffirm(request: ProjectRequest, attachedcheck_id: int) -> HttpResponse:
    link = find(request, queries.listed(), attachedcheck_id)
    seen = {"revision": link.design_check.current.sequence}
    return form_page(
        request,
        ReaffirmForm(request.project, initial=seen, **bound(request)),
        lambda data: services.reaffirm(request.user, link, **data),
        title=_("Let the approval stand"),
        subject=f"{link.design_check} · {link.document}",
        intro=display.say(link.reopened) if link.reopened else "",
        back=link.document.get_absolute_url(),
    )


@project_view()
def reopened_list(request: ProjectRequest) -> HttpResponse:
    return render(
        request, "calculations/reopened.html", {"page": paginate(request, queries.reopened(request.project))}
    )


def document_panel(request: ProjectRequest, document: queries.Document) -> dict[str, Any] | None:
    links = list(queries.attached_to(document))
    is_closed = isinstance(document, Change) and document.status != Change.Status.OPEN
    may_attach = may_prepare(request) and not is_closed
    if not (links or may_attach):
        return None
    values = checks.project_values(request.project) if links else {}
    return {
        "links": [(link, checks.drift_of(link.design_check.current, values)) for link in links],
        "may_attach": may_attach,
        "may_detach": Role.ENGINEER in request.roles and not is_closed,
        "naming": f"{document._meta.model_name}={document.pk}",
    }


def check_panel(_request: ProjectRequest, record: DesignCheck) -> dict[str, Any] | None:
    documents = [link.document for link in queries.listed().filter(design_check=record)]
    return {"documents": documents} if documents else None
