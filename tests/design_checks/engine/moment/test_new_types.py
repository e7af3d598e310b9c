"""Plain connections, tapered plates and column trees, worked by hand. IPE400: Z 1.307e6, S 1.156e6."""

import math

import pytest

from tests.design_checks.engine.moment.joints import (
    asked,
    box,
    demand,
    found,
)
from tests.design_checks.engine.running import (
    assert_strengths,
    both_methods,
    changed,
    errors,
    example,
    failed,
    near,
    outcome,
)

PLAIN = ("plain_welded", "plain_bolted_plates", "plain_welded_plates", "plain_end_plate")
ORDINARY = {"frame": "OMF", "clear_span": 6000, "wu": 20, "Mu": None, "Vu": None}
FILLET = 0.6 * 0.490 * 0.707  # kN/mm for each mm of leg
BOLTED_SPLICE = {
    "bolt": {"grade": "10.9", "diameter": 24, "threads_excluded": True},
    "flange_plate": {"width": 260, "thickness": 35, "grade": "ST37"}
    | {"rows": 5, "pitch": 80, "gauge": 140, "end_distance": 50},
    "web_plates": {"thickness": 12, "grade": "ST37", "rows": 4, "columns": 2}
    | {"pitch": 90, "gauge": 80, "end_distance": 55},
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_plain_connection_takes_the_forces_of_the_analysis(name):
    result = outcome(name, Mu=-200, Vu=-150)
    assert (result.verdict, result.confirmations, result.protected_zones) == ("pass", [], [])
    assert found(result, "Mf", "Vu", "beam_flexure") == near([200, 150, 0.9 * 240 * 1.307])
    assert not any(weld.demand_critical for weld in result.welds)
    assert "beam_flexure" in failed(outcome(name, Mu=285))


@pytest.mark.parametrize("name", PLAIN)
def test_in_an_ordinary_frame_it_takes_the_beam_s_strength(name):
    result, M = outcome(name, **ORDINARY), 1.1 * 1.2 * 240 * 1.307
    assert found(result, "Mf", "Vu") == near([M, 2 * M / 6 + 60])
    assert (asked(result) - {"faying_surfaces"}, result.verdict) == ({"seismic_welds"}, "fail")
    assert any(weld.demand_critical for weld in result.welds)


def test_each_flange_takes_half_of_an_axial_force():
    assert found(outcome("plain_welded", Nu=-100), "column_Pf") == near([200 / 0.3865 + 50])


def test_bare_flanges_cannot_develop_the_beam_of_an_ordinary_frame_under_mabhas():
    result = outcome("plain_welded", **ORDINARY)
    assert result.state("flange_rupture").ratio == near(414.1 / 0.3865 / (0.75 * 0.370 * 180 * 13.5))
    strong = {"column__section": "IPB700", "continuity__flange_leg": None, "confirmed": ["seismic_welds"]}
    assert (
        outcome("plain_welded", web_plate=None, continuity__web_leg=8, **ORDINARY, **strong).verdict == "pass"
    )


@both_methods
def test_plain_bolted_plates(method):
    result = outcome("plain_bolted_plates", method=method)
    assert (demand(result, "bolts"), demand(result, "plate_yielding")) == near((200 / 0.4, 200 / 0.42))
    assert_strengths(
        result,
        method,
        bolts=(8 * 0.360 * 314.16, 0.75),
        plate_yielding=(0.240 * 180 * 20, 0.9),
        plate_rupture=(0.370 * 132 * 20, 0.75),
    )
    # 370 × (180 − 58) is above 240 × 180 with M24; with M27, 370 × 116 is not.
    holed = outcome("plain_bolted_plates", method=method, bolt__diameter=27, plate__pitch=85)
    assert_strengths(holed, method, beam_holes=(370 * 116 / 180 * 1.156, 0.9))


@both_methods
def test_plain_welded_plates(method):
    U = 3 * 250**2 / (3 * 250**2 + 140**2) * (1 - 10 / 250)
    assert_strengths(
        outcome("plain_welded_plates", method=method),
        method,
        top_plate_yielding=(0.240 * 140 * 20, 0.9),
        top_plate_rupture=(0.370 * U * 140 * 20, 0.75),
        top_plate_weld=(FILLET * 8 * 500, 0.75),
        top_plate_block_shear=(13.5 * (0.6 * 0.240 * 500 + 0.370 * 140), 0.75),
        bottom_plate_block_shear=(12 * (0.6 * 0.240 * 500 + 0.370 * 180), 0.75),
    )


@both_methods
def test_plain_end_plate(method):
    h0, h1, s = 438.25, 334.75, math.sqrt(200 * 110) / 2
    Yp = 100 * (h1 * (1 / 45 + 1 / s) + h0 / 45 - 0.5) + h1 * (45 + s) / 55
    assert_strengths(
        outcome("plain_end_plate", method=method, continuity=None),
        method,
        bolt_tension=(2 * 600 * 452.4e-6 * (h0 + h1), 0.75),
        plate_bending=(240e-6 * Yp * 25**2 / 1.11, 0.9),
        column_web_yielding=(0.240 * 13.5 * (6 * 51 + 13.5 + 50), 1.0),
    )


def test_outside_a_seismic_frame_the_stiffeners_take_only_the_excess():
    # IPB300: the web yields at 0.240 × 11 × (5 × 46 + 13.5) = 642.8, and the flange bends at 487.4.
    result = outcome("plain_welded", column__section="IPB300")
    for weld in ("flange_weld", "web_weld"):
        assert demand(result, f"column_continuity_{weld}_strength") == near(200 / 0.3865 - 487.35)
    assert found(result, "column_continuity_flange_weld_strength") == near(
        [0.75 * 1.5 * FILLET * 6 * 4 * 119.5]
    )


def test_the_far_beam_of_a_plain_joint_has_its_own_moment():
    other = {"section": "IPE300", "grade": "ST37", "Mu": 90}
    assert demand(outcome("plain_welded", other_beam=other), "panel_zone") == near(200 / 0.4 + 90 / 0.3)


def test_a_plain_connection_on_another_shape_is_incomplete():
    assert outcome("plain_welded", beam__section="UNP300").verdict == "incomplete"


def test_a_tapered_top_plate():
    result = outcome("wfp", top_plate__column_width=260, top_plate__taper_length=50)
    assert (demand(result, "top_plate_taper"), failed(result)) == (near(47.73), {"top_plate_taper"})
    assert demand(result, "column_width") == 260
    assert next(weld.length for weld in result.welds if weld.id == "top_plate_weld") == 260
    assert "taper" in asked(outcome("wfp", confirmed=[]))


def test_a_straight_top_plate_is_welded_to_the_beam_s_end():
    straight = {"top_plate.column_width": None, "top_plate.taper_length": None, "top_plate.weld_length": 385}
    assert outcome("wfp", **straight).verdict == "pass"
    # 150 and two tabs of 40.
    assert "top_plate_tabs" in failed(outcome("wfp", column__section=box(225, 25), **straight))


@both_methods
def test_a_column_tree(method):
    alpha = 1 if method == "LRFD" else 1.5
    M = 1.2 * 276 * 2.929 / alpha
    result = outcome("column_tree", method=method, stub__side_throat=12)
    assert found(result, "Mf", "stub_face_moment", "protected_zone") == near(
        [M + (2 * M / 6.3 + 94.5) * 0.35, 276 * (2.929 + 150 * 20 * 480e-6) / alpha, 600]
    )
    assert demand(result, "stub_side_weld") == near(0.276 * 75 * 20 / alpha)
    assert_strengths(result, method, stub_side_weld=(0.6 * 0.490 * 12 * 350, 0.75))
    listed = {weld.id: (weld.type, weld.length) for weld in result.welds}
    assert (listed["flange_welds"], listed["splice_flange_welds"]) == (("CJP", 400), ("CJP", 250))


def test_a_tree_s_bolted_splice():
    # 1.65 m past the hinge: 970.1 − 308 × 1.65 + 94.5 × 1.65 − 15 × 1.65² = 577, which is below Mp = 703.
    result = outcome("column_tree", splice=2000, splice_plates=BOLTED_SPLICE)
    assert found(result, "splice_moment", "splice_shear") == near([703, 0.75 * 0.6 * 0.240 * 5000])
    assert demand(result, "splice_member_flexure") == near(577 / 1.1)
    assert (failed(result), asked(result)) == (set(), {"faying_surfaces"})
    assert {(group.joint, group.fields["diameter"]) for group in result.bolt_groups} == {
        ("pretensioned", "splice_plates.bolt.diameter")
    }
    # The plates reach 425 from the splice, and the protected zone ends at 600.
    near_the_hinge = outcome("column_tree", splice=1024, splice_plates=BOLTED_SPLICE)
    assert found(near_the_hinge, "splice_moment") == near([970.1 - (308 - 94.5) * 0.674 - 15 * 0.674**2])
    assert "splice_distance" in failed(near_the_hinge)


@pytest.mark.parametrize(
    ("changes", "id"),
    [
        ({"stub.width": 350}, "stub_face_moment"),
        ({"stub.width": 440}, "stub_flange"),  # 11 against 10.97
        ({"stub.taper": 249}, "stub_length"),
        ({"stub.taper": 129}, "stub_taper"),
        ({"splice": 599}, "splice_distance"),
        ({"column.section": box(390, 35)}, "column_width"),
    ],
)
def test_limits_of_a_column_tree(changes, id):
    assert id in failed(outcome("column_tree", **changes))


def test_the_guideline_s_column_tree():
    # Z = 200·15·385 + 10·370²/4 = 1,497,250; the stub adds 130·15·385.
    M = 1.1 * 1.1 * 240 * 1.49725 / 1.67
    result = outcome("guideline_column_tree")
    assert demand(result, "moment") == near(M + (2 * M / 5.5 + 15 * 2.75) * 0.25 + 15 * 0.25**2 / 2)
    assert found(result, "moment", "shear") == near([240 * 2.248 / 1.67, 0.4 * 0.240 * 310 * 10])
    assert result.state("stub_side_weld").ratio == near(240 / 1.67 * 65 * 15 / (0.3 * 490 * 10 * 250))
    assert failed(outcome("guideline_column_tree", stub__width=280)) == {"moment"}
    assert failed(outcome("guideline_column_tree", splice__distance=440)) == {"splice_distance"}


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("plain_welded", {"Mu": None}, "Mu"),
        ("plain_welded", {"wu": 20}, "wu"),
        ("plain_welded", {"panel_moment": 20}, "panel_moment"),
        ("plain_welded", {"frame": "OMF"}, "clear_span"),
        ("plain_welded", {"frame": "SMF"}, "frame"),
        ("plain_welded", {"web_plate.rows": 4}, "web_plate.rows"),  # into the access holes
        ("wfp", {"top_plate.taper_length": 60}, "top_plate.taper_length"),
        ("wfp", {"top_plate.taper_length": None}, "top_plate.taper_length"),
        ("wfp", {"top_plate.column_width": 150}, "top_plate.column_width"),
        ("column_tree", {"stub.width": 250}, "stub.width"),
        ("column_tree", {"stub.side_throat": 21}, "stub.side_throat"),
        ("column_tree", {"splice": 300}, "splice"),
        (
            "column_tree",
            {"splice_plates": changed(BOLTED_SPLICE, {"web_plates.rows": 6})},
            "splice_plates.web_plates.rows",
        ),
        ("guideline_column_tree", {"splice": None}, "splice"),
        ("guideline_column_tree", {"stub.taper": 1100}, "splice.distance"),
        ("guideline_column_tree", {"stub.taper": 3000, "splice.distance": 3000}, "stub.taper"),
    ],
)
def test_bad_input_is_refused_by_field(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]
