from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.identity import queries, services
from inspections.identity.forms import ConfirmIdentityForm
from qa_project.core.access import require_role
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, form_page, paginate, project_view


@project_view()
def question_list(request: ProjectRequest) -> HttpResponse:
    """Everyone reads it, and QA confirms on it."""
    if request.method == "POST":
        require_role(request.roles, [Role.QA])
    return form_page(
        request,
        ConfirmIdentityForm(request.project, **bound(request)),
        lambda data: services.confirm(request.user, request.project, **data),
        title=_("Identities to confirm"),
        back=reverse("identity-questions", args=[request.project.code]),
        template="identity/questions.html",
        tab="identities",
        page=paginate(request, queries.open_questions(request.project), ["pk"]),
        ticked=request.POST.getlist("questions"),
    )
