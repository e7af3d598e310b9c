from django.http import HttpResponse
from django.shortcuts import render

from qa_project.core.pages import ProjectRequest, project_view


@project_view()
def home(request: ProjectRequest) -> HttpResponse:
    return render(request, "overview/home.html")
