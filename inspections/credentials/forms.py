from typing import Any

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from inspections.credentials.models import CERTIFIED_METHODS, Equipment, Level, Paper
from inspections.welds.fields import MarkField
from inspections.welds.models import choices
from qa_project.core.access import INSPECTORS, members_with
from qa_project.core.audit import snapshot
from qa_project.core.forms import UNSET, ProjectBoundForm, ReasonForm
from qa_project.core.models import Project
from qa_project.kit.fields import DayField, LineField, NoteField


def scan_field() -> forms.FileField:
    return forms.FileField(label=_("Scan"), required=False, help_text=_("A PDF or a photo. Optional."))


class PaperForm(ProjectBoundForm):
    valid_from = DayField(label=_("Valid from"))
    valid_until = DayField(label=_("Valid until"))
    number = MarkField(label=_("Certificate number"), required=False)
    issuer = LineField(label=_("Issued by"), max_length=150, required=False)
    scan = scan_field()

    @classmethod
    def values_of(cls, paper: Paper) -> dict[str, Any]:
        return snapshot(paper, cls.base_fields.keys() - {"scan", "reason"})


class CertificateDetailsForm(PaperForm):
    methods = forms.MultipleChoiceField(
        label=_("Methods"), choices=choices(CERTIFIED_METHODS), widget=forms.CheckboxSelectMultiple
    )
    level = forms.TypedChoiceField(
        label=pgettext_lazy("certificate", "Level"),
        choices=Level.choices,
        coerce=int,
        initial=Level.INSPECTOR.value,
        help_text=_(
            "Level I gives no verdict. For a welding inspector's certificate with no level, choose II."
        ),
    )
    field_order = ["inspector", "methods", "valid_from", "valid_until", "level"]


class InspectorCertificateForm(CertificateDetailsForm):
    inspector = LineField(label=_("Inspector"), max_length=150)

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        self.inspectors = {user.username: user for user in members_with(project, INSPECTORS)}
        named = sorted((name, str(user)) for name, user in self.inspectors.items())
        self.fields["inspector"].widget = forms.Select(choices=UNSET + named)

    def clean_inspector(self) -> Any:
        name = self.cleaned_data["inspector"]
        if name not in self.inspectors:
            raise forms.ValidationError(
                gettext("{name} is not an inspector of this project.").format(name=name)
            )
        return self.inspectors[name]


class CertificateCorrectionForm(CertificateDetailsForm):
    reason = NoteField(label=_("Reason for the correction"))


class CalibrationDetailsForm(PaperForm):
    valid_from = DayField(label=_("Calibrated on"))


class CalibrationForm(CalibrationDetailsForm):
    equipment = forms.ModelChoiceField(Equipment.objects.all())


class CalibrationCorrectionForm(CalibrationDetailsForm):
    reason = NoteField(label=_("Reason for the correction"))


class PaperRevocationForm(ReasonForm):
    revoked_from = DayField(
        label=_("Revoked from"), required=False, help_text=_("Leave it empty if it was never valid.")
    )
    field_order = ["revoked_from"]


class EquipmentDetailsForm(ProjectBoundForm):
    serial = MarkField(label=_("Serial number"))
    description = LineField(label=_("Make and model"), max_length=150, required=False)


class EquipmentChangeForm(EquipmentDetailsForm):
    retired = forms.BooleanField(label=_("No longer in use"), required=False)


class EquipmentForm(EquipmentDetailsForm, CalibrationDetailsForm):
    """With its current calibration, if it has one."""

    kind = forms.ChoiceField(label=_("Kind of equipment"), choices=UNSET + Equipment.Kind.choices)
    valid_from = DayField(label=_("Calibrated on"), required=False)
    valid_until = DayField(label=_("Valid until"), required=False)
    field_order = ["kind", "serial", "description"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        calibration = {name: data.pop(name, None) for name in PaperForm.base_fields}
        if not any(calibration.values()):
            return data
        for name in ("valid_from", "valid_until"):
            if not calibration[name] and name not in self.errors:
                self.add_error(name, self.fields[name].error_messages["required"])
        return data | {"calibration": calibration}
