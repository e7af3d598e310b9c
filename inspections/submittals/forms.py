from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.rules.documents import KINDS, party_of
from inspections.submittals import queries
from inspections.submittals.fields import MarksField, SeveralFilesField, document_field, pieces_marked
from inspections.submittals.models import DECISIONS, LONGEST_LABEL, Revision, Standing, Submittal
from inspections.welds.fields import MarkField, PickedField
from inspections.welds.filters import ListFilter, TextFilter, choice_filter
from inspections.welds.models import Piece, choices
from qa_project.core.forms import UNSET, ProjectBoundForm, ReasonForm
from qa_project.core.models import Project, Role
from qa_project.kit.fields import DayField, LineField, NoteField, NumberField, WholeNumberField
from qa_project.kit.text import match_key

REVISION = pgettext_lazy("submittal", "Revision")


def kind_field(**options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Kind of document"), choices=UNSET + choices(KINDS), **options)


def due_field(label: Any) -> DayField:
    return DayField(label=label, required=False, help_text=_("In 14 days, if left blank."))


def override_field() -> NoteField:
    return NoteField(label=_("Reason for approving despite the objections"), required=False)


def offer_own_kinds(form: Any, roles: frozenset[str]) -> None:
    form.fields["kind"].choices = UNSET + [
        choice for choice in choices(KINDS) if party_of(choice[0]) in roles
    ]


class SubmittalForm(ProjectBoundForm):
    file = document_field(_("File"), help_text=_("A PDF, or a photograph of the document."))
    kind = kind_field(required=False)
    number = MarkField(label=_("Document number"), help_text=_("A known number adds a revision to it."))
    revision = LineField(label=REVISION, max_length=LONGEST_LABEL)
    title = LineField(label=_("Title"), required=False)
    storeys = MarksField(
        label=_("Storeys covered"), required=False, help_text=_("Every piece of these storeys, as 1, 2.")
    )
    pieces = MarksField(
        label=_("Other pieces covered"),
        required=False,
        help_text=_("Marks, with commas. Pieces that name this drawing are covered anyway."),
    )
    due_on = due_field(_("Review wanted by"))
    note = NoteField(label=_("Note"), required=False)

    def clean_pieces(self) -> list[Piece] | None:
        return self._or_as_before("pieces", pieces_marked(self.project, self.cleaned_data["pieces"]))

    def clean_storeys(self) -> list[str] | None:
        return self._or_as_before("storeys", self.cleaned_data["storeys"])

    def _or_as_before(self, name: str, value: list[Any]) -> list[Any] | None:
        """A blank box clears the cover only on a page that showed the cover."""
        return value if value or name in self.initial or self.data.get(name) in ([], [""]) else None


class PackageForm(ProjectBoundForm):
    files = SeveralFilesField(  # type: ignore[assignment]
        label=_("Files"),
        allow_empty_file=True,
        help_text=_("Up to 100 files, or a ZIP of up to 200. Name them like SD-101_RevB.pdf."),
    )
    kind = kind_field()


class PackageRowForm(ProjectBoundForm):
    file = WholeNumberField(widget=forms.HiddenInput)
    number = MarkField(label=_("Document number"))
    revision = LineField(label=REVISION, max_length=LONGEST_LABEL)
    title = LineField(label=_("Title"), required=False)
    storeys = MarksField(label=_("Storeys covered"), required=False)

    def clean_storeys(self) -> list[str] | None:
        return self.cleaned_data["storeys"] or None


class PackageNoteForm(ProjectBoundForm):
    due_on = due_field(_("Review wanted by"))
    note = NoteField(label=_("Note"), required=False)


class PackageConfirmationForm(PackageNoteForm):
    rows = forms.JSONField(help_text="A list of {file, number, revision, title, storeys}.")


class DecisionFields(ProjectBoundForm):
    decision = forms.ChoiceField(label=_("Decision"), choices=DECISIONS, widget=forms.RadioSelect)
    comment = NoteField(label=_("Comment"), required=False)
    override_reason = override_field()
    decided_on = DayField(
        label=_("Date of the decision"),
        required=False,
        help_text=_("Only if it was given earlier, on paper."),
    )
    due_on = due_field(_("If sent back, next revision by"))


class SubmittalReviewForm(DecisionFields):
    sha256 = LineField(required=False, max_length=64, widget=forms.HiddenInput)


class ReviewManyForm(DecisionFields):
    revisions = PickedField(Revision.objects.select_related("submittal"))


class PinnedCommentForm(ProjectBoundForm):
    page = WholeNumberField(initial=1, widget=forms.HiddenInput)
    x = NumberField(min_value=0, max_value=1, places=5, widget=forms.HiddenInput)
    y = NumberField(min_value=0, max_value=1, places=5, widget=forms.HiddenInput)
    text = NoteField(label=_("Comment on this place"))


class LetStandForm(ReasonForm):
    pieces = PickedField(Piece.objects.all())
    seen = LineField(required=False, widget=forms.HiddenInput)


class DocumentExemptionForm(ReasonForm):
    kind = kind_field()


class SubmittalFilter(ListFilter):
    q = TextFilter(label=_("Search"), method="search")
    kind = choice_filter(_("Kind of document"), choices(KINDS))
    status = choice_filter(_("Status"), [c for c in Standing.choices if c[0] != Standing.SUPERSEDED])
    turn = choice_filter(
        _("Whose turn"),
        [(role.value, role.label) for role in (Role.ENGINEER, Role.CONTRACTOR, Role.QA)],
        method=lambda submittals, _name, role: submittals.filter(queries.turn_of(role)),
    )
    due = choice_filter(_("Due date"), [("overdue", _("Overdue"))], method="past_due")

    def search(self, submittals: QuerySet[Submittal], _name: str, typed: str) -> QuerySet[Submittal]:
        return submittals.filter(Q(key__contains=match_key(typed)) | Q(title__icontains=typed))

    def past_due(self, submittals: QuerySet[Submittal], _name: str, _value: str) -> QuerySet[Submittal]:
        project = Project.objects.filter(pk__in=submittals.values("project")).first()
        return submittals.filter(due_on__lt=project.today()) if project else submittals
