"""Jalali and Gregorian dates, read and written."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal

import jdatetime

from qa_project.kit.messages import AmbiguousInput, InputError, Text
from qa_project.kit.text import clean

DayOrder = Literal["day-first", "month-first"]

JALALI_YEARS = range(1300, 1500)
GREGORIAN_YEARS = range(1920, 2122)
EXCEL_EPOCH = date(1899, 12, 30)
EXCEL_SERIALS = range(20000, 80000)  # 1954 to 2119; smaller numbers are counts, not dates

_TIME_OF_DAY = re.compile(r"[T ,]+[0-9]{1,2}:[0-9]{2}(?::[0-9.]+)?\s*(?:[ap]m|z|utc|[+-][0-9:]+)?$", re.I)
_WEEKDAY = re.compile(r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|\w*[ \u200c]?شنبه|جمعه)[,،]? ", re.I)
_THREE_NUMBERS = re.compile(r"([0-9]{1,6}) ?[-/.٫] ?([0-9]{1,2}) ?[-/.٫] ?([0-9]{1,6})")
_PACKED = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_SERIAL = re.compile(r"([0-9]{5})(?:\.[0-9]+)?")
_DAY_NAME_YEAR = re.compile(
    r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|\.)?[- /]?(?P<name>[^\W\d_]+)\.?[- /,]*(?P<year>[0-9]{4}|(?<=-)[0-9]{2})"
)
_NAME_DAY_YEAR = re.compile(
    r"(?P<name>[^\W\d_]+)\.? (?P<day>[0-9]{1,2})(?:st|nd|rd|th)?,? (?P<year>[0-9]{4})"
)
_GREGORIAN_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)


def parse_date(value: object, order: DayOrder | None = None) -> date:
    """Read a date in either calendar; the year tells which. `order` settles `03/04/2025`."""
    if isinstance(value, date):
        # A spreadsheet shows a stray 5 as a day in 1900, and LibreOffice takes 1403/12/20 for a date.
        return _build(value.year, value.month, value.day, value.isoformat()[:10])
    typed = clean(str(int(value) if isinstance(value, float) and value.is_integer() else value))[:60]
    text = _bare(typed)
    if (serial := _SERIAL.fullmatch(text)) and int(serial[1]) in EXCEL_SERIALS:
        return EXCEL_EPOCH + timedelta(days=int(serial[1]))
    if named := _DAY_NAME_YEAR.fullmatch(text) or _NAME_DAY_YEAR.fullmatch(text):
        year = int(named["year"])
        if len(named["year"]) == 2:  # only Excel's own 20-Mar-25
            year += 2000
        return _build(year, _month_number(named["name"], year), int(named["day"]), typed)
    numbers = _THREE_NUMBERS.fullmatch(text) or _PACKED.fullmatch(text)
    if not numbers:
        raise InputError(Text("{value} is not a date. Write it as 1403/12/30 or 2025-03-20.", value=typed))
    first, middle, last = map(int, numbers.groups())
    if len(numbers[1]) > 2:
        return _build(first, middle, last, typed)
    if len(numbers[3]) <= 2:
        raise AmbiguousInput(Text("{value} needs a year of four digits.", value=typed))
    order = order or day_order(text)
    if order is None and needs_order(text):
        raise AmbiguousInput(
            Text("{value} may start with the day or with the month. Write the year first.", value=typed)
        )
    month, day = (first, middle) if order == "month-first" else (middle, first)
    return _build(last, month, day, typed)


def day_order(value: object) -> DayOrder | None:
    """The order that this one value proves, such as day-first for `20/03/2025`."""
    first, second = _before_year(value)
    if 1 <= second <= 12 < first <= 31:
        return "day-first"
    return "month-first" if 1 <= first <= 12 < second <= 31 else None


def needs_order(value: object) -> bool:
    """Whether the value is one date with the day first, and another with the month first."""
    first, second = _before_year(value)
    return first != second and 1 <= first <= 12 and 1 <= second <= 12


@lru_cache(maxsize=4096)  # a long table converts the same few days over and over
def format_date(day: date, calendar: str) -> str:
    if calendar != "jalali":
        return day.isoformat()
    jalali = jdatetime.date.fromgregorian(date=day)
    return f"{jalali.year}/{jalali.month:02}/{jalali.day:02}"


def week_start(day: date, language: str) -> date:
    """The Saturday on or before `day` in Persian, otherwise the Monday."""
    first_weekday = 5 if language == "fa" else 0
    return day - timedelta(days=(day.weekday() - first_weekday) % 7)


def _bare(typed: str) -> str:
    """Without the weekday and the time of day."""
    text = _TIME_OF_DAY.sub("", _WEEKDAY.sub("", typed))
    return re.sub("[‐‑‒–—−]", "-", text).removesuffix(".")


def _before_year(value: object) -> tuple[int, int]:
    numbers = _THREE_NUMBERS.fullmatch(_bare(clean(str(value))[:60]))
    if not numbers or len(numbers[1]) > 2 or len(numbers[3]) != 4:
        return 0, 0
    return int(numbers[1]), int(numbers[2])


def _month_number(name: str, year: int) -> int:
    months = jdatetime.date.j_months_fa if year in JALALI_YEARS else _GREGORIAN_MONTHS
    name = name.casefold()
    for number, month in enumerate(months, 1):
        if month == name or (len(name) > 2 and month.startswith(name)):
            return number
    return 0


def _build(year: int, month: int, day: int, typed: str) -> date:
    try:
        if year in JALALI_YEARS:
            return jdatetime.date(year, month, day).togregorian()
        if year in GREGORIAN_YEARS:
            return date(year, month, day)
    except ValueError:
        pass
    raise InputError(Text("There is no such date as {value}.", value=typed))
