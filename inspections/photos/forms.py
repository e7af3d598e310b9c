from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.bolting.models import JointCheck
from inspections.ndt.models import Inspection
from inspections.photos.queries import caption_of
from qa_project.core.forms import PhotosField, ProjectBoundForm


class ResultPhotosForm(ProjectBoundForm):
    inspection = forms.ModelChoiceField(Inspection.objects.all(), required=False)
    joint_check = forms.ModelChoiceField(JointCheck.objects.all(), required=False)
    photos = PhotosField(required=True)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        named = list(filter(None, [data.pop("inspection", None), data.pop("joint_check", None)]))
        if len(named) == 1:
            return data | {"result": named[0]}
        if not self.errors:
            raise forms.ValidationError(gettext("Name one result."))
        return data

    def offer(self, name: str, results: Any) -> None:
        """On a page: only these results of one weld or joint, the latest first."""
        field: Any = self.fields[name]
        field.label, field.required, field.empty_label = _("Result"), True, None
        field.queryset, field.label_from_instance = results.order_by("-pk"), caption_of
        self.fields = {name: field, "photos": self.fields["photos"]}
        self.fields["photos"].widget.attrs |= {"accept": "image/*", "data-shrink": True}
