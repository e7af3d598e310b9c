from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.measurements.fields import VisualReadingsField
from inspections.ndt.fields import IndicationsField
from inspections.rules.facts import METHODS
from inspections.welds.models import Weld, choices
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.kit.fields import LineField


class ReadingsForm(ProjectBoundForm):
    """The part of a result that its computed verdict follows from."""

    method = forms.ChoiceField(label=_("Method"), choices=choices(METHODS))
    readings = VisualReadingsField(label=_("Measurements"), required=False)
    indications = IndicationsField(label=_("Indications"), required=False)


class ComputationForm(ReadingsForm):
    weld = forms.ModelChoiceField(Weld.objects.all())


class VerdictDecisionForm(ReasonForm):
    decision = forms.ChoiceField(
        label=_("Decision"),
        choices=[("approve", _("Approve the acceptance")), ("refuse", _("Refuse the acceptance"))],
        widget=forms.RadioSelect,
    )
    seen = LineField(max_length=64, required=False, widget=forms.HiddenInput)
    field_order = ["decision"]

    def clean(self) -> dict[str, object]:
        data = self.cleaned_data
        data["approved"] = data.pop("decision", "") == "approve"
        return data
