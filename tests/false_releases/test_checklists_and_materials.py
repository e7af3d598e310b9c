"""Checklists and certificates hold for the steel that they saw, and what they reject stays rejected."""

import pytest

from inspections.checklists.models import ChecklistRecord
from inspections.materials.models import OverturnedFailure
from inspections.requirements.services import recompute
from tests.procedures import approved_wps
from tests.projects import make_project, make_team
from tests.site_api import Site
from tests.storing_as_released import forget_facts_seen, run_unguarded, upgrade
from tests.welding import FILLET, MOMENT, SPLICE, make_weld

FIT_UP, OTHER, WITHDRAWN = "before-welding", "other-inspections", "withdrawn-check"
HEAT = {"kind": "heat", "number": "H1", "fy": 250, "fu": 400, "elongation": 25, "thickness": 20}
TOUGH = {"charpy_joules": 40, "charpy_celsius": 0}
GAP = {"failed": ["groove-fit-up"], "note": "Root 11 mm"}


class Shop(Site):
    def weld(self, facts=SPLICE, ago=5, **values):
        return make_weld(self.project, self.team, facts, **{"weld_date": self.day(ago)} | values)

    def check(self, ago, **values):
        return self.send(self.team.qa, "checklist-records", day=self.day(ago), **values)

    def fit_up(self, weld, ago=6, **values):
        return self.check(ago, stage=FIT_UP, weld=weld.pk, **values or {"passed": ["groove-fit-up"]})

    def hinge(self, weld, ago=0, **values):
        return self.check(ago, stage=OTHER, piece=weld.piece_id, **values or {"passed": ["protected-zones"]})

    def mended(self, weld, stage, **which):
        self.send(self.team.contractor, "checklist-records/ready", piece=weld.piece_id, stage=stage, **which)

    def repair(self, weld, rejected=True, **values):
        if rejected:
            found = {
                "verdict": "rejected",
                "defect": "crack",
                "criterion": "None allowed",
                "note": "At the toe",
            }
            self.send(
                self.team.qa, "inspections", weld=weld.pk, method="VT", inspected_on=self.day(), **found
            )
        values = {"welders": ["W1"], "repaired_on": self.day()} | values
        self.send(self.team.contractor, "repairs", weld=weld.pk, **values)

    def edit(self, weld, **values):
        self.send(self.team.qa, f"welds/{weld.pk}", "patch", reason="Measured.", **values)

    def heat(self, weld, **values):
        heat = self.send(self.team.contractor, "materials", **HEAT | values)["id"]
        self.assign(heat, weld)
        return heat

    def assign(self, heat, weld):
        self.send(self.team.contractor, f"materials/{heat}/assign", pieces=[weld.piece_id])

    def retype(self, material, **values):
        self.send(self.team.contractor, f"materials/{material}", "patch", reason="Typo.", **values)

    def of_weld(self, weld):
        mine = (FIT_UP, OTHER, WITHDRAWN, "during-welding", "withdrawn-reading", "shared-material")
        return {code: state for code, state in self.held(weld=weld).items() if code in mine}

    def of_piece(self):
        return self.held(source="piece-checklist")

    def of_steel(self, **where):
        return self.held(source="materials", **where)


@pytest.fixture
def shop(project, team):
    yield Shop(project, team)
    assert recompute(project) == 0


def test_a_fit_up_holds_for_the_joint_that_it_saw(shop):
    weld = shop.weld()
    shop.fit_up(weld)
    for change in ({"thickness": 40}, {"type": "PJP"}, {"joint": "tee"}, {"length": 900}):
        shop.edit(weld, **SPLICE | change)
        assert shop.of_weld(weld) == {FIT_UP: "flagged"}, change
    shop.edit(weld, length=280, base_thickness=20, place="Web")
    assert shop.of_weld(weld) == {}


def test_a_repair_keeps_the_fit_up_and_a_replacement_needs_its_own(shop):
    weld = shop.weld()
    first = shop.fit_up(weld)
    shop.repair(weld)
    assert shop.of_weld(weld) == {}
    shop.remedy("replace", weld=weld.pk)
    shop.repair(weld, rejected=False)
    shop.correct("checklist-records", first, day=shop.day())
    assert shop.of_weld(weld) == {FIT_UP: "flagged"}
    shop.fit_up(weld, ago=0)
    assert shop.of_weld(weld) == {}


@pytest.mark.parametrize(("kind", "holds"), [("welded", {OTHER: "due"}), ("ground", {})])
def test_a_welded_repair_of_the_same_day_outdates_the_finish_and_the_hinge_zone(shop, kind, holds):
    weld = shop.weld(MOMENT, conditions=["tab-removed"])
    shop.fit_up(weld)
    finish, hinge = shop.check(0, stage=OTHER, weld=weld.pk, passed=["backing-and-tabs"]), shop.hinge(weld)
    shop.repair(weld, kind=kind, welders=["W1"] if kind == "welded" else [])
    for record in (finish, hinge):
        shop.correct("checklist-records", record, note="Fresh")
    assert (shop.of_weld(weld), shop.of_piece()) == (holds, holds)


def test_a_moment_joint_owes_an_inspection_of_its_hinge_zone(shop):
    shop.weld(FILLET, connection="beam-to-column")
    assert shop.of_piece() == {}
    weld = shop.weld(MOMENT, welders=[], weld_date=None)
    assert shop.of_piece() == {OTHER: "waiting"}
    shop.edit(weld, welders=["W1"], weld_date=shop.day(5))
    assert (shop.of_piece(), shop.row(OTHER).clause) == ({OTHER: "due"}, "15-8")
    shop.hinge(weld, ago=6)
    assert shop.of_piece() == {OTHER: "due"}
    shop.hinge(weld)
    assert shop.of_piece() == {}


@pytest.mark.parametrize(("welded_ago", "holds"), [(3, {}), (2, {OTHER: "due"}), (1, {OTHER: "due"})])
def test_a_later_weld_on_the_piece_outdates_its_inspection(shop, welded_ago, holds):
    shop.hinge(shop.weld(MOMENT), ago=2)
    shop.weld(FILLET, ago=welded_ago)
    assert shop.of_piece() == holds


def test_work_under_a_nonconformance_outdates_the_pieces_inspection_and_its_heat(shop):
    weld = shop.weld(MOMENT, conditions=["tab-removed"])
    heat = shop.heat(weld)
    shop.hinge(weld)
    shop.check(0, stage=OTHER, weld=weld.pk, passed=["backing-and-tabs"])
    shop.remedy("replace", piece=weld.piece.mark)()
    assert (shop.of_piece(), shop.of_steel()) == ({OTHER: "due"}, {"heat": "due"})
    assert shop.of_weld(weld)[OTHER] == "due"
    shop.hinge(weld)
    shop.assign(heat, weld)
    assert (shop.of_piece(), shop.of_steel()) == ({}, {})


def test_aisc_owes_no_hinge_zone_and_keeps_what_was_seen_before_the_concrete(db):
    project = make_project("A", "aisc-360")
    shop = Shop(project, make_team(project))
    weld = shop.weld(MOMENT)
    assert shop.of_piece() == {}
    shop.send(shop.team.engineer, "declared-tasks", pieces=[weld.piece_id], tasks=["anchor-rods"])
    assert (shop.of_piece(), shop.row(OTHER).clause) == ({OTHER: "due"}, "N5.8")
    shop.hinge(weld, ago=30, passed=["anchor-rods"])
    assert shop.of_piece() == {}


def test_a_later_acceptance_answers_a_rejection_only_with_the_contractors_mending(shop):
    weld = shop.weld()
    shop.fit_up(weld, ago=7, **GAP)
    shop.fit_up(weld)
    assert shop.of_weld(weld) == {FIT_UP: "rejected"}
    shop.mended(weld, FIT_UP, welds=[weld.pk])
    assert shop.of_weld(weld) == {}


def test_a_back_dated_rejection_binds_and_an_old_acceptance_cannot_be_moved_past_it(shop):
    weld = shop.weld(MOMENT)
    accepted = shop.hinge(weld, ago=2)
    shop.hinge(weld, ago=3, failed=["protected-zones"], note="A stud")
    assert shop.of_piece() == {OTHER: "rejected"}
    shop.mended(weld, OTHER)
    shop.correct("checklist-records", accepted, day=shop.day())
    assert shop.of_piece() == {OTHER: "due"}


@pytest.mark.parametrize("lifting", [{"is_void": True}, {"failed": [], "passed": ["groove-fit-up"]}], ids=str)
def test_a_rejected_fit_up_is_taken_back_only_with_the_engineer(shop, lifting):
    weld = shop.weld()
    shop.fit_up(weld)
    shop.correct("checklist-records", shop.fit_up(weld, **GAP), **lifting)
    assert shop.of_weld(weld) == {WITHDRAWN: "flagged"}
    assert shop.row(WITHDRAWN).not_by == shop.team.qa.pk
    shop.agree(WITHDRAWN)
    assert shop.of_weld(weld) == {}


def test_voiding_the_only_fault_of_a_piece_leaves_a_hold(shop):
    weld = shop.weld()
    shop.correct("checklist-records", shop.hinge(weld, failed=["rbs"], note="A notch"), is_void=True)
    assert shop.of_piece() == {WITHDRAWN: "flagged"}


def test_rewording_a_rejection_that_was_answered_costs_nothing(shop):
    weld = shop.weld(MOMENT)
    rejection = shop.hinge(weld, ago=1, failed=["protected-zones"], note="A stud")
    shop.mended(weld, OTHER)
    shop.hinge(weld)
    shop.correct("checklist-records", rejection, note="Two studs")
    assert shop.of_piece() == {}


def test_a_voided_reading_and_an_electrode_outside_the_table_hold_their_welds(shop, project, team):
    wps = approved_wps(project, team, process="SMAW", filler="E11018")
    hot, damp = (shop.weld(wps=wps.number, ago=0) for _ in range(2))
    reading = shop.send(team.qa, "welding-readings", weld=hot.pk, current=2000)
    shop.correct("welding-readings", reading, is_void=True)
    shop.send(team.qa, "welding-readings", weld=damp.pk, exposure=30)
    assert shop.of_weld(hot)["withdrawn-reading"] == shop.of_weld(damp)["during-welding"] == "flagged"


def test_a_heat_covers_parts_up_to_its_thickness(shop):
    cases = {
        "A": (10, {"thickness": 50}),
        "B": (20, {"thickness": 21}),
        "C": (20, {"base_thickness": 50, "connection": "base"}),
        "D": (20, {"base_thickness": 50, "connection": "beam-to-column"}),
        "E": (25, {"thickness": "25.4"}),
    }
    for mark, (certified, facts) in cases.items():
        shop.heat(shop.weld(piece=mark, **facts), number=mark, thickness=certified)
    assert [shop.of_steel(piece__mark=mark) for mark in cases] == [{"heat-thickness": "flagged"}] * 3 + [
        {}
    ] * 2


def test_a_part_that_proves_thicker_needs_a_heat_with_its_charpy_test(shop):
    weld = shop.weld()
    thin = shop.heat(weld)
    shop.edit(weld, thickness=50)
    assert (shop.of_steel(), shop.row("heat-thickness").clause) == ({"heat-thickness": "flagged"}, "3-1")
    shop.retype(thin, thickness=50)
    assert shop.of_steel() == {"material": "flagged"}
    shop.retype(thin, thickness=20)
    shop.heat(weld, number="H2", thickness=50, **TOUGH)
    assert shop.of_steel() == {}


@pytest.mark.parametrize("steps", [[22], [None, 22]])
def test_a_failing_certificate_is_corrected_only_with_the_engineer(shop, steps):
    first, second = shop.weld(), shop.weld(piece="C2")
    heat = shop.heat(first, elongation=17)
    shop.assign(heat, second)
    for elongation in steps:
        shop.retype(heat, elongation=elongation)
    assert [shop.of_steel(piece=weld.piece) for weld in (first, second)] == [
        {"shared-material": "flagged"}
    ] * 2
    shop.send(
        shop.team.contractor, f"materials/{heat}/unassign", "post", 403, pieces=[first.piece_id], reason="No."
    )
    shop.agree("shared-material")
    assert shop.of_steel() == {}


def test_so_is_the_warm_test_of_electrodes(shop):
    weld, tests = shop.weld(MOMENT), {"charpy_joules": 30, "charpy_celsius": -30, "warm_charpy_celsius": 21}
    lot = shop.send(
        shop.team.contractor, "materials", kind="consumable", number="E", warm_charpy_joules=40, **tests
    )
    shop.send(shop.team.contractor, f"materials/{lot['id']}/assign", welds=[weld.pk])
    shop.retype(lot["id"], warm_charpy_joules=60)
    assert shop.of_weld(weld)["shared-material"] == "flagged"


def test_a_slip_mended_before_the_steel_is_used_costs_nothing(shop):
    heat = shop.send(shop.team.contractor, "materials", **HEAT | {"elongation": 2.5})["id"]
    shop.retype(heat, elongation=25)
    shop.assign(heat, shop.weld())
    assert shop.of_steel() == {}


def test_an_upgrade_finds_changed_facts_and_lifted_failures_in_the_trail(shop, project):
    same, thicker = shop.weld(), shop.weld()
    for weld in (same, thicker):
        shop.fit_up(weld)
    shop.edit(thicker, thickness=18)
    shop.retype(shop.heat(same, elongation=17), elongation=22)
    forget_facts_seen(ChecklistRecord)
    run_unguarded("DELETE FROM {}", OverturnedFailure)
    upgrade(project)
    assert (shop.of_weld(same), shop.of_weld(thicker)) == ({}, {FIT_UP: "flagged"})
    assert shop.of_steel() == {"shared-material": "flagged"}
