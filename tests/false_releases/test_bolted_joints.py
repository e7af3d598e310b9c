"""A joint's inspection holds for the bolts that it saw, and its rejection until work or a second person answers."""

import pytest

from inspections.bolting.models import JointCheck, LotVerification
from inspections.requirements.services import recompute
from tests.certifying import calibrated, certify
from tests.projects import make_member, make_project, make_team
from tests.site_api import FAULT, M24, BoltingSite
from tests.storing_as_released import forget_facts_seen, upgrade

AFTER, VERIFIED, WITHDRAWN = "after-bolting", "bolt-verification", "withdrawn-check"
SHORT = (220, 190, 230)  # 1.05 × 205 = 215.25


@pytest.fixture
def site(project, team):
    yield BoltingSite(project, team)
    assert recompute(project) == 0


@pytest.fixture
def aisc(db):
    project = make_project("A", "aisc-360")
    return BoltingSite(project, make_team(project))


def test_an_acceptance_holds_only_for_the_facts_that_it_saw(site):
    accepted = site.finish()
    was = M24 | {"bolts": 8, "method": "turn-of-nut", "sloped_faces": 0}
    now = {
        "bolts": 12,
        "grade": "A490",
        "diameter": 27,
        "length": 120,
        "method": "twist-off",
        "sloped_faces": 1,
    }
    for name in was:
        site.edit(**was | {name: now[name]})
        assert "Changed since it was inspected" in site.said(AFTER), name
    site.correct("bolt-checks", accepted, day=site.day(), note="Fresh")
    assert site.holds()[AFTER] == "due"


def test_a_new_inspection_or_the_old_facts_clear_it_and_words_cost_nothing(site):
    site.finish()
    site.edit(place="Top flange", number="J2")
    assert site.holds() == {}
    site.edit(bolts=12)
    site.edit(bolts=8)
    assert site.holds() == {}
    site.edit(bolts=12)
    site.inspect()
    assert site.holds() == {}


def test_a_method_named_only_after_the_inspection_was_not_inspected(site):
    site.edit(method="")
    site.verify()
    site.tighten()
    site.inspect()
    site.send(site.team.contractor, f"bolted-joints/{site.joint}", "patch", method="turn-of-nut")
    assert site.holds() == {AFTER: "due"}


def test_another_lot_needs_its_own_tightening_and_verification(site):
    site.finish()
    site.edit(lot=site.add_lot("L2"))
    site.inspect()
    assert site.holds() == {AFTER: "waiting"}
    site.tighten(ago=0)
    assert site.holds() == {AFTER: "due", VERIFIED: "flagged"}


def test_a_decision_does_not_excuse_another_tightening_of_the_same_day(site):
    site.tighten()
    site.agree(VERIFIED)
    site.tighten()
    assert site.holds()[VERIFIED] == "flagged"


def test_a_test_of_a_lot_holds_for_the_bolts_as_they_were_described(site):
    site.verify()
    site.send(site.team.contractor, f"materials/{site.lot}", "patch", diameter=20, reason="Typo.")
    site.edit(diameter=20)
    assert site.holds()[VERIFIED] == "due"


def test_a_smaller_size_does_not_turn_a_failed_test_into_a_pass(site):
    site.verify(SHORT)
    site.send(site.team.contractor, f"materials/{site.lot}", "patch", diameter=20, reason="Typo.")
    site.edit(diameter=20)
    assert site.holds()[VERIFIED] == "rejected"


def test_bolts_replaced_under_a_nonconformance_are_judged_afresh(site):
    site.tighten()
    site.inspect()
    site.remedy("replace", requirement=site.row(VERIFIED).pk)()
    site.inspect()
    assert site.holds() == {AFTER: "waiting", VERIFIED: "flagged"}
    site.verify(ago=1, lot=(other := site.add_lot("L2")))
    site.tighten(ago=0, lot=other)
    assert site.holds() == {AFTER: "due"}
    site.inspect()
    assert site.holds() == {}


def test_work_on_the_piece_calls_for_another_look_at_its_joints(site):
    site.finish()
    site.remedy("repair", piece="B1")()
    site.inspect(ago=1)
    assert site.holds() == {AFTER: "due"}
    site.inspect()
    assert site.holds() == {}


def test_new_bolts_need_their_own_certificates_seen(aisc):
    papers = {"stage": "before-bolting", "passed": ["fastener-certificates"]}
    aisc.inspect(ago=6, **papers)
    aisc.finish()
    aisc.tighten(ago=3)
    assert "before-bolting" not in aisc.holds()
    aisc.tighten(ago=2, lot=aisc.add_lot("L2"))
    assert aisc.holds()["before-bolting"] == "flagged"
    aisc.inspect(ago=2, **papers)
    assert "before-bolting" not in aisc.holds()


@pytest.mark.parametrize(("named", "ago"), [(0, 0), (1, 3)])
def test_a_rejection_binds_whichever_tightening_it_names(site, named, ago):
    site.finish()
    site.tighten(ago=3)
    site.inspect(ago=3)
    site.inspect(ago=ago, tightening=named, **FAULT)
    assert site.holds() == {AFTER: "rejected"}


def test_a_rejection_from_before_the_latest_tightening_is_answered_by_it(site):
    site.finish()
    site.tighten(ago=3)
    site.inspect(ago=4, tightening=1, **FAULT)
    site.inspect()
    assert site.holds() == {}


def test_a_back_dated_tightening_answers_no_rejection(site):
    site.verify()
    site.inspect(ago=1, **FAULT)
    site.tighten(ago=5)
    assert site.holds() == {AFTER: "rejected"}


@pytest.mark.parametrize("lifting", [{"is_void": True}, {"failed": [], "passed": ["joint-verdict"]}], ids=str)
def test_taking_a_rejection_back_needs_a_second_person(site, project, lifting):
    site.finish()
    both = make_member(project, "both", "qa", "engineer")
    certify(project, both)
    reworded = site.correct("bolt-checks", site.inspect(**FAULT), note="Three nuts loose")
    assert site.holds() == {AFTER: "rejected"}
    site.correct("bolt-checks", reworded, both, **lifting)
    site.inspect()
    assert site.holds() == {WITHDRAWN: "flagged"}
    site.agree(WITHDRAWN, both, 403)
    site.agree(WITHDRAWN)
    assert site.holds() == {}


def test_tightening_again_answers_a_withdrawn_rejection_too(site):
    site.finish()
    site.correct("bolt-checks", site.inspect(**FAULT), is_void=True)
    site.tighten(ago=0)
    assert site.holds() == {AFTER: "due"}


def test_a_rejection_cannot_be_moved_to_before_the_tightening(site):
    site.finish()
    site.tighten(ago=2)
    site.inspect(ago=2)
    site.correct("bolt-checks", site.inspect(tightening=1, **FAULT), day=site.day(3))
    assert site.holds() == {WITHDRAWN: "flagged"}


def test_a_fault_during_bolting_needs_more_than_a_later_acceptance(site):
    site.finish()
    fault = site.inspect(ago=1, stage="during-bolting", failed=["sequence"], note="From the edge")
    site.inspect(stage="during-bolting", passed=["sequence"])
    assert site.holds() == {"during-bolting": "rejected"}
    site.correct("bolt-checks", fault, is_void=True)
    assert site.holds() == {WITHDRAWN: "flagged"}


def test_a_fault_before_bolting_is_put_right_before_the_tightening(site):
    site.inspect(ago=7, stage="before-bolting", failed=["plies"], note="Paint on the plies")
    assert site.holds()["before-bolting"] == "rejected"
    site.inspect(ago=6, stage="before-bolting", passed=["plies"])
    assert "before-bolting" not in site.holds()
    site.finish()


def test_a_lot_is_not_tested_until_it_passes(site):
    site.verify(SHORT)
    retest = site.verify()
    assert site.holds()[VERIFIED] == "rejected"
    site.correct("bolt-verifications", retest, note="Cleaned and lubricated.")
    assert VERIFIED not in site.holds()


def test_a_wrench_that_fell_short_is_set_higher(site, project, team):
    site.edit(method="calibrated-wrench")
    wrench = {"wrench": calibrated(project, team.qa, "wrench", "W").pk}
    for tensions, torque in ((SHORT, 800), ((220, 225, 230), 900)):
        site.verify(tensions, ago=5, method="calibrated-wrench", torque=torque, **wrench)
    site.tighten(**wrench)
    assert site.holds() == {AFTER: "due"}


def test_a_lot_that_fails_later_holds_what_was_tightened_with_it(site):
    site.finish()
    site.verify(SHORT, ago=1)
    assert site.holds() == {VERIFIED: "flagged"}
    site.verify(ago=0, note="That keg had rusted, and was thrown out.")
    assert site.holds() == {}


@pytest.mark.parametrize("lifting", ["void", "tensions", "lot", "method"])
def test_one_agreement_settles_a_lots_withdrawn_failure_on_all_its_joints(site, lifting):
    site.finish()
    other = site.add_joint("B2")
    changes = {
        "void": {"is_void": True},
        "tensions": {"tensions": [220, 219, 230]},
        "lot": {"lot": site.add_lot("L2")},
        "method": {"method": "twist-off"},
    }
    site.correct("bolt-verifications", site.verify(SHORT, ago=8), **changes[lifting])
    assert site.holds() == {"shared-verification": "flagged"}
    assert "shared-verification" in site.holds(other)
    site.agree("shared-verification", subject_id=other)
    assert (site.holds(), site.holds(site.add_joint("B3"))) == ({}, {AFTER: "waiting"})


def test_a_snug_tight_joint_is_the_engineers_under_the_seismic_guideline_alone(site, aisc):
    for one in (site, aisc):
        one.edit(method="snug-tight")
        one.tighten()
        one.inspect()
    assert (site.holds(), site.row("pretension").clause) == ({"pretension": "flagged"}, "3-3")
    assert "pretension" not in aisc.holds()
    site.agree("pretension")
    assert site.holds() == {}


def test_an_inch_bolt_turned_too_far_is_accepted(site):
    inch = {"diameter": '3/4"', "length": '3"'}
    site.lot = site.add_lot("L2", **inch)
    site.joint = site.add_joint("B2", **inch)
    site.verify([130.78] * 3)  # 1.05 × 28 kips
    site.tighten()
    site.inspect(turn=200)
    assert site.holds() == {}


def test_the_combined_method_needs_a_calibrated_wrench(site, project, team):
    site.edit(method="combined")
    wrench = calibrated(project, team.qa, "wrench", "W", valid_until=site.day(7)).pk
    site.verify(method="combined", wrench=wrench, torque=500)
    site.send(team.contractor, "bolt-tightenings", "post", 400, joints=[site.joint])
    site.tighten(wrench=wrench)
    site.inspect(turn=90)
    assert site.holds() == {"bolts": "flagged"}


@pytest.mark.parametrize(("change", "holds"), [({"place": "Web"}, {}), ({"bolts": 12}, {AFTER: "due"})])
def test_an_upgrade_learns_from_the_trail_what_each_record_saw(site, project, change, holds):
    site.edit(bolts=6, lot=site.add_lot("L2"))
    site.edit(bolts=8, lot=site.lot)
    site.finish()
    site.edit(**change)
    forget_facts_seen(JointCheck, LotVerification)
    recompute(project)
    assert site.holds() == {AFTER: "due", VERIFIED: "flagged"}
    upgrade(project)
    assert site.holds() == holds


def test_a_decision_on_unseen_preparation_does_not_reach_the_bolts_of_another_lot(aisc):
    aisc.tighten()
    aisc.agree("before-bolting")
    aisc.tighten(ago=3)
    assert "before-bolting" not in aisc.holds()
    aisc.tighten(ago=1, lot=aisc.add_lot("L2"))
    assert aisc.holds()["before-bolting"] == "flagged"
