from datetime import date
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.rules.facts import POSITIONS, WELD_TYPES
from inspections.rules.wps import PROCESSES, Procedure, Span, heat_input
from inspections.welds.models import KEY, MARK, choices, millimetres
from qa_project.core.models import Attachment, ProjectRecord, User

PROCESS_CHOICES = [(process, process) for process in PROCESSES]


def quantity(label: Any) -> Any:
    return models.DecimalField(label, max_digits=9, decimal_places=3)


class Pqr(ProjectRecord):
    """The record of a procedure test: what was really welded, and how it came out."""

    number = models.CharField(_("PQR number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    process = models.CharField(_("Process"), max_length=4, choices=PROCESS_CHOICES)
    tested_on = models.DateField(_("Test date"))
    laboratory = models.CharField(_("Laboratory"), max_length=200, blank=True)
    base_metal = models.CharField(_("Base metal"), max_length=200)
    filler = models.CharField(_("Filler metal"), max_length=200)
    position = models.CharField(_("Position"), max_length=2, choices=choices(POSITIONS))
    thickness = quantity(_("Test plate (mm)"))
    current = quantity(_("Current (A)"))
    voltage = quantity(_("Voltage (V)"))
    speed = quantity(_("Travel speed (mm/min)"))
    passed = models.BooleanField(_("The specimens passed"))
    results = models.TextField(_("Test results"), blank=True)
    report = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_pqr")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("pqr", args=[self.project.code, self.pk])


class Wps(ProjectRecord):
    """One revision of a WPS. Once approved its variables never change; a correction is a new revision."""

    class Status(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("WPS", "Draft")
        SUBMITTED = "submitted", pgettext_lazy("WPS", "Awaiting approval")
        RETURNED = "returned", pgettext_lazy("WPS", "Returned")
        APPROVED = "approved", pgettext_lazy("WPS", "Approved")
        REVOKED = "revoked", pgettext_lazy("WPS", "Revoked")

    class Groove(models.TextChoices):
        SQUARE = "square", _("Square groove")
        V = "v", _("Single V")
        DOUBLE_V = "double-v", _("Double V")
        BEVEL = "bevel", _("Single bevel")
        DOUBLE_BEVEL = "double-bevel", _("Double bevel")

    class Passes(models.TextChoices):
        MULTIPLE = "multiple", _("Multiple passes")
        SINGLE = "single", _("Single pass")

    number = models.CharField(_("WPS number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    revision = models.PositiveSmallIntegerField(_("Revision"), default=0)
    title = models.CharField(_("Title"), max_length=120, blank=True)
    status = models.CharField(_("Status"), max_length=10, choices=Status, default=Status.DRAFT)
    prequalified = models.BooleanField(_("Prequalified"), default=False)
    pqrs = models.ManyToManyField(Pqr, related_name="procedures", verbose_name=_("Supporting PQRs"))

    process = models.CharField(_("Process"), max_length=4, choices=PROCESS_CHOICES)
    base_metal = models.CharField(_("Base metal"), max_length=200)
    high_strength = models.BooleanField(_("Higher-strength steel"), default=False)
    weld_types = models.JSONField(_("Weld types"), default=list)
    joints = models.JSONField(_("Joint types"), default=list)
    positions = models.JSONField(_("Positions"), default=list)
    downhill = models.BooleanField(_("Vertical welds run downhill"), default=False)
    thickness_min = quantity(_("Thickness from (mm)"))
    thickness_max = millimetres(_("Thickness to (mm)"))  # null: unlimited

    groove = models.CharField(_("Groove"), max_length=12, choices=Groove, blank=True)
    groove_angle = models.PositiveSmallIntegerField(_("Groove angle (°)"), null=True, blank=True)
    root_opening = millimetres(_("Root opening (mm)"))
    root_face = millimetres(_("Root face (mm)"))
    backing = models.BooleanField(_("With backing"), default=False)
    back_gouging = models.BooleanField(_("Back-gouged"), default=False)
    passes = models.CharField(_("Passes"), max_length=8, choices=Passes, default=Passes.MULTIPLE)

    filler = models.CharField(_("Filler metal"), max_length=200)
    filler_diameter = millimetres(_("Filler diameter (mm)"))
    low_hydrogen = models.BooleanField(_("Low-hydrogen filler"), default=False)
    toughness = models.PositiveSmallIntegerField(_("Filler Charpy energy (J)"), null=True, blank=True)
    toughness_temperature = models.SmallIntegerField(_("Charpy test temperature (°C)"), null=True, blank=True)
    toughness_warm = models.PositiveSmallIntegerField(_("Charpy energy at 21 °C (J)"), null=True, blank=True)
    gas = models.CharField(_("Shielding gas or flux"), max_length=200, blank=True)
    gas_flow_min = models.PositiveSmallIntegerField(_("Gas flow from (L/min)"), null=True, blank=True)
    gas_flow_max = models.PositiveSmallIntegerField(_("Gas flow to (L/min)"), null=True, blank=True)

    polarity = models.CharField(
        _("Polarity"), max_length=4, choices=[(name, name) for name in ("DCEP", "DCEN", "AC")], blank=True
    )
    current_min = quantity(_("Current from (A)"))
    current_max = quantity(_("Current to (A)"))
    voltage_min = quantity(_("Voltage from (V)"))
    voltage_max = quantity(_("Voltage to (V)"))
    speed_min = quantity(_("Travel speed from (mm/min)"))
    speed_max = quantity(_("Travel speed to (mm/min)"))

    preheat = models.SmallIntegerField(_("Least preheat (°C)"))
    preheat_by_table = models.BooleanField(_("Thicker parts take the table's preheat"), default=False)
    interpass = models.SmallIntegerField(_("Highest interpass temperature (°C)"))
    post_heat = models.SmallIntegerField(_("Post-heat (°C)"), null=True, blank=True)
    note = models.TextField(_("Note"), blank=True)

    # Everyone who wrote or submitted this revision; none of them may approve it.
    authors = models.ManyToManyField(User, related_name="+")
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision_note = models.TextField(blank=True)
    approved_on = models.DateField(_("In force from"), null=True)
    revoked_from = models.DateField(_("Void from"), null=True)
    revocation_reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "key", "revision"], name="one_wps_revision")
        ]

    def __str__(self) -> str:
        return f"{self.number} rev. {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("wps", args=[self.project.code, self.pk])

    def is_void_on(self, day: date) -> bool:
        return self.revoked_from is not None and day >= self.revoked_from

    @property
    def is_editable(self) -> bool:
        return self.status in (self.Status.DRAFT, self.Status.RETURNED)

    @property
    def type_labels(self) -> list[str]:
        return [str(label) for value, label in choices(WELD_TYPES) if value in self.weld_types]

    @cached_property
    def procedure(self) -> Procedure:
        return Procedure(
            process=self.process,
            weld_types=self.weld_types,
            joints=self.joints,
            positions=self.positions,
            thickness=Span(self.thickness_min, self.thickness_max),
            current=Span(self.current_min, self.current_max),
            voltage=Span(self.voltage_min, self.voltage_max),
            speed=Span(self.speed_min, self.speed_max),
            preheat=self.preheat,
            interpass=self.interpass,
            preheat_by_table=self.preheat_by_table,
            low_hydrogen=self.low_hydrogen,
            high_strength=self.high_strength,
            downhill=self.downhill,
            prequalified=self.prequalified,
            toughness=self.toughness,
            toughness_temperature=self.toughness_temperature,
            toughness_warm=self.toughness_warm,
        )

    @property
    def heat_input(self) -> Span:
        """kJ/mm, from the coldest to the hottest settings that the ranges allow."""
        return Span(
            round(heat_input(self.voltage_min, self.current_min, self.speed_max), 2),
            round(heat_input(self.voltage_max, self.current_max, self.speed_min), 2),
        )
