from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.qualifications.models import ContinuityConfirmation, Qualification, Standing
from inspections.qualifications.queries import not_renewed, with_standing
from inspections.qualifications.services import TEST_FIELDS
from inspections.rules import facts
from inspections.rules.wps import Work
from inspections.welds.fields import MarkField
from inspections.welds.filters import ListFilter, choice_filter, stamp_filter
from inspections.welds.models import Welder, choices
from inspections.wps.forms import form_of, report_field
from inspections.wps.models import PROCESS_CHOICES
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.kit.fields import LengthField, NoteField
from qa_project.kit.text import match_key


class OfAWelderForm(ProjectBoundForm):
    welder = MarkField(label=_("Stamp"), suggestions="stamps")
    field_order = ["welder"]

    def clean_welder(self) -> Welder:
        known = Welder.objects.filter(project=self.project, key=match_key(self.cleaned_data["welder"]))
        if welder := known.first():
            return welder
        raise forms.ValidationError(_("No welder has this stamp. Add the welder first."))


class WelderTestForm(form_of(Qualification, TEST_FIELDS)):  # type: ignore[misc]
    file = report_field()


class NewQualificationForm(OfAWelderForm, WelderTestForm):
    pass


class QualificationCorrectionForm(WelderTestForm):
    reason = NoteField(label=_("Reason"))


class ContinuityForm(
    OfAWelderForm,
    form_of(ContinuityConfirmation, ("process", "used_on", "evidence", "tested_welds")),  # type: ignore[misc]
):
    pass


class WorkForm(ProjectBoundForm):
    type = forms.ChoiceField(label=_("Weld type"), choices=UNSET + choices(facts.WELD_TYPES))
    joint = forms.ChoiceField(label=_("Joint type"), choices=UNSET + choices(facts.JOINTS))
    position = forms.ChoiceField(label=_("Position"), choices=UNSET + choices(facts.POSITIONS))
    thickness = LengthField(label=_("Thickness (mm)"), min_value=0.5, max_value=500)
    base_thickness = LengthField(
        label=_("Base metal thickness (mm)"), min_value=0.5, max_value=500, required=False
    )
    demand_critical = forms.BooleanField(label=_("Demand-critical"), required=False)

    def work(self) -> Work:
        return Work(**self.cleaned_data)


class QualificationFilter(ListFilter):
    welder = stamp_filter("welder__key")
    standing = choice_filter(_("Status"), Standing.choices, method="by_standing")
    process = choice_filter(_("Process"), PROCESS_CHOICES)

    def by_standing(self, records: QuerySet[Any], _name: str, standing: str) -> QuerySet[Any]:
        one = records.select_related("project").first()
        if one is None:
            return records
        if standing == Standing.LAPSING:
            records = records.filter(pk__in=not_renewed(one.project))
        return records.filter(with_standing(standing, one.project.today()))
