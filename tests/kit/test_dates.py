from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa_project.kit.dates import day_order, format_date, needs_order, parse_date, week_start
from qa_project.kit.messages import AmbiguousInput, InputError
from qa_project.kit.text import persian_digits

DAYS = st.dates(date(1960, 1, 1), date(2110, 1, 1))


@pytest.mark.parametrize(
    "typed",
    [
        *("1403/12/30", "۱۴۰۳/۱۲/۳۰", "14031230", "30/12/1403", "۳۰ اسفند ۱۴۰۳", "پنج‌شنبه 1403/12/30"),
        *(
            "2025-03-20",
            "2025.03.20",
            "2025–03–20",
            "2025-03-20T08:30:00Z",
            "20/03/2025",
            "3/20/2025 8:30 AM",
        ),
        *("20 Mar 2025", "20-Mar-25", "March 20th, 2025", "Thursday, March 20, 2025"),
        *(45736, 45736.4, "45736", datetime(2025, 3, 20, 8)),
    ],
)
def test_spellings_of_the_last_day_of_1403(typed):
    assert parse_date(typed) == date(2025, 3, 20)


def test_a_jalali_date_that_a_spreadsheet_took_for_a_gregorian_one():
    assert parse_date(date(1403, 12, 30)) == date(2025, 3, 20)


@pytest.mark.parametrize(
    "typed", ["1404/12/30", "20226.06.23", "2025-02-29", "13/13/2025", "00/05/2025", date(1900, 1, 5)]
)
def test_no_such_date(typed):
    with pytest.raises(InputError, match="no such date"):
        parse_date(typed)


@pytest.mark.parametrize("typed", ["03/04/2025", "03/12/30"])
def test_two_readings_are_refused(typed):
    with pytest.raises(AmbiguousInput):
        parse_date(typed)


def test_only_a_real_date_proves_an_order():
    typed = ["13/12/2025", "12/13/2025", "12/12/2025", "45/03/2025", "2025/03/20"]
    assert list(map(day_order, typed)) == ["day-first", "month-first", None, None, None]
    assert [needs_order(text) for text in ("03/04/2025", "04/04/2025", "13/04/2025")] == [True, False, False]


@given(DAYS, st.sampled_from(["jalali", "gregorian"]))
def test_a_written_date_reads_back(day, calendar):
    assert parse_date(persian_digits(format_date(day, calendar))) == day


@given(DAYS)
def test_an_order_settles_every_date(day):
    assert parse_date(f"{day:%d/%m/%Y}", "day-first") == parse_date(f"{day:%m/%d/%Y}", "month-first") == day


def test_weeks_start_on_saturday_in_persian():
    thursday = date(2025, 3, 20)
    assert (week_start(thursday, "fa"), week_start(thursday, "en")) == (date(2025, 3, 15), date(2025, 3, 17))
