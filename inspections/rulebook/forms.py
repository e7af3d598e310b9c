from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.rules.amend import size_limits
from inspections.rules.book import NdtRule, RuleBook, Table
from inspections.rules.facts import CONNECTIONS, FACT_LABELS, METHODS, WELD_TYPES
from inspections.rules.tables import cells_of, shown_cell
from inspections.welds.models import choices
from qa_project.core.forms import ANY, ProjectBoundForm, ReasonForm
from qa_project.core.models import Project
from qa_project.kit.fields import LengthField, LineField, NumberField, WholeNumberField

# Task code to title, for the tasks that QC and QA share. Other topics add theirs.
SHARED_TASKS: dict[str, Any] = {"VT": _("Visual inspection")}


def rate_field(lowest: int = 1, **options: Any) -> WholeNumberField:
    return WholeNumberField(label=_("Rate (%)"), min_value=lowest, max_value=100, **options)


class RiskCategoryForm(ReasonForm):
    risk_category = forms.ChoiceField(label=_("Risk category"))
    field_order = ["risk_category"]

    def __init__(self, project: Project, book: RuleBook, **options: Any) -> None:
        super().__init__(project, initial={"risk_category": book.risk_category}, **options)
        self.fields["risk_category"].choices = [(name, name) for name in book.risk_categories]  # type: ignore[attr-defined]


class TightenRuleForm(ProjectBoundForm):
    rate = rate_field(0)

    def __init__(self, project: Project, rule: NdtRule, published: NdtRule, **options: Any) -> None:
        super().__init__(project, **options)
        self.fields["rate"].initial = rule.rate
        for fact, size in size_limits(rule).items():
            label = gettext("%(fact)s from (mm)") % {"fact": gettext(FACT_LABELS[fact])}
            self.fields[fact] = LengthField(label=label, min_value=0, initial=size.limit)
        if published.reducible:
            self.fields["reducible"] = forms.BooleanField(
                label=_("The engineer may approve reductions"), required=False, initial=rule.reducible
            )


class ReductionRuleForm(ProjectBoundForm):
    least_pieces = WholeNumberField(label=_("Least tested pieces"), min_value=1, max_value=10_000)
    percent = NumberField(label=_("Reject rate limit (%)"), min_value=0.1, max_value=100, places=1)
    lowest_rate = WholeNumberField(label=_("Lowest rate (%)"), min_value=1, max_value=100)


class OwnRuleForm(ProjectBoundForm):
    method = forms.ChoiceField(label=_("Method"), choices=choices(METHODS)[1:])
    rate = rate_field()
    type = forms.ChoiceField(label=_("Weld type"), choices=ANY + choices(WELD_TYPES), required=False)
    connection = forms.ChoiceField(label=_("Connection"), choices=ANY + choices(CONNECTIONS), required=False)
    clause = LineField(label=_("Clause"), max_length=100, help_text=_("Where the contract asks for it."))


class ConfirmationForm(ProjectBoundForm):
    source = LineField(label=_("Checked against"), help_text=_("The standard, its edition and the table."))


class CorrectedCellsForm(ConfirmationForm):
    cells = forms.JSONField(required=False, help_text=_("Corrected values, by the name of their cell."))

    def clean_cells(self) -> dict[str, Any]:
        cells = self.cleaned_data["cells"] or {}
        if not isinstance(cells, dict):
            raise forms.ValidationError(gettext("Send an object of named fields."))
        return cells


class TableForm(ConfirmationForm):
    def __init__(self, project: Project, table: Table, **options: Any) -> None:
        super().__init__(project, **options)
        source = self.fields.pop("source")
        for name, value in cells_of(table.values).items():
            if isinstance(value, bool):
                self.fields[name] = forms.BooleanField(label=name, required=False, initial=value)
            else:
                self.fields[name] = LineField(
                    label=name, required=not isinstance(value, list), initial=shown_cell(value)
                )
        self.fields["source"] = source


class ConsentForm(ReasonForm):
    tasks = forms.MultipleChoiceField(
        label=_("Left to QC"),
        choices=lambda: list(SHARED_TASKS.items()),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    field_order = ["tasks"]
