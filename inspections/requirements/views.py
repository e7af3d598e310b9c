from collections import Counter
from typing import Any

from django.http import HttpResponse, QueryDict
from django.utils.translation import gettext as _

from inspections.ndt.accepting import page_that_accepts
from inspections.requirements import services
from inspections.requirements.filters import ACTORS, OTHER_METHOD, RequirementFilter
from inspections.requirements.forms import DispositionForm
from inspections.requirements.listing import MOST_COUNTED, Listing, listing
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
    filters = RequirementFilter.on_page(request, Requirement.objects.all(), query)
    filters.form.fields["method"].widget = filters.form.fields["method"].hidden_widget()
    any_method = query.copy()
    any_method.pop("method", None)
    any_method.pop("after", None)
    if filters.is_valid():
        wanted = dict(filters.form.cleaned_data)
        filters.form.cleaned_data["method"] = ""  # the tabs count every method
        found = listing(request, filters.qs, wanted)
    else:
        found = Listing(paginate(request, Requirement.objects.none()), Counter())
    counts = found.counts
    return page_that_accepts(
        request,
        "requirements/work.html",
        title,
        filters=filters.form,
        page=found.page,
        tabs=[
            (method or OTHER_METHOD, counts and counts[method])
            for method in (*METHODS, "")
            if counts is None or method in counts
        ],
        total=MOST_COUNTED if counts is None else counts.total(),
        is_more=counts is None,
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
