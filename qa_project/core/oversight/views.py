from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from qa_project.core import health
from qa_project.core.models import Job, User
from qa_project.core.oversight import queries, services
from qa_project.core.oversight.forms import JobFilterForm
from qa_project.core.pages import act, paginate


def job_list(request: HttpRequest) -> HttpResponse:
    user, filters = cast(User, request.user), JobFilterForm(request.GET)
    queries.require_administrator(user)
    found = queries.all_jobs(user, **filters.cleaned_data) if filters.is_valid() else Job.objects.none()
    page, answering = paginate(request, found), health.parts()
    names = {"database": _("Database"), "broker": _("Job queue"), "worker": _("Worker")}
    context = {
        "page": page,
        "filters": filters,
        "rows": queries.watched(page.rows),
        "health": [(name, answering[part]) for part, name in names.items()],
        "counts": [(Job.State(state), count) for state, count in queries.unfinished_counts().items()],
    }
    return render(request, "core/jobs.html", context)


def retry_job(request: HttpRequest, job_id: int) -> HttpResponse:
    user = cast(User, request.user)
    job = get_object_or_404(queries.all_jobs(user), pk=job_id)
    return act(request, lambda: services.retry(user, job), back=reverse("all-jobs"), done=_("Trying again."))
