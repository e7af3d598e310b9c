"""Eccentric bolt and weld groups."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design_checks.engine.limit_states import groups
from design_checks.engine.registry import run
from tests.design_checks.engine.running import assert_strengths, both_methods, near, outcome, values

loads = st.builds(groups.eccentric_load, st.floats(-3000, 3000), st.floats(-180, 180))


def assert_in_equilibrium(solution, load, size):
    Fx, Fy = (sum(force[axis] for force in solution.forces) for axis in (0, 1))
    M = sum(x * fy - y * fx for (x, y), (fx, fy) in zip(solution.points, solution.forces, strict=True))
    scale = sum(math.hypot(*force) for force in solution.forces)
    expected = [solution.factor * part for part in (load[0], load[1], load[2] / size)]
    assert [Fx, Fy, M / size] == pytest.approx(expected, abs=1e-4 * scale)
    if solution.centre:  # every force is square to its radius
        for (x, y), (fx, fy) in zip(solution.points, solution.forces, strict=True):
            rx, ry = x - solution.centre[0], y - solution.centre[1]
            assert abs(fx * rx + fy * ry) <= 1e-6 * (1 + math.hypot(fx, fy) * math.hypot(rx, ry))


@given(st.integers(2, 8), st.integers(1, 4), st.floats(50, 150), st.floats(50, 200), loads)
def test_bolt_solutions_are_in_equilibrium(rows, columns, pitch, gauge, load):
    solution = groups.solve_bolts(groups.bolt_grid(rows, columns, pitch, gauge), load)
    assert_in_equilibrium(solution, load, rows * pitch)
    assert 0 < solution.factor <= rows * columns + 1e-9


@settings(max_examples=25)
@given(st.sampled_from(["parallel", "C", "L", "rectangle"]), st.floats(50, 600), st.floats(20, 600), loads)
def test_weld_solutions_are_in_equilibrium(shape, height, width, load):
    assert_in_equilibrium(
        groups.solve_welds(groups.weld_shape(shape, height, width), load), load, height + width
    )


def test_the_bracketing_search_finds_the_same_centre(monkeypatch):
    points, load = groups.bolt_grid(3, 2, 75, 140), groups.eccentric_load(300, 30)
    expected = groups.solve_bolts(points, load).factor
    monkeypatch.setattr(groups._Group, "_newton", lambda self: (0, 0))
    assert groups.solve_bolts(points, load).factor == near(expected, 1e-5)


def test_no_convergence_is_incomplete(monkeypatch):
    monkeypatch.setattr(groups, "TOLERANCE", 0)
    result = outcome("bolt_group")
    assert (result.verdict, "instantaneous centre" in str(result.not_checked[0])) == ("incomplete", True)


def test_the_manual_s_bolt_group():
    typed = {
        "check": "bolt_group",
        "code": "aisc360-16",
        "rows": 4,
        "columns": 1,
        "pitch": 76.2,
        "gauge": 76.2,
    }
    result = run(
        typed | {"eccentricity": 203.2, "angle": 0, "bolt": {"grade": "A325", "diameter": 20}, "Pu": 50}
    )
    assert values(result)["C"] == near(1.34, 0.01)
    assert result.verdict == "incomplete"  # no ply was given


def test_the_manual_s_weld_group():
    typed = {"check": "weld_group", "code": "aisc360-16", "shape": "parallel", "height": 254, "width": 127}
    result = run(typed | {"eccentricity": 127.0, "angle": 0, "leg": 6.35, "Fexx": 482.6, "Pu": 200})
    assert values(result)["Rn"] == near(434.15, 0.01)


def test_pure_moment():
    # The outer bolts reach (1 − e^−3.4)^0.55 = 0.9815, and the middle one does not move.
    assert groups.solve_bolts(groups.bolt_grid(3, 1, 75, 0), (0, 0, 1)).factor == near(2 * 75 * 0.9815)
    assert outcome("bolt_group", rows=1, columns=1).verdict == "fail"


@both_methods
def test_elastic_bolt_group(method):
    polar = 8 * 40**2 + 4 * (37.5**2 + 112.5**2)
    C = 1 / math.hypot(200 * 112.5 / polar, 1 / 8 + 200 * 40 / polar)
    assert_strengths(
        outcome("bolt_group", analysis="elastic", method=method),
        method,
        bolt_shear=(C * 360 * 314.16e-3, 0.75),
        bearing=(C * 2.4 * 20 * 12 * 0.370, 0.75),
        tearout=(C * 1.2 * (40 - 11) * 12 * 0.370, 0.75),
    )


@both_methods
def test_elastic_weld_group(method):
    back = 120**2 / 540  # the centroid, from the vertical line
    polar = (8 * 120**3 + 6 * 120 * 300**2 + 300**3) / 12 - 120**4 / 540
    worth = 1 / math.hypot(220 * 150 / polar, 1 / 540 + 220 * (120 - back) / polar)
    result = outcome("weld_group", analysis="elastic", method=method)
    assert_strengths(
        result,
        method,
        weld=(worth * 0.6 * 0.490 * 0.707 * 8, 0.75),
        base_metal=(worth * 0.6 * 0.370 * 12, 0.75),
    )
