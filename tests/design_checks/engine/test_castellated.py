"""Castellated beams. The example is a CPE200 of 5 m under 12 kN/m, with posts 100 wide at 300 centres."""

import pytest

from tests.design_checks.engine.member_cases import plates, reasons
from tests.design_checks.engine.running import errors, example, failed, near, outcome, values


def cut(**changes):
    return outcome("castellated_beam", **changes)


@pytest.mark.parametrize(
    ("size", "A", "inertia"), [(140, 13.1, 1270), (200, 22.9, 4540), (300, 43.2, 19_410)]
)
def test_the_textbook_s_table(size, A, inertia):
    for section in (f"CPE{size}", f"IPE{size}"):
        found = values(cut(section=section))
        assert [2 * found["A_tee"] / 100, found["I_net"] / 1e4] == near([A, inertia])


def test_by_hand():
    result = cut()
    # d_eff 280.6. The first opening is at 300: V 26.4, and at its far end M 9.765. The tee has Pc 234.9 and Mc 0.82.
    assert result.state("tee_interaction").ratio == near(
        9.765 / 0.2806 / 234.9 / 2 + 26.4 * 0.025 / 0.82, 0.01
    )
    # 12·(2.5 − 0.45)·300/280.6 = 26.3 on 0.9·0.6·240·100·5.6
    assert result.state("post_shear").ratio == near(26.3 / 72.58)
    # Within it lies a 62° post 93.66 wide: 0.587·0.917^2.135 = 0.4878 of 0.25·5.6·200²·240
    assert result.state("post_buckling").capacity.number() == near(0.9 * 0.4878 * 13.44)
    # 5·10·5000⁴/(384·200000·0.9·45.4e6)
    assert values(result)["delta_total"] == near(9.96)
    assert [(weld.type, weld.length, weld.count) for weld in result.welds] == [("CJP", 100, 16)]


def test_a_long_beam_is_governed_at_mid_span():
    # 7·9²/8 = 70.9 kN·m over 0.2806, against 234.9
    result = cut(span=9000, wu=7, w_dead=None, w_live=None)
    assert result.state("tee_interaction").ratio >= 70.9 / 0.2806 / 234.9
    assert failed(result) == {"tee_interaction"}


@pytest.mark.parametrize(
    ("slope", "phi", "share"),
    [
        (100, 0.9, 0.2594),  # 45°, 2h/e = 2: 0.351 − 0.102 + 0.0104
        (76.73, 0.6, (0.2594 + 0.493) / 2),  # 52.5°
        (57.74, 0.9, 0.493),  # 60°, at its cap
    ],
)
def test_web_posts_at_other_angles(slope, phi, share):
    Mp = 0.25 * 5.6 * (100 + 2 * slope) ** 2 * 240 / 1e6
    assert cut(slope=slope).state("post_buckling").capacity.number() == near(phi * share * Mp)


@pytest.mark.parametrize("changes", [{"slope": 110}, {"post": 20}, {"post": 200}])
def test_a_post_beyond_the_curves_is_not_checked(changes):
    result = cut(wu=1, **changes)
    assert result.verdict == "incomplete", reasons(result)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"section": "UNP200"}, "section"),
        ({"section": plates(200, 100, 8, 6)}, "section"),
        ({"depth": 320}, "depth"),
        ({"section": "IPE200", "depth": 200}, "depth"),
        ({"section": "IPE200", "depth": 360}, "depth"),
        ({"span": 590}, "span"),
        ({"w_live": None}, "w_live"),
    ],
)
def test_what_cannot_be_cut_is_refused(changes, path):
    assert list(errors(example("castellated_beam", **changes))) == [path]
