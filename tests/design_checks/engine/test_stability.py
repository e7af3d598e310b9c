from math import pi, sqrt

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.running import errors, example, failed, near, outcome, values


def factor(**typed):
    return values(run({"check": "effective_length", "length": 3000} | typed))["K"]


@pytest.mark.parametrize(
    ("sway", "GA", "GB", "K"),
    [
        *((False, 0, 0, 0.5), (False, 0, 1000, 0.7), (False, 1000, 1000, 1), (False, 1, 1, 0.774)),
        *((True, 0, 0, 1), (True, 0, 1000, 2), (True, 1, 1, 1.317), (True, 1, 1000, 2.32)),
    ],
)
def test_the_alignment_charts(sway, GA, GB, K):
    assert factor(sway=sway, GA=GA, GB=GB) == near(K)


def test_solved_leaning_columns():
    assert factor(K=2.3, leaning={"column_load": 400, "storey_load": 900}) == near(3.45)


def test_leaning_has_floors():
    light = {"column_load": 800, "storey_load": 900, "stiffness_share": 0.1}
    assert (factor(K=2.3, leaning=light), factor(K=1.1, leaning=light)) == (near(sqrt(5 / 8) * 2.3), 1)


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("effective_length", {"K": 2}, "GA"),
        ("effective_length", {"GB": None}, "GB"),
        ("effective_length", {"sway": False}, "leaning"),
        ("effective_length", {"leaning__column_load": 5000}, "leaning.column_load"),
        ("notional_loads", {"levels": []}, "levels"),
        ("second_order", {"storey": None}, "storey"),
    ],
)
def test_refusals(name, changes, field):
    assert list(errors(example(name, **changes))) == [field]


def test_notional_loads():
    found = values(outcome("notional_loads"))
    assert (found["ratio"], found["N3"], found["base_shear"]) == (near(0.003), near(11.7), near(42.9))
    assert values(outcome("notional_loads", tau_b_fixed=False, method="ASD"))["N1"] == near(
        0.002 * 1.6 * 5200
    )


@pytest.mark.parametrize(("method", "alpha"), [("LRFD", 1), ("ASD", 1.6)])
def test_amplifiers(method, alpha):
    # IPB300: A 14,910; Ix 251.7e6.
    B2 = 1 / (1 - alpha * 18_000 / (0.925 * 900 * 4000 / 12))
    Pr = 1200 + B2 * 150
    used = alpha * Pr / (0.24 * 14_910)
    tau = 4 * used * (1 - used) if method == "ASD" else 1
    B1 = 0.92 / (1 - alpha * Pr / (pi**2 * 0.8 * tau * 200 * 251.7e6 / 7000**2))
    found = values(outcome("second_order", length=7000, method=method))
    assert [found[key] for key in ("B1", "B2", "Pr", "Mr")] == near([B1, B2, Pr, B1 * 60 + B2 * 90])


def test_B1_is_never_below_one():
    assert values(outcome("second_order", end_moment_ratio=1))["B1"] == 1


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"storey__drift": 200}, "storey_buckling"),
        ({"length": 20_000}, "elastic_buckling"),
        ({"Pnt": 4000}, "elastic_buckling"),
        ({"storey__drift": 70, "analysis": "effective_length"}, "sway_limit"),
    ],
)
def test_an_unstable_frame_fails(changes, broken):
    assert failed(outcome("second_order", **changes)) == {broken}
