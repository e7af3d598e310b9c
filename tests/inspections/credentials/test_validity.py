from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules.validity import Term, covered_until, validity_on

YEAR = Term(date(2025, 1, 1), date(2025, 12, 31))


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        (date(2024, 12, 31), "not_yet"),
        (date(2025, 1, 1), "valid"),
        (date(2025, 11, 30), "valid"),
        (date(2025, 12, 1), "expiring"),
        (date(2025, 12, 31), "expiring"),
        (date(2026, 1, 1), "lapsed"),
    ],
)
def test_to_the_day(day, expected):
    assert validity_on([YEAR], day)[0] == expected


def test_a_revocation_begins_on_its_day():
    revoked = [Term(YEAR.first, YEAR.last, date(2025, 6, 1))]
    assert covered_until(revoked, date(2025, 5, 31)) == date(2025, 5, 31)
    assert validity_on(revoked, date(2025, 6, 1)) == ("revoked", date(2025, 6, 1))


def test_only_a_renewal_with_no_gap_carries_on():
    day, end = date(2025, 12, 20), date(2026, 12, 31)
    assert validity_on([Term(date(2026, 1, 1), end), YEAR], day) == ("valid", end)
    assert validity_on([Term(date(2026, 1, 2), end), YEAR], day) == ("expiring", YEAR.last)


DAYS = st.dates(date(2025, 1, 1), date(2025, 1, 20))


@given(st.lists(st.builds(Term, DAYS, DAYS, st.none() | DAYS), max_size=5), DAYS)
def test_cover_agrees_with_a_walk_through_the_days(terms, day):
    last, walker = None, day
    while any(term.covers(walker) for term in terms):
        last, walker = walker, walker + timedelta(days=1)
    assert covered_until(terms, day) == last
