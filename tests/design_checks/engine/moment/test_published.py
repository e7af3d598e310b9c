"""AISC's worked examples, in kips and inches. Their figures are second-hand, from another program's tests."""

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.moment.joints import (
    AISC,
    KIP,
    KIP_IN,
    W14X159,
    W14X176,
    W14X730,
    W18X258,
    W24X62,
    W24X76,
    W36X150,
    W36X194,
    W36X302,
    W40X149,
    asked,
    demand,
    found,
)
from tests.design_checks.engine.running import failed, near, outcome, values

SPECIAL = {"code": AISC, "frame": "SMF", "panel_modelled": True, "confirmed": ["bracing", "seismic_welds"]}
TWO_W24 = SPECIAL | {
    **{"beam": W24X76, "column": W14X176, "beams": 2, "clear_span": "344.8 in", "Pu": "249 kip"},
    **{"storey_height": "159 in", "doubler_steel": {"grade": "A572-50"}},
}
END_PLATE = SPECIAL | {"check": "bseep", "pfo": "2 in", "pfi": "2 in", "slab": False}


def steel(thickness, **more):
    return {"thickness": f"{thickness} in", "grade": "A572-50", **more}


def test_seismic_design_manual_4_3_6():
    cut = {"check": "rbs", "a": "5.5 in", "b": "18 in", "c": "2 in", "wu": "1.31 kip/ft"}
    result = run(TWO_W24 | cut | {"continuity": steel(0.625), "doubler": "0.5 in"})
    assert found(result, "Mpr", "Mf", "face_moment", "strong_column", unit=KIP_IN) == near(
        [8670, 9720, 11000, 34100], 0.01
    )
    local = ("column_flange_bending", "column_web_yielding", "column_web_crippling")
    assert found(result, "Vu", "beam_shear", *local, unit=KIP) == near([73.7, 315, 483, 424, 668], 0.01)
    assert demand(result, "strong_column") / KIP_IN == near(19800, 0.01)
    assert demand(result, "panel_zone") / KIP == near(691, 0.015)
    assert failed(result) == set()


def test_seismic_design_manual_4_3_7():
    plate = steel(1.5, width="9 in", rows=7, pitch="3 in", gauge="5.5 in", end_distance="1.5 in")
    bolt = {"grade": "A490", "diameter": "0.875 in", "threads_excluded": True}
    typed = {"check": "bfp", "plate": plate, "bolt": bolt, "S1": "4.5 in", "wu": "1.15 kip/ft"}
    result = run(TWO_W24 | typed | {"continuity": steel(1.125), "doubler": "1 in"})
    strengths = ("bolts", "plate_yielding", "plate_rupture", "plate_buckling", "column_web_yielding")
    assert found(result, *strengths, unit=KIP) == near([636, 675, 614, 608, 458], 0.01)
    assert found(result, "Fpr", unit=KIP) == near([591], 0.015)
    assert demand(result, "strong_column") / KIP_IN == near(30600, 0.01)
    assert demand(result, "panel_zone") / KIP == near(782)
    assert (failed(result), "slab" in asked(result)) == (set(), False)


def test_design_guide_39_four_bolts_stiffened():
    typed = {"type": "4ES", "beam": W24X62, "column": W14X159, "clear_span": "345 in", "Vg": "31 kip"}
    typed |= {"bolt": {"grade": "A490", "diameter": "1.25 in"}, "plate": steel(1.125, width="9 in")}
    typed |= {"gauge": "5.5 in", "de": "1.625 in", "stiffener": steel(0.5), "Lst": "6.5 in"}
    result = run(END_PLATE | typed | {"Pu": "99.7 kip", "storey_height": "150 in"})
    assert found(result, "plate_Yp", "Sh", unit=25.4) == near([223, 7.63])
    assert found(result, "Mf", unit=KIP_IN) == near([10400], 0.01)
    assert 1.11 * values(result)["column_flange_bending"] / KIP == near(610)  # with no margin for prying
    local = ("column_web_yielding", "column_web_crippling")
    assert found(result, "bolt_shear", "panel_zone", *local, unit=KIP) == near([301, 419, 517, 665], 0.01)
    assert result.verdict == "pass"


def test_design_guide_39_eight_bolts_stiffened():
    typed = {"type": "8ES", "beam": W36X150, "column": W18X258, "clear_span": "458.5 in", "Vg": "30 kip"}
    typed |= {"bolt": {"grade": "A490", "diameter": "1.375 in"}, "plate": steel(1.375, width="12 in")}
    typed |= {"gauge": "6 in", "de": "1.75 in", "pb": "3.75 in", "stiffener": steel(0.625)}
    result = run(END_PLATE | typed | {"Pu": "251 kip", "storey_height": "150 in"})
    assert found(result, "plate_Yp", unit=25.4) == near([528], 0.002)
    assert found(result, "Mf", unit=KIP_IN) == near([39600])
    strengths = ("bolt_shear", "panel_zone", "column_web_crippling")
    assert found(result, *strengths, unit=KIP) == near([725, 982, 1960], 0.01)
    assert 1.11 * values(result)["column_flange_bending"] / KIP == near(2800)
    # The gauge, the pitches and the plate are at the limits of table 6.1, and meet them.
    assert {id for id in failed(result) if id.endswith(("_most", "_least"))} == set()


def types(beam, column=W14X730, **more):
    result = outcome("prequalification", code=AISC, beam=beam, column=column, clear_span=12000, **more)
    return {type for type in ("rbs", "wuf_w", "bfp") if values(result)[type]}


def test_limits_go_by_the_shapes_that_the_code_names():
    # RBS: W36, 302 lb/ft. WUF-W and BFP: W36, 150 lb/ft. With no slab, BFP takes any W14 column.
    assert types(W36X150, slab=False) == {"rbs", "wuf_w", "bfp"}
    assert types(W36X194) == types(W36X302) == {"rbs"}
    assert types(W40X149) == set()
    assert types(W24X76, W18X258, slab=False) == {"rbs", "wuf_w"}


@pytest.mark.parametrize(
    ("field", "id", "inches"),
    [
        *(("gauge", "gauge_most", 6), ("gauge", "gauge_least", 4), ("pfo", "pfo_most", 4.5)),
        *(("plate.width", "plate_width_most", 10.75), ("plate.thickness", "plate_thickness_least", 0.5)),
    ],
)
def test_an_end_plate_limit_holds_in_inches(field, id, inches):
    beyond = inches + (0.01 if id.endswith("most") else -0.01)
    assert outcome("bueep", code=AISC, **{field: f"{inches} in"}).state(id).ok
    assert not outcome("bueep", code=AISC, **{field: f"{beyond} in"}).state(id).ok
