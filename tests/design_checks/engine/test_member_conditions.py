"""Members and composite members that must not pass, and sound ones that must. Fy is 240 unless given."""

import re

import pytest

from design_checks.engine.registry import checks, run
from tests.design_checks.engine.member_cases import beam, column, legs, member, pipe, plates, reasons
from tests.design_checks.engine.running import errors, example, failed, near, outcome, values

OLD = {"code": "mabhas10-1392"}
DECK = {"direction": "perpendicular", "rib_height": 75, "rib_width": 150}


def flat(d, t):
    return {"shape": "plate", "d": d, "t": t}


def diagram(*moments):
    return dict(zip(("start", "quarter", "middle", "three_quarters", "end"), moments, strict=True))


@pytest.mark.parametrize("check", [c for c in checks().values() if c.family in ("member", "composite")])
def test_a_mabhas_sheet_cites_mabhas_and_every_line_is_in_the_clause_table(check):
    for code in check.codes:
        result = run(check.example | {"code": code})
        for item in (*result.limit_states, *result.confirmations):
            assert item.basis != "unlisted", item.id
            assert code == "aisc360-16" or not re.match(r"AISC \S+ (Table )?[B-IL]", item.clause), item.id


class TestSteelMembers:
    def test_moments_with_compression_must_be_confirmed_as_second_order(self):
        typed = {"KLx": 8000, "KLy": 4000, "Lb": 4000, "Pu": 600, "Mu": 55}

        def verdict(**changes):
            return member("beam_column", "IPB200", **typed | changes).verdict

        assert [verdict(), verdict(Mu=0, Muy=5)] == ["incomplete", "incomplete"]
        assert [verdict(confirmed=["second_order"]), verdict(Mu=0)] == ["pass", "pass"]

    def test_a_deep_flat_buckles_in_shear(self):
        # h/t 100: Cv2 = 1.51·1.2·200000/(100²·240) = 0.151; 0.9·0.6·240·3600·0.151
        assert beam(flat(600, 6), Vu=300).state("shear_buckling").capacity.number() == near(70.45)
        assert "weak_shear_buckling" in failed(beam(flat(6, 600), Mu=0, Vu=0, Vuy=300))
        # Cv2 is 1 up to 1.1·√(1.2·200000/240) = 34.8
        assert failed(beam(flat(340, 10), Vu=480)) == set()
        assert failed(beam(flat(350, 10), Vu=480)) == {"shear_buckling"}

    def test_a_flat_held_sideways_can_still_twist(self):
        # J = 600·6³/3·0.994; Fez = (76923·42,930 + π²E·3600³/144/3000²)/(1.0801e8) = 31.2
        assert values(column(flat(600, 6), 3000, KLy=50))["Fe"] == near(31.2)

    @pytest.mark.parametrize("stiffeners", [None, {"spacing": 7000, "width": 150, "thickness": 15}])
    def test_a_web_past_260_fails_in_shear_too(self, stiffeners):
        girder = plates(2040, 400, 20, 7)
        assert failed(member("web_shear", girder, Vu=10, stiffeners=stiffeners)) == {"web_proportion"}

    def test_a_tabulated_property_cannot_outgrow_the_sizes(self):
        assert list(errors(example("beam", section={"name": "IPE300", "Zx": 1e6}))) == ["section.Zx"]
        assert list(errors(example("column", section={"name": "IPB240", "A": 15_000}))) == ["section.A"]

    def test_holes_and_slots_that_cannot_be(self):
        assert list(errors(example("tension_member", holes__thickness=4))) == ["holes.thickness"]
        assert list(errors(example("tension_member", holes__diameter=100))) == ["holes.diameter"]
        slotted = {"section": pipe(100, 5), "connection": "slotted", "slot": 95, "holes": None}
        assert list(errors(example("tension_member", **slotted))) == ["slot"]

    def test_one_bolt_makes_two_holes_in_a_pair(self):
        assert values(outcome("tension_member", section="2L100x10"))["An"] == near(2 * (1915 - 240))

    def test_shear_lag_is_no_lower_than_the_connected_share(self):
        # 1 − 28.2/40 = 0.295, against a leg of 1000/1915
        assert values(outcome("tension_member", connection_length=40))["U"] == near(0.522)

    def test_snug_connectors_need_a_firm_end(self):
        asked = [
            column("2L100x10", 3000, connectors={"spacing": 600, "type": type}).summary()["to_confirm"]
            for type in ("snug", "welded")
        ]
        assert asked == [["pair_ends"], []]

    def test_mabhas_takes_a_seamed_pipe_at_its_design_wall_in_shear(self):
        # 0.78·200000/(1000/4.65)^1.5 = 49.47 MPa on half of 15,629 mm²
        assert values(beam(pipe(1000, 5, rolled=True)))["Vn"] == near(386.6)

    def test_a_column_cannot_carry_more_than_its_storey(self):
        assert list(errors(example("second_order", Pnt=19_000))) == ["Pnt"]


class TestMomentGradient:
    @pytest.mark.parametrize(
        ("moments", "Cb"),
        [
            ((1, 1, 1, 1, 1), 1),  # these three are in the user note to F1
            ((1, 0.5, 0, -0.5, -1), 2.27),
            ((0, 0.25, 0.5, 0.75, 1), 1.667),
            ((0, 0.75, 1, 0.75, 0), 1.136),  # a uniform load: 12.5/11
        ],
    )
    def test_cb_from_a_diagram(self, moments, Cb):
        result = beam("IPE300", 8000, moment_diagram=diagram(*moments))
        assert values(result)["Cb"] == near(Cb)
        assert values(result)["Mn"] == near(Cb * values(beam("IPE300", 8000))["Mn"])

    def test_unequal_flanges_in_reverse_curvature_gain_nothing_and_are_checked_both_ways(self):
        girder = plates(600, 300, 16, 8, bf_bottom=160)
        result = beam(girder, 6000, Mu=250, moment_diagram=diagram(250, 130, 10, -110, -230))
        assert values(result)["Cb"] == 1
        assert result.state("reversed_ltb").ratio == near(beam(girder, 6000, Mu=-230).state("ltb").ratio)
        assert failed(result) == {"reversed_ltb"}

    def test_it_is_refused_with_cb_or_with_no_moment(self):
        assert list(errors(example("beam", moment_diagram=diagram(0, 1, 1, 1, 0)))) == ["Cb"]
        empty = example("beam", Cb=1, moment_diagram=diagram(0, 0, 0, 0, 0))
        assert list(errors(empty)) == ["moment_diagram.middle"]


class TestThe1392Edition:
    def test_the_solved_torsional_buckling(self):
        assert values(column("IPB300", 2500, **OLD))["torsional_buckling"] == near(3061)

    def test_a_tee_couples_its_critical_stresses(self):
        # A 4850; J 286667; ro² 6979; H 0.7915. Fcry 192.3 and Fcrz 651.5 give Fcr 178.3.
        result = column(plates(200, 200, 15, 10, "tee"), 3000, **OLD)
        assert values(result)["flexural_torsional_buckling"] == near(0.9 * 178.3 * 4.85)

    @pytest.mark.parametrize(
        ("lap", "U"), [(200, 1), (199, 0.87), (150, 0.87), (149, 0.75), (100, 0.75), (99, None)]
    )
    def test_a_flat_with_side_welds(self, lap, U):
        result = member(
            "tension_member",
            flat(100, 20),
            Fu=370,
            connection="side_welds",
            connection_length=lap,
            Tu=1,
            **OLD,
        )
        assert (result.verdict, values(result)["U"]) == (("pass", U) if U else ("fail", 0.75))

    def test_a_welded_box_is_slender_from_1_40(self):
        box = legs("box", 440, 440, 10)  # 42, between 40.4 and 43.0
        assert [column(box, 3000, **more).verdict for more in ({}, OLD)] == ["pass", "incomplete"]

    @pytest.mark.parametrize("section", ["L100x10", plates(200, 200, 15, 10, "tee"), plates(600, 500, 6, 10)])
    def test_tees_angles_and_slender_flanges_in_bending_are_not_covered(self, section):
        assert [beam(section, **more).verdict for more in ({}, OLD)] == ["pass", "incomplete"]

    def test_a_beam_has_the_lengths_of_the_textbook_s_table(self):
        found = values(beam("IPE400", 3000, **OLD))
        assert [found["Lp"], found["Lr"]] == near([2010, 6540], 0.01)


class TestComposite:
    def test_a_long_encased_column_keeps_its_interaction(self):
        typed = OLD | {"section": "IPB200", "KLx": 8000, "KLy": 8000, "Pu": 1575, "Mux": 253, "Muy": 0}
        bars = {"number": 4, "diameter": 20, "edge": 45}
        result = outcome("encased_column", **typed, bars=bars, encasement__width=400, encasement__depth=400)
        # (1575 − 1145)/(1853 − 1145) + 253/280.6
        assert result.state("interaction").ratio == near(1.51)

    def test_studs_are_counted_over_half_the_span_at_most(self):
        result = outcome("composite_beam", connectors__spacing=600, Mu=230, shear_span=7000)
        assert (values(result)["connectors"], result.governing.ratio) == (5, near(1.09))

    def test_a_continuous_beam_must_say_where_its_moment_is_zero(self):
        hogging = {"Mu_negative": 50, "Lb_negative": 1000}
        assert "zero moment" in reasons(outcome("composite_beam", **hogging))
        assert outcome("composite_beam", **hogging, shear_span=2800).verdict == "pass"

    def test_rows_of_studs_cannot_share_a_rib(self):
        def typed(spacing, **deck):
            return example(
                "composite_beam", deck=DECK | deck, connectors__height=120, connectors__spacing=spacing
            )

        assert "rib of its own" in reasons(run(typed(150)))
        assert list(errors(typed(150, pitch=300))) == ["connectors.spacing"]
        assert not run(typed(300, pitch=300)).not_checked

    def test_a_rib_along_the_beam_widens_for_each_further_stud(self):
        deck = DECK | {"direction": "parallel", "rib_width": 125}  # needs 50 + 4·19
        two = {"connectors__per_row": 2, "connectors__gauge": 80, "connectors__height": 120}
        assert failed(outcome("composite_beam", deck=deck, **two)) == {"rib_width"}

    def test_a_three_inch_deck_with_three_quarter_inch_studs_passes(self):
        deck = DECK | {"rib_height": "3 in", "rib_width": "6 in"}
        studs = {"diameter": "0.75 in", "height": "4.5 in", "spacing": "12 in"}
        typed = {"code": "aisc360-16", "fc": "3 ksi", "slab": "2 in", "Mu": 150}
        confirmed = ["point_loads", "deck_fixing"]
        assert (
            outcome("composite_beam", deck=deck, connectors=studs, confirmed=confirmed, **typed).verdict
            == "pass"
        )

    def test_limits_on_studs(self):
        assert failed(
            outcome("composite_beam", connectors__diameter=28, connectors__height=112, slab=130)
        ) == {"stud_diameter"}
        assert "side_cover" in failed(outcome("composite_beam", spacing_left=None, edge_left=30))
        thin = legs("box", 300, 300, 6)
        assert "stud_to_wall" in failed(outcome("filled_load_transfer", section=thin))

    @pytest.mark.parametrize(
        ("name", "changes", "path"),
        [
            ("filled_load_transfer", {"connectors__height": 200}, "connectors"),
            ("encased_beam", {"connectors__height": 200}, "connectors"),
            (
                "filled_load_transfer",
                {"connectors__per_row": 24, "connectors__number": 24},
                "connectors.per_row",
            ),
            ("encased_column", {"bars__edge": 20}, "bars.edge"),
            ("composite_beam", {"spacing_left": 100}, "spacing_left"),
            ("composite_beam", {"w_wet": 5}, "w_finishes"),
        ],
    )
    def test_what_cannot_be_built_is_refused(self, name, changes, path):
        assert list(errors(example(name, **changes))) == [path]

    def test_a_load_on_plain_fill_spreads_one_way(self):
        reach = [
            outcome("filled_load_transfer", steel_share=share).state("introduction_length").capacity.number()
            for share in (1, 0)
        ]
        assert reach == [1600, 800]

    def test_an_unshored_beam_carries_the_wet_concrete_alone(self):
        # 5·8·7000⁴/(384·200000·83.56e6) = 14.97, against 7000/360
        result = outcome("composite_beam", w_wet=8, w_finishes=0)
        assert result.state("wet_deflection").demand.number() == near(14.97)
        live = result.state("deflection").demand.number()
        assert result.state("total_deflection").demand.number() == near(14.97 + live)
