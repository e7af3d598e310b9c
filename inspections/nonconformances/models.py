from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.ndt.models import Inspection
from inspections.welds.models import Piece, Weld
from qa_project.core.models import AppendOnly, Attachment, ProjectRecord, Role, User
from qa_project.kit import clock


class Stage(models.TextChoices):
    RAISED = "raised", _("Awaiting a proposal")
    PROPOSED = "proposed", _("Awaiting a decision")
    IN_WORK = "in_work", _("Being put right")
    TO_VERIFY = "to_verify", _("Awaiting verification")
    CLOSED = "closed", pgettext_lazy("nonconformance", "Closed")
    WITHDRAWN = "withdrawn", pgettext_lazy("nonconformance", "Withdrawn")


class Remedy(models.TextChoices):
    REPAIR = "repair", pgettext_lazy("remedy", "Repair")
    REPLACE = "replace", pgettext_lazy("remedy", "Replace")
    USE_AS_IS = "use_as_is", pgettext_lazy("remedy", "Use as is")


# Whose turn it is in each open stage.
TURNS: dict[str, Role] = {
    Stage.RAISED: Role.CONTRACTOR,
    Stage.PROPOSED: Role.ENGINEER,
    Stage.IN_WORK: Role.CONTRACTOR,
    Stage.TO_VERIFY: Role.QA,
}


class Nonconformance(ProjectRecord):
    number = models.CharField(_("Number"), max_length=20)
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="nonconformances")
    weld = models.ForeignKey(Weld, models.PROTECT, null=True, related_name="nonconformances")
    title = models.CharField(_("What is wrong"), max_length=200)
    description = models.TextField(_("Description"), blank=True)
    clause = models.CharField(_("Clause"), max_length=120, blank=True)
    # The requirement row that it was raised from, by its lasting key, and what that row said then.
    origin_source = models.CharField(max_length=30, blank=True)
    origin_subject_id = models.PositiveBigIntegerField(null=True)
    origin_code = models.CharField(max_length=60, blank=True)
    finding = models.JSONField(null=True)
    rejection = models.ForeignKey(Inspection, models.PROTECT, null=True, related_name="+")
    state = models.CharField(_("Status"), max_length=10, choices=Stage, default=Stage.RAISED)
    # The engineer's decision in force.
    remedy = models.CharField(_("Remedy"), max_length=10, choices=Remedy, blank=True)
    client_id = models.UUIDField(null=True)
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField(default=clock.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_nonconformance_number"),
            models.UniqueConstraint(fields=["client_id", "project"], name="one_nonconformance_per_client_id"),
        ]
        indexes = [models.Index(fields=["project", "state"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.project.code, self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in TURNS

    @property
    def turn(self) -> Role | None:
        return TURNS.get(self.state)

    @property
    def subject(self) -> Weld | Piece:
        return self.weld or self.piece


class NonconformanceStep(ProjectRecord, AppendOnly):
    class Kind(models.TextChoices):
        RAISED = "raised", _("Nonconformance raised")
        PROPOSED = "proposed", _("Remedy proposed")
        DECIDED = "decided", _("Remedy decided")
        RETURNED = "returned", _("Sent back to the contractor")
        DONE = "done", _("Work reported as done")
        CLOSED = "closed", _("Verified and closed")
        WITHDRAWN = "withdrawn", _("Withdrawn as raised in error")

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="steps")
    kind = models.CharField(max_length=10, choices=Kind)
    remedy = models.CharField(_("Remedy"), max_length=10, choices=Remedy, blank=True)
    note = models.TextField(_("Note"), blank=True)
    cause = models.TextField(_("Cause and prevention"), blank=True)
    # Of the rejection or flag as it stood. "Use as is" settles only the finding that the engineer saw.
    fingerprint = models.CharField(max_length=64, blank=True)
    # QA's word on closing: the remedy cut and remade no weld beyond the repairs on record.
    welds_untouched = models.BooleanField(_("No other weld was touched"), default=False)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]


class NonconformancePhoto(ProjectRecord, AppendOnly):
    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="photos")
    attachment = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    # Where it stood when the photo was added, which tells "before" from "after".
    stage = models.CharField(max_length=10, choices=Stage)

    class Meta:
        ordering = ["pk"]

    @property
    def is_of_the_remedy(self) -> bool:
        return self.stage in (Stage.IN_WORK, Stage.TO_VERIFY)
