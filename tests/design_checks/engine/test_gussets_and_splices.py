"""Chevron and X gussets, and welded cover-plate splices, worked by hand. The examples are ST37 with E70."""

import math

import pytest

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

FILLET = 0.6 * 0.490 * 0.707
ROOT_HALF = math.sqrt(0.5)
BOLTED = {"bolt": {"grade": "8.8", "diameter": 20}, "rows": 3, "pitch": 70, "end_distance": 40}
IN_A_FRAME = {"frame": "OMF", "storey_height": 3300, "clear_height": 2900, "clearance": 1300}


def demand(result, id):
    return result.state(id).demand.number()


@both_methods
def test_a_chevron_s_edge(method):
    result = outcome("chevron_gusset", method=method)
    V, N = 1000 * ROOT_HALF, 200 * ROOT_HALF
    half = N / 2 + 2 * V * 200 / 1100
    assert [values(result)[key] for key in "VNM"] == near([V, N, V * 0.2])
    assert (demand(result, "beam_shear"), demand(result, "beam_weld")) == near(
        (half, 1.25 * math.hypot(V, 2 * half))
    )
    direction = 1 + 0.5 * (2 * half / math.hypot(V, 2 * half)) ** 1.5
    assert_strengths(
        result,
        method,
        beam_weld=(FILLET * 7 * 2200 * direction, 0.75),
        beam_web_yielding=(0.240 * 8.6 * (5 * 34.5 + 550), 1.0),
        beam_shear=(0.6 * 0.240 * 400 * 8.6, 1.0),
        middle_shear_buckling=(0.6 * 0.240 * 340 * 15, 0.9),
    )


def test_half_of_a_chevron_gusset_is_in_equilibrium():
    found, pull = values(outcome("chevron_gusset")), 600 * ROOT_HALF
    along, across = found["V"] / 2, found["N"] / 2 + 2 * found["M"] / 1.1
    # About the middle of the cut, 0.17 m from the edge and 0.37 m from the work point.
    turning = pull * 0.37 - along * 0.17 - across * 0.275
    assert [found[f"middle_{key}"] for key in "NVM"] == near([pull - along, pull - across, turning])


def test_two_braces_that_both_push():
    result = outcome("chevron_gusset", Tu=-400, Pu=400)
    assert (values(result)["V"], values(result)["N"]) == (0, near(-800 * ROOT_HALF))
    assert (demand(result, "gusset_whitmore"), demand(result, "gusset_buckling")) == (0, 400)


def test_a_short_chevron_gusset_shears_a_light_beam():
    assert "beam_shear" in failed(
        outcome("chevron_gusset", beam__section="IPE240", gusset__width=1000, beam_shear=30)
    )


def test_a_chevron_s_fold_line_runs_through_the_end_of_its_edge():
    # The brace ends 442.8 from the work point; the edge's end lies (550 + 200)·√½ = 530.3 along the axis.
    assert outcome("chevron_gusset", folds=True).state("gusset_fold").capacity.number() == near(-87.5)


@both_methods
def test_an_x_gusset_buckles_between_the_cut_ends(method):
    width, Fe = (
        120 + 440 * math.tan(math.radians(30)),
        math.pi**2 * 200_000 / (1.2 * 180 * math.sqrt(12) / 15) ** 2,
    )
    assert_strengths(
        outcome("x_gusset", method=method),
        method,
        gusset_whitmore=(0.240 * width * 15, 0.9),
        gusset_buckling=(0.658 ** (240 / Fe) * 0.240 * width * 15, 0.9),
        brace_weld=(FILLET * 6 * 880, 0.75),
    )


def test_a_box_that_runs_through_loses_its_slot():
    result = outcome("x_gusset", brace__section={"shape": "box", "d": 120, "b": 120, "t": 8})
    assert_strengths(result, "LRFD", through_rupture=(0.370 * (3584 - 2 * 8 * 18), 0.75))


def test_both_cut_ends_are_listed_for_inspection():
    assert [(weld.id, weld.count) for weld in outcome("x_gusset").welds] == [
        ("brace_welds", 8),
        ("through_welds", 4),
    ]
    result = outcome("x_gusset", welded=None, bolted=BOLTED, brace__section="2L100x10", seismic=True)
    [bolts] = result.bolt_groups
    assert (bolts.count, bolts.joint, result.summary()["to_confirm"]) == (
        6,
        "pretensioned",
        ["faying_surfaces"],
    )


@both_methods
def test_a_welded_beam_splice(method):
    result = outcome("welded_beam_splice", method=method)
    U = 3 * 260**2 / (3 * 260**2 + 160**2) * (1 - 9 / 260)
    assert values(result)["flange_force"] == near(250 / 0.45)
    assert_strengths(
        result,
        method,
        flange_plate_yielding=(0.240 * 2880, 0.9),
        flange_plate_rupture=(0.370 * 2880 * U, 0.75),
        flange_plate_weld=(FILLET * 8 * 520, 0.75),
        flange_plate_block_shear=(0.6 * 0.240 * 520 * 14.6 + 0.370 * 160 * 14.6, 0.75),
    )


def test_a_web_plate_s_weld_is_between_the_elastic_and_the_concentric_strength():
    back = 100**2 / 520
    polar, e = (8 * 100**3 + 6 * 100 * 320**2 + 320**3) / 12 - 100**4 / 520, 105 - back
    elastic = 1 / math.hypot(e * 160 / polar, 1 / 520 + e * (100 - back) / polar)
    assert (
        elastic
        < values(outcome("welded_beam_splice"))["web_weld"] / (0.75 * FILLET * 5)
        < 0.85 * 320 + 1.5 * 200
    )


def test_a_plate_wider_than_the_flange_is_welded_along_the_flange_s_edges():
    result = outcome("welded_beam_splice", flange_plate__width=230, flange_plate__leg=13)
    assert failed(result) == {"flange_plate_greatest_fillet"}
    assert_strengths(result, "LRFD", flange_plate_base_metal=(0.6 * 0.370 * 14.6 * 520, 0.75))


def test_a_seismic_beam_s_splice_develops_it():
    result = outcome("welded_beam_splice", seismic=True)
    assert values(result)["flange_force"] == near(240e-3 * 1702e3 / 450)
    assert demand(result, "least_weld") == near(0.75 * 0.6 * 0.240 * 450 * 9.4 / 2)


def test_a_welded_column_splice_about_both_axes():
    result, flange = outcome("welded_column_splice"), 120 / 0.3 + 1200 * 5700 / 14_910
    assert values(result)["flange_force"] == near(flange)
    # Two lines 350 long and 260 apart take 10 kN·m, and 10 kN at 175 mm.
    twist = (10_000 + 10 * 175) / (2 * (350**3 / 12 + 350 * 130**2))
    worst = math.hypot(flange / 700 + twist * 130, 10 / 700 + twist * 175)
    assert result.state("weak_axis_weld").ratio == near(worst / (0.75 * FILLET * 10))


def test_ends_that_bear_leave_the_plates_half_the_column_s_strength():
    result = outcome("welded_column_splice", bears=True, Mu=0, Pu=2500)
    assert values(result)["flange_force"] == near(0.5 * 0.9 * 240e-3 * 1869e3 / 300)


def test_a_welded_column_splice_in_a_mabhas_frame():
    result, Mp = outcome("welded_column_splice", web_plates__lap=130, **IN_A_FRAME), 240e-6 * 1869e3
    assert (values(result)["Vr"], values(result)["flange_force"]) == near(
        (2 * Mp / 2.9, Mp / 0.3 + 1200 * 5700 / 14_910)
    )
    assert demand(result, "web_developed_weld") == near(0.240 * 262 * 11 / 2)
    assert {"web_lap", "flange_plate_weld"} <= failed(result)


def test_aisc_allows_no_fillet_welded_splice_in_a_special_frame():
    assert "groove_welded" in failed(
        outcome("welded_column_splice", code="aisc360-16", **IN_A_FRAME | {"frame": "SMF"})
    )


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("chevron_gusset", {"clearance": 40}, "clearance"),
        ("chevron_gusset", {"angle": 75, "beam.section": "IPE100", "clearance": 20}, "clearance"),
        ("chevron_gusset", {"gusset.width": 900}, "gusset.width"),
        ("chevron_gusset", {"welded": None}, "welded"),
        ("x_gusset", {"angle": 30}, "clearance"),
        ("x_gusset", {"gusset.height": 500}, "gusset.height"),
        ("x_gusset", {"through.lap": 700}, "through.lap"),
        ("welded_beam_splice", {"flange_plate.width": 180}, "flange_plate.width"),
        ("welded_beam_splice", {"web_plates.depth": 400}, "web_plates.depth"),
        ("welded_column_splice", {"bears": True, "gap": 10}, "gap"),
        ("welded_column_splice", IN_A_FRAME | {"clear_height": None}, "clear_height"),
    ],
)
def test_impossible_geometry(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]
