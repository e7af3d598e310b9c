"""Strength never rises with unbraced length, and has no step where the standard's formulas meet."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.flexure import flexural_modes
from design_checks.engine.members.shear import check_shear, check_torsion
from design_checks.engine.quantity import Q, constant
from design_checks.engine.sections import section
from tests.design_checks.engine.member_cases import legs, pipe, plates
from tests.design_checks.engine.running import calc, mm, mpa

# The standard's rounded coefficients leave steps of up to half a percent.
ROUNDING = 0.005
SECTIONS = {
    **{name: name for name in ("IPE300", "UNP200", "2UNP200", "L100x10", "2L100x10")},
    "noncompact web": plates(1040, 300, 20, 8),
    "slender web": plates(1650, 400, 12, 8),
    "unequal flanges": plates(900, 350, 20, 8, bf_bottom=250),
    "tee": plates(200, 200, 8, 6, "tee"),
    "thin angle": legs("angle", 150, 150, 6),
    "thin box": legs("box", 600, 150, 6),
    "thin pipe": pipe(400, 4),
}
every_section = pytest.mark.parametrize("typed", SECTIONS.values(), ids=SECTIONS)


def moment(p, Lb, Fy=240, Cb=1.0, sagging=True, axis="x"):
    return float(
        min(mode.nominal for mode in flexural_modes(calc(), p, mpa(Fy), axis, mm(Lb), Q(Cb), sagging))
    )


def squash(p, KL, Fy=240):
    lengths = Buckling.model_construct(KLx=mm(KL), KLy=mm(KL))
    return float(min(mode.nominal for mode in lengths.compression_modes(calc(), p, mpa(Fy))))


def largest_step(curve, low, high, pieces=16):
    """In each stretch, follow the half that bends most from a straight line; a step survives the halving."""
    steps = []
    for start, end in pairwise(low * (high / low) ** (index / pieces) for index in range(pieces + 1)):
        left, right = curve(start), curve(end)
        for _ in range(9):
            middle = (start + end) / 2
            value = curve(middle)
            if abs(value - left) > abs(right - value):
                end, right = middle, value
            else:
                start, left = middle, value
        steps.append(abs(left / right - 1))
    return max(steps)


def test_the_search_finds_a_step():
    assert largest_step(lambda x: 1e3 / x * (0.97 if x > 777 else 1), 100, 10_000) > 0.025
    assert largest_step(lambda x: 1e3 / x, 100, 10_000) < ROUNDING


@every_section
@settings(max_examples=12)
@given(
    Fy=st.floats(235, 360),
    Cb=st.floats(1, 3),
    L=st.floats(100, 30_000),
    more=st.floats(1.01, 2),
    up=st.booleans(),
)
def test_strength_never_rises_with_length(typed, Fy, Cb, L, more, up):
    p = section(typed)
    assert moment(p, L * more, Fy, Cb, up) <= moment(p, L, Fy, Cb, up) * (1 + 1e-9)
    assert moment(p, L, Fy, Cb, up) <= moment(p, 0, Fy, Cb, up) * (1 + 1e-9)
    assert squash(p, L * more, Fy) <= squash(p, L, Fy) * (1 + 1e-9)


@every_section
def test_no_step_along_the_length(typed):
    p = section(typed)
    assert largest_step(lambda L: moment(p, L, sagging=False), 500, 40_000, 8) < ROUNDING
    assert largest_step(lambda L: squash(p, L), 500, 40_000, 8) < ROUNDING


@pytest.mark.parametrize(
    ("typed", "strength"),
    [
        (plates(400, 300, 8, 10), lambda p, Fy: moment(p, 0, Fy)),
        (plates(1040, 300, 20, 8), lambda p, Fy: moment(p, 0, Fy)),
        (plates(400, 300, 8, 10), lambda p, Fy: squash(p, 2000, Fy)),
        (legs("box", 300, 300, 8), lambda p, Fy: squash(p, 2000, Fy)),
        (plates(540, 300, 20, 7), lambda p, Fy: check_shear(calc(), p, mpa(Fy), constant(1, "kN"))[0]),
        (legs("box", 400, 400, 6), lambda p, Fy: check_shear(calc(), p, mpa(Fy), constant(1, "kN"))[0]),
        (legs("box", 400, 400, 6), lambda p, Fy: check_torsion(calc(), p, mpa(Fy), constant(1, "kN·m"))),
    ],
)
def test_no_step_between_local_buckling_classes(typed, strength):
    """Raising Fy carries one section through the classes."""
    p = section(typed)
    assert largest_step(lambda Fy: float(strength(p, Fy)), 150, 800) < ROUNDING
