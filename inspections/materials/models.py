from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.rules.materials import STRESS_UNITS
from inspections.welds.models import KEY, MARK, Piece, Weld, millimetres
from qa_project.core.models import AppendOnly, Attachment, ProjectRecord, User
from qa_project.kit import clock


def reading(label: Any) -> Any:
    return models.DecimalField(label, max_digits=9, decimal_places=3, null=True, blank=True)


class Material(ProjectRecord):
    """A heat or a lot, with what its certificate says. Null is a value that it does not give."""

    class Kind(models.TextChoices):
        HEAT = "heat", _("Steel heat")
        CONSUMABLE = "consumable", _("Consumable lot")
        BOLTS = "bolts", _("Bolt lot")
        STUDS = "studs", _("Stud lot")

    kind = models.CharField(_("Kind of material"), max_length=12, choices=Kind)
    number = models.CharField(_("Heat or lot number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    # For bolts, one of rules.materials.BOLT_GRADES.
    grade = models.CharField(_("Grade or class"), max_length=MARK, blank=True)
    maker = models.CharField(_("Maker"), max_length=150, blank=True)
    certificate_number = models.CharField(_("Certificate number"), max_length=MARK, blank=True)
    scan = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Scan")
    )
    diameter = millimetres(_("Diameter (mm)"))
    length = millimetres(_("Length (mm)"))
    thickness = millimetres(_("Thickness (mm)"))
    anchor_rods = models.BooleanField(_("For anchor rods"), default=False)
    stress_unit = models.CharField(
        _("Unit of stress"), max_length=8, choices=[(unit, unit) for unit in STRESS_UNITS], default="MPa"
    )
    specified_fy = reading(_("Specified yield strength"))
    fy = reading(_("Yield strength, Fy"))
    fu = reading(_("Tensile strength, Fu"))
    elongation = reading(_("Elongation on 50 mm (%)"))
    charpy_joules = reading(_("Charpy energy (J)"))
    charpy_celsius = reading(_("Charpy temperature (°C)"))
    warm_charpy_joules = reading(_("Second Charpy energy (J)"))
    warm_charpy_celsius = reading(_("Second Charpy temperature (°C)"))
    withdrawal_reason = models.TextField(_("Reason for withdrawing"), blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    pieces = models.ManyToManyField(Piece, related_name="materials")
    welds = models.ManyToManyField(Weld, related_name="materials")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "kind", "key"], name="one_material")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("material", args=[self.project.code, self.pk])

    @property
    def goes_into_welds(self) -> bool:
        return self.kind == self.Kind.CONSUMABLE

    @property
    def given_values(self) -> list[tuple[Any, Decimal, str]]:
        """The label, value and unit of stress of each number that the certificate gives."""
        return [
            (field.verbose_name, value, self.stress_unit if field.name in STRESSES else "")
            for field in self._meta.fields
            if isinstance(value := getattr(self, field.attname), Decimal)
        ]


class OverturnedFailure(ProjectRecord, AppendOnly):
    """A correction after which a certificate that was in use no longer failed as it had."""

    material = models.ForeignKey(Material, models.PROTECT, related_name="+")
    finding = models.JSONField()  # a Text
    reason = models.TextField(_("Reason"))
    corrected_by = models.ForeignKey(User, models.PROTECT, related_name="+")


class NewSteel(ProjectRecord, AppendOnly):
    """A heat that was recorded on a piece after a nonconformance had ordered steel of it replaced."""

    piece = models.ForeignKey(Piece, models.PROTECT, related_name="+")
    material = models.ForeignKey(Material, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)


STRESSES = ("specified_fy", "fy", "fu")
COMMON_FIELDS = ("number", "grade", "maker", "certificate_number")
_TENSILE = ("stress_unit", "fy", "fu", "elongation")
_CHARPY = ("charpy_joules", "charpy_celsius")
FIELDS_OF_KIND: dict[str, tuple[str, ...]] = {
    Material.Kind.HEAT: ("thickness", "anchor_rods", "specified_fy", *_TENSILE, *_CHARPY),
    Material.Kind.CONSUMABLE: ("diameter", *_CHARPY, "warm_charpy_joules", "warm_charpy_celsius"),
    Material.Kind.BOLTS: ("diameter", "length"),
    Material.Kind.STUDS: ("diameter", "length", *_TENSILE),
}
