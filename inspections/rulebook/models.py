from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qa_project.core.models import Project


class ProjectRules(models.Model):
    """The engineer's settings for a project's rule book; `rules.amend.Amendments` gives their shapes."""

    project = models.OneToOneField(Project, models.PROTECT, related_name="+")
    risk_category = models.CharField(_("Risk category"), max_length=4, blank=True)
    tightened = models.JSONField(_("Tightened rules"), default=dict)
    reduction = models.JSONField(_("UT reduction"), default=dict)
    own_rules = models.JSONField(_("The project's own rules"), default=list)
    tables = models.JSONField(default=dict)
    left_to_qc = models.JSONField(_("Left to QC"), default=list)

    def __str__(self) -> str:
        return self.project.rulebook

    def get_absolute_url(self) -> str:
        return reverse("rules", args=[self.project.code])
