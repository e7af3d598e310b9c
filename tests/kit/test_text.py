import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa_project.kit.text import clean, clean_lines, match_key, natural_key, persian_digits

TYPED = st.text(st.sampled_from("aB1۱١يیكکأاeـ\u0301\u0654\u200c\u200f\ufeff\xa0 \n-–ﻻ\x00"), max_size=12)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("C۱۲", "c12"),
        ("C١٢", "C12"),
        ("تير يك", "تیر یک"),
        ("سخت‌کننده", "سخت کننده"),
        ("تأیید", "تایید"),
        ("\ufeffW–1\u200f", "w-1"),
        ("ﻗﺒﻮﻝ", "قبـــول"),
    ],
)
def test_spellings_that_are_equal(one, other):
    assert match_key(one) == match_key(other)


@pytest.mark.parametrize(("one", "other"), [("007", "7"), ("W1-1", "W11"), ("1.1", "1.10")])
def test_marks_that_differ(one, other):
    assert match_key(one) != match_key(other)


def test_only_a_note_keeps_its_lines():
    assert (clean_lines(" a\nb "), clean(" a\n\xa0b ")) == ("a\nb", "a b")


@given(TYPED | st.text(max_size=12))
def test_cleaning_twice_changes_nothing(text):
    assert clean(clean(text)) == clean(text)
    assert match_key(clean(text)) == match_key(text)


@given(st.integers(0, 999_999), st.integers(0, 999_999))
def test_marks_sort_by_their_numbers(one, other):
    assert (natural_key(f"W{one}") < natural_key(persian_digits(f"w{other}"))) == (one < other)
