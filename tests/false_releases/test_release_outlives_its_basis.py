"""A release stands only while all that it rested on does."""

import pytest
from django.db import transaction

from inspections.bolting.register import update_joint
from inspections.materials import services as materials
from inspections.ndt.models import Inspection
from inspections.release.models import Release, ReleasedPiece, Waiver
from inspections.requirements.services import recompute
from inspections.welds.models import Weld
from qa_project.core.models import Membership, Notice
from tests.checking import fit_up, make_joint, make_lot
from tests.nonconforming import decided, raise_on, waive_all
from tests.sound_steel import HEAT, Shop, ask, is_current
from tests.welding import record


@pytest.fixture
def shop(project, team):
    return Shop(project, team)


def done(answer):
    assert answer.status_code < 300, answer.data


def edit_piece(**values):
    return lambda shop, weld: shop.edit(weld, shop.team.qa, reason="Seen on site.", **values)


def edit_weld(**values):
    return lambda shop, weld: done(
        ask(shop.team.qa, "patch", f"welds/{weld.pk}/", reason="Measured.", **values)
    )


def correct_ut(**values):
    def correct(shop, weld):
        first = Inspection.objects.filter(weld=weld, code="UT").earliest("pk")
        done(ask(shop.team.qa, "post", f"inspections/{first.pk}/correct/", reason="Slip.", **values))

    return correct


def inspect_again(shop, weld):
    record(shop.team.qa, weld, "UT", equipment=shop.ut_set, report_number="UT-2")
    record(shop.team.qa, weld, "MT")
    fit_up(shop.team.qa, weld)


def void_after_another(shop, weld):
    inspect_again(shop, weld)
    correct_ut(verdict="void")(shop, weld)


def second_heat(shop, weld):
    heat = materials.add_material(shop.team.contractor, shop.project, kind="heat", number="H2", **HEAT)
    materials.assign(shop.team.contractor, heat, pieces=[weld.piece])


def other_heat(shop, weld):
    second_heat(shop, weld)
    materials.unassign(shop.team.contractor, shop.heat, pieces=[weld.piece], reason="Mixed up.")


def correct_heat(**values):
    return lambda shop, _weld: done(
        ask(shop.team.qa, "patch", f"materials/{shop.heat.pk}/", reason="Misread.", **values)
    )


# QA makes each with a reason, and none leaves anything owed, so only the basis can tell.
SUSPENDING = {
    "mark": edit_piece(mark="A2"),
    "drawing": edit_piece(drawing="SD-2"),
    "storey": edit_piece(storey="2"),
    "shorter": edit_weld(length=250),
    "number": edit_weld(number="X"),
    "position": edit_weld(position="H"),
    "report": correct_ut(report_number="UT-9"),
    "voided": void_after_another,
    "heat": other_heat,
    "certificate": correct_heat(fy=270),
}
HARMLESS = {
    "spelling": edit_piece(mark="a"),
    "grid filled in": edit_piece(grid="C-4"),
    "place": edit_weld(place="Top flange"),
    "more results": inspect_again,
    "second heat": second_heat,
    "maker": correct_heat(maker="Mill"),
    "another piece": lambda shop, _weld: shop.inspected("B", "rejected"),
}


@pytest.mark.parametrize("stored_by", ["today", "0.1.0"])
def test_each_change_of_the_basis_suspends_and_nothing_else_does(shop, project, stored_by):
    weld, found = shop.released("A"), {}
    for name, change in (SUSPENDING | HARMLESS).items():
        with transaction.atomic():
            change(shop, weld)
            if stored_by == "0.1.0":
                ReleasedPiece.objects.update(basis=None, affected_at=None, findings=[])
                recompute(project)
            found[name] = shop.standing(weld)
            transaction.set_rollback(True)
    assert found == dict.fromkeys(SUSPENDING, "affected") | dict.fromkeys(HARMLESS, "released")


def test_a_release_of_0_1_0_gets_a_basis_and_is_watched_from_then_on(shop, project):
    weld = shop.welded("A")
    edit_weld(length=280)(shop, weld)
    shop.inspect(Weld.objects.get())
    shop.release(marks="A")
    ReleasedPiece.objects.update(basis=None)
    recompute(project)
    assert shop.standing(weld) == "released"
    edit_weld(length=250)(shop, weld)
    assert shop.standing(weld) == "affected"


def test_correcting_only_a_remark_suspends_nothing(shop):
    weld = shop.released("A")
    correct_ut(note="From the far side.")(shop, weld)
    assert shop.standing(weld) == "released"


def test_the_note_stays_suspended_and_a_new_release_stands(shop, team, client, client_as, run_jobs):
    weld = shop.released("A")
    run_jobs()
    first = Release.objects.get().pk
    assert is_current(client, first)
    for mark in ("B", "A"):
        edit_piece(mark=mark)(shop, weld)
        assert not is_current(client, first)
    assert "Piece mark changed from" in client_as(team.viewer).get(weld.piece.get_absolute_url()).text
    assert Notice.objects.filter(user=team.engineer, text__params__number="REL-0001").count() == 1
    second = shop.release(marks="A").json()["id"]
    run_jobs()
    assert (is_current(client, first), is_current(client, second)) == (False, True)


def test_a_changed_joint_suspends_even_under_a_waiver(project, team):
    joint = make_joint(project, team, make_lot(project, team))
    waive_all(team, joint.piece)
    done(ask(team.qa, "post", "releases/", marks="B1"))
    update_joint(team.contractor, joint, place="Web")
    assert ReleasedPiece.objects.get().affected_at is None
    done(ask(team.contractor, "patch", f"bolted-joints/{joint.pk}/", bolts=6))
    assert ReleasedPiece.objects.get().affected_at is not None


@pytest.mark.parametrize("how", ["added", "moved in", "spelt otherwise", "moved out"])
def test_a_storeys_note_depends_on_which_pieces_it_has(shop, team, client, run_jobs, how):
    stays, leaves, elsewhere = (
        shop.inspected(m, storey=s) for m, s in (("A", "L1"), ("B", "L1"), ("C", "L2"))
    )
    first = shop.release(storey="L1").json()["id"]
    run_jobs()
    shop.welded("D", storey="L3")
    assert (is_current(client, first), shop.release(storey="L1").status_code) == (True, 409)
    if how == "moved in":
        edit_piece(storey="L1")(shop, elsewhere)
    elif how == "moved out":
        edit_piece(storey="L2")(shop, leaves)
    else:
        shop.inspected("E", storey="L1" if how == "added" else "l1")
    assert (is_current(client, first), shop.standing(stays)) == (False, "released")
    assert ask(team.viewer, "get", f"releases/{first}/").json()["is_affected"]
    again = shop.release(storey="L1").json()
    assert (again["is_affected"], len(again["pieces"])) == (False, 1 if how == "moved out" else 3)


def test_nobody_releases_under_their_own_waiver_even_in_another_role(shop, project, team):
    weld = shop.welded("A")
    waive_all(team, weld.piece)
    Membership.objects.filter(user=team.engineer).update(roles=["qa"])
    for scope in ({"marks": "A"}, {"storey": "1"}):
        refused = ask(team.engineer, "post", "releases/", **scope)
        assert (refused.status_code, "WVR-0001" in refused.data["detail"]) == (403, True)
    done(shop.release(marks="A"))
    # 0.1.0 allowed it.
    Waiver.objects.update(granted_by=team.qa)
    ReleasedPiece.objects.update(basis=None)
    recompute(project)
    assert shop.standing(weld) == "affected"


def test_nobody_releases_a_rejection_that_they_let_stand(shop, project, team):
    weld = shop.inspected("A", "rejected")
    raised = decided(team, raise_on(team, project, requirement=weld.requirements.get(code="UT")), "use_as_is")
    done(ask(team.qa, "post", f"nonconformances/{raised.pk}/close/", note="Verified."))
    Membership.objects.filter(user=team.engineer).update(roles=["qa", "engineer"])
    assert ask(team.engineer, "post", "releases/", marks="A").status_code == 403
    done(shop.release(marks="A"))
