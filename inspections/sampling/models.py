from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.ndt.models import Inspection
from inspections.rules.schedule import LotState
from inspections.welds.models import Weld, Welder
from qa_project.core.models import ProjectRecord, User
from qa_project.kit import clock

DOUBTED = "doubted"  # a file's rejection of it waits for an inspector
LEFT = "left"  # it proved not to be this lot's work, so it is no sample of it

LOT_STATES = [
    (LotState.OPEN.value, _("Open")),
    (LotState.TESTING.value, _("Sample due")),
    (LotState.PASSED.value, _("Sample accepted")),
    (LotState.FAILED.value, _("Whole lot due")),
]


class FirstTest(models.Model):
    """A weld's first UT, as it counts for one of its welders. Derived from the results."""

    welder = models.ForeignKey(Welder, models.CASCADE, related_name="first_tests", db_index=False)
    weld = models.ForeignKey(Weld, models.CASCADE, related_name="+")
    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="+", db_index=False)
    tested_on = models.DateField()
    pieces = models.PositiveIntegerField()
    rejected = models.PositiveIntegerField()

    class Meta:
        ordering = ["tested_on", "inspection_id"]
        constraints = [models.UniqueConstraint(fields=["welder", "weld"], name="one_first_test")]
        indexes = [models.Index(fields=["welder", "tested_on", "inspection"])]


class RateChange(ProjectRecord):
    """A period in which a welder's UT rate is not the rule book's."""

    class Kind(models.TextChoices):
        REDUCTION = "reduction", _("Reduction")
        INCREASE = "increase", _("Increase")

    welder = models.ForeignKey(Welder, models.PROTECT, related_name="rate_changes")
    kind = models.CharField(max_length=10, choices=Kind)
    rate = models.PositiveSmallIntegerField(_("Rate (%)"))
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    evidence = models.JSONField(default=dict)
    note = models.TextField(_("Note"), blank=True)
    starts_on = models.DateField()
    started_at = models.DateTimeField(default=clock.now)
    ended_at = models.DateTimeField(null=True)
    # Set on all of a welder's reductions at once: nothing that they passed over stays cleared.
    suspended_at = models.DateTimeField(null=True)
    suspension_reason = models.JSONField(null=True)

    class Meta:
        ordering = ["pk"]

    def get_absolute_url(self) -> str:
        return reverse("welder", args=[self.project.code, self.welder_id])


class Lot(ProjectRecord):
    number = models.PositiveIntegerField()
    welder = models.ForeignKey(Welder, models.PROTECT, related_name="lots")
    code = models.CharField(max_length=40)
    rate = models.PositiveSmallIntegerField()
    size = models.PositiveSmallIntegerField()
    reduction = models.ForeignKey(RateChange, models.PROTECT, null=True, related_name="lots")
    state = models.CharField(_("Status"), max_length=8, choices=LOT_STATES, default=LotState.OPEN.value)
    opened_at = models.DateTimeField(default=clock.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_lot")]
        indexes = [models.Index(fields=["project", "state"])]

    def __str__(self) -> str:
        return f"L{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("lot", args=[self.project.code, self.pk])

    @property
    def is_suspended(self) -> bool:
        return self.reduction is not None and self.reduction.suspended_at is not None


class LotMember(models.Model):
    lot = models.ForeignKey(Lot, models.CASCADE, related_name="members", db_index=False)
    weld = models.ForeignKey(Weld, models.PROTECT, related_name="lot_places")
    drawn = models.BooleanField(default=False)
    # By the lot's test: "accepted", "rejected", DOUBTED, LEFT or blank. Derived from the results.
    outcome = models.CharField(max_length=8, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["lot", "weld"], name="one_place")]
