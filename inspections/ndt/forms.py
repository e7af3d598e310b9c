from typing import Any
from uuid import uuid4, uuid5

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.credentials.fields import EquipmentField, offer_equipment
from inspections.credentials.models import KIND_FOR_METHOD, Equipment
from inspections.measurements.fields import VisualReadingsField
from inspections.ndt.fields import IndicationsField
from inspections.ndt.models import Inspection, ProposedResult, Repair, Verdict
from inspections.ndt.results import ResultDraft
from inspections.requirements.models import Requirement
from inspections.rules.facts import DEFECTS, METHODS
from inspections.welds.fields import MarkField, PickedField, StampsField, picked_welds
from inspections.welds.models import Weld, choices
from qa_project.core.audit import snapshot
from qa_project.core.errors import Conflict
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit import clock
from qa_project.kit.fields import DayField, LengthField, LineField, MomentField, NoteField, WholeNumberField
from qa_project.kit.messages import Text

VERDICTS = Verdict.choices[:2]
# The sitting's field for each method's equipment, since one sitting mixes methods.
SITTING_EQUIPMENT = {"VT": "gauge", "UT": "ut_set", "MT": "yoke"}


class _DatedForm(ProjectBoundForm):
    inspected_on = DayField(label=_("Date inspected"))
    report_number = MarkField(label=_("Report number"), required=False)

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        self.fields["inspected_on"].initial = project.today()


class SittingForm(_DatedForm):
    """What the results of one sitting have in common."""

    gauge = EquipmentField(label=Equipment.Kind.GAUGE.label)
    ut_set = EquipmentField(label=Equipment.Kind.UT_SET.label)
    yoke = EquipmentField(label=Equipment.Kind.YOKE.label)

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        offer_equipment(self, {name: [KIND_FOR_METHOD[method]] for method, name in SITTING_EQUIPMENT.items()})


class FindingsForm(_DatedForm):
    verdict = forms.ChoiceField(label=_("Verdict"), choices=VERDICTS, widget=forms.RadioSelect)
    defect = forms.ChoiceField(
        label=_("Defect"), choices=choices(DEFECTS), widget=forms.RadioSelect, required=False
    )
    method = forms.ChoiceField(label=_("Method"), choices=choices(METHODS))
    equipment = EquipmentField(label=_("Equipment"))
    tested_from = LengthField(label=_("Tested from (mm)"), required=False)
    tested_length = LengthField(
        label=_("Length tested (mm)"),
        required=False,
        help_text=_("Leave both blank for the whole weld. A part clears only that part."),
    )
    criterion = LineField(label=_("Criterion"), required=False)
    rejected_pieces = WholeNumberField(
        label=_("Rejected pieces"),
        min_value=0,
        max_value=1000,
        required=False,
        help_text=_(
            "For UT of a long weld. With no count and no positions, all its pieces count as rejected."
        ),
    )
    indications = IndicationsField(label=_("Indications"), required=False)
    readings = VisualReadingsField(label=_("Measurements"), required=False)
    leniency_reason = NoteField(
        label=_("Reason for accepting against the readings"),
        required=False,
        help_text=_("The acceptance clears nothing until the engineer approves it."),
    )
    note = NoteField(label=_("Note"), required=False)
    field_order = ["verdict", "defect", "method", "equipment"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("verdict") == Verdict.ACCEPTED:
            data["defect"] = ""
        elif data.get("verdict") == Verdict.REJECTED:
            data["leniency_reason"] = ""
            if not data.get("defect"):
                self.add_error("defect", gettext("A rejection names its defect."))
        return data


class ResultForm(FindingsForm):
    weld = forms.ModelChoiceField(Weld.objects.all(), widget=forms.HiddenInput)
    code = LineField(max_length=40, required=False, widget=forms.HiddenInput)
    repair = WholeNumberField(min_value=0, max_value=1000, required=False, widget=forms.HiddenInput)
    client_id = forms.UUIDField(required=False, widget=forms.HiddenInput)


class CorrectionForm(FindingsForm):
    verdict = forms.ChoiceField(label=_("Verdict"), choices=Verdict.choices, widget=forms.RadioSelect)
    inspected_on = DayField(label=_("Date inspected"), required=False)
    reason = NoteField(label=_("Reason for the correction"))

    @staticmethod
    def values_of(inspection: Inspection) -> dict[str, Any]:
        return snapshot(inspection, FindingsForm.base_fields)


class AcceptanceForm(SittingForm):
    """Accepts several rows of the work list together."""

    requirements = PickedField(
        Requirement.objects.exclude(method="").exclude(weld=None).select_related("weld")
    )
    # With the row's id it makes each result's own id, so that a repeated request records nothing twice.
    client_id = forms.UUIDField(required=False, widget=forms.HiddenInput)
    shown_at = MomentField(required=False, widget=forms.HiddenInput)


def acceptances(*, requirements: Any, client_id: Any, shown_at: Any, **sitting: Any) -> list[ResultDraft]:
    """A list that was shown before a repair was entered cannot accept that repair."""
    unseen = Repair.objects.filter(
        weld__requirements__in=requirements, entered_at__gt=shown_at or clock.now()
    )
    if repair := unseen.first():
        raise Conflict(
            Text("Weld {weld} was repaired after this list was shown. Reload it.", weld=str(repair.weld))
        )
    sitting_id = client_id or uuid4()
    equipment = {method: sitting.pop(name, None) for method, name in SITTING_EQUIPMENT.items()}
    return [
        ResultDraft(
            row.weld,
            row.method,
            Verdict.ACCEPTED,
            code=row.code,
            client_id=uuid5(sitting_id, str(row.pk)),
            equipment=equipment.get(row.method),
            listed_at=shown_at,
            **sitting,
        )
        for row in requirements.order_by("sort_key", "pk")
    ]


class RepairDetailsForm(ProjectBoundForm):
    kind = forms.ChoiceField(
        label=_("Kind of repair"),
        choices=Repair.Kind,
        initial=Repair.Kind.WELDED,
        required=False,
        widget=forms.RadioSelect,
        help_text=_("Welding owes every test again. Grinding owes VT and the test that rejected it."),
    )
    welders = StampsField(required=False)
    repaired_on = DayField(label=_("Date repaired"))
    wps = MarkField(label="WPS", required=False)
    note = NoteField(label=_("Note"), required=False)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        data["kind"] = data.get("kind") or Repair.Kind.WELDED
        if data["kind"] == Repair.Kind.GROUND:
            data["wps"] = ""
        elif data.get("welders") == []:
            said = self.fields["welders"].error_messages["required"]
            self.add_error("welders", forms.ValidationError(said, code="required"))
        return data


class RepairCorrectionForm(RepairDetailsForm):
    reason = NoteField(label=_("Reason for the correction"))


class RepairForm(RepairDetailsForm):
    weld = forms.ModelChoiceField(Weld.objects.all(), widget=forms.HiddenInput)


class RequestForm(ProjectBoundForm):
    welds = picked_welds()
    wanted_on = DayField(label=_("Wanted on"))
    note = NoteField(label=_("Note"), max_length=500, required=False)


class AdoptionForm(ProjectBoundForm):
    proposals = PickedField(ProposedResult.objects.all())
    method = forms.ChoiceField(
        label=_("Unread method means"), choices=UNSET + choices(METHODS), required=False
    )
    verdict = forms.ChoiceField(label=_("Unread result means"), choices=UNSET + VERDICTS, required=False)


class DismissalForm(ProjectBoundForm):
    proposals = PickedField(ProposedResult.objects.all())
    reason = LineField(label=_("Reason for dismissing"))
