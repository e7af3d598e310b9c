from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.tags.sheets import TagKind, print_tags
from qa_project.core import attachments
from qa_project.core.models import Project
from qa_project.kit.fields import WholeNumberField


class IdsField(forms.Field):
    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[int]:
        return [WholeNumberField(min_value=1, max_value=10**15).clean(typed) for typed in value or ()]


class PrintForm(forms.Form):
    ids = IdsField(required=False)
    part = WholeNumberField(min_value=1, max_value=100_000, required=False)
    skip = WholeNumberField(
        label=_("Places already used on the first sheet"), min_value=0, max_value=100, required=False
    )


def tags_download(kind: TagKind, project: Project, query: Any) -> FileResponse:
    """For the page and the API: the list's own filters choose, and `ids` narrow the choice."""
    form, filters = PrintForm(query), kind.filters(query, kind.records(project))
    if errors := {**form.errors, **filters.errors}:
        raise ValidationError({name: list(problems) for name, problems in errors.items()})
    if "ticked" in query and not form.cleaned_data["ids"]:
        raise ValidationError(gettext("There is nothing to print."))
    content = print_tags(kind, project, filters.qs, **form.cleaned_data)
    return attachments.bytes_download(content, f"{project.code}-{kind.name}-tags.pdf", attachments.PDF)
