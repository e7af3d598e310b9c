from django.db import models

from inspections.bolting.models import JointCheck
from inspections.ndt.models import Inspection
from qa_project.core.models import AppendOnly, Attachment, ProjectRecord

Result = Inspection | JointCheck


class ResultPhoto(ProjectRecord, AppendOnly):
    """A photo of a weld's result, or of a bolted joint's."""

    inspection = models.ForeignKey(Inspection, models.PROTECT, null=True, related_name="photos")
    joint_check = models.ForeignKey(JointCheck, models.PROTECT, null=True, related_name="photos")
    attachment = models.ForeignKey(Attachment, models.PROTECT, related_name="+")
    # Of the file as it was sent, so that sending it again adds nothing.
    sent_sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["pk"]

    @property
    def result(self) -> Result:
        result = self.inspection or self.joint_check
        assert result is not None
        return result
