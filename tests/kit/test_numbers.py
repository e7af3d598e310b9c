from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa_project.kit.messages import AmbiguousInput, InputError
from qa_project.kit.numbers import parse_length, parse_number, parse_whole_number
from qa_project.kit.text import persian_digits


@pytest.mark.parametrize(
    ("typed", "millimetres"),
    [
        *((typed, "12.5") for typed in (12.5, "12٫5", "12,5", "۱۲/۵", "12.5 mm", "1.25cm", "۱۲/۵ میلی‌متر")),
        *((typed, "12.7") for typed in ('1/2"', "1/2 in", '½"', "0.5″")),
        *((typed, "38.1") for typed in ('1 1/2"', '1-1/2"', '1½"')),
        *((typed, "1200.5") for typed in ("1,200.5", "1.200,5", "1 200,5", "۱٬۲۰۰٫۵")),
        ("7/5", "7.5"),
        ("1.200 m", "1200"),
    ],
)
def test_lengths(typed, millimetres):
    assert parse_length(typed) == Decimal(millimetres)


def test_a_typed_unit_overrides_the_columns():
    assert (parse_length("30", "cm"), parse_length("30 mm", "cm")) == (300, 30)


@pytest.mark.parametrize("typed", ["1/2", "3/8", "۳/۴", "1,200", "½"])
def test_two_readings_are_refused(typed):
    with pytest.raises(AmbiguousInput):
        parse_length(typed)


@pytest.mark.parametrize(
    "typed", ["", "nan", float("inf"), True, "1e999", "12 ft", "10x20", "10 20", "1_0", '11/2"', "9" * 5000]
)
def test_what_is_no_length(typed):
    with pytest.raises(InputError):
        parse_length(typed)


def test_whole_numbers():
    assert parse_whole_number("۴.0") == 4
    with pytest.raises(InputError):
        parse_whole_number("4.5")


@given(st.decimals(-(10**6), 10**6, places=2), st.sampled_from(".,٫"), st.sampled_from([str, persian_digits]))
def test_a_number_reads_back_in_any_spelling(number, mark, digits):
    assert parse_number(digits(f"{number:f}").replace(".", mark)) == number


@given(st.text('0123456789.,/٫ -e"m½²', max_size=10))
def test_any_text_is_a_finite_length_or_is_refused(typed):
    try:
        size = parse_length(typed)
    except InputError:
        return
    assert size.is_finite()
