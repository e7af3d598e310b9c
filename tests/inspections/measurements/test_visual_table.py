from dataclasses import replace
from decimal import Decimal

import pytest

from inspections.rules.book import load_book
from inspections.rules.facts import WeldFacts
from inspections.rules.visual import assess_visual

FILLET = WeldFacts(type="fillet", joint="tee", thickness=Decimal("24.9"), length=Decimal(400))
THICK = replace(FILLET, thickness=Decimal(25))
CYCLIC = replace(FILLET, conditions=frozenset({"fatigue"}))
CYCLIC_ALONG = replace(FILLET, conditions=frozenset({"fatigue", "no-transverse-tension"}))
BUTT = replace(FILLET, type="CJP", joint="butt")


def verdict(facts, **readings):
    return assess_visual(readings, facts, load_book()).verdict


@pytest.mark.parametrize("defect", ["crack", "fusion", "crater"])
def test_some_defects_are_never_allowed(defect):
    assert verdict(FILLET, undercut_depth=0, **{defect: True}) == "rejected"


@pytest.mark.parametrize(
    ("leg", "measured", "length", "expected"),
    [
        (5, 3, 40, "accepted"),
        (5, 2.9, 40, "rejected"),
        (6, 3.5, 40, "accepted"),
        (6, 3.4, 40, "rejected"),
        (8, 5, 40, "accepted"),
        (8, 4.9, 40, "rejected"),
        (8, 7.9, 40.1, "rejected"),
        (8, 8, 0, "accepted"),
        (8, 7.9, 0, "incomplete"),
        (5.1, 5, 40, "outside_the_table"),
        (5.9, 5, 40, "outside_the_table"),
        (6.1, 5, 40, "outside_the_table"),
        (7.9, 1, 40, "outside_the_table"),
    ],
)
def test_undersize(leg, measured, length, expected):
    assert verdict(FILLET, leg_specified=leg, leg_measured=measured, undersize_length=length) == expected


@pytest.mark.parametrize(
    ("facts", "depth", "length", "expected"),
    [
        (FILLET, 1, 300, "accepted"),
        (FILLET, 1.1, 50, "accepted"),
        (FILLET, 1.1, 50.1, "rejected"),
        (FILLET, 2, 50, "accepted"),
        (FILLET, 2.1, 1, "rejected"),
        (FILLET, 2, 300, "rejected"),
        (THICK, 2, 300, "accepted"),
        (THICK, 2.1, 1, "rejected"),
        (CYCLIC, 0.25, 300, "accepted"),
        (CYCLIC, 0.26, 1, "rejected"),
        (CYCLIC_ALONG, 1, 300, "accepted"),
        (CYCLIC_ALONG, 1.1, 1, "rejected"),
    ],
)
def test_undercut(facts, depth, length, expected):
    assert verdict(facts, undercut_depth=depth, undercut_length=length) == expected


@pytest.mark.parametrize(
    ("facts", "readings", "expected"),
    [
        (BUTT, {"pore_count": 0}, "accepted"),
        (BUTT, {"largest_pore": 0.1}, "rejected"),
        (
            replace(BUTT, conditions=frozenset({"no-transverse-tension"})),
            {"pores_in_25": 1, "pores_in_300": 1},
            "accepted",
        ),
        (FILLET, {"pores_in_25": 10, "pores_in_300": 20}, "accepted"),
        (FILLET, {"pores_in_25": 10.1, "pores_in_300": 20}, "rejected"),
        (FILLET, {"pores_in_25": 10, "pores_in_300": 20.1}, "rejected"),
        (CYCLIC, {"pore_count": 1, "largest_pore": 2.5}, "accepted"),
        (CYCLIC, {"pore_count": 2, "largest_pore": 2.5}, "rejected"),
        (CYCLIC, {"pore_count": 1, "largest_pore": 2.6}, "rejected"),
    ],
)
def test_porosity(facts, readings, expected):
    assert verdict(facts, **readings) == expected


@pytest.mark.parametrize(
    ("facts", "readings"),
    [
        (FILLET, {"leg_measured": 6}),
        (replace(FILLET, length=None), {"leg_specified": 8, "leg_measured": 7, "undersize_length": 5}),
        (FILLET, {"undercut_depth": 1.5}),
        (FILLET, {"undercut_length": 20}),
        (replace(FILLET, thickness=None), {"undercut_depth": 1.5, "undercut_length": 100}),
        (replace(FILLET, conditions=None), {"undercut_depth": 0.5}),
        (FILLET, {"pores_in_25": 2}),
        (CYCLIC, {"pores_in_25": 2, "pores_in_300": 2}),
        (replace(BUTT, joint=None), {"pores_in_25": 2, "pores_in_300": 2}),
    ],
)
def test_a_missing_fact_is_never_a_pass(facts, readings):
    assert verdict(facts, **readings) == "incomplete"


def test_nothing_measured_gives_no_verdict():
    assert assess_visual({}, FILLET, load_book()) is None
