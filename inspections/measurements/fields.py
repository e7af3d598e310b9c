from typing import Any

from django import forms
from django.utils.translation import gettext

from inspections.rules.visual import NEVER_ALLOWED, SIZES
from qa_project.kit.fields import LengthField, WholeNumberField


def as_stored(size: Any) -> float | None:
    return size if size is None else int(size) if size == int(size) else float(size)


class TypedJsonField(forms.JSONField):
    """Its widget has a box for each value, so that it is never shown as JSON text."""

    def prepare_value(self, value: Any) -> Any:
        return value

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data


class ReadingBoxes(forms.Widget):
    template_name = "measurements/reading_boxes.html"
    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:  # the API sends the object itself
            return data[name]
        ticked = {key: True for key in NEVER_ALLOWED if data.get(f"{name}-{key}")}
        return ticked | {key: typed for key in SIZES if (typed := data.get(f"{name}-{key}", "").strip())}

    def format_value(self, value: Any) -> Any:
        value = value if isinstance(value, dict) else {}
        return {
            "is_filled": bool(value),
            "ticks": [(key, gettext(label), value.get(key)) for key, label in NEVER_ALLOWED.items()],
            "sizes": [
                (key, gettext(label), str(value.get(key, ""))) for key, (label, _most) in SIZES.items()
            ],
        }


class VisualReadingsField(TypedJsonField):
    """An object with any of the keys of `rules.visual.NEVER_ALLOWED` (true) and `SIZES` (numbers)."""

    widget = ReadingBoxes

    def to_python(self, value: Any) -> Any:
        typed = super().to_python(value) or {}
        if not isinstance(typed, dict) or not typed.keys() <= {*NEVER_ALLOWED, *SIZES}:
            raise forms.ValidationError(gettext("There is no such field."))
        if not all(isinstance(typed.get(key, False), bool) for key in NEVER_ALLOWED):
            raise forms.ValidationError(gettext("This field does not take a value of this kind."))
        readings: dict[str, Any] = {key: True for key in NEVER_ALLOWED if typed.get(key)}
        for key, (label, most) in SIZES.items():
            kind = WholeNumberField if key == "pore_count" else LengthField
            try:
                size = kind(required=False, min_value=0, max_value=most).clean(typed.get(key))
            except forms.ValidationError as error:
                raise forms.ValidationError(f"{gettext(label)}: {' '.join(error.messages)}") from error
            if size is not None:
                readings[key] = as_stored(size)
        return readings or None
