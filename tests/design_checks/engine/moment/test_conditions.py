"""Designs that must not pass, by kind, each beside the sound design on the other side of its limit."""

import math

import pytest

from design_checks.engine.registry import checks
from tests.design_checks.engine.moment.joints import (
    AISC,
    H_COLUMN,
    W14X176,
    W24X76,
    asked,
    box,
    demand,
    found,
    girder,
)
from tests.design_checks.engine.running import errors, example, failed, near, outcome, values

SEISMIC = ("rbs", "wuf_w", "bfp", "wfp", "bueep", "bseep", "column_tree")
every_type = pytest.mark.parametrize("name", SEISMIC)
US_RBS = {"code": AISC, "beam": W24X76, "column": W14X176, "clear_span": "28 ft", "a": 140, "b": 457, "c": 51}


@pytest.mark.parametrize("name", ["rbs", "wuf_w", "bfp", "wfp", "column_tree"])
def test_a_slender_box_column_fails(name):
    result = outcome(name, column__section=box(500, 10), frame="IMF" if name == "wfp" else "SMF")
    state, factor = result.state("column_flange_compact"), 1.18 if name == "wfp" else 0.65
    assert (state.demand.number(), state.capacity.number()) == near((48, factor * math.sqrt(200_000 / 276)))


@every_type
def test_e60_is_no_filler_for_a_seismic_frame(name):
    assert "seismic_filler" in failed(outcome(name, electrode="E60"))


def test_e60_does_not_match_a992():
    assert failed(outcome("rbs", electrode="E60", **US_RBS)) >= {"matching_filler"}
    assert "matching_filler" not in failed(outcome("rbs", **US_RBS))
    assert "matching_filler" in failed(outcome("plain_welded", electrode="E60", beam__grade="A992"))


@pytest.mark.parametrize("name", [*SEISMIC, "prequalification"])
def test_the_steel_of_a_yielding_beam_is_capped(name):
    def broken(Fy, Fu):
        return failed(outcome(name, beam__grade=None, beam__Fy=Fy, beam__Fu=Fu))

    assert broken(460, 520) >= {"beam_greatest_Fy", "beam_yield_to_tensile"}
    assert "beam_yield_to_tensile" in broken(340, 420)
    assert not broken(355, 490) & {"beam_greatest_Fy", "beam_yield_to_tensile"}


def test_aisc_caps_beams_and_plates_at_345():
    strong = {"grade": None, "Fy": 460, "Fu": 520}
    assert outcome("rbs", **US_RBS | {"beam": W24X76 | strong}).state("beam_greatest_Fy").ratio == near(
        460 / 345
    )
    assert "plate_steel" in failed(outcome("bueep", code=AISC, plate__grade="A913-65"))


@pytest.mark.parametrize("name", ["bfp", "wfp"])
def test_a_deep_column_needs_a_slab(name):
    def at(depth, **slab):
        return outcome(name, column__section=girder(depth, 400, 45, 45), continuity__thickness=30, **slab)

    assert (at(401).verdict, asked(at(401))) == ("incomplete", {"slab"})
    assert failed(at(401, slab=False)) == {"column_without_slab"}
    assert at(401, slab=True).verdict == at(400).verdict == at(400, slab=False).verdict == "pass"


def test_a_deep_bfp_column_under_aisc():
    typed = {"code": AISC, "column": {"section": "IPB800", "grade": "ST52"}, "beam__Ry": 1.15}
    assert "slab" in asked(outcome("bfp", **typed))
    assert "column_without_slab" in failed(outcome("bfp", slab=False, **typed))


def test_prequalification_names_the_condition_of_a_type():
    typed = {"beam__section": "IPE400", "column__section": "IPB800"}
    assert str(outcome("prequalification", **typed).notes[2]).startswith("BFP is allowed only if")
    assert values(outcome("prequalification", slab=False, **typed))["bfp"] == 0


def test_a_shallow_end_plate_beam_takes_no_slab_in_a_special_frame():
    assert asked(outcome("bueep", slab=None)) == {"no_slab"}
    assert failed(outcome("bueep", slab=True)) == {"beam_with_slab"}
    assert outcome("bueep", slab=True, frame="IMF").verdict == "pass"
    deep = outcome("bueep", slab=True, beam__section="IPE600")
    assert (deep.state("beam_with_slab").ok, asked(deep)) == (True, {"slab_gap"})


@pytest.mark.parametrize(
    ("name", "changes", "id"),
    [
        ("bueep", {"column.section": box(450, 35)}, "open_column"),
        ("bseep", {"column.section": box(450, 35)}, "open_column"),
        ("rbs", {"column.section": box(450, 30, rolled=True)}, "built_up_box"),
        ("rbs", {"column.section": H_COLUMN | {"bf_bottom": 300}}, "column_shape"),
        ("rbs", {"doubler": 12}, "doubler_column"),
        ("rbs", {"frame": "OMF", "Pu": 9200}, "column_axial"),  # 0.9 × 240 × 42,500 = 9,180
        (
            "rbs",
            {"column.section": box(750, 45), "continuity.thickness": 16},
            "column_continuity_slenderness",
        ),
        ("wfp", {"column.section": box(701, 30)}, "column_size"),
        ("wfp", {"beam.section": girder(850, 300, 30, 18)}, "beam_mass_most"),  # 253 kg/m
        ("wfp", {"top_plate.column_width": None, "top_plate.taper_length": None}, "top_plate_weld_length"),
        ("wuf_w", {"shear_plate.leg": 12}, "shear_plate_greatest_fillet"),
        ("bfp", {"web_plate.leg": 9}, "web_seismic_fillet"),  # 0.8 × 12
        ("bfp", {"S1": 141}, "group_length"),  # 141 + 360 from the face
        ("bfp", {"web_plate.hole": "oversize", "web_plate.slip_class": "B"}, "web_seismic_holes"),
        ("bueep", {"web_leg": 7}, "web_weld_seismic_fillet"),
        ("bueep", {"beam.section": "IPE500"}, "web_weld_web"),  # 10.2 thick
        ("bueep", {"continuity.thickness": 25}, "continuity_pitch"),  # 44.25 against 27 + 19
        ("bseep", {"stiffener.thickness": 8, "stiffener.grade": "ST52"}, "stiffener_thickness"),
        ("bseep", {"Lst": 174}, "stiffener_length"),
    ],
)
def test_a_rule_of_mabhas_10_is_broken(name, changes, id):
    assert id in failed(outcome(name, **changes))


def test_a_thick_web_is_cjp_welded_to_an_end_plate():
    result = outcome("bueep", beam__section="IPE500", web_leg=None)
    assert {weld.id: weld.type for weld in result.welds}["web_welds"] == "CJP"
    assert not any(id.startswith("web_weld") for id in failed(result))


@pytest.mark.parametrize(
    ("name", "changes", "id"),
    [
        ("rbs", {"wu": None}, "no_gravity"),
        ("rbs", {"beam.Ry": 1.0}, "tested_Ry"),
        ("bueep", {"beam.section": girder(400, 180, 26, 9)}, "beam_flange"),
        # The whole flange force is 1,132/0.48 = 2,358 kN, and the diaphragm yields at 2,160.
        ("wuf_w", {"confirmed": ["bracing", "seismic_welds", "continuity_welds"]}, "web_share"),
    ],
)
def test_an_assumption_is_put_to_the_engineer(name, changes, id):
    assert asked(outcome(name, **changes)) == {id}


def test_what_the_input_settles_is_not_asked():
    assert outcome("rbs", wu=0).verdict == "pass"
    confirmed = checks()["rbs"].example["confirmed"]
    assert outcome("wuf_w", confirmed=confirmed, continuity__thickness=28).verdict == "pass"


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("rbs", {"storey_height": 1000, "beam.section": girder(900, 250, 25, 15)}, "storey_height"),
        ("rbs", {"column.section": H_COLUMN, "continuity.clip": 190}, "continuity.clip"),
        ("rbs", {"doubler_leg": 10}, "doubler_leg"),
        ("rbs", {"least_hardening": True}, "least_hardening"),
        ("rbs", {"least_hardening": True, "frame": "IMF", "code": AISC}, "least_hardening"),
        ("bfp", {"plate.gauge": 50}, "plate.gauge"),
        ("bfp", {"frame": "OMF", "clear_span": 950}, "clear_span"),
        ("bueep", {"gauge": 95}, "gauge"),  # into the column's root fillets
        ("bueep", {"column_end": 100}, "column_end"),
        ("wfp", {"web_plate.height": 370}, "web_plate.height"),
    ],
)
def test_what_cannot_be_built_is_refused_by_field(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]


def test_an_ordinary_frame_takes_the_usual_factors_and_the_moment_at_the_face():
    result = outcome("bfp", frame="OMF")
    Z = 250 * 18 * 482 + 10 * 464**2 / 4
    assert found(result, "Mf", "plate_yielding", "plate_rupture") == near(
        [1.1 * 276e-6 * Z, 0.9 * 0.240 * 300 * 35, 0.75 * 0.370 * 236 * 35]
    )
    assert found(outcome("bueep", frame="OMF"), "bolt_shear") == near([0.75 * 4 * 450 * 0.57256])


def test_the_panel_zone_of_each_code():
    # Mf = 754.5. Mabhas 10: φ 0.9 on Mf/d. AISC 341: φ 1 on Mf/(d − tf).
    mabhas, aisc = outcome("rbs"), outcome("rbs", code=AISC, beam__Ry=1.15)
    assert mabhas.state("panel_zone").ratio == near(754.5 / 0.5 / (0.9 * 3240))
    assert aisc.state("panel_zone").ratio == near(754.5 / 0.48 / 3240)


def test_only_aisc_lets_an_intermediate_panel_zone_take_the_moments_of_analysis():
    typed = {"frame": "IMF", "panel_moment": 96}
    assert demand(outcome("rbs", code=AISC, **typed), "panel_zone") == near(200)
    assert demand(outcome("rbs", **typed), "panel_zone") == near(754.5 / 0.5)


def test_an_intermediate_frame_may_take_less_hardening():
    assert found(outcome("wuf_w", frame="IMF", least_hardening=True), "Mpr") == near([1.1 * 276 * 2.929])


def test_a_crossing_frame_weakens_the_column():
    # Z = 6.781e6 and A = 42,500: 300 kN·m takes 44.2 MPa, and 2,000 kN takes 47.1.
    assert found(outcome("rbs", Muy=300), "strong_column") == near([2 * 6.781 * (240 - 47.06 - 44.24)])
    assert found(outcome("rbs", Muy=600), "panel_zone") == near([2916 * (1.4 - (47.06 + 88.48) / 240)])


def test_heavy_gravity_moves_the_peak_moment_past_the_cut():
    # VE = 206.4 and VG = 150 × 3.16 = 474, so the peak is 652.1 + 267.6²/300 = 890.8.
    result = outcome("rbs", wu=150)
    assert (demand(result, "span_moment"), *found(result, "span_moment")) == near((890.8, 0.9 * 276 * 2.929))


def test_a_column_that_runs_past_the_yield_lines_may_end_at_an_end_plate():
    # s = √(300 × 120)/2 = 94.9.
    assert [outcome("bueep", roof=True, column_end=end).not_checked == [] for end in (94, 95)] == [
        False,
        True,
    ]
