"""What Mabhas 10-3 and AISC 341 ask of splices, and that every check asks the same."""

import pytest

from tests.design_checks.engine.running import both_methods, errors, example, failed, near, outcome, values

AISC, MABHAS = "aisc360-16", "mabhas10-1401"
FRAMES = ("OMF", "IMF", "SMF", "OCBF", "SCBF", "EBF")
STOREY = {"storey_height": 3400, "clear_height": 3000, "clearance": 1300}
UNLOADED = {"Pu": 0, "Mu": 0, "Vu": 0}
IPB300 = {"section": "IPB300", "grade": "ST37"}
MP = 448.5  # 240 × 1,869 cm³; Ry is 1.2


def waiting(result):
    return {item.id for item in result.confirmations if not item.confirmed}


@both_methods
@pytest.mark.parametrize(
    ("frame", "share"), [("OMF", 0.5), ("SCBF", 0.5), ("IMF", 0.75), ("SMF", 0.75), (None, 0.75)]
)
def test_a_beam_splice_carries_a_share_of_the_web_s_shear(method, frame, share):
    # 10-3-3-1-8, 10-3-3-2-10, 10-3-3-3-12 and 10-3-2-13. IPE450: 0.6 × 240 × 450 × 9.4 = 609.1 kN
    typed = {"seismic": True, "frame": frame, "method": method, "Vu": 10}
    shear = share * 609.1 / (1 if method == "LRFD" else 1.5)
    assert outcome("beam_splice", **typed).state("least_block_shear").demand.number() == near(shear)
    assert outcome("welded_beam_splice", **typed).state("least_weld").demand.number() == near(shear / 2)


def test_a_beam_s_frame_contradicts_a_splice_that_is_not_seismic():
    assert set(errors(example("beam_splice", frame="SMF"))) == {"frame"}


@pytest.mark.parametrize("check", ["bolted_column_splice", "welded_column_splice"])
@pytest.mark.parametrize(
    ("frame", "moment_Ry", "plate_Ry"),
    [("OMF", 1, 1), ("OCBF", 1, 1), ("SCBF", 1, 1.2), ("EBF", 1, 1.2), ("IMF", 1.2, 1.2), ("SMF", 1.2, 1.2)],
)
def test_mabhas_has_splice_plates_develop_the_column(check, frame, moment_Ry, plate_Ry):
    result = outcome(check, frame=frame, **STOREY, **UNLOADED)
    flange = max(moment_Ry * MP / 0.3, plate_Ry * 0.240 * 300 * 19)
    assert (values(result)["flange_force"], values(result)["Vr"]) == near((flange, 2 * MP / 3))
    id, plates = ("web_developed_weld", 2) if "welded" in check else ("web_developed_axial_block_shear", 1)
    assert result.state(id).demand.number() == near(plate_Ry * 0.240 * 262 * 11 / plates)


def test_a_bolted_plate_laps_half_of_what_it_splices():
    # One row of bolts: 2 × 50 = 100, against 300/2 on the flange and 262/2 on the web.
    short = {"flange_plate__rows": 1, "web_plates__columns": 1, "frame": "OCBF", **STOREY}
    assert {"flange_lap", "web_lap"} <= failed(outcome("bolted_column_splice", **short))
    assert not {"flange_lap", "web_lap"} & failed(outcome("bolted_column_splice", frame="OCBF", **STOREY))


def test_aisc_asks_half_the_plastic_moment_in_a_special_braced_frame():
    found = values(outcome("welded_column_splice", code=AISC, frame="SCBF", **STOREY, Pu=2000, Mu=0, Vu=0))
    assert (found["flange_force"], found["Vr"]) == near((MP / 2 / 0.3 + 2000 * 5700 / 14_910, 2 * MP / 3))


@pytest.mark.parametrize("code", [MABHAS, AISC])
@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(("weld", "clearance"), [("CJP", 299), ("CJP", 300), ("CJP", 1200), ("PJP", 1199)])
def test_the_groove_splice_agrees_with_the_seismic_demands(code, frame, weld, clearance):
    shared = {"code": code, "frame": frame, "clearance": clearance}
    throats = {"flange_throat": 15, "web_throat": 9} if weld == "PJP" else {}
    own = outcome("column_splice", member=IPB300, weld=weld, storey_height=3000, Vu=0, **throats, **shared)
    asked = outcome("seismic_splice", joint=weld, **shared)
    assert values(own)["Vr"] == near(values(asked)["shear_required"])
    assert ("clearance" in failed(own)) == ("clearance" in failed(asked)) == (clearance in (299, 1199))
    assert ("groove_welded" in failed(own)) == ("groove" in failed(asked))
    assert ("shop_splice" in waiting(own)) == ("shop_splice" in waiting(asked))
    assert {weld.demand_critical for weld in own.welds} == {frame not in ("OMF", "OCBF")}


@pytest.mark.parametrize(
    "check",
    [
        *("plain_welded", "plain_bolted_plates", "plain_welded_plates", "plain_end_plate"),
        *("rbs", "wuf_w", "bfp", "wfp", "bueep", "bseep", "column_tree"),
    ],
)
def test_mabhas_wants_compact_flanges_in_an_ordinary_frame(check):
    # 10-3-3-1-2: 0.38√(200,000/240) = 10.97, so a flange 400 wide needs 18.3.
    def thin(tf, **more):
        column = {"section": {"shape": "I", "d": 500, "bf": 400, "tf": tf, "tw": 14}, "grade": "ST37"}
        return outcome(check, **{"frame": "OMF", "clear_span": 6000, "column": column} | more)

    assert "column_flange_compact" in failed(thin(18))
    assert "column_flange_compact" not in failed(thin(18.5))
    assert thin(18).state("beam_flange_compact").ok
    if check not in ("wfp", "column_tree"):
        assert "column_flange_compact" not in failed(thin(18, code=AISC))
