from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from design_checks.engine.result import Result
from design_checks.models import CheckRevision
from inspections.nonconformances.models import Nonconformance, NonconformanceStep
from inspections.plans import facts
from inspections.plans.models import PlannedPart
from qa_project.core.models import AppendOnly, ProjectRecord, User
from qa_project.kit import clock
from qa_project.kit.messages import Text

NOT_RECOMPUTED = "not_recomputed"


class AsBuiltMeasurement(ProjectRecord, AppendOnly):
    """In mm, or a count of bolts. Of one part and quantity, the latest decides."""

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="as_built")
    part = models.ForeignKey(PlannedPart, models.PROTECT, related_name="+")
    # A key of the part's `specified`.
    quantity = models.CharField(max_length=20)
    specified = models.FloatField()
    measured = models.FloatField()
    note = models.TextField(_("Note"), blank=True)
    measured_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    measured_at = models.DateTimeField(default=clock.now)

    def get_absolute_url(self) -> str:
        return self.nonconformance.get_absolute_url()

    @property
    def finding(self) -> Text:
        measured, specified = {self.quantity: self.measured}, {self.quantity: self.specified}
        [found] = facts.contrast([self.quantity], facts.INSTEAD_OF, measured, specified)
        return Text("{part} – {finding}", part=self.part.name, finding=found)


class AsBuiltCalculation(ProjectRecord, AppendOnly):
    """A connection recomputed as built. It is stored only with a decision to use it as is."""

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="as_built_calculations")
    decision = models.OneToOneField(NonconformanceStep, models.PROTECT, related_name="+")
    revision = models.ForeignKey(CheckRevision, models.PROTECT, related_name="+")
    # The ids of the measurements that it takes.
    measurements = models.JSONField()
    inputs = models.JSONField()
    overrides = models.JSONField()
    # Null where it was not recomputed, and then `problems` says why. Both lists hold Texts.
    stored_result = models.JSONField(null=True)
    problems = models.JSONField()
    assumptions = models.JSONField()

    @cached_property
    def result(self) -> Result | None:
        return Result.model_validate(self.stored_result) if self.stored_result else None

    @property
    def verdict(self) -> str:
        return self.result.verdict if self.result else NOT_RECOMPUTED
