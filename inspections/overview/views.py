from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.overview import queries
from inspections.overview.waiting import waiting_for
from inspections.requirements.views import work_page
from inspections.rulebook.queries import project_book
from qa_project.core.access import INSPECTORS
from qa_project.core.pages import ProjectRequest, project_view


@project_view()
def home(request: ProjectRequest) -> HttpResponse:
    """An inspector starts at what is due; everyone else at what waits for them, above the dashboard."""
    waiting = waiting_for(request.user, request.project, request.roles)
    if request.roles & set(INSPECTORS):
        return work_page(request, _("Due for inspection"), waiting=waiting)
    return _dashboard(request, _("Home"), waiting=waiting)


@project_view()
def dashboard(request: ProjectRequest) -> HttpResponse:
    return _dashboard(request, _("Dashboard"))


def _dashboard(request: ProjectRequest, title: str, **context: object) -> HttpResponse:
    context |= {"title": title, "book": project_book(request.project), **queries.dashboard(request.project)}
    return render(request, "overview/dashboard.html", context)
