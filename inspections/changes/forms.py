from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.changes.models import Change
from inspections.submittals.fields import MarksField, document_field, pieces_marked
from inspections.submittals.forms import due_field, override_field
from inspections.welds.fields import PickedField
from inspections.welds.filters import ListFilter, TextFilter, choice_filter
from inspections.welds.models import Piece, Weld
from qa_project.core.forms import UNSET, ProjectBoundForm
from qa_project.kit.fields import DayField, LineField, NoteField
from qa_project.kit.text import match_key


class ChangeForm(ProjectBoundForm):
    title = LineField(label=_("Title"))
    kind = forms.ChoiceField(label=_("What changes"), choices=[*UNSET, *Change.Kind.choices])
    pieces = MarksField(label=_("Pieces"), required=False, help_text=_("Marks, with commas."))
    welds = PickedField(Weld.objects.select_related("piece"), required=False)
    design_drawing = LineField(label=_("Design drawing"), required=False)
    due_on = due_field(_("Answer wanted by"))
    as_designed = NoteField(label=_("As designed"))
    as_proposed = NoteField(label=_("As proposed"))
    reason = NoteField(label=_("Reason"))
    is_built = forms.BooleanField(label=_("Already built this way"), required=False)
    file = document_field(_("Sketch or photograph"), required=False)

    def clean_pieces(self) -> list[Piece]:
        return pieces_marked(self.project, self.cleaned_data["pieces"])


class ChangeDecisionForm(ProjectBoundForm):
    decision = forms.ChoiceField(
        label=_("The designer's decision"),
        choices=[(status.value, status.label) for status in (Change.Status.APPROVED, Change.Status.REJECTED)],
        widget=forms.RadioSelect,
    )
    designer = LineField(label=_("Designer"))
    reference = LineField(label=_("Letter number"), max_length=120)
    decided_on = DayField(label=_("Date of the decision"))
    letter = document_field(_("The designer's letter"))
    comment = NoteField(label=_("Comment"), required=False)
    override_reason = override_field()


class ChangeFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    status = choice_filter(_("Status"), Change.Status.choices)

    def search(self, changes: QuerySet[Change], _name: str, typed: str) -> QuerySet[Change]:
        on_piece = Change.objects.filter(pieces__key=match_key(typed))
        return changes.filter(Q(number__icontains=typed) | Q(title__icontains=typed) | Q(pk__in=on_piece))
