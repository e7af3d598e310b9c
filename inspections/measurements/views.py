from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.measurements import queries, services
from inspections.measurements.forms import VerdictDecisionForm
from inspections.measurements.leniency import leniencies
from inspections.ndt.queries import listed_inspections, with_objections
from inspections.rulebook.queries import project_book
from inspections.welds.models import Weld
from qa_project.core.access import INSPECTORS
from qa_project.core.pages import ProjectRequest, bound, find, form_page, project_view


@project_view(*INSPECTORS)
def computed_verdict(request: ProjectRequest, weld_id: int) -> HttpResponse:
    """The part of the result form that follows the typing. It records nothing."""
    return render(
        request, "measurements/computed.html", queries.preview(find(request, Weld, weld_id), request.POST)
    )


@project_view()
def decide(request: ProjectRequest, inspection_id: int) -> HttpResponse:
    """Its row links here for every role. The service lets only the engineer decide."""
    inspection = find(request, listed_inspections(), inspection_id)
    leniency = leniencies(project_book(request.project), [inspection]).get(inspection.pk)
    return form_page(
        request,
        VerdictDecisionForm(request.project, initial={"seen": leniency and leniency.case}, **bound(request)),
        lambda data: services.decide(request.user, inspection, **data),
        title=_("Acceptance against the readings"),
        subject=inspection,
        back=inspection.get_absolute_url(),
        template="measurements/decide.html",
        weld=inspection.weld,
        leniency=leniency,
        results=with_objections(request.project, [inspection]),
    )
