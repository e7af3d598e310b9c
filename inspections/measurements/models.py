from django.db import models
from django.utils.translation import gettext_lazy as _

from inspections.ndt.models import Inspection
from qa_project.core.models import AppendOnly, ProjectRecord, User
from qa_project.kit import clock


class VerdictDecision(ProjectRecord, AppendOnly):
    """The engineer's word on an acceptance that the readings do not bear out. The latest one holds."""

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="decisions")
    case = models.CharField(max_length=64, db_index=True)  # see `assessing.case_of`
    approved = models.BooleanField()
    reason = models.TextField(_("Reason"))
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)

    def get_absolute_url(self) -> str:
        return self.inspection.get_absolute_url()
