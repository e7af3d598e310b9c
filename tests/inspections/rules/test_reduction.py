from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules import reduction, sampling
from inspections.rules.book import load_book
from inspections.rules.facts import WeldFacts

IRAN, AISC = load_book("ir-seismic"), load_book("aisc-360")
GOOD, BAD = reduction.Tested(1, 0), reduction.Tested(1, 1)


def weld(length, thickness=20, throat=None):
    length, thickness, throat = (size and Decimal(str(size)) for size in (length, thickness, throat))
    return WeldFacts("CJP", thickness=thickness, throat=throat, length=length)


@pytest.mark.parametrize(
    ("facts", "pieces"),
    [
        (weld(1000), 1),
        (weld(1001), 4),  # 3 × 300 and a part
        (weld(1200), 4),
        (weld(1200.1), 5),
        (weld(1200, 25), 4),
        (weld(1200, 25.1), 8),
        (weld(1200, 40, throat=25), 4),
        (weld(None, 40), 1),
    ],
)
def test_pieces(facts, pieces):
    assert reduction.piece_count(facts, IRAN.reduction) == pieces


@pytest.mark.parametrize(
    ("spans", "count", "rejected"),
    [
        ([], None, 5),
        ([], 0, 5),
        ([], 2, 2),
        ([(10, 20)], None, 1),
        ([(10, 20), (100, 20)], None, 1),
        ([(290, 9)], None, 1),
        ([(290, 10)], None, 2),
        ([(300, 5)], None, 2),
        ([(0, 1500)], None, 5),
        ([(1490, 10)], None, 1),
        ([(10, 20), (None, 20)], None, 5),
        ([(10, 20)], 3, 3),
        ([(250, 400)], 1, 3),
    ],
)
def test_rejected_pieces_of_a_weld_of_five(spans, count, rejected):
    assert reduction.first_test(weld(1500), IRAN.reduction, True, spans, count) == (5, rejected)


@pytest.mark.parametrize(
    ("book", "tests", "eligible"),
    [
        (IRAN, [GOOD] * 39, False),
        (IRAN, [BAD] + [GOOD] * 39, True),
        (IRAN, [BAD] * 2 + [GOOD] * 38, False),
        (AISC, [BAD] * 2 + [GOOD] * 38, True),
        (AISC, [BAD] * 3 + [GOOD] * 37, False),
        (IRAN, [BAD] * 2 + [GOOD] * 39, True),  # 2/41 overall, 1/40 lately
        (IRAN, [GOOD] * 200 + [BAD] * 2, False),  # 1% overall, 5% lately
        (IRAN, [GOOD] * 200 + [BAD] + [GOOD] * 39 + [BAD], True),
        (IRAN, [GOOD] * 200 + [BAD] + [GOOD] * 38 + [BAD], False),
        (IRAN, [GOOD] * 200 + [reduction.Tested(10, 2)] + [GOOD] * 38, False),  # both lie in the window
    ],
)
def test_eligibility(book, tests, eligible):
    assert reduction.standing(tests, book).eligible is eligible


def test_a_bad_spell_is_seen_even_after_good_work_hides_it():
    tests = [GOOD] * 40 + [BAD] * 2 + [GOOD] * 60
    assert reduction.standing(tests, IRAN).eligible
    assert reduction.ever_left_limit(tests, 40, IRAN.reduction)
    assert not reduction.ever_left_limit(tests, 42, IRAN.reduction)


@pytest.mark.parametrize(
    ("tests", "increased"),
    [
        ([BAD] * 2 + [GOOD] * 17, False),  # 19 pieces
        ([BAD] * 2 + [GOOD] * 18, True),
        ([BAD] + [GOOD] * 19, False),  # exactly 5%
        ([BAD] * 2 + [GOOD] * 18 + [GOOD] * 39, True),
        ([BAD] * 2 + [GOOD] * 18 + [BAD] * 2 + [GOOD] * 38, False),
        ([BAD] * 2 + [GOOD] * 18 + [BAD] * 3 + [GOOD] * 37, True),
    ],
)
def test_category_two_goes_up_and_back(tests, increased):
    assert reduction.is_increased(tests, load_book("aisc-360", "II").increase) is increased


@pytest.mark.parametrize(
    ("rate", "size", "welds", "sample"),
    [(25, 4, 4, 1), (25, 4, 1, 1), (10, 10, 10, 1), (75, 4, 4, 3), (26, 4, 4, 2)],
)
def test_lot_and_sample_sizes(rate, size, welds, sample):
    assert (sampling.lot_size(rate), sampling.sample_size(rate, welds)) == (size, sample)


def test_a_ticket_is_the_documented_hmac():
    # printf '7:42' | openssl dgst -sha256 -hmac key
    assert sampling.ticket("key", 7, 42) == "ac5ff72fd37d172c2feb5b686ee1dbd8a4487f7e390b0de09b2fbb6596653e48"


@given(st.permutations(range(1, 11)), st.integers(1, 100))
def test_the_order_of_welding_does_not_steer_the_draw(weld_ids, rate):
    drawn = sampling.draw("key", 1, weld_ids, rate)
    assert drawn == sampling.draw("key", 1, sorted(weld_ids), rate)
    assert 100 * len(drawn) >= rate * 10 > 100 * (len(drawn) - 1)


def test_every_weld_of_a_lot_can_be_drawn():
    assert {min(sampling.draw(f"secret {n}", 1, [1, 2, 3, 4], 25)) for n in range(40)} == {1, 2, 3, 4}
