"""A rejection binds until later work answers it, or a second person agrees that it was entered in error."""

import pytest

from tests.certifying import certify
from tests.false_releases.yard import day, ok, row_of
from tests.projects import make_member
from tests.sound_steel import ask


@pytest.fixture
def repaired(yard):
    """Rejected by UT on day 1, repaired on day 2, and accepted on day 3."""
    weld = yard.weld()
    yard.test(weld, "UT", "rejected", report_number="UT-1")
    yard.repair(weld)
    yard.passed(weld, on=3)
    assert yard.standing(weld) == "ready"
    return weld


@pytest.mark.parametrize("lists_the_repair", [True, False])
@pytest.mark.parametrize(
    "cells",
    [
        {"ut": "REJ", "ut_date": day(5)},
        {"ut": "REJ", "ut_date": day(2)},
        {"ut": "REJ", "ut_report": "UT-9"},
        {"mt": "REJ"},
    ],
)
def test_a_newer_rejection_on_the_first_row_rejects_the_repair(yard, team, repaired, cells, lists_the_repair):
    rows = [row_of(repaired, **cells), *[row_of(repaired, "R1", welder="W1")] * lists_the_repair]
    assert yard.imported(team.qa, *rows) == ["changed"]
    assert "rejected" in yard.open(repaired).values()
    assert yard.imported(team.qa, *rows) == ["unchanged"]


@pytest.mark.parametrize("cells", [{"ut_date": day(1)}, {"ut_report": "UT-1"}, {}])
def test_the_old_rejection_read_again_changes_nothing(yard, team, repaired, cells):
    assert yard.imported(team.qa, row_of(repaired, ut="REJ", **cells)) == ["unchanged"]
    assert yard.standing(repaired) == "ready"


def test_a_contractors_newer_rejection_holds_and_is_adopted_onto_the_repair(yard, team, repaired):
    yard.imported(team.contractor, row_of(repaired, ut="REJ", ut_date=day(5)))
    assert yard.standing(repaired) == "held"
    ok(ask(team.qa, "post", "proposed-results/adopt/", proposals=yard.proposals()))
    assert yard.open(repaired)["UT"] == "rejected"


@pytest.mark.parametrize(("on", "standing"), [(1, "ready"), (2, "held"), (5, "held")])
def test_a_rejection_that_names_the_first_welding_is_placed_by_its_date(yard, repaired, on, standing):
    yard.test(repaired, "UT", "rejected", on=on, repair=0)
    assert yard.standing(repaired) == standing


def test_a_late_rejection_of_the_old_metal_owes_its_own_retest(yard, repaired):
    yard.test(repaired, "MT", "rejected", on=1, repair=0)
    assert yard.open(repaired) == {"MT": "due"}


def test_a_rejection_cannot_be_dated_back_behind_a_repair(yard, repaired):
    yard.correct(yard.test(repaired, "UT", "rejected", on=5, repair=0), inspected_on=day(1))
    assert yard.open(repaired)["UT"] == "rejected"


class TestCorrections:
    @pytest.fixture
    def weld(self, yard):
        weld = yard.weld()
        yard.passed(weld, "VT")
        return weld

    def test_an_acceptance_in_its_place_waits_for_the_engineer(self, yard, team, weld):
        yard.correct(yard.test(weld, "UT", "rejected"), verdict="accepted", inspected_on=day(6))
        assert (yard.standing(weld), yard.rows(weld)["UT"]["owner"]) == ("held", "engineer")
        assert yard.record_of() == (1, 1)
        assert "waits for the engineer's agreement" in str(ok(ask(team.engineer, "get", "notices/")))
        ok(yard.agree(weld))
        assert (yard.standing(weld), yard.record_of()) == ("ready", (0, 1))

    def test_so_does_voiding_it_and_accepting_afresh(self, yard, weld):
        yard.correct(yard.test(weld, "UT", "rejected"), verdict="void")
        yard.correct(yard.test(weld, "UT", on=2), report_number="UT-2")
        assert yard.open(weld)["UT"] == "rejected"
        ok(yard.agree(weld))
        assert yard.standing(weld) == "ready"

    def test_agreeing_to_a_void_accepts_nothing(self, yard, weld):
        yard.correct(yard.test(weld, "UT", "rejected"), verdict="void")
        ok(yard.agree(weld))
        assert yard.open(weld) == {"UT": "due"}

    def test_the_second_person_is_not_the_first(self, yard, project, weld):
        both = make_member(project, "both", "qa", "engineer")
        certify(project, both)
        yard.correct(yard.test(weld, "UT", "rejected"), by=both, verdict="accepted")
        assert yard.agree(weld, by=both).status_code == 403

    def test_a_repair_answers_it_with_no_agreement(self, yard, weld):
        yard.correct(yard.test(weld, "UT", "rejected"), verdict="accepted")
        yard.repair(weld, kind="ground")
        assert yard.open(weld) == {"VT": "due", "UT": "due"}

    def test_readings_that_reject_cannot_be_corrected_away(self, yard):
        weld = yard.weld()
        yard.passed(weld, "UT")
        lenient = yard.test(weld, "VT", readings={"undercut_depth": 3}, leniency_reason="Short")
        yard.correct(lenient, readings=None, leniency_reason="")
        assert yard.standing(weld) == "held"
        ok(yard.agree(weld))
        assert yard.standing(weld) == "ready"


def test_nobody_dismisses_the_rejection_in_their_own_file_alone(yard, team):
    weld = yard.weld()
    yard.passed(weld)
    yard.imported(team.qa, row_of(weld, ndt_result="REJ"))
    ok(ask(team.qa, "post", "proposed-results/dismiss/", proposals=yard.proposals(), reason="Another job"))
    assert yard.standing(weld) == "held"
    ok(yard.agree(weld))
    assert yard.standing(weld) == "ready"


class TestTheFirstRejectionCameFromAFile:
    def answer(self, yard, weld):
        yard.repair(weld)
        yard.passed(weld, on=3)
        assert yard.standing(weld) == "ready"

    def test_another_report_is_another_rejection(self, yard, team):
        weld = yard.weld()
        first = row_of(weld, ut="REJ", ut_date=day(1), ut_report="UT-1")
        yard.imported(team.contractor, first)
        ok(ask(team.qa, "post", "proposed-results/adopt/", proposals=yard.proposals()))
        self.answer(yard, weld)
        assert yard.imported(team.contractor, first) == ["unchanged"]
        assert yard.imported(team.contractor, row_of(weld, ut="REJ", ut_report="UT-9")) == ["changed"]
        assert yard.standing(weld) == "held"

    def test_the_same_word_on_a_later_day_is_another_though_it_names_no_method(self, yard, team):
        weld = yard.weld()
        first, second = (row_of(weld, ndt_result="REJ", ndt_date=day(on)) for on in (1, 5))
        adopt = {"method": "UT"}
        yard.imported(team.contractor, first)
        ok(ask(team.qa, "post", "proposed-results/adopt/", proposals=[max(yard.proposals())], **adopt))
        self.answer(yard, weld)
        outcomes = [yard.imported(team.contractor, row) for row in (first, second, second)]
        assert outcomes == [["unchanged"], ["changed"], ["unchanged"]]
        ok(ask(team.qa, "post", "proposed-results/adopt/", proposals=[max(yard.proposals())], **adopt))
        assert yard.open(weld)["UT"] == "rejected"

    def test_one_dated_after_the_retest_is_not_the_undated_one(self, yard, team):
        weld = yard.weld()
        yard.imported(team.qa, row_of(weld, ut="REJ"), row_of(weld, "R1", welder="W1"))
        yard.passed(weld, on=3)
        assert yard.imported(team.qa, row_of(weld, ut="REJ", ut_date=day(1))) == ["unchanged"]
        assert yard.imported(team.qa, row_of(weld, ut="REJ", ut_date=day(5))) == ["changed"]
        assert yard.open(weld)["UT"] == "rejected"


def test_a_test_with_two_methods_takes_a_rejection_by_each_and_owes_both(yard):
    weld = yard.weld(thickness=40, conditions=["thermal-cut"])
    yard.test(weld, "MT", "rejected", code="MT-cut")
    yard.test(weld, "PT", "rejected", code="MT-cut")
    yard.repair(weld, kind="ground")
    for _method in range(2):
        row = yard.rows(weld)["MT-cut"]
        assert row["state"] == "due"
        yard.test(weld, row["method"], on=3, code="MT-cut")
    assert yard.rows(weld)["MT-cut"]["state"] == "accepted"
