from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.as_built.services import LARGEST
from inspections.plans.facts import LABELS
from inspections.plans.models import PlannedPart
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.fields import LengthField, NoteField, WholeNumberField


def _measured(name: str, field: Any = LengthField) -> Any:
    return field(label=_(LABELS[name]), min_value=0, max_value=LARGEST, required=False)


class SizesForm(ProjectBoundForm):
    size = _measured("size")
    length = _measured("length")
    bolts = _measured("bolts", WholeNumberField)
    end_distance = _measured("end_distance")
    edge_distance = _measured("edge_distance")
    a = _measured("a")
    b = _measured("b")
    c = _measured("c")
    note = NoteField(label=_("Note"), required=False)


class AsBuiltForm(SizesForm):
    part = forms.ModelChoiceField(PlannedPart.objects.all())
