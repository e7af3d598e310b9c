import pytest

from inspections.as_built import queries
from inspections.as_built.models import AsBuiltCalculation, AsBuiltMeasurement
from inspections.as_built.services import measure
from inspections.nonconformances import services as ncr
from inspections.plans import services as plans
from inspections.requirements.services import recompute
from inspections.welds.services import update_weld
from qa_project.core.errors import Forbidden
from qa_project.kit.messages import InputError, Text
from tests.planning import part, planned, revised
from tests.welding import WELDED

pytestmark = pytest.mark.with_topics("plans", "nonconformances")


def found(team, piece, key, ordinal=1, **sizes):
    return measure(team.qa, part(piece, key, ordinal), **sizes)[-1].nonconformance


def decide(team, nonconformance, remedy="use_as_is"):
    ncr.propose(team.contractor, nonconformance, remedy=remedy, note="Proposed")
    ncr.decide(team.engineer, nonconformance, remedy=remedy, note="Decided")


def problem(nonconformance):
    calculation = queries.calculation_of(nonconformance)
    assert (calculation.verdict, calculation.result) == ("not_recomputed", None)
    return str(Text.from_json(calculation.problems[0]))


def test_an_undersized_fillet_loses_strength_in_proportion(project, team):
    record, piece = planned(project, team, "weld")
    built = queries.calculation_of(found(team, piece, "weld", size=6, length=200)).result
    designed = record.in_force.result.state("weld")
    assert built.state("weld").ratio == pytest.approx(designed.ratio * (8 * 250) / (6 * 200))


def test_a_shallow_cut_keeps_more_of_the_plastic_modulus(project, team):
    _record, piece = planned(project, team, "rbs")
    built = queries.calculation_of(found(team, piece, "rbs", c=20)).result
    Z = 250 * 20 * 480 + 10 * 460**2 / 4
    assert built.values["Z_rbs"].value == pytest.approx(Z - 2 * 20 * 20 * 480)
    assert (built.verdict, built.state("c_least").ratio) == ("fail", pytest.approx(0.1 * 250 / 20))


def test_a_missing_bolt_costs_a_row_and_a_short_distance_is_taken_as_measured(project, team):
    _record, piece = planned(project, team, "bolted_lap")
    calculation = queries.calculation_of(found(team, piece, "bolts", bolts=5, end_distance=24))
    [group] = calculation.result.bolt_groups
    assert (group.count, group.edge_distance, calculation.verdict) == (4, 24, "fail")


def test_measurements_on_one_joint_join_and_are_applied_together(project, team):
    record, piece = planned(project, team, "shear_tab")
    first = found(team, piece, "plate_welds", 1, size=5)
    assert found(team, piece, "plate_welds", 2, size=6) == first
    assert found(team, piece, "bolts", edge_distance=30) == first
    inputs = queries.calculation_of(first).inputs
    assert (inputs["leg"], inputs["edge_distance"], inputs["end_distance"]) == (5, 30, 40)

    found(team, piece, "plate_welds", 1, size=9)
    assert queries.calculation_of(first).inputs["leg"] == 6
    found(team, piece, "plate_welds", 2, size=9)
    assert queries.calculation_of(first).inputs["leg"] == 7

    plans.apply(team.qc, record, pieces=[piece], ends="end")
    [other_end] = measure(team.qc, piece.welds.get(number="B1").planned_part, size=4)
    assert other_end.nonconformance != first
    assert recompute(project) == 0


@pytest.mark.parametrize(
    ("kind", "key", "sizes", "why"),
    [
        ("rbs", "flange_welds", {"length": 200}, "no input for this"),
        ("bueep", "bolts", {"bolts": 7}, "no input for this"),
        ("shear_tab", "plate_welds", {"size": 6, "length": 200}, "no input for this"),
        ("shear_tab", "plate_welds", {"size": 0}, "cannot take"),
        ("shear_tab", "bolts", {"bolts": 1}, "cannot take"),
        ("bolted_lap", "bolts", {"end_distance": 5}, "cannot take"),
        ("rbs", "rbs", {"c": 130}, "too deep"),
    ],
)
def test_what_the_check_cannot_take_is_not_recomputed(project, team, client_as, kind, key, sizes, why):
    _record, piece = planned(project, team, kind)
    nonconformance = found(team, piece, key, **sizes)
    assert why in problem(nonconformance)
    page = client_as(team.engineer).get(nonconformance.get_absolute_url()).text
    assert 'data-verdict="not_recomputed"' in page
    assert "Check passes" not in page


def test_work_made_to_an_earlier_revision_is_not_taken_to_meet_this_one(project, team):
    record, piece = planned(project, team, "shear_tab")
    update_weld(team.contractor, piece.welds.get(number="A1"), welders=["W1"], weld_date=WELDED)
    plans.apply(team.qc, revised(team, record, leg=9), superseded=True)
    nonconformance = found(team, piece, "bolts", end_distance=35)
    assert "A1" in problem(nonconformance)
    found(team, piece, "plate_welds", 1, size=7)
    assert queries.calculation_of(nonconformance).result.welds[0].size == 7


def test_a_passing_calculation_accepts_nothing_and_use_as_is_stores_it(project, team, client_as):
    record, piece = planned(project, team, "rbs")
    nonconformance = found(team, piece, "rbs", c=48)
    assert queries.calculation_of(nonconformance).verdict == "pass"
    assert piece.requirements.get(code="NCR").is_open
    assert not AsBuiltCalculation.objects.exists()

    decide(team, nonconformance)
    stored = AsBuiltCalculation.objects.get()
    assert (stored.decision.by, stored.result.flange_cuts[0].c) == (team.engineer, 48)

    later = found(team, piece, "rbs", a=100)
    assert later != nonconformance
    assert [queries.calculation_of(later).inputs[name] for name in "ac"] == [100, 48]
    plans.apply(team.qc, revised(team, record, b=400), superseded=True)
    assert queries.calculation_of(nonconformance) == stored
    page = client_as(team.viewer).get(f"{nonconformance.get_absolute_url()}as-built/").text
    assert "Stored with the decision" in page
    assert 'data-verdict="pass"' in page


def test_what_was_repaired_or_raised_in_error_leaves_the_calculation(project, team):
    _record, piece = planned(project, team, "rbs")
    repaired = found(team, piece, "rbs", c=40)
    decide(team, repaired, "repair")
    ncr.report_done(team.contractor, repaired, note="Ground to depth")
    ncr.close(team.qa, repaired, note="Seen")
    ncr.withdraw(team.qa, found(team, piece, "rbs", b=300), note="Another beam")
    inputs = queries.calculation_of(found(team, piece, "rbs", a=140)).inputs
    assert [inputs[name] for name in "abc"] == [140, 380, 50]
    assert not AsBuiltCalculation.objects.exists()


def test_refusals_and_repeats(project, team):
    _record, piece = planned(project, team, "shear_tab")
    weld = part(piece, "plate_welds")
    with pytest.raises(Forbidden):
        measure(team.contractor, weld, size=5)
    for sizes in ({}, {"size": 7}, {"size": -1}, {"size": float("nan")}, {"c": 5}):
        with pytest.raises(InputError):
            measure(team.qa, weld, **sizes)
    assert measure(team.qa, weld, size=6.9) == measure(team.qa, weld, size=6.9)
    assert (AsBuiltMeasurement.objects.count(), piece.nonconformances.count()) == (1, 1)


def test_the_api_measures_and_answers_both_calculations(project, team, api_as):
    _record, piece = planned(project, team, "weld")
    api, url = api_as(team.qc), "/api/v1/projects/P/as-built/"
    [measurement] = api.post(url, {"part": part(piece, "weld").pk, "size": "۰٫۴ cm"}, format="json").json()
    assert (measurement["specified"], measurement["measured"]) == (8, 4)
    answer = api.get(f"{url}{measurement['id']}/calculation/").json()
    assert (answer["designed"]["verdict"], answer["verdict"], answer["decision"]) == ("pass", "fail", None)
