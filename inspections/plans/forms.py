from django import forms
from django.utils.translation import gettext_lazy as _

from design_checks.models import DesignCheck
from inspections.bolting.register import RANGES
from inspections.plans.models import PIECE_ENDS
from inspections.plans.selection import BOTH
from inspections.rules.bolting import PRETENSIONING
from inspections.rules.facts import CONNECTIONS
from inspections.welds.models import MARK, Piece, choices
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.kit.fields import LengthField, LineField

# The fields of `services.apply` that `services.preview` does not take.
ONLY_FOR_APPLYING = ("seen", "connection", "method", "bolt_length")


class PieceRangeForm(ProjectBoundForm):
    storey_from = LineField(label=_("From storey"), max_length=MARK, required=False)
    storey_to = LineField(label=_("To storey"), max_length=MARK, required=False)
    grid_from = LineField(label=_("From grid"), max_length=MARK, required=False)
    grid_to = LineField(label=_("To grid"), max_length=MARK, required=False)
    mark_prefix = LineField(label=_("Marks that start with"), max_length=MARK, required=False)


class TickedPiecesForm(ProjectBoundForm):
    pieces = forms.ModelMultipleChoiceField(
        Piece.objects.all(), label=_("Pieces"), required=False, widget=forms.MultipleHiddenInput
    )
    superseded = forms.BooleanField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("In place of pieces: every end whose plan rests on an earlier revision."),
    )
    ends = forms.ChoiceField(
        label=_("End of the piece"), choices=[(BOTH, _("Both ends")), *choices(PIECE_ENDS)], initial=BOTH
    )
    connection = forms.ChoiceField(
        label=_("Connection"), choices=UNSET + choices(CONNECTIONS), required=False
    )
    method = forms.ChoiceField(
        label=_("Tightening method"), choices=UNSET + choices(PRETENSIONING), required=False
    )
    bolt_length = LengthField(
        label=_("Bolt length"), min_value=RANGES["length"][0], max_value=RANGES["length"][1], required=False
    )
    seen = LineField(max_length=64, required=False, widget=forms.HiddenInput)


class ApplyCheckForm(TickedPiecesForm, PieceRangeForm):
    design_check = forms.ModelChoiceField(DesignCheck.objects.all(), label=_("Design check"))
