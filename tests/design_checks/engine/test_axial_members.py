from math import hypot, pi, sqrt

import pytest

from tests.design_checks.engine.member_cases import (
    FY,
    ROOT,
    E,
    G,
    cited,
    column,
    critical,
    euler,
    legs,
    member,
    pipe,
    plates,
    reasons,
)
from tests.design_checks.engine.running import (
    assert_strengths,
    both_methods,
    errors,
    example,
    failed,
    near,
    outcome,
    values,
)

WELDED_I = plates(400, 300, 20, 10)  # A 15,600; Ix 472.5e6; Iy 90.03e6; J 1.72e6; Cw 3.249e12
TEE = plates(200, 200, 20, 10, "tee")  # A 5,800; Ix 17.41e6; Iy 13.35e6; J 593,333; yo 31.03


def coupled(Fe, Fez, H):
    return (Fe + Fez) / (2 * H) * (1 - sqrt(1 - 4 * Fe * Fez * H / (Fe + Fez) ** 2))


@both_methods
def test_flexural_and_torsional_buckling(method):
    result = column(WELDED_I, 12_000, KLx=9000, KLz=6000, method=method)
    Fez = (pi**2 * E * 3.249e12 / 6000**2 + G * 1.72e6) / (472.5e6 + 90.03e6)
    assert_strengths(
        result,
        method,
        buckling_x=(critical(euler(9000 / 174.04)) * 15.6, 0.9),
        buckling_y=(0.877 * euler(12_000 / 75.97) * 15.6, 0.9),
        torsional_buckling=(critical(Fez) * 15.6, 0.9),
    )


def test_solved_torsional_buckling():
    found = values(column("IPB300", 1000, KLz=2500))
    assert (found["Fe"], found["phi_Pn"]) == (near(2005), near(3061))


def test_twisting_takes_the_longer_length_unless_given():
    assert values(column(WELDED_I, 2000, KLx=7000)) == values(column(WELDED_I, 2000, KLx=7000, KLz=7000))


@both_methods
def test_a_tee_couples_twist_with_bending_about_y(method):
    ro2 = 31.03**2 + (17.41e6 + 13.35e6) / 5800
    Fe = coupled(euler(3000 / 47.97), G * 593_333 / (5800 * ro2), 1 - 31.03**2 / ro2)
    result = column(TEE, 3000, method=method)
    assert_strengths(result, method, flexural_torsional_buckling=(critical(Fe) * 5.8, 0.9))


def test_a_channel_couples_twist_with_bending_about_x():
    # A 3,400; Ix 19.31e6; Iy 1.906e6; J 113,333; centroid 21.47 from the back; e 26.37 from the web.
    xo, Cw = 21.47 - 5 + 26.37, 10 * 75**3 * 190**2 / 12 * (3 * 750 + 2 * 1900) / (6 * 750 + 1900)
    ro2 = xo**2 + (19.31e6 + 1.906e6) / 3400
    Fez = (pi**2 * E * Cw / 2000**2 + G * 113_333) / (3400 * ro2)
    Fe = coupled(euler(2000 / 75.37), Fez, 1 - xo**2 / ro2)
    result = column(plates(200, 80, 10, 10, "channel"), 2000)
    assert_strengths(result, "LRFD", flexural_torsional_buckling=(critical(Fe) * 3.4, 0.9))


@both_methods
def test_slender_walls_lose_width(method):
    # 400 square, 6 thick: A 9,456; r 160.9; b/t 64.67 against 1.49√(E/Fy) = 43.01.
    Fcr = critical(euler(4000 / 160.87))
    x = sqrt((1.31 * 1.49 * ROOT / 64.67) ** 2 * FY / Fcr)
    area = 9456 - 4 * 388 * 6 * (1 - (1 - 0.18 * x) * x)
    result = column(legs("box", 400, 400, 6), 4000, method=method)
    assert_strengths(result, method, buckling_x=(Fcr * area / 1e3, 0.9))
    assert result.state("buckling_x").clause.endswith("10-2-4-7")


def test_slender_flanges_lose_width():
    # A 10,240; ry 91.29; b/t 25; kc = 4/√38.4 = 0.6455. The web is not slender.
    Fcr = critical(euler(5000 / 91.30))
    x = sqrt((1.49 * 0.64 * sqrt(0.6455) * ROOT / 25) ** 2 * FY / Fcr)
    area = 10_240 - 4 * 200 * 8 * (1 - (1 - 0.22 * x) * x)
    assert_strengths(column(plates(400, 400, 8, 10), 5000), "LRFD", buckling_y=(Fcr * area / 1e3, 0.9))


def test_a_thin_pipe_and_one_beyond_the_clause():
    area = (0.038 * E / (FY * 150) + 2 / 3) * pi * 596 * 4
    assert values(column(pipe(600, 4), 5000))["Pn"] == near(critical(euler(5000 / 210.7)) * area / 1e3)
    beyond = column(pipe(1200, 3), 5000)
    assert beyond.verdict == "incomplete"
    assert cited("E7.2") in reasons(beyond)


@pytest.mark.parametrize(
    ("loading", "KL", "slenderness"),
    [
        ("concentric", 2000, 2000 / 19.66),
        ("planar", 2000, 72 + 0.75 * 2000 / 30.78),
        ("planar", 3000, 32 + 1.25 * 3000 / 30.78),
        ("space", 2000, 60 + 0.8 * 2000 / 30.78),
        ("space", 3000, 45 + 3000 / 30.78),
    ],
)
def test_a_single_angle(loading, KL, slenderness):
    result = column(
        legs("angle", 100, 100, 10), KL, angle_ends={"loading": loading}, confirmed=["angle_ends"]
    )
    assert values(result)["Pn"] == near(critical(euler(slenderness)) * 1.9)
    assert result.verdict == "pass"


def test_an_angle_by_its_short_leg_is_penalised():
    # 120×80×10: the radius about the axis parallel to the short leg is 38.27.
    result = column(legs("angle", 120, 80, 10), 2000, angle_ends={"loading": "planar", "leg": "short"})
    assert values(result)["KL_r"] == near(72 + 0.75 * 2000 / 38.27 + 4 * (1.5**2 - 1))


def test_a_thin_equal_angle_twists_as_a_singly_symmetric_section():
    # 150×150×6: A 1,764; rw 60.03; rz 30.03; J 21,168; the shear centre is 36.73·√2 from the centroid.
    offset2 = 2 * 36.73**2
    ro2 = offset2 + 60.03**2 + 30.03**2
    Fez = (G * 21_168 + pi**2 * E * 6**3 * 2 * 147**3 / 36 / 1500**2) / (1764 * ro2)
    result = column(legs("angle", 150, 150, 6), 1500, angle_ends={"loading": "concentric"})
    assert values(result)["Fe"] == near(coupled(euler(1500 / 60.03), Fez, 1 - offset2 / ro2))


@pytest.mark.parametrize(
    ("type", "spacing", "added"),
    [("welded", 700, 0), ("welded", 1000, 500 / 19.66), ("snug", 700, 700 / 19.66)],
)
def test_connectors_soften_a_pair(type, spacing, added):
    pair = legs("double_angle", 100, 100, 10, gap=10)  # ry = √(30.78² + 33.68²) = 45.63
    result = column(pair, 4000, connectors={"spacing": spacing, "type": type})
    assert_strengths(result, "LRFD", buckling_y=(critical(euler(hypot(4000 / 45.63, added))) * 3.8, 0.9))


def test_connectors_must_be_close_enough():
    pair, most = legs("double_angle", 100, 100, 10, gap=10), 0.75 * 4000 / 30.78 * 19.66
    assert not failed(column(pair, 4000, connectors={"spacing": 0.99 * most}))
    assert failed(column(pair, 4000, connectors={"spacing": 1.01 * most})) == {"connectors"}


@pytest.mark.parametrize(
    ("section", "more", "clause"),
    [
        ("2UNP120", {}, "E6"),
        ("L100x10", {}, "E5"),
        ("L150x75x10", {"angle_ends": {"loading": "planar"}, "confirmed": ["angle_ends"]}, "E5"),
        ("CPE200", {}, "Table B4.1a"),
    ],
)
def test_what_is_not_covered_is_incomplete(section, more, clause):
    result = column(section, 2000, **more)
    assert result.verdict == "incomplete"
    assert f"({clause})" in reasons(result) or cited(clause) in reasons(result)


def test_mabhas_requires_the_slenderness_limit_and_aisc_advises_it():
    assert column(WELDED_I, 199 * 75.97).verdict == "pass"
    assert failed(column(WELDED_I, 201 * 75.97)) == {"slenderness"}
    advised = column(WELDED_I, 201 * 75.97, code="aisc360-16")
    assert (advised.verdict, len(advised.warnings)) == ("pass", 1)


def tie(section, **typed):
    return member("tension_member", section, **{"Fu": 370, "Tu": 10} | typed)


def test_solved_shear_lag():
    bar = {"shape": "plate", "d": 100, "t": 20}
    found = values(tie(bar, Fy=235, Fu=360, connection="side_welds", connection_length=100))
    assert (found["U"], found["rupture"], found["yielding"]) == (near(0.675), near(364.5), near(423))


@both_methods
def test_staggered_holes(method):
    holes = {"number": 3, "diameter": 22, "staggers": [{"pitch": 50, "gauge": 80}] * 2}
    result = tie({"shape": "plate", "d": 250, "t": 10}, connection="all", holes=holes, method=method)
    net = (250 - 3 * 24 + 2 * 50**2 / 320) * 10
    assert_strengths(result, method, yielding=(600, 0.9), rupture=(0.37 * net, 0.75))


def test_an_angle_bolted_by_one_leg():
    holes = {"number": 1, "diameter": 22}
    result = tie(
        legs("angle", 100, 100, 10), connection="some", connection_length=150, holes=holes, length=6000
    )
    assert values(result)["Ae"] == near((1 - 28.68 / 150) * (1900 - 240))
    assert failed(result) == {"slenderness"}  # 6000/19.66 = 305


@pytest.mark.parametrize(("lap", "U"), [(130, 1), (129, 1 - 100 / pi / 129)])
def test_a_slotted_pipe(lap, U):
    result = tie(pipe(100, 5), connection="slotted", connection_length=lap, slot=14)
    assert values(result)["Ae"] == near(U * (pi * 95 * 5 - 140))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"holes__number": 9}, "holes"),
        ({"connection_length": None}, "connection_length"),
        ({"section": "IPE200"}, "x_bar"),
        ({"connection": "slotted"}, "connection"),
        ({"holes__staggers": [{"pitch": 40, "gauge": 50}]}, "holes.staggers"),
    ],
)
def test_an_impossible_tie_is_refused(changes, field):
    assert list(errors(example("tension_member", **changes))) == [field]


def test_classes():
    # Flange 12.5 against 10.97 and 0.95√(0.406·E/168) = 20.89; web 97 against 108.5, and 43.01 in compression.
    found = values(outcome("section_class"))
    expected = {"flange_compact_limit": 10.97, "flange_noncompact_limit": 20.89, "web_compact_limit": 108.5}
    assert {key: found[key] for key in expected} == near(expected)
    assert (found["slender_in_compression"], found["compact_in_bending"], found["slender_in_bending"]) == (
        1,
        0,
        0,
    )
    rolled = values(member("section_class", "IPB300"))
    assert (rolled["slender_in_compression"], rolled["compact_in_bending"]) == (0, 1)
