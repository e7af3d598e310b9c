"""Column bases, worked by hand in kN and mm.

The example is a 300×15 box on a 550×500×55 plate, with three 30 mm rods (706.86 mm²) in each row.
"""

import random
from copy import deepcopy
from math import hypot, pi

import pytest

from design_checks.engine.connections.base_plate import BasePlate
from design_checks.engine.connections.base_plate.equilibrium import balance
from design_checks.engine.registry import run
from tests.design_checks.engine.member_cases import reasons
from tests.design_checks.engine.running import (
    assert_strengths,
    both_methods,
    calc,
    errors,
    example,
    failed,
    near,
    values,
)

FILLET = 0.6 * 0.490 * 0.707
RIBS = {"thickness": 20, "height": 250, "leg": 8, "grade": "ST37"}
STIFFENED = {"anchors__spacing": 190, "stiffeners": RIBS | {"both_ways": True}}
LUG = {"width": 300, "depth": 60, "thickness": 40, "grout": 40, "leg": 12, "grade": "ST37"}
WITH_LUG = {"lug": LUG, "anchors__shear_by": None, "plate__t": 60}
# Four rods 400 apart under a square plate, on concrete that bears 0.65·0.85·25 = 13.8125 MPa.
SQUARE = {
    **{"plate__N": 500, "A2_over_A1": 1, "anchor_offset": 200, "anchors__per_row": 2},
    **{"anchors__spacing": 400, "Vu": 0},
}


def typed_base(**changes):
    return example("base_plate", **deepcopy(changes))


def base(**changes):
    return run(typed_base(**changes))


def pair(result, id):
    return [result.state(id).demand.number(), result.state(id).capacity.number()]


class TestRods:
    def test_rods_beyond_the_flange_tips(self):
        # Two rods of 100 kN, 180 from the tips, against 0.9·240·400·32²/4
        wide = {"plate__N": 400, "plate__B": 660, "plate__t": 32, "anchor_offset": 150, "A2_over_A1": 1}
        rods = {"anchors__per_row": 2, "anchors__spacing": 560}
        result = base(column="IPB200", **wide, **rods, Pu=-400, Mu=0, Vu=0)
        assert failed(result) == {"plate_tension_across"}
        assert pair(result, "plate_tension_across") == near([36, 22.12])

    def test_close_rods_share_the_width_that_they_bend(self):
        # x = 72.5, so rods 120 apart spread over 2·120 + 145
        result = base(anchors__spacing=120, plate__Fy=215)
        assert result.state("plate_tension_side").capacity.number() == near(0.9 * 215 * 385 * 55**2 / 4e6)

    def test_rod_bending_with_welded_washers(self):
        # 202.6/(3·572.6) + (170/6)·32.5/(27³/6), against 0.75·375
        heavy = {"anchors__diameter": 27, "plate__t": 60, "Mu": 250, "Vu": 170, "anchors__reinforced": True}
        result = base(**heavy, anchors__shear_by=None)
        assert failed(result) == {"anchor_bending"}
        assert pair(result, "anchor_bending") == near([118 + 281, 281.25])
        assert not failed(base(**heavy, anchors__shear_by="close_holes"))

    def test_washers_are_confirmed_unless_friction_would_do(self):
        # 0.65·0.4·700 = 182
        def asked(**changes):
            return base(anchors__shear_by=None, **changes).summary()["to_confirm"]

        assert (asked(Vu=182), asked(Vu=183)) == ([], ["welded_washers"])
        assert "welded_washers" in asked(anchors__seismic=True)

    def test_the_weld_of_a_washer(self):
        result = base(anchors__washer_leg=6)
        assert pair(result, "washer_weld") == near([80 / 6, 0.75 * FILLET * 6 * pi * 51])
        assert [weld.count for weld in result.welds if weld.id == "washer_weld"] == [6]

    def test_friction(self):
        result = base(anchors__shear_by="friction")
        assert (result.verdict, pair(result, "friction")) == ("pass", near([80, 182]))
        assert "friction" in failed(base(anchors__shear_by="friction", Pu=-1))
        assert failed(base(anchors__shear_by="friction", anchors__seismic=True)) == {"friction_seismic"}

    def test_bearing_in_close_holes(self):
        # Three rods; lc = 60 − 33/2
        result = base(anchors__shear_by="close_holes", plate__Fy=215, plate__Fu=340)
        assert_strengths(result, "LRFD", hole_bearing=(3 * 1.2 * 43.5 * 55 * 0.340, 0.75))

    @pytest.mark.parametrize(
        ("changes", "least"),
        [
            ({}, 51 / 2 + 12),
            ({"anchors__diameter": "1.25 in"}, 52.39 / 2 + 12),  # a hole of 2 1/16 in.
            ({"anchors__hole": 36}, 30),
            ({"anchors__shear_by": "close_holes"}, 1.5 * 30),
            ({"anchors__shear_by": "close_holes", "code": "aisc360-16"}, 1.25 * 30),
        ],
    )
    def test_the_least_edge(self, changes, least):
        assert pair(base(**changes), "anchor_edge") == near([least, 60])
        assert "anchor_edge" in failed(base(**changes, plate__N=430 + 2 * least - 1))

    @both_methods
    @pytest.mark.parametrize(("grade", "ksi"), [("F1554-36", 58), ("F1554 Gr. 55", 75), ("F1554-105", 125)])
    def test_f1554_rods_in_inches(self, method, grade, ksi):
        # A 1¼ in. rod has 1.227 in², and a kip is 4.448 kN.
        result = base(
            anchors__grade=grade, anchors__Fu=None, anchors__diameter="1.25 in", Vu=0, method=method
        )
        assert_strengths(result, method, anchor_tension=(3 * 0.75 * ksi * 1.227 * 4.448, 0.75))
        assert result.bolt_groups[0].grade == grade.replace(" Gr. ", "-")

    @pytest.mark.parametrize(("hook", "counted"), [(90, 90), (135, 135), (300, 135)])
    def test_hooked_rods(self, hook, counted):
        result = base(anchors__head_area=None, anchors__hook=hook, anchors__end_distance=200, Vu=0)
        assert values(result)["anchor_pullout"] == near(0.7 * 3 * 0.9 * 25 * counted * 30 / 1000)
        assert result.verdict == "pass"

    def test_a_short_hook(self):
        assert failed(base(anchors__head_area=None, anchors__hook=89, Vu=0)) == {"anchor_hook"}

    def test_two_rods_at_a_side_burst_it_together(self):
        # 13·150·√3000·5 = 534.0 each, and (1 + 430/900) of that for the two at a side
        result = base(anchors__side_distance=150, A2_over_A1=1, Pu=-300, Mu=0, Vu=0)
        assert values(result)["anchor_blowout"] == near(0.7 * 3 / 2 * (1 + 430 / 900) * 534.0)

    def test_filler_matches_a_groove_weld_in_tension(self):
        assert failed(base(electrode="E60")) == {"matching_filler"}
        assert not failed(base(electrode="E60", Mu=0))


class TestBiaxial:
    def test_a_small_eccentricity_both_ways(self):
        found = values(base(**SQUARE, Pu=1000, Mu=50, Muy=-25))
        assert [found["fp"], found["T_rod"]] == near([1e6 / (400 * 450), 0])

    def test_a_large_one(self):
        # The rods alone would need 1200. With ΣT = 221.06 the block is 500 − 240·0.8158/0.72106 = 228.5
        # each way, and 13.8125·228.5² = 721.06. The corner rod has half the tension.
        result = base(**SQUARE, Pu=500, Mu=120, Muy=120)
        assert [values(result)[key] for key in ("Y", "X", "T_total", "T_rod")] == near(
            [228.5, 228.5, 221.06, 110.53]
        )
        # The corner rod's strip is 57.5 + 50 wide, since the plate ends 50 beyond it.
        assert result.state("plate_tension_side").demand.number() == near(110.53 * 0.0575)
        assert values(result)["t_required"] == near((4 * 13.8125 * 107.5**2 / 2 / (0.9 * 215)) ** 0.5)

    def test_uplift_with_both_moments(self):
        # 400/4 + 20/0.8 + 10/0.8
        assert values(base(**SQUARE, Pu=-400, Mu=20, Muy=10))["T_rod"] == near(137.5)

    def test_the_cone_of_an_eccentric_group(self):
        # ψec = 1/(1 + 50/450) and 1/(1 + 25/450), on (900 + 400)² of 900²; Nb = 10·5·300^1.5
        result = base(**SQUARE, anchors__embedment=300, Pu=-400, Mu=20, Muy=10)
        cone = 0.7 * (13 / 9) ** 2 * 0.9 * 450 / 475 * 259.8
        assert pair(result, "anchor_breakout") == near([400, cone])

    def test_rods_along_the_sides_share_the_uplift(self):
        result = base(anchors__per_side=1, anchors__spacing=190, Pu=-400, Mu=0, Vu=0)
        assert (values(result)["T_rod"], result.bolt_groups[0].count) == (near(50), 8)

    def test_moments_that_cannot_be_balanced(self):
        assert failed(base(**SQUARE, Pu=2500, Mu=300, Muy=300)) == {"overturning"}

    @pytest.mark.parametrize(("Pu", "Mu"), [(700, 35), (700, 200), (-200, 21.5), (-200, 100), (0, 100)])
    def test_a_vanishing_second_moment_gives_the_design_guide_s_result(self, Pu, Mu):
        one, two = (values(base(Pu=Pu, Mu=Mu, Muy=Muy)) for Muy in (0, 1e-4))
        assert [two[key] for key in ("Y", "T", "fp")] == pytest.approx(
            [one[key] for key in ("Y", "T", "fp")], abs=0.01
        )

    def test_the_block_and_the_rods_balance_any_loads(self):
        chance = random.Random(13)
        for _ in range(40):
            loads = {
                "Pu": chance.uniform(-600, 1500),
                "Mu": chance.uniform(0, 150),
                "Muy": chance.uniform(1, 150),
            }
            typed = typed_base(anchors__spacing=190, anchors__per_side=chance.randrange(3), **loads)
            plate = BasePlate.model_validate({key: value for key, value in typed.items() if key != "check"})
            found = balance(calc(), plate, plate.Pu, plate.Mu, plate.Muy)
            Y, X = float(found.length), float(found.width)
            C = float(found.pressure) * Y * X
            resisted = [
                (C - sum(rod.T for rod in found.pulls)) / 1e3,
                (C * (550 - Y) / 2 + sum(rod.T * rod.x for rod in found.pulls)) / 1e6,
                (C * (500 - X) / 2 + sum(rod.T * rod.y for rod in found.pulls)) / 1e6,
            ]
            assert resisted == pytest.approx(list(loads.values()), abs=1e-3)
            assert min(rod.T for rod in found.pulls) >= -1e-6
            assert found.pressure <= 0.65 * 0.85 * 25 * 2**0.5 + 1e-6

    def test_shear_both_ways(self):
        # Two rods share it. The base is square, so each way's breakout strength is the same.
        result = base(**SQUARE | {"Vu": 60}, Vuy=-80, Mu=0)
        assert pair(result, "anchor_shear") == near([100, 0.75 * 2 * 0.8 * 0.225 * 706.86])
        assert result.state("anchor_biaxial_shear_breakout").ratio == near(
            100 / values(result)["anchor_shear_breakout"]
        )

    def test_the_column_s_fillets(self):
        # (200 + 50)/0.285 − 350 on a flange; the webs have no net pull.
        result = base(weld="fillet", leg=12, Muy=50, Vuy=40)
        assert pair(result, "flange_weld") == near([hypot(250 / 0.285 - 350, 20), 0.75 * FILLET * 12 * 300])


class TestStiffeners:
    """Under 3000 kN alone the pressure is 10.909 MPa; m = 132.5 and n = 107.5."""

    AXIAL = {"Pu": 3000, "Mu": 0, "Vu": 0, "plate__t": 35}

    def test_they_let_the_plate_be_thinner(self):
        def moment(**changes):
            return base(**self.AXIAL, **changes).state("plate_bearing_side").demand.number() / 0.5

        assert moment() == near(10.909 * 132.5**2 / 2000)
        assert moment(**STIFFENED | {"stiffeners": RIBS}) == near(10.909 * 107.5**2 / 2000)
        assert moment(**STIFFENED) == near(10.909 / (2 / 132.5**2 + 8 / 300**2) / 1000)
        assert [base(**self.AXIAL, **more).verdict for more in ({}, STIFFENED)] == ["fail", "pass"]

    @both_methods
    def test_a_stiffener_and_its_welds(self, method):
        # It takes 150·0.4383 + 100·0.6030 = 126.05 of width, over 125.
        result, w = base(**self.AXIAL, **STIFFENED, method=method), 10.909 * 126.05
        V, M = w * 125, w * 125**2 / 2
        demands = [
            result.state(f"stiffener_{id}").demand.number()
            for id in ("shear", "bending", "column_weld", "plate_weld")
        ]
        assert demands == near(
            [V / 1e3, M / 1e6, hypot(V / 500, 3 * M / 250**2), hypot(0.75 * M / 31_250, w / 2)]
        )
        assert_strengths(
            result,
            method,
            stiffener_bending=(240 * 20 * 250**2 / 6e6, 0.9),
            stiffener_shear=(0.6 * 0.240 * 20 * 125, 1.0),
            stiffener_column_weld=(FILLET * 8000, 0.75),
            stiffener_wall=(235 * 15, 0.9),
        )

    def test_rods_between_them(self):
        # Each rod has 100. The middle one: 100·65/130 to the face, and 50·150/125 to a stiffener.
        # A corner one: 100·65/100 and 100·40/80, which gives less.
        result = base(**STIFFENED, Pu=-600, Mu=0, Vu=0)
        assert max(1 / (1 / 50 + 1 / 60), 1 / (1 / 65 + 1 / 50)) * 0.5 == near(
            pair(result, "plate_tension_side")[0]
        )
        assert result.state("stiffener_bending").demand.number() == near(150 * 0.065)

    def test_a_slender_one(self):
        # 0.56·√(E/240) = 16.17, and it stands out 125.
        thin = [base(**STIFFENED, stiffeners__thickness=t, Mu=0) for t in (7.8, 7.7)]
        assert [failed(result) for result in thin] == [set(), {"stiffener_slenderness"}]

    def test_their_welds_are_listed(self):
        listed = {weld.id: (weld.size, weld.length, weld.count) for weld in base(**STIFFENED).welds}
        assert (listed["stiffener_column_weld"], listed["side_stiffener_plate_weld"]) == (
            (8, 250, 8),
            (8, 100, 8),
        )

    def test_a_pipe_is_not_covered(self):
        assert "pipe" in reasons(base(**STIFFENED, column={"shape": "pipe", "d": 300, "t": 12}))


class TestShearLug:
    def test_its_strengths(self):
        result = base(**WITH_LUG, Vu=150)
        # c′a1 = 900/1.5; the wedge's face is 1740·900 less the lug's; ψed = 0.94; Vb = 3.7·5·600^1.5
        expected = {
            "lug_bearing": 0.65 * 1.7 * 25 * 18 * (1 + 4 * 700 / (275 * 25)),
            "lug_breakout": 0.65 * 1548 / 1620 * 0.94 * 271.9,
            "lug_bending": 0.9 * 240 * 300 * 40**2 / 4e6,
            "lug_weld": 0.75 * FILLET * 12 * 300,
        }
        assert {id: values(result)[id] for id in expected} == near(expected)
        assert result.state("lug_weld").demand.number() == near(hypot(150 * 70 / 48, 75))
        assert (result.verdict, result.state("anchor_shear").ratio) == ("pass", 0)

    def test_its_moment_goes_to_the_rods(self):
        assert values(base(**WITH_LUG, Vu=150))["T"] == near(values(base(Mu=200 + 150 * 0.07))["T"])

    def test_uplift_weakens_its_bearing(self):
        result = base(**WITH_LUG, Pu=-300, Mu=0)
        assert values(result)["lug_bearing"] == near(0.65 * 1.7 * 25 * 18 * (1 - 300 / (6 * 0.375 * 706.86)))

    def test_the_rods_reach_well_below_it(self):
        assert not failed(base(**WITH_LUG, anchors__embedment=538))
        assert failed(base(**WITH_LUG, anchors__embedment=537)) == {"lug_rod_embedment"}

    def test_shear_along_it_needs_a_second_plate(self):
        assert "second plate" in reasons(base(**WITH_LUG, Vuy=50))
        assert base(**WITH_LUG, Vuy=50, lug__crossed=True).state("cross_lug_bending").demand.number() == near(
            3.5
        )


def test_a_base_with_every_part_shows_its_working():
    result = run(
        typed_base(
            **STIFFENED | WITH_LUG,
            lug__crossed=True,
            anchors__per_side=1,
            Muy=40,
            stiffeners__leg=10,
            Vuy=30,
        )
    )
    assert result.verdict == "pass"
    assert all(state.basis != "unlisted" for state in result.limit_states)
    assert "ts = 20" in result.sketch.svg()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"plate__N": 462}, "anchor_offset"),  # a 30 mm rod 16 mm from the edge
        ({"anchors__spacing": 234}, "anchors.spacing"),
        ({"anchor_offset": 100}, "anchor_offset"),  # inside the box
        ({"anchor_offset": 172}, "anchor_offset"),  # no room for the nut
        ({"column": "IPB300", "anchor_offset": 80}, "anchor_offset"),  # through the web
        ({"anchors__per_side": 1}, "anchors.per_side"),
        ({"stiffeners": RIBS}, "stiffeners"),
        (STIFFENED | {"stiffeners__leg": 26}, "stiffeners.both_ways"),
        ({"anchors__hook": 120}, "anchors.hook"),
        ({"anchors__head_area": None}, "anchors.head_area"),
        ({"anchors__head_area": 30_000}, "anchors.head_area"),
        ({"anchors__Fu": None}, "anchors.Fu"),
        ({"anchors__grade": "F1554-36"}, "anchors.Fu"),
        ({"anchors__hole": 30}, "anchors.hole"),
        ({"anchors__hole": 36, "anchors__shear_by": "close_holes"}, "anchors.hole"),
        ({"anchors__washer_leg": 6, "anchors__shear_by": "friction"}, "anchors.washer_leg"),
        ({"lug": LUG}, "anchors.shear_by"),
        (WITH_LUG | {"lug__width": 501}, "lug.width"),
        (WITH_LUG | {"lug__width": 400, "lug__crossed": True}, "lug.width"),
        (WITH_LUG | {"lug__depth": 900}, "lug.depth"),
    ],
)
def test_what_cannot_be_built_is_refused(changes, field):
    assert list(errors(typed_base(**changes))) == [field]
