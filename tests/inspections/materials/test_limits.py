import pytest

from inspections.rules.book import load_book
from inspections.rules.findings import exact
from inspections.rules.materials import MaterialFacts, check_material, outcome_of

STEEL = {"kind": "heat", "stress_unit": "kgf/cm²", "fy": 2400, "fu": 6500, "elongation": 20, "thickness": 40}
STUDS = {"kind": "studs", "fy": 350, "fu": 450, "elongation": 20}


def outcome(facts, book="ir-seismic", **options):
    return outcome_of(check_material(MaterialFacts(**exact(facts)), load_book(book), **options))


def charpy(joules, celsius, prefix=""):
    return {f"{prefix}charpy_joules": joules, f"{prefix}charpy_celsius": celsius}


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"fy": 2299}, "fails"),
        ({"fy": 2300}, "meets"),
        ({"fy": 3750}, "meets"),
        ({"fy": 3751}, "fails"),
        ({"fy": 5000, "anchor_rods": True}, "meets"),
        ({"fy": 5001, "anchor_rods": True}, "fails"),
        # 2300 kgf/cm² is 225.55 MPa, and 3750 is 367.75 MPa or 53.34 ksi.
        ({"stress_unit": "MPa", "fy": 225.5, "fu": 500}, "fails"),
        ({"stress_unit": "MPa", "fy": 225.6, "fu": 500}, "meets"),
        ({"stress_unit": "MPa", "fy": 367.7, "fu": 500}, "meets"),
        ({"stress_unit": "MPa", "fy": 367.8, "fu": 500}, "fails"),
        ({"stress_unit": "ksi", "fy": 53.3, "fu": 70}, "meets"),
        ({"stress_unit": "ksi", "fy": 53.4, "fu": 70}, "fails"),
        ({"specified_fy": 3600, "fy": 4100}, "meets"),
        ({"specified_fy": 3600, "fy": 3600}, "meets"),
        ({"specified_fy": 3600, "fy": 3599}, "fails"),
        ({"specified_fy": 3751, "fy": 4100}, "fails"),
        ({"specified_fy": 2299}, "fails"),
        ({"fu": 2880}, "meets"),
        ({"fu": 2879}, "fails"),
        ({"elongation": 19.9}, "fails"),
        ({"thickness": 40.1}, "unchecked"),
        ({"thickness": 40.1} | charpy(27, 21), "meets"),
        ({"thickness": 40.1} | charpy(26.9, 21), "fails"),
        ({"thickness": 40.1} | charpy(200, 21.1), "unchecked"),
        ({"thickness": 40.1} | charpy(26.9, 20.9), "unchecked"),
        ({"thickness": None} | charpy(27, 0), "meets"),
        ({"thickness": None}, "unchecked"),
        ({"fy": None}, "unchecked"),
        ({"specified_fy": 2400, "fy": None}, "unchecked"),
        ({"fu": None}, "unchecked"),
        ({"elongation": None}, "unchecked"),
        ({"elongation": 0, "fu": None}, "fails"),
    ],
)
def test_steel(values, expected):
    assert outcome(STEEL | values) == expected


@pytest.mark.parametrize(
    ("values", "ordinary", "demand_critical"),
    [
        ({}, "unchecked", "unchecked"),
        (charpy(27, -29), "meets", "unchecked"),
        (charpy(26.9, -29), "fails", "fails"),
        (charpy(54, -28.9), "unchecked", "unchecked"),
        (charpy(54, -29), "meets", "meets"),
        (charpy(27, -29) | charpy(54, 21, "warm_"), "meets", "meets"),
        (charpy(27, -29) | charpy(53.9, 21, "warm_"), "meets", "fails"),
        (charpy(27, -29) | charpy(54, 21.1, "warm_"), "meets", "unchecked"),
    ],
)
def test_weld_metal(values, ordinary, demand_critical):
    facts = {"kind": "consumable"} | values
    assert (outcome(facts), outcome(facts, demand_critical=True)) == (ordinary, demand_critical)


def test_bolts_are_high_strength():
    outcomes = [
        outcome({"kind": "bolts", "grade": grade})
        for grade in ("6.8", "8.8", "10.9", "A307", "A325", "A490", "")
    ]
    assert outcomes == ["fails", "meets", "meets", "fails", "meets", "meets", "unchecked"]


@pytest.mark.parametrize("name", ["fy", "fu", "elongation"])
def test_studs(name):
    outcomes = [outcome(STUDS | {name: value}) for value in (STUDS[name], STUDS[name] - 0.1, None)]
    assert outcomes == ["meets", "fails", "unchecked"]


def test_a_book_with_no_limits_does_not_call_steel_good():
    assert outcome(STEEL, "aisc-360") == "no_limits"
