from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.welds.models import MARK, Piece
from qa_project.core.models import AppendOnly, ProjectRecord, User
from qa_project.kit import clock
from qa_project.kit.messages import Text


class Waiver(ProjectRecord):
    """The engineer lets a piece go in spite of these blockers. They stay owed."""

    number = models.CharField(_("Number"), max_length=20)
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="waivers")
    reason = models.TextField(_("Reason"))
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=clock.now)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_waiver_number")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.project.code, self.piece_id])

    @property
    def is_in_force(self) -> bool:
        return any(blocker.lapsed_at is None for blocker in self.blockers.all())


class WaivedBlocker(ProjectRecord):
    """A blocker as it stood. Once it is settled or changes, the waiver never covers it again."""

    waiver = models.ForeignKey(Waiver, models.PROTECT, related_name="blockers")
    fingerprint = models.CharField(max_length=64)
    # From `gate.Blocker.as_json`, with `waived_work.Saw` under "saw".
    stood = models.JSONField()
    lapsed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]


class Release(ProjectRecord, AppendOnly):
    class Scope(models.TextChoices):
        PIECE = "piece", _("Piece")
        SHIPMENT = "shipment", _("Shipment")
        STOREY = "storey", _("Storey")

    number = models.CharField(_("Number"), max_length=20)
    scope = models.CharField(max_length=10, choices=Scope)
    # The piece's mark, the shipment's name or the storey.
    name = models.CharField(_("Name"), max_length=120)
    note = models.TextField(_("Note"), blank=True)
    released_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    released_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_release_number")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("release", args=[self.project.code, self.pk])


class ReleasedPiece(ProjectRecord):
    release = models.ForeignKey(Release, models.PROTECT, related_name="lines")
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="release_lines")
    # As they were on the day.
    mark = models.CharField(max_length=MARK)
    settled = models.PositiveIntegerField()
    waived = models.ManyToManyField(WaivedBlocker, related_name="+")
    # From `basis.basis_of`. Null in a line of 0.1.0 until the piece is next judged.
    basis = models.JSONField(null=True)
    is_latest = models.BooleanField(default=True)
    # Set by the first later finding or change of its basis, and never cleared: the piece is released again instead.
    affected_at = models.DateTimeField(null=True)
    findings = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(
                fields=["project"],
                condition=models.Q(is_latest=True, affected_at__isnull=False),
                name="affected_releases",
            )
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["piece"], condition=models.Q(is_latest=True), name="one_latest_release"
            )
        ]


class LatePiece(ProjectRecord, AppendOnly):
    """The first piece that joined a storey after its release, which from then on no longer covers the storey."""

    release = models.OneToOneField(Release, models.PROTECT, related_name="late_piece")
    piece = models.ForeignKey(Piece, models.PROTECT, related_name="+")
    mark = models.CharField(max_length=MARK)
    joined_at = models.DateTimeField(default=clock.now)

    @property
    def finding(self) -> Text:
        return Text("Piece {mark} joined the storey after its release.", mark=self.mark)
