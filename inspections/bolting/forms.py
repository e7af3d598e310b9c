import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.bolting.models import BoltedJoint
from inspections.bolting.register import RANGES
from inspections.bolting.services import MOST_ASSEMBLIES, MOST_TENSION, MOST_TURN
from inspections.checklists.forms import CorrectingForm, DatedForm, SentOnceForm, TasksForm
from inspections.credentials.models import Equipment
from inspections.materials.models import Material
from inspections.rules.bolting import PRETENSIONING, TIGHTENING_METHODS, size_name
from inspections.rules.checklists import BOLTING_STAGES, STAGE_TITLES, Stage
from inspections.welds.fields import MarkField, PickedField
from inspections.welds.models import choices
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.kit.fields import LengthField, LineField, NoteField, NumberField, WholeNumberField
from qa_project.kit.messages import show_plainly

STAGES = choices({stage.value: STAGE_TITLES[stage] for stage in BOLTING_STAGES})


class LotField(forms.ModelChoiceField):
    def __init__(self, **options: Any) -> None:
        lots = Material.objects.filter(kind=Material.Kind.BOLTS).order_by("key")
        super().__init__(lots, label=_("Bolt lot"), empty_label="—", **options)

    def label_from_instance(self, lot: Any) -> str:
        return " ".join(filter(None, [lot.number, "·", lot.diameter and size_name(lot.diameter), lot.grade]))


def equipment_field(kind: Equipment.Kind, **options: Any) -> Any:
    return forms.ModelChoiceField(
        Equipment.objects.filter(kind=kind), label=kind.label, empty_label="—", **options
    )


def wrench_field() -> Any:
    return equipment_field(
        Equipment.Kind.WRENCH,
        required=False,
        help_text=_("For the calibrated wrench and the combined method."),
    )


def _within(name: str) -> dict[str, Any]:
    return {"min_value": RANGES[name][0], "max_value": RANGES[name][1], "required": False}


class DiameterField(LengthField):
    def parse(self, value: Any) -> Any:
        return super().parse(re.sub(r"^\s*[Mm]\s*", "", str(value)))


class JointFactsForm(ProjectBoundForm):
    number = MarkField(label=_("Joint number"))
    place = LineField(label=_("Place on the piece"), max_length=120, required=False)
    bolts = WholeNumberField(label=_("Number of bolts"), **_within("bolts"))
    grade = MarkField(label=_("Bolt grade"), required=False, help_text=_("A325, A490, 8.8 or 10.9."))
    diameter = DiameterField(
        label=_("Bolt diameter"), help_text=_('Such as M24 or 3/4".'), **_within("diameter")
    )
    length = LengthField(label=_("Bolt length"), **_within("length"))
    method = forms.ChoiceField(
        label=_("Tightening method"), choices=UNSET + choices(TIGHTENING_METHODS), required=False
    )
    sloped_faces = WholeNumberField(
        label=_("Sloped faces"), help_text=_("0, 1 or 2."), **_within("sloped_faces")
    )
    lot = LotField(required=False)


class NewJointForm(JointFactsForm):
    piece = MarkField(label=_("Piece mark"))
    field_order = ["piece"]


class JointChangeForm(JointFactsForm):
    reason = NoteField(
        label=_("Reason"), required=False, help_text=_("Needed once it is tightened or inspected.")
    )


class TensionsField(forms.Field):
    takes_list = True
    widget = forms.TextInput(attrs={"dir": "ltr", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(show_plainly, value)) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[Any]:
        typed = value if isinstance(value, list) else re.split(r"[,;،]?\s+|[;،]", str(value or "").strip())
        if len(typed) > MOST_ASSEMBLIES:
            raise forms.ValidationError(
                _("Send at most %(count)s at once."), params={"count": MOST_ASSEMBLIES}
            )
        tension = NumberField(min_value=0.1, max_value=MOST_TENSION, places=2)
        return [tension.clean(item) for item in typed if item != ""]


class VerificationFactsForm(DatedForm):
    lot = LotField()
    method = forms.ChoiceField(label=_("Tightening method"), choices=UNSET + choices(PRETENSIONING))
    tensions = TensionsField(
        label=_("Tensions reached (kN)"), help_text=_("One for each assembly, with spaces between.")
    )
    calibrator = equipment_field(Equipment.Kind.TENSION_CALIBRATOR)
    wrench = wrench_field()
    torque = WholeNumberField(label=_("Torque set (N·m)"), min_value=1, max_value=20_000, required=False)
    note = NoteField(
        label=_("Note"), required=False, help_text=_("After a failed test, say what was changed.")
    )


class LotVerificationForm(VerificationFactsForm, SentOnceForm):
    pass


class VerificationCorrectionForm(VerificationFactsForm, CorrectingForm):
    field_order = list(VerificationFactsForm.base_fields)


def picked_joints() -> PickedField:
    return PickedField(BoltedJoint.objects.all())


class TighteningFactsForm(DatedForm):
    lot = LotField(required=False, help_text=_("Leave empty for the lot that each joint names."))
    wrench = wrench_field()
    note = NoteField(label=_("Note"), required=False)


class TighteningForm(TighteningFactsForm, SentOnceForm):
    joints = picked_joints()


class TighteningCorrectionForm(TighteningFactsForm, CorrectingForm):
    field_order = list(TighteningFactsForm.base_fields)


class JointAcceptanceForm(DatedForm, SentOnceForm):
    joints = picked_joints()
    stage = forms.ChoiceField(label=_("Stage"), choices=STAGES, initial=Stage.AFTER_BOLTING.value)


class JointFindingsForm(TasksForm):
    turn = WholeNumberField(label=_("Turn measured (°)"), min_value=0, max_value=MOST_TURN, required=False)
    field_order = ["day", "turn", "note"]


class JointCheckForm(JointFindingsForm, SentOnceForm):
    joint = forms.ModelChoiceField(BoltedJoint.objects.all(), widget=forms.HiddenInput)
    stage = forms.ChoiceField(choices=STAGES, widget=forms.HiddenInput)
    tightening = WholeNumberField(
        min_value=0,
        max_value=1000,
        required=False,
        widget=forms.HiddenInput,
        help_text=_("The number of the tightening that was inspected; the latest if left out."),
    )


class JointCheckCorrectionForm(JointFindingsForm, CorrectingForm):
    pass
