"""A waiver covers the work, the facts and the findings that the engineer saw."""

import pytest

from inspections.bolting.models import BoltedJoint
from inspections.release.models import WaivedBlocker
from inspections.requirements.services import recompute
from tests.false_releases.yard import day, ok, row_of
from tests.nonconforming import readiness, waive_all
from tests.site_api import FAULT, BoltingSite
from tests.sound_steel import ask


def unwaived(piece):
    return sorted(blocker.row.code for blocker in readiness(piece).holding)


@pytest.mark.parametrize(
    ("change", "held"),
    [
        ({"length": 12000}, ["UT", "VT"]),
        ({"conditions": ["fatigue"]}, ["UT", "VT"]),
        ({"length": 200, "base_thickness": 20, "place": "Web"}, []),
    ],
)
def test_a_waived_test_is_owed_again_by_another_weld(yard, team, change, held):
    weld = yard.weld()
    waive_all(team, weld.piece)
    ok(yard.change(weld, **change))
    assert [code for code in unwaived(weld.piece) if code in ("UT", "VT")] == held


def test_an_earlier_waiver_is_held_to_the_weld_as_it_is_next_judged(yard, project, team):
    weld = yard.weld()
    waive_all(team, weld.piece)
    for blocker in WaivedBlocker.objects.all():
        del blocker.stood["saw"]
        blocker.save()
    recompute(project)
    assert unwaived(weld.piece) == []
    ok(yard.change(weld, length=12000))
    assert "UT" in unwaived(weld.piece)


def test_a_second_rejection_in_a_file_is_not_waived_with_the_first(yard, team):
    weld = yard.weld()
    yard.passed(weld)
    yard.imported(team.contractor, row_of(weld, mt="REJ", mt_date=day(2)))
    waive_all(team, weld.piece)
    ok(yard.release(marks="C1"))
    yard.imported(team.contractor, row_of(weld, ut="REJ", ut_date=day(5)))
    assert yard.standing(weld) == "affected"


def test_a_second_fault_of_a_checklist_is_not_waived_with_the_first(yard, team):
    weld = yard.weld(conditions=["tab-removed"])
    fault = {"weld": weld.pk, "stage": "other-inspections", "day": day(1), "failed": ["backing-and-tabs"]}
    ok(ask(team.qa, "post", "checklist-records/", note="Rough", **fault))
    waive_all(team, weld.piece)
    ok(ask(team.qa, "post", "checklist-records/", note="Gouged into the flange", **fault))
    assert unwaived(weld.piece) == ["other-inspections"]


class TestABoltedJoint:
    @pytest.fixture
    def site(self, project, team):
        site = BoltingSite(project, team)
        site.verify()
        site.tighten()
        site.piece = BoltedJoint.objects.get(pk=site.joint).piece
        return site

    def test_a_second_rejection_suspends_the_release(self, site, team):
        site.inspect(ago=4, **FAULT)
        waive_all(team, site.piece)
        site.send(team.qa, "releases", marks="B1")
        site.inspect(**FAULT | {"note": "Three bolts sheared"})
        assert readiness(site.piece).standing == "affected"

    def test_another_tightening_is_not_waived(self, site, team):
        waive_all(team, site.piece)
        site.tighten(ago=1)
        assert unwaived(site.piece) == ["after-bolting"]

    def test_nor_are_more_bolts(self, site, team):
        waive_all(team, site.piece)
        site.edit(place="Web")
        assert unwaived(site.piece) == []
        site.edit(bolts=40)
        assert unwaived(site.piece) == ["after-bolting"]
