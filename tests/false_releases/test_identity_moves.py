"""Evidence stays with the steel, and with the person, that it was recorded for."""

import pytest
from django.core.files.base import ContentFile

from inspections.identity.earlier import question_earlier_moves
from inspections.imports import services as imports
from inspections.imports.models import Import
from inspections.reports import queries as reports
from inspections.requirements.services import recompute
from inspections.welds.models import Piece, Welder
from qa_project.core.audit import writing
from qa_project.core.models import AuditEntry, Notice
from tests.checking import fit_up
from tests.pdfs import text_of
from tests.procedures import weld_to_wps
from tests.sound_steel import Shop, ask
from tests.welding import record


@pytest.fixture
def shop(project, team):
    yield Shop(project, team)
    assert recompute(project) == 0


@pytest.fixture
def import_csv(project, run_jobs):
    def run(user, text, kind="weld-log"):
        batch = imports.upload(user, project, kind=kind, file=ContentFile(text.encode(), "list.csv"))
        run_jobs()
        imports.commit(user, Import.objects.get(pk=batch.pk), leave_out_faulty=True)
        run_jobs()
        return Import.objects.get(pk=batch.pk)

    return run


def swap(shop, first, second):
    for weld, mark in ((first, "spare"), (second, "A"), (first, "B")):
        shop.edit(weld, mark=mark)


def test_swapped_marks_release_neither_piece_until_qa_has_looked(shop, team):
    rejected, ready = shop.inspected("A", "rejected"), shop.inspected("B")
    assert shop.standing(ready) == "ready"
    swap(shop, rejected, ready)
    assert [shop.release(marks=mark).status_code for mark in "AB"] == [409, 409]
    assert {one["finding"] for one in shop.questions()} == {
        "Piece mark changed from A to B.",
        "Piece mark changed from B to A.",
    }
    assert Notice.objects.filter(user=team.qa, url__contains="identities").exists()
    assert [shop.confirm(other).status_code for other in (team.contractor, team.qc, team.engineer)] == [
        403
    ] * 3
    assert shop.confirm().status_code == 200
    assert (shop.standing(ready), shop.standing(rejected)) == ("ready", "held")


def test_a_piece_that_takes_a_vacated_mark_is_held_too(shop):
    shop.edit(shop.inspected("A", "rejected"), mark="scrap")
    newcomer = shop.inspected("A")
    assert shop.owed(newcomer) == ["identity"]
    shop.confirm()
    assert shop.standing(newcomer) == "ready"


@pytest.mark.parametrize("change", [{"mark": "A2"}, {"drawing": "SD-2"}, {"storey": "2"}, {"storey": ""}])
def test_a_move_holds_an_inspected_piece_until_it_is_undone(shop, change):
    weld = shop.inspected("A")
    shop.edit(weld, **change)
    assert shop.owed(weld) == ["identity"]
    shop.edit(weld, mark="A", drawing="SD-1", storey="1")
    assert shop.standing(weld) == "ready"


def test_undoing_settles_nothing_once_results_were_entered_under_the_other_mark(shop, team):
    weld = shop.inspected("A")
    shop.edit(weld, mark="B")
    record(team.qa, weld, "VT")
    for mark in "ABA":
        shop.edit(weld, mark=mark)
        assert shop.owed(weld) == ["identity"]


def test_qa_confirms_only_the_change_that_it_saw(shop):
    weld = shop.inspected("A")
    shop.edit(weld, mark="B")
    seen = shop.questions()
    shop.edit(weld, mark="C")
    assert (shop.confirm(questions=seen).status_code, shop.owed(weld)) == (409, ["identity"])


def test_honest_edits_cost_nothing(shop, team):
    weld = shop.welded("A7", storey="")
    shop.edit(weld, mark="A1", drawing="SD-2")  # before any evidence
    shop.inspect(weld)
    shop.edit(weld, mark="a 1", storey="3", grid="C-4")  # a spelling, and two gaps
    shop.edit(weld, team.qa, mark="A9", reason="The stamp reads A9.")
    assert (shop.standing(weld), shop.questions()) == ("ready", [])
    shop.edit(weld, mark="A1", reason="Only QA's reason vouches.")
    assert shop.standing(weld) == "held"


def test_an_import_that_turns_field_into_shop_drops_no_hold(shop, team, import_csv):
    weld = shop.inspected("A", location="field")
    assert shop.owed(weld) == ["erection-drawing"]
    import_csv(team.contractor, f"piece,weld,location\nA,{weld.number},shop\n")
    assert (Piece.objects.get().location, shop.owed(weld)) == ("shop", ["identity"])


def test_field_does_not_become_shop_by_way_of_a_blank(shop):
    weld = shop.welded("A", location="field")
    for location in ("", "shop"):
        shop.edit(weld, location=location)
    shop.inspect(weld)
    assert [one["finding"] for one in shop.questions()] == ["Shop or field changed from Field to Shop."]
    assert shop.standing(weld) == "held"


def test_a_rejected_fit_up_does_not_leave_with_its_number(project, shop, team):
    shop.inspected("A")
    weld = weld_to_wps(project, team, piece="A", welders=[], weld_date=None)
    assert ask(team.contractor, "patch", f"welds/{weld.pk}/", number="X1").status_code == 200
    assert shop.questions() == []
    fit_up(team.qa, weld, failed=["groove-fit-up"])
    assert ask(team.contractor, "patch", f"welds/{weld.pk}/", number="X2").status_code == 200
    assert [one["finding"] for one in shop.questions()] == ["Weld number changed from X1 to X2."]


def test_qa_confirms_on_the_page(shop, team, client_as):
    weld = shop.inspected("A")
    shop.edit(weld, mark="<b>")
    page, body = "/p/P/release/identities/", {"questions": shop.questions()[0]["id"], "reason": "Seen."}
    assert page in client_as(team.qa).get(weld.piece.get_absolute_url()).text
    assert "&lt;b&gt;" in client_as(team.viewer).get(page).text
    assert client_as(team.qc).post(page, body).status_code == 403
    assert "No identity is in question" in client_as(team.qa).post(page, body, follow=True).text


def test_an_upgrade_finds_the_marks_that_moved_under_evidence(project, shop, team):
    def rename_as_0_1_0_did(weld, mark):
        with writing(team.contractor, project, "contractor") as write:
            write.change("piece.changed", weld.piece, {"mark": mark})
            Piece.objects.filter(pk=weld.piece_id).update(key=mark.lower())

    moved, typo = shop.inspected("A"), shop.welded("B")
    rename_as_0_1_0_did(moved, "C")
    rename_as_0_1_0_did(typo, "D")
    shop.inspect(typo)
    for _again in range(2):
        with writing(team.qa, project, "qa") as write:
            question_earlier_moves(write)
    assert (shop.owed(moved), shop.standing(typo)) == (["identity"], "ready")


def test_a_renamed_account_does_not_change_who_inspected_or_released(shop, team, client_as, run_jobs):
    def rename(name):
        assert client_as(team.qa).post("/account/", {"full_name": name}).status_code == 302

    rename("First Name")
    weld = shop.inspected("A")
    release = shop.release(marks="A").json()["id"]
    rename("Second Name")
    ask(team.engineer, "post", "reports/", kind="ndt")
    run_jobs()
    reader = client_as(team.viewer)
    shown = [reader.get(page).text for page in (weld.get_absolute_url(), f"/p/P/release/notes/{release}/")]
    shown += [text_of(reports.issued_file(report).read()) for report in reports.reports()]
    assert [("First Name" in text, "Second Name" in text) for text in shown] == [(True, False)] * 4
    assert "Second Name" in reader.get(shop.inspected("B").get_absolute_url()).text
    assert AuditEntry.objects.filter(action="member.renamed").last().before == {"name": "First Name"}
    assert Notice.objects.filter(user=team.engineer, text__params__after="Second Name").exists()


def test_a_welder_with_inspected_work_is_renamed_only_by_qa_with_a_reason(shop, team, import_csv):
    def rename(user, name, **more):
        return ask(
            user, "patch", f"welders/{Welder.objects.get(stamp='W1').pk}/", name=name, **more
        ).status_code

    weld = shop.welded("A")
    assert [rename(team.contractor, name) for name in ("Frist", "First")] == [200, 200]
    shop.inspect(weld)
    assert [rename(team.contractor, name, reason="Left") for name in ("Second", "")] == [400, 400]
    assert (rename(team.qa, "Second"), rename(team.contractor, "FIRST", employer="Works")) == (400, 200)
    import_csv(team.contractor, "stamp,name,employer\nW1,Second,Yard\nW2,Other,Yard\n", "welders")
    assert Welder.objects.filter(stamp="W1").values_list("name", "employer").get() == ("FIRST", "Yard")
    assert rename(team.qa, "Second", reason="As on the certificate.") == 200
