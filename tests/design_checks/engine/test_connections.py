"""Whole connections. Expected strengths are nominal, in kN and kN·m, worked by hand in the expression.

The examples are ST37 (240/370) with E70 electrodes, so a fillet carries 0.6·490·0.707 N/mm² of leg.
"""

import math

import pytest

from design_checks.engine.registry import checks, run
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

FILLET = 0.6 * 0.490 * 0.707
M20 = 360 * 0.31416  # grade 8.8 in single shear
BOX = {"section": {"shape": "box", "d": 300, "b": 300, "t": 12}, "grade": "ST37"}
SOLVED_LAP = {
    "check": "bolted_lap",
    "plate": {"width": 150, "thickness": 10, "Fy": 235, "Fu": 360},
    "bolt": {"grade": "A490", "diameter": 22},
    **{"rows": 1, "columns": 2, "pitch": 70, "gauge": 70, "end_distance": 40, "hole": "standard"},
    **{"edge": "rolled", "slip_class": "B", "shear_planes": 1, "Tu": 150},
}


@pytest.mark.parametrize(
    "name", [c.name for c in checks().values() if c.family.endswith(("connection", "component"))]
)
def test_the_example_passes(name):
    assert outcome(name).verdict == "pass"


def test_the_solved_bolted_lap():
    summary = run(SOLVED_LAP).summary()
    expected = {
        "yielding": 317.25,
        "rupture": 264.6,
        "slip": 249.73,
        "block_shear": 203.4,
        "bearing": 285.12,
        "tearout": 181.44,
    }
    assert {key: summary["values"][key] for key in expected} == near(expected)
    assert (summary["verdict"], summary["governing"], summary["not_checked"]) == ("pass", "tearout", [])
    assert (
        summary["limit_states"][0] | {"id": "tearout", "demand": 150, "ratio": near(150 / 181.44)}
        == summary["limit_states"][0]
    )


def test_the_solved_bolted_lap_in_asd():
    assert_strengths(
        run(SOLVED_LAP | {"method": "ASD"}),
        "ASD",
        yielding=(352.5, 0.9),
        rupture=(352.8, 0.75),
        slip=(249.73, 1.0),
        block_shear=(271.2, 0.75),
    )


def test_bolts_in_mixed_modes_are_weaker_than_any_one_total():
    # Each ply's end bolt tears out at 1.2·19·10·0.37 = 84.4, and the middle bolt shears at 113.1.
    result = outcome("bolted_lap", plate__thickness=10, end_distance=30)
    assert_strengths(result, "LRFD", bolt_group=(2 * (2 * 84.36 + M20), 0.75), bolt_shear=(6 * M20, 0.75))


def test_oversize_holes_need_a_slip_critical_joint():
    assert failed(outcome("bolted_lap", hole="oversize")) == {"hole_type"}


def test_worked_shear_lag():
    found = values(
        outcome("welded_lap", plate={"width": 100, "thickness": 20, "Fy": 235, "Fu": 360}, weld_length=100)
    )
    assert (found["U"], found["rupture"], found["yielding"]) == near((0.675, 364.5, 423))


@both_methods
def test_welded_lap(method):
    assert_strengths(
        outcome("welded_lap", end_weld=True, method=method),
        method,
        weld=(FILLET * 8 * (0.85 * 320 + 1.5 * 120), 0.75),
        rupture=(0.370 * 1800, 0.75),
        gusset_whitmore=(0.240 * 250 * 12, 0.9),  # 305 would overrun the gusset
        gusset_block_shear=(0.6 * 0.240 * 320 * 12 + 0.370 * 120 * 12, 0.75),
    )


@both_methods
def test_shear_tab(method):
    result = outcome("shear_tab", method=method)
    C = values(result)["C"]
    elastic = 1 / math.hypot(1 / 4, 32.5 * 105 / (2 * (35**2 + 105**2)))
    assert (values(result)["e"], elastic < C < 4) == (32.5, True)
    assert_strengths(
        result,
        method,
        bolt_shear=(C * M20, 0.75),
        bearing=(C * 2.4 * 20 * 8.6 * 0.370, 0.75),
        plate_yielding=(0.6 * 0.240 * 2900, 1.0),
        plate_rupture=(0.6 * 0.370 * (290 - 96) * 10, 0.75),
        plate_block_shear=(0.6 * 0.240 * 2500 + 0.370 * 330, 0.75),
        plate_flexure=(240e-6 * 10 * 290**2 / 4, 0.9),
        plate_flexural_rupture=(370e-6 * 10 * (290**2 / 4 - 2 * 24 * (35 + 105)), 0.75),
        weld=(FILLET * 7 * 580, 0.75),
        support_base_metal=(0.6 * 0.370 * 19 * 580, 0.75),
        beam_shear=(0.6 * 0.240 * 400 * 8.6, 1.0),
    )


def test_an_extended_tab_takes_the_whole_eccentricity_and_must_yield_first():
    result = outcome("shear_tab", a=200, Vu=50)
    arm = 2 * (105 * 0.9815 + 35 * (1 - math.exp(-3.4 / 3)) ** 0.55)
    assert values(result)["e"] == 200
    assert result.state("plate_ductility").capacity.number() == near(
        6 * M20 * 1000 / 0.9 * arm / (240 * 290**2)
    )


def test_a_tab_on_a_box():
    assert outcome("shear_tab", support=BOX).state("support_punching").capacity.number() == near(
        370 * 12 / 240
    )
    assert failed(outcome("shear_tab", leg=6)) == {"weld_develops_plate"}


@both_methods
def test_bolted_double_angle(method):
    # The angles are centred between the cope (40) and the lower fillet (30.7): the top bolt is 69.65 below the cope.
    gross = 69.65 + 150
    assert_strengths(
        outcome("double_angle", method=method),
        method,
        web_bolt_shear=(6 * M20, 0.75),
        web_bearing=(3 * 2.4 * 20 * 8 * 0.370, 0.75),
        support_bolt_shear=(6 * M20, 0.75),
        angles_rupture=(0.6 * 0.370 * (230 - 72) * 20, 0.75),
        beam_rupture=(0.6 * 0.370 * (320 - 72) * 8, 0.75),
        beam_block_shear=(0.6 * 0.240 * gross * 8 + 0.370 * 33 * 8, 0.75),
    )


@both_methods
def test_welded_double_angle(method):
    result = outcome("welded_double_angle", method=method)
    assert_strengths(
        result,
        method,
        support_weld=(FILLET * 8 * 480 / math.sqrt(1 + 12.96 / 9), 0.75),
        angles_yielding=(0.6 * 0.240 * 4800, 1.0),
    )
    # The instantaneous centre gives more than the elastic method, and less than a load through the centroid.
    back, polar = 65**2 / 370, (8 * 65**3 + 6 * 65 * 240**2 + 240**3) / 12 - 65**4 / 370
    elastic = 1 / math.hypot((80 - back) * 120 / polar, 1 / 370 + (80 - back) * (65 - back) / polar)
    assert (
        elastic
        < values(result)["web_weld"] / available(2 * FILLET * 5, 0.75, method)
        < 0.85 * 240 + 1.5 * 130
    )


@both_methods
def test_seat(method):
    result = outcome("seat", Vu=60, method=method)
    e = 15 + 6 + 25.7 / 2  # so light a load needs only the least bearing length, k
    assert result.state("flexure").demand.number() == near(60e-3 * (e - 25))
    assert_strengths(
        result,
        method,
        flexure=(240e-6 * 200 * 15**2 / 4, 0.9),
        weld=(FILLET * 8 * 300 / math.sqrt(1 + 20.25 * ((21 + 129 / 2) / 150) ** 2), 0.75),
        beam_web_yielding=(0.240 * 7.1 * (2.5 * 25.7 + 129), 1.0),
    )


def test_a_heavier_reaction_moves_out_along_the_seat():
    bare = 0.75 * 0.4 * 7.1**2 * math.sqrt(200_000 * 240 * 10.7 / 7.1) / 1000
    assert values(outcome("seat", Vu=180))["bearing_required"] == near(
        (180 / bare - 1) * 100 * (10.7 / 7.1) ** 1.5
    )


@both_methods
def test_stiffened_seat(method):
    assert_strengths(
        outcome("stiffened_seat", method=method),
        method,
        weld=(FILLET * 7 * 2.4 * 280**2 / math.hypot(448, 280), 0.75),
        stiffener_bearing=(1.8 * 0.240 * 15 * 140**2 / (6 * (21 + 119 / 2) - 280), 0.75),
    )


@both_methods
def test_beam_splice(method):
    result = outcome("beam_splice", method=method)
    assert values(result)["flange_force"] == near(220 / 0.450)
    assert_strengths(
        result,
        method,
        flange_plate_yielding=(0.240 * 190 * 18, 0.9),
        flange_plate_rupture=(0.370 * 142 * 18, 0.75),
        flange_plate_block_shear=(0.6 * 0.240 * 480 * 18 + 0.370 * 56 * 18, 0.75),
        member_block_shear=(0.6 * 0.240 * 480 * 14.6 + 0.370 * 56 * 14.6, 0.75),
        flange_slip=(8 * 0.5 * 1.13 * 179, 1.0),
        member_flexure=(240e-6 * 1702e3, 0.9),
        web_block_shear=(0.6 * 0.240 * 270 * 16 + 0.370 * 33 * 16, 0.75),
    )


def test_inner_plates_put_the_flange_bolts_in_double_shear():
    result = outcome("beam_splice", inner_plates={"width": 70, "thickness": 12, "grade": "ST37"}, Pu=-100)
    assert_strengths(
        result, "LRFD", flange_slip=(16 * 0.5 * 1.13 * 179, 1.0), inner_plates_rupture=(0.370 * 92 * 12, 0.75)
    )
    assert result.state("inner_plates_rupture").demand.number() == near(
        (220 / 0.4354 + 100 * 190 * 14.6 / 9880) / 2
    )


def test_holes_weaken_a_flange_of_stronger_steel():
    # 520·142 > 360·190, but with Fu 450 the net flange breaks first.
    assert values(outcome("beam_splice", member__Fy=360, member__Fu=450))["member_flexure"] == near(
        0.9 * 450e-6 * 142 / 190 * 1500e3
    )


@both_methods
def test_welded_column_splice(method):
    result, alpha = outcome("column_splice", method=method), 1 if method == "LRFD" else 1.5
    Mp = 240e-6 * (400**3 - 360**3) / 4
    assert values(result)["Vr"] == near(2 * Mp / 3.3 / alpha)
    assert_strengths(result, method, shear=(0.6 * 0.240 * 2 * 360 * 20, 1.0))
    expected = 2500 / available(0.240 * 30_400, 0.9, method) + 8 / 9 * 380 / available(Mp, 0.9, method)
    assert result.state("section").ratio == near(expected)


@both_methods
def test_pjp_column_splice(method):
    typed = {
        "weld": "PJP",
        "flange_throat": 12,
        "web_throat": 12,
        "Pu": -1000,
        "Mu": 0,
        "Muy": 0,
        "Vu": 0,
        "method": method,
    }
    ratio = 1000 / 30_400 * 20 / available(0.6 * 0.490 * 12, 0.8, method)
    assert outcome("column_splice", frame="none", **typed).state("flange_tension").ratio == near(ratio)
    seismic = outcome("column_splice", frame="OMF", **typed).state("flange_least_strength")
    assert seismic.demand.number() == near(0.5 * 1.15 * 240 * 20 / (1 if method == "LRFD" else 1.5))


def test_a_bolted_splice_in_a_special_frame_develops_the_column():
    result = outcome("bolted_column_splice", frame="SMF", storey_height=3300, clearance=1100)
    assert values(result)["flange_force"] == near(1.2 * 240e-3 * 1869e3 / 300 + 1200 * 5700 / 14_910)
    assert {"clearance", "flange_slip"} <= failed(result)


def test_the_design_guide_s_base_plate():
    column = {"shape": "I", "rolled": True, "d": 322.58, "bf": 309.88, "tf": 22.86, "tw": 13.97, "k": 38.1}
    typed = {"check": "base_plate", "code": "aisc360-16", "column": column, "fc": 27.579, "A2_over_A1": 1.0}
    result = run(
        typed
        | {
            "plate": {"B": 558.8, "N": 558.8, "t": 60, "Fy": 248.21},
            "anchor_offset": 241.3,
            "Pu": 1672.5,
            "Mu": 406.75,
        }
    )
    assert (values(result)["t_required"], result.verdict) == (near(57.404), "incomplete")


@both_methods
def test_base_plate_regimes(method):
    q = available(0.85 * 25 * math.sqrt(2), 0.65, method) * 500
    assert values(outcome("base_plate", Mu=35, method=method))["fp"] == near(700e3 / (450 * 500))
    Y = 490 - math.sqrt(490**2 - 2 * (200e6 + 700e3 * 215) / q)
    large = outcome("base_plate", method=method)
    assert values(large)["T"] == near(q * Y / 1000 - 700)
    assert large.state("plate_bearing_side").demand.number() == near(q * Y * (132.5 - Y / 2) / 1e6)
    assert values(outcome("base_plate", Pu=-200, Mu=21.5, method=method))["T"] == near(100 + 21.5 / 0.43)
    assert failed(outcome("base_plate", Mu=2000, method=method)) == {"overturning"}


@both_methods
def test_anchor_rods(method):
    result = outcome(
        "base_plate",
        Vu=20,
        anchors__end_distance=1000,
        anchors__side_distance=1000,
        anchors__concrete_depth=1500,
        method=method,
    )
    assert_strengths(
        result,
        method,
        anchor_tension=(3 * 0.375 * 706.86, 0.75),
        anchor_shear=(3 * 0.8 * 0.225 * 706.86, 0.75),
    )
    cone = (1800 + 340) / 1800 * 10 * 5 * 600**1.5 / 1000
    edge = (2000 + 340) * 1500 / 4.5e6 * 0.9 * 3.7 * 5 * 1000**1.5 / 1000
    nominal = {
        "anchor_breakout": cone,
        "anchor_pryout": 2 * cone,
        "anchor_pullout": 3 * 8 * 3 * 25,
        "anchor_shear_breakout": edge,
    }
    factor = 0.7 if method == "LRFD" else 0.7 / 1.6
    assert {id: values(result)[id] for id in nominal} == near(
        {id: factor * strength for id, strength in nominal.items()}
    )


def test_rods_near_an_edge_in_an_earthquake():
    result = outcome("base_plate", anchors__end_distance=200, anchors__seismic=True)
    assert values(result)["anchor_blowout"] == near(
        0.75 * 0.7 * (1 + 340 / 1200) * 13 * 200 * math.sqrt(3000) * 5 / 1000
    )
    assert result.summary()["to_confirm"] == ["anchor_ductility"]


@both_methods
def test_welded_brace_gusset(method):
    result, r = outcome("brace_gusset", method=method), 340 / math.sin(math.radians(40))
    found = values(result)
    assert (found["Vb"], found["Vc"], found["Hc"]) == near((150 * 600 / r, 190 * 600 / r, 120 * 600 / r))
    assert found["Hb"] + found["Hc"] == near(600 * math.cos(math.radians(40)))
    whitmore, U = 120 + 440 * 0.57735, 3 * 220**2 / (3 * 220**2 + 120**2) * (1 - 16 / 220)
    Fe = math.pi**2 * 200_000 / (0.65 * 180 * math.sqrt(12) / 15) ** 2
    on_plate = whitmore / 2 + 180 * math.tan(math.radians(40))  # the beam cuts one side short
    assert_strengths(
        result,
        method,
        brace_weld=(FILLET * 6 * 880, 0.75),
        brace_rupture=(0.370 * 3400 * U, 0.75),
        gusset_block_shear=(0.6 * 0.240 * 440 * 15 + 0.370 * 120 * 15, 0.75),
        gusset_whitmore=(0.240 * on_plate * 15, 0.9),
        gusset_buckling=(0.658 ** (240 / Fe) * 0.240 * on_plate * 15, 0.9),
        beam_web_yielding=(0.240 * 7.1 * (2.5 * 25.7 + 480), 1.0),
    )


def test_bolted_and_slotted_braces():
    end = {"bolt": {"grade": "8.8", "diameter": 20}, "rows": 3, "pitch": 70, "end_distance": 40}
    bolted = outcome("brace_gusset", welded=None, bolted=end, brace__section="2L100x10", Tu=400)
    assert_strengths(
        bolted,
        "LRFD",
        brace_bolt_shear=(6 * M20, 0.75),
        brace_rupture=(0.370 * (3830 - 480) * (1 - 28.2 / 140), 0.75),
        brace_block_shear=(0.6 * 0.240 * 180 * 20 + 0.370 * 38 * 20, 0.75),
    )
    slotted = outcome("brace_gusset", brace__section={"shape": "box", "d": 120, "b": 120, "t": 8})
    assert_strengths(slotted, "LRFD", brace_rupture=(0.370 * (3584 - 2 * 8 * 18) * (1 - 45 / 220), 0.75))


def test_a_gusset_on_a_box_and_its_fold_line():
    result = outcome("brace_gusset", column=BOX, column_Pu=0.6 * 0.240 * 13_824, folds=True)
    assert_strengths(
        result, "LRFD", column_wall=(0.240 * 144 / 0.95 * (760 / 300 + 4 * math.sqrt(0.95)) * 0.8, 1.0)
    )
    assert "gusset_fold" in failed(result)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("welded_lap", {"gusset": None}),
        ("base_plate", {"anchors": None}),
        ("base_plate", {"weld": None}),
        ("stiffened_seat", {"support": BOX}),
        ("shear_tab", {"support.section": {"shape": "pipe", "d": 300, "t": 10}}),
        ("double_angle", {"cope.length": 730, "Vu": 10}),
        ("brace_gusset", {"column": BOX, "Tu": 300, "Pu": 100}),
        (
            "column_splice",
            {"code": "aisc360-16", "weld": "PJP", "flange_throat": 20, "web_throat": 20, "Mu": 0, "Muy": 0},
        ),
    ],
)
def test_what_applies_and_is_not_evaluated_is_incomplete(name, changes):
    result = outcome(name, **changes)
    assert (result.verdict, len(result.not_checked)) == ("incomplete", 1)


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("shear_tab", {"rows": 6}, "rows"),
        ("shear_tab", {"a": 20}, "a"),
        ("double_angle", {"cope.top": 5}, "cope.top"),
        ("seat", {"seat_width": 300}, "seat_width"),
        ("beam_splice", {"flange_plate.gauge": 180}, "flange_plate.gauge"),
        ("base_plate", {"anchor_offset": 270}, "anchor_offset"),
        ("base_plate", {"anchors.end_distance": 50}, "anchors.end_distance"),
        ("base_plate", {"anchors.end_distance": 100}, "A2_over_A1"),
        ("brace_gusset", {"clearance": 10}, "clearance"),
        ("brace_gusset", {"welded.lap": 500}, "gusset.width"),
    ],
)
def test_impossible_geometry(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]


def test_a_connection_lists_what_is_to_be_inspected():
    result = outcome("shear_tab", slip_class="A")
    [weld], [bolts] = result.welds, result.bolt_groups
    assert (weld.type, weld.size, weld.length, weld.count, weld.fields["size"]) == (
        "fillet",
        7,
        290,
        2,
        "leg",
    )
    assert (bolts.count, bolts.joint, bolts.pretension, bolts.fields["edge_distance"]) == (
        4,
        "slip_critical",
        142,
        "end_distance",
    )


def test_a_weld_is_in_tension_if_any_load_case_pulls_it():
    cases = [{"name": "heavy", "Pu": 4000, "Mu": 0}, {"name": "uplift", "Pu": -10, "Mu": 0}]
    result = outcome("base_plate", Pu=None, Mu=None, load_cases=cases)
    assert (result.governing_case, result.welds[0].transverse_tension) == ("heavy", True)
