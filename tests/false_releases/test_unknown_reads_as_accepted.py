"""What nobody dated, measured within a table, calibrated or was asked about clears nothing."""

from datetime import timedelta

import pytest

from inspections.credentials.services import change_equipment, revoke
from tests.certifying import calibrated, certify
from tests.false_releases.yard import day, ok, row_of
from tests.projects import make_member
from tests.sound_steel import ask
from tests.welding import FILLET, MOMENT, SPLICE, WELDED

FORTY_FIVE = {"start": 100, "length": 10, "depth": 5, "rejectable": False}
FORTY_FIVE |= {"angle": 45, "gain": 60, "reference_gain": 40, "sound_path": 30}


def test_an_undated_acceptance_clears_once_the_log_gives_its_date(yard, team):
    weld = yard.weld()
    yard.imported(team.qa, row_of(weld, vt="OK", ut="OK"))
    assert (yard.open(weld), yard.record_of()) == ({"VT": "due", "UT": "due"}, (0, 0))
    dated = row_of(weld, vt="OK", vt_date=day(1), ut="OK", ut_date=day(1))
    assert yard.imported(team.qa, dated) == ["changed"]
    assert (yard.standing(weld), yard.imported(team.qa, dated)) == ("ready", ["unchanged"])


def test_a_lapsed_inspector_cannot_correct_the_date_away(yard, project):
    lapsed = make_member(project, "lapsed", "qa")
    certify(project, lapsed, valid_until=WELDED)
    certify(project, lapsed, valid_from=project.today())
    weld = yard.weld(FILLET)
    yard.correct(yard.test(weld, "VT", by=lapsed), by=lapsed, inspected_on=None)
    assert "has no date" in yard.rows(weld)["VT"]["note"]


def test_a_seven_millimetre_fillet_measured_at_two_is_held(yard):
    weld = yard.weld(FILLET)
    readings = {"leg_specified": 7, "leg_measured": 2, "undersize_length": 20}
    yard.test(weld, "VT", readings=readings, leniency_reason="Looks fine")
    assert yard.standing(weld) == "held"


def test_readings_outside_the_table_wait_for_the_engineer(yard, team):
    weld = yard.weld()
    scan = yard.test(weld, "UT", indications=[FORTY_FIVE])
    yard.passed(weld)
    assert yard.open(weld) == {f"lenient-{scan}": "due"}
    ok(
        ask(
            team.engineer,
            "post",
            "verdict-decisions/",
            inspection=scan,
            decision="approve",
            reason="Sized by 70°",
        )
    )
    assert yard.standing(weld) == "ready"


def test_readings_that_cannot_be_judged_are_the_inspectors_to_complete(yard):
    weld = yard.weld(FILLET)
    look = yard.test(weld, "VT", readings={"undercut_depth": 1.5})
    assert (yard.standing(weld), yard.rows(weld)[f"lenient-{look}"]["owner"]) == ("held", "qa")
    yard.correct(look, readings={"undercut_depth": 1.5, "undercut_length": 50})
    assert yard.standing(weld) == "ready"


def test_ut_that_names_no_set_falls_with_the_projects_only_one(yard, team):
    weld = yard.weld()
    yard.passed(weld)
    revoke(team.qa, yard.ut_set.calibrations.get(), reason="Forged")
    assert "names no equipment, and E1 was not calibrated" in yard.rows(weld)["UT"]["note"]
    change_equipment(team.qa, yard.ut_set, retired=True)
    assert yard.open(weld) == {"UT": "due"}


def test_beside_a_lapsed_set_a_test_must_name_the_sound_one(yard, project, team):
    weld = yard.weld()
    _visual, scan = yard.passed(weld)
    calibrated(project, team.qa, serial="NEW", valid_from=WELDED + timedelta(2))
    assert yard.standing(weld) == "ready"
    calibrated(project, team.qa, serial="OLD", valid_until=WELDED)
    assert yard.open(weld) == {"UT": "due"}
    yard.correct(scan, equipment=yard.ut_set.pk)
    assert yard.standing(weld) == "ready"


@pytest.mark.parametrize(
    ("answer", "state"),
    [
        ({"conditions": ["through-thickness"]}, "due"),
        ({"no_conditions": True}, None),
        ({"conditions": []}, None),
    ],
)
def test_a_thick_column_flange_needs_an_answer_about_lamellar_tearing(yard, team, answer, state):
    weld = yard.weld(MOMENT | {"thickness": 25, "base_thickness": 50})
    yard.passed(weld)
    row = yard.rows(weld)["UT-base"]
    assert (row["state"], row["owner"], row["reason"]) == (
        "unplanned",
        "contractor",
        "Not recorded: Conditions.",
    )
    ok(yard.change(weld, by=team.contractor, **answer))
    assert yard.open(weld).get("UT-base") == state


def test_a_log_answers_it_with_the_word_none(yard, team):
    weld = yard.weld(MOMENT | {"thickness": 25, "base_thickness": 50})
    yard.imported(team.contractor, row_of(weld, conditions="none"))
    assert "UT-base" not in yard.rows(weld)


@pytest.mark.parametrize(("thickness", "owes_ut"), [('5/16"', True), ("7.9", True), ("7.89", False)])
def test_five_sixteenths_of_an_inch_owes_ut(yard, team, thickness, owes_ut):
    body = SPLICE | {"piece": "C1", "number": "1", "thickness": thickness}
    rows = ok(ask(team.contractor, "post", "welds/", **body))["requirements"]
    assert ("UT" in [row["code"] for row in rows]) == owes_ut
