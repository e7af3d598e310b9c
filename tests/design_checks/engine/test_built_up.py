"""Built-up pairs. From the tables, IPE180: A 2,395, Ix 13.17e6, Iy 1.009e6, ry 20.5, Zx 166.4e3, Zy 34.6e3."""

import pytest

from design_checks.engine.sections.built_up import MemberSection
from tests.design_checks.engine.member_cases import beam, column, reasons
from tests.design_checks.engine.running import errors, example, failed, near, outcome, values

PAIR = {"name": "2IPE180", "gap": 59}  # 150 between centres
PLATED = {"battens": None, "cover_plates.width": 200, "cover_plates.thickness": 10, "cover_plates.leg": 5}


def built(**changes):
    return outcome("built_up_member", **changes)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (PAIR, [4790, 26.34e6, 28.96e6]),  # 2·(1.009e6 + 2395·75²)
        # UNP200: A 3,220, Ix 19.1e6, Iy 1.48e6, centroid 20.1 from its back. 2·(1.48e6 + 3220·54.9²)
        ({"name": "۲UNP200", "toe_to_toe": True}, [6440, 38.2e6, 22.37e6]),
    ],
)
def test_properties(typed, expected):
    p = MemberSection.model_validate(typed).props
    assert [p.A, p.Ix, p.Iy] == near(expected)


def test_a_battened_column():
    found = values(built())
    # 3200/74.2 = 43.1 governs: Fcr 218.3. V = 5 + 0.02·941; Vb = V·500/(2·150); Mb = Vb·180/2
    assert [found[key] for key in ("phi_Pn", "Vr", "batten_V", "batten_M")] == near([941, 23.8, 39.7, 3.574])
    # C of 120 with returns of 60.5: x̄ 15.19, Ip 671.6e3, T 2.971e6; f = hypot(164.8 + 200.4, 265.4) = 451.5
    assert built().state("batten_weld").ratio == near(451.5 / (0.75 * 0.6 * 490 * 0.707 * 5))


def test_wide_spacing_raises_the_slenderness_and_then_fails():
    # a/ri = 48.7: √(77.2² + (0.86·48.7)²) = 87.8
    assert values(built(battens__spacing=1000, KLy=6000))["KL_r"] == near(87.8)
    assert "connectors" in failed(built(battens__spacing=700))  # 34.1 against 0.75·43.1


def test_a_moment_about_y_loads_one_section_between_battens():
    # 350 + 20/0.15 = 483.3 on 0.9·232.9·2395 = 502.0; 5·0.38/4 = 0.475 on 0.9·240·34.6e3 = 7.47
    assert built(Muy=20).state("chord_interaction").ratio == near(483.3 / 502.0 + 8 / 9 * 0.475 / 7.47)


@pytest.mark.parametrize(
    ("changes", "id"),
    [
        ({"battens__height": 74, "Pu": 0, "Vuy": 0}, "batten_height"),
        ({"battens__end_height": 149}, "batten_end_height"),
        ({"battens__width": 149}, "batten_width"),
        ({"battens__leg": 7}, "batten_greatest_fillet"),
        ({"battens__height": 99, "Pu": -300, "net_ratio": 1}, "batten_height"),
    ],
)
def test_limits_on_battens(changes, id):
    assert failed(built(**changes)) == {id}


def test_cover_plates_act_with_the_sections():
    # A 8,790; Ix 26.34e6 + 4000·95² + 33e3 = 62.47e6; Iy 28.96e6 + 13.33e6; Zx 332.8e3 + 380e3
    found = values(built(**PLATED, Mu=50, Vu=100, Vuy=0, Lb=0))
    assert [found["KL_r"], found["Mn"]] == near([3200 / 69.37, 171.1])
    # Fcr 215.4, so φPn 1,704. q = 100e3·2000·95/(2·62.47e6) + 34.1e3·2395·75/(2·42.29e6)
    assert found["cover_flow"] == near(152.1 + 72.4)


def test_intermittent_welds_keep_a_plate_from_buckling():
    def fails(pitch):
        return failed(built(**PLATED, cover_plates__weld_length=100, cover_plates__weld_pitch=pitch))

    # 0.75·28.87·8 = 173, on the thinner flange
    assert [fails(273), fails(274)] == [set(), {"cover_weld_gap"}]


def test_a_slender_cover_plate_is_not_covered_in_bending():
    thin = built(**PLATED, cover_plates__thickness=4, cover_plates__leg=3, Mu=10)
    assert "does not cover" in reasons(thin)


def test_aisc_has_no_battened_strut():
    assert "battens alone" in reasons(built(code="aisc360-16"))
    assert built(code="aisc360-16", **PLATED).verdict == "pass"


def test_the_welds_are_listed_for_inspection():
    assert [(weld.id, weld.size, weld.length) for weld in built().welds] == [("batten", 5, 241)]
    assert [(weld.id, weld.count) for weld in built(**PLATED).welds] == [("cover", 4)]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"battens__width": 100}, "battens.width"),
        ({"battens__width": 235}, "battens.width"),
        ({"battens__spacing": 150}, "battens.spacing"),
        ({"battens": None}, "battens"),
        ({"cover_plates": {"width": 200, "thickness": 10, "leg": 5}}, "battens"),
        (PLATED | {"cover_plates__width": 241}, "cover_plates.width"),
        ({"section": "IPB200"}, "section"),
        ({"section": "2UNP200"}, "section"),
        ({"section__toe_to_toe": True}, "section.toe_to_toe"),
        ({"section__A": 9000}, "section.A"),
    ],
)
def test_what_cannot_be_built_is_refused(changes, path):
    assert list(errors(example("built_up_member", **changes))) == [path]


def test_other_member_checks_take_a_pair_but_not_its_battens():
    assert "built-up member" in reasons(column(PAIR, 3200, connectors={"spacing": 500}))
    twin = beam("2IPE180", 3000, confirmed=["pair_joined"])
    assert (twin.verdict, values(twin)["Mn"]) == ("pass", near(2 * values(beam("IPE180", 3000))["Mn"]))
    assert beam("2IPE180").verdict == "incomplete"


def test_a_check_that_knows_no_pair_refuses_one():
    assert "built-up pair" in errors(example("seismic_beam", section="2IPE180"))["section"]
