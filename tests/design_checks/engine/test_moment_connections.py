"""Seismic moment connections. Expected values are in kN and kN·m, worked by hand in the expression.

The box-column examples have a 500×250×20×10 girder (Z 2.929e6) on a 450×25 box, all ST37, over 7 m.
"""

import math

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.running import both_methods, errors, example, failed, near, outcome, values

SOLVED_RBS = {
    "check": "rbs",
    "beam": {
        "section": {"shape": "I", "d": 500, "bf": 250, "tf": 20, "tw": 10},
        "Fy": 240,
        "Fu": 370,
        "Ry": 1.15,
    },
    "column": {"section": {"shape": "box", "d": 400, "b": 400, "t": 25}, "Fy": 240, "Fu": 370},
    **{"frame": "SMF", "a": 150, "b": 380, "c": 50, "clear_span": 7000, "wu": 30},
}
H_COLUMN = {"shape": "I", "d": 500, "bf": 400, "tf": 30, "tw": 20}
TYPES = ("rbs", "wuf_w", "bfp", "wfp", "bueep", "bseep_4es", "bseep_8es")


def alpha(method):
    return 1 if method == "LRFD" else 1.5


def girder(bf, tf, h, tw):
    return {"shape": "I", "d": h + 2 * tf, "bf": bf, "tf": tf, "tw": tw}


def assert_values(result, **expected):
    assert {key: values(result)[key] for key in expected} == near(expected)


def allowed(result):
    return {type for type in TYPES if values(result)[type]}


def test_the_worked_rbs():
    result = run(SOLVED_RBS)
    assert_values(result, Z_rbs=1_969_000, Mpr=652.13, V_rbs=301.17, Mf=754.53)
    assert result.verdict == "incomplete"  # no diaphragms, no column load, nothing confirmed


@pytest.mark.parametrize(("c", "radius"), [(25, 557), (62.5, 249)])
def test_worked_rbs_radius(c, radius):
    assert_values(outcome("rbs", b=330, c=c), R=radius)


@pytest.mark.parametrize(
    ("cut", "broken"),
    [
        ({"a": 124}, "a_least"),
        ({"a": 188}, "a_most"),
        ({"b": 324}, "b_least"),
        ({"b": 426}, "b_most"),
        ({"c": 63}, "c_most"),
        ({"c": 30}, "face_moment"),
    ],
)
def test_rbs_limits(cut, broken):
    assert failed(outcome("rbs", **cut)) == {broken}


def test_worked_ordinary_frames():
    beam = {"section": girder(200, 20, 400, 10), "Fy": 235, "Fu": 360}
    assert_values(outcome("wuf_w", frame="OMF", beam=beam), Z=2.08e6, Mu=618.3)
    beam = {"section": "IPE500", "Fy": 360, "Fu": 520}
    assert_values(outcome("wuf_w", frame="OMF", beam=beam, clear_span=5000, wu=87), Vu=634.5)


def test_worked_prequalification():
    result = outcome("prequalification", frame="IMF", clear_span=7200, beam__section=girder(300, 35, 700, 15))
    assert allowed(result) == {"rbs"}
    for note in result.notes[1:4]:
        assert "flange thickness is 30\u00a0mm, against 35\u00a0mm" in str(note)
    result = outcome("prequalification", beam__section=girder(250, 25, 750, 15))
    assert allowed(result) == {"rbs", "wuf_w", "bueep", "bseep_8es"}
    assert str(result.notes[2]) == "BFP is not allowed: Least clear span to depth is 9, against 8.75."


def test_prequalification_by_code_frame_and_column():
    typed = {"beam__section": "IPE400", "frame": "IMF"}
    assert allowed(outcome("prequalification", **typed)) == set(TYPES) - {"bseep_8es"}
    typed["column__section"] = {"shape": "box", "d": 600, "b": 600, "t": 40}
    assert allowed(outcome("prequalification", **typed)) == {"rbs", "wuf_w", "bfp", "wfp"}
    assert allowed(outcome("prequalification", code="aisc360-16", **typed)) == {"rbs", "wuf_w", "bfp"}
    assert (
        outcome("prequalification", column__section={"shape": "box", "d": 800, "b": 600, "t": 40}).verdict
        == "fail"
    )


def test_a_thick_flange_only_warns_for_bueep():
    result = outcome("prequalification", beam__section=girder(250, 28, 700, 15))
    assert ("bueep" in allowed(result), len(result.warnings)) == (True, 1)


@both_methods
def test_wuf_w_on_a_box(method):
    result, Mpr = outcome("wuf_w", method=method), 1.4 * 1.15 * 240 * 2.929
    M = Mpr / alpha(method)
    V = 2 * M / 7 + 105
    assert_values(
        result,
        Mf=M,
        Vu=V,
        web_weld=0.6 * 0.240 * 4000 / alpha(method),
        column_Pf=0.85 * M / 0.48,
        panel_zone=0.9 * 0.6 * 0.240 * 450 * 50 / alpha(method),
        column_continuity_shear=0.6 * 0.240 * 800 * 25 / alpha(method),
        moment_ratio=2
        * (450**3 - 400**3)
        / 4e6
        * (240 - alpha(method) * 2000 / 42.5)
        / (alpha(method) * (M + V * 0.225)),
    )
    assert result.state("panel_zone").demand.number() == near(M / 0.5)


def test_two_beams_and_the_column_s_shear():
    result = outcome("rbs", beams=2, storey_height=3200)
    moments = 2 * (652.13 + 2 * 652.13 / 6.32 * 0.34)
    assert result.state("panel_zone").demand.number() == near(moments / 0.5 - moments / 3.2)
    assert result.state("column_continuity_seismic_thickness").demand.number() == 15


def test_an_h_column_needs_continuity_plates_and_doublers():
    typed = {"column__section": H_COLUMN, "Pu": 1000}
    bare = outcome("rbs", continuity=None, **typed)
    assert_values(
        bare,
        column_flange_bending=0.9 * 6.25 * 0.240 * 900,
        column_web_yielding=0.240 * 20 * 170,
        panel_zone=0.9 * 1440,
    )
    assert failed(bare) == {"column_flange_bending", "column_web_yielding", "column_flange", "panel_zone"}
    stiffened = outcome("rbs", doubler=10, **typed)
    assert stiffened.state("column_continuity_yielding").demand.number() == near(0.85 * 754.53 / 0.48 - 816)
    assert stiffened.state("panel_thickness").demand.number() == near((460 + 440) / 90)
    assert (failed(stiffened), stiffened.summary()["to_confirm"]) == (set(), ["doubler_welds"])


def test_the_strong_column_rule_and_its_exception():
    assert "strong_column" in failed(outcome("wuf_w", Pu=7000))
    assert "strong_column" not in failed(outcome("wuf_w", Pu=7000, frame="IMF"))
    assert "moment_ratio" not in values(outcome("wuf_w", roof=True, Pu=3000))  # 0.3·Py is 3,060
    assert "moment_ratio" in values(outcome("wuf_w", roof=True, Pu=3100))


def test_members_must_be_ductile():
    slender = {"beam__section": girder(250, 15, 470, 10)}  # 8.33, between 0.30 and 0.38 of 26.9
    assert failed(outcome("wuf_w", **slender)) == {"beam_flange_compact"}
    assert failed(outcome("wuf_w", frame="IMF", **slender)) == set()


@both_methods
def test_bfp(method):
    result, Z = outcome("bfp", method=method), 250 * 18 * 482 + 10 * 464**2 / 4
    M = 1.2 * 1.15 * 240e-6 * Z / alpha(method)
    Mf, factor = M + (2 * M / 6.12 + 15 * 6.12) * 0.44, 0.9 / alpha(method)
    assert_values(
        result,
        Sh=440,
        Fpr=Mf / 0.535,
        rn=550 * 0.57256,
        db_max=125 * (1 - 276 / 407) - 3,
        bolts=factor * 10 * 550 * 0.57256,
        plate_yielding=0.240 * 300 * 35 / alpha(method),
        plate_rupture=factor * 0.370 * 236 * 35,
        plate_buckling=factor * 0.240 * 300 * 35,
        flange_block_shear=factor * 18 * (0.6 * 0.240 * 850 + 0.370 * 78),
        protected_zone=940,
    )


def test_bfp_bearing_takes_the_beam_flange_with_its_own_strength():
    result = outcome("bfp", beam__section=girder(200, 12, 400, 8), plate__grade="ST52", plate__gauge=110)
    assert_values(result, rn=2.4 * 27 * 12 * 0.370)
    assert failed(outcome("bfp", bolt__grade="8.8")) == {"bolt_grade"}


@both_methods
def test_wfp(method):
    M, factor = 1.2 * 1.2 * 240 * 1.307 / alpha(method), 0.9 / alpha(method)
    assert_values(
        outcome("wfp", method=method),
        Fpr=(M + (2 * M / 6.2 + 93) * 0.4) / 0.4325,
        top_plate_yielding=0.240 * 6000 / alpha(method),
        top_plate_weld=factor * 0.6 * 0.490 * 0.707 * 12 * 700,
        bottom_plate_base_metal=factor * 0.6 * 0.370 * 13.5 * 700,
        protected_zone=600,
    )
    assert "prequalified" in failed(outcome("wfp", frame="SMF", method=method))


@both_methods
def test_bueep(method):
    M, h0, h1, s = 1.2 * 1.2 * 240 * 1.307 / alpha(method), 443.25, 329.75, math.sqrt(205 * 120) / 2
    Mf = M + (2 * M / 5.6 + 70) * 0.2
    Yp = 102.5 * (h1 * (1 / 50 + 1 / s) + h0 / 50 - 0.5) + h1 * (50 + s) / 60
    sc, c = math.sqrt(300 * 120) / 2, 113.5
    Yc = 150 * (h0 + h1) / sc + (h1 * (sc + 0.75 * c) + h0 * (sc + c / 4) + c**2 / 2) / 60 + 60
    stiffened = 150 * (h0 + h1) * (1 / sc + 1 / 49.25) + (h0 + h1) * (sc + 49.25) / 60
    assert_values(
        outcome("bueep", method=method),
        Mf=Mf,
        db_required=math.sqrt(2e6 * Mf * alpha(method) / (math.pi * 0.9 * 750 * (h0 + h1))),
        plate_Yp=Yp,
        plate_t_required=math.sqrt(1.11e6 * Mf * alpha(method) / (240 * Yp)),
        plate_shear_rupture=0.9 * 0.6 * 0.370 * 35 * 145 / alpha(method),
        bolt_shear=0.9 * 4 * 450 * 0.57256 / alpha(method),
        column_flange_bending=0.360 * Yc * 28**2 / 1.11 / 386.5 / alpha(method),
        column_stiffened_flange=360e-6 * stiffened * 28**2 / 1.11 / alpha(method),
    )


@both_methods
def test_bseep(method):
    h0, h1, s = 443.25, 329.75, math.sqrt(205 * 120) / 2
    Yp = 102.5 * (h1 * (1 / 50 + 1 / s) + h0 * (1 / 50 + 0.5 / 50)) + (h1 * (50 + s) + h0 * 100) / 60
    four = outcome("bseep", method=method)
    assert_values(
        four, Sh=175 + 35, plate_bending=240e-6 * Yp * 35**2 / 1.11 / alpha(method), protected_zone=410
    )
    assert "yield_lines.4ES" in four.summary()["unconfirmed_values"]
    typed = {
        "type": "8ES",
        "pb": 90,
        "gauge": 150,
        "plate__width": 240,
        "beam__section": girder(220, 20, 560, 10),
    }
    h, s = (730, 640, 520, 430), math.sqrt(240 * 150) / 2
    along = h[0] * 72.5 + h[1] * 117.5 + h[2] * 72.5 + h[3] * (s + 67.5) + 90**2
    assert_values(
        outcome("bseep", method=method, **typed),
        plate_Yp=120 * (h[0] / 100 + h[1] / 50 + h[2] / 50 + h[3] / s) + along / 75 + 150,
        bolt_tension=0.9 * 2 * 750 * 572.56e-6 * sum(h) / alpha(method),
    )


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("rbs", {"continuity": None}),
        ("rbs", {"Pu": None}),
        ("wuf_w", {"shear_plate": None}),
        ("bfp", {"web_plate": None}),
        ("wfp", {"web_plate": None}),
        ("bueep", {"roof": True}),
        (
            "plain_end_plate",
            {"column.section": {"shape": "box", "d": 450, "b": 450, "t": 25}, "continuity.thickness": 20},
        ),
    ],
)
def test_a_missing_part_is_incomplete(name, changes):
    result = outcome(name, **changes)
    assert (result.verdict, len(result.not_checked)) == ("incomplete", 1)


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("rbs", {"c": 125}, "c"),
        ("rbs", {"clear_span": 600}, "clear_span"),
        ("wfp", {"top_plate.width": 175}, "top_plate.width"),
        ("bseep", {"type": "8ES"}, "pb"),
        ("bueep", {"pfi": 190}, "pfi"),
    ],
)
def test_impossible_geometry(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]


def test_an_rbs_lists_its_welds_its_cut_and_its_protected_zone():
    result = outcome("rbs")
    flanges = result.welds[0]
    assert (flanges.type, flanges.thickness, flanges.count, flanges.demand_critical) == ("CJP", 20, 2, True)
    assert (result.protected_zones[0].end, result.flange_cuts[0].radius) == (530, 386)
