"""Seismic designs that must not pass, with the sound design beside each limit."""

from math import hypot, sqrt

import pytest

from design_checks.engine.registry import run
from tests.design_checks.engine.member_cases import E, critical, euler, legs, member, plates, reasons
from tests.design_checks.engine.running import both_methods, errors, example, failed, near, outcome, values

OLD, AISC = "mabhas10-1392", "aisc360-16"
PLATE_ROOT = sqrt(E / 276)  # 26.92, at Ry·Fy of ST37 plate


def waiting(result):
    return set(result.summary()["to_confirm"])


def column(section, **typed):
    loads = {"frame": "SMF", "KLx": 3500, "KLy": 3500, "Pu": 700, "Pu_amplified": 1500}
    return run({"check": "seismic_column", "section": section, "grade": "ST37"} | loads | typed)


class TestBoxWalls:
    def test_a_slender_box_column(self):
        result = column(legs("box", 500, 500, 9))
        assert result.verdict == "fail"
        assert result.state("flange_compact").ratio == near(482 / 9 / (0.65 * PLATE_ROOT))

    @pytest.mark.parametrize(("frame", "widest"), [("SMF", 389), ("IMF", 675)])
    def test_the_flange_limit(self, frame, widest):
        # 20·(0.65·26.92 + 2) = 389.9, and 20·(1.18·26.92 + 2) = 675.3
        assert column(legs("box", widest, widest, 20), frame=frame).verdict == "pass"
        assert failed(column(legs("box", widest + 1, widest + 1, 20), frame=frame)) == {"flange_compact"}

    def test_thin_webs_serve_one_axis_only(self):
        box = legs("box", 500, 400, 14, tf=25)  # flanges 14.9, webs 32.1
        assert column(box).verdict == "pass"
        assert "other axis" in " ".join(column(box).summary()["out_of_scope"])
        assert failed(column(box, both_axes=True)) == {"flange_compact"}

    def test_thin_walls_typed_as_the_flanges(self):
        assert waiting(column(legs("box", 400, 500, 25, tf=14))) == {"box_axis"}

    def test_every_wall_of_a_rolled_box_is_a_flange(self):
        assert failed(column(legs("box", 400, 200, 12, rolled=True), Pu_amplified=800)) == {"web_compact"}

    @pytest.mark.parametrize(("size", "said"), [(336, False), (337, True)])
    @pytest.mark.parametrize("role", ["column", "brace", "beam"])
    def test_a_wall_between_the_two_readings_is_pointed_out(self, size, said, role):
        # 20·(0.55·26.92 + 2) = 336.1
        result = member("ductile_section", legs("box", size, size, 20), role=role, ductility="high", Pu=10)
        assert (result.verdict, "341-22" in " ".join(result.summary()["warnings"])) == ("pass", said)

    def test_a_guideline_joint_checks_its_column(self):
        # (500 − 40)/20 = 23 against 925/49.47 = 18.7
        box = {"column__section": legs("box", 500, 500, 20)}
        assert failed(outcome("guideline_moment_frame", **box)) == {
            "column_flange_compact",
            "column_web_compact",
        }
        assert not failed(outcome("guideline_moment_frame", **box, frame="IMF"))


class TestSteel:
    STOCKY = plates(300, 200, 30, 20)

    @pytest.mark.parametrize(
        ("code", "role", "level", "most"),
        [
            *((AISC, "beam", "high", 360), (AISC, "brace", "moderate", 380), (AISC, "column", "high", 485)),
            *((AISC, "column", "moderate", 360), ("mabhas10-1401", "beam", "moderate", 360)),
            *(("mabhas10-1401", "brace", "moderate", 460), ("mabhas10-1401", "column", "high", 460)),
        ],
    )
    def test_the_greatest_yield_stress(self, code, role, level, most):
        def broken(Fy):
            typed = {"role": role, "ductility": level, "Pu": 10, "code": code, "Fy": Fy, "Fu": 700}
            return failed(member("ductile_section", self.STOCKY, **typed))

        assert (broken(most), broken(most + 1)) == (set(), {"greatest_Fy"})

    @pytest.mark.parametrize(("level", "least_Fu"), [("high", 425), ("moderate", 400)])
    def test_yield_to_tensile(self, level, least_Fu):
        def broken(Fu):
            return failed(
                member("ductile_section", self.STOCKY, role="brace", ductility=level, Fy=340, Fu=Fu)
            )

        assert (broken(least_Fu), broken(least_Fu - 1)) == (set(), {"yield_to_tensile"})

    @pytest.mark.parametrize(
        ("name", "part"),
        [
            *((f"seismic_{name}", "") for name in ("beam", "column", "splice", "base", "brace")),
            *(("v_brace_beam", "brace."), ("ebf_link", "link."), ("ebf_members", "link.")),
        ],
    )
    def test_every_check_holds_its_steel(self, name, part):
        def limited(**steel):
            result = outcome(name, **{part + key: value for key, value in steel.items()})
            return any(id.endswith("greatest_Fy") for id in failed(result))

        assert limited(grade=None, Fy=470, Fu=600)
        assert not limited(grade="ST52")

    def test_a_lowered_expected_yield_ratio_needs_tests(self):
        assert waiting(outcome("seismic_beam", Ry=1.1)) == {"tested_Ry"}
        assert not waiting(outcome("seismic_beam", Ry=1.15))
        assert not waiting(outcome("seismic_beam", Ry=1.1, code=AISC))

    def test_the_guideline_s_tensile_ratio_holds_for_each_member(self):
        assert failed(outcome("guideline_section", Fy=240, Fu=287)) == {"tensile_ratio"}
        assert not failed(outcome("guideline_section", Fy=240, Fu=288))


class TestColumns:
    def test_the_web_limit_takes_the_amplified_force(self):
        typed = {"frame": "SCBF", "Pu": 1200, "Pu_amplified": 4200, "confirmed": ["capacity_limited"]}
        result = column(plates(600, 350, 25, 10), **typed)
        limit = 2.26 * (1 - 0.38 * 4200 / (0.276 * 23_000)) * PLATE_ROOT
        assert (result.verdict, result.state("web_compact").ratio) == ("fail", near(55 / limit))

    def test_an_amplified_force_below_the_other_is_asked_about(self):
        assert waiting(column("IPB240", Pu_amplified=699)) == {"amplified_is_lower"}

    @both_methods
    def test_a_short_column_must_not_yield_in_shear(self, method):
        # IPB240: 2·252.7/H against 0.6·240·2400 = 345.6, so H is 1462 or more
        light = {"Pu": 100, "Pu_amplified": 200, "method": method}
        assert column("IPB240", height=1470, **light).verdict == "pass"
        assert failed(column("IPB240", height=1450, **light)) == {"plastic_shear"}
        assert "storey height" in reasons(column("IPB240", KLy=1450, **light))
        assert column("IPB240", height=1450, code=AISC, frame="OMF", **light).verdict == "pass"

    def test_an_ordinary_moment_frame_s_column_has_compact_flanges(self):
        # 0.38 and 1.12 of √(E/240) are 10.97 and 32.33
        assert not failed(column(plates(400, 438, 20, 14), frame="OMF"))
        assert failed(column(plates(400, 440, 20, 14), frame="OMF")) == {"flange_compact"}
        assert not failed(column(plates(400, 440, 20, 14), frame="OMF", code=AISC))
        box = legs("box", 400, 300, 10, tf=20)
        assert not failed(column(box, frame="OMF"))
        assert failed(column(box, frame="OMF", both_axes=True)) == {"web_compact"}

    def test_a_battened_column_is_barred_from_ductile_moment_frames(self):
        assert "one_piece" in failed(column("2UNP300", frame="IMF", connectors={"spacing": 400}))

    @both_methods
    @pytest.mark.parametrize(
        ("frame", "Ry"), [("OMF", 1), ("OCBF", 1), ("SCBF", 1), ("EBF", 1), ("SMF", 1.2)]
    )
    def test_mabhas_asks_every_splice_for_the_plastic_moment(self, method, frame, Ry):
        # 10-3-3-1-7, 10-3-4-1-7, 10-3-4-2-7 and 10-3-4-3-7. IPB300: Mp 448.5.
        found = values(outcome("seismic_splice", frame=frame, method=method, Tu=0))
        level = 1 if method == "LRFD" else 1.5
        developed = 0.240 if frame in ("OMF", "OCBF") else 0.288
        assert [found[f"{id}_required"] * level for id in ("moment", "shear", "flange")] == near(
            [Ry * 448.5, 2 * 448.5 / 3, developed * 300 * 19]
        )
        assert "groove" in failed(outcome("seismic_splice", frame=frame, joint="PJP"))

    def test_a_groove_splice_near_the_beam_is_shop_work(self):
        assert "shop_splice" in waiting(outcome("seismic_splice", joint="CJP", clearance=1199))
        assert "shop_splice" not in waiting(outcome("seismic_splice", joint="CJP", clearance=1200))
        wide = {"section": legs("box", 300, 400, 25), "joint": "CJP", "clearance": 399}
        assert "clearance" in failed(outcome("seismic_splice", **wide))


class TestBraces:
    def test_expected_compression_takes_no_more_than_the_brace_s_length(self):
        # 150×150×12: A 6,624; r 56.55; RyFy = 1.3·240
        lengths = {"KLx": 5500, "KLy": 5500, "code": AISC}
        result = outcome("seismic_brace", **lengths, connection_tension=2200, connection_compression=1500)
        assert failed(result) == {"connection_compression"}
        assert values(result)["connection_compression_required"] == near(1692)
        assert values(result)["KL_r"] == near(5500 / 56.55)

    def test_so_does_the_beam_at_v_braces(self):
        # The pipe: A 2,526; r 47.42
        found = values(outcome("v_brace_beam", brace__KLx=6000, brace__KLy=6000))
        assert found["Fcre"] == near(critical(euler(hypot(3000, 3300) / 47.42), 300))

    @pytest.mark.parametrize(
        ("name", "changes", "asked"),
        [
            ("seismic_brace", {"KLx": 2000, "KLy": 3200}, set()),
            ("seismic_brace", {"KLx": 2000, "KLy": 3190}, {"effective_length"}),
            ("seismic_brace", {"KLx": 2000, "KLy": 2000, "layout": "X"}, set()),
            ("v_brace_beam", {"brace.KLx": 2200, "brace.KLy": 2200}, {"effective_length"}),
            ("ebf_members", {"brace.KLx": 2000, "brace.KLy": 2000}, {"effective_length"}),
            ("seismic_brace", {"Fcre": 205}, set()),  # the lengths give 205.9
            ("seismic_brace", {"Fcre": 150}, {"buckling_stress"}),
            ("v_brace_beam", {"brace.Fcre": 290}, {"buckling_stress"}),
            ("ebf_members", {"position": "column"}, {"rigid_brace"}),
            ("guideline_column", {"K_across": 0.7}, {"length_factor"}),
            ("guideline_column", {"P_limit": 3000}, {"force_limit"}),
            ("guideline_column", {"P_limit": 3100}, set()),
        ],
    )
    def test_a_favourable_assumption_is_confirmed(self, name, changes, asked):
        assert waiting(outcome(name, **changes)) == asked

    def test_a_guideline_tie_is_not_too_slender(self):
        # r 45.84, so 300 is 13,752
        tie = {"frame": "OCBF", "layout": "diagonal", "tension_only": True, "T_amplified": 500}
        assert outcome("guideline_brace", **tie, span=13_750).verdict == "pass"
        assert failed(outcome("guideline_brace", **tie, span=13_760)) == {"slenderness"}

    def test_a_guideline_beam_needs_the_stitches_of_paired_braces(self):
        assert "connectors" in reasons(outcome("guideline_v_brace_beam", brace__section="2UNP100"))


class TestLinks:
    AT_COLUMN = {
        **{"section": plates(400, 250, 20, 8), "e": 700, "drift": 4, "Vu": 200, "brace_strength": 60},
        **{"end_stiffeners__width": 120, "stiffeners__width": 120, "stiffeners__spacing": 175},
        **{"position": "end", "fixed_to_column": True, "allowable_moment": 260, "allowable_shear": 600},
    }

    def test_the_moment_at_a_haunch(self):
        # 0.4·1.25·1.1·240·2880·(700 + 3·300)/2
        result = outcome("guideline_link", **self.AT_COLUMN, haunch=300)
        assert failed(result) == {"connection_moment"}
        assert values(result)["connection_moment_required"] == near(304.1)

    def test_a_fixed_link_needs_its_haunch(self):
        assert "13-4-4" in reasons(outcome("guideline_link", **self.AT_COLUMN))

    def test_an_overloaded_link_does_not_relieve_its_brace(self):
        assert values(outcome("guideline_outside_link", link_shear=900))["P"] == near(390 + 80)

    def test_the_stiffness_of_its_braces(self):
        # 10·1.15·442.56/0.38/(0.75·0.9)
        assert values(outcome("ebf_link"))["brace_stiffness_required"] == near(19_842)
        assert failed(outcome("ebf_link", brace_stiffness=19_700)) == {"brace_stiffness"}

    def test_a_link_of_1392(self):
        # Vp = 0.6·240·3600. The limits take Fy alone: 0.38 and 2.45 of √(E/240).
        result = outcome("ebf_link", code=OLD)
        limits = [result.state(id).capacity.number() for id in ("flange_compact", "web_compact", "shear")]
        assert (result.verdict, limits) == ("pass", near([10.97, 70.73, 0.9 * 518.4]))
        assert values(outcome("ebf_members", code=OLD))["adjusted_shear"] == near(1.25 * 1.15 * 410.1)

    @pytest.mark.parametrize(("depth", "broken"), [(599, set()), (600, {"stiffener_sides"})])
    def test_1392_pairs_the_stiffeners_sooner(self, depth, broken):
        deep = {"link__section__d": depth, "brace_strength": 200, "stiffeners__number": 4}
        assert failed(outcome("ebf_link", code=OLD, **deep)) == broken


def test_a_dual_system_carries_the_whole_shear():
    assert failed(outcome("guideline_dual_system", braced_frame_strength=1679)) == {"together"}
    assert outcome("guideline_dual_system", braced_frame_strength=1680).verdict == "pass"


def test_a_larger_column_above_is_not_counted_on():
    ratios = [values(outcome("guideline_moment_frame", Z_above=Z))["column_beam_ratio"] for Z in (None, 9e6)]
    assert ratios == near([2112.5 / 580.14] * 2)


def test_uplift_on_a_guideline_base():
    assert "300" in reasons(outcome("guideline_column_base", Tu=300))
    assert failed(outcome("guideline_column_base", Tu=300, allowable_tension=299)) == {"tension"}


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("seismic_base", {"fixed": False}, "Mu"),
        ("v_brace_beam", {"frame": "OCBF", "amplified": 0}, "amplified"),
        ("ebf_link", {"stiffeners.number": 30, "stiffeners.thickness": 30}, "stiffeners.number"),
        ("ebf_members", {"Lb": 6001}, "Lb"),
        ("guideline_link", {"haunch": 200}, "haunch"),
        ("guideline_link", {"position": "end", "fixed_to_column": True, "haunch": 5100}, "haunch"),
        ("guideline_column", {"P_amplified": 1300}, "P_amplified"),
        ("guideline_brace", {"tension_share": 0, "P_amplified": 100}, "P_amplified"),
        ("guideline_column_splice", {"distance": 1751}, "distance"),
        ("guideline_moment_frame", {"clear_span": 400, "hinge": 0}, "clear_span"),
    ],
)
def test_contradictions_are_refused(name, changes, field):
    assert list(errors(example(name, **changes))) == [field]
