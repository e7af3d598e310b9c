from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules.book import load_book
from inspections.rules.facts import WeldFacts
from inspections.rules.findings import exact
from inspections.rules.ultrasonic import assess_ultrasonic, attenuation, rating, ut_class

BOOK = load_book()
VALUES = exact(BOOK.tables["ut_classes"].values)
WELD = WeldFacts(type="CJP", joint="butt", thickness=Decimal(20), length=Decimal(1000))
CYCLIC = replace(WELD, conditions=frozenset({"fatigue"}))
# Thinnest, thickest, probe, and the highest rating of A, B and C when static and when in cyclic tension.
ROWS = [
    ("7.9", "20", 70, (5, 6, 7), (10, 11, 12)),
    ("20.1", "38.1", 70, (2, 3, 4), (8, 9, 10)),
    ("38.2", "65", 70, (-2, 0, 2), (4, 6, 8)),
    ("38.2", "65", 60, (1, 3, 5), (7, 9, 11)),
    ("38.2", "65", 45, (3, 5, 7), (9, 11, 13)),
    ("65.1", "101.6", 70, (-5, -3, 2), (1, 3, 5)),
    ("65.1", "101.6", 60, (-2, 0, 2), (4, 6, 8)),
    ("65.1", "101.6", 45, (0, 2, 4), (6, 8, 10)),
    ("101.7", "203.2", 70, (-7, -5, 2), (-2, 0, 2)),
    ("101.7", "203.2", 60, (-4, -2, 2), (1, 3, 5)),
    ("101.7", "203.2", 45, (-1, 1, 3), (3, 5, 7)),
]


def flaw(d, length=10, start=400, depth=10, angle=70):
    """At a sound path of one inch, c is 0."""
    place = {"start": start, "length": length, "depth": depth}
    return place | {"angle": angle, "gain": 40 + d, "reference_gain": 40, "sound_path": 25.4}


def verdict(*indications, facts=WELD):
    return assess_ultrasonic(indications, facts, BOOK).verdict


@pytest.mark.parametrize(("thinnest", "thickest", "angle", "static", "cyclic"), ROWS)
def test_both_sides_of_every_class_at_both_ends_of_every_band(thinnest, thickest, angle, static, cyclic):
    for thickness in (Decimal(thinnest), Decimal(thickest)):
        for is_cyclic, highest in ((False, static), (True, cyclic)):
            classes = [
                ut_class(d + above, thickness, angle, is_cyclic, VALUES) for d in highest for above in (0, 1)
            ]
            assert "".join(classes) == "ABBCCD"


@pytest.mark.parametrize(
    ("thickness", "angle"),
    [("7.8", 70), ("203.3", 70), ("20", 60), ("38", 45), ("38", 60), ("50", 65), ("50", 0)],
)
@pytest.mark.parametrize("d", [-20, 30])
def test_outside_the_table_is_never_a_verdict(thickness, angle, d):
    facts = replace(WELD, thickness=Decimal(thickness))
    assessment = assess_ultrasonic([flaw(d, angle=angle)], facts, BOOK)
    assert assessment.verdict == "outside_the_table"
    assert "outside the table" in str(assessment.findings[0].text)
    assert (assessment.findings[0].rating, assessment.findings[0].ut_class) == (d, "")


def test_the_table_is_not_for_fillets():
    assert verdict(flaw(30), facts=replace(WELD, type="fillet")) == "outside_the_table"


# 1.25 in = 31.75 mm gives exactly 0.5 dB, and 2.75 in = 69.85 mm exactly 3.5.
@pytest.mark.parametrize(
    ("path", "c"), [("5", 0), ("25.4", 0), ("31.74", 0), ("31.75", 1), ("69.84", 3), ("69.85", 4), ("127", 8)]
)
def test_attenuation_rounds_halves_up_and_is_never_negative(path, c):
    assert attenuation(Decimal(path)) == c


@pytest.mark.parametrize(("gain", "d"), [("56", 4), ("57.4", 5), ("57.5", 6), ("49.5", -2), ("49.4", -3)])
def test_rating(gain, d):
    assert rating(Decimal(gain), Decimal(44), Decimal(127)) == d


@pytest.mark.parametrize(
    ("indication", "facts", "expected"),
    [
        (flaw(5, length=1), WELD, "rejected"),
        (flaw(6, length=20), WELD, "accepted"),
        (flaw(6, length=20.1), WELD, "rejected"),
        (flaw(7, length=50, depth=1), WELD, "accepted"),
        (flaw(7, length=50.1), WELD, "rejected"),
        (flaw(8, length=900, start=0), WELD, "accepted"),
        (flaw(8), CYCLIC, "rejected"),
        (flaw(8), replace(WELD, conditions=frozenset({"fatigue", "no-transverse-tension"})), "accepted"),
        (flaw(12, length=20, depth=5), CYCLIC, "accepted"),
        (flaw(12, length=20.1, depth=5), CYCLIC, "rejected"),
        (flaw(12, length=50, depth=5.1), CYCLIC, "accepted"),
        (flaw(12, length=50, depth=14.9), CYCLIC, "accepted"),
        (flaw(12, length=20.1, depth=15), CYCLIC, "rejected"),
        (flaw(12, length=50.1), CYCLIC, "rejected"),
        (flaw(6, start=20), WELD, "accepted"),
        (flaw(6, start=19.9), WELD, "rejected"),
        (flaw(6, start=970), WELD, "accepted"),
        (flaw(6, start=970.1), WELD, "rejected"),
        (flaw(6, start=0), replace(WELD, conditions=frozenset({"no-transverse-tension"})), "accepted"),
        (flaw(6, length=None), WELD, "incomplete"),
        (flaw(6, start=None), WELD, "incomplete"),
        (flaw(12, length=30, depth=None), CYCLIC, "incomplete"),
        (flaw(6), replace(WELD, length=None), "incomplete"),
        (flaw(30), replace(WELD, thickness=None), "incomplete"),
        (flaw(30), replace(WELD, conditions=None), "incomplete"),
    ],
)
def test_length_and_place(indication, facts, expected):
    assert verdict(indication, facts=facts) == expected


def test_two_lie_twice_the_longer_length_apart():
    first = flaw(6, start=100, length=10)
    assert verdict(first, flaw(7, start=170, length=30)) == "accepted"
    assert verdict(first, flaw(7, start=169.9, length=30)) == "rejected"
    assert verdict(flaw(7, start=169.9, length=30), first) == "rejected"
    assert verdict(first, flaw(8, start=111, length=30)) == "accepted"


def test_a_rejection_prevails_and_an_unrated_indication_is_not_passed():
    assert verdict(flaw(0), flaw(30, angle=45)) == "rejected"
    assert verdict(flaw(30), {"start": 1, "length": 2, "depth": 3}) == "incomplete"
    assert assess_ultrasonic([{"start": 1, "length": 2, "depth": 3}], WELD, BOOK) is None


@given(st.integers(-10, 15), st.integers(1, 80), st.integers(8, 200), st.booleans())
def test_a_stronger_or_longer_echo_is_never_judged_better(d, length, thickness, is_cyclic):
    facts = replace(CYCLIC if is_cyclic else WELD, thickness=Decimal(thickness))
    if verdict(flaw(d, length), facts=facts) == "rejected":
        assert (
            verdict(flaw(d - 1, length), facts=facts)
            == verdict(flaw(d, length + 1), facts=facts)
            == "rejected"
        )
