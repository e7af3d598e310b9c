from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.welds.models import Piece, Weld
from qa_project.core.models import AppendOnly, Attachment, ProjectRecord, User
from qa_project.kit import clock


class Change(ProjectRecord):
    """A departure from the design drawings. What was proposed never changes; only its status does."""

    class Kind(models.TextChoices):
        SIZE = "size", pgettext_lazy("change", "Size")
        DETAIL = "detail", pgettext_lazy("change", "Detail")
        POSITION = "position", pgettext_lazy("change", "Position")
        MATERIAL = "material", pgettext_lazy("change", "Material")
        ADDITION = "addition", pgettext_lazy("change", "Added weld or part")

    class Status(models.TextChoices):
        OPEN = "open", _("With the designer")
        APPROVED = "approved", _("Approved")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    number = models.CharField(max_length=20)
    kind = models.CharField(_("What changes"), max_length=10, choices=Kind)
    title = models.CharField(_("Title"), max_length=200)
    design_drawing = models.CharField(_("Design drawing"), max_length=200, blank=True)
    as_designed = models.TextField(_("As designed"))
    as_proposed = models.TextField(_("As proposed"))
    reason = models.TextField(_("Reason"))
    is_built = models.BooleanField(_("Already built this way"), default=False)
    file = models.ForeignKey(Attachment, models.PROTECT, null=True, related_name="+")
    # The pieces of its welds are among them.
    pieces = models.ManyToManyField(Piece, related_name="changes", verbose_name=_("Pieces"))
    welds = models.ManyToManyField(Weld, related_name="changes", verbose_name=_("Welds"))
    status = models.CharField(_("Status"), max_length=10, choices=Status, default=Status.OPEN)
    # Approved, but a design check that it rests on has changed since.
    is_reopened = models.BooleanField(_("Reopened"), default=False)
    due_on = models.DateField(_("Due date"), null=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_design_change")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.project.code, self.pk])


class ChangeDecision(ProjectRecord, AppendOnly):
    """The designer's answer as the supervising engineer recorded it: an entry of the technical record."""

    change = models.OneToOneField(Change, models.PROTECT, related_name="decision")
    entry = models.PositiveIntegerField(_("Entry in the technical record"))
    approved = models.BooleanField()
    designer = models.CharField(_("Designer"), max_length=200)
    reference = models.CharField(_("Letter number"), max_length=120)
    letter = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    decided_on = models.DateField(_("Date of the decision"))
    comment = models.TextField(_("Comment"), blank=True)
    objections = models.JSONField(default=list)
    override_reason = models.TextField(_("Reason for approving despite the objections"), blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)
