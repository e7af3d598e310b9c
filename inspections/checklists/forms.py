from collections.abc import Iterable
from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.checklists.sheets import Fault
from inspections.credentials.fields import EquipmentField, offer_equipment
from inspections.credentials.models import Equipment
from inspections.rulebook.queries import project_book
from inspections.rules.checklists import ROUND, STAGE_TITLES, TASK_TITLES, Stage, tasks_of
from inspections.rules.readings import QUANTITIES
from inspections.welds.fields import MOST_AT_ONCE, MarkField, PickedField, picked_welds
from inspections.welds.filters import storeys_of
from inspections.welds.models import Piece, Weld, Welder, choices
from qa_project.core.forms import ANY, ProjectBoundForm, ReasonForm
from qa_project.core.models import Project
from qa_project.kit.fields import DayField, LineField, NoteField, NumberField, WholeNumberField

PASSED, FAILED = "passed", "failed"


class DatedForm(ProjectBoundForm):
    day = DayField(label=_("Date"))

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        self.fields["day"].initial = project.today()


class SentOnceForm(ProjectBoundForm):
    client_id = forms.UUIDField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("A repeat with the same id records nothing, and answers the first record."),
    )

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        self.initial.setdefault("client_id", uuid4())


class CorrectingForm(ProjectBoundForm):
    is_void = forms.BooleanField(label=_("Void it: it should never have been entered"), required=False)
    reason = NoteField(label=_("Reason for the correction"))


class MarkedTasks(forms.MultipleHiddenInput):
    """A page sends one `task-<code>` for each task; the API sends the list itself."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:
            return super().value_from_datadict(data, files, name)
        return [code for code in TASK_TITLES if data.get(f"task-{code}") == name]


def task_list(label: Any) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=choices(TASK_TITLES), required=False, widget=MarkedTasks
    )


class TasksForm(DatedForm):
    passed = task_list(_("Tasks in order"))
    failed = task_list(_("Tasks not in order"))
    note = NoteField(label=_("Note"), required=False, help_text=_("Say what was wrong, and where."))


def welder_field(help_text: Any) -> "forms.ModelChoiceField[Welder]":
    return forms.ModelChoiceField(
        Welder.objects.all(), label=_("Welder"), required=False, help_text=help_text
    )


class RoundForm(TasksForm, SentOnceForm):
    welder = welder_field(
        _("If one welder's work was observed. A rejected fit-up ends that welder's relaxation.")
    )
    field_order = ["day", "welder", "note"]


class PieceCheckForm(TasksForm, SentOnceForm):
    pass


class ChecklistRecordForm(RoundForm):
    stage = forms.ChoiceField(
        choices=[(str(stage), STAGE_TITLES[stage]) for stage in (Stage.BEFORE_WELDING, Stage.OTHER, ROUND)]
    )
    weld = forms.ModelChoiceField(Weld.objects.all(), required=False)
    piece = forms.ModelChoiceField(Piece.objects.all(), required=False)


class ChecklistCorrectionForm(TasksForm, CorrectingForm):
    field_order = ["day", "note"]


class FaultRows(forms.Widget):
    """The sheet's own template draws these."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data or not hasattr(data, "getlist"):  # the API sends the object itself
            return data.get(name)
        ids = {key.partition("-")[2] for key in data if key.startswith(("failed-", "note-", "defect-"))}
        faults = {
            weld_id: {
                "failed": data.getlist(f"failed-{weld_id}"),
                "note": data.get(f"note-{weld_id}", ""),
                "defect": data.get(f"defect-{weld_id}", ""),
            }
            for weld_id in ids
        }
        return {weld_id: fault for weld_id, fault in faults.items() if any(fault.values())}


class FaultsField(forms.JSONField):
    widget = FaultRows

    def __init__(self) -> None:
        help_text = _("By weld id: `failed`, a list of tasks; `note`; and for visual acceptance, `defect`.")
        super().__init__(required=False, help_text=help_text)

    def clean(self, value: Any) -> dict[int, Fault]:
        faults = super().clean(value) or {}
        if not isinstance(faults, dict) or len(faults) > MOST_AT_ONCE:
            raise forms.ValidationError(self.help_text)
        return {WholeNumberField().clean(weld_id): self._fault(fault) for weld_id, fault in faults.items()}

    def _fault(self, fault: Any) -> Fault:
        if not isinstance(fault, dict) or not fault.keys() <= {"failed", "note", "defect"}:
            raise forms.ValidationError(self.help_text)
        return Fault(
            task_list("").clean(fault.get("failed")),
            NoteField(required=False, max_length=1000).clean(fault.get("note")),
            LineField(required=False).clean(fault.get("defect")),
        )


class BeforeWeldingForm(DatedForm, SentOnceForm):
    welds = picked_welds()
    exceptions = FaultsField()
    welder = welder_field(_("Who will weld them, if known."))


class AfterWeldingForm(DatedForm, SentOnceForm):
    welds = picked_welds()
    exceptions = FaultsField()
    equipment = EquipmentField(label=Equipment.Kind.GAUGE.label)
    report_number = MarkField(label=_("Report number"), required=False)

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        offer_equipment(self, {"equipment": [Equipment.Kind.GAUGE]})


class ReadyForm(ProjectBoundForm):
    piece = forms.ModelChoiceField(Piece.objects.all())
    stage = forms.ChoiceField(
        choices=[(s.value, STAGE_TITLES[s]) for s in (Stage.BEFORE_WELDING, Stage.OTHER)]
    )
    welds = PickedField(Weld.objects.all(), required=False, help_text=_("None for the piece itself."))


def _quantity(name: str) -> NumberField:
    label, least, most = QUANTITIES[name]
    return NumberField(label=_(label), min_value=least, max_value=most, places=2, required=False)


class QuantitiesForm(DatedForm):
    current, voltage, speed, preheat, interpass, wind, air, exposure = map(_quantity, QUANTITIES)
    note = NoteField(label=_("Note"), required=False)


class ReadingForm(QuantitiesForm, SentOnceForm):
    weld = forms.ModelChoiceField(Weld.objects.all(), widget=forms.HiddenInput)


class ReadingCorrectionForm(QuantitiesForm, CorrectingForm):
    field_order = list(QuantitiesForm.base_fields)


class DeclarationForm(ProjectBoundForm):
    pieces = PickedField(Piece.objects.all())
    tasks = forms.MultipleChoiceField(
        label=_("Inspections"), choices=choices(TASK_TITLES), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        tasks = tasks_of(project_book(project), Stage.OTHER)
        set_choices(self.fields["tasks"], ((t.code, gettext(t.title)) for t in tasks if t.is_performed))


def set_choices(field: Any, options: Iterable[tuple[str, Any]]) -> None:
    field.choices = list(options)


class UnrecordedFilterForm(ProjectBoundForm):
    welded_until = DayField(label=_("Welded until"), required=False)
    storey = LineField(label=_("Storey"), required=False)

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        self.fields["storey"].widget = forms.Select(
            choices=ANY + [(name, name) for name in storeys_of(project)]
        )


class UnrecordedDecisionForm(UnrecordedFilterForm, ReasonForm):
    count = WholeNumberField(min_value=1, help_text=_("How many such welds you saw."))

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        for name in ("welded_until", "storey", "count"):
            self.fields[name].widget = forms.HiddenInput()


class RelaxationForm(ProjectBoundForm):
    welder = forms.ModelChoiceField(Welder.objects.all())
