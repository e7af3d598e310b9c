import secrets
import uuid
from datetime import date
from typing import Any, NoReturn, Self
from zoneinfo import ZoneInfo

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qa_project.kit import clock


class Role(models.TextChoices):
    CONTRACTOR = "contractor", _("Contractor")
    QC = "qc", _("QC inspector")
    QA = "qa", _("QA inspector")
    ENGINEER = "engineer", _("Supervising engineer")
    VIEWER = "viewer", _("Viewer")
    ADMIN = "admin", _("Project administrator")


INDEPENDENT_ROLES = (Role.QA, Role.ENGINEER)


class Calendar(models.TextChoices):
    JALALI = "jalali", _("Jalali")
    GREGORIAN = "gregorian", _("Gregorian")


class User(AbstractUser):
    full_name = models.CharField(_("Full name"), max_length=150, blank=True)
    # Oldest first, each with `name` and `until`. See `signers`.
    former_names = models.JSONField(null=True, blank=True, editable=False)
    language = models.CharField(_("Language"), max_length=5, choices=settings.LANGUAGES, blank=True)
    calendar = models.CharField(_("Calendar"), max_length=10, choices=Calendar, blank=True)

    def __str__(self) -> str:
        return self.full_name or self.username


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)


class ProjectQuerySet(models.QuerySet["Project"]):
    def visible_to(self, user: User) -> Self:
        """The one place where data is narrowed to a user. Everything else hangs from a project."""
        return self.filter(memberships__user=user)


def new_secret() -> str:
    return secrets.token_hex(32)


# Raised by a release whose upgrade has steps for stored projects; see `upgrade_steps`.
DATA_VERSION = 2


class Project(models.Model):
    code = models.SlugField(_("Project code"), max_length=24, unique=True)
    name = models.CharField(_("Project name"), max_length=200)
    client = models.CharField(_("Client"), max_length=200, blank=True)
    contractor = models.CharField(_("Contractor"), max_length=200, blank=True)
    agency = models.CharField(_("Inspection agency"), max_length=200, blank=True)
    language = models.CharField(_("Language"), max_length=5, choices=settings.LANGUAGES, default="fa")
    time_zone = models.CharField(_("Time zone"), max_length=64, default="Asia/Tehran")
    rulebook = models.CharField(_("Rule book"), max_length=40, default="ir-seismic")
    rulebook_version = models.CharField(_("Rule book version"), max_length=20)
    sampling_secret = models.CharField(max_length=64, default=new_secret, editable=False)
    data_version = models.PositiveSmallIntegerField(_("Data version"), default=DATA_VERSION, editable=False)
    created_at = models.DateTimeField(default=clock.now)

    objects = ProjectQuerySet.as_manager()

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("home", args=[self.code])

    def today(self) -> date:
        return clock.now().astimezone(ZoneInfo(self.time_zone)).date()


class ProjectRecord(models.Model):
    """A record that belongs to one project."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")

    class Meta:
        abstract = True


class Immutable(Exception):
    """Code tried to change a record that is kept as evidence."""


class AppendOnlyQuerySet(models.QuerySet[Any]):
    def update(self, **changes: Any) -> NoReturn:
        raise Immutable(self.model.__name__)

    def delete(self) -> NoReturn:
        raise Immutable(self.model.__name__)


class AppendOnly(models.Model):
    """Evidence: written once, never changed or deleted."""

    objects = AppendOnlyQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise Immutable(type(self).__name__)
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise Immutable(type(self).__name__)


class Membership(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    roles = models.JSONField(_("Roles"), default=list)
    # Worked as the contractor, then took that role from themselves. Another administrator ends this.
    was_contractor = models.BooleanField(_("Gave up the contractor's role themselves"), default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_membership")]

    def __str__(self) -> str:
        return self.user.username

    @property
    def role_labels(self) -> list[str]:
        return [str(Role(role).label) for role in self.roles]

    @property
    def suspended_roles(self) -> list[str]:
        is_tied = self.was_contractor or Role.CONTRACTOR in self.roles
        return [role for role in self.roles if is_tied and role in INDEPENDENT_ROLES]


class AuditEntry(ProjectRecord, AppendOnly):
    sequence = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    actor_name = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=60)
    subject_type = models.CharField(max_length=60)
    subject_id = models.PositiveBigIntegerField()
    subject_label = models.CharField(max_length=200)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    # On the last entry of a write: the digest of its seals.
    seal = models.CharField(max_length=64, blank=True, default="")
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "sequence"], name="one_chain")]
        indexes = [models.Index(fields=["subject_id", "subject_type"])]


class Seal(ProjectRecord, AppendOnly):
    """The hashes of some rows of one table, before and after one write. See `core.sealing`."""

    sequence = models.PositiveBigIntegerField()  # of the audit entry that vouches for it
    table = models.CharField(max_length=100, blank=True)
    block = models.PositiveBigIntegerField()
    content = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["project", "table", "block", "sequence"], name="seals_in_order")]


class Counter(ProjectRecord):
    series = models.CharField(max_length=80)
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "series"], name="one_counter")]


def generated_name(attachment: "Attachment", given_name: str) -> str:
    name = uuid.uuid4().hex
    return f"{attachment.project_id}/{name[:2]}/{name}"


class Attachment(ProjectRecord, AppendOnly):
    file = models.FileField(upload_to=generated_name)
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    stored_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    stored_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.project.code, self.pk])

    def read(self) -> bytes:
        with self.file.storage.open(self.file.name or "") as stored:
            return stored.read()


class Job(ProjectRecord):
    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    kind = models.CharField(max_length=60)
    payload = models.JSONField(default=dict)
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)
    last_attempt = models.PositiveIntegerField(default=3)
    error = models.JSONField(null=True)
    created_at = models.DateTimeField(default=clock.now)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    # Once divided, a job is running but no worker holds it. Its parts are jobs too, and last until it is over.
    part_count = models.PositiveIntegerField(default=0)
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="parts")
    # The part that waits for all the others, and ends its parent.
    is_closing = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def is_over(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)


class PartData(models.Model):
    """In the database, so that it is stored and removed in the same transaction as its part's state."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="data")
    given = models.BinaryField()
    made = models.BinaryField(default=b"")


class Notice(ProjectRecord):
    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    key = models.CharField(max_length=200)
    text = models.JSONField()
    url = models.CharField(max_length=300)
    created_at = models.DateTimeField(default=clock.now)
    read_at = models.DateTimeField(null=True)
    emailed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "project", "key"], name="one_notice")]
        indexes = [
            models.Index(fields=["user", "project"], condition=models.Q(read_at=None), name="unread_notices")
        ]
