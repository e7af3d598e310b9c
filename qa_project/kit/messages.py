"""Sentences that are made in one place and translated where they are shown."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

Translate = Callable[[str], str]
Show = Callable[[Any], str]


def N_(template: str) -> str:
    """Mark a string for translation without translating it."""
    return template


def show_plainly(value: Any) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, float):
        return f"{value:.10g}"
    return str(value)


class Text:
    """An English template with `{name}` slots, and the values that fill them.

    A value is a string, a number, a date, another Text, or a list of those. Neither a Text nor its
    stored form is ever changed, so many rows may share one.
    """

    __slots__ = ("_stored", "params", "template")

    def __init__(self, template: str, /, **params: Any) -> None:
        self.template = template
        self.params = params
        self._stored: dict[str, Any] | None = None

    def render(self, translate: Translate = str, show: Show = show_plainly) -> str:
        def fill(value: Any) -> str:
            if isinstance(value, Text):
                return value.render(translate, show)
            if isinstance(value, list | tuple):
                return translate(N_(", ")).join(map(fill, value))
            return show(value)

        template = translate(self.template) if self.template else ""
        if not self.params:
            return template
        return template.format_map({name: fill(value) for name, value in self.params.items()})

    def to_json(self) -> dict[str, Any]:
        if self._stored is None:
            self._stored = {
                "text": self.template,
                "params": {name: _pack(v) for name, v in self.params.items()},
            }
        return self._stored

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Text":
        return cls(stored["text"], **{name: _unpack(v) for name, v in stored["params"].items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Text({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.template)


def _pack(value: Any) -> Any:
    if type(value) is str:
        return value
    if isinstance(value, Text):
        return value.to_json()
    if isinstance(value, list | tuple):
        return [_pack(item) for item in value]
    if isinstance(value, date):
        return {"date": value.isoformat()[:10]}
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    return value if value is None or isinstance(value, int | float) else str(value)


def _unpack(value: Any) -> Any:
    if isinstance(value, list):
        return [_unpack(item) for item in value]
    if isinstance(value, dict):
        return date.fromisoformat(value["date"]) if "date" in value else Text.from_json(value)
    return value


class InputError(ValueError):
    """Input that cannot be used. Pages, the API and the command line show `text` beside `field`."""

    def __init__(self, text: Text, field: str | None = None) -> None:
        super().__init__(text, field)
        self.text = text
        self.field = field

    def __str__(self) -> str:
        return f"{self.field}: {self.text}" if self.field else str(self.text)


class AmbiguousInput(InputError):
    """Input that has more than one reading."""
