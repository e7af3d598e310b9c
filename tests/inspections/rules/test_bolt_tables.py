from decimal import Decimal

import pytest

from inspections.rules.bolting import BoltFacts, shortfall, target
from inspections.rules.book import load_book

BOOK = load_book()
SIZES = (16, 20, 22, 24, 27, 30, 36)
STRESS_AREAS = (157, 245, 303, 353, 459, 561, 817)  # mm², ISO 898-1


def bolt(grade="A325", diameter=20, length=None, method="turn-of-nut", sloped=0, book=BOOK):
    return target(book, BoltFacts(grade, Decimal(diameter), length and Decimal(length), method, sloped))


@pytest.mark.parametrize("book", ["ir-seismic", "aisc-360"])
@pytest.mark.parametrize(("grade", "fu"), [("A325", 830), ("A490", 1040), ("8.8", 800), ("10.9", 1000)])
def test_pretension_is_seven_tenths_of_the_tensile_strength(book, grade, fu):
    if book == "ir-seismic":  # Mabhas table 10-2-9-5 gives 8.8 and 10.9 the columns of A325 and A490
        fu = {800: 830, 1000: 1040}.get(fu, fu)
    for size, area in zip(SIZES, STRESS_AREAS, strict=True):
        found = bolt(grade, size, book=load_book(book)).pretension
        assert float(found) == pytest.approx(0.7 * fu * area / 1000, abs=1)  # the tables round to whole kN


@pytest.mark.parametrize(
    ("grade", "diameter"), [("A325", 12), ("A325", 18), ("8.8", "19.05"), ("10.9", 39), ("4.6", 20)]
)
def test_a_bolt_outside_the_table_gets_no_value(grade, diameter):
    found = bolt(grade, diameter, 60)
    assert (found.pretension, found.test_tension, found.turn) == (None, None, None)
    assert str(found.outside).startswith("Outside the table")


@pytest.mark.parametrize(
    ("length", "sloped", "degrees"),
    [
        (80, 0, 120),
        ("80.1", 0, 180),
        (160, 0, 180),
        ("160.1", 0, 240),
        (240, 0, 240),
        (80, 1, 180),
        (240, 2, 360),
    ],
)
def test_turn_by_length_and_slope(length, sloped, degrees):
    turn = bolt(length=length, sloped=sloped).turn
    assert turn.nominal == degrees
    assert [turn.allows(degrees + extra) for extra in (-1, 0, 60, 61)] == [False, True, True, True]


def test_a_bolt_past_twelve_diameters_keeps_its_pretension_but_has_no_turn():
    found = bolt(length="240.1")
    assert (found.pretension, found.turn) == (142, None)
    assert "by test" in str(found.outside)
    assert bolt(length="240.1", method="twist-off").outside is None


def test_only_turn_of_nut_needs_the_length():
    assert (bolt().missing, bolt(method="twist-off").missing) == (("length",), ())
    assert target(BOOK, BoltFacts()).missing == ("grade", "diameter", "method")


@pytest.mark.parametrize(
    ("tensions", "passes"),
    [([149.1] * 3, True), ([149.09, 200, 200], False), ([200, 200], False), ([200, 200, 200, 149], False)],
)
def test_each_of_three_assemblies_reaches_105_percent(tensions, passes):
    assert (shortfall(BOOK, bolt().test_tension, tensions) is None) == passes  # 1.05 × 142 = 149.1
