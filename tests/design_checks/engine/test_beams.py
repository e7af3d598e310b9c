from math import pi, sqrt

import pytest

from tests.design_checks.engine.member_cases import (
    FY,
    ROOT,
    E,
    beam,
    cited,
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
    available,
    both_methods,
    errors,
    example,
    failed,
    near,
    outcome,
    values,
)

# Zx 2.604e6; Sx 2.3626e6; Zy 909e3; Sy 600.2e3; ry 75.97; rts 85.08; J/(Sx·ho) 1.916e-3.
WELDED_I = plates(400, 300, 20, 10)
TEE = plates(200, 200, 20, 10, "tee")  # Sx 109.5e3; Zx 198e3; Iy 13.35e6; J 593,333
BOX = legs("box", 300, 300, 10)  # A 11,600; Z 1.262e6; S 1.0852e6; r 118.5


def line(high, low, at, start, end):
    return high - (high - low) * (at - start) / (end - start)


def limiting_length(r, twist, FL=168):
    return 1.95 * r * E / FL * sqrt(twist + sqrt(twist**2 + 6.76 * (FL / E) ** 2))


@pytest.mark.parametrize(("name", "Lp", "Lr"), [("IPE300", 1700, 5650), ("IPB300", 3850, 18_050)])
def test_catalogue_lengths(name, Lp, Lr):
    found = values(beam(name))
    assert (found["Lp"], found["Lr"]) == (near(Lp, 0.01), near(Lr, 0.01))


@both_methods
def test_the_three_ranges_of_a_compact_beam(method):
    Lr, far = limiting_length(85.08, 1.916e-3), 20_000 / 85.08
    for Lb, Mn in (
        (3000, 625),
        (10_000, 1.1 * line(625, 168 * 2.3626, 10_000, 1.76 * 75.97 * ROOT, Lr)),
        (20_000, 1.1 * euler(far) * sqrt(1 + 0.078 * 1.916e-3 * far**2) * 2.3626),
    ):
        assert_strengths(
            beam(WELDED_I, Lb, Cb=1.1, method=method), method, yielding=(625, 0.9), ltb=(Mn, 0.9)
        )


@both_methods
def test_noncompact_and_slender_flanges(method):
    # Sx 1.3791e6 and Zx 1.531e6 with kc 0.6489; then Sx 1.1817e6 with kc 0.6422.
    Mn = line(FY * 1.531, 168 * 1.3698, 15, 0.38 * ROOT, 0.95 * sqrt(0.6489 * E / 168))
    assert_strengths(beam(plates(400, 300, 10, 10), method=method), method, flange_buckling=(Mn, 0.9))
    Mn = 0.9 * E * 0.6422 * 1.1749 / (200 / 6) ** 2
    assert_strengths(beam(plates(400, 400, 6, 10), method=method), method, flange_buckling=(Mn, 0.9))


@both_methods
def test_a_noncompact_web(method):
    # 300×20 flanges, 1000×8 web: Sx 7.2856e6; Zx 8.12e6; aw 1.333; J 1.7707e6.
    top = line(FY * 8.12, FY * 7.2856, 125, 3.76 * ROOT, 5.7 * ROOT)
    rt = 300 / sqrt(12 * (1 + 1.333 / 6))
    ltb = line(top, 168 * 7.2856, 6000, 1.1 * rt * ROOT, limiting_length(rt, 1.7707 / (7.2856 * 1020)))
    assert_strengths(
        beam(plates(1040, 300, 20, 8), 6000, method=method), method, yielding=(top, 0.9), ltb=(ltb, 0.9)
    )


@both_methods
def test_a_slender_web(method):
    # 400×25 flanges, 1600×8 web: Sx 19.315e6; aw 1.28.
    top = (1 - 1.28 / (1200 + 384) * (200 - 5.7 * ROOT)) * FY * 19.315
    rt = 400 / sqrt(12 * (1 + 1.28 / 6))
    for Lb, Mn in (
        (6000, line(top, 0.7 * top, 6000, 1.1 * rt * ROOT, pi * rt * sqrt(E / 168))),
        (15_000, top / FY * euler(15_000 / rt)),
    ):
        result = beam(plates(1650, 400, 25, 8), Lb, method=method)
        assert_strengths(result, method, yielding=(top, 0.9), ltb=(Mn, 0.9))


def test_an_unstiffened_web_stops_at_260():
    assert failed(beam(plates(1650, 400, 25, 6))) == {"web_proportion"}
    stiffeners = {"spacing": 2000, "width": 120, "thickness": 10}
    assert not failed(beam(plates(1650, 400, 25, 6), stiffeners=stiffeners))


def test_unequal_flanges_depend_on_the_moment_s_sign():
    # A 15,600; the centroid is 262.8 from the top; Ix 965.9e6; the plastic axis is 200 down, Zx 3.584e6.
    section = plates(600, 300, 20, 10, bf_bottom=200)
    sagging, hogging = beam(section, 8000), beam(section, 8000, Mu=-1)
    assert_strengths(sagging, "LRFD", yielding=(FY * 3.584, 0.9), tension_flange=(FY * 3.584, 0.9))
    # With the small flange in compression Iyc/Iy is 0.228, so Rpc = 1 and J = 0.
    Sxc, rt = 965.9 / 337.2, 200 / sqrt(12 * (1 + 634.4 * 10 / 4000 / 6))
    assert_strengths(hogging, "LRFD", yielding=(FY * Sxc, 0.9), ltb=(euler(8000 / rt) * Sxc, 0.9))


def test_a_channel_and_a_pair():
    # Sx 193.1e3; Zx 233e3; Iy 1.906e6; ry 23.68; J 113,333; Cw 12.0e9.
    twist = 113_333 * 95 * sqrt(1.906e6 / 12e9) / (193.1e3 * 190)
    Lr = limiting_length(sqrt(sqrt(1.906e6 * 12e9) / 193.1e3), twist)
    Mn = line(FY * 0.233, 168 * 0.1931, 3000, 1.76 * 23.68 * ROOT, Lr)
    assert_strengths(beam(plates(200, 80, 10, 10, "channel"), 3000), "LRFD", ltb=(Mn, 0.9), shear=(288, 0.9))
    pair = beam(plates(200, 80, 10, 10, "double_channel", gap=12), 3000, Muy=1)
    toes = 2 * FY * 1.906 / (80 - 21.47)
    assert_strengths(pair, "LRFD", ltb=(2 * Mn, 0.9), shear=(576, 0.9), weak_yielding=(toes, 0.9))


@both_methods
def test_the_weak_axis(method):
    assert_strengths(beam(WELDED_I, Muy=1, method=method), method, weak_yielding=(FY * 0.909, 0.9))
    Mn = line(FY * 0.4595, 168 * 0.3002, 15, 0.38 * ROOT, ROOT)
    assert_strengths(
        beam(plates(400, 300, 10, 10), Muy=1, method=method), method, weak_flange_buckling=(Mn, 0.9)
    )
    slender = beam(plates(400, 400, 6, 10), Muy=1, method=method)
    assert_strengths(slender, method, weak_flange_buckling=(0.69 * E / (200 / 6) ** 2 * 0.32016, 0.9))


@both_methods
def test_a_box_s_flanges(method):
    assert_strengths(beam(BOX, method=method), method, yielding=(FY * 1.262, 0.9), shear=(0.144 * 5600, 0.9))
    Mn = FY * (1.0234 - (1.0234 - 0.8859) * (3.57 * 35.5 / ROOT - 4))
    assert_strengths(beam(legs("box", 300, 300, 8), method=method), method, flange_buckling=(Mn, 0.9))
    # t 5: be = 230.2 of 290, so 299 mm² is lost at 147.5 and the axis moves 7.874. I is 85.6e6.
    Se = (85.6e6 - 299 * 147.5**2 - 5601 * 7.874**2) / 157.874
    assert_strengths(
        beam(legs("box", 300, 300, 5), method=method), method, flange_buckling=(FY * Se / 1e6, 0.9)
    )


def test_a_deep_box():
    # 600×150×6: A 8,856; Zx 1.5718e6; Sx 1.2069e6; ry 68.02; J 118.97e6.
    Mp, My, stiffness = FY * 1.5718, FY * 1.2069, E * 68.02 * sqrt(118.97e6 * 8856) / 1e6
    ltb = line(Mp, 0.7 * My, 20_000, 0.13 * stiffness / Mp, 2 * stiffness / (0.7 * My))
    web = Mp - (Mp - My) * (0.305 * 98 / ROOT - 0.738)
    shear = 0.144 * 2 * 588 * 6 * 1.51 * 5 * ROOT**2 / 98**2
    result = beam(legs("box", 600, 150, 6), 20_000)
    assert_strengths(result, "LRFD", ltb=(ltb, 0.9), web_buckling=(web, 0.9), shear=(shear, 0.9))


def test_a_box_with_slender_webs():
    # 200×20 flanges, two 1000×5 webs: Sx 5.6046e6; aw 2.5.
    Rpg = 1 - 2.5 / (1200 + 750) * (200 - 5.7 * ROOT)
    assert_strengths(beam(legs("box", 1040, 200, 5, tf=20)), "LRFD", web_buckling=(Rpg * FY * 5.6046, 0.9))


@both_methods
def test_pipes(method):
    result = beam(pipe(400, 4), method=method)  # S 487.8e3
    assert_strengths(
        result,
        method,
        yielding=(FY * (400**3 - 392**3) / 6e6, 0.9),
        wall_buckling=((0.021 * E / 100 + FY) * 0.4878, 0.9),
        shear=(0.144 * pi * 396 * 4 / 2, 0.9),
    )
    thin = beam(pipe(900, 3), method=method)  # S 1.8895e6
    shear = 0.78 * E / 300**1.5 * pi * 897 * 3 / 2e3
    assert_strengths(thin, method, wall_buckling=(0.33 * E / 300 * 1.8895, 0.9), shear=(shear, 0.9))


@both_methods
def test_a_tee_either_way_up(method):
    My, torsion = FY * 0.1095, sqrt(13.35e6 * 593_333)
    Lr = 1.95 * ROOT**2 * torsion / 109.5e3 * sqrt(2.36 / ROOT**2 * 200 * 109.5e3 / 593_333 + 1)
    ltb = line(1.6 * My, My, 8000, 1.76 * 47.97 * ROOT, Lr)
    result = beam(TEE, 8000, method=method)
    assert_strengths(result, method, yielding=(1.6 * My, 0.9), ltb=(ltb, 0.9), shear=(288, 0.9))
    assert_strengths(beam(TEE, 8000, Mu=-1, method=method), method, yielding=(My, 0.9), ltb=(My, 0.9))


def test_a_tee_s_plates_buckle():
    section = plates(200, 200, 8, 6, "tee")  # Ix 10.258e6; the centroid is 45.86 down; Zx 118.7e3
    Sx, Sxc = 10.258 / 154.14, 10.258 / 45.86
    Mn = line(1.6 * FY * Sx, 168 * Sxc, 12.5, 0.38 * ROOT, ROOT)
    assert_strengths(beam(section), "LRFD", flange_buckling=(min(Mn, 1.6 * FY * Sx), 0.9))
    stem = (1.43 - 0.515 * 200 / 6 / ROOT) * FY * Sx
    assert_strengths(beam(section, Mu=-1), "LRFD", web_buckling=(stem, 0.9))


@both_methods
def test_a_single_angle(method):
    angle = legs("angle", 150, 150, 8)  # Sx 47.46e3
    My, root = 0.8 * FY * 0.04746, sqrt(1 + 0.88 * (4000 * 8 / 150**2) ** 2)
    Mcr = 0.58 * E * 150**4 * 8 / 4000**2 * (root - 1) / 1e6
    ltb, leg = (1.92 - 1.17 * sqrt(My / Mcr)) * My, My * (2.43 - 1.72 * 18.75 / ROOT)
    assert_strengths(beam(angle, 4000, Mu=-1, method=method), method, ltb=(ltb, 0.9), leg_buckling=(leg, 0.9))
    assert "leg_buckling" not in values(beam(angle, 4000))


def test_a_double_angle_with_its_toes_in_compression():
    result, My = beam(legs("double_angle", 150, 150, 8), Mu=-1), 2 * FY * 0.04746
    assert_strengths(
        result, "LRFD", yielding=(1.5 * My, 0.9), leg_buckling=(My * (2.43 - 1.72 * 18.75 / ROOT), 0.9)
    )


def test_a_double_angle_bends_sideways_as_two_angles():
    one, two = (values(beam(legs(shape, 150, 150, 8), 4000, Muy=1)) for shape in ("angle", "double_angle"))
    assert (two["weak_ltb"], two["weak_leg_buckling"]) == (
        near(2 * one["weak_ltb"]),
        near(2 * one["weak_leg_buckling"]),
    )


@both_methods
def test_an_angle_combines_forces_on_its_principal_axes(method):
    # 100×100×10: A 1,900; Iw 2.866e6 to a toe at 70.71; Iz 734.3e3 to the heel at 40.57; rz 19.66.
    My, Mcr = FY * 2.866 / 70.71, 9 * E * 1900 * 19.66 * 10 / (8 * 5000) / 1e6
    Mw, Mz = (1.92 - 1.17 * sqrt(My / Mcr)) * My, 1.5 * FY * 0.7343 / 40.57
    lengths = {"KLx": 5000, "KLy": 5000, "Lb": 5000, "Fu": 370}
    result = member(
        "beam_column", legs("angle", 100, 100, 10), Pu=-100, Mu=1, Muy=-0.5, method=method, **lengths
    )
    total = (100 / 456 + 1.5 / sqrt(2) * (1 / Mw + 1 / Mz)) / available(1, 0.9, method)
    assert result.state("interaction").ratio == near(total)


def test_a_bar_and_a_cruciform():
    found = values(beam({"shape": "plate", "d": 200, "t": 20}, 2000, Muy=1))
    assert (found["Mn"], found["weak_Mn"]) == (near((1.52 - 0.274 * 1000 / ROOT**2) * 32), near(4.8))
    # The I shape's Zx and Zy, less the crossing counted twice.
    cross = beam(plates(400, 200, 20, 10, "cruciform"), 9000)
    assert values(cross)["Mn"] == near(FY * (1.844 + 0.409 - 0.00025))


@pytest.mark.parametrize(
    ("section", "more", "clause"),
    [
        ("CPE200", {}, "F1"),
        ("L120x80x10", {}, "F10.2"),
        ("2L120x80x10", {"Muy": 1}, "F10.2"),
        ("IPE300", {"torque": 1}, "H3.3"),
        (plates(200, 100, 4, 4, "channel"), {}, "F2"),
        (plates(600, 400, 25, 10, bf_bottom=120), {}, "F13.2"),
        (pipe(1200, 3), {}, "F8"),
    ],
)
def test_what_is_not_covered_is_incomplete(section, more, clause):
    result = beam(section, 1000, **more)
    assert result.verdict == "incomplete"
    assert f"({clause})" in reasons(result) or cited(clause) in reasons(result)


def test_solved_tension_field():
    found, plain = values(outcome("web_shear")), values(outcome("web_shear", stiffeners__tension_field=False))
    assert [found[key] for key in ("kv", "Cv1", "Cv2", "Vn")] == near([6.152, 0.663, 0.549, 449.9])
    assert plain["Vn"] == near(415.2)


def test_narrow_flanges_anchor_less_of_the_field():
    found = values(outcome("web_shear", section__bf=110, stiffeners__spacing=720))
    Cv2 = 1.1 * sqrt(10 * E / 235) / 120
    assert found["Vn"] == near(0.6 * 235 * 4.44 * (Cv2 + (1 - Cv2) / (1.15 * (1 + sqrt(2)))))


def test_solved_web_shears():
    thick, thin = (values(member("web_shear", plates(540, 300, 20, tw), Vu=1))["Vn"] for tw in (10, 5))
    assert thin / thick == near(0.367)
    assert values(beam("IPE300", Vuy=1))["weak_Vn"] == near(462.2)
    stiffeners = {"spacing": 1000, "width": 120, "thickness": 12}
    end_panel = member("web_shear", plates(1050, 400, 25, 10), Vu=1, stiffeners=stiffeners)
    assert values(end_panel)["phi_Vn"] == near(1360.8)


@both_methods
def test_only_a_rolled_web_has_the_higher_factor(method):
    assert_strengths(beam("IPE300", method=method), method, shear=(306.72, 1.0))
    assert_strengths(beam(WELDED_I, method=method), method, shear=(576, 0.9))


@pytest.mark.parametrize(("thickness", "broken"), [(10, set()), (9, {"stiffener_inertia"})])
def test_solved_stiffener_of_1392(thickness, broken):
    stiffeners = {"spacing": 5000, "width": 80, "thickness": thickness}
    result = member(
        "web_shear", plates(2560, 500, 30, 15), code="mabhas10-1392", stiffeners=stiffeners, Vu=100
    )
    found = values(result)
    assert (found["Ist_required"], found["stiffener_t_required"]) == (near(4_218_750), near(9.45))
    assert found["Cv1"] == near(1.51 * 6.25 * ROOT**2 / (2500 / 15) ** 2)
    assert failed(result) == broken


@both_methods
def test_a_stiffener_grows_with_the_shear_past_buckling(method):
    low, high = 0.5 * 720 * 6**3, 720**4 / 40 * (235 / E) ** 1.5
    halfway = available((0.6 * 235 * 4.44 * 0.549 + 449.9) / 2, 0.9, method)
    assert values(outcome("web_shear", Vu=10, method=method))["Ist_required"] == near(low)
    assert values(outcome("web_shear", Vu=halfway, method=method))["Ist_required"] == near((low + high) / 2)
    assert failed(outcome("web_shear", Vu=10, method=method, stiffeners__thickness=6)) == {"stiffener_width"}


def test_only_an_open_web_takes_stiffeners():
    assert list(errors(example("web_shear") | {"section": BOX})) == ["stiffeners"]


@both_methods
@pytest.mark.parametrize(
    ("section", "Tn"),
    [
        (BOX, 144 * 2 * 290**2 * 10),
        (legs("box", 400, 400, 5), 144 * 2.45 * ROOT / 78 * 2 * 395**2 * 5),
        (legs("box", 500, 500, 5), 0.458 * euler(98) * 2 * 495**2 * 5),
        (pipe(200, 8), 144 * pi * 192**2 * 8 / 2),
        (pipe(600, 4), 0.6 * E / 150**1.5 * pi * 596**2 * 4 / 2),
    ],
)
def test_torsion_of_closed_sections(method, section, Tn):
    assert_strengths(beam(section, torque=1, method=method), method, torsion=(Tn / 1e6, 0.9))


def test_slight_torsion_of_an_open_section_waits_for_the_engineer():
    assert beam("IPE300", torque=0.1).summary()["to_confirm"] == ["open_torsion"]
    assert beam("IPE300", torque=0.1, confirmed=["open_torsion"]).verdict == "pass"
    assert beam("IPE300", torque=1, confirmed=["open_torsion"]).verdict == "incomplete"


def combined(method="LRFD", **loads):
    return member("beam_column", BOX, KLx=4000, KLy=4000, Lb=4000, method=method, **{"Fu": 370} | loads)


@both_methods
def test_interaction_in_compression_and_tension(method):
    Pc, Mc = available(critical(euler(4000 / 118.46)) * 11.6, 0.9, method), available(FY * 1.262, 0.9, method)
    for loads, total in (
        ({"Pu": 800}, 800 / Pc + 8 / 9 * 130 / Mc),
        ({"Pu": 200}, 100 / Pc + 130 / Mc),
        ({"Pu": -800}, 800 / available(FY * 11.6, 0.9, method) + 8 / 9 * 130 / Mc),
        ({"Pu": -800, "net_ratio": 0.7}, 800 / available(370 * 0.7 * 11.6, 0.75, method) + 8 / 9 * 130 / Mc),
        ({"Pu": 0}, 130 / Mc),
    ):
        assert combined(method, Mu=-90, Muy=40, **loads).state("interaction").ratio == near(total)


def test_tension_with_no_net_area_is_no_pass():
    verdicts = [combined("LRFD", Pu=-100, **given).verdict for given in ({}, {"net_ratio": 1})]
    assert verdicts == ["incomplete", "pass"]


def test_torsion_joins_the_interaction_above_a_fifth():
    Pc, Tc = 0.9 * critical(euler(4000 / 118.46)) * 11.6, 0.9 * 242.2
    total = 500 / Pc + 60 / (0.9 * FY * 1.262) + (200 / (0.9 * 806.4) + 80 / Tc) ** 2
    assert combined(Pu=500, Mu=60, Vu=200, torque=80).state("torsion_interaction").ratio == near(total)
    assert "torsion_interaction" not in {
        state.id for state in combined(Pu=500, torque=0.19 * Tc).limit_states
    }


def test_tension_without_a_tensile_strength_is_incomplete():
    assert combined(Pu=-100, Fu=None).verdict == "incomplete"
