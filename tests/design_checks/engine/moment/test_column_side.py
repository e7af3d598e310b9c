"""Unlike beams, and the welds of continuity plates and doublers. The RBS example has Mpr 652.13 at 340 mm."""

import pytest

from tests.design_checks.engine.moment.joints import (
    AISC,
    H_COLUMN,
    asked,
    demand,
    found,
    girder,
)
from tests.design_checks.engine.running import both_methods, errors, example, failed, near, outcome

SMALLER = {"section": girder(400, 200, 15, 8), "grade": "ST37", "clear_span": 5000, "hinge": 270, "cut": 40}
ON_H = {"column__section": H_COLUMN, "Pu": 1000}
FILLET = 0.75 * 0.6 * 490 * 0.707  # N/mm for each mm of leg


def test_unlike_beams_are_summed_for_the_worse_direction_of_sway():
    # Z2 = 200·15·385 + 8·370²/4 − 2·40·15·385 = 966,800, so Mpr2 = 320.2, over Lh2 = 4.46 m.
    sway, gravity = (2 * 652.13 / 6.32, 2 * 320.2 / 4.46), (30 * 3.16, 30 * 2.23)
    hogging = 652.13 + (sway[0] + gravity[0]) * 0.34
    sagging = 320.2 + (sway[1] - gravity[1]) * 0.27
    result = outcome("rbs", other_beam=SMALLER)
    assert demand(result, "panel_zone") == near(hogging / 0.5 + sagging / 0.4)
    shears = sway[0] + gravity[0] + sway[1] - gravity[1]
    assert demand(result, "strong_column") == near(hogging + sagging + shears * 0.225)
    assert demand(result, "column_continuity_seismic_thickness") == 15
    assert "unlike_depths" in asked(result)
    loaded = outcome("rbs", other_beam=SMALLER | {"wu": 100})
    other_way = (652.13 + (sway[0] - gravity[0]) * 0.34) / 0.5 + (320.2 + (sway[1] + 223) * 0.27) / 0.4
    assert demand(loaded, "panel_zone") == near(other_way)


@both_methods
def test_describing_a_like_beam_changes_nothing(method):
    twin = example("rbs")["beam"] | {"hinge": 340, "cut": 50}
    like, described = outcome("rbs", beams=2, method=method), outcome("rbs", other_beam=twin, method=method)
    for state in like.limit_states:
        assert described.state(state.id).ratio == pytest.approx(state.ratio), state.id


def test_the_larger_beam_sizes_the_continuity_plates():
    larger = {"section": girder(500, 300, 30, 12), "grade": "ST37"}
    result = outcome("wuf_w", other_beam=larger)
    Z = 300 * 30 * 470 + 12 * 440**2 / 4
    assert demand(result, "column_continuity_yielding") == near(0.85 * 1.4 * 0.276 * Z / 470)
    assert demand(result, "column_continuity_seismic_thickness") == 22.5


@pytest.mark.parametrize(
    ("name", "changes", "key"),
    [
        ("rbs", {"hinge": None}, "hinge"),
        ("rbs", {"hinge": 0}, "hinge"),
        ("rbs", {"hinge": 2500}, "clear_span"),
        ("rbs", {"cut": 100}, "cut"),
        ("rbs", {"Mu": 100}, "Mu"),
        ("wuf_w", {}, "cut"),
        ("bfp", {"cut": None}, "plate_width"),
        ("plain_welded", {"cut": None}, "Mu"),
    ],
)
def test_the_other_beam_is_refused_by_field(name, changes, key):
    assert list(errors(example(name, other_beam=SMALLER | changes))) == [f"other_beam.{key}"]


def test_web_fillets_develop_the_continuity_plates():
    # Plates 190 × 20, clipped 25: 0.9·240·330·20 = 1,426 kN in tension, 0.6·240·780·20 = 2,246 in shear.
    typed = ON_H | {"continuity__thickness": 20, "confirmed": ["bracing", "seismic_welds"]}
    unsized = outcome("rbs", beams=2, **typed)
    assert found(unsized, "column_continuity_web_weld_leg_required") == near([2246.4e3 / (4 * 390 * FILLET)])
    assert asked(unsized) == {"continuity_welds"}
    sized = outcome("rbs", continuity__web_leg=6, **typed)
    assert sized.state("column_continuity_web_weld_strength").ratio == near(1425.6e3 / (4 * 390 * 6 * FILLET))
    weld = next(weld for weld in sized.welds if weld.id == "continuity_web_welds")
    assert (weld.size, weld.length, weld.count, asked(sized)) == (6, 390, 8, set())


@pytest.mark.parametrize(
    ("thickness", "leg", "code", "broken"),
    [(20, 15, None, set()), (20, 14, None, {"leg"}), (22, 17, None, {"plate"}), (20, 15, AISC, {"type"})],
)
def test_fillets_on_the_column_s_flanges_in_a_ductile_frame(thickness, leg, code, broken):
    result = outcome("rbs", code=code, continuity__thickness=thickness, continuity__flange_leg=leg, **ON_H)
    prefix = "column_continuity_flange_weld_"
    assert {id.removeprefix(prefix) for id in failed(result) if id.startswith(prefix)} == broken


def test_a_continuity_plate_counts_only_as_far_as_the_flange_s_tips():
    result = outcome("rbs", continuity__width=300, **ON_H)
    assert found(result, "column_continuity_yielding") == near([0.9 * 0.240 * 330 * 25])


def test_a_doubler_s_fillets_develop_it():
    typed = ON_H | {"doubler": 12, "doubler_steel": {"grade": "ST37"}}
    assert found(outcome("rbs", **typed), "doubler_leg_required") == near([0.6 * 240 * 12 / FILLET])  # 11.08
    assert asked(outcome("rbs", **typed)) == {"doubler_welds"}
    assert failed(outcome("rbs", doubler_leg=11, **typed)) == {"doubler_weld"}
    sound = outcome("rbs", doubler_leg=12, **typed)
    listed = {weld.id: (weld.length, weld.count) for weld in sound.welds if "doubler" in weld.id}
    assert (sound.verdict, listed) == (
        "pass",
        {"doubler_flange_welds": (460, 2), "doubler_edge_welds": (440, 2)},
    )


def test_a_weaker_doubler_counts_for_less():
    typed = ON_H | {"column__grade": "ST52", "doubler": 12, "doubler_steel": {"grade": "ST37"}}
    assert found(outcome("rbs", **typed), "panel_zone") == near([0.9 * 0.6 * 500 * (0.360 * 20 + 0.240 * 12)])


def test_outside_a_ductile_frame_a_doubler_is_welded_for_its_share():
    # The panel's strength is 0.9 × 0.6 × 0.240 × 400 × (13.5 + 8) = 1,115 kN, under 500.
    result = outcome("plain_welded", doubler=8, doubler_leg=5)
    assert result.state("doubler_weld").ratio == near(500 / 1114.6 * 0.6 * 240 * 8 / (5 * FILLET))
    # h = 298, against 1.1√(5.34 × 200,000/240) = 73.4 thicknesses.
    assert "doubler_slenderness" in failed(outcome("plain_welded", doubler=4))
