from django import forms
from django.utils.translation import gettext_lazy as _

from design_checks.models import DesignCheck, Status
from inspections.changes.models import Change
from inspections.submittals.models import Submittal
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.kit.fields import WholeNumberField


class CheckField(forms.ModelChoiceField):
    def label_from_instance(self, record: DesignCheck) -> str:
        return f"{record.number} · {record.title}"


class AttachCheckForm(ProjectBoundForm):
    design_check = CheckField(
        DesignCheck.objects.exclude(status=Status.WITHDRAWN).order_by("-pk"), label=_("Design check")
    )
    submittal = forms.ModelChoiceField(Submittal.objects.all(), required=False, widget=forms.HiddenInput)
    change = forms.ModelChoiceField(Change.objects.all(), required=False, widget=forms.HiddenInput)


class ReaffirmForm(ReasonForm):
    revision = WholeNumberField(required=False, widget=forms.HiddenInput)
