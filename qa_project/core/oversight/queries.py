from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qa_project.core import jobs
from qa_project.core.errors import Forbidden
from qa_project.core.models import Job, User
from qa_project.kit.messages import Text

# A kind that is not here is shown by its code.
KIND_TITLES = {
    "report": _("Report"),
    "import.preview": _("Preview of an import"),
    "import.commit": _("Import of a file"),
    "design-check-batch": _("Batch of design checks"),
    "design-check-sheet": _("Sheet of a design check"),
    "notice-email": _("Emailing of notices"),
    "daily-scan": _("Daily scan"),
}
# So many heartbeats may be late before a worker counts as silent.
MISSED_HEARTBEATS = 3


def require_administrator(user: User) -> None:
    if not user.is_superuser:
        raise Forbidden(Text("Only the installation's administrator sees the jobs of all projects."))


def all_jobs(user: User, state: str = "", kind: str = "", project: str = "") -> QuerySet[Job]:
    """Also of projects that the administrator is not in. Parts are counted with their job, and not listed."""
    require_administrator(user)
    wanted = {"state": state, "kind": kind, "project__code": project}
    given = {name: value for name, value in wanted.items() if value}
    return Job.objects.filter(parent=None, **given).select_related("project", "requested_by")


def unfinished_counts() -> dict[str, int]:
    states = [Job.State.QUEUED, Job.State.RUNNING, Job.State.FAILED]
    found = Job.objects.filter(parent=None, state__in=states).values_list("state").annotate(Count("pk"))
    return dict.fromkeys(map(str, states), 0) | dict(found)


@dataclass(frozen=True)
class Watched:
    job: Job
    parts_done: int
    # The most that any one of its parts has needed.
    part_attempts: int
    # Of the worker that has been silent longest. None where no worker holds the job or a part of it.
    heartbeat_at: datetime | None

    @property
    def title(self) -> str:
        return str(KIND_TITLES.get(self.job.kind, self.job.kind))

    @property
    def percent(self) -> int:
        return jobs.percent_done(self.job)

    @property
    def silent_seconds(self) -> int | None:
        if self.heartbeat_at is None:
            return None
        return max(0, int((timezone.now() - self.heartbeat_at).total_seconds()))

    @property
    def is_silent(self) -> bool:
        return (self.silent_seconds or 0) > MISSED_HEARTBEATS * jobs.HEARTBEAT_EVERY.total_seconds()


def watched(listed: Sequence[Job]) -> list[Watched]:
    summaries = (
        Job.objects.filter(parent__in=listed)
        .values_list("parent")
        .annotate(
            done=Count("pk", filter=Q(state=Job.State.DONE)),
            attempts=Max("attempt"),
            oldest=Min("heartbeat_at", filter=Q(state=Job.State.RUNNING)),
        )
    )
    of_parts: dict[int, Any] = {parent: rest for parent, *rest in summaries}

    def watch(job: Job) -> Watched:
        if job.pk in of_parts:
            return Watched(job, *of_parts[job.pk])
        done = job.part_count if job.state == Job.State.DONE else 0
        return Watched(job, done, 0, job.heartbeat_at if job.state == Job.State.RUNNING else None)

    return list(map(watch, listed))
