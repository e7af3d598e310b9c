from typing import Any

import django_filters
from django import forms
from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from design_checks.engine.check import FAMILIES
from design_checks.engine.edition import CODES, Datum
from design_checks.engine.registry import checks
from design_checks.engine.units import SYSTEMS
from design_checks.models import VERDICT_CHOICES, CheckReview, CheckRevision, DesignCheck, Status
from qa_project.core.forms import ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit import display
from qa_project.kit.fields import LineField, NoteField, WholeNumberField
from qa_project.kit.messages import Text


def revision_field(required: bool) -> forms.Field:
    seen = _("The number of the revision that you saw. A later one is answered with a conflict.")
    return WholeNumberField(label=_("Revision"), required=required, widget=forms.HiddenInput, help_text=seen)


class SeenForm(ProjectBoundForm):
    revision = revision_field(required=False)


class RecordForm(SeenForm):
    title = LineField(
        label=_("Title"), required=False, help_text=_("Such as the detail and where it is used.")
    )
    note = LineField(label=_("Note"), required=False, max_length=2000)


class ReviewForm(ProjectBoundForm):
    revision = revision_field(required=True)
    confirmed = forms.MultipleChoiceField(
        label=_("Items that you confirm"),
        help_text=_("An item that you leave unticked makes the check incomplete."),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    decision = forms.ChoiceField(label=_("Decision"), choices=CheckReview.DECISIONS, widget=forms.RadioSelect)
    comment = NoteField(label=_("Comment"), required=False)
    override_reason = NoteField(
        label=_("Reason for approving despite the objections"),
        required=False,
        help_text=_(
            "Needed only for a check that fails, is incomplete or is outdated. Its verdict stays as it is."
        ),
    )

    def __init__(self, project: Project, revision: CheckRevision, *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        items = [
            (item.id, f"{display.say(item.text)} ({item.clause})") for item in revision.result.confirmations
        ]
        field: Any = self.fields["confirmed"]
        field.choices = items
        if not items:
            field.widget = forms.MultipleHiddenInput()


class SheetForm(ProjectBoundForm):
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES, required=False)
    units = forms.ChoiceField(label=_("Units"), choices=list(SYSTEMS.items()), initial="si")

    def clean_language(self) -> str:
        return self.cleaned_data["language"] or self.project.language


def source_field() -> forms.Field:
    label = pgettext_lazy("design value", "Source")
    return LineField(
        label=label, max_length=500, help_text=_("The edition, table or page where you read them.")
    )


class ValueTableForm(ProjectBoundForm):
    """The figures of one table of an edition, each under its key."""

    source = source_field()

    def __init__(self, project: Project, data_shown: list[Datum], *args: Any, **options: Any) -> None:
        super().__init__(project, *args, **options)
        source = self.fields.pop("source")
        for datum in data_shown:
            row, unit = datum.key.partition(".")[2] or datum.key, datum.kind.si
            built_in = f"{datum.value.si:.10g} {unit}".strip()
            self.fields[datum.key] = LineField(
                label=display.ltr(f"{row} ({unit})" if unit else row),
                required=False,
                help_text=display.say_html(Text("Built in: {value}", value=built_in)),
                widget=forms.TextInput(attrs={"dir": "ltr"}),
            )
        self.fields["source"] = source


class ValuesForm(ProjectBoundForm):
    code = forms.ChoiceField(label=_("Code edition"), choices=[(code, code) for code in CODES])
    values = forms.JSONField(help_text=_("By key. A null takes the engineer's decision back."))
    source = source_field()

    def clean_values(self) -> dict[str, Any]:
        if not isinstance(values := self.cleaned_data["values"], dict):
            raise forms.ValidationError(gettext("Send an object of named fields."))
        return values


class _Words(django_filters.CharFilter):
    field_class = LineField


def _one_of(label: Any, choices: Any, **options: Any) -> django_filters.ChoiceFilter:
    return django_filters.ChoiceFilter(label=label, choices=choices, empty_label=_("All"), **options)


class CheckFilter(django_filters.FilterSet):
    q = _Words(label=_("Search"), method="search")
    status = _one_of(_("Status"), [pair for pair in Status.choices if pair[0] != Status.SUPERSEDED])
    verdict = _one_of(_("Verdict"), VERDICT_CHOICES, field_name="latest__verdict")
    family = _one_of(
        _("Kind of check"), [(name, _(label)) for name, label in FAMILIES.items()], method="in_family"
    )
    approval = _one_of(
        _("Approval"), [("overturned", _("Verdict changed since the approval"))], method="only_overturned"
    )

    def only_overturned(
        self, records: QuerySet[DesignCheck], _name: str, _chosen: str
    ) -> QuerySet[DesignCheck]:
        return records.filter(overturned__isnull=False)

    def search(self, records: QuerySet[DesignCheck], _name: str, typed: str) -> QuerySet[DesignCheck]:
        return records.filter(Q(number__icontains=typed) | Q(title__icontains=typed) | Q(kind__iexact=typed))

    def in_family(self, records: QuerySet[DesignCheck], _name: str, family: str) -> QuerySet[DesignCheck]:
        return records.filter(kind__in=[name for name, check in checks().items() if check.family == family])


class IdFilter(django_filters.NumberFilter):
    field_class = WholeNumberField


class RevisionFilter(django_filters.FilterSet):
    design_check = IdFilter()
