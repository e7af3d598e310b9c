"""2IPE and toe-to-toe 2UNP in the plain member checks, in seismic frames, on gussets and on base plates.

IPE180: A 2,395, bf 91, tf 8, tw 5.3, h 146, rx 74.2, ry 20.5. UNP120: A 1,700, bf 55, tf 9, tw 7, x̄ 16.1, Iy 43.2 cm⁴.
"""

import math

import pytest

from tests.design_checks.engine.running import errors, example, failed, near, outcome, values

SPACED = {"name": "2IPE180", "gap": 59}
COVERED = SPACED | {"cover_width": 200, "cover_thickness": 15}
TOES = {"name": "2UNP120", "toe_to_toe": True, "gap": 15}
FILLET = 0.75 * 0.6 * 0.490 / math.sqrt(2)  # kN for a mm of leg and of length, in E70


def waiting(result):
    return {item.id for item in result.confirmations if not item.confirmed}


def reasons(result):
    return " ".join(map(str, result.not_checked))


def buckling(slenderness, area):
    return 0.9 * 0.658 ** (240 * slenderness**2 / (math.pi**2 * 200_000)) * 0.240 * area


class TestMembers:
    @pytest.mark.parametrize("section", ["2IPE180", "2 IPE 180", "۲IPE180", SPACED, TOES])
    @pytest.mark.parametrize(
        ("check", "loads"),
        [
            ("column", {"Pu": 100}),
            ("tension_member", {"Tu": 100}),
            ("beam", {"Mu": 5, "Vu": 5}),
            ("beam_column", {"Pu": 100, "Mu": 5, "Muy": 0, "Vu": 5, "Vuy": 0}),
        ],
    )
    def test_a_plain_check_takes_a_pair_and_asks_what_joins_it(self, check, loads, section):
        result = outcome(check, section=section, **loads)
        assert result.verdict == "incomplete"
        assert "pair_joined" in waiting(result) or "built-up member" in reasons(result)

    def test_a_tie_s_gusset_lies_between_the_toes(self):
        assert values(outcome("tension_member", section=TOES))["U"] == near(1 - (55 - 16.1) / 210)

    def test_any_other_check_points_to_those_that_take_it(self):
        assert "base plates take it" in errors(example("shear_tab", beam__section="2IPE180"))["beam.section"]


class TestSeismicColumn:
    def column(self, section, **more):
        loads = {"KLx": 3000, "KLy": 3000, "Pu": 400, "Pu_amplified": 700, "Tu_amplified": 300}
        return outcome("seismic_column", section=section, height=3200, **loads | more)

    def test_a_battened_pair_in_a_braced_frame(self):
        result = self.column(SPACED, connectors={"spacing": 500})
        assert result.state("buckling_x").capacity.number() == near(buckling(3000 / 74.2, 4790))
        assert result.state("flange_compact").demand.number() == near(45.5 / 8)
        assert result.state("plastic_shear").demand.number() == near(2 * 0.240 * 2 * 166.4e3 / 3200)
        assert (result.verdict, waiting(result)) == ("incomplete", {"pair_plates"})
        confirmed = ["capacity_limited", "pair_plates"]
        assert self.column(SPACED, connectors={"spacing": 500}, confirmed=confirmed).verdict == "pass"

    @pytest.mark.parametrize(
        ("more", "reason"),
        [
            ({}, "give their spacing"),
            ({"connectors": {"spacing": 500}, "code": "aisc360-16"}, "lacing"),
            ({"connectors": {"spacing": 500}, "both_axes": True}, "open axis"),
        ],
    )
    def test_what_is_not_evaluated_is_said(self, more, reason):
        assert reason in reasons(self.column(SPACED, **more))

    @pytest.mark.parametrize("frame", ["IMF", "SMF"])
    def test_a_ductile_moment_frame_takes_cover_plates_and_no_battens(self, frame):
        assert "one_piece" in failed(self.column(SPACED, frame=frame))
        assert "one_piece" in failed(self.column("2IPE180", frame=frame, connectors={"spacing": 300}))
        covered = self.column(COVERED, frame=frame, Pu_amplified=500)
        assert covered.state("one_piece").ok
        assert "continuous_welds" in waiting(covered)

    @pytest.mark.parametrize(
        ("frame", "limit"),
        [("SCBF", 0.65 * math.sqrt(200_000 / 288)), ("OMF", 1.12 * math.sqrt(200_000 / 240))],
    )
    def test_a_cover_plate_is_the_flange_of_a_box(self, frame, limit):
        result = self.column(COVERED | {"cover_thickness": 6}, frame=frame)
        assert result.state("cover_compact").ratio == near(200 / 6 / limit)
        assert result.state("yielding").capacity.number() == near(0.9 * 0.240 * (4790 + 2400))

    @pytest.mark.parametrize(
        ("section", "more", "field"),
        [
            ({"name": "IPB300", "cover_width": 200, "cover_thickness": 10}, {}, "section.cover_width"),
            (SPACED | {"cover_width": 200}, {}, "section.cover_thickness"),
            (COVERED | {"cover_width": 108}, {}, "section.cover_width"),
            (COVERED, {"connectors": {"spacing": 500}}, "connectors"),
        ],
    )
    def test_cover_plates_that_cannot_be(self, section, more, field):
        assert set(errors(example("seismic_column", section=section, **more))) == {field}


class TestSeismicBrace:
    def brace(self, **more):
        loads = {"Pu": 300, "Tu": 300, "effective_area": 3400}
        return outcome("seismic_brace", section=TOES, **loads | more)

    def test_its_expected_strengths_and_stitches(self):
        # About x, 4000/46.2 = 86.6; about y, ry = √(15.9² + 46.4²) = 49.1. Stitches: 0.4 × 86.6 × 15.9 = 551.
        result = self.brace(connectors={"spacing": 540})
        Fcre = 0.658 ** (288 * 86.6**2 / (math.pi**2 * 200_000)) * 0.288
        found = values(result)
        assert (found["expected_tension"], found["expected_compression"]) == near((979, 1.14 * Fcre * 3400))
        assert found["protected_end"] == near(125)
        assert (failed(result), waiting(result)) == (set(), {"stitches", "pair_plates"})
        assert failed(self.brace(connectors={"spacing": 565})) == {"stitches"}

    def test_without_stitches_it_is_incomplete(self):
        assert "give their spacing" in reasons(self.brace())
        assert "give their spacing" in reasons(outcome("v_brace_beam", brace__section=TOES))


class TestGussets:
    @pytest.mark.parametrize("check", ["brace_gusset", "chevron_gusset", "x_gusset"])
    def test_the_toes_are_welded_to_the_gusset(self, check):
        typed = example(check)
        t, lap = typed["gusset"]["thickness"], typed["welded"]["lap"]
        U = 3 * lap**2 / (3 * lap**2 + 120**2) * (1 - (55 - 16.1) / lap)
        for gap, net in ((t, 3400), (0, 3400 - 2 * 9 * (t + 3))):
            result = outcome(check, brace__section=TOES | {"gap": gap})
            assert result.state("brace_rupture").capacity.number() == near(0.75 * 0.370 * U * net)
            # The toe is 9 − 0.08 × 27.5 = 6.8 thick.
            assert result.state("brace_base_metal").capacity.number() == near(
                0.75 * 0.6 * 0.370 * 6.8 * 4 * lap
            )
            assert not result.not_checked

    def test_the_gap_is_the_gusset_s_thickness(self):
        assert set(errors(example("brace_gusset", brace__section=TOES | {"gap": 40}))) == {
            "brace.section.gap"
        }

    def test_toes_cannot_be_bolted(self):
        bolted = {"bolt": {"grade": "8.8", "diameter": 20}, "rows": 3, "pitch": 70, "end_distance": 40}
        result = outcome("brace_gusset", brace__section=TOES, welded=None, bolted=bolted)
        assert (result.verdict, "give its welds" in reasons(result)) == ("incomplete", True)

    def test_a_built_up_column_leaves_only_its_own_side_unchecked(self):
        result = outcome("brace_gusset", column__section={"name": "2IPE240", "gap": 60})
        assert (result.verdict, "built-up column" in reasons(result)) == ("incomplete", True)
        assert values(result)["Hc"] == near(values(outcome("brace_gusset"))["Hc"])  # an IPB240 is as deep


class TestBasePlate:
    def base(self, column, **more):
        return outcome("base_plate", column=column, **{"Pu": 1100, "Mu": 0, "Vu": 0} | more)

    @pytest.mark.parametrize(
        ("column", "reach"),
        [
            (SPACED, (550 - 0.95 * 180) / 2),
            ("2IPE270", (550 - 0.95 * 270) / 2),
            ({"name": "2UNP300", "toe_to_toe": True}, (500 - 0.95 * 200) / 2),
        ],
    )
    def test_the_plate_bends_from_the_pair_s_outer_faces(self, column, reach):
        pressure = 1100e3 / (550 * 500)  # and ST37 yields at 215 MPa in a plate of 55
        assert values(self.base(column))["t_required"] == near(reach * math.sqrt(2 * pressure / (0.9 * 215)))

    def test_a_spaced_pair_is_closed_at_its_base(self):
        assert "pair_closed" in waiting(self.base(SPACED))
        assert "pair_closed" not in waiting(self.base("2IPE180"))

    @pytest.mark.parametrize(
        ("column", "flange", "web"),
        [(SPACED, 3 * 91 - 5.3, 2 * 146), (COVERED, 200 + 91 - 5.3, 2 * 146), (TOES, 110, 240)],
    )
    def test_only_fillets_that_can_be_reached_count(self, column, flange, web):
        result = self.base(column, weld="fillet", leg=6)
        found = [result.state(id).capacity.number() for id in ("flange_weld", "web_weld")]
        assert found == near([FILLET * 6 * flange, FILLET * 6 * web])

    def test_stiffeners_run_past_the_outer_tips(self):
        ribs = {"thickness": 15, "height": 250, "leg": 8, "grade": "ST37"}
        pair = self.base(SPACED, stiffeners=ribs)
        one = self.base({"shape": "I", "d": 180, "bf": 241, "tf": 8, "tw": 5.3}, stiffeners=ribs)
        assert pair.state("stiffener_bending").ratio == near(one.state("stiffener_bending").ratio)
        assert "wider than the column" in reasons(self.base(COVERED | {"cover_width": 270}, stiffeners=ribs))

    def test_no_rod_stands_between_the_two_or_in_a_cover_plate(self):
        wide = {"name": "2IPE300", "gap": 190}
        assert "anchor_offset" in errors(
            example("base_plate", column=wide, anchor_offset=60, anchors__spacing=60)
        )
        assert "anchor_offset" in errors(example("base_plate", column=COVERED, anchor_offset=120))
        assert "plate.B" in errors(example("base_plate", column=wide | {"gap": 210}))
