from datetime import timedelta

import pytest

from inspections.ndt.services import correct_result
from inspections.requirements.services import dispose, recompute
from inspections.rulebook import services as rules
from inspections.sampling import services
from inspections.sampling.lots import draw_replays
from inspections.sampling.models import Lot
from inspections.welds import services as register
from inspections.welds.models import Piece, Welder
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit import clock
from qa_project.kit.messages import InputError
from tests.projects import make_project, make_team
from tests.welding import MOMENT, SPLICE, make_weld, make_welds, record, repair, row


def states(welds, code):
    return sorted(row(weld, code).state for weld in welds)


def due(welds, code):
    return [weld for weld in welds if row(weld, code).state == "due"]


def welder(project, stamp="W1"):
    return Welder.objects.get(project=project, stamp=stamp)


def earn_reduction(project, team, stamp="W1", rate=25):
    record(team.qa, make_welds(project, team, 40, welders=[stamp]), "UT")
    return services.approve_reduction(team.engineer, welder(project, stamp), rate=rate)


def new_welds(project, team, count=4, **values):
    return make_welds(project, team, count, **({"weld_date": project.today()} | values))


@pytest.fixture(autouse=True)
def rows_agree_with_the_records(project):
    yield
    assert recompute(project) == 0


class TestLots:
    def test_nothing_is_drawn_or_cleared_until_the_lot_is_full(self, project, team):
        welds = make_welds(project, team, 3, MOMENT)
        assert states(welds, "MT") == ["in_lot"] * 3
        welds.append(make_weld(project, team, MOMENT))
        assert states(welds, "MT") == ["due", "in_lot", "in_lot", "in_lot"]
        assert draw_replays(project, Lot.objects.get())
        record(team.qa, due(welds, "MT"), "MT")
        assert states(welds, "MT") == ["accepted", "passed_over", "passed_over", "passed_over"]

    def test_each_welder_has_a_lot_and_an_unwelded_weld_has_none(self, project, team):
        make_welds(project, team, 5, MOMENT)
        make_weld(project, team, MOMENT, welders=["W2"])
        assert row(make_weld(project, team, MOMENT, welders=[], weld_date=None), "MT").state == "waiting"
        lots = [(lot.welder.stamp, lot.members.count(), lot.state) for lot in Lot.objects.order_by("number")]
        assert lots == [("W1", 4, "testing"), ("W1", 1, "open"), ("W2", 1, "open")]

    def test_only_qa_closes_a_lot_early_and_only_once(self, project, team):
        welds = make_welds(project, team, 2, MOMENT)
        with pytest.raises(Forbidden):
            services.close_lot(team.contractor, Lot.objects.get())
        services.close_lot(team.qa, Lot.objects.get())
        assert states(welds, "MT") == ["due", "in_lot"]
        with pytest.raises(Conflict):
            services.close_lot(team.qa, Lot.objects.get())

    def test_a_rejected_sample_makes_the_rest_due_even_after_its_repair(self, project, team):
        welds = make_welds(project, team, 4, MOMENT)
        [sample] = due(welds, "MT")
        record(team.qa, sample, "MT", "rejected")
        repair(team, sample)
        record(team.qa, sample, "MT")
        assert states(welds, "MT") == ["accepted", "due", "due", "due"]

    def test_testing_another_weld_does_not_stand_in_for_the_drawn_one(self, project, team):
        welds = make_welds(project, team, 4, MOMENT)
        record(team.qa, next(weld for weld in welds if weld not in due(welds, "MT")), "MT")
        assert states(welds, "MT") == ["accepted", "due", "in_lot", "in_lot"]

    def test_an_extra_test_that_rejects_fails_an_open_lot(self, project, team):
        welds = make_welds(project, team, 2, MOMENT)
        record(team.qa, welds[0], "MT", "rejected")
        assert states(welds, "MT") == ["due", "rejected"]

    def test_voiding_the_samples_result_takes_back_what_it_cleared(self, project, team):
        welds = make_welds(project, team, 4, MOMENT)
        [result] = record(team.qa, due(welds, "MT"), "MT")
        correct_result(team.qa, result, reason="Another weld", verdict="void")
        assert states(welds, "MT") == ["due", "in_lot", "in_lot", "in_lot"]

    def test_a_draw_cannot_be_dodged(self, project, team):
        [sample] = due(make_welds(project, team, 4, MOMENT), "MT")
        for change in ({"welders": ["W2"]}, {"connection": "splice"}):
            with pytest.raises(InputError, match="only a QA inspector"):
                register.update_weld(team.contractor, sample, **change)
        with pytest.raises(Conflict):
            register.remove_weld(team.qa, sample, reason="Gone")
        register.update_weld(team.qa, sample, connection="splice", reason="Misread drawing")
        assert row(sample, "MT").state == "due"

    def test_an_altered_draw_does_not_replay(self, project, team):
        make_welds(project, team, 4, MOMENT)
        lot = Lot.objects.get()
        lot.members.update(drawn=True)
        assert not draw_replays(project, lot)
        recompute(project)

    def test_raising_the_rate_samples_passed_welds_again(self, project, team):
        welds = make_welds(project, team, 4, MOMENT)
        record(team.qa, due(welds, "MT"), "MT")
        rules.tighten_rule(team.engineer, project, "MT", rate=75)
        assert "passed_over" not in states(welds, "MT")
        assert Lot.objects.get(rate=75).members.filter(drawn=True).count() == 3


class TestRecord:
    def test_only_the_first_ut_of_an_original_weld_that_needs_ut_counts(self, project, team):
        weld, thin = make_weld(project, team), make_weld(project, team, thickness=6)
        record(team.qa, thin, "UT", "rejected")
        record(team.qa, weld, "UT", "rejected")
        repair(team, weld)
        record(team.qa, weld, "UT")
        assert [(w.stamp, w.tested, w.rejected) for w in Welder.objects.all()] == [("W1", 1, 1), ("W9", 0, 0)]

    def test_a_long_weld_counts_in_pieces_for_both_its_welders(self, project, team):
        weld = make_weld(project, team, length=3100, welders=["W1", "W2"])
        crossing = {"start": 590, "length": 20, "depth": None, "rejectable": True}
        harmless = crossing | {"start": 2000, "rejectable": False}
        record(team.qa, weld, "UT", "rejected", indications=[crossing, harmless])
        assert [(w.tested, w.rejected) for w in Welder.objects.all()] == [(11, 2), (11, 2)]


class TestReduction:
    def test_it_needs_forty_pieces_the_engineer_and_a_rate_from_25(self, project, team):
        record(team.qa, make_welds(project, team, 39), "UT")
        with pytest.raises(Conflict, match="1 more"):
            services.approve_reduction(team.engineer, welder(project), rate=25)
        record(team.qa, make_weld(project, team), "UT", "rejected")
        assert Notice.objects.filter(user=team.engineer).count() == 1
        with pytest.raises(Forbidden):
            services.approve_reduction(team.admin, welder(project), rate=25)
        with pytest.raises(InputError):
            services.approve_reduction(team.engineer, welder(project), rate=24)
        assert states(new_welds(project, team), "UT") == ["due"] * 4
        evidence = services.approve_reduction(team.engineer, welder(project), rate=25).evidence
        assert (evidence["tested"], evidence["rejected"], len(evidence["tests"])) == (40, 1, 40)

    def test_two_in_forty_is_refused(self, project, team):
        record(team.qa, make_welds(project, team, 2), "UT", "rejected")
        record(team.qa, make_welds(project, team, 38), "UT")
        with pytest.raises(Conflict, match="outside the limit"):
            services.approve_reduction(team.engineer, welder(project), rate=25)

    def test_it_is_never_retroactive(self, project, team):
        entered_before = new_welds(project, team, 1)
        earn_reduction(project, team)
        welded_before = new_welds(project, team, 1, weld_date=project.today() - timedelta(days=1))
        undated = new_welds(project, team, 1, weld_date=None)
        assert states(entered_before + welded_before + undated, "UT") == ["due"] * 3
        assert states(new_welds(project, team, 1), "UT") == ["in_lot"]

    def test_a_shared_weld_is_sampled_only_if_both_welders_are_reduced(self, project, team):
        earn_reduction(project, team)
        assert states(new_welds(project, team, 1, welders=["W1", "W2"]), "UT") == ["due"]
        earn_reduction(project, team, "W2")
        [shared] = new_welds(project, team, 1, welders=["W1", "W2"])
        assert (row(shared, "UT").state, shared.lot_places.count()) == ("in_lot", 2)

    def test_a_fatigue_joint_is_not_reduced(self, project, team):
        earn_reduction(project, team)
        assert states(new_welds(project, team, 1, conditions=["fatigue"]), "UT") == ["due"]

    def test_suspension_reopens_what_sampling_passed_over(self, project, team):
        earn_reduction(project, team)
        kept, released = new_welds(project, team), new_welds(project, team, piece="C2")
        record(team.qa, due(kept + released, "UT"), "UT")
        Piece.objects.filter(mark="C2").update(released_at=clock.now())
        first, second = new_welds(project, team), new_welds(project, team)
        record(team.qa, due(first, "UT"), "UT", "rejected")
        assert states(kept, "UT").count("passed_over") == 3  # 1 in the last 40
        record(team.qa, due(second, "UT"), "UT", "rejected")
        assert welder(project).rate_changes.get().suspended_at  # 2 in the last 40, though 2 in 44 overall
        assert states(kept, "UT") == ["accepted", "due", "due", "due"]
        assert states(released, "UT") == ["accepted", "flagged", "flagged", "flagged"]
        assert states(new_welds(project, team), "UT") == ["due"] * 4
        flag = next(row(weld, "UT") for weld in released if row(weld, "UT").state == "flagged")
        assert flag.owner == "engineer"
        dispose(team.engineer, flag, reason="Covered by concrete")
        assert "disposed" in states(released, "UT")

    def test_a_new_approval_does_not_clear_the_reopened_welds(self, project, team):
        earn_reduction(project, team)
        old = new_welds(project, team)
        record(team.qa, due(old, "UT"), "UT")
        services.suspend_reduction(team.engineer, welder(project), reason="New process")
        services.approve_reduction(team.engineer, welder(project), rate=25)
        assert states(old, "UT") == ["accepted", "due", "due", "due"]
        assert states(new_welds(project, team, 1), "UT") == ["in_lot"]

    def test_changing_the_rate_keeps_earlier_lots_until_a_suspension(self, project, team):
        earn_reduction(project, team)
        old = new_welds(project, team, 3)
        services.approve_reduction(team.engineer, welder(project), rate=75)
        record(team.qa, due(old, "UT"), "UT")
        assert states(old, "UT") == ["accepted", "passed_over", "passed_over"]
        assert states(new_welds(project, team), "UT") == ["due", "due", "due", "in_lot"]
        services.suspend_reduction(team.engineer, welder(project), reason="Doubt")
        assert states(old, "UT") == ["accepted", "due", "due"]

    def test_losing_the_evidence_suspends(self, project, team):
        reduction = earn_reduction(project, team)
        correct_result(
            team.qa, reduction.welder.first_tests.first().inspection, reason="Never made", verdict="void"
        )
        reduction.refresh_from_db()
        assert reduction.suspended_at

    def test_a_stricter_project_limit_suspends(self, project, team):
        earn_reduction(project, team)
        welds = new_welds(project, team)
        rules.tighten_reduction(team.engineer, project, least_pieces=60)
        assert states(welds, "UT") == ["due"] * 4


def test_category_two_samples_one_in_ten_and_rises_to_all(project):
    aisc = make_project("A", "aisc-360")
    team = make_team(aisc)
    rules.set_risk_category(team.engineer, aisc, risk_category="II", reason="Design basis")
    assert states(make_welds(aisc, team, 10, SPLICE, welders=["W2"]), "UT") == ["due"] + ["in_lot"] * 9
    welds = make_welds(aisc, team, 20)
    waiting = make_welds(aisc, team, 3)
    record(team.qa, welds[:18], "UT")
    record(team.qa, welds[18], "UT", "rejected")
    assert states(waiting, "UT") == ["in_lot"] * 3
    record(team.qa, welds[19], "UT", "rejected")
    assert states(waiting, "UT") == ["due"] * 3
    while_raised = make_welds(aisc, team, 41)
    assert states(while_raised, "UT") == ["due"] * 41
    record(team.qa, while_raised[:40], "UT")
    assert states(make_welds(aisc, team, 1), "UT") == ["in_lot"]
    assert (recompute(aisc), row(while_raised[40], "UT").state) == (0, "due")
