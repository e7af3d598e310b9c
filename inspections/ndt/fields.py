from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.measurements.fields import TypedJsonField, as_stored
from inspections.rules.facts import LARGEST
from inspections.rules.ultrasonic import READINGS
from qa_project.kit.fields import LengthField, NumberField

SIZES = ("start", "length", "depth")
_SIZE: dict[str, Any] = {"required": False, "min_value": 0, "max_value": LARGEST["length"]}
BOXES = {
    "start": LengthField(label=_("Start (mm)"), **_SIZE),
    "length": LengthField(label=_("Length (mm)"), **_SIZE),
    "depth": LengthField(label=_("Depth (mm)"), **_SIZE),
    "angle": NumberField(label=_("Probe angle (°)"), required=False, min_value=0, max_value=89),
    "gain": NumberField(label=_("Indication gain, a (dB)"), required=False, min_value=0, max_value=120),
    "reference_gain": NumberField(
        label=_("Reference gain, b (dB)"), required=False, min_value=0, max_value=120
    ),
    "sound_path": LengthField(label=_("Sound path (mm)"), required=False, min_value=0.1, max_value=2000),
}
MOST_INDICATIONS = 50
SPARE_ROWS = 1


class IndicationRows(forms.Widget):
    template_name = "ndt/indication_rows.html"
    use_fieldset = True

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:  # the API sends the list itself
            return data[name]
        rows = [
            {key: data.get(f"{name}-{index}-{key}", "") for key in (*BOXES, "rejectable")}
            for index in range(MOST_INDICATIONS + SPARE_ROWS)
        ]
        return [
            row | {"rejectable": row["rejectable"] != "no"} for row in rows if any(row[key] for key in BOXES)
        ]

    def format_value(self, value: Any) -> Any:
        return [
            {
                "rejectable": row["rejectable"],
                "boxes": [(key, box.label, row.get(key), key in READINGS) for key, box in BOXES.items()],
            }
            for row in (*(value or ()), *[{"rejectable": True}] * SPARE_ROWS)
        ]


class IndicationsField(TypedJsonField):
    """A list of indications: `start` along the weld, `length` and `depth` in mm, and `rejectable`.

    For a UT rating, add `angle`, `gain`, `reference_gain` and `sound_path`.
    """

    widget = IndicationRows

    def to_python(self, value: Any) -> Any:
        rows = super().to_python(value) or []
        if not isinstance(rows, list) or len(rows) > MOST_INDICATIONS:
            raise forms.ValidationError(
                gettext("Send at most %(count)s at once."), params={"count": MOST_INDICATIONS}
            )
        return [self._indication(number, row) for number, row in enumerate(rows, 1)]

    def _indication(self, number: int, row: Any) -> dict[str, Any]:
        try:
            if not isinstance(row, dict) or not row.keys() <= {*BOXES, "rejectable"}:
                raise forms.ValidationError(gettext("There is no such field."))
            if not isinstance(row.get("rejectable", True), bool):
                raise forms.ValidationError(gettext("This field does not take a value of this kind."))
            sizes = {key: _cleaned(box, row.get(key)) for key, box in BOXES.items()}
        except forms.ValidationError as error:
            details = {"number": number, "error": " ".join(error.messages)}
            raise forms.ValidationError(gettext("Indication %(number)s: %(error)s") % details) from error
        given = {key: size for key, size in sizes.items() if key in SIZES or size is not None}
        return given | {"rejectable": row.get("rejectable", True)}


def _cleaned(box: forms.Field, typed: Any) -> float | None:
    try:
        return as_stored(box.clean(typed))
    except forms.ValidationError as error:
        raise forms.ValidationError(f"{box.label}: {' '.join(error.messages)}") from error
