"""Deflection, vibration and drift. An IPE300 has EI = 1.671e13 N·mm²."""

import pytest

from tests.design_checks.engine.running import errors, example, failed, near, outcome, values

AISC = {"code": "aisc360-16"}


@pytest.mark.parametrize(
    ("support", "sag", "limit"),
    [
        ("simple", 6.058 + 2.693, 6000 / 360),  # 5wL⁴/384EI + PL³/48EI, with w 6 and P 10
        ("fixed", 1.212 + 0.673, 6000 / 360),  # wL⁴/384EI + PL³/192EI
        ("cantilever", 58.16 + 43.08, 6000 / 180),  # wL⁴/8EI + PL³/3EI
    ],
)
def test_deflection(support, sag, limit):
    state = outcome("deflection", support=support, P_live=10).state("live_deflection")
    assert [state.demand.number(), state.capacity.number()] == near([sag, limit])


def test_dead_load_counts_against_the_span_over_240():
    # 25 mm is reached at 24.76 kN/m
    assert [failed(outcome("deflection", w_dead=w)) for w in (18.7, 18.8)] == [set(), {"total_deflection"}]


def test_only_aisc_lets_a_limit_be_relaxed():
    limits = [
        values(outcome("deflection", total_ratio=ratio, **code))["total_deflection"]
        for code, ratio in (({}, 120), ({}, 600), (AISC, 120))
    ]
    assert limits == near([25, 10, 50])


def test_a_castellated_beam_counts_on_90_percent():
    assert values(outcome("deflection", section="CPE300"))["delta_live"] == near(
        6.058 * 8356 / (0.9 * 19_410)
    )


def test_a_greater_stiffness_must_be_confirmed():
    assert outcome("deflection", inertia=2e8).summary()["to_confirm"] == ["inertia"]


def test_frequency():
    # Δ 11.1; 0.18·√(9810/11.1) = 5.35, and 4.88 with 2.25 more from the girders
    assert values(outcome("floor_vibration"))["frequency"] == near(5.35)
    sagging = outcome("floor_vibration", support_deflection=2.25)
    assert (sagging.verdict, values(sagging)["frequency"]) == ("fail", near(4.88))
    assert outcome("floor_vibration", use="sports", least_frequency=3).verdict == "fail"


def test_where_the_code_sets_no_figure_the_project_must():
    assert outcome("floor_vibration", **AISC).verdict == "incomplete"
    assert outcome("floor_vibration", **AISC, least_frequency=4).verdict == "pass"
    wind = {"action": "wind", "Cd": None}
    assert outcome("storey_drift", **wind).verdict == "incomplete"
    assert outcome("storey_drift", **wind, limit=0.0025).governing.ratio == near(15 / 8.75)


def test_the_textbook_s_storey_rotation():
    found = values(outcome("storey_drift", drift=45, Cd=145 / 45))
    assert [found["rotation"], found["plastic_rotation"]] == near([0.0414, 0.0286])


@pytest.mark.parametrize(("storeys", "limit"), [(5, 87.5), (6, 70), (None, 70)])
def test_the_seismic_limit_goes_by_the_storeys(storeys, limit):
    state = outcome("storey_drift", storeys=storeys, drift=-15).state("drift")
    assert [state.demand.number(), state.capacity.number()] == near([60, limit])


def test_cd_goes_with_an_earthquake_alone():
    assert list(errors(example("storey_drift", Cd=None))) == ["Cd"]
    assert list(errors(example("storey_drift", action="wind"))) == ["Cd"]
