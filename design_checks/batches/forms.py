import re
from typing import Any

import django_filters
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from design_checks.batches import forces
from design_checks.batches.frames import COMPONENTS, MEANINGS, UNITS
from design_checks.forms import IdFilter
from design_checks.models import VERDICT_CHOICES, BatchRow, CheckBatch, DesignCheck
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit import display
from qa_project.kit.fields import LineField
from qa_project.kit.sheets.tables import MOST_COLUMNS

UNCHECKED = "unchecked"


class BatchForm(ProjectBoundForm):
    kind = forms.ChoiceField(
        label=_("What the file holds"),
        choices=CheckBatch.Kind,
        initial=CheckBatch.Kind.INPUTS.value,
        widget=forms.RadioSelect,
    )
    file = forms.FileField(label=_("Spreadsheet"), help_text=_("XLSX, XLS, ODS or CSV."))


class SaveRowsForm(ProjectBoundForm):
    rows = forms.ModelMultipleChoiceField(BatchRow.objects.all())
    submit = forms.BooleanField(required=False)


def _unit_field(kind: str, label: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[*UNSET, *((u, u) for u in UNITS[kind])], required=False)


class _UnitsForm(ProjectBoundForm):
    force_unit = _unit_field("force", _("Forces"))
    moment_unit = _unit_field("moment", _("Moments"))
    length_unit = _unit_field("length", _("Distance along the frame"))

    def __init__(self, project: Project, batch: CheckBatch, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        for kind, unit in batch.reading.get("units", {}).items():
            self.fields[f"{kind}_unit"].initial = unit

    def unit_fields(self) -> list[forms.BoundField]:
        return [self[f"{kind}_unit"] for kind in UNITS]

    def units(self) -> dict[str, str]:
        return {kind: self.cleaned_data.get(f"{kind}_unit", "") for kind in UNITS}


class FrameColumnsForm(_UnitsForm):
    columns = forms.JSONField(
        required=False, help_text=f"What each heading holds: {', '.join(MEANINGS)}, or nothing."
    )

    def clean(self) -> dict[str, Any]:
        columns = self.cleaned_data.get("columns") or {}
        if not isinstance(columns, dict) or len(columns) > MOST_COLUMNS:
            self.add_error("columns", gettext("Send an object of named fields."))
        return {"columns": columns, "units": self.units()}


class FrameColumnsPageForm(_UnitsForm):
    """A choice of meaning for each heading."""

    def __init__(self, project: Project, batch: CheckBatch, *args: Any, **options: Any) -> None:
        super().__init__(project, batch, *args, **options)
        self.headings = batch.reading.get("headings", [])
        for index, (heading, meaning, examples) in enumerate(self.headings):
            self.fields[f"column-{index}"] = forms.ChoiceField(
                label=display.ltr(heading),
                choices=[*UNSET, *((name, gettext(label)) for name, label in MEANINGS.items())],
                required=False,
                initial=meaning,
                help_text=display.ltr(" · ".join(examples)),
            )

    def column_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column-")]

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        columns = {entry[0]: typed.get(f"column-{index}", "") for index, entry in enumerate(self.headings)}
        return {"columns": columns, "units": self.units()}


class _ForcesForm(ProjectBoundForm):
    combinations = forms.MultipleChoiceField(
        label=_("Load combinations"), widget=forms.CheckboxSelectMultiple
    )
    ignored = forms.MultipleChoiceField(
        label=_("Forces that you judge negligible"),
        choices=[(name, name) for name in COMPONENTS],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "They are left out for every frame. Any other force that a check does not take makes it incomplete."
        ),
    )
    braced = forms.ModelMultipleChoiceField(
        DesignCheck.objects.all(),
        label=_("Checks whose frames are braced to suit"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Otherwise a frame that is longer than its check's KL or Lb is incomplete."),
    )

    def __init__(self, project: Project, batch: CheckBatch, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        cases = dict(batch.contents.get("cases", ()))
        field: Any = self.fields["combinations"]
        field.choices = [(name, display.ltr(name)) for name in cases]
        field.initial = batch.assignment.get("combinations") or [name for name in cases if cases[name]]
        self.fields["ignored"].initial = batch.assignment.get("ignored")

    def clean_braced(self) -> list[int]:
        return [record.pk for record in self.cleaned_data["braced"]]


class AssignmentForm(_ForcesForm):
    sections = forms.JSONField(required=False, help_text="The id of a saved member check, by section.")
    frames = forms.JSONField(
        required=False, help_text="The same by frame: `Story2 C1`, or `C1` on every storey."
    )

    def __init__(self, project: Project, batch: CheckBatch, *args: Any, **options: Any) -> None:
        super().__init__(project, batch, *args, **options)
        # An envelope is also taken by the name of either bound, as the table spells it.
        field: Any = self.fields["combinations"]
        field.choices = [*field.choices, *((name, name) for name in batch.contents.get("bounds", ()))]

    def clean(self) -> None:
        for name in ("sections", "frames"):
            self.cleaned_data[name] = self.cleaned_data.get(name) or {}
            if not isinstance(self.cleaned_data[name], dict):
                self.add_error(name, gettext("Send an object of named fields."))


class AssignmentPageForm(_ForcesForm):
    """A choice of check for each section, and a box of frames for each check."""

    def __init__(self, project: Project, batch: CheckBatch, *args: Any, **options: Any) -> None:
        super().__init__(project, batch, *args, **options)
        self.records = forces.member_checks(project.pk)
        self.sections = batch.contents.get("sections", [])
        choices = [(record.pk, f"{record.number} · {record.title}") for record in self.records]
        braced: Any = self.fields["braced"]
        braced.choices, braced.initial = choices, batch.assignment.get("braced")
        for index, (section, count) in enumerate(self.sections):
            self.fields[f"section-{index}"] = forms.TypedChoiceField(
                label=f"{section or gettext('No section named')} ({display.digits(count)})",
                choices=[*UNSET, *choices],
                coerce=int,
                required=False,
                initial=batch.assignment.get("sections", {}).get(section),
            )
        for pk, label in choices:
            own = [name for name, chosen in batch.assignment.get("frames", {}).items() if chosen == pk]
            self.fields[f"frames-{pk}"] = LineField(
                label=label, required=False, max_length=5000, initial=", ".join(own)
            )

    def section_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("section-")]

    def frame_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("frames-")]

    def clean(self) -> dict[str, Any]:
        typed, frames = self.cleaned_data, dict[str, int]()
        for record in self.records:
            for name in filter(None, map(str.strip, re.split("[,،;]", typed.get(f"frames-{record.pk}", "")))):
                if frames.setdefault(name, record.pk) != record.pk:
                    self.add_error(None, f"{name}: {gettext('This is given twice.')}")
        sections = {name: typed.get(f"section-{index}") for index, (name, _count) in enumerate(self.sections)}
        return {
            "sections": {name: pk for name, pk in sections.items() if pk},
            "frames": frames,
            **{name: typed.get(name, []) for name in ("combinations", "ignored", "braced")},
        }


class RowFilter(django_filters.FilterSet):
    batch = IdFilter()
    verdict = django_filters.ChoiceFilter(
        choices=[*VERDICT_CHOICES, (UNCHECKED, UNCHECKED)], method="by_verdict"
    )

    def by_verdict(self, rows: Any, _name: str, verdict: str) -> Any:
        return rows.filter(verdict="" if verdict == UNCHECKED else verdict)
