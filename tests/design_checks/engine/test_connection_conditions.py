"""Connections that must not pass, sound ones that must, and sizes in inches. Strengths are in kN unless in kips."""

import math

import pytest

from design_checks.engine.limit_states import bolts, welds
from design_checks.engine.limit_states.bolts import Bolt
from design_checks.engine.materials import Material
from design_checks.engine.registry import run
from tests.design_checks.engine.running import calc, errors, example, failed, mm, mpa, near, outcome, values

AISC, MABHAS, KIP, INCH = "aisc360-16", "mabhas10-1401", 4.44822, 25.4
GIRDER = {"shape": "I", "d": 900, "bf": 250, "tf": 15, "tw": 5}
A325 = {"grade": "A325", "diameter": "0.75 in"}


def w_shape(d, bf, tf, tw, k):
    sizes = {name: size * INCH for name, size in {"d": d, "bf": bf, "tf": tf, "tw": tw, "k": k}.items()}
    return {"section": {"shape": "I", "rolled": True, **sizes}, "grade": "A992"}


ON_A_W14X90 = {"code": AISC, "support": w_shape(14, 14.5, 0.71, 0.44, 1.31), "setback": "0.5 in"}


def kips(result, *ids):
    return [result.state(id).capacity.number() / KIP for id in ids]


def test_a_seat_s_welds_take_the_reaction_at_the_middle_of_the_bearing():
    result = outcome("seat", beam__section="IPE450", seat_width=250, leg=7, Vu=170)
    # e = 15 + 6 + 129/2 = 85.5, and 300 mm of weld is worth 300/√(1 + 20.25·0.57²) = 109 mm.
    assert (values(result)["weld"], result.verdict) == (near(119), "fail")


def test_a_seat_far_wider_than_the_beam_is_no_stronger():
    result = outcome("seat", support__face="web", seat_width=900)
    assert values(result)["flexure"] == near(0.9 * 240e-6 * (150 + 2 * 85.5) * 15**2 / 4)


@pytest.mark.parametrize(("hole", "delta"), [("long_slot_parallel", 1 - 50 / 80), ("long_slot", 1 - 22 / 80)])
def test_prying_loses_the_length_of_a_slot_along_the_stem(hole, delta):
    typed = {"pitch": 80, "end_distance": 50, "Tu": 250, "Vu": 0, "flange__thickness": 14, "slip_class": "A"}
    result = outcome("bolt_tension", hole=hole, **typed)
    assert values(result)["prying"] == near(0.9 * 0.370 * 80 * 14**2 * (1 + delta) / (4 * 34))
    assert ("prying" in failed(result)) == (delta < 0.5)


def test_a_slot_longer_than_a_bolt_s_share_leaves_no_prying_strength():
    result = outcome(
        "bolt_tension", hole="long_slot_parallel", slip_class="A", gauge=60, flange__thickness=10, Vu=0
    )
    assert values(result)["prying"] == near(0.9 * 0.370 * 48 * 10**2 / (4 * 14))


@pytest.mark.parametrize(("pitch", "sound"), [(70, True), (69, False)])
def test_slots_end_to_end_keep_a_diameter_clear(pitch, sound):
    result = outcome("bolted_lap", hole="long_slot_parallel", slip_class="B", pitch=pitch, Tu=50)
    assert failed(result) == (set() if sound else {"slot_spacing"})


@pytest.mark.parametrize(
    ("code", "Fy", "Fu", "t", "Fexx", "matches"),
    [
        (AISC, 345, 450, 10, 414, False),
        (AISC, 345, 450, 50, 482.6, True),
        (AISC, 250, 400, 19.05, 413.7, True),
        (AISC, 250, 400, 20, 414, False),
        (AISC, 415, 520, 10, 483, False),
        (AISC, 450, 550, 10, 552, True),
        (AISC, 485, 620, 10, 552, False),
        (MABHAS, 240, 370, 20, 420, True),
        (MABHAS, 240, 370, 21, 420, False),
        (MABHAS, 360, 520, 10, 490, True),
        (MABHAS, 381, 490, 10, 490, False),
    ],
)
def test_matching_filler(code, Fy, Fu, t, Fexx, matches):
    c = calc(code=code)
    welds.check_matching(c, mpa(Fexx), Material(mpa(Fy), mpa(Fu)), mm(t))
    assert c.found.verdict == ("pass" if matches else "fail")


def test_e60_on_steel_of_unknown_thickness_is_not_accepted():
    c = calc()
    welds.check_matching(c, mpa(420), Material(mpa(240), mpa(370)))
    assert c.found.verdict == "incomplete"


@pytest.mark.parametrize(
    ("name", "changes", "fails"),
    [
        ("column_splice", {"electrode": "E60", "member.section.t": 25}, "matching_filler"),
        ("weld", {"Fexx": 760}, "overmatching_filler"),
        ("shear_tab", {"Fexx": 760}, "overmatching_filler"),
        (
            "column_splice",
            {"frame": "OMF", "weld": "PJP", "flange_throat": 20, "web_throat": 20},
            "groove_welded",
        ),
        (
            "column_splice",
            {"frame": "none", "weld": "PJP", "flange_throat": 18, "web_throat": 20},
            "flange_develops",
        ),
        ("column_splice", {"member.section.b": 500, "clearance": 450}, "clearance"),
        ("beam_splice", {"seismic": True, "hole": "oversize"}, "seismic_holes"),
        # Half of 367 kN·m over 0.45 m is 408 kN, on four bolts that slip at 101 kN each.
        ("beam_splice", {"Mu": 10, "flange_plate.rows": 2}, "flange_slip"),
        ("beam_splice", {"Vu": 10, "web_plates.rows": 2}, "least_tearout"),
        ("double_angle", {"beam.section": GIRDER, "rows": 6, "Vu": 280}, "beam_web_shear"),
        ("concentrated_force", {"section": GIRDER, "Tu": 0, "Pu": 0, "Vu": 300}, "panel_buckling"),
        (
            "brace_gusset",
            {"brace.section": "UNP200", "gusset.thickness": 8, "clearance": 140, "Tu": 0, "Pu": 300},
            "gusset_lap_bending",
        ),
    ],
)
def test_what_must_fail(name, changes, fails):
    assert fails in failed(outcome(name, **changes))


def test_the_least_demands_are_mabhas_s_alone():
    assert (
        outcome("beam_splice", code=AISC, Mu=10, Vu=10, flange_plate__rows=2, web_plates__rows=2).verdict
        == "pass"
    )


def test_a_slender_panel_buckles_in_shear():
    Cv = 1.51 * 5.34 * 200_000 / (174**2 * 240)
    found = values(outcome("concentrated_force", section=GIRDER))
    assert found["panel_buckling"] == near(0.9 * 0.6 * 0.240 * 900 * 5 * Cv)


def test_stiffeners_bear_only_within_the_flange():
    result = outcome("concentrated_force", stiffeners={"thickness": 20, "width": 300, "grade": "ST37"})
    assert values(result)["stiffener_yielding"] == near(0.9 * 0.240 * 2 * (144.5 - 25) * 20)


def test_welds_on_both_faces_share_the_plate():
    apart, together = (
        values(outcome("weld_group", shape="parallel", width=width, eccentricity=0, analysis="elastic"))
        for width in (13, 12)
    )
    assert (apart["base_metal"], together["base_metal"]) == near(
        (0.75 * 0.222 * 12 * 600, 0.75 * 0.222 * 12 * 300)
    )


@pytest.mark.parametrize(
    ("name", "changes", "asked"),
    [
        ("shear_tab", {"a": 90}, "beam_braced"),
        ("double_angle", {"support.section": {"shape": "box", "d": 300, "b": 300, "t": 12}}, "bolt_access"),
        ("weld", {"count": 1, "along_edge": True}, "lap_restrained"),
        ("concentrated_force", {"end_distance": 100}, "end_restrained"),
        ("beam_splice", {"seismic": True}, "outside_protected_zone"),
        (
            "column_splice",
            {"member.section": w_shape(17.5, 16.2, 2.47, 1.54, 3.07)["section"]},
            "heavy_section",
        ),
    ],
)
def test_what_only_the_engineer_can_tell(name, changes, asked):
    assert outcome(name, **changes).summary()["to_confirm"] == [asked]


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("bolt_tension", {"gauge": 40}, "gauge"),
        ("beam_splice", {"flange_plate.gauge": 40}, "flange_plate.gauge"),
        (
            "beam_splice",
            {"inner_plates": {"width": 95, "thickness": 12, "grade": "ST37"}},
            "inner_plates.width",
        ),
        ("shear_tab", {"top": 15}, "top"),
        ("shear_tab", {"a": 20, "setback": 0}, "a"),
        ("shear_tab", {"cope": {"top": 400, "length": 100}}, "cope.top"),
        ("welded_double_angle", {"cope": {"top": 40, "length": 100}, "top": 42}, "top"),
        ("double_angle", {"support.face": "web", "support.section": "IPE200"}, "a"),
        ("seat", {"support.face": "web", "support.section": "IPE140"}, "seat_width"),
        ("stiffened_seat", {"stiffener.height": 800}, "stiffener.height"),
        ("weld", {"type": "plug", "size": 25, "length": 25}, "length"),
        ("weld", {"electrode": "E60", "Fexx": 560}, "Fexx"),
        ("brace_gusset", {"brace.section": {"name": "2UNP120", "gap": 10}}, "brace.section.gap"),
        ("brace_gusset", {"brace.section": {"shape": "box", "d": 120, "b": 30, "t": 8}}, "gusset.thickness"),
        ("column_splice", {"clearance": 1700}, "clearance"),
        ("column_splice", {"clear_height": 3400}, "clear_height"),
        ("bolted_lap", {"bolt.diameter": "0.75 in"}, "bolt.grade"),
        ("bolted_lap", {"bolt": A325 | {"diameter": "0.8 in"}}, "bolt.diameter"),
    ],
)
def test_what_cannot_be_built_or_contradicts_itself(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]


def test_the_strongest_bolts_are_pretensioned_in_tension():
    joints = [outcome("bolt_tension", bolt__grade=grade).bolt_groups[0] for grade in ("8.8", "10.9")]
    assert [(group.joint, group.pretension) for group in joints] == [("snug", None), ("pretensioned", 179)]


@pytest.mark.parametrize(
    ("method", "load", "published"), [("LRFD", 49.6, (86.4, 58.5, 65.3)), ("ASD", 33, (57.6, 39, 43.6))]
)
def test_design_example_17a(method, load, published):
    inches = {"pitch": 3, "end_distance": 1.25, "edge_distance": 1.5, "a": 3, "leg": 3 / 16}
    result = run(
        {"check": "shear_tab", "method": method, "beam": w_shape(16.3, 7.07, 0.63, 0.38, 1.03), **ON_A_W14X90}
        | {"plate": {"thickness": "0.25 in", "grade": "A572-50"}, "bolt": A325, "rows": 4, "Vu": load * KIP}
        | {name: size * INCH for name, size in inches.items()}
    )
    assert (result.verdict, values(result)["C"]) == ("pass", near(3.54, 0.01))
    assert kips(result, "plate_yielding", "plate_rupture", "plate_block_shear") == near(published, 0.01)
    # The bottom bolt tears out at 12.3 kips, and the other three shear at 17.9.
    group = 3.54 / 4 * (12.3 + 3 * 17.9) / (1 if method == "LRFD" else 1.5)
    assert kips(result, "bolt_group") == near([group], 0.01)


def test_an_extended_tab_s_bolts_may_each_tear_out_sideways():
    found = values(outcome("shear_tab", a=200, edge_distance=30, Vu=50))
    assert found["tearout"] == near(found["C"] * 0.75 * 1.2 * 19 * 10 * 0.370)


def test_design_example_13():
    angle = {"section": {"shape": "angle", "d": "8 in", "b": "4 in", "t": "0.625 in"}, "grade": "A36"}
    result = outcome(
        "seat",
        **ON_A_W14X90,
        beam=w_shape(21, 8.24, 0.615, 0.4, 1.12),
        angle=angle,
        seat_width="8 in",
        leg="0.3125 in",
        Vu=54.8 * KIP,
    )
    assert (result.verdict, kips(result, "weld")) == ("pass", near([66.7]))


@pytest.mark.parametrize(("method", "load", "weld"), [("LRFD", 125, 139), ("ASD", 83.5, 93)])
def test_design_example_14(method, load, weld):
    stiffener = {"thickness": "0.625 in", "width": "7 in", "height": "15 in", "grade": "A572-50"}
    typed = {"beam": w_shape(21.1, 8.27, 0.685, 0.43, 1.19), "stiffener": stiffener, "leg": "0.3125 in"}
    result = outcome("stiffened_seat", **ON_A_W14X90, **typed, method=method, Vu=load * KIP)
    assert (result.verdict, kips(result, "weld")) == ("pass", near([weld]))


@pytest.mark.parametrize(("code", "fails"), [(MABHAS, set()), (AISC, {"lap"})])
def test_side_welds_waive_the_least_lap_in_mabhas_only(code, fails):
    # The solved problem: 2x + 100 = 218 mm of weld, so x = 60 although five thicknesses are more.
    typed = {
        "plate__width": 100,
        "plate__thickness": 16,
        "gusset__thickness": 20,
        "leg": 10,
        "end_weld": True,
    }
    assert failed(outcome("welded_lap", code=code, weld_length=60, Tu=340, **typed)) == fails


@pytest.mark.parametrize(
    ("t", "leg"), [(0.25, 0.125), (0.25, 0.1875), (0.5, 0.1875), (0.75, 0.25), (1, 0.3125), (0.375, 0.3125)]
)
def test_a_fillet_that_meets_the_limits_in_inches(t, leg):
    typed = {"code": AISC, "plate__thickness": t * INCH, "along_edge": True, "Tu": 0, "Vu": 10}
    assert failed(outcome("weld", size=leg * INCH, **typed)) == set()
    assert any(failed(outcome("weld", size=leg * INCH + step, **typed)) for step in (-0.4, 0.1))


def test_other_limits_in_inches():
    light = {"code": AISC, "Tu": 0, "Vu": 10, "count": 1, "plate__thickness": "0.5 in"}
    assert outcome("weld", type="PJP", size="0.1875 in", **light).verdict == "pass"
    assert outcome("weld", type="plug", size="0.8125 in", **light).verdict == "pass"
    wide = {"code": AISC, "plate__thickness": 20, "Tu": 50}
    assert [failed(outcome("bolted_lap", end_distance=size, **wide)) for size in ("6 in", 153)] == [
        set(),
        {"greatest_edge"},
    ]
    assert values(outcome("double_angle", a="3 in"))["web_bolt_shear"] == near(0.75 * 6 * 360 * 0.31416)


@pytest.mark.parametrize(
    ("size", "hole", "oversize", "short", "edge", "a325", "a490"),
    [
        (0.5, 9 / 16, 5 / 8, 11 / 16, 0.75, 12, 15),
        (0.75, 13 / 16, 15 / 16, 1, 1, 28, 35),
        (1, 9 / 8, 1.25, 21 / 16, 1.25, 51, 64),
        (1.5, 1.625, 29 / 16, 1.875, 1.875, 118, 148),
    ],
)
def test_inch_bolts(size, hole, oversize, short, edge, a325, a490):
    c, pair = (
        calc(code=AISC),
        [Bolt.model_validate({"grade": grade, "diameter": size * INCH}) for grade in ("A325", "A490")],
    )
    found = [
        bolts.hole(c, pair[0], type).across for type in ("standard", "oversize", "short_slot", "long_slot")
    ]
    assert [*found, bolts.least_edge(c, pair[0])] == near(
        [INCH * x for x in (hole, oversize, short, 2.5 * size, edge)], 1e-9
    )
    assert [bolt.pretension(c).si / KIP for bolt in pair] == near([a325, a490], 1e-5)
    assert bolts.shear(c, pair[0]).si / KIP == near(0.75 * 54 * math.pi * size**2 / 4, 1e-5)


@pytest.mark.parametrize("code", [AISC, MABHAS])
@pytest.mark.parametrize(
    "name",
    [
        "bolted_lap",
        "bolt_group",
        "bolt_tension",
        "shear_tab",
        "double_angle",
        "beam_splice",
        "bolted_column_splice",
    ],
)
def test_every_bolted_check_takes_inch_bolts(name, code):
    result = outcome(name, code=code, bolt=A325, slip_class="B", hole="oversize")
    assert {(group.diameter, round(group.pretension / KIP)) for group in result.bolt_groups} == {(19.05, 28)}


def test_mabhas_gives_iso_grades_the_pretension_of_astm_s():
    found = [
        Bolt.model_validate({"grade": grade, "diameter": 24}).pretension(calc()).si
        for grade in ("8.8", "10.9")
    ]
    assert found == [205, 257]


@pytest.mark.parametrize("name", ["bolted_lap", "welded_lap", "concentrated_force"])
def test_a_mabhas_sheet_cites_mabhas(name):
    assert all(state.clause.startswith("Mabhas 10 (1401)") for state in outcome(name).limit_states)
