import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.welds.fields import MOST_AT_ONCE, MarkField
from inspections.welds.models import Piece
from qa_project.core.models import Project
from qa_project.kit.text import match_key

DOCUMENT_TYPES = ".pdf,.jpg,.jpeg,.png,.webp"


def document_field(label: Any, **options: Any) -> forms.FileField:
    return forms.FileField(label=label, widget=forms.FileInput(attrs={"accept": DOCUMENT_TYPES}), **options)


class MarksField(forms.Field):
    """Marks typed with commas between them, or sent as a list."""

    takes_list = True
    widget = forms.TextInput(attrs={"dir": "auto", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        typed = ",".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
        parts = [part for part in re.split("[,،;\n]", typed) if part.strip()]
        if len(parts) > MOST_AT_ONCE:
            raise forms.ValidationError(_("Send at most %(count)s at once."), params={"count": MOST_AT_ONCE})
        mark = MarkField()
        return list({match_key(part): mark.clean(part) for part in parts}.values())


def pieces_marked(project: Project, marks: list[str]) -> list[Piece]:
    found = {p.key: p for p in Piece.objects.filter(project=project, key__in=list(map(match_key, marks)))}
    if unknown := [mark for mark in marks if match_key(mark) not in found]:
        message = _("These pieces are not in the register: %(marks)s")
        raise forms.ValidationError(message, params={"marks": ", ".join(unknown[:20])})
    return list(found.values())


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return files.getlist(name) if hasattr(files, "getlist") else files.get(name)


class SeveralFilesField(forms.FileField):
    takes_list = True
    widget = SeveralFilesInput(attrs={"accept": f"{DOCUMENT_TYPES},.zip"})

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in (data if isinstance(data, list) and data else [data or None])]
