from django.db import models

from design_checks.models import CheckRevision, DesignCheck
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.models import ProjectRecord, User
from qa_project.kit import clock


class AttachedCheck(ProjectRecord):
    """A design check that a submittal or a change rests on, in whichever revision is its latest."""

    design_check = models.ForeignKey(DesignCheck, models.PROTECT, related_name="+")
    submittal = models.ForeignKey(Submittal, models.PROTECT, null=True, related_name="+")
    change = models.ForeignKey(Change, models.PROTECT, null=True, related_name="+")
    attached_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    attached_at = models.DateTimeField(default=clock.now)
    # The check's latest revision when the document was last approved, or when it was attached. Null from 0.1.0.
    rested_on = models.ForeignKey(CheckRevision, models.PROTECT, null=True, related_name="+")
    # Texts: what the engineer approved the document in spite of, and why it is reopened.
    accepted = models.JSONField(null=True)
    reopened = models.JSONField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submittal", "design_check"], name="one_check_on_submittal"),
            models.UniqueConstraint(fields=["change", "design_check"], name="one_check_on_change"),
        ]

    @property
    def document(self) -> Submittal | Change:
        document = self.submittal or self.change
        assert document
        return document
