"""AISC 360 B4.2: a rolled hollow section counts on 0.93 of its nominal wall."""

from math import pi

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.member_cases import legs, pipe
from tests.design_checks.engine.running import near, outcome, values

BOX = legs("box", 150, 150, 5, rolled=True)


def area(section, code="aisc360-16"):
    typed = {"check": "tension_member", "grade": "ST37", "connection": "all", "Tu": 1}
    return values(run(typed | {"section": section, "code": code}))["An"]


def test_a_rolled_box_that_passes_only_at_its_nominal_wall_fails():
    typed = {"check": "column", "code": "aisc360-16", "grade": "ST37", "KLx": 3000, "KLy": 3000, "Pu": 520}
    # t 4.65: A 2,648, r 59.0, Fcr 210.4, φPn 501.4
    assert run(typed | {"section": BOX}).governing.ratio == near(1.037)
    assert run(typed | {"section": BOX | {"design_thickness": True}}).verdict == "pass"


def test_under_mabhas_a_box_that_needs_its_whole_wall_asks_for_it():
    # At the nominal wall, φPn is about 501.4 / 0.93 = 539, so 520 is within 7% of it and 490 is not.
    typed = {"check": "column", "section": BOX, "grade": "ST37", "KLx": 3000, "KLy": 3000, "Pu": 520}
    assert run(typed).verdict == "incomplete"
    assert run(typed | {"confirmed": ["nominal_wall"]}).verdict == "pass"
    assert run(typed | {"Pu": 490}).verdict == "pass"


@pytest.mark.parametrize(
    ("more", "code", "t"),
    [
        ({"rolled": True}, "aisc360-16", 9.3),
        ({"rolled": True, "design_thickness": True}, "aisc360-16", 10),
        ({}, "aisc360-16", 10),
        ({"rolled": True}, "mabhas10-1401", 10),
    ],
)
def test_which_walls_are_reduced(more, code, t):
    assert area(pipe(200, 10, **more), code) == near(pi * (200 - t) * t, 1e-6)


def test_a_table_for_the_nominal_wall_does_not_undo_it():
    assert area(BOX | {"A": 2836}) == near(2648)
    assert area(BOX | {"A": 2650}) == 2650


def test_it_holds_in_nested_sections_and_every_load_case():
    def net(section, **more):
        return values(outcome("v_brace_beam", code="aisc360-16", brace__section=section, **more))

    assert net(pipe(140, 10, rolled=True)) == near(net(pipe(140, 9.3, rolled=True, design_thickness=True)))
    cases = outcome(
        "column", code="aisc360-16", section=BOX, KLx=3000, KLy=3000, Pu=520, load_cases=[{"Pu": 1}]
    )
    assert cases.governing.ratio == near(1.037)
