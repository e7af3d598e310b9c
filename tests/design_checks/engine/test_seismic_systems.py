from math import hypot, pi, sqrt

import pytest

from design_checks.engine.registry import checks, run
from tests.design_checks.engine.member_cases import (
    ROOT,
    E,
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

OLD, AISC = "mabhas10-1392", "aisc360-16"
PLATE_ROOT = sqrt(E / 276)  # Ry·Fy of ST37 plate
ALPHA = {"LRFD": 1, "ASD": 1.5}


def picked(result, *keys):
    return [values(result)[key] for key in keys]


@pytest.mark.parametrize(
    "name", [name for name, check in checks().items() if check.family in ("member", "seismic")]
)
def test_the_example_passes_and_needs_its_confirmations(name):
    result = outcome(name)
    assert result.verdict == "pass"
    assert outcome(name, confirmed=[]).verdict == ("incomplete" if result.confirmations else "pass")


def ductile(section, role, level="high", **typed):
    return member("ductile_section", section, role=role, ductility=level, **typed)


def test_solved_box_brace():
    assert values(ductile(legs("box", 500, 280, 30), "brace", Fy=340))["web_limit"] == near(14.70)
    assert ductile(legs("box", 500, 280, 30), "brace", Fy=340).verdict == "pass"
    assert failed(ductile(legs("box", 502, 280, 30), "brace", Fy=340)) == {"web_compact"}


@pytest.mark.parametrize(
    ("level", "Ca", "limit"),
    [
        *(("moderate", 0.15, 65.09), ("high", 0.15, 57.37), ("high", 0.9, 1.56 * PLATE_ROOT)),
        ("moderate", 0.1, 3.76 * 0.695 * PLATE_ROOT),
        ("high", 0.1, 2.45 * 0.896 * PLATE_ROOT),
    ],
)
@both_methods
def test_solved_box_column(level, Ca, limit, method):
    box, area = legs("box", 500, 450, 7, tf=25), 2 * 450 * 32
    result = ductile(box, "column", level, Pu=Ca * 0.276 * area / ALPHA[method], method=method)
    assert picked(result, "Ca", "web_limit") == near([Ca, limit])
    assert result.verdict == ("pass" if limit > 64.3 else "fail")


@pytest.mark.parametrize(
    ("section", "role", "more", "limits"),
    [
        (plates(400, 200, 20, 10), "beam", {}, {"flange": 0.3 * PLATE_ROOT, "web": 2.45 * PLATE_ROOT}),
        (plates(400, 200, 20, 10), "brace", {}, {"web": 1.49 * PLATE_ROOT}),
        (plates(400, 200, 20, 10, tf_bottom=10), "beam", {}, {"bottom_flange": 0.3 * PLATE_ROOT}),
        (plates(400, 200, 20, 10), "beam", {"code": AISC, "Ry": 1.15}, {"flange": 0.32 * PLATE_ROOT}),
        (plates(400, 200, 20, 10), "beam", {"code": OLD}, {"flange": 0.3 * ROOT, "web": 2.45 * ROOT}),
        (legs("box", 400, 200, 12), "beam", {}, {"flange": 0.65 * PLATE_ROOT, "web": 2.45 * PLATE_ROOT}),
        (legs("box", 400, 400, 12), "column", {"code": AISC, "Ry": 1.15}, {"web": 0.65 * PLATE_ROOT}),
        (pipe(160, 5, rolled=True), "brace", {}, {"wall": 0.053 * E / 300}),
        (pipe(160, 5, rolled=True), "brace", {"code": OLD}, {"wall": 0.038 * E / 240}),
        ("2L100x10", "brace", {}, {"flange": 0.3 * sqrt(E / 288), "web": 0.3 * sqrt(E / 288)}),
    ],
)
def test_ductility_limits(section, role, more, limits):
    assert picked(ductile(section, role, **more), *(f"{id}_limit" for id in limits)) == near(
        list(limits.values())
    )


def test_a_column_without_its_force_and_a_bar_are_incomplete():
    assert ductile("IPB200", "column").verdict == "incomplete"
    assert "D1.1" in reasons(ductile({"shape": "plate", "d": 100, "t": 20}, "brace"))


@both_methods
def test_solved_beam_bracing(method):
    result, force = outcome("seismic_beam", method=method), 40.25 / ALPHA[method]  # ry 71.95
    stiffness = 10 * force / 0.02 / 2.5 * (1 / 0.75 if method == "LRFD" else 2)
    keys = "brace_required", "hinge_brace_required", "brace_stiffness_required", "Lb_max"
    assert picked(result, *keys) == near([force, 3 * force, stiffness, 0.086 * 71.95 * E / 276])


def test_beam_bracing_limits():
    assert failed(outcome("seismic_beam", Lb=4500)) == {"brace_spacing"}
    assert outcome("seismic_beam", Lb=4500, ductility="moderate").verdict == "pass"
    assert failed(outcome("seismic_beam", brace_strength=40)) == {"brace"}
    unknown = outcome("seismic_beam", brace_strength=None)
    assert unknown.verdict == "incomplete"
    assert "40.25" in reasons(unknown)
    assert "slab" in outcome("seismic_beam", slab_braces_hinge=True).summary()["to_confirm"]


def test_the_protected_zone_of_1392():
    [zone] = outcome("seismic_beam", code=OLD, hinge_distance=300).protected_zones
    assert zone.end == 300 + 245


@both_methods
def test_a_column_takes_the_overstrength_force(method):
    result = outcome("seismic_column", method=method)  # A 37,500; r 153.4
    Pn = critical(euler(3500 / 153.4)) * 37.5
    assert_strengths(result, method, buckling_x=(Pn, 0.9), yielding=(9000, 0.9))
    assert (result.state("buckling_x").demand.number(), result.state("yielding").demand.number()) == (
        6200,
        2400,
    )


@pytest.mark.parametrize(
    ("frame", "ductile_enough"), [("OMF", True), ("IMF", True), ("SMF", False), ("EBF", False)]
)
def test_a_column_s_ductility_follows_its_frame(frame, ductile_enough):
    typed = example("seismic_column", frame=frame, Pu_amplified=3000) | {"section": plates(400, 380, 20, 14)}
    assert failed(run(typed)) == (set() if ductile_enough else {"flange_compact"})


@both_methods
@pytest.mark.parametrize(
    ("frame", "moment", "hinges"), [("SCBF", 0.5 * 448.5, 2), ("SMF", 1.2 * 448.5, 2), ("OCBF", 0, 1)]
)
def test_splice_demands(method, frame, moment, hinges):
    # IPB300: Mp 448.5 about x and 208.8 about y.
    result = outcome("seismic_splice", frame=frame, method=method, code=AISC, Ry=1.2)
    expected = [moment, hinges * 448.5 / 3, 208.8 / 3, 0.5 * 0.288 * 300 * 19]
    keys = "moment_required", "shear_required", "weak_shear_required", "flange_required"
    assert picked(result, *keys) == near([force / ALPHA[method] for force in expected])


def test_splice_rules():
    assert failed(outcome("seismic_splice", clearance=1199)) == {"clearance"}
    assert not failed(outcome("seismic_splice", clearance=300, joint="CJP"))
    assert not failed(outcome("seismic_splice", clearance=1150, height=2300))
    assert "groove" in failed(outcome("seismic_splice", joint="PJP"))
    assert values(outcome("seismic_splice", joint="PJP", frame="OCBF"))["tension_required"] == near(1200)


@both_methods
def test_base_demands(method):
    def demands(**changes):
        return picked(outcome("seismic_base", method=method, **changes), "shear_required", "moment_required")

    level = ALPHA[method]
    assert demands() == near([170, 380])
    assert demands(Vu=None, Mu=None) == near([2 * 1.2 * 448.5 / 3.5 / level, 1.1 * 1.2 * 448.5 / level])
    assert demands(Vu=10)[0] == near(0.7 * 448.5 / 3.5 / level)
    assert demands(frame="SCBF", brace_shear=900)[0] == near(1070)


def test_solved_v_brace_of_1392():
    brace = {"section": pipe(160, 5, rolled=True), "Fy": 240, "Fcre": 217, "KLx": 4000, "KLy": 4000}
    result = run(example("v_brace_beam", code=OLD) | {"brace": brace})
    assert picked(result, "expected_tension", "post_buckling") == near([730.4, 180.7])


@both_methods
def test_a_special_brace(method):
    # 150×150×12: A 6,624; r 56.55; Z 343.7e3.
    tension, compression = 0.276 * 6624, 1.14 * critical(euler(4000 / 56.55), 276) * 6.624
    result = outcome("seismic_brace", method=method, gusset_folds=False)
    keys = "connection_tension_required", "connection_compression_required", "connection_moment_required"
    assert picked(result, *keys) == near(
        [x / ALPHA[method] for x in (tension, compression, 1.1 * 276 * 0.3437)]
    )
    assert picked(result, "post_buckling", "protected_middle", "protected_end") == near(
        [0.3 * compression, 1000, 150]
    )


def test_a_stocky_brace_expects_no_more_compression_than_tension():
    assert picked(outcome("seismic_brace", KLx=500, KLy=500), "expected_compression") == near([0.276 * 6624])


def test_an_ordinary_brace_s_connection():
    keys = "connection_tension_required", "connection_compression_required"
    full, capped = (
        outcome("seismic_brace", frame="OCBF"),
        outcome("seismic_brace", frame="OCBF", amplified=1400),
    )
    assert picked(full, *keys) == near([0.276 * 6624, 1.1 * critical(euler(4000 / 56.55), 276) * 6.624])
    assert picked(capped, *keys) == near([1400, 1400])
    assert_strengths(full, "LRFD", rupture=(1.1 * 370 * 6.8, 0.75))
    assert_strengths(capped, "LRFD", rupture=(370 * 6.8, 0.75))


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"layout": "K"}, {"no_k_braces"}),
        ({"effective_area": 6600}, {"net_section"}),
        ({"connection_tension": 1800}, {"connection_tension"}),
        ({"section__t": 7, "Pu": 100}, {"flange_compact", "web_compact"}),
        ({"KLy": 199 * 56.55, "Pu": 100}, set()),
        ({"KLy": 201 * 56.55, "Pu": 100}, {"seismic_slenderness", "slenderness"}),
        ({"frame": "OCBF", "KLy": 115 * 56.55, "Pu": 100}, set()),
        ({"frame": "OCBF", "KLy": 116 * 56.55, "Pu": 100}, {"seismic_slenderness"}),
        ({"frame": "OCBF", "KLy": 116 * 56.55, "Pu": 100, "layout": "X"}, set()),
        ({"frame": "OCBF", "section__t": 6, "Pu": 100, "layout": "X"}, {"flange_compact", "web_compact"}),
        ({"frame": "OCBF", "section__t": 6, "Pu": 100, "layout": "X", "code": OLD}, set()),
    ],
)
def test_brace_rules(changes, broken):
    assert failed(outcome("seismic_brace", **changes)) == broken


@pytest.mark.parametrize(("spacing", "broken"), [(1000, set()), (1030, {"stitches"})])
def test_stitches(spacing, broken):
    # 0.4 × 4000/30.51 × 19.56 = 1,026 for two 100×12 angles; the legs are 8.33 against 0.3√(E/240) = 8.66.
    pair = {"section": legs("double_angle", 100, 100, 12, gap=12), "connectors": {"spacing": spacing}}
    assert failed(run(example("seismic_brace", Pu=100, Ry=1) | pair)) == broken


@pytest.mark.parametrize(("ratio", "verdict"), [(1.5, "pass"), (1.49, "fail"), (20, "pass")])
def test_solved_brace_share(ratio, verdict):
    sizes = ((ratio, "right"), (1, "right"), (1, "right"), (ratio, "left"))
    braces = [{"area": 2000 * area, "length": 5000, "angle": 40, "rises": rises} for area, rises in sizes]
    result = outcome("brace_share", braces=braces)
    assert (result.verdict, values(result)["tension_share"]) == (verdict, near((ratio + 2) / (2 * ratio + 2)))


def test_braces_all_one_way_must_be_strong_in_compression():
    one = [{"area": 2000, "length": 5000, "angle": 40, "rises": "left"}]
    assert outcome("brace_share", braces=one).verdict == "fail"
    assert outcome("brace_share", braces=one, strong_in_compression=True).verdict == "incomplete"


@both_methods
def test_the_beam_at_v_braces(method):
    # The pipe: A 2,526; r 47.42. The beam: A 19,872; Ix 1,274.9e6; rx 253.3; ry 70.61; Zx 4.742e6.
    diagonal, level = hypot(3000, 3300), ALPHA[method]
    T, C = 300 * 2.526 / level, 1.14 * critical(euler(4000 / 47.42), 300) * 2.526 / level
    Q, P = (T - 0.3 * C) * 3300 / diagonal, (T + 0.3 * C) * 1500 / diagonal
    M = Q * 1.5 + 25 * 4.5
    result = outcome("v_brace_beam", method=method)
    keys = "unbalanced_force", "beam_P", "beam_M", "beam_V", "buckling_P"
    assert picked(result, *keys) == near([Q, P, M, Q / 2 + 75, (T + C) * 1500 / diagonal])
    B1 = 1 / (1 - (1 if method == "LRFD" else 1.6) * P / (pi**2 * 200 * 1274.9e6 / 6000**2))
    Pc, Mc = (available(R, 0.9, method) for R in (critical(euler(3000 / 70.61)) * 19.872, 240 * 4.742))
    assert result.state("beam_interaction").ratio == near(P / Pc / 2 + B1 * M / Mc)
    assert values(outcome("v_brace_beam", method=method, layout="V"))["beam_M"] == near(Q * 1.5)


def test_the_beam_at_paired_braces_needs_their_connectors():
    brace = {"section": "2UNP100", "Fy": 240, "KLx": 4000, "KLy": 4000}
    assert "E6" in reasons(run(example("v_brace_beam") | {"brace": brace}))
    assert not reasons(run(example("v_brace_beam") | {"brace": brace | {"connectors": {"spacing": 500}}}))


def test_the_beam_at_ordinary_v_braces():
    result = outcome("v_brace_beam", frame="OCBF", amplified=500)
    Pn = critical(euler(4000 / 47.42)) * 2.526
    assert values(result)["unbalanced_force"] == near((500 - 0.3 * Pn) * 3300 / hypot(3000, 3300))
    assert "midspan_brace" in failed(outcome("v_brace_beam", frame="OCBF", Lb=3100))


# The example's link: A 11,600; Vp 518.4; Mp 442.56; Mp/Vp 853.7.
UNIT = 442.56 / 0.5184


@both_methods
def test_link_strength(method):
    result = outcome("ebf_link", method=method)
    assert_strengths(result, method, shear=(518.4, 0.9))
    assert_strengths(outcome("ebf_link", e=2500, method=method), method, shear=(2 * 442.56 / 2.5, 0.9))
    expected = [1.25 * 1.15 * 518.4, 0.06 * 1.15 * 442.56 / 0.38]
    assert picked(result, "adjusted_shear", "link_brace_required") == near(
        [x / ALPHA[method] for x in expected]
    )


def test_solved_link_rotation():
    result = outcome("ebf_link", e=2 * UNIT, span=10 * UNIT)
    assert picked(result, "gamma_max", "plastic_drift_max") == near([0.056, 0.0112 * 3300])


@pytest.mark.parametrize(("ratio", "most"), [(1, 0.08), (1.6, 0.08), (2.6, 0.02), (4, 0.02)])
def test_rotation_limits(ratio, most):
    assert values(outcome("ebf_link", e=ratio * UNIT))["gamma_max"] == near(most)


def test_two_links_share_the_rotation():
    result = outcome("ebf_link", position="both_columns")
    assert values(result)["gamma_p"] == near(6000 / 1800 * 30 / 3300)
    assert result.summary()["to_confirm"] == ["link_to_column"]


@both_methods
def test_axial_force_weakens_and_shortens_a_link(method):
    level = ALPHA[method]
    result = outcome("ebf_link", Pu=0.4 * 2784 / level, Vu=0.5 * 518.4 / level, method=method)
    Vp, Mp = 518.4 * sqrt(0.84), 442.56 * 0.6 / 0.85
    assert picked(result, "Vp", "Mp") == near([Vp, Mp])
    assert result.state("length").capacity.number() == near((1.15 - 0.3 * 0.8) * 1.6 * Mp / Vp * 1000)
    assert values(outcome("ebf_link", Pu=0.149 * 2784 / level, method=method))["Vp"] == near(518.4)
    assert outcome("ebf_link", Pu=3000, method=method).verdict == "fail"


@pytest.mark.parametrize(("rotation", "spacing"), [(0.01, 440), (0.05, 330), (0.08, 220)])
def test_stiffener_spacing(rotation, spacing):
    result = outcome("ebf_link", plastic_drift=rotation * 900 * 3300 / 6000)
    assert values(result)["stiffener_spacing_max"] == near(spacing)


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"plastic_drift": 40, "stiffeners__number": 4}, {"rotation"}),
        ({"stiffeners__number": 2}, {"stiffener_spacing"}),
        ({"stiffeners": None}, {"stiffener_spacing"}),
        ({"end_stiffeners__width": 89}, {"end_stiffener_width"}),
        ({"stiffeners__thickness": 9}, {"stiffener_thickness"}),
        ({"link__section__d": 635, "brace_strength": 200, "stiffeners__number": 4}, {"stiffener_sides"}),
        ({"e": 3000, "Vu": 100, "stiffeners__number": 2}, {"end_panel"}),
        ({"e": 3000, "Vu": 100, "stiffeners__number": 2, "stiffeners__end_panel": 300}, set()),
        ({"e": 4400, "Vu": 100, "stiffeners": None}, set()),
        ({"link__section__tf": 11, "e": 850}, set()),  # Mp/Vp is 535, so it is short up to 856
        ({"link__section__tf": 11, "e": 3000, "Vu": 100}, {"flange_compact"}),
    ],
)
def test_link_rules(changes, broken):
    assert failed(outcome("ebf_link", **changes)) == broken


def test_a_box_link_is_not_covered():
    result = run(example("ebf_link") | {"link": {"section": legs("box", 400, 200, 20), "Fy": 240}})
    assert result.verdict == "incomplete"
    assert "F3.5b" in reasons(result)


@both_methods
@pytest.mark.parametrize(("position", "a"), [("middle", 2.55), ("column", 5.1)])
def test_forces_outside_the_link(method, position, a):
    V = 1.25 * 1.15 * 0.144 * 356 * 8 / ALPHA[method]
    lifted, gravity = V * (1 + 0.45 / a), 25 * (a + 0.9) / 2
    result = outcome("ebf_members", method=method, position=position, brace_moment_share=0.2)
    assert picked(result, "brace_P", "brace_M", "beam_P", "beam_M") == near(
        [
            (lifted + gravity) * hypot(a, 3.3) / 3.3,
            0.2 * V * 0.45,
            (0.88 * lifted + gravity) * a / 3.3,
            0.88 * 0.8 * V * 0.45 + 25 * a**2 / 8,
        ]
    )


def test_only_the_link_s_own_beam_counts_on_its_expected_strength():
    Z = (250 * 22 * 378 + 8 * 356**2 / 4) / 1e6
    assert_strengths(outcome("ebf_members"), "LRFD", beam_yielding=(276 * Z, 0.9))
    other = outcome("ebf_members", beam=example("ebf_members")["link"])
    assert_strengths(other, "LRFD", beam_yielding=(240 * Z, 0.9))


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("ebf_link", {"e": 5500}, "e"),
        ("ebf_link", {"stiffeners__end_panel": 500}, "stiffeners.end_panel"),
        ("seismic_brace", {"frame": "OCBF", "amplified": 100}, "amplified"),
        ("seismic_base", {"frame": "EBF"}, "brace_shear"),
        ("seismic_splice", {"clearance": 1600}, "clearance"),
        ("v_brace_beam", {"Lb": 7000}, "Lb"),
        ("brace_share", {"braces": []}, "braces"),
    ],
)
def test_refusals(name, changes, field):
    assert list(errors(example(name, **changes))) == [field]
