from copy import deepcopy
from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.ndt.forms import FindingsForm
from inspections.rules.facts import METHODS
from inspections.welds.models import Piece, choices
from qa_project.core.forms import ANY, PhotosField, ProjectBoundForm
from qa_project.kit.fields import LineField, WholeNumberField

WELD, BOLTS = "weld", "bolts"
MOST_VALUES = 600
LAST_MOMENT = 7 * 10**12  # in the year 2191


class WorkAreaForm(ProjectBoundForm):
    storey = LineField(label=_("Storey"), required=False)
    location = forms.ChoiceField(
        label=_("Shop or field"), choices=ANY + Piece.Location.choices, required=False
    )
    method = forms.ChoiceField(
        label=_("Method"), choices=[*ANY, *choices(METHODS), (BOLTS, _("Bolted joints"))], required=False
    )


def _moment(help_text: str) -> WholeNumberField:
    return WholeNumberField(
        min_value=0, max_value=LAST_MOMENT, required=False, help_text=f"{help_text}, in ms since 1970."
    )


class OfflineEntryForm(ProjectBoundForm):
    """What surrounds a result that was made with no signal."""

    kind = forms.ChoiceField(choices=[(WELD, WELD), (BOLTS, BOLTS)])
    made_by = LineField(max_length=150, help_text="The user name of the inspector who made the entry.")
    seen = LineField(
        validators=[RegexValidator(r"^[0-9]{1,5}-[0-9]{1,15}(-[0-9a-f]{12})?$")],
        help_text="The row's `seen`, unchanged.",
    )
    made_at = _moment("Only where the date came from the phone's clock: what it read then")
    sent_at = _moment("What the phone's clock reads now")
    downloaded_at = _moment("The work list's `downloaded_at`")
    values = forms.JSONField(help_text="The fields of the result's page as text, with a `client_id`.")
    photos = PhotosField()

    def clean_values(self) -> dict[str, str]:
        values = self.cleaned_data["values"]
        is_flat = isinstance(values, dict) and all(isinstance(value, str) for value in values.values())
        if not is_flat or len(values) > MOST_VALUES:
            raise forms.ValidationError(gettext("This field does not take a value of this kind."))
        return dict(values)


def blank_findings_form() -> forms.Form:
    """The result page's own boxes, less those that hold a project's data or today's date."""
    form = forms.Form(auto_id="weld-%s")
    form.fields = deepcopy(FindingsForm.base_fields)
    equipment: Any = forms.ChoiceField(label=_("Equipment"), required=False)
    form.fields["equipment"] = equipment
    del form.fields["inspected_on"]
    form.order_fields([*FindingsForm.field_order, "report_number"])
    return form
