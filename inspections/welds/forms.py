from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.rules import facts
from inspections.welds.checks import WELD_FIELDS
from inspections.welds.fields import MarkField, StampsField, picked_welds
from inspections.welds.models import YES_OR_NO, Piece, Weld, choices
from qa_project.core.audit import snapshot
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.kit.fields import DayField, LengthField, LineField, NoteField


def word_field(label: Any, words: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=UNSET + choices(words), required=False)


class PieceForm(ProjectBoundForm):
    mark = MarkField(label=_("Piece mark"))
    drawing = MarkField(label=_("Drawing"), required=False)
    location = forms.ChoiceField(
        label=_("Shop or field"), choices=UNSET + Piece.Location.choices, required=False
    )
    grid = MarkField(label=_("Grid"), required=False)
    storey = MarkField(label=_("Storey"), required=False)


class EditPieceForm(PieceForm):
    reason = NoteField(
        label=_("Reason"),
        required=False,
        help_text=_(
            "Once a piece is inspected, changing its mark, drawing or storey, or taking it out of the field, "
            "holds it until QA confirms. QA confirms a change of its own by giving a reason."
        ),
    )


class WelderDetailsForm(ProjectBoundForm):
    name = LineField(label=_("Name"), max_length=150, required=False)
    employer = LineField(label=_("Employer"), max_length=150, required=False)


class EditWelderForm(WelderDetailsForm):
    reason = NoteField(
        label=_("Reason"), required=False, help_text=_("Needed to rename a welder whose work is inspected.")
    )


class WelderForm(WelderDetailsForm):
    stamp = MarkField(label=_("Stamp"))
    field_order = ["stamp"]


class WeldFactsForm(ProjectBoundForm):
    number = MarkField(label=_("Weld number"))
    place = LineField(label=_("Place on the piece"), max_length=120, required=False)
    type = word_field(_("Weld type"), facts.WELD_TYPES)
    joint = word_field(_("Joint type"), facts.JOINTS)
    connection = word_field(_("Connection"), facts.CONNECTIONS)
    thickness = LengthField(label=_("Thickness (mm)"), required=False)
    base_thickness = LengthField(label=_("Base metal thickness (mm)"), required=False)
    throat = LengthField(label=_("Throat (mm)"), required=False)
    length = LengthField(label=_("Length (mm)"), required=False)
    conditions = forms.MultipleChoiceField(
        label=_("Conditions"),
        choices=choices(facts.CONDITIONS),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    no_conditions = forms.BooleanField(
        label=_("None of the conditions applies"),
        required=False,
        help_text=_("A thick tee or corner CJP weld needs an answer here or above, for lamellar tearing."),
    )
    welders = StampsField(required=False)
    weld_date = DayField(label=_("Date welded"), required=False)
    wps = MarkField(label="WPS", required=False, suggestions="wps-numbers")
    position = word_field(_("Position"), facts.POSITIONS)
    demand_critical = forms.ChoiceField(
        label=_("Demand-critical"),
        choices=UNSET + YES_OR_NO,
        required=False,
        help_text=_("Left blank, CJP welds of beams to columns are taken to be."),
    )
    off_drawing = forms.BooleanField(label=_("This weld is on no drawing"), required=False)


class NewWeldForm(WeldFactsForm):
    piece = MarkField(label=_("Piece mark"), help_text=_("A new mark adds the piece."))
    field_order = ["piece"]


class EditWeldForm(WeldFactsForm):
    reason = NoteField(
        label=_("Reason"),
        required=False,
        help_text=_("Needed to change a fact of an inspected or sampled weld."),
    )


class WeldingForm(ProjectBoundForm):
    welds = picked_welds()
    welders = StampsField()
    weld_date = DayField(label=_("Date welded"))
    wps = MarkField(label="WPS", required=False, suggestions="wps-numbers")
    position = word_field(_("Position"), facts.POSITIONS)


def current_values(weld: Weld) -> dict[str, Any]:
    return snapshot(weld, ("number", *WELD_FIELDS)) | {"welders": [w.stamp for w in weld.welders.all()]}
