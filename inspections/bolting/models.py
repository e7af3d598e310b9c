from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.checklists.models import Entry, Inspected, TaskRecord, facts_seen
from inspections.credentials.models import Equipment
from inspections.materials.models import Material
from inspections.rules.bolting import PRETENSIONING, TIGHTENING_METHODS, BoltFacts, bolt_name
from inspections.rules.owed import State
from inspections.welds.models import KEY, MARK, REMOVED, SORT_KEY, STATUS_CHOICES, Piece, choices, millimetres
from qa_project.core.models import ProjectRecord

# The source of a joint's requirement rows.
JOINT = "bolted-joint"


class RegisteredJoints(models.Manager["BoltedJoint"]):
    """Without the removed ones, which are kept only because void records name them."""

    def get_queryset(self) -> models.QuerySet["BoltedJoint"]:
        return super().get_queryset().exclude(key__startswith=REMOVED)


class BoltedJoint(ProjectRecord):
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="bolted_joints", verbose_name=_("Piece"))
    number = models.CharField(_("Joint number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    place = models.CharField(_("Place on the piece"), max_length=120, blank=True)
    bolts = models.PositiveSmallIntegerField(_("Number of bolts"), null=True, blank=True)
    grade = models.CharField(_("Bolt grade"), max_length=MARK, blank=True)
    diameter = millimetres(_("Bolt diameter"))
    length = millimetres(_("Bolt length"))
    method = models.CharField(
        _("Tightening method"), max_length=20, choices=choices(TIGHTENING_METHODS), blank=True
    )
    sloped_faces = models.PositiveSmallIntegerField(_("Sloped faces"), default=0)
    lot = models.ForeignKey(Material, models.PROTECT, null=True, related_name="+", verbose_name=_("Bolt lot"))
    source = models.CharField(_("Source"), max_length=200, blank=True)
    # The most pressing state among its requirement rows.
    status = models.CharField(
        _("Status"), max_length=12, choices=STATUS_CHOICES, default=State.UNPLANNED.value
    )
    sort_key = models.CharField(max_length=SORT_KEY)

    objects = RegisteredJoints()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["piece", "key"], name="one_bolted_joint")]
        indexes = [models.Index(fields=["project", "sort_key"])]

    def __str__(self) -> str:
        return f"{self.piece.mark}/{self.number}"

    def get_absolute_url(self) -> str:
        if self.key.startswith(REMOVED):
            return reverse("piece", args=[self.project.code, self.piece_id])
        return reverse("bolted-joint", args=[self.project.code, self.pk])

    @property
    def facts(self) -> BoltFacts:
        return BoltFacts(self.grade, self.diameter, self.length, self.method, self.sloped_faces)

    @property
    def designation(self) -> str:
        """Such as `8 × M24×90 10.9`."""
        size = bolt_name(self.diameter, self.length) if self.diameter else ""
        return " ".join(filter(None, [f"{self.bolts} ×" if self.bolts else "", size, self.grade]))


class LotVerification(Inspected):
    """Sample assemblies of a lot, tightened in a tension calibrator. Its verdict follows from the tables."""

    lot = models.ForeignKey(Material, models.PROTECT, related_name="+", verbose_name=_("Bolt lot"))
    method = models.CharField(_("Tightening method"), max_length=20, choices=choices(PRETENSIONING))
    tensions = models.JSONField(_("Tensions reached (kN)"))
    calibrator = models.ForeignKey(
        Equipment, models.PROTECT, related_name="+", verbose_name=_("Bolt tension calibrator")
    )
    wrench = models.ForeignKey(
        Equipment, models.PROTECT, null=True, related_name="+", verbose_name=_("Torque wrench")
    )
    torque = models.PositiveIntegerField(_("Torque set (N·m)"), null=True, blank=True)
    facts_seen = facts_seen()

    STATED = ("day", "lot", "method", "tensions", "calibrator", "wrench", "torque", "note")

    def __str__(self) -> str:
        return str(self.lot)

    def get_absolute_url(self) -> str:
        return reverse("lot-verifications", args=[self.project.code])

    @property
    def subject(self) -> models.Model:
        return self.lot


class OfJoint(models.Model):
    joint = models.ForeignKey(BoltedJoint, models.PROTECT, related_name="%(class)ss")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.joint)

    def get_absolute_url(self) -> str:
        return self.joint.get_absolute_url()

    @property
    def subject(self) -> models.Model:
        return self.joint


class Tightening(OfJoint, Entry):
    number = models.PositiveSmallIntegerField(_("Tightening"))  # from 1; a correction keeps it
    # Null where the joint named no lot yet.
    lot = models.ForeignKey(Material, models.PROTECT, null=True, related_name="+", verbose_name=_("Bolt lot"))
    wrench = models.ForeignKey(
        Equipment, models.PROTECT, null=True, related_name="+", verbose_name=_("Torque wrench")
    )

    STATED = ("day", "lot", "wrench", "note")

    class Meta(Entry.Meta):
        pass


class JointCheck(OfJoint, TaskRecord):
    # The number of the tightening that it saw; 0 before any.
    tightening = models.PositiveSmallIntegerField(_("Tightening"), default=0)
    turn = models.PositiveSmallIntegerField(_("Turn measured (°)"), null=True, blank=True)

    STATED = ("stage", "day", "passed", "failed", "turn", "note")

    class Meta(Entry.Meta):
        pass
