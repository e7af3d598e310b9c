"""The allowable-stress seismic guideline. Every expected value is worked by hand beside its test.

ST37 is 240 MPa, or 2447.3 kgf/cm² with the root 49.47. The examples' girder has 200×15 flanges and a
370×10 web: A 9700, Z 1,497,250, ry 45.44, Mp 359.34. Their 400×25 box has A 37,500 and Z 5,281,250.
"""

from itertools import pairwise

import pytest

from design_checks.engine.guideline import allowable
from design_checks.engine.registry import checks
from design_checks.engine.sections import section
from tests.design_checks.engine.running import calc, errors, example, failed, mm, mpa, near, outcome, values


def guideline(name):
    return lambda **changes: outcome(f"guideline_{name}", **changes)


materials, connection, combinations = map(guideline, ("materials", "connection", "combinations"))
compactness, column, splice, base = map(guideline, ("section", "column", "column_splice", "column_base"))
frame, brace, v_beam = map(guideline, ("moment_frame", "brace", "v_brace_beam"))
link, outside, dual = map(guideline, ("link", "outside_link", "dual_system"))


def assert_values(result, **expected):
    assert {name: values(result)[name] for name in expected} == near(expected)


def pair(result, id):
    """A limit state's demand and capacity."""
    return [result.state(id).demand.number(), result.state(id).capacity.number()]


def reasons(result):
    assert result.verdict != "pass"
    return " ".join(result.summary()["not_checked"])


def flagged(result):
    return set(result.summary()["unconfirmed_values"])


@pytest.mark.parametrize(
    "check", [c for c in checks().values() if c.family == "guideline"], ids=lambda c: c.name
)
def test_each_example_passes_only_with_its_items_confirmed(check):
    assert outcome(check.name).verdict == "pass"
    for item in check.example.get("confirmed", ()):
        rest = [other for other in check.example["confirmed"] if other != item]
        assert outcome(check.name, confirmed=rest).verdict == "incomplete", item


class TestMaterialsAndConnections:
    @pytest.mark.parametrize(
        ("changes", "broken"),
        [
            ({"Fy": "2300 kgf/cm2"}, set()),
            ({"Fy": "2299 kgf/cm2"}, {"least_yield"}),
            ({"Fy": "3751 kgf/cm2", "Fu": 520}, {"most_yield"}),
            ({"Fu": 287}, {"tensile_ratio"}),
            ({"elongation": 19}, {"elongation"}),
            ({"thickness": 41, "toughness": 26}, {"toughness"}),
            ({"critical_welds": True, "warm_weld_toughness": 53}, {"warm_weld_toughness"}),
            ({"anchor_Fy": 500}, {"anchor_yield"}),
        ],
    )
    def test_materials(self, changes, broken):
        assert failed(materials(**changes)) == broken

    def test_a_test_that_is_owed_and_missing(self):
        assert materials(thickness=40).verdict == "pass"
        assert "Charpy" in reasons(materials(thickness=41))

    def test_connections(self):
        assert failed(connection(taper=24)) == {"taper"}
        assert "no_sharing" in failed(connection(fasteners="shared"))
        assert failed(connection(fasteners="bolted", slip_coefficient=0.3, by_bearing=True)) == {
            "slip_coefficient",
            "holes",
        }


class TestCombinations:
    """D 600, L 250, S 40, E 400."""

    def test_design(self):
        # 600 + 0.75·690; 0.6·600 − 400
        result = combinations(level="design")
        assert_values(result, force_max=1117.5, force_min=-40)
        assert (result.verdict, flagged(result)) == ("pass", {"guideline_live_combination.design"})
        assert failed(combinations(level="design", force__allowable=1117)) == {"force_positive"}

    @pytest.mark.parametrize(
        ("system", "most", "fewest", "verdict"),
        [
            ("braced", 1134, -340, "pass"),  # 480 + 0.6·(290 + 800); 300 − 0.8·800
            ("dual", 1280, -500, "pass"),  # 0.8·(600 + 1000)
            ("moment", 1440, -660, "fail"),
        ],
    )
    def test_amplified(self, system, most, fewest, verdict):
        result = combinations(system=system)
        assert_values(result, force_max=most, force_min=fewest)
        assert result.verdict == verdict

    def test_expected(self):
        # Ees = 1.1·1.5·400/1.5 = 440, and 550 with FS 1.2
        expected = {"level": "expected", "Cp": 1.1, "Ry": 1.5, "force__allowable": 1150}
        assert_values(combinations(**expected, FS=1.5), force_max=1147.5, force_min=-80)
        assert combinations(**expected, FS=1.5).verdict == "pass"
        assert failed(combinations(**expected, FS=1.2)) == {"force_positive"}

    def test_a_reversal_needs_its_own_strength(self):
        assert "340" in reasons(combinations(force__allowable_negative=None))

    @pytest.mark.parametrize(
        ("shape", "Fy", "Ry"),
        [
            ("IPB240", 2500, 1.5),
            ("IPB240", 2501, 1.3),
            ("IPB240", 3000, 1.1),
            ({"shape": "box", "d": 200, "b": 200, "t": 12, "rolled": True}, 2400, 1.3),
            ({"shape": "box", "d": 200, "b": 200, "t": 12}, 2400, 1.1),
            ({"shape": "pipe", "d": 200, "t": 8}, 2400, 1.4),
        ],
    )
    def test_expected_yield_ratio(self, shape, Fy, Ry):
        assert values(compactness(section=shape, Fy=f"{Fy} kgf/cm2"))["Ry"] == Ry


class TestCompactness:
    """At 2500 kgf/cm² the limits are 8.7, 18.5 and 35.8."""

    @pytest.mark.parametrize(
        ("shape", "size", "most", "id"),
        [
            ({"shape": "I", "d": 300, "tf": 10, "tw": 10}, "bf", 174, "flange_compact"),
            ({"shape": "box", "b": 200, "t": 10}, "d", 205, "web_compact"),
            ({"shape": "pipe", "t": 10}, "d", 358, "wall_compact"),
        ],
    )
    def test_the_table(self, shape, size, most, id):
        assert compactness(section=shape | {size: most}, Fy="2500 kgf/cm2").verdict == "pass"
        assert failed(compactness(section=shape | {size: most + 1}, Fy="2500 kgf/cm2")) == {id}

    def test_the_web_takes_the_1401_limit_and_says_so(self):
        # 2.45·√(200000/(1.15·240)) = 65.95
        girder = {"shape": "I", "bf": 160, "tf": 10, "tw": 10}
        result = compactness(section=girder | {"d": 679}, Pu=0)
        assert (result.verdict, len(result.warnings)) == ("pass", 1)
        assert "ductile_web.high.light" in flagged(result)
        assert failed(compactness(section=girder | {"d": 680}, Pu=0)) == {"web_compact"}


class TestColumns:
    def test_axial_force_and_bending(self):
        # λ 22.81, Cc 128.25: Fa 136.32. 58.67/136.32 + 56.64/(158.4·(1 − 58.67/1979))
        assert_values(column(), Fa=136.32, theta=0.02286, K=1)
        assert column().state("interaction").ratio == near(0.7989)
        assert failed(column(Mux=400)) == {"interaction"}

    def test_the_amplified_force_applies_above_four_tenths(self):
        # Fa·A = 5112, and 0.4 of it is 2045
        assert failed(column(Pu=2040, P_amplified=5200)) == set()
        assert failed(column(Pu=2050, P_amplified=5200)) == {"amplified_compression"}
        assert failed(column(P_amplified=5200, P_limit=5000)) == set()
        assert "6-4-1" in reasons(column(P_amplified=None))

    def test_shear(self):
        # Mpc 1267.5: 2·Mpc/(1.5·3.5), against 0.4·240·2·400·25
        assert pair(column(), "shear") == near([482.86, 1920])
        assert pair(column(moment_frame=None), "shear") == near([241.43, 1920])
        assert failed(column(height=800, storey__drift=2)) == {"shear"}

    @pytest.mark.parametrize(
        "changes", [{"storey__drift": 17.5}, {"Pu": 3601, "Mux": 0}, {"continuous": False}]
    )
    def test_unit_length_factor_needs_all_three_conditions(self, changes):
        assert "6-5" in reasons(column(**changes))
        assert column(**changes, K=1.2, confirmed=["no_holes", "joined", "length_factor"]).verdict == "pass"

    def test_a_column_is_no_smaller_than_the_one_above(self):
        assert failed(column(area_above=37600)) == {"area"}

    def test_splice(self):
        # IPB240, Mpc 252.7: 0.6·240·10600; 2·Mpc/5.25; 1.5·Mpc/1.67
        assert_values(splice(), axial_required=1526.4, shear_required=96.27, moment_required=227.0)
        assert failed(splice(distance=1199, allowable_axial=1500)) == {"distance", "axial"}
        assert splice(type="cjp", distance=0).verdict == "pass"
        assert failed(splice(type="pjp", moment_frame="SMF")) == {"butt_weld"}

    def test_base(self):
        # 1.65·1.053e6/1.67·(240 − 500e3/(1.65·10600)); 2·219.95/(0.9·3.5) + 400
        assert_values(base(), moment_required=219.95, shear_required=539.65)
        assert failed(base(allowable_moment=218, allowable_shear=535)) == {"moment", "shear"}
        assert_values(base(braced_frame=None), shear_required=48.13)

    def test_outside_the_clause(self):
        assert "6-4" in reasons(column(section="UNP200"))
        thin = {"shape": "box", "d": 500, "b": 500, "t": 10}
        assert "6-4-1" in reasons(column(section=thin, moment_frame=None, Pu=100))


class TestMomentFrames:
    def test_special_forces(self):
        # Mh = 1.21·359.34/1.67; Vh = 2·Mh/5.2 + 65; at the face, + 0.4·Vh + 2 and + 10
        assert_values(frame(), M_hinge=260.36, V_hinge=165.14, moment_required=328.42, shear_required=175.14)
        assert failed(frame(allowable_moment=327, allowable_shear=174)) == {"moment", "shear"}
        assert flagged(frame()) >= {
            "guideline_Cp.hinge",
            "guideline_FS.hinge",
            "guideline_rebuilt.panel_zone",
        }
        assert [(zone.start, zone.end) for zone in frame().protected_zones] == [(200, 600)]

    def test_panel_zone(self):
        # 328.42/0.4 on 400·50; 96·(1 + 3·400·25²/(400·400·50))
        assert pair(frame(), "panel_zone") == near([41.05, 105.0])
        # IPB300: 821 on 300·11; 96·(1 + 3·300·19²/(400·300·11))
        rolled = {"column__section": "IPB300", "Pu": 300}
        assert pair(frame(**rolled), "panel_zone") == near([248.8, 119.6])
        assert "panel_zone" not in failed(frame(**rolled, doublers={"thickness": 8}))
        # (370 + 262)/90 = 7.02
        assert "panel_thickness" in failed(frame(**rolled, doublers={"thickness": 7}))
        assert "panel_thickness" not in failed(
            frame(**rolled, doublers={"thickness": 7, "plug_welded": True})
        )

    def test_continuity_plates(self):
        assert failed(frame(continuity=None)) == {"continuity"}
        assert failed(frame(continuity__thickness=14)) == {"continuity_thickness"}
        assert pair(frame(), "continuity_slenderness") == near([17.5, 43.46])
        narrow = frame(column__section="IPB300", continuity__width=99)
        assert pair(narrow, "continuity_slenderness") == near([4.95, 16.17])
        assert "continuity_width" in failed(narrow)

    def test_strong_column(self):
        # 434.8 + (167.23 + 75)·0.6 against 2·5.281·(240 − 40)
        assert pair(frame(), "strong_column") == near([580.14, 2112.5])
        # 2·(434.8 + 167.23·0.6) = 1070.3 against 5.281·(240 − 45.33) = 1028.1
        roof = {"beams": 2, "columns": 1, "continuity__thickness": 25}
        assert failed(frame(**roof, Pu=1700)) == {"strong_column"}
        assert frame(**roof, Pu=1700, exception="top").summary()["to_confirm"] == ["strong_column_exception"]
        assert failed(frame(**roof, Pu=1800, exception="top")) == {"strong_column"}
        assert failed(frame(**roof, Pu=1800, frame="IMF")) == set()

    def test_special_bracing_and_hinge(self):
        # 175000·45.44/2447.3; 0.06·1.1·240·3000/1.67; 0.02·240·3000/1.67
        assert_values(frame(), brace_spacing_limit=3249, brace_required=28.46, brace_force_elsewhere=8.623)
        assert failed(frame(brace_spacing=3260, brace_strength=28, hinge=199)) == {
            "brace_spacing",
            "brace",
            "hinge",
        }

    def test_beam_splice(self):
        # 1.1·359.34/1.67 = 236.7; 1.1·0.4·240·4000 = 422.4
        sound = {"distance": 600, "allowable_moment": 237, "allowable_shear": 423}
        assert failed(frame(splice=sound)) == set()
        weak = {key: value - 1 for key, value in sound.items()}
        assert failed(frame(splice=weak)) == {"splice_distance", "splice_moment", "splice_shear"}

    def test_intermediate(self):
        confirmed = [*example("guideline_moment_frame")["confirmed"], "braced_flanges"]
        result = frame(frame="IMF", hinge=100, brace_spacing=4260, brace_strength=9, confirmed=confirmed)
        assert result.verdict == "pass"
        assert failed(frame(frame="IMF", brace_spacing=4280, hinge=0)) == {"brace_spacing", "hinge"}

    def test_ordinary(self):
        # 359.34/1.67; 75 + 2·359.34/(1.5·6)
        assert_values(frame(frame="OMF"), moment_required=215.17, shear_required=154.85)
        assert frame(frame="OMF").verdict == "pass"
        assert failed(frame(frame="OMF", allowable_moment=215, allowable_shear=154)) == {"moment", "shear"}
        # 1.8·200·15·240 against 6.25·240·19²
        bare = frame(frame="OMF", column__section="IPB300", continuity=None)
        assert pair(bare, "flange_bending") == near([1296, 541.5])

    def test_a_missing_strength_names_the_force(self):
        assert "328.4" in reasons(frame(allowable_moment=None))


class TestConcentricFrames:
    """The 120×8 box: A 3584, r 45.84, Z 150,784; Ry·Fy·Ag = 946.2."""

    ORDINARY = {"frame": "OCBF", "P_amplified": 330, "T_amplified": 500}

    def test_special_forces(self):
        # 0.7·6000/45.84; Fa; 946.2/1.67; 946.2/1.5; 1.92·339.2/1.5
        assert_values(brace(), KL_r=91.62, Fa=94.63, net_section_required=566.6)
        assert_values(brace(), connection_tension_required=630.8, connection_compression_required=434.1)
        weak = brace(net_area=3060, allowable_tension=630, allowable_compression=433)
        assert failed(weak) == {"net_section", "connection_tension", "connection_compression"}

    def test_a_gusset_that_cannot_fold(self):
        # 1.1·1.1·240·150784/1.5
        assert pair(brace(gusset_folds=False, allowable_moment=30), "connection_moment") == near([29.19, 30])
        assert failed(brace(gusset_folds=False, allowable_moment=29)) == {"connection_moment"}
        wide = {"shape": "box", "d": 100, "b": 140, "t": 8}
        assert "Moment on the connection" in reasons(brace(section=wide, layout="diagonal", span=3000))

    def test_layout_and_slenderness(self):
        assert "no_k_bracing" in failed(brace(layout="K"))
        assert "symmetric" in failed(brace(section="L100x12"))
        # 5800/49.47 = 117.2, which is 5374 long
        assert failed(brace(layout="diagonal", span=5370, Pu=100)) == set()
        assert failed(brace(layout="diagonal", span=5380, Pu=100)) == {"slenderness"}
        assert failed(brace(layout="diagonal", span=9160, Pu=50, strong_columns=True)) == set()
        assert failed(brace(layout="diagonal", span=9180, Pu=50, strong_columns=True)) == {"slenderness"}

    def test_stitches(self):
        # Two UNP120: ri 15.9, and ry 22.6 back to back. 0.4·(0.7·3000/22.6)·15.9 = 591
        twin = {"section": "2UNP120", "span": 3000}
        assert "stitches" not in failed(brace(**twin, stitches={"spacing": 570}))
        assert "stitches" in failed(brace(**twin, stitches={"spacing": 610}))
        assert "between connectors" in reasons(brace(**twin))

    @pytest.mark.parametrize(
        ("share", "broken"), [(29, {"least_share"}), (30, set()), (70, set()), (71, {"most_share"})]
    )
    def test_share_in_tension(self, share, broken):
        assert failed(brace(tension_share=share)) == broken

    def test_the_share_is_waived_for_braces_that_carry_the_amplified_force(self):
        assert brace(tension_share=0, P_amplified=335).summary()["to_confirm"] == ["whole_line"]
        assert failed(brace(tension_share=0, P_amplified=345)) == {"least_share"}

    def test_the_beam_over_v_braces(self):
        # L 4610, λ 100.6, Fa 87.47; C = 0.3·1.92·Fa·3584/1.67; M = 348.1·6/4 + 25·36/8
        assert_values(v_beam(), T=566.6, C=108.1, Q_vertical=348.1, Q_horizontal=439.1, M=634.6)
        assert failed(v_beam(beam__section__d=550)) == {"interaction"}
        assert "braced_at_middle" in failed(v_beam(brace_spacing=3001))

    def test_ordinary_connections_are_capped_by_the_amplified_force(self):
        result = brace(**self.ORDINARY)
        assert_values(result, connection_tension_required=500, connection_compression_required=330)
        assert result.verdict == "pass"
        assert failed(brace(**self.ORDINARY, allowable_tension=499)) == {"connection_tension"}
        assert "12-2-1" in reasons(brace(frame="OCBF"))

    def test_ordinary_slenderness_binds_only_v_braces(self):
        light = self.ORDINARY | {"span": 5380, "Pu": 50, "P_amplified": 100}
        assert failed(brace(**light, layout="diagonal")) == set()
        assert failed(brace(**light, layout="V")) == {"slenderness"}
        assert failed(brace(**light, layout="V", tension_only=True)) == {"tension_only"}


class TestEccentricFrames:
    """Vp = 0.6·240·3700 = 532.8, and Mp/Vp = 674.4."""

    def test_shear_and_rotation(self):
        # 6000·0.7·7·7/(900·3500)
        assert_values(link(), Vp=532.8, shear=319.0, gamma_p=0.06533, rotation=0.08, brace_required=28.46)
        assert failed(link(Vu=320)) == {"shear"}
        assert failed(link(drift=8.6, stiffeners__spacing=200)) == {"rotation"}

    @pytest.mark.parametrize(("ratio", "limit"), [(1.6, 0.08), (2.1, 0.05), (2.6, 0.02), (4, 0.02)])
    def test_the_rotation_limit(self, ratio, limit):
        assert_values(link(e=ratio * 674.44), rotation=limit)

    def test_axial_force_reduces_and_shortens_it(self):
        # fa/0.6Fy = 0.2864: Vpa 510.5. η = 41.24/72.97: (1.15 − 0.5η)·1079.1 = 936.1
        assert_values(link(Pu=400), shear=510.5 / 1.67)
        assert pair(link(Pu=400), "length") == near([900, 936.1])
        assert failed(link(Pu=400, e=940)) == {"length"}
        assert failed(link(Pu=1400)) == {"axial"}

    @pytest.mark.parametrize(
        ("changes", "broken"),
        [
            ({"stiffeners__spacing": 273}, set()),  # (30 + 22·0.2445)·10 − 80 = 273.8
            ({"stiffeners__spacing": 275}, {"stiffener_spacing"}),
            ({"stiffeners": None}, {"stiffener_spacing"}),
            (
                {"end_stiffeners": {"width": 89, "thickness": 9, "sides": 1}},
                {"end_width", "end_thickness", "end_sides"},
            ),
            ({"e": 2000, "drift": 4, "Vu": 100, "stiffeners__spacing": 301}, {"stiffener_from_end"}),
            ({"e": 3400, "Vu": 100, "stiffeners": None}, set()),
            ({"section__d": 635, "Pu": 0}, {"stiffener_sides"}),
        ],
    )
    def test_stiffeners(self, changes, broken):
        assert failed(link(**changes)) == broken

    def test_a_link_at_a_column(self):
        # 0.4·1.25·1.1·240·3700 = 488.4; the lesser of 488.4·(0.9 + 3·0.2)/2 and 578.6·0.2 + 260.4
        fixed = {"position": "end", "fixed_to_column": True, "haunch": 200}
        assert_values(link(**fixed), connection_shear_required=488.4, connection_moment_required=366.3)
        assert "length_at_column" in failed(link(**fixed, e=1080))

    def test_forces_outside_the_link(self):
        # 532.8/1.67 times 1.25·1.1, 1.1·1.1 and 1.1
        assert_values(link(), brace_link_shear=438.7, column_link_shear=386.0, beam_link_shear=350.9)
        # 390·438.7/270 + 80; the 200×10 box has λ 55.75, Fa 119.45 and A 7600
        assert pair(outside(), "compression") == near([713.7, 907.8])
        assert failed(outside(P_seismic=515)) == {"compression"}
        assert_values(outside(role="column"), P=637.6)


class TestDualSystems:
    def test_five_pairs_are_permitted(self):
        pairs = {(m, b) for m in ("SMF", "IMF", "OMF") for b in ("SCBF", "OCBF", "EBF")}
        refused = {(m, b) for m, b in pairs if "pair" in failed(dual(moment_frame=m, braced_frame=b))}
        assert refused == {("IMF", "EBF"), ("OMF", "SCBF"), ("OMF", "OCBF"), ("OMF", "EBF")}

    def test_each_system_carries_a_quarter(self):
        assert dual(moment_frame_strength=600).verdict == "pass"
        assert failed(dual(moment_frame_strength=599, braced_frame_strength=599)) == {
            "moment_frame",
            "braced_frame",
        }

    def test_a_column_in_both_meets_both(self):
        # Walls of 23.0 are compact (32.1), but not seismically compact (18.7).
        box = {"section": {"shape": "box", "d": 500, "b": 500, "t": 20}, "moment_frame": "IMF"}
        assert failed(column(**box)) == set()
        both = column(**box, braced_frame="SCBF")
        assert failed(both) == {"flange_compact", "web_compact"}
        assert values(both)["V_required"] == values(column(**box))["V_required"]


def test_allowable_stresses_never_rise_with_length():
    c, s, Fy = calc("ASD", "ir-seismic"), section("IPE300"), mpa(240)
    lengths = [mm(size) for size in range(200, 9000, 50)]
    axial = [allowable.compression(c, s, Fy, allowable.lengths(KL, KL)) for KL in lengths]
    assert all(0 < before - after < 2 for before, after in pairwise(map(float, axial)))
    bending = [float(allowable.bending(c, s, Fy, True, Lb)) for Lb in lengths]
    assert bending == sorted(bending, reverse=True)
    # 0.66Fy when braced; at 6 m, 844000·150·10.7/(6000·300) kgf/cm²
    assert [bending[0], float(allowable.bending(c, s, Fy, True, mm(6000)))] == near([158.4, 73.8])


@pytest.mark.parametrize(
    ("name", "changes", "path"),
    [
        ("combinations", {"system": None}, "system"),
        ("combinations", {"force": None}, "force"),
        ("moment_frame", {"hinge": 3000}, "hinge"),
        ("moment_frame", {"Z_hinge": 1500}, "Z_hinge"),
        ("brace", {"grade": None, "Fy": 240}, "Fu"),
        ("link", {"fixed_to_column": True}, "fixed_to_column"),
        ("link", {"e": 6000}, "e"),
        ("column", {"method": "LRFD"}, "method"),
    ],
)
def test_bad_input_names_its_field(name, changes, path):
    assert list(errors(example(f"guideline_{name}", **changes))) == [path]
