"""A lot passes on its own welder's sample, and a rate counts all that was found."""

from datetime import timedelta

import pytest

from inspections.sampling.lots import draw_replays
from inspections.sampling.models import Lot
from inspections.welds.services import remove_weld
from qa_project.kit import clock
from tests.certifying import certify
from tests.false_releases.yard import day, ok, row_of
from tests.pdfs import text_of
from tests.projects import make_project, make_team
from tests.sound_steel import ask
from tests.welding import MOMENT, SPLICE, make_weld, make_welds, record, row

SEAM = SPLICE | {"length": 12000}


def mt_states(yard, welds):
    return sorted(yard.rows(weld)["MT"]["state"] for weld in welds)


@pytest.fixture
def lot(yard, project, team):
    """The accepted sample, and the three welds that it clears."""
    welds = make_welds(project, team, 4, MOMENT)
    [sample] = [weld for weld in welds if yard.rows(weld)["MT"]["state"] == "due"]
    yard.passed(sample, "MT")
    rest = [weld for weld in welds if weld != sample]
    assert mt_states(yard, rest) == ["passed_over"] * 3
    return sample, rest


@pytest.mark.parametrize("change", [{"welders": ["W2"]}, {"connection": "splice"}])
def test_a_sample_that_is_not_of_the_lot_is_drawn_again(yard, project, lot, change):
    sample, rest = lot
    ok(yard.change(sample, **change))
    assert mt_states(yard, rest) == ["due", "in_lot", "in_lot"]
    yard.passed(next(weld for weld in rest if yard.rows(weld)["MT"]["state"] == "due"), "MT")
    assert mt_states(yard, rest) == ["accepted", "passed_over", "passed_over"]
    assert draw_replays(project, Lot.objects.get(number=1))


def test_so_is_one_that_was_entered_twice(yard, team, lot):
    sample, rest = lot
    yard.correct(sample.inspections.get().pk, verdict="void")
    remove_weld(team.qa, sample, reason="Entered twice")
    assert mt_states(yard, rest) == ["due", "in_lot", "in_lot"]


def test_half_a_sample_passes_no_lot(yard, lot):
    sample, rest = lot
    yard.correct(sample.inspections.get().pk, tested_length=150)
    assert mt_states(yard, rest) == ["in_lot"] * 3


@pytest.mark.parametrize("word", ["REJ", "R"])
def test_a_lot_waits_while_an_imported_rejection_does(yard, team, lot, word):
    _sample, rest = lot
    yard.imported(team.contractor, row_of(rest[0], mt=word, mt_date=day(2)))
    assert mt_states(yard, rest) == ["in_lot"] * 3
    ok(ask(team.qa, "post", "proposed-results/dismiss/", proposals=yard.proposals(), reason="Another job"))
    assert mt_states(yard, rest) == ["passed_over"] * 3


def test_a_later_rejection_of_an_accepted_seam_counts(yard):
    weld = yard.weld(SEAM)
    yard.passed(weld, "UT")
    places = [{"start": 1200 * number + 100, "length": 30, "rejectable": True} for number in range(10)]
    yard.test(weld, "UT", "rejected", on=2, indications=places)
    assert yard.record_of() == (10, 40)
    yard.test(weld, "UT", "rejected", on=2, indications=[places[0], {"start": 400, "rejectable": True}])
    assert yard.record_of() == (11, 40)
    yard.repair(weld)
    yard.test(weld, "UT", "rejected", on=3)
    assert yard.record_of() == (11, 40)


@pytest.mark.parametrize(("verdict", "counted"), [("accepted", (0, 1)), ("rejected", (1, 1))])
def test_a_first_ut_after_an_undercut_repair_counts_for_the_welder(yard, verdict, counted):
    weld = yard.weld()
    yard.test(weld, "VT", "rejected")
    yard.repair(weld, welders=["W8"])
    yard.test(weld, "UT", verdict, on=3)
    assert (yard.record_of("W1"), yard.record_of("W8")) == (counted, (0, 0))


def test_no_reduction_is_approved_while_an_imported_rejection_waits(yard, team):
    weld = yard.weld(SEAM)
    yard.passed(weld, "UT")
    yard.imported(team.contractor, row_of(weld, ut="REJ", ut_date=day(2)))
    answer = ask(team.engineer, "post", f"welders/{weld.welders.get().pk}/approve-reduction/", rate=25)
    assert answer.status_code == 409


@pytest.mark.django_db
def test_under_aisc_a_project_of_forty_welds_has_no_reduction():
    project = make_project(rulebook="aisc-360")
    team = make_team(project)
    certify(project, team.qa)
    [seam, *_others] = make_welds(project, team, 39, SEAM)
    record(team.qa, seam, "UT")
    with clock.pretending(clock.now() - timedelta(seconds=1)):
        ok(ask(team.engineer, "post", f"welders/{seam.welders.get().pk}/approve-reduction/", rate=25))
    fortieth = make_weld(project, team, weld_date=project.today())
    assert (row(fortieth, "UT").state, row(fortieth, "UT").rate) == ("due", 100)
    make_weld(project, team)
    assert (row(fortieth, "UT").state, row(fortieth, "UT").rate) == ("in_lot", 25)


def test_a_reports_rate_counts_the_welds_that_cannot_be_planned(yard, project, team):
    record(team.qa, make_welds(project, team, 3), "UT")
    make_welds(project, team, 17, thickness=None)
    report = ok(ask(team.qa, "post", "reports/", kind="ndt", parameters={"method": "UT"}))
    yard.run_jobs()
    download = ask(team.qa, "get", f"reports/{report['id']}/download/")
    assert "3 3 15% 3 0 0 0 17" in text_of(b"".join(download.streaming_content))
