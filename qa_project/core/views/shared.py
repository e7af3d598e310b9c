"""Pages that serve every topic: files, jobs, notices and the health check."""

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from qa_project.core import attachments, health, jobs, notices
from qa_project.core.models import Attachment, Job, Notice
from qa_project.core.pages import ProjectRequest, act, find, paginate, project_view


@login_not_required
def health_check(request: HttpRequest) -> HttpResponse:
    """Pages work without the broker and the worker, so only `?strict` fails for want of them."""
    parts = health.parts()
    status = "ok" if all(parts.values()) else "degraded" if parts["database"] else "down"
    is_failure = status == "down" or (status == "degraded" and "strict" in request.GET)
    return JsonResponse({"status": status, **parts}, status=503 if is_failure else 200)


@project_view()
def attachment(request: ProjectRequest, attachment_id: int) -> FileResponse:
    return attachments.download(find(request, Attachment, attachment_id))


@project_view()
def job_progress(request: ProjectRequest, job_id: int) -> HttpResponse:
    job = find(request, Job, job_id)
    if job.is_over:
        return HttpResponseClientRefresh()
    return render(request, "parts/job.html", {"job": job, "percent_done": jobs.percent_done(job)})


@project_view()
def retry_job(request: ProjectRequest, job_id: int) -> HttpResponse:
    job = find(request, Job, job_id)
    back = request.project.get_absolute_url()
    return act(request, lambda: jobs.retry(request.user, job), back=back, done=_("Trying again."))


@project_view()
def notice_list(request: ProjectRequest) -> HttpResponse:
    mine = Notice.objects.filter(project=request.project, user=request.user)
    return render(request, "core/notices.html", {"page": paginate(request, mine)})


@project_view()
def read_notices(request: ProjectRequest) -> HttpResponse:
    return act(
        request,
        lambda: notices.mark_read(request.user, request.project),
        back=reverse("notices", args=[request.project.code]),
        done=_("All notices are marked as read."),
    )
