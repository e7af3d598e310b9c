from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.ndt.models import Inspection
from inspections.nonconformances.models import Remedy
from inspections.requirements.models import Requirement
from inspections.welds.fields import MarkField
from inspections.welds.models import Weld
from qa_project.core.forms import PhotosField, ProjectBoundForm
from qa_project.kit.fields import LineField, NoteField


def _hidden(records: Any) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(records, required=False, widget=forms.HiddenInput)


class NonconformanceForm(ProjectBoundForm):
    piece = MarkField(label=_("Piece mark"), required=False)
    title = LineField(label=_("What is wrong"))
    clause = LineField(label=_("Clause or drawing not met"), max_length=120, required=False)
    description = NoteField(label=_("Description"), required=False)
    photos = PhotosField()
    weld = _hidden(Weld.objects.all())
    requirement = _hidden(Requirement.objects.all())
    inspection = _hidden(Inspection.objects.all())
    client_id = forms.UUIDField(required=False, widget=forms.HiddenInput)


class NonconformanceStepForm(ProjectBoundForm):
    note = NoteField(label=_("Reason"))
    seen = LineField(max_length=40, required=False, widget=forms.HiddenInput)


class RemedyDecisionForm(NonconformanceStepForm):
    remedy = forms.ChoiceField(label=_("Remedy"), choices=Remedy, widget=forms.RadioSelect)
    note = NoteField(label=_("Instructions and reasons"))
    field_order = ["remedy"]


class RemedyProposalForm(RemedyDecisionForm):
    note = NoteField(label=_("What you propose to do"))
    cause = NoteField(label=_("Cause and prevention"), required=False)


class RemedyDoneForm(NonconformanceStepForm):
    note = NoteField(label=_("What was done"))
    photos = PhotosField()


class RemedyVerifiedForm(RemedyDoneForm):
    note = NoteField(label=_("What you verified"))
    welds_untouched = forms.BooleanField(
        label=_("No other weld was touched"),
        required=False,
        help_text=_(
            "Beyond the repairs on record, the remedy cut and remade no weld. "
            "Without this, a replacement on a piece makes all its earlier tests due again."
        ),
    )


class NonconformancePhotosForm(ProjectBoundForm):
    photos = PhotosField(required=True)
