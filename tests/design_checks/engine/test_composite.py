"""Composite members. Expected values are published ones, or worked by hand beside the test."""

from itertools import pairwise

import pytest

from design_checks.engine.registry import checks, run
from tests.design_checks.engine.member_cases import cited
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

TONNE, KIP, KIP_FT = 9.80665, 4.44822, 1.355818
OLD = {"code": "mabhas10-1392", "E": "2.1e6 kgf/cm2", "Fy": "2400 kgf/cm2", "fc": "350 kgf/cm2", "Pu": 1000}
IMPERIAL = {"code": "aisc360-16", "E": "29000 ksi", "Fy": "50 ksi", "density": 2323}
SOLVED = {"check": "composite_beam", "section": "IPE600", "Fy": 240, "fc": 30, "span": 7200, "slab": 120}
SOLVED |= {"spacing_left": 2000, "spacing_right": 1500, "Mu": 1000}
# Its plates meet corner to corner, so the solved problem's own area and inertia are given.
CORE = {"shape": "box", "d": 350, "b": 300, "t": 25, "A": "275 cm2", "Iy": "34948 cm4"}
DECK = {"direction": "perpendicular", "rib_height": 60, "rib_width": 150}


def found(typed, unit, *names):
    result = values(run(typed))
    return [result[name] / unit for name in names]


def reasons(result):
    assert result.verdict != "pass"
    return " ".join(result.summary()["not_checked"])


def encased(size, edge, spacing, **more):
    bars = {"number": 12, "diameter": 28, "Fy": "4200 kgf/cm2", "edge": edge, "spacing": spacing}
    ties = {"width": size, "depth": size, "tie_diameter": 12, "tie_spacing": 200}
    return OLD | {"check": "encased_column", "encasement": ties, "bars": bars} | more


def thin_box(t):
    box = {"shape": "box", "d": "30 in", "b": "30 in", "t": f"{t} in"}
    return IMPERIAL | {
        "check": "filled_column",
        "section": box,
        "fc": "7 ksi",
        "KLx": "30 ft",
        "KLy": "30 ft",
        "Pu": 1,
    }


@pytest.mark.parametrize("name", [name for name, check in checks().items() if check.family == "composite"])
def test_each_example_passes(name):
    result = outcome(name)
    assert (result.verdict, failed(result), result.summary()["not_checked"]) == ("pass", set(), [])


class TestSlabBeam:
    @both_methods
    def test_the_solved_problem(self, method):
        result = run(SOLVED | {"method": method})
        assert [values(result)[name] for name in ("effective_width", "a", "Mn")] == near(
            [1650, 88.98, 1405.9]
        )
        assert_strengths(result, method, flexure=(1405.9, 0.9))

    def test_what_is_not_given_is_not_passed(self):
        result = run(SOLVED)
        assert result.verdict == "incomplete"
        assert all(word in reasons(result) for word in ("shear is not given", "hardens", "374"))
        assert run(SOLVED | {"Vu": 400, "shored": True, "confirmed": ["connectors"]}).verdict == "pass"

    def test_partial_action_with_the_axis_in_the_flange(self):
        # C 2000; a 47.53; the steel's 872 kN of compression is 16.52 deep in the 220 flange.
        # 2000·(120 − 23.77) + 3744·300 − 2·872·8.26
        assert found(SOLVED | {"sum_Qn": 2000}, 1, "Mn", "composite_ratio") == near([1301.3, 0.534])

    def test_a_small_slab_puts_the_axis_in_the_web(self):
        # C = 0.85·25·500·80 = 850; Py 1920; the web gives up 850 kN over 354.2 mm about its middle:
        # Mp + 850·(250 + 40) − 240·10·354.2²/4
        girder = {"shape": "I", "d": 500, "bf": 160, "tf": 10, "tw": 10}
        typed = SOLVED | {"section": girder, "fc": 25, "slab": 80, "spacing_left": 500, "spacing_right": 500}
        Z = 160 * 10 * 490 + 10 * 480**2 / 4
        assert found(typed, 1, "Mn") == near([240 * Z / 1e6 + 246.5 - 75.26])

    def test_an_edge_limits_the_width(self):
        assert found(SOLVED | {"spacing_left": None, "edge_left": 300}, 1, "effective_width") == [1050]

    def test_strength_rises_smoothly_with_the_connectors_up_to_full_action(self):
        moments = [found(SOLVED | {"sum_Qn": force}, 1, "Mn")[0] for force in range(1000, 4001, 250)]
        assert all(0 <= after - before < 70 for before, after in pairwise(moments))
        assert moments[-1] == moments[-2] == near(1405.9)

    def test_the_solved_stud(self):
        stud = {"diameter": 19, "height": 110, "Fu": 500, "spacing": 200}
        deck = {"direction": "parallel", "rib_height": 60, "rib_width": 200}
        typed = SOLVED | {"density": 2500, "connectors": stud, "deck": deck}
        assert found(typed, 1, "Qn_concrete", "Qn_steel", "Qn") == near([133.2, 106.3, 106.3])
        assert found(typed, 1, "connectors", "sum_Qn", "connectors_for_full_action") == near([18, 1913.6, 36])

    @pytest.mark.parametrize(
        ("deck", "per_row", "factor"),
        [
            (DECK, 1, 0.6),
            (DECK, 2, 0.51),
            (DECK | {"strong_position": True}, 3, 0.525),
            (DECK | {"direction": "parallel", "rib_width": 89}, 1, 0.6375),
        ],
    )
    def test_a_deck_weakens_the_studs(self, deck, per_row, factor):
        stud = {"diameter": 19, "height": 110, "Fu": 450, "spacing": 300, "per_row": per_row, "gauge": 80}
        assert found(SOLVED | {"connectors": stud, "deck": deck}, 1, "Qn") == near([factor * 127.59])

    def test_a_channel(self):
        # 0.3·(8 + 3)·100·√(30·27691)
        channel = {"type": "channel", "channel": "UNP80", "width": 100, "spacing": 400}
        assert found(SOLVED | {"connectors": channel}, 1, "Qn") == near([300.8])

    def test_the_steel_alone(self):
        # IPE300: Mp 150.8 within Lp; Vn 0.6·240·300·7.1
        result = outcome("composite_beam", Lb_construction=1500, Mu_negative=140, Lb_negative=1500)
        assert_strengths(result, "LRFD", construction_yielding=(150.8, 0.9), shear=(306.7, 1.0))
        assert "negative_yielding" in failed(result)

    def test_deflection(self):
        # I = 9.208e8 + 15600/2·(300 + 75.5)² = 2.0206e9; 5·20·7200⁴/(384·E·I)
        assert run(SOLVED | {"w_service": 20}).state("deflection").demand.number() == near(1.732)

    @pytest.mark.parametrize(
        ("changes", "broken"),
        [
            ({"connectors.spacing": 113}, "least_spacing"),
            ({"connectors.spacing": 801}, "most_spacing"),
            ({"connectors.height": 75}, "stud_height"),
            ({"connectors.per_row": 2, "connectors.gauge": 75}, "gauge"),
            ({"deck": DECK, "connectors.height": 97}, "stud_projection"),
            ({"deck": DECK, "connectors.height": 148}, "stud_cover"),
        ],
    )
    def test_detailing(self, changes, broken):
        assert broken in failed(outcome("composite_beam", **changes))

    @pytest.mark.parametrize(
        ("changes", "clause"),
        [
            ({"section": {"shape": "I", "d": 900, "bf": 200, "tf": 12, "tw": 8}}, "I3.2a"),
            ({"section": "UNP300"}, "I3.2a"),
            ({"sum_Qn": 900}, "I3.2d"),
            ({"fc": 15}, "I1.3"),
            ({"deck": DECK | {"rib_height": 80}}, "I3.2c"),
        ],
    )
    def test_outside_a_clause(self, changes, clause):
        assert f"Outside the scope of {cited(clause)}" in reasons(run(SOLVED | changes))


class TestColumns:
    def test_the_solved_encased_column(self):
        typed = encased(500, 40, 100, section="IPB300", fc="450 kgf/cm2", KLx=6000, KLy=3000)
        assert found(typed, TONNE, "Pno", "Pn", "phi_Pn") == near([1539, 1252, 939])
        assert found(typed | {"method": "ASD"}, TONNE, "phi_Pn") == near([626])

    def test_the_solved_rolled_box(self):
        box = {"shape": "box", "d": 260, "b": 180, "t": 8, "rolled": True}
        typed = OLD | {"check": "filled_column", "section": box, "KLx": 4500, "KLy": 1000}
        assert found(typed, TONNE, "Pno", "Pn") == near([277.8, 243.8])

    def test_the_solved_built_up_box(self):
        typed = OLD | {"check": "filled_column", "section": CORE, "KLx": 5000, "KLy": 5000}
        assert found(typed, TONNE, "Pno", "Pn") == near([883.1, 789.8])

    def test_the_solved_beam_column(self):
        typed = encased(600, 60, 90, section="IPB220", KLx=4200, KLy=1000, method="ASD")
        typed |= {"Pu": "516 tonf", "Mux": "19.8 tonf.m"}
        assert found(typed, TONNE, "Pno", "Pn", "PC", "Pn_C") == near([1550.8, 1379, 1021.9, 909])
        # MD = 828·2400 + 1552·4200 + 51620·297.5/2 kgf·cm. For MB the axis rests on the inner bars, 15 cm up:
        # about it the steel gives 32.76, the concrete 19.42 and the bars 65.17.
        assert found(typed, TONNE, "MD", "Mnx") == near([161.85, 117.35])
        # Mc 70.27: 516/689.5 + 8/9·0.2818; (516 − 454.5)/(689.5 − 454.5) + 0.2818
        assert found(typed, 1, "ratio_simple", "ratio_plastic") == near([0.9988, 0.5435])
        assert run(typed).state("interaction").ratio == near(0.5435)
        assert run(typed | {"interaction": "simple"}).state("interaction").ratio == near(0.9988)

    def test_the_1401_stiffness(self):
        # C1 = 0.25 + 3·222.9/2500 = 0.5175; EI = 2.1e6·(25170 + 24750) + C1·342480·470913 = 1.883e11
        typed = encased(500, 40, 100, section="IPB300", fc="450 kgf/cm2", KLx=6000, KLy=3000)
        assert found(typed | {"code": "mabhas10-1401"}, TONNE, "Pe") == near([5162])

    def test_aisc_design_examples_4_and_6(self):
        tube = {"shape": "box", "d": "10 in", "b": "6 in", "t": "0.375 in", "rolled": True}
        typed = IMPERIAL | {
            "check": "filled_column",
            "section": tube,
            "fc": "5 ksi",
            "KLx": "14 ft",
            "KLy": "14 ft",
        }
        typed |= {"Pu": "129 kip", "Mux": "120 kip-ft"}
        assert found(typed, KIP, "Pno", "Pe", "phi_Pn") == near([729, 769, 368], 0.01)
        assert found(typed, 1, "ratio_plastic") == near([0.948], 0.01)

    def test_aisc_design_example_7_noncompact(self):
        assert found(thin_box(0.5), KIP, "Pno", "Pn") == near([7910, 7140])
        assert found(thin_box(0.5), KIP_FT, "Mnx") == near([3230])

    def test_aisc_design_example_7_slender(self):
        assert found(thin_box(0.25), KIP, "Pno", "Pn") == near([4820, 4400])
        # Its stress blocks: 945 + 2180 + 152 + 288·15.35 + 368.75·22.9 kip·in
        assert found(thin_box(0.25), KIP_FT, "Mnx") == near([1345])

    @pytest.mark.parametrize(
        ("t", "Pno"),
        [
            (10, 8473.7),  # 240·15394 + 0.95·27.8·180956
            (3.5, 5970.5),  # λ 142.9 between 125 and 158.3: 6351.6 − (6351.6 − 5024.9)·0.5357²
            (2.5, 4645.5),  # Fcr = 0.72·240/0.24^0.2 = 229.9 on 3907; 0.7·27.8 on 192442
        ],
    )
    def test_a_pipe(self, t, Pno):
        pipe = {"shape": "pipe", "d": 500, "t": t}
        assert values(outcome("filled_column", section=pipe, fc=27.8))["Pno"] == near(Pno)

    @pytest.mark.parametrize("factor", [2.26, 3.0])
    def test_squash_load_is_continuous_between_classes(self, factor):
        edge = 30 / (factor * 580**0.5 + 2)
        below, above = (found(thin_box(edge * scale), 1, "Pno") for scale in (1.0001, 0.9999))
        assert below == near(above, 0.001)

    def test_strength_never_rises_or_jumps_with_length(self):
        lengths = range(1000, 30001, 1000)
        strengths = [values(outcome("filled_column", KLx=KL, KLy=KL))["Pn"] for KL in lengths]
        assert all(0 < before - after < 0.06 * strengths[0] for before, after in pairwise(strengths))

    def test_tension(self):
        # 240·18624 = 4470; 0.9·that carries 4023
        assert failed(outcome("filled_column", Pu=0, Tu=4100, Mux=0, Muy=0)) == {"tension"}
        assert failed(outcome("filled_column", Pu=0, Tu=3000)) == {"tension_interaction"}

    def test_the_diagram_holds_both_methods_and_every_load_case(self):
        cases = [
            {"name": "a", "Pu": 3000, "Mux": 200, "Muy": 50},
            {"name": "b", "Pu": 500, "Mux": -400, "Muy": 0},
        ]
        typed = {key: value for key, value in example("filled_column").items() if key not in cases[0]}
        [plot] = run(typed | {"load_cases": cases}).plots
        assert [curve.name for curve in plot.curves][:2] == ["H1", "A–C–B"]
        assert sorted(plot.points) == [near((250e6, 3000e3)), near((400e6, 500e3))]

    def test_the_plastic_method_needs_a_compact_section(self):
        typed = thin_box(0.5) | {"Mux": 100}
        assert run(typed).state("interaction").clause.endswith("H1.1")
        assert "I5" in reasons(run(typed | {"interaction": "plastic"}))

    def test_outside_a_clause(self):
        assert "Table I1.1a" in reasons(run(thin_box(0.24)))
        assert cited("I2.2") in reasons(outcome("filled_column", section="IPB300"))
        assert cited("I2.1") in reasons(outcome("encased_column", section="L100x10"))

    @pytest.mark.parametrize(
        ("changes", "broken"),
        [
            ({"encasement.tie_spacing": 276}, "tie_spacing"),
            ({"encasement.tie_diameter": 8}, "tie_diameter"),
            ({"bars.diameter": 10}, "bar_ratio"),
            ({"bars.edge": 80}, "bar_clearance"),
            ({"section": "IPE180"}, "steel_ratio"),
        ],
    )
    def test_encased_detailing(self, changes, broken):
        assert broken in failed(outcome("encased_column", **changes))


class TestBeams:
    def test_without_connectors_only_the_steel_counts(self):
        assert values(outcome("encased_beam", connectors=None))["Mn"] == near(240 * 1.307)

    def test_too_few_connectors(self):
        assert failed(outcome("encased_beam", connectors__number=4)) == {"connectors"}

    def test_a_filled_beam(self):
        # ap = (2·240·400·8 + 25.5·234·8)/(4·8·240 + 25.5·234) = 116.05. About it: flanges 449.3·392,
        # webs 1920·(116.05² + 283.95²), concrete 25.5·234·108.05²/2
        assert values(outcome("filled_beam"))["Mn"] == near(176.12 + 180.66 + 34.83)


class TestTransferAndConnectors:
    def test_the_solved_bond(self):
        typed = OLD | {
            "check": "filled_load_transfer",
            "section": CORE,
            "mechanism": "bond",
            "Pu": "23.2 tonf",
        }
        assert found(typed, TONNE, "Vr", "Rn", "bond") == near([23.2 * (1 - 660 / 883.1), 14.4, 6.48])
        assert found(typed | {"continues": False, "steel_share": 0}, TONNE, "Vr", "Rn") == near([17.34, 7.2])

    def test_the_solved_stud(self):
        stud = {"diameter": 16, "height": 80, "Fu": "4200 kgf/cm2", "spacing": 150}
        typed = example("composite_connector", connector=stud, Tu=0, code="mabhas10-1392", method="ASD")
        assert found(typed, TONNE, "Qnv", "shear") == near([8.44, 3.66])

    def test_bond_since_2016(self):
        # Fin = 2100·12/400² = 0.1575; pb 4·376; Lin 800
        result = outcome("filled_load_transfer", mechanism="bond", faces="all")
        assert result.state("bond").capacity.number() == near(0.5 * 189.5)
        assert result.verdict == "fail"

    @both_methods
    def test_bearing_and_studs(self, method):
        bearing = outcome("filled_load_transfer", mechanism="bearing", bearing_area=20000, method=method)
        assert_strengths(bearing, method, bearing=(1020, 0.65))
        assert_strengths(
            outcome("filled_load_transfer", method=method), method, connectors=(8 * 127.59, 0.65)
        )

    def test_connectors_must_lie_near_the_load(self):
        result = outcome("filled_load_transfer", connectors__spacing=300, continues=False)
        assert failed(result) == {"introduction_length"}

    def test_an_encased_member_has_no_bond(self):
        assert cited("I6.3c") in reasons(outcome("encased_load_transfer", mechanism="bond"))

    def test_shear_with_tension(self):
        # (45/82.93)^(5/3) + (40/95.69)^(5/3)
        assert outcome("composite_connector").state("interaction").ratio == near(0.3610 + 0.2337)
        assert failed(outcome("composite_connector", Vu=65, Tu=60)) == {"interaction"}
        assert failed(outcome("composite_connector", connector__height=150)) == {"stud_height"}
        assert cited("I8.3b") in reasons(outcome("composite_connector", edge_distance=239))
        assert "lightweight" in reasons(outcome("composite_connector", density=1800))


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("composite_beam", {"sum_Qn": 500}, "sum_Qn"),
        ("composite_beam", {"spacing_left": None}, "spacing_left"),
        ("composite_beam", {"connectors.height": 120}, "connectors"),
        ("composite_beam", {"connectors.type": "channel"}, "connectors.channel"),
        ("encased_column", {"encasement.width": 300}, "encasement.width"),
        ("encased_column", {"bars.number": 10}, "bars.number"),
        ("encased_column", {"bars.edge": 130, "bars.spacing": None}, "bars.edge"),
        ("encased_column", {"bars.spacing": 20}, "bars"),
        ("filled_load_transfer", {"mechanism": "bearing"}, "bearing_area"),
        ("filled_load_transfer", {"bearing_area": 150000}, "bearing_area"),
    ],
)
def test_what_cannot_be_built_is_refused(name, changes, path):
    assert list(errors(example(name, **changes))) == [path]
