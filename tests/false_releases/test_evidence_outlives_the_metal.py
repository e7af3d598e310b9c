"""A result holds only for the work, and the facts, that it saw."""

import pytest

from qa_project.core.audit import entries_about
from qa_project.core.history import Change, changes
from qa_project.kit import clock
from tests.false_releases.yard import Yard, day, ok, row_of
from tests.procedures import qualify
from tests.projects import make_project, make_team
from tests.sound_steel import ask
from tests.welding import MOMENT, SPLICE, WELDED


@pytest.fixture
def weld(yard):
    weld = yard.weld()
    yard.passed(weld)
    assert yard.standing(weld) == "ready"
    return weld


def test_a_weld_replaced_under_a_nonconformance_is_entered_and_tested_again(yard, weld):
    found = yard.remedy("replace", weld=weld.pk)
    assert yard.open(weld) == {"VT": "due", "UT": "due", "rework": "due"}
    assert yard.move(found, "close", welds_untouched=True).status_code == 409
    ground = ask(yard.team.contractor, "post", "repairs/", weld=weld.pk, repaired_on=day(2), kind="ground")
    assert (ground.status_code, "kind" in ground.content.decode()) == (400, True)
    yard.repair(weld)
    yard.passed(weld, "VT", on=3)
    assert yard.move(found, "close").status_code == 409
    yard.passed(weld, "UT", on=3)
    ok(yard.move(found, "close"))
    assert yard.tests_open(weld) == {}
    assert "rework" not in yard.open(weld)


def test_withdrawing_the_nonconformance_does_not_bring_the_old_metal_back(yard, weld):
    ok(yard.move(yard.remedy("replace", weld=weld.pk), "withdraw", yard.team.engineer))
    assert (yard.standing(weld), yard.rows(weld)["rework"]["owner"]) == ("held", "contractor")


def test_a_replacement_takes_the_flags_of_the_weld_that_was_cut_out(yard):
    weld = yard.weld(welders=["W7"])
    assert yard.open(weld)["welder"] == "flagged"
    yard.remedy("replace", requirement=yard.rows(weld)["welder"]["id"])
    yard.repair(weld)
    yard.passed(weld, on=3)
    assert "welder" not in yard.rows(weld)
    assert (yard.record_of("W7"), yard.record_of("W1")) == ((0, 0), (0, 1))


@pytest.mark.parametrize(("untouched", "due"), [(False, {"VT": "due", "UT": "due"}), (True, {})])
def test_a_replacement_on_a_piece_voids_its_tests_unless_qa_saw_the_welds_untouched(
    yard, weld, untouched, due
):
    ok(yard.move(yard.remedy("replace", piece="C1"), "close", welds_untouched=untouched))
    assert yard.tests_open(weld) == due


@pytest.mark.parametrize("remedy", ["repair", "replace"])
@pytest.mark.parametrize("touched", [True, False])
def test_work_that_was_sent_back_and_done_again_is_new_work(yard, team, weld, remedy, touched):
    found = yard.remedy(remedy, weld=weld.pk)
    yard.repair(weld)
    yard.passed(weld, on=3)
    ok(yard.move(found, "return"))
    ok(yard.move(found, "done", team.contractor))
    assert yard.tests_open(weld) == {"VT": "due", "UT": "due"}
    assert yard.move(found, "close").status_code == 409
    if touched:
        yard.repair(weld, on=4)
        assert yard.move(found, "close", welds_untouched=True).status_code == 409
        yard.passed(weld, on=5)
    ok(yard.move(found, "close", welds_untouched=not touched))
    assert (yard.tests_open(weld), "rework" in yard.open(weld)) == ({}, False)


def test_a_rejection_used_as_is_does_not_clear_the_metal_that_replaced_it(yard, project):
    weld, today = yard.weld(), project.today().isoformat()
    ok(yard.move(yard.remedy("use_as_is", inspection=yard.test(weld, "UT", "rejected")), "close"))
    ok(yard.move(yard.remedy("replace", piece="C1"), "close"))
    assert yard.tests_open(weld) == {"VT": "due", "UT": "due"}
    yard.test(weld, "UT", inspected_on=today)
    assert yard.rows(weld)["UT"]["state"] == "accepted"


def test_an_old_weld_that_is_logged_after_its_piece_was_replaced_is_old_metal(yard, project, weld):
    ok(yard.move(yard.remedy("replace", piece="C1"), "close"))
    old, new = yard.weld(), yard.weld(weld_date=project.today())
    yard.passed(old)
    for method in ("VT", "UT"):
        yard.test(new, method, inspected_on=project.today().isoformat())
    assert (yard.tests_open(old), yard.tests_open(new)) == ({"VT": "due", "UT": "due"}, {})


@pytest.mark.parametrize(
    ("change", "state"),
    [({"thickness": 15}, "flagged"), ({"length": 3000}, "flagged"), ({"base_thickness": 20}, "disposed")],
)
def test_a_flag_was_let_stand_only_for_the_weld_as_it_was(yard, team, change, state):
    weld = yard.weld(welders=["W7"])

    def let_stand():
        flag = yard.rows(weld)["welder"]["id"]
        return ask(team.engineer, "post", f"requirements/{flag}/dispose/", reason="A light weld")

    ok(let_stand())
    ok(yard.change(weld, **change))
    assert yard.rows(weld)["welder"]["state"] == state
    let_stand()
    assert yard.rows(weld)["welder"]["state"] == "disposed"


def test_a_remedy_that_touched_no_metal_needs_no_repair(yard, weld):
    found = yard.remedy("repair", weld=weld.pk)
    assert yard.move(found, "close").status_code == 409
    ok(yard.move(found, "close", welds_untouched=True))
    assert yard.standing(weld) == "ready"


@pytest.mark.parametrize(("kind", "due"), [("welded", ["MT", "UT", "VT"]), ("ground", ["MT", "VT"])])
def test_welding_voids_every_earlier_test_and_grinding_only_two(yard, weld, kind, due):
    yard.test(weld, "MT", "rejected")
    yard.repair(weld, kind=kind)
    assert sorted(yard.tests_open(weld)) == due
    yard.passed(weld, *due, on=3)
    assert yard.standing(weld) == "ready"


def test_grinding_after_a_welded_repair_keeps_that_repairs_retest(yard, weld):
    yard.test(weld, "UT", "rejected")
    yard.repair(weld)
    yard.passed(weld, "UT", on=3)
    yard.test(weld, "VT", "rejected", on=3)
    yard.repair(weld, on=4, kind="ground")
    assert yard.tests_open(weld) == {"VT": "due"}


def test_a_weld_that_sampling_passed_over_is_tested_in_full_after_a_repair(yard):
    welds = [yard.weld(MOMENT) for _ in range(4)]
    [drawn] = [weld for weld in welds if yard.rows(weld)["MT"]["state"] == "due"]
    yard.passed(drawn, "MT")
    spared = next(weld for weld in welds if weld != drawn)
    assert yard.rows(spared)["MT"]["state"] == "passed_over"
    yard.test(spared, "VT", "rejected")
    yard.repair(spared, welders=["W8"])
    row = yard.rows(spared)["MT"]
    assert (row["state"], row["rate"], yard.open(spared)["welder-R1"]) == ("due", 100, "flagged")


def test_part_of_a_seam_clears_only_that_part(yard):
    weld = yard.weld(SPLICE | {"length": 3000})
    yard.test(weld, "UT", tested_length=1000)
    yard.test(weld, "UT", tested_from=1200, tested_length="1.5 m")
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 1000–1200, 2700–3000 mm."
    # Of the ten pieces of 300, those from 0 to 900 and from 1200 to 2700.
    assert yard.record_of() == (0, 8)
    yard.test(weld, "UT", tested_from=1000)
    assert (yard.rows(weld)["UT"]["state"], yard.record_of()) == ("accepted", (0, 10))


def test_a_part_of_a_seam_of_unknown_length_never_clears_it(yard):
    weld = yard.weld(length=None)
    yard.test(weld, "UT", tested_length=5000)
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 5000–… mm."


@pytest.mark.parametrize(
    ("part", "field"),
    [
        ({"tested_from": 300}, "tested_from"),
        ({"tested_from": -1}, "tested_from"),
        ({"tested_from": 100, "tested_length": 201}, "tested_length"),
        ({"tested_length": 0}, "tested_length"),
        ({"tested_length": 100, "indications": [{"start": 150, "rejectable": False}]}, "indications"),
    ],
)
def test_a_part_outside_the_weld_is_refused_by_field(yard, part, field):
    answer = yard.send(yard.weld(), "UT", **part)
    assert (answer.status_code, field in answer.content.decode()) == (400, True)


def test_using_a_rejected_part_as_is_does_not_clear_the_rest(yard):
    weld = yard.weld()
    rejection = yard.test(weld, "UT", "rejected", tested_length=100)
    ok(yard.move(yard.remedy("use_as_is", inspection=rejection), "close"))
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 100–300 mm."
    assert yard.send(weld, "UT", tested_from=99).status_code == 409
    yard.test(weld, "UT", tested_from=100)
    assert yard.rows(weld)["UT"]["state"] == "disposed"


@pytest.mark.parametrize(
    ("change", "due"),
    [
        ({"thickness": 15}, True),
        ({"joint": "corner"}, True),
        ({"length": 301}, True),
        ({"conditions": ["fatigue"]}, True),
        ({"length": 299}, False),
        ({"base_thickness": 20, "place": "Top flange"}, False),
    ],
)
def test_a_result_holds_only_for_the_facts_that_it_saw(yard, weld, change, due):
    ok(yard.change(weld, **change))
    assert sorted(yard.tests_open(weld)) == ["UT", "VT"] * due


def test_mending_a_detail_does_not_renew_a_result_and_undoing_the_change_does(yard):
    weld = yard.weld()
    _visual, scan = yard.passed(weld)
    ok(yard.change(weld, thickness=15))
    yard.correct(scan, report_number="UT-2")
    assert "Thickness has changed from 20 to 15." in yard.rows(weld)["UT"]["note"]
    ok(yard.change(weld, thickness=20))
    assert yard.standing(weld) == "ready"


def test_an_acceptance_from_a_list_read_before_a_change_is_of_the_earlier_facts(yard, team):
    weld, shown_at = yard.weld(), clock.now().isoformat()
    ok(yard.change(weld, length=900))
    rows = [yard.rows(weld)["UT"]["id"]]
    ok(ask(team.qa, "post", "inspections/accept/", requirements=rows, shown_at=shown_at))
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 300–900 mm."


def test_a_files_acceptance_is_of_the_facts_at_its_import(yard, team):
    weld = yard.weld()
    ok(yard.change(weld, length=600))
    yard.imported(team.contractor, row_of(weld, ut="OK", ut_date=day(1)))
    ok(yard.change(weld, length=900))
    ok(ask(team.qa, "post", "proposed-results/adopt/", proposals=yard.proposals()))
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 600–900 mm."


def test_a_length_that_was_filled_in_and_then_grew_is_not_covered(yard):
    weld = yard.weld(length=None)
    yard.passed(weld)
    ok(yard.change(weld, length=300))
    assert yard.standing(weld) == "ready"
    ok(yard.change(weld, length=12000))
    assert yard.rows(weld)["UT"]["note"] == "Not yet tested: 300–12000 mm."


class TestHonestWorkStaysEnterable:
    def mend(self, by, repair, **values):
        return ask(by, "post", f"repairs/{repair}/correct/", **{"reason": "Mistyped"} | values)

    @pytest.fixture
    def repair(self, yard, weld):
        yard.test(weld, "VT", "rejected")
        return yard.repair(weld, welders=["W11"])

    def test_a_mistyped_repair_is_corrected(self, yard, team, weld, repair):
        assert yard.open(weld)["welder-R1"] == "flagged"
        assert self.mend(team.contractor, repair, welders=["W1"], reason="").status_code == 400
        assert ok(self.mend(team.contractor, repair, welders=["W1"]))["welders"] == ["W1"]
        yard.passed(weld, on=3)
        assert yard.standing(weld) == "ready"

    def test_once_inspected_it_takes_qa_and_a_later_date_voids_the_retest(
        self, yard, project, team, weld, repair
    ):
        qualify(project, team, "W11")
        yard.passed(weld, on=3)
        assert self.mend(team.contractor, repair, repaired_on=day(4)).status_code == 400
        ok(self.mend(team.qa, repair, repaired_on=day(4)))
        assert sorted(yard.tests_open(weld)) == ["UT", "VT"]
        assert self.mend(team.qa, repair, repaired_on=day(0)).status_code == 400

    def test_only_qa_turns_welding_into_grinding(self, yard, team, weld, repair):
        assert self.mend(team.contractor, repair, kind="ground").status_code == 400
        assert ok(self.mend(team.qa, repair, kind="ground"))["welders"] == []
        assert yard.open(weld) == {"VT": "due"}
        shown = changes(entries_about([weld]).filter(action="repair.corrected").get())
        assert Change("Kind of repair", "Welded", "Only ground") in shown

    def test_a_repair_that_never_happened_is_withdrawn(self, yard, team, weld, repair):
        [retest] = yard.passed(weld, "VT", on=3)
        assert ask(team.qa, "post", f"repairs/{repair}/withdraw/", reason="Wrong weld").status_code == 409
        yard.correct(retest, verdict="void")
        ok(ask(team.qa, "post", f"repairs/{repair}/withdraw/", reason="Wrong weld"))
        assert yard.open(weld) == {"VT": "rejected"}

    def test_a_weld_entered_twice_is_removed_once_its_results_are_void(self, yard, team, weld, client_as):
        body = {"piece": "C1", "number": "twin", "welders": ["W1"], "weld_date": day(0), **SPLICE}
        twin = weld.piece.welds.get(pk=ok(ask(team.contractor, "post", "welds/", **body))["id"])
        results = [yard.test(twin, "VT"), yard.test(twin, "UT", "rejected")]

        def remove():
            return ask(team.qa, "post", f"welds/{twin.pk}/remove/", reason="Entered twice").status_code

        assert remove() == 409
        for result in results:
            yard.correct(result, verdict="void")
        assert remove() == 409
        ok(yard.agree(twin))
        assert remove() == 204
        assert (yard.standing(weld), yard.record_of()) == ("ready", (0, 1))
        assert ask(team.qa, "get", f"welds/{twin.pk}/").status_code == 404
        assert len(ok(ask(team.qa, "get", "inspections/"))["results"]) == 6
        assert "Weld removed" in client_as(team.qa).get("/p/P/results/").text
        ok(ask(team.contractor, "post", "welds/", **body))


def test_a_whole_story_on_one_day_under_aisc(db, run_jobs):
    project = make_project("P", "aisc-360")
    yard, today = Yard(project, make_team(project), run_jobs), project.today()
    on, both = (today - WELDED).days, {"VT": "due", "UT": "due"}
    weld = yard.weld(weld_date=today)
    yard.passed(weld, on=on)
    yard.test(weld, "MT", "rejected", on=on)
    yard.repair(weld, on=on)
    assert yard.tests_open(weld) == both | {"MT": "due"}
    yard.passed(weld, "VT", "UT", "MT", on=on)
    assert yard.tests_open(weld) == {}
    yard.correct(yard.test(weld, "UT", "rejected", on=on, repair=0), verdict="accepted")
    assert yard.tests_open(weld)["UT"] == "rejected"
    ok(yard.agree(weld))
    found = yard.remedy("replace", weld=weld.pk)
    assert yard.tests_open(weld) == both | {"MT": "due"}
    yard.repair(weld, on=on)
    yard.passed(weld, "VT", "UT", "MT", on=on)
    ok(yard.move(found, "close"))
    assert yard.tests_open(weld) == {}
