"""Notices in the application, and by email where a mail server is configured."""

from collections.abc import Collection
from uuid import uuid4

from django.conf import settings
from django.core.mail import send_mail

from qa_project.core import jobs
from qa_project.core.access import members_with
from qa_project.core.audit import Write
from qa_project.core.models import Notice, Project, User
from qa_project.kit import clock, display
from qa_project.kit.messages import Text

EMAIL_JOB = "notice-email"


def notify(
    write: Write,
    text: Text,
    url: str,
    *,
    roles: Collection[str] = (),
    users: Collection[User] = (),
    key: str = "",
) -> None:
    """Tell these roles and users, except whoever is writing. One `key` reaches a person once."""
    key = key or uuid4().hex
    told = set(Notice.objects.filter(project=write.project, key=key).values_list("user_id", flat=True))
    people = {*members_with(write.project, roles), *users} - {write.user}
    notices = Notice.objects.bulk_create(
        Notice(project=write.project, user=person, key=key, text=text.to_json(), url=url)
        for person in people
        if person.pk not in told
    )
    if settings.EMAIL_HOST and (ids := [notice.pk for notice in notices if notice.user.email]):
        jobs.enqueue(write, EMAIL_JOB, notices=ids)


def mark_read(user: User, project: Project) -> None:
    Notice.objects.filter(user=user, project=project, read_at=None).update(read_at=clock.now())


def send_emails(run: jobs.Run) -> None:
    project = run.job.project
    unsent = Notice.objects.filter(
        pk__in=run.job.payload["notices"], emailed_at=None, user__memberships__project=project
    )
    for notice in unsent.select_related("user"):
        with display.reading_in(notice.user.language or project.language, notice.user.calendar):
            sentence = display.say(notice.text)
        subject = " ".join(f"[{project.code}] {sentence}".split())[:150]
        send_mail(subject, f"{sentence}\n\n{settings.SITE_URL}{notice.url}\n", None, [notice.user.email])
        Notice.objects.filter(pk=notice.pk).update(emailed_at=clock.now())
