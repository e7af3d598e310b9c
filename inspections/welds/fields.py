import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.rules.facts import LONGEST_MARK
from inspections.welds.models import Weld
from qa_project.kit.fields import LineField

MOST_AT_ONCE = 500


class MarkField(LineField):
    def __init__(self, *, suggestions: str = "", **options: Any) -> None:
        super().__init__(max_length=LONGEST_MARK, **options)
        self.widget.attrs |= {"autocomplete": "off"} | ({"list": suggestions} if suggestions else {})


class StampsField(forms.Field):
    """One or more welders' stamps, typed as in a weld log."""

    takes_list = True
    widget = forms.TextInput(attrs={"dir": "auto", "autocomplete": "off", "list": "stamps"})

    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Welders"), help_text=_("Stamps, with a comma between two."), **options)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        typed = value if isinstance(value, list) else [value]
        stamps = (
            MarkField(required=False).clean(part)
            for item in typed
            if item
            for part in re.split("[/,+،]", str(item))
        )
        return [stamp for stamp in stamps if stamp]


class PickedField(forms.ModelMultipleChoiceField):
    """Records ticked in a list."""

    widget = forms.MultipleHiddenInput

    def __init__(self, queryset: Any, **options: Any) -> None:
        super().__init__(queryset, error_messages={"required": _("Tick at least one row.")}, **options)

    def clean(self, value: Any) -> Any:
        if isinstance(value, list) and len(value) > MOST_AT_ONCE:
            raise forms.ValidationError(_("Send at most %(count)s at once."), params={"count": MOST_AT_ONCE})
        return super().clean(value)


def picked_welds() -> PickedField:
    return PickedField(Weld.objects.select_related("piece"), label=_("Welds"))
