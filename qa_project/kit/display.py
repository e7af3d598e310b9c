"""Values as the reader's language and calendar show them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from typing import Any

from django.utils import timezone, translation
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from qa_project.kit.dates import format_date
from qa_project.kit.messages import Text, show_plainly
from qa_project.kit.text import persian_digits

_calendar: ContextVar[str] = ContextVar("calendar", default="")


@contextmanager
def reading_in(language: str, calendar: str = "", time_zone: str | None = None) -> Iterator[None]:
    """An empty `calendar` follows the language."""
    token = _calendar.set(calendar)
    try:
        with translation.override(language), timezone.override(time_zone):
            yield
    finally:
        _calendar.reset(token)


def is_persian() -> bool:
    return translation.get_language() == "fa"


def calendar() -> str:
    return _calendar.get() or ("jalali" if is_persian() else "gregorian")


def digits(value: object) -> str:
    """A count in the reader's digits. Marks and measurements keep Latin digits."""
    text = show_plainly(value)
    return persian_digits(text).replace(".", "٫") if is_persian() else text


def day(value: date) -> str:
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    return digits(format_date(value, calendar()))


def moment(value: datetime) -> str:
    return f"{day(value)} {digits(timezone.localtime(value).strftime('%H:%M'))}"


def ltr(value: object) -> SafeString:
    """Keep a mark, size or formula in order inside right-to-left text."""
    text = show_plainly(value) if not isinstance(value, SafeString) else value
    direction = "rtl" if _starts_in_persian(text) else "ltr"
    return format_html('<bdi dir="{}">{}</bdi>', direction, text)


def say(text: Text | dict[str, Any]) -> str:
    """A Text, or its stored form, as plain text."""

    def show(value: Any) -> str:
        shown = _shown(value)
        if not is_persian() or _starts_in_persian(shown):
            return shown
        return f"\u2066{shown}\u2069"

    return _as_text(text).render(translation.gettext, show)


def say_html(text: Text | dict[str, Any]) -> SafeString:
    """A Text, or its stored form, escaped for a page or a PDF."""
    rendered = _as_text(text).render(lambda t: escape(translation.gettext(t)), lambda v: ltr(_shown(v)))
    return mark_safe(rendered)


def _as_text(text: Text | dict[str, Any]) -> Text:
    return text if isinstance(text, Text) else Text.from_json(text)


def _shown(value: Any) -> str:
    return day(value) if isinstance(value, date) else show_plainly(value)


def _starts_in_persian(text: str) -> bool:
    return "\u0621" <= text[:1] <= "\u06d3" and text[:1].isalpha()
