from typing import Any

from django import forms
from django.utils.translation import gettext

from inspections.rules.facts import LARGEST
from qa_project.kit.fields import LengthField

SIZES = ("start", "length", "depth")
MOST_INDICATIONS = 50
SPARE_ROWS = 3


class IndicationRows(forms.Widget):
    template_name = "ndt/indication_rows.html"
    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:  # the API sends the list itself
            return data[name]
        rows = [
            {key: data.get(f"{name}-{index}-{key}", "") for key in (*SIZES, "rejectable")}
            for index in range(MOST_INDICATIONS + SPARE_ROWS)
        ]
        return [
            row | {"rejectable": row["rejectable"] != "no"} for row in rows if any(row[key] for key in SIZES)
        ]

    def format_value(self, value: Any) -> Any:
        return [*(value or ()), *[{"rejectable": True}] * SPARE_ROWS]


class IndicationsField(forms.JSONField):
    """A list of indications: `start` along the weld, `length` and `depth` in mm, and `rejectable`."""

    widget = IndicationRows

    def prepare_value(self, value: Any) -> Any:
        return value

    def bound_data(self, data: Any, initial: Any) -> Any:
        return data

    def to_python(self, value: Any) -> Any:
        rows = super().to_python(value) or []
        if not isinstance(rows, list) or len(rows) > MOST_INDICATIONS:
            raise forms.ValidationError(
                gettext("Send at most %(count)s at once."), params={"count": MOST_INDICATIONS}
            )
        return [self._indication(number, row) for number, row in enumerate(rows, 1)]

    def _indication(self, number: int, row: Any) -> dict[str, Any]:
        try:
            if not isinstance(row, dict) or not row.keys() <= {*SIZES, "rejectable"}:
                raise forms.ValidationError(gettext("There is no such field."))
            if not isinstance(row.get("rejectable", True), bool):
                raise forms.ValidationError(gettext("This field does not take a value of this kind."))
            size = LengthField(required=False, min_value=0, max_value=LARGEST["length"])
            sizes = {key: size.clean(row.get(key)) for key in SIZES}
        except forms.ValidationError as error:
            details = {"number": number, "error": " ".join(error.messages)}
            raise forms.ValidationError(gettext("Indication %(number)s: %(error)s") % details) from error
        return {key: _stored(size) for key, size in sizes.items()} | {
            "rejectable": row.get("rejectable", True)
        }


def _stored(size: Any) -> float | None:
    return size if size is None else int(size) if size == int(size) else float(size)
