from typing import Any

from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext as _

from inspections.ndt.accepting import page_that_accepts
from inspections.requirements import queries, services
from inspections.requirements.filters import ACTORS, OTHER_METHOD, RequirementFilter
from inspections.requirements.forms import DispositionForm
from inspections.requirements.models import Requirement
from inspections.requirements.store import fingerprint
from inspections.rules.facts import METHODS
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view


@project_view()
def work_list(request: ProjectRequest) -> HttpResponse:
    return work_page(request, _("Work list"))


def work_page(request: ProjectRequest, title: str, **context: Any) -> HttpResponse:
    query = _with_defaults(request)
    filters, rows = RequirementFilter.for_page(request, Requirement.objects.all(), query)
    filters.fields["method"].widget = filters.fields["method"].hidden_widget()
    any_method = query.copy()
    any_method.pop("method", None)
    any_method.pop("after", None)
    counts = queries.count_by_method(
        RequirementFilter(any_method, Requirement.objects.filter(project=request.project)).qs
    )
    return page_that_accepts(
        request,
        "requirements/work.html",
        title,
        filters=filters,
        page=paginate(request, rows.select_related("piece", "weld"), ["sort_key", "pk"]),
        tabs=[(method or OTHER_METHOD, counts[method]) for method in (*METHODS, "") if method in counts],
        total=sum(counts.values()),
        tab_query=any_method.urlencode(),
        **context,
    )


def _with_defaults(request: ProjectRequest) -> QueryDict:
    """Unless the address says otherwise: the user's own work, or for a reader all that is owed."""
    query = request.GET.copy()
    if "actor" not in query and "state" not in query:
        own = next((role for role, _label in ACTORS if role in request.roles), None)
        query.update({"actor": own} if own else {"state": "open"})
    return query


@project_view(Role.ENGINEER)
def dispose(request: ProjectRequest, requirement_id: int) -> HttpResponse:
    row = find(request, Requirement, requirement_id)
    return form_page(
        request,
        DispositionForm(
            request.project, initial={"seen": fingerprint(row.reason, row.note)}, **bound(request)
        ),
        lambda data: services.dispose(request.user, row, **data),
        title=row.shown_title,
        subject=row.subject_label,
        back=row.get_absolute_url(),
        template="requirements/dispose.html",
        submit=_("Let it stand"),
        row=row,
    )
