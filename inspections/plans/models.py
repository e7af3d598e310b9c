from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from design_checks.engine.result import Specified
from design_checks.models import CheckRevision, DesignCheck
from inspections.bolting.models import BoltedJoint
from inspections.welds.models import Piece, Weld, choices
from qa_project.core.models import ProjectRecord, User
from qa_project.kit import clock
from qa_project.kit.messages import N_, Text

PIECE_ENDS = {"start": N_("First end"), "end": N_("Second end")}


class PartKind(models.TextChoices):
    """Each is the name of a list in the engine's result."""

    WELD = "welds"
    BOLTS = "bolt_groups"
    CUT = "flange_cuts"
    ZONE = "protected_zones"


# The "other" inspection that such a part asks of its piece.
TASK_OF: dict[str, str] = {PartKind.CUT: "rbs", PartKind.ZONE: "protected-zones"}


class PlannedConnection(ProjectRecord):
    """A design check applied to one end of a piece."""

    design_check = models.ForeignKey(DesignCheck, models.PROTECT, related_name="+")
    revision = models.ForeignKey(CheckRevision, models.PROTECT, related_name="+")
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="planned_connections")
    piece_end = models.CharField(_("End of the piece"), max_length=5, choices=choices(PIECE_ENDS))
    applied_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    applied_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["piece", "piece_end", "design_check"], name="one_planned_connection"
            )
        ]

    def __str__(self) -> str:
        return f"{self.piece.mark} {self.design_check.number}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.project.code, self.pk])

    @property
    def end_title(self) -> Text:
        return Text(PIECE_ENDS[self.piece_end])

    @property
    def staleness(self) -> Text | None:
        """Why its revision is no longer the one to build to."""
        record, applied = self.design_check, self.revision.sequence
        if record.in_force is None:
            return Text("The design check {number} was withdrawn.", number=record.number)
        if record.in_force_id == self.revision_id:
            return Text.from_json(record.overturned) if record.overturned else None
        return Text(
            "This plan rests on revision {applied} of {number}, which revision {current} has superseded.",
            applied=applied,
            number=record.number,
            current=record.in_force.sequence,
        )


class PlannedPart(ProjectRecord):
    """One weld, bolt group, flange cut or protected zone of a planned connection."""

    connection = models.ForeignKey(PlannedConnection, models.CASCADE, related_name="parts")
    kind = models.CharField(max_length=20, choices=PartKind)
    # The engine's id, and which of the welds that share it.
    key = models.CharField(max_length=80)
    ordinal = models.PositiveSmallIntegerField(default=1)
    title = models.JSONField()
    # What the connection's revision asks. Null once it no longer has this part.
    specified = models.JSONField(null=True)
    # What was asked when work began. Until then it follows `specified`.
    built_to = models.JSONField()
    weld = models.OneToOneField(Weld, models.SET_NULL, null=True, related_name="planned_part")
    joint = models.OneToOneField(BoltedJoint, models.SET_NULL, null=True, related_name="planned_part")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["connection", "kind", "key", "ordinal"], name="one_planned_part")
        ]

    def __str__(self) -> str:
        return str(self.record or self.connection)

    @property
    def record(self) -> Weld | BoltedJoint | None:
        return self.weld or self.joint

    @property
    def name(self) -> Text:
        title = Text.from_json(self.title)
        return Text("{number} {part}", number=self.record.number, part=title) if self.record else title

    @property
    def calculated(self) -> Any:
        """The engine's own description of it, if the connection's revision has one."""
        listed: list[Specified] = getattr(self.connection.revision.result, self.kind)
        return next((item for item in listed if item.id == self.key), None) if self.specified else None
