from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.welds.models import KEY, MARK, Piece
from qa_project.core.models import ProjectRecord, User
from qa_project.kit import clock

# The source of the requirement rows.
SOURCE = "identity"
# The `fact` of a rejection that was made offline and could not be recorded.
STRAY_REJECTION = "rejection"


class IdentityQuestion(ProjectRecord):
    """It is not certain which steel some evidence belongs to. While it is open, it holds the pieces in doubt."""

    piece = models.ForeignKey(Piece, models.PROTECT, null=True, related_name="+")
    # Whichever piece has this match key is held too, now or later: the evidence was made under that mark.
    mark_key = models.CharField(max_length=KEY, blank=True)
    # What changed: a field of the piece, or the `number` of the weld. No key, since the weld may be removed.
    fact = models.CharField(max_length=12)
    weld_id = models.PositiveBigIntegerField(null=True)
    was = models.CharField(max_length=MARK, blank=True)
    # How many records there were under `was`. Null where there are some under another value too.
    evidence = models.PositiveIntegerField(null=True)
    # Of the offline entry.
    client_id = models.UUIDField(null=True)
    finding = models.JSONField()
    raised_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    raised_at = models.DateTimeField(default=clock.now)
    closed_at = models.DateTimeField(null=True)
    # Null where it ended by itself: the change was undone or changed again, or the rejection was recorded.
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(_("Reason"), blank=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["project"], condition=models.Q(closed_at=None), name="open_identity_questions"
            )
        ]

    def __str__(self) -> str:
        return self.piece.mark if self.piece else self.was

    def get_absolute_url(self) -> str:
        return reverse("identity-questions", args=[self.project.code])
