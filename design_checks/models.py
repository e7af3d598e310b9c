from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from design_checks.engine.registry import checks
from design_checks.engine.result import Result
from design_checks.wording import VERDICTS
from qa_project.core.models import AppendOnly, Attachment, Job, ProjectRecord, User
from qa_project.kit import clock
from qa_project.kit.messages import Text

VERDICT_CHOICES = [(verdict, _(label)) for verdict, label in VERDICTS.items()]


class Status(models.TextChoices):
    """Of a revision. A check's status is that of its latest revision."""

    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    RETURNED = "returned", _("Returned for revision")
    APPROVED = "approved", _("Approved")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


def kind_title(kind: str) -> Text:
    return Text(checks()[kind].title) if kind in checks() else Text("{value}", value=kind)


class DesignCheck(ProjectRecord):
    """One connection or member, through all its revisions."""

    number = models.CharField(max_length=20)
    title = models.CharField(_("Title"), max_length=200)
    # The engine's name for the check.
    kind = models.CharField(max_length=60)
    status = models.CharField(_("Status"), max_length=20, choices=Status, default=Status.DRAFT)
    latest = models.ForeignKey("CheckRevision", models.PROTECT, null=True, related_name="+")
    # The last one approved. It stays in force while a later one is prepared or reviewed.
    in_force = models.ForeignKey("CheckRevision", models.PROTECT, null=True, related_name="+")
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # Of the revision in force; see `rechecking`. What it gave on the day of its approval; blank: as it was saved.
    approved_verdict = models.CharField(max_length=12, blank=True, default="")
    rechecked_with = models.CharField(max_length=20, blank=True, default="")
    # A Text, while today's engine and values give it another verdict, and not a pass.
    overturned = models.JSONField(_("Finding"), null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_design_check")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("design-check", args=[self.project.code, self.pk])

    @property
    def kind_title(self) -> Text:
        return kind_title(self.kind)

    @property
    def current(self) -> "CheckRevision":
        """The latest revision, which every saved check has."""
        assert self.latest
        self.latest.design_check = self
        return self.latest


class CheckRevision(ProjectRecord, AppendOnly):
    """A calculation as it was saved. Nothing in it follows later changes to the engine."""

    design_check = models.ForeignKey(DesignCheck, models.PROTECT, related_name="revisions")
    sequence = models.PositiveIntegerField(_("Revision"))
    inputs = models.JSONField()
    # The project's confirmed values for the edition, as they were then.
    overrides = models.JSONField(default=dict)
    stored_result = models.JSONField()
    verdict = models.CharField(_("Verdict"), max_length=12, choices=VERDICT_CHOICES)
    ratio = models.FloatField(_("Ratio"), null=True)
    code = models.CharField(max_length=40)
    method = models.CharField(max_length=10)
    engine_version = models.CharField(_("Engine version"), max_length=20)
    note = models.TextField(_("Note"), blank=True)
    prepared_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    prepared_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["design_check", "sequence"], name="one_check_revision")
        ]

    def __str__(self) -> str:
        return f"{self.design_check.number} ({self.sequence})"

    def get_absolute_url(self) -> str:
        return reverse("design-check-revision", args=[self.project.code, self.pk])

    @cached_property
    def result(self) -> Result:
        return Result.model_validate(self.stored_result)

    @property
    def standing(self) -> str:
        record = self.design_check
        if self.pk == record.latest_id or record.status == Status.WITHDRAWN:
            return record.status
        return Status.APPROVED.value if self.pk == record.in_force_id else Status.SUPERSEDED.value

    @property
    def standing_label(self) -> str:
        if self.standing == Status.APPROVED and self.verdict != "pass":
            return str(_("Approved by exception"))
        return str(Status(self.standing).label)


class CheckReview(ProjectRecord, AppendOnly):
    DECISIONS = [(status.value, status.label) for status in (Status.APPROVED, Status.RETURNED)]

    revision = models.OneToOneField(CheckRevision, models.PROTECT, related_name="review")
    decision = models.CharField(_("Decision"), max_length=20, choices=DECISIONS)
    comment = models.TextField(_("Comment"), blank=True)
    objections = models.JSONField(default=list)
    override_reason = models.TextField(_("Reason for approving despite the objections"), blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)


class CheckSheet(ProjectRecord):
    """A revision's calculation sheet as a PDF."""

    revision = models.ForeignKey(CheckRevision, models.PROTECT, related_name="sheets")
    language = models.CharField(max_length=5)
    units = models.CharField(max_length=5)
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    file = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")

    def get_absolute_url(self) -> str:
        return reverse("design-check-sheet", args=[self.project.code, self.pk])


class DesignValue(ProjectRecord, AppendOnly):
    """The engineer's word on one figure of an edition. The latest decides, and None takes it back."""

    code = models.CharField(max_length=40)
    key = models.CharField(max_length=120)
    # In the units of plain input.
    value = models.FloatField(null=True)
    source = models.TextField(pgettext_lazy("design value", "Source"))
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"{self.code} {self.key}"


class CheckBatch(ProjectRecord):
    """A spreadsheet that is checked in one job."""

    class Kind(models.TextChoices):
        INPUTS = "inputs", _("A list of connections or members")
        FORCES = "forces", _("Frame forces from ETABS or SAP2000")

    kind = models.CharField(max_length=10, choices=Kind)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    # Of frame forces: what the table holds, and how the user wants it checked.
    contents = models.JSONField(default=dict)
    assignment = models.JSONField(default=dict)
    # Of frame forces: the file's `headings`, and the `columns` and `units` that the user chose for it.
    reading = models.JSONField(default=dict)
    # Sentences on what was left out of the file.
    notes = models.JSONField(default=list)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("design-check-batch", args=[self.project.code, self.pk])


class BatchRow(ProjectRecord):
    """One connection or member of a batch. With no verdict it was not checked, and `problems` says why."""

    batch = models.ForeignKey(CheckBatch, models.PROTECT, related_name="rows")
    # Its place in the list, worst first.
    rank = models.PositiveIntegerField(default=0)
    mark = models.CharField(max_length=200)
    # The file's row, or a frame's section and length.
    place = models.JSONField()
    kind = models.CharField(max_length=60, blank=True)
    inputs = models.JSONField(null=True)
    verdict = models.CharField(max_length=12, choices=VERDICT_CHOICES, blank=True)
    ratio = models.FloatField(null=True)
    governing = models.JSONField(null=True)
    load_case = models.CharField(max_length=200, blank=True)
    problems = models.JSONField(default=list)
    saved_as = models.ForeignKey(DesignCheck, models.PROTECT, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["batch", "rank"])]

    @property
    def kind_title(self) -> Text:
        return kind_title(self.kind)
