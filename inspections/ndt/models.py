from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from inspections.credentials.models import Equipment
from inspections.rules.facts import DEFECTS, METHODS
from inspections.rules.reduction import Span
from inspections.rules.seam import Stretch
from inspections.welds.models import MARK, Weld, Welder, choices, millimetres
from qa_project.core.models import AppendOnly, ProjectRecord, Role, User
from qa_project.kit import clock

# The results that no correction has replaced or voided.
STANDING = models.Q(superseded_by=None) & ~models.Q(verdict="void")


class Verdict(models.TextChoices):
    ACCEPTED = "accepted", _("Accepted")
    REJECTED = "rejected", _("Rejected")
    VOID = "void", _("Void")


class Inspection(ProjectRecord, AppendOnly):
    """One visual or NDT result on a weld, or on one of its repairs."""

    weld = models.ForeignKey(Weld, models.PROTECT, related_name="inspections")
    repair = models.PositiveSmallIntegerField(_("Repair"), default=0)
    # The requirement that it answers; the method's own name for a test that no rule asks for.
    code = models.CharField(_("Test"), max_length=40)
    method = models.CharField(_("Method"), max_length=2, choices=choices(METHODS))
    verdict = models.CharField(_("Verdict"), max_length=8, choices=Verdict)
    capacity = models.CharField(
        _("Recorded as"), max_length=2, choices=[(role.value, role.label) for role in (Role.QC, Role.QA)]
    )
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Inspector"))
    # Null only where an imported log gives no date.
    inspected_on = models.DateField(_("Date inspected"), null=True, blank=True)
    report_number = models.CharField(_("Report number"), max_length=MARK, blank=True)
    # The part of the seam that was tested. With no length, it runs to the weld's end.
    tested_from = millimetres(_("Tested from (mm)"))
    tested_length = millimetres(_("Length tested (mm)"))
    defect = models.CharField(_("Defect"), max_length=12, choices=choices(DEFECTS), blank=True)
    criterion = models.CharField(_("Criterion"), max_length=200, blank=True)
    # Each has `start`, `length` and `depth` in mm (or null), and `rejectable`. UT may add `ultrasonic.READINGS`.
    indications = models.JSONField(_("Indications"), default=list, blank=True)
    rejected_pieces = models.PositiveIntegerField(_("Rejected pieces"), null=True, blank=True)
    equipment = models.ForeignKey(
        Equipment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Equipment")
    )
    # What was measured in a visual inspection, by the keys of `rules.visual`.
    readings = models.JSONField(_("Measurements"), null=True, blank=True)
    leniency_reason = models.TextField(_("Reason for accepting against the readings"), blank=True)
    note = models.TextField(_("Note"), blank=True)
    source = models.CharField(_("Source"), max_length=200, blank=True)
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="superseded_by"
    )
    correction_reason = models.TextField(_("Reason"), blank=True)
    client_id = models.UUIDField(null=True, blank=True)
    # When the list that it was entered on was read, which is as the inspector knew the weld.
    listed_at = models.DateTimeField(null=True, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    entered_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["client_id", "project"], name="one_per_client_id")]
        indexes = [models.Index(fields=["project", "inspected_on"])]

    def __str__(self) -> str:
        return f"{self.weld} {self.code}"

    def get_absolute_url(self) -> str:
        return reverse("weld", args=[self.project.code, self.weld_id])

    @property
    def is_rejection(self) -> bool:
        return self.verdict == Verdict.REJECTED

    @property
    def stretch(self) -> Stretch:
        return Stretch.of(self.tested_from, self.tested_length)

    @property
    def stretch_label(self) -> str:
        return str(self.stretch.within(self.weld.length))

    @property
    def is_partial(self) -> bool:
        return bool(self.tested_from or self.tested_length)

    @property
    def rejectable_spans(self) -> list[Span]:
        def exact(size: Any) -> Decimal | None:
            return None if size is None else Decimal(str(size))

        return [
            (exact(found["start"]), exact(found["length"]))
            for found in self.indications
            if found["rejectable"]
        ]

    @property
    def repair_label(self) -> str:
        return f"R{self.repair}" if self.repair else ""


class Repair(ProjectRecord):
    class Kind(models.TextChoices):
        WELDED = "welded", pgettext_lazy("repair", "Welded")
        GROUND = "ground", _("Only ground")

    weld = models.ForeignKey(Weld, models.PROTECT, related_name="repairs")
    number = models.PositiveSmallIntegerField(_("Repair"))
    kind = models.CharField(_("Kind of repair"), max_length=6, choices=Kind, default=Kind.WELDED)
    # The whole weld was made anew, on the engineer's decision in a nonconformance.
    replaces = models.BooleanField(_("Replaces the weld"), default=False)
    welders = models.ManyToManyField(Welder, related_name="repairs", verbose_name=_("Welders"))
    wps = models.CharField("WPS", max_length=MARK, blank=True)
    repaired_on = models.DateField(_("Date repaired"), null=True, blank=True)
    note = models.TextField(_("Note"), blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["weld", "number"], name="one_repair")]

    def __str__(self) -> str:
        return f"R{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("weld", args=[self.project.code, self.weld_id])

    @property
    def is_welded(self) -> bool:
        return self.kind != self.Kind.GROUND


class FactChange(ProjectRecord):
    """What a weld's facts were before a change, so that earlier results can be held to them."""

    weld = models.ForeignKey(Weld, models.CASCADE, related_name="fact_changes")
    # Results up to this id were entered before it.
    last_result_id = models.PositiveBigIntegerField()
    before = models.JSONField()
    changed_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]


class ProposedResult(ProjectRecord):
    """A result from a file that its importer may not record, or that could not be read. It clears nothing."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        ADOPTED = "adopted", _("Adopted")
        DISMISSED = "dismissed", _("Dismissed")

    weld = models.ForeignKey(Weld, models.PROTECT, related_name="proposed_results")
    repair = models.PositiveSmallIntegerField(default=0)
    # The method or the verdict is blank where it could not be read; `words` is then what the file said.
    method = models.CharField(max_length=2, choices=choices(METHODS), blank=True)
    verdict = models.CharField(max_length=8, choices=Verdict, blank=True)
    words = models.CharField(_("In the file"), max_length=200, blank=True)
    inspected_on = models.DateField(null=True, blank=True)
    report_number = models.CharField(max_length=MARK, blank=True)
    rejected_pieces = models.PositiveIntegerField(null=True, blank=True)
    source = models.CharField(max_length=200, blank=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        indexes = [models.Index(fields=["project", "state"])]

    @property
    def is_unread(self) -> bool:
        return not (self.method and self.verdict)

    @property
    def verdict_label(self) -> str:
        return gettext("Unread") if self.is_unread else self.get_verdict_display()


class InspectionRequest(ProjectRecord):
    weld = models.ForeignKey(Weld, models.CASCADE, related_name="requests")
    repair = models.PositiveSmallIntegerField(default=0)
    wanted_on = models.DateField(_("Wanted on"))
    note = models.TextField(_("Note"), blank=True)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=clock.now)
