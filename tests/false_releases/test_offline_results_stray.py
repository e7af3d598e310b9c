"""A result made with no signal lands on the steel that the inspector saw listed, or on nothing."""

from uuid import uuid4

import pytest
from django.db import transaction

from inspections.bolting.models import BoltedJoint, JointCheck
from inspections.ndt.models import Inspection
from inspections.welds.models import Weld
from tests.checking import make_joint, make_lot, tighten, verify
from tests.site_api import BoltingSite
from tests.sound_steel import Shop, ask
from tests.welding import make_weld

REJECTED = {"verdict": "rejected", "defect": "crack"}


def entry_for(user, subject, method="VT", client="today", **values):
    """`queued` was made by 0.1.0 and is sent by today's page; `old` is sent by 0.1.0's; `bare` gives no time."""
    listed = ask(user, "get", f"offline/work/?method={method}").json()
    row = next(row for row in listed["rows"] if row["label"] == str(subject))
    day = subject.project.today().isoformat()
    own = {"client_id": str(uuid4()), "verdict": "accepted", "inspected_on": day, "day": day}
    entry = {
        "kind": row["kind"],
        "made_by": user.username,
        "seen": row["seen"],
        "values": row["values"] | own | values,
    }
    if client != "today":
        entry["seen"] = row["seen"].rsplit("-", 1)[0]
    if client in ("old", "bare"):
        del entry["values"]["label"]
    return entry if client == "bare" else entry | {"downloaded_at": listed["downloaded_at"]}


def send(user, entry, **changes):
    return ask(user, "post", "offline/entries/", **entry | changes)


def swap_numbers(user, route, first, second, **more):
    for record, number in ((first, "spare"), (second, first.number), (first, second.number)):
        assert ask(user, "patch", f"{route}/{record.pk}/", number=number, **more).status_code == 200


@pytest.mark.parametrize("client", ["today", "queued", "old", "bare"])
def test_swapped_numbers_are_put_to_the_inspector(project, team, client):
    first, second, untouched = (make_weld(project, team) for _ in range(3))
    entry, safe = (entry_for(team.qa, weld, client=client) for weld in (first, untouched))
    swap_numbers(team.contractor, "welds", first, second)
    answer = send(team.qa, entry)
    assert (answer.status_code, Inspection.objects.count()) == (409, 0)
    assert send(team.qa, safe).status_code == 201
    assert send(team.qa, entry, seen=answer.data["seen"]).status_code == 201
    assert [result.weld for result in Inspection.objects.order_by("pk")] == [untouched, first]


def test_an_old_client_is_not_asked_about_what_changed_before_its_download(project, team):
    weld = make_weld(project, team)
    ask(team.contractor, "patch", f"pieces/{weld.piece_id}/", mark="C9")
    assert send(team.qa, entry_for(team.qa, Weld.objects.get(), client="old")).status_code == 201


@pytest.mark.parametrize("client", ["today", "queued", "old"])
def test_an_id_that_a_restore_gave_to_another_weld_takes_no_result(project, team, client):
    with transaction.atomic():
        entry = entry_for(team.qa, make_weld(project, team, piece="A"), client=client)
        transaction.set_rollback(True)
    entry["values"]["weld"] = str(make_weld(project, team, piece="B").pk)
    assert (send(team.qa, entry).status_code, Inspection.objects.count()) == (409, 0)


def test_a_rejection_holds_both_pieces_until_it_is_recorded_on_one(project, team):
    shop = Shop(project, team)
    first, second = shop.welded("A"), shop.welded("B")
    entry = entry_for(team.qa, first, **REJECTED)
    number = first.number
    for weld, mark in ((first, "spare"), (second, "A"), (first, "B")):
        shop.edit(weld, mark=mark)
    ask(team.contractor, "patch", f"welds/{second.pk}/", number=number)
    for weld in Weld.objects.all():
        shop.inspect(weld)
    answer, _again = send(team.qa, entry), send(team.qa, entry)
    assert (answer.status_code, shop.owed(first), shop.owed(second)) == (409, ["identity"], ["identity"])
    namesake = answer.data["namesake"]
    assert (namesake["id"], namesake["label"]) == (second.pk, f"A/{number}")
    redirected = entry["values"] | {"weld": str(namesake["id"])}
    assert send(team.qa, entry, seen=namesake["seen"], values=redirected).status_code == 201
    assert (shop.standing(first), shop.standing(second), shop.questions()) == ("ready", "held", [])


def test_a_rejection_of_a_weld_that_a_restore_lost_waits_for_its_piece(project, team):
    shop = Shop(project, team)
    with transaction.atomic():
        entry = entry_for(team.qa, shop.welded("A"), **REJECTED)
        transaction.set_rollback(True)
    assert send(team.qa, entry).status_code == 400
    entered_again = shop.inspected("A")
    assert shop.owed(entered_again) == ["identity"]
    assert "rejected A/" in shop.questions()[0]["finding"]


def test_a_bolted_joint_is_named_likewise(project, team):
    lot = make_lot(project, team)
    verify(team.qc, lot)
    first, second = (make_joint(project, team, lot, number) for number in ("J1", "J2"))
    tighten(team, first)
    entry = entry_for(team.qa, first, "bolts", **{"task-joint-verdict": "passed"})
    swap_numbers(team.qa, "bolted-joints", first, second, reason="Misread.")
    answer = send(team.qa, entry)
    assert (answer.status_code, answer.data["namesake"]["id"], JointCheck.objects.count()) == (
        409,
        second.pk,
        0,
    )


def test_an_acceptance_of_a_joint_holds_for_the_bolts_that_its_list_showed(project, team):
    site = BoltingSite(project, team)
    site.verify()
    site.tighten()
    joint, passed = BoltedJoint.objects.get(), {"task-joint-verdict": "passed"}
    entry = entry_for(team.qa, joint, "bolts", **passed)
    site.edit(bolts=12)
    assert (send(team.qa, entry).status_code, site.holds()) == (201, {"after-bolting": "due"})
    assert (send(team.qa, entry_for(team.qa, joint, "bolts", **passed)).status_code, site.holds()) == (
        201,
        {},
    )
