from typing import TYPE_CHECKING

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from qa_project.core.models import Attachment, Job, ProjectRecord, User
from qa_project.kit import clock
from qa_project.kit.sheets.findings import FINDING_TITLES

if TYPE_CHECKING:
    from inspections.imports.kinds import ImportKind


class Outcome(models.TextChoices):
    NEW = "new", _("New")
    CHANGED = "changed", _("Changed")
    UNCHANGED = "unchanged", _("Unchanged")
    REFUSED = "refused", pgettext_lazy("import", "Refused")
    FAULTY = "faulty", _("Faulty")


class Import(ProjectRecord):
    class State(models.TextChoices):
        READING = "reading", _("Being read")
        UNMAPPED = "unmapped", _("Needs its columns mapped")
        PREVIEWED = "previewed", _("Ready to import")
        COMMITTING = "committing", _("Being imported")
        DONE = "done", _("Imported")
        DISCARDED = "discarded", _("Discarded")
        # Never stored: it is read from the job, which can be tried again.
        FAILED = "failed", _("Failed")

    kind = models.CharField(max_length=40)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    stage = models.CharField(max_length=12, choices=State, default=State.READING)
    # The latest job. An earlier one that still runs stores nothing.
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    # The fields of `Answers`.
    answers = models.JSONField(default=dict)
    reason = models.TextField(blank=True)
    # What the last reading found, so that no page opens the file. See `preview.survey`.
    survey = models.JSONField(default=dict)
    # Of the preview. The commit stores only what the importer saw.
    digest = models.CharField(max_length=64, blank=True)
    imported_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.project.code, self.pk])

    @property
    def import_kind(self) -> "ImportKind":
        from inspections.imports.kinds import KINDS

        return KINDS[self.kind]

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.READING, self.State.COMMITTING)

    @property
    def is_open(self) -> bool:
        return self.state not in (self.State.COMMITTING, self.State.DONE, self.State.DISCARDED)

    @property
    def state(self) -> str:
        waits = self.stage in (self.State.READING, self.State.COMMITTING)
        return self.State.FAILED if waits and self.job and self.job.state == Job.State.FAILED else self.stage

    @property
    def state_label(self) -> str:
        return str(self.State(self.state).label)

    @property
    def counts(self) -> dict[str, int]:
        return {outcome: self.survey.get("outcomes", {}).get(outcome, 0) for outcome in Outcome.values}

    @property
    def finding_count(self) -> int:
        return sum(self.survey.get("findings", {}).values())


class ImportRow(models.Model):
    batch = models.ForeignKey(Import, models.CASCADE, related_name="rows")
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField()
    label = models.TextField(blank=True)
    outcome = models.CharField(max_length=10, choices=Outcome)
    # Lists of stored Texts.
    changes = models.JSONField(default=list)
    refusals = models.JSONField(default=list)
    # Of a faulty row, by heading, so that it can be downloaded and mended.
    cells = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["batch", "outcome", "id"])]


class ImportFinding(models.Model):
    batch = models.ForeignKey(Import, models.CASCADE, related_name="findings")
    sheet = models.TextField(blank=True)
    row = models.PositiveIntegerField()
    column = models.TextField(blank=True)
    code = models.CharField(max_length=40)
    message = models.JSONField()
    faulty = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["batch", "code", "id"]), models.Index(fields=["batch", "row"])]

    @property
    def title(self) -> str:
        return gettext(FINDING_TITLES.get(self.code, self.code))


class RememberedAnswers(ProjectRecord):
    """The mapping that a project's earlier imports of one kind used."""

    kind = models.CharField(max_length=40)
    answers = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "kind"], name="one_remembered_mapping")]
