from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import METHODS
from inspections.rules.validity import Term
from inspections.welds.models import KEY, MARK
from qa_project.core.models import Attachment, ProjectRecord, User
from qa_project.kit.messages import N_

BOLTING = "bolting"
CERTIFIED_METHODS = METHODS | {BOLTING: N_("Bolting inspection")}


class Level(models.IntegerChoices):
    ASSISTANT = 1, "I"
    INSPECTOR = 2, "II"
    SENIOR = 3, "III"


class Paper(ProjectRecord):
    """A document that holds for a term. Corrections are kept in the audit trail; none is ever deleted."""

    number = models.CharField(_("Certificate number"), max_length=MARK, blank=True)
    issuer = models.CharField(_("Issued by"), max_length=150, blank=True)
    valid_from = models.DateField(_("Valid from"))
    valid_until = models.DateField(_("Valid until"))
    revoked_from = models.DateField(_("Revoked from"), null=True, blank=True)
    revocation_reason = models.TextField(_("Reason"), blank=True)
    scan = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Scan")
    )
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        abstract = True

    @property
    def term(self) -> Term:
        return Term(self.valid_from, self.valid_until, self.revoked_from)

    def covers(self, day: date) -> bool:
        return self.term.covers(day)


class InspectorCertificate(Paper):
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Inspector"))
    methods = models.JSONField(_("Methods"), default=list)  # keys of CERTIFIED_METHODS
    level = models.PositiveSmallIntegerField(
        pgettext_lazy("certificate", "Level"), choices=Level, default=Level.INSPECTOR
    )

    @property
    def method_labels(self) -> list[str]:
        return [
            method if method in METHODS else gettext(CERTIFIED_METHODS[method]) for method in self.methods
        ]

    def __str__(self) -> str:
        return f"{self.inspector.username} {self.number}".strip()

    def get_absolute_url(self) -> str:
        return reverse("inspector-certificate", args=[self.project.code, self.pk])


class Equipment(ProjectRecord):
    class Kind(models.TextChoices):
        UT_SET = "ut-set", _("UT set")
        YOKE = "yoke", _("Magnetic yoke")
        GAUGE = "gauge", _("Weld gauge")
        WRENCH = "wrench", _("Torque wrench")
        TENSION_CALIBRATOR = "tension-calibrator", _("Bolt tension calibrator")

    kind = models.CharField(_("Kind of equipment"), max_length=20, choices=Kind)
    serial = models.CharField(_("Serial number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    description = models.CharField(_("Make and model"), max_length=150, blank=True)
    # No longer offered on forms, and no longer the subject of notices.
    retired = models.BooleanField(_("No longer in use"), default=False)

    class Meta:
        ordering = ["kind", "key"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_equipment")]

    def __str__(self) -> str:
        return self.serial

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.project.code, self.pk])


KIND_FOR_METHOD = {"VT": Equipment.Kind.GAUGE, "UT": Equipment.Kind.UT_SET, "MT": Equipment.Kind.YOKE}


class Calibration(Paper):
    equipment = models.ForeignKey(
        Equipment, models.PROTECT, related_name="calibrations", verbose_name=_("Equipment")
    )

    def __str__(self) -> str:
        return f"{self.equipment} {self.number}".strip()

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.project.code, self.equipment_id])
