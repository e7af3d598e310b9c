from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.rules.documents import DRAWINGS, KINDS, party_of
from inspections.welds.models import KEY, MARK, SORT_KEY, Piece, choices
from qa_project.core.models import AppendOnly, Attachment, ProjectRecord, Role, User
from qa_project.kit import clock

LONGEST_LABEL = 12


class Standing(models.TextChoices):
    """Of a revision. A submittal's status is that of its latest revision."""

    IN_REVIEW = "in_review", _("In review")
    APPROVED = "approved", _("Approved")
    AS_NOTED = "approved_as_noted", _("Approved as noted")
    RETURNED = "returned", _("Returned for revision")
    REJECTED = "rejected", _("Rejected")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


APPROVING = (Standing.APPROVED, Standing.AS_NOTED)
SENT_BACK = (Standing.RETURNED, Standing.REJECTED)
DECISIONS = [(decision.value, decision.label) for decision in (*APPROVING, *SENT_BACK)]


class Submittal(ProjectRecord):
    """One numbered document, through all its revisions."""

    number = models.CharField(_("Document number"), max_length=MARK)
    key = models.CharField(max_length=KEY)
    sort_key = models.CharField(max_length=SORT_KEY)
    kind = models.CharField(_("Kind of document"), max_length=30, choices=choices(KINDS))
    title = models.CharField(_("Title"), max_length=200, blank=True)
    status = models.CharField(_("Status"), max_length=20, choices=Standing, default=Standing.IN_REVIEW)
    # Approved, but a design check that it rests on has changed since.
    is_reopened = models.BooleanField(_("Reopened"), default=False)
    # For whoever's turn it is.
    due_on = models.DateField(_("Due date"), null=True)
    latest = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    # The last one approved. It stays in force while a later one is in review or sent back.
    in_force = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    # Revisions up to this sequence number are void.
    withdrawn_through = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_submittal")]
        indexes = [models.Index(fields=["project", "sort_key"]), models.Index(fields=["project", "status"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("submittal", args=[self.project.code, self.pk])

    @property
    def party(self) -> str:
        """The role that submits it."""
        return party_of(self.kind)

    @property
    def is_drawing(self) -> bool:
        return self.kind in DRAWINGS

    @property
    def turn(self) -> str:
        """The role that must act, if any."""
        if self.status == Standing.IN_REVIEW:
            return Role.ENGINEER.value
        return self.party if self.status in SENT_BACK else ""


class Revision(ProjectRecord, AppendOnly):
    """A file as it was submitted. What it covers is part of what the engineer approves."""

    submittal = models.ForeignKey(Submittal, models.PROTECT, related_name="revisions")
    sequence = models.PositiveIntegerField()
    label = models.CharField(pgettext_lazy("submittal", "Revision"), max_length=LONGEST_LABEL)
    file = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    page_count = models.PositiveIntegerField()
    note = models.TextField(_("Note"), blank=True)
    # Besides the pieces whose `drawing` is the submittal's number.
    pieces = models.ManyToManyField(Piece, related_name="+")
    storeys = models.JSONField(default=list)
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["sequence"]
        constraints = [
            models.UniqueConstraint(fields=["submittal", "sequence"], name="one_submittal_revision")
        ]

    def __str__(self) -> str:
        return f"{self.submittal.number} ({self.label})"

    def get_absolute_url(self) -> str:
        return reverse("submittal-revision", args=[self.project.code, self.pk])

    @property
    def decision(self) -> str:
        return self.review.decision if hasattr(self, "review") else ""

    @property
    def standing_label(self) -> str:
        return str(Standing(self.standing).label)

    @property
    def standing(self) -> str:
        submittal = self.submittal
        if self.sequence <= submittal.withdrawn_through:
            return Standing.WITHDRAWN.value
        if self.pk in (submittal.latest_id, submittal.in_force_id) or self.decision in SENT_BACK:
            return self.decision or Standing.IN_REVIEW.value
        return Standing.SUPERSEDED.value


class SubmittalReview(ProjectRecord, AppendOnly):
    revision = models.OneToOneField(Revision, models.PROTECT, related_name="review")
    decision = models.CharField(_("Decision"), max_length=20, choices=DECISIONS)
    comment = models.TextField(_("Comment"), blank=True)
    # Of the bytes that were decided on.
    sha256 = models.CharField(max_length=64)
    # Earlier than `recorded_at` for a decision first given on paper.
    decided_on = models.DateField(_("Date of the decision"))
    objections = models.JSONField(default=list)
    override_reason = models.TextField(_("Reason for approving despite the objections"), blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)


class PinnedComment(ProjectRecord, AppendOnly):
    """`x` and `y` are shares of the page as it is shown, from its top left corner."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="comments")
    number = models.PositiveIntegerField()
    page = models.PositiveIntegerField()
    x = models.FloatField()
    y = models.FloatField()
    text = models.TextField(_("Comment"))
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    written_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["number"]


class DocumentExemption(ProjectRecord):
    """The engineer's word that the project has no use for a required document, as with studs."""

    kind = models.CharField(max_length=30, choices=choices(KINDS))
    reason = models.TextField(_("Reason"))
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "kind"], name="one_document_exemption")]


class Package(ProjectRecord):
    """Files uploaded together. They become revisions once their numbers are confirmed."""

    kind = models.CharField(max_length=30, choices=choices(KINDS))
    files = models.ManyToManyField(Attachment, related_name="+")
    # Why each of the other files could not be taken.
    left_out = models.JSONField(default=list)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    closed_at = models.DateTimeField(null=True)

    def get_absolute_url(self) -> str:
        return reverse("submittal-package", args=[self.project.code, self.pk])
