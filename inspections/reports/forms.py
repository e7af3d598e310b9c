from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from inspections.reports.registry import ReportKind, kinds_in_order
from qa_project.core.forms import ANY, ProjectBoundForm
from qa_project.core.models import Project
from qa_project.kit.fields import LineField, WholeNumberField


class ReportRequestForm(ProjectBoundForm):
    """The API's body. The kind's own form checks `parameters`."""

    kind = LineField(max_length=40, help_text=_("A key from the list of kinds."))
    parameters = forms.JSONField(required=False)
    subject = WholeNumberField(required=False, min_value=1, max_value=10**15)
    language = forms.ChoiceField(choices=settings.LANGUAGES, required=False)


class ReportFilterForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Report"),
        required=False,
        choices=lambda: [*ANY, *((kind.key, kind.title) for kind in kinds_in_order())],
    )
    number = LineField(label=_("Document number"), max_length=30, required=False)


def request_form(kind: ReportKind, project: Project, **options: Any) -> ProjectBoundForm:
    """The kind's own form, and the language to print in."""
    form = kind.form(project, **options)
    form.fields["language"] = forms.ChoiceField(
        label=_("Language"), choices=settings.LANGUAGES, required=False
    )
    return form
