import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.release import services
from inspections.release.models import Release
from inspections.welds.fields import MOST_AT_ONCE, MarkField, PickedField
from inspections.welds.models import Piece
from qa_project.core.forms import ProjectBoundForm, ReasonForm
from qa_project.core.models import Project, User
from qa_project.kit.fields import LineField, NoteField
from qa_project.kit.text import match_key


class ScopeForm(ProjectBoundForm):
    """What is to be released: a storey, or pieces by their ids or marks."""

    storey = MarkField(label=_("Storey"), required=False)
    pieces = PickedField(Piece.objects.all(), label=_("Pieces"), required=False)
    marks = NoteField(
        label=_("Piece marks"),
        required=False,
        max_length=20_000,
        help_text=_("From the packing list: one on each line, or with commas between."),
    )

    def clean_marks(self) -> list[Piece]:
        typed = {match_key(mark): mark.strip() for mark in re.split("[\n,،;]", self.cleaned_data["marks"])}
        typed.pop("", None)
        if len(typed) > MOST_AT_ONCE:
            raise forms.ValidationError(_("Send at most %(count)s at once."), params={"count": MOST_AT_ONCE})
        found = list(Piece.objects.filter(project=self.project, key__in=typed))
        if unknown := sorted(typed[key] for key in typed.keys() - {piece.key for piece in found}):
            message = gettext("There is no piece {mark}.").format(mark=gettext(", ").join(unknown[:20]))
            raise forms.ValidationError(message)
        return found

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not self.errors:
            data["pieces"] = sorted({*data["pieces"], *data.pop("marks")}, key=lambda piece: piece.sort_key)
            if bool(data["storey"]) == bool(data["pieces"]):
                raise forms.ValidationError(_("Choose either a storey or some pieces."))
        return data


class ReleaseDetailsForm(ProjectBoundForm):
    name = LineField(label=_("Name of the shipment"), max_length=120, required=False)
    note = NoteField(label=_("Note"), required=False)


class ReleaseForm(ScopeForm, ReleaseDetailsForm):
    """The API's body. The page takes the scope from its address."""


def release_as_asked(
    user: User, project: Project, *, storey: str, pieces: list[Piece], note: str, name: str = ""
) -> Release:
    if storey:
        return services.release_storey(user, project, storey=storey, note=note)
    if len(pieces) == 1 and not name:
        return services.release_piece(user, pieces[0], note=note)
    return services.release_shipment(user, project, name=name, pieces=pieces, note=note)


class FingerprintsField(forms.Field):
    takes_list = True
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[str]:
        return [str(item) for item in (value if isinstance(value, list) else [value]) if item]


class BlockersForm(ReasonForm):
    blockers = FingerprintsField(error_messages={"required": _("Tick at least one row.")})


class WaiverForm(BlockersForm):
    piece_id = forms.ModelChoiceField(Piece.objects.all())
