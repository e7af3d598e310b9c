"""Work that each project gets once a day, such as looking for what is about to expire."""

from collections.abc import Callable

from qa_project.core import jobs
from qa_project.core.audit import Write, system_writing
from qa_project.core.models import Counter, Project

JOB_KIND = "daily-scan"
SCANS: list[Callable[[Write], None]] = []


def queue_due_scans() -> None:
    last_days = dict(Counter.objects.filter(series=JOB_KIND).values_list("project_id", "last"))
    for project in Project.objects.all():
        today = project.today().toordinal()
        if last_days.get(project.pk) == today:
            continue
        with system_writing(project) as write:
            marker, _created = Counter.objects.get_or_create(project=project, series=JOB_KIND)
            if Counter.objects.filter(pk=marker.pk).exclude(last=today).update(last=today):
                jobs.enqueue(write, JOB_KIND)


def run_scans(run: jobs.Run) -> None:
    with system_writing(run.job.project) as write:
        for scan in SCANS:
            scan(write)
        run.finish()
