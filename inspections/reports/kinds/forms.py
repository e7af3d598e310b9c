from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.rules.facts import METHODS
from inspections.welds.checks import not_in_future
from inspections.welds.models import Piece, choices
from qa_project.core.forms import ANY, ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit.fields import DayField, parsed
from qa_project.kit.text import natural_key


class AreaForm(ProjectBoundForm):
    storey = forms.ChoiceField(label=_("Storey"), required=False)
    location = forms.ChoiceField(
        label=_("Shop or field"), required=False, choices=[*ANY, *Piece.Location.choices]
    )

    def __init__(self, project: Project, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        pieces = Piece.objects.filter(project=project).exclude(storey="")
        storeys = sorted(pieces.values_list("storey", flat=True).distinct(), key=natural_key)
        field: Any = self.fields["storey"]
        field.choices = [*ANY, *((storey, storey) for storey in storeys)]


class NdtReportForm(AreaForm):
    method = forms.ChoiceField(label=_("Method"), required=False, choices=[*ANY, *choices(METHODS)])
    first_day = DayField(label=_("Results from"), required=False)
    last_day = DayField(label=_("Results until"), required=False)

    def clean_last_day(self) -> date | None:
        first, last = self.cleaned_data.get("first_day"), self.cleaned_data["last_day"]
        if first and last and last < first:
            raise forms.ValidationError(_("The last day is before the first."))
        return last


class InspectionReportForm(AreaForm):
    period = forms.ChoiceField(
        label=pgettext_lazy("report", "Period"),
        required=False,
        choices=[("day", _("Daily")), ("week", _("Weekly"))],
    )
    day = DayField(
        label=_("Date"), required=False, help_text=_("Today if left empty. For a week, any day in it.")
    )
    field_order = ["period", "day"]

    def clean_period(self) -> str:
        return self.cleaned_data["period"] or "day"

    def clean_day(self) -> date:
        day = self.cleaned_data["day"] or self.project.today()
        parsed(lambda given: not_in_future(given, self.project.today(), "day"), day)
        return day
