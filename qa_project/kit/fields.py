"""Form fields that read what people type the way the spreadsheet reader does."""

from collections.abc import Callable
from datetime import MAXYEAR, MINYEAR, UTC, date, datetime
from decimal import Decimal
from typing import Any, TypeVar

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from qa_project.kit import clock, display
from qa_project.kit.dates import format_date, parse_date
from qa_project.kit.messages import InputError, show_plainly
from qa_project.kit.numbers import parse_length, parse_number, parse_whole_number
from qa_project.kit.text import clean, clean_lines

Parsed = TypeVar("Parsed")
LARGEST_NUMBER = 10**9


def parsed(parse: Callable[[Any], Parsed], value: Any) -> Parsed | None:
    if value is None or not str(value).strip():
        return None
    try:
        return parse(value)
    except InputError as error:
        raise forms.ValidationError(display.say(error.text)) from error


class LineField(forms.CharField):
    """One line of text, in whichever direction it is typed."""

    def __init__(self, *, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)
        self.widget.attrs.setdefault("dir", "auto")

    def to_python(self, value: Any) -> str:
        return clean(super().to_python(value) or "")


class NoteField(LineField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, *, max_length: int = 2000, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return clean_lines("" if value is None else str(value))


class NumberField(forms.Field):
    # A text box, since browsers' number boxes refuse Persian digits and units.
    widget = forms.TextInput(attrs={"inputmode": "decimal", "dir": "ltr", "autocomplete": "off"})

    def __init__(
        self,
        *,
        min_value: float | Decimal = -LARGEST_NUMBER,
        max_value: float | Decimal = LARGEST_NUMBER,
        places: int = 3,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self.places = places
        self.validators += [
            MinValueValidator(Decimal(str(min_value))),
            MaxValueValidator(Decimal(str(max_value))),
        ]

    def parse(self, value: Any) -> Any:
        return parse_number(value)

    def to_python(self, value: Any) -> Any:
        number = parsed(self.parse, value)
        if isinstance(number, Decimal) and abs(number) <= LARGEST_NUMBER:
            return round(number, self.places)
        return number

    def prepare_value(self, value: Any) -> Any:
        return show_plainly(value) if isinstance(value, Decimal | float) else value


class LengthField(NumberField):
    """Millimetres, unless a unit is typed."""

    def parse(self, value: Any) -> Decimal:
        return parse_length(value)


class WholeNumberField(NumberField):
    def parse(self, value: Any) -> int:
        return parse_whole_number(value)


class DayInput(forms.TextInput):
    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        example = format_date(clock.now().date(), display.calendar())
        extra = {"dir": "ltr", "autocomplete": "off", "placeholder": example}
        return super().get_context(name, value, extra | (attrs or {}))


class DayField(forms.Field):
    """A date typed in either calendar, and shown in the reader's."""

    widget = DayInput

    def to_python(self, value: Any) -> date | None:
        return parsed(parse_date, value)

    def prepare_value(self, value: Any) -> Any:
        return format_date(value, display.calendar()) if isinstance(value, date) else value


class MomentField(forms.DateTimeField):
    """In UTC: PostgreSQL takes no offset past 16 hours, and at the calendar's ends none can be applied."""

    def to_python(self, value: Any) -> datetime | None:
        moment = super().to_python(value)
        if moment and not MINYEAR < moment.year < MAXYEAR:
            raise forms.ValidationError(self.error_messages["invalid"], code="invalid")
        return moment and moment.astimezone(UTC)
