from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.bolting.models import BoltedJoint
from inspections.maps import queries
from inspections.maps.models import MapPin
from inspections.submittals.models import Revision, Submittal
from inspections.welds.filters import IdFilter, ListFilter, TextFilter, choice_filter
from inspections.welds.models import MARK, Piece, Weld
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.fields import LineField, NumberField, WholeNumberField
from qa_project.kit.text import match_key


class RevisionForm(ProjectBoundForm):
    revision = forms.ModelChoiceField(Revision.objects.select_related("project", "submittal"))


class MapPageForm(RevisionForm):
    page = WholeNumberField(label=_("Page"), min_value=1, max_value=100_000, initial=1)


class MapPinForm(MapPageForm):
    x = NumberField(min_value=0, max_value=1, places=5)
    y = NumberField(min_value=0, max_value=1, places=5)
    weld = forms.ModelChoiceField(Weld.objects.all(), required=False)
    joint = forms.ModelChoiceField(BoltedJoint.objects.all(), required=False)


class RepeatPinsForm(RevisionForm):
    piece = forms.ModelChoiceField(Piece.objects.all())


class MapReportForm(ProjectBoundForm):
    piece = LineField(
        label=_("Piece mark"), max_length=MARK, required=False, help_text=_("Leave it empty for every piece.")
    )

    def clean_piece(self) -> str:
        mark: str = self.cleaned_data["piece"]
        if mark and not Piece.objects.filter(project=self.project, key=match_key(mark)).exists():
            raise forms.ValidationError(gettext("The project has no piece with this mark."))
        return mark


class DrawingFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    pins = choice_filter(
        _("Pins"),
        [("placed", _("With pins")), ("to_carry", _("Pins to carry over"))],
        method="with_pins",
    )

    def search(self, drawings: QuerySet[Submittal], _name: str, typed: str) -> QuerySet[Submittal]:
        return drawings.filter(Q(key__contains=match_key(typed)) | Q(title__icontains=typed))

    def with_pins(self, drawings: QuerySet[Any], _name: str, which: str) -> QuerySet[Any]:
        if which == "to_carry":
            return drawings.filter(awaits_carry_over=True)
        return drawings.filter(in_force__in=MapPin.objects.values("revision"))


class MapPinFilter(ListFilter):
    revision = IdFilter(field_name="revision_id")
    page = IdFilter()
    weld = IdFilter(field_name="weld_id")
    joint = IdFilter(field_name="joint_id")
    piece_id = IdFilter(method=lambda pins, _name, piece_id: pins.filter(queries.of_piece(piece_id)))
