from django.http import HttpResponse
from django.utils.translation import gettext as _

from inspections.bolting.models import BoltedJoint
from inspections.photos import queries, services
from inspections.photos.forms import ResultPhotosForm
from inspections.welds.models import Weld
from qa_project.core.access import INSPECTORS
from qa_project.core.pages import ProjectRequest, bound, find, form_page, project_view


@project_view(*INSPECTORS)
def weld_photos(request: ProjectRequest, weld_id: int) -> HttpResponse:
    return _photos_page(request, find(request, Weld, weld_id), "inspection")


@project_view(*INSPECTORS)
def joint_photos(request: ProjectRequest, boltedjoint_id: int) -> HttpResponse:
    return _photos_page(request, find(request, BoltedJoint, boltedjoint_id), "joint_check")


def _photos_page(request: ProjectRequest, subject: Weld | BoltedJoint, field: str) -> HttpResponse:
    form = ResultPhotosForm(request.project, **bound(request))
    form.offer(field, queries.open_to_photos(subject, request.roles))
    return form_page(
        request,
        form,
        lambda data: services.add_photos(request.user, **data),
        title=_("Add photos"),
        subject=subject,
        intro=_("A photo is evidence: once added, it cannot be removed."),
        back=subject.get_absolute_url(),
        template="photos/form.html",
    )
