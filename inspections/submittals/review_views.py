from django.http import HttpResponse

from inspections.submittals import queries, viewer
from qa_project.core.pages import ProjectRequest, find, project_view


@project_view()
def page_image(request: ProjectRequest, revision_id: int) -> HttpResponse:
    return viewer.image_response(request, find(request, queries.full_revisions(), revision_id))
