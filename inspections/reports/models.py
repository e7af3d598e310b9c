import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qa_project.core.models import AppendOnly, Attachment, Job, ProjectRecord, User
from qa_project.kit import clock


def new_token() -> str:
    return secrets.token_urlsafe(16)


class Report(ProjectRecord, AppendOnly):
    """A request for a document. It takes its number at once, and keeps it through failures and retries."""

    kind = models.CharField(max_length=40)
    number = models.CharField(_("Document number"), max_length=30)
    parameters = models.JSONField(default=dict)
    # The record that the kind is about, if it is about one.
    subject_id = models.PositiveBigIntegerField(null=True)
    subject_label = models.CharField(max_length=200, blank=True)
    language = models.CharField(_("Language"), max_length=5, choices=settings.LANGUAGES)
    calendar = models.CharField(max_length=10, blank=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")
    token = models.CharField(max_length=32, unique=True, default=new_token, editable=False)
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    requested_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_report_number")]
        indexes = [models.Index(fields=["project", "kind", "subject_id"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.project.code, self.pk])

    @property
    def verification_url(self) -> str:
        return settings.SITE_URL + reverse("report-verify", args=[self.token])


class ReportSnapshot(AppendOnly):
    """The issued document, and the state of the records that it was made from."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="snapshot")
    attachment = models.OneToOneField(Attachment, models.PROTECT, related_name="+")
    taken_at = models.DateTimeField()
    pages = models.PositiveIntegerField()
    is_signed = models.BooleanField()
    rulebook = models.CharField(max_length=40)
    rulebook_version = models.CharField(max_length=20)
    chain_sequence = models.PositiveBigIntegerField()
    chain_digest = models.CharField(max_length=64)
    unconfirmed_tables = models.JSONField(default=list)
    # What the kind needs in order to tell later whether the document is still current.
    evidence = models.JSONField(default=dict)


class ReportWithdrawal(AppendOnly):
    report = models.OneToOneField(Report, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)
