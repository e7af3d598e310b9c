"""Single limit states. Expected strengths are nominal, in kN, worked by hand in the expression."""

import math

import pytest

from design_checks.engine.limit_states import bolts, ductility, forces, plates, welds
from design_checks.engine.limit_states.bolts import Bolt
from design_checks.engine.limit_states.copes import Cope
from design_checks.engine.materials import Material
from design_checks.engine.quantity import constant, given
from design_checks.engine.sections import section
from tests.design_checks.engine.running import (
    assert_strengths,
    available,
    both_methods,
    calc,
    failed,
    mm,
    mpa,
    near,
    outcome,
    values,
)

ST37 = Material(mpa(240), mpa(370))
GIRDER = {"shape": "I", "d": 440, "bf": 200, "tf": 20, "tw": 10}


def bolt(grade, diameter, **more):
    return Bolt.model_validate({"grade": grade, "diameter": diameter, **more})


def test_worked_slip_and_edge_distances():
    c = calc()
    assert bolts.slip(c, bolt("A490", 16), "A", "oversize", planes=2).si == near(65.7)
    assert bolts.least_edge(c, bolt("A490", 16), "oversize", "sheared") == 35
    slot = bolts.hole(c, bolt("A490", 24), "long_slot_parallel")
    assert (slot.across, slot.along) == (27, 60)
    assert bolts.least_edge(c, bolt("A490", 24), "long_slot_parallel") == 54
    assert bolts.least_edge(c, bolt("A490", 24), "long_slot") == 36
    assert bolts.least_edge(calc(code="aisc360-16"), bolt("A490", 24)) == 30
    assert bolts.least_edge(calc(code="mabhas10-1392"), bolt("A490", 24)) == 42


@both_methods
def test_bolt_strengths(method):
    c, m20 = calc(method, "aisc360-16"), bolt("A325", 20)
    assert bolts.shear(c, m20).si == near(available(370 * 0.31416, 0.75, method))
    assert bolts.shear(c, bolt("A490", 20, threads_excluded=True), 1, 2).si == near(
        available(2 * 580 * 0.31416, 0.75, method)
    )
    assert bolts.shear(c, m20, joint_length=mm(951)).si == near(
        available(0.833 * 370 * 0.31416, 0.75, method)
    )
    assert bolts.shear(c, bolt("A307", 20), grip=mm(120)).si == near(
        available(0.9 * 186 * 0.31416, 0.75, method)
    )
    assert bolts.tension(c, m20).si == near(available(620 * 0.31416, 0.75, method))
    assert bolts.slip(c, m20, "B", "long_slot", fillers=2).si == near(
        available(0.5 * 1.13 * 0.85 * 142, 0.7, method)
    )
    assert bolts.bearing(c, m20, bolts.hole(c, m20, "long_slot"), mm(10), mpa(370)).si == near(
        available(2 * 20 * 3.7, 0.75, method)
    )


@both_methods
def test_tension_with_shear_and_prying(method):
    result = outcome("bolt_tension", method=method, flange__thickness=12, slip_class="A")
    Fnt = 1.3 * 600 - 600 * (25_000 / 314.16) / available(360, 0.75, method)
    B = available(min(Fnt, 600) * 0.31416, 0.75, method)
    assert result.state("bolt_tension").capacity.number() == near(B)
    # b′ 34, p 88, δ = 1 − 22/88. The flange is thin enough that α′ > 1, so it alone decides.
    assert_strengths(result, method, prying=(0.370 * 88 * 12**2 * 1.75 / (4 * 34), 0.9))
    relief = (1 if method == "LRFD" else 1.5) * 65 / (1.13 * 142)
    assert_strengths(result, method, slip_with_tension=(4 * 0.3 * 1.13 * 142 * (1 - relief), 1.0))


def test_prying_between_its_extremes():
    B = 0.75 * 600 * 0.31416
    squared = 4 * B * 34 / (88 * 0.9 * 0.370) / 20**2  # (tc/t)²
    alpha = (squared - 1) / (0.75 * (1 + 34 / 55))
    assert values(outcome("bolt_tension", Vu=0))["prying"] == near(B / squared * (1 + 0.75 * alpha))
    assert values(outcome("bolt_tension", Vu=0, flange__thickness=30))["prying"] == near(B)


def test_worked_fillet():
    assert welds.fillet(calc(), mpa(490), mm(10), mm(1)).si == near(1.559)
    assert values(outcome("welded_lap", leg=10, Tu=340))["length_required"] == near(218)
    assert welds.fillet(calc(code="mabhas10-1392"), mpa(490), mm(10), mm(1), 0, "field").si == near(
        0.75 * 1.559
    )


@pytest.mark.parametrize(("length", "effective"), [(500, 500), (1000, 800), (1500, 900), (2000, 900)])
def test_long_end_loaded_fillets(length, effective):
    assert welds.effective_length(mm(5), mm(length)) == near(effective)


@pytest.mark.parametrize(
    ("t", "mabhas", "aisc"), [(6, 3, 3), (12, 5, 5), (13, 6, 5), (19, 6, 6), (20, 6, 8), (21, 8, 8)]
)
def test_least_fillet(t, mabhas, aisc):
    assert [welds.least_fillet(calc(code=code), mm(t)) for code in ("mabhas10-1401", "aisc360-16")] == [
        mabhas,
        aisc,
    ]


@both_methods
def test_each_type_of_weld(method):
    direction = 1 + 0.5 * (250 / math.hypot(250, 300)) ** 1.5
    assert_strengths(
        outcome("weld", method=method),
        method,
        weld=(0.6 * 0.490 * 0.707 * 8 * 500 * direction, 0.75),
        base_tension=(0.240 * 15 * 250, 0.9),
        base_shear=(0.6 * 0.240 * 15 * 250, 1.0),
    )
    pjp = values(outcome("weld", type="PJP", count=1, method=method))
    nominal = 0.6 * 0.490 * 8 * 250
    assert (pjp["weld_tension"], pjp["weld_shear"]) == near(
        (available(nominal, 0.8, method), available(nominal, 0.75, method))
    )
    plugs = outcome("weld", type="plug", size=25, length=100, count=4, Tu=0, method=method)
    assert_strengths(plugs, method, weld=(0.6 * 0.490 * 4 * 490.87, 0.75))


def test_weld_limits():
    light = {"Tu": 0, "Vu": 10}
    assert failed(outcome("weld", size=5, **light)) == {"least_fillet"}
    assert failed(outcome("weld", size=14, along_edge=True, **light)) == {"greatest_fillet"}
    assert failed(outcome("weld", length=31, **light)) == {"fillet_length"}
    assert failed(outcome("weld", type="PJP", count=1, size=5, **light)) == {"least_throat"}
    assert failed(outcome("weld", type="plug", size=22, length=87, **light)) == {"least_plug", "plug_spacing"}
    assert failed(outcome("weld", type="CJP", count=1, electrode="E60", plate__grade="ST52", **light)) == {
        "matching_filler"
    }


@both_methods
def test_plates(method):
    c, area = calc(method), mm(200) * mm(10)
    Fe = math.pi**2 * 200_000 / (300 * math.sqrt(12) / 10) ** 2
    assert plates.compression(c, ST37.Fy, area, mm(10), mm(300)).si == near(
        available(0.658 ** (240 / Fe) * 480, 0.9, method)
    )
    assert plates.compression(c, ST37.Fy, area, mm(10), mm(72)).si == near(available(480, 0.9, method))
    # Lb·d/t² = 600 is inelastic, and 2,000 is elastic.
    inelastic = (1.52 - 0.274 * 600 * 240 / 200_000) * 16
    assert plates.flexure(c, ST37.Fy, mm(200), mm(10), mm(300)).si == near(available(inelastic, 0.9, method))
    assert plates.flexure(c, ST37.Fy, mm(200), mm(10), mm(1000)).si == near(
        available(190 * 0.066667, 0.9, method)
    )
    assert plates.whitmore_width(mm(100), mm(150)) == near(100 + 300 * 0.57735)


@both_methods
def test_copes(method):
    c, beam = calc(method), section(GIRDER)
    # The tee: a 200×20 flange and a 380×10 stem. Its plastic axis is 19.5 up, and its centroid 107.44.
    Z = 200 * (19.5**2 + 0.5**2) / 2 + 3800 * 190.5
    S = (200 * 20**3 / 12 + 4000 * 97.44**2 + 10 * 380**3 / 12 + 3800 * 102.56**2) / 292.56
    short, long = (Cope.model_validate({"length": length, "top": 40}) for length in (100, 800))
    assert short.flexure(c, beam, ST37).si == near(available(240e-6 * Z, 0.9, method))
    compact = 0.475 * math.sqrt((1 + 800 / 440) * 2.2 * 400 / 800 * 200_000 / 240)
    assert long.flexure(c, beam, ST37).si == near(
        available(240e-6 * (Z - (Z - S) * (40 / compact - 1)), 0.9, method)
    )
    both = Cope.model_validate({"length": 100, "top": 40, "bottom": 40})
    assert both.flexure(c, beam, ST37).si == near(available(240e-6 * 10 * 360**2 / 4, 0.9, method))


def test_worked_flange_bending():
    assert values(outcome("concentrated_force", section="IPE300", end_distance=100))[
        "flange_bending"
    ] == near(77.3)


@both_methods
def test_concentrated_forces(method):
    typed = {"section": GIRDER, "bearing_length": 110, "both_flanges": True, "method": method}
    crippling = 100 * math.sqrt(200_000 * 240 * 2) / 1000
    assert_strengths(
        outcome("concentrated_force", unbraced_length=8000, **typed),
        method,
        flange_bending=(6.25 * 0.240 * 400, 0.9),
        web_yielding=(0.240 * 10 * (5 * 20 + 110), 1.0),
        web_crippling=(0.8 * crippling * (1 + 0.75 * 0.5**1.5), 0.75),
        web_buckling=(24 * 1000 * math.sqrt(200_000 * 240) / 400e3, 0.9),
        sidesway_buckling=(3.3e3 * 1000 * 20 / 400**2 * 0.4, 0.85),
        panel_zone=(0.6 * 0.240 * 440 * 10, 0.9),
    )
    used = (1 if method == "LRFD" else 1.6) * 1440 / (0.240 * 12_000)
    assert_strengths(
        outcome("concentrated_force", end_distance=55, axial=1440, doubler=8, **typed),
        method,
        web_yielding=(0.240 * 10 * (2.5 * 20 + 110), 1.0),
        web_crippling=(0.4 * crippling * (1 + 0.8 * 0.5**1.5), 0.75),
        web_buckling=(12 * 1000 * math.sqrt(200_000 * 240) / 400e3, 0.9),
        panel_zone=(0.6 * 0.240 * 440 * 18 * (1.4 - used), 0.9),
    )


@both_methods
def test_stiffeners_take_what_the_member_cannot(method):
    result = outcome(
        "concentrated_force",
        section=GIRDER,
        Pu=600,
        stiffeners={"thickness": 10, "grade": "ST37"},
        method=method,
    )
    assert result.state("stiffener_yielding").demand.number() == near(
        600 - available(0.240 * 10 * 120, 1.0, method)
    )
    assert_strengths(
        result,
        method,
        stiffener_yielding=(0.240 * 2 * (95 - 25) * 10, 0.9),
        stiffener_shear=(0.6 * 0.240 * 2 * 350 * 10, 1.0),
        stiffener_buckling=(0.240 * 190 * 10, 0.9),
    )


def test_a_panel_zone_whose_deformation_is_modelled():
    strength = forces.panel_zone(calc(), section(GIRDER), ST37.Fy, constant(0, "kN"), beam_depth=mm(500))
    assert strength.si == near(0.9 * 633.6 * (1 + 3 * 200 * 400 / (500 * 440 * 10)))


def test_worked_web_limits_of_a_box_column():
    limits = [
        ductility.web_limit(calc(), level, mpa(1.15 * 240), given("C_a", 0.15))
        for level in ("moderate", "high")
    ]
    assert limits == near([65.09, 57.37])
