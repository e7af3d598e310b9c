from functools import partial

import pytest

from inspections.ndt.services import correct_result
from inspections.release import queries, services
from inspections.release.gate import readiness_of
from inspections.release.models import Release
from inspections.reports import queries as reports
from inspections.requirements.services import recompute
from inspections.welds.models import Piece
from inspections.welds.services import add_piece, update_piece
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit.messages import InputError
from tests.nonconforming import cleared_weld, raise_on, readiness, waive_all
from tests.pdfs import text_of
from tests.projects import make_member, make_project, make_team
from tests.racing import race
from tests.welding import make_weld, record, repair

pytestmark = pytest.mark.with_topics("nonconformances")
API = "/api/v1/projects/P/"


def released_marks():
    return sorted(Piece.objects.exclude(released_at=None).values_list("mark", flat=True))


def test_a_piece_is_released_by_qa_once_nothing_is_owed(project, team):
    weld = make_weld(project, team)
    record(team.qa, weld, "VT")
    with pytest.raises(Conflict, match=r"UT of CJP welds \(15-6 \(3\)\)"):
        services.release_piece(team.qa, weld.piece)
    record(team.qa, weld, "UT")
    for other in (team.contractor, team.qc, team.engineer, team.admin):
        with pytest.raises(Forbidden):
            services.release_piece(other, weld.piece)
    assert services.release_piece(team.qa, weld.piece).number == "REL-0001"
    assert (released_marks(), recompute(project)) == (["C1"], 0)


def test_a_piece_with_nothing_on_record_needs_a_waiver(project, team):
    piece = add_piece(team.contractor, project, mark="P1")
    with pytest.raises(Conflict):
        services.release_piece(team.qa, piece)
    waive_all(team, piece, "A loose plate.")
    services.release_piece(team.qa, piece)
    make_weld(project, team, piece="P1")
    assert readiness(piece).standing == "affected"


def test_a_shipment_and_a_storey_go_whole_or_not_at_all(project, team):
    welds = [cleared_weld(project, team, piece="A"), make_weld(project, team, piece="B")]
    pieces = [update_piece(team.contractor, weld.piece, storey="2") for weld in welds]
    with pytest.raises(Conflict, match="owed on B"):
        services.release_shipment(team.qa, project, name="Truck 1", pieces=pieces)
    with pytest.raises(Conflict, match="owed on B"):
        services.release_storey(team.qa, project, storey="2")
    assert released_marks() == []
    services.release_piece(team.qa, pieces[0])
    waive_all(team, pieces[1])
    assert services.release_storey(team.qa, project, storey="2").number == "REL-0002"
    assert released_marks() == ["A", "B"]


def test_only_this_projects_pieces_are_released(project, team):
    other = make_project("Q")
    foreign = cleared_weld(other, make_team(other)).piece
    for pieces in ([], [foreign]):
        with pytest.raises(InputError):
            services.release_shipment(team.qa, project, name="Truck", pieces=pieces)
    with pytest.raises(InputError):
        services.release_storey(team.qa, project, storey="")


def test_a_waiver_covers_only_what_was_ticked_as_it_stood(project, team):
    weld = make_weld(project, team)
    visual, ultrasonic = readiness(weld.piece).holding
    with pytest.raises(Forbidden):
        services.waive(team.qa, weld.piece, blockers=[ultrasonic.fingerprint], reason="Later.")
    with pytest.raises(InputError, match="reason"):
        services.waive(team.engineer, weld.piece, blockers=[ultrasonic.fingerprint], reason=" ")
    services.waive(team.engineer, weld.piece, blockers=[ultrasonic.fingerprint], reason="Later.")
    assert [one.row.code for one in readiness(weld.piece).holding] == ["VT"]
    record(team.qa, weld, "UT", "rejected")
    assert [one.row.code for one in readiness(weld.piece).holding] == ["UT", "VT"]
    with pytest.raises(Conflict):
        services.waive(team.engineer, weld.piece, blockers=[visual.fingerprint], reason="Later.")


def test_a_waiver_does_not_revive_when_its_blocker_returns(project, team):
    weld = make_weld(project, team)
    record(team.qa, weld, "VT")
    waive_all(team, weld.piece)
    services.release_piece(team.qa, weld.piece)
    result = record(team.qa, weld, "UT")
    assert readiness(weld.piece).standing == "released"
    correct_result(team.qa, result, reason="Another weld was tested.", verdict="void")
    assert readiness(weld.piece).standing == "affected"


def test_a_second_rejection_is_not_covered_by_a_waiver_of_the_first(project, team):
    weld = make_weld(project, team)
    record(team.qa, weld, "UT", "rejected", defect="porosity")
    waive_all(team, weld.piece)
    services.release_piece(team.qa, weld.piece)
    record(team.qa, weld, "UT", "rejected", defect="crack")
    assert readiness(weld.piece).standing == "affected"


def test_withdrawing_a_waiver_affects_the_release_that_rests_on_it(project, team):
    piece = make_weld(project, team).piece
    waiver = waive_all(team, piece)
    services.release_piece(team.qa, piece)
    services.withdraw_waiver(team.engineer, waiver, reason="The joint is critical after all.")
    assert readiness(piece).standing == "affected"
    with pytest.raises(Conflict):
        services.withdraw_waiver(team.engineer, waiver, reason="Again.")


def test_a_later_finding_affects_every_release_until_the_piece_is_released_again(project, team, client_as):
    weld = cleared_weld(project, team)
    piece = update_piece(team.contractor, weld.piece, storey="1")
    services.release_piece(team.qa, piece)
    storey = services.release_storey(team.qa, project, storey="1")
    record(team.qc, weld, "VT", "rejected")
    assert [release.is_affected for release in queries.releases()] == [True, True]
    assert {n.user for n in Notice.objects.all() if "affects" in n.text["text"]} == {team.qa, team.engineer}
    for record_page in (piece, weld, storey):
        assert "affected" in client_as(team.viewer).get(record_page.get_absolute_url()).text
    repair(team, weld)
    record(team.qa, weld, "VT")
    record(team.qa, weld, "UT")
    assert readiness(piece).standing == "affected"
    services.release_piece(team.qa, piece)
    assert readiness(piece).standing == "released"
    assert [release.is_affected for release in queries.releases().order_by("pk")] == [True, True, False]


def test_the_note_prints_the_waiver_and_is_no_longer_current_once_affected(project, team, run_jobs, client):
    piece = make_weld(project, team).piece
    waive_all(team, piece, "No access until the crane leaves.")
    services.release_piece(team.qa, piece)
    run_jobs()
    note = reports.reports().get(kind="release-note")
    printed = text_of(reports.issued_file(note).read())
    assert all(part in printed for part in ("REL-0001", "WVR-0001", "until the crane leaves", "15-6 (3)"))
    assert (
        "Genuine and current" in client.get(f"/verify/{note.token}/", headers={"accept-language": "en"}).text
    )
    raise_on(team, project, piece="C1")
    assert (
        "affects this release" in client.get(f"/verify/{note.token}/", headers={"accept-language": "en"}).text
    )


def test_the_lists_agree_with_the_gate(project, team, client_as):
    for mark in ("ready", "released", "affected"):
        piece = cleared_weld(project, team, piece=mark).piece
        if mark != "ready":
            services.release_piece(team.qa, piece)
    make_weld(project, team, piece="affected")
    make_weld(project, team, piece="held")
    add_piece(team.contractor, project, mark="held-empty")
    waive_all(team, make_weld(project, team, piece="ready-waived").piece)
    for found in readiness_of(Piece.objects.all()):
        expected = found.piece.mark.split("-")[0]
        listed = client_as(team.viewer).get(f"/p/P/release/pieces/?standing={expected}").context["page"].rows
        assert (found.standing, found.piece in listed) == (expected, True)
    counts = {"storey": "", "pieces": 6, "ready": 2, "released": 1, "affected": 1, "held": 2}
    assert queries.storey_counts(project) == [counts]


def test_a_packing_list_is_checked_and_released_on_one_page(project, team, client_as):
    cleared_weld(project, team, piece="A1")
    weld, client = make_weld(project, team, piece="B1"), client_as(team.qa)
    assert "There is no piece Z9" in client.get("/p/P/release/check/?marks=a1,Z9").text
    address = "/p/P/release/check/?marks=a1%0AB1"
    page = client.post(address, {"name": "Truck 7"}).text
    assert all(part in page for part in ("Nothing was released", "QA inspector", "15-6 (3)"))
    waive_all(team, weld.piece)
    assert "Truck 7" in client.post(address, {"name": "Truck 7"}, follow=True).text
    assert released_marks() == ["A1", "B1"]


def test_the_api_explains_waives_and_releases(project, team, api_as):
    piece, qa = make_weld(project, team).piece, api_as(team.qa)
    assert qa.post(f"{API}releases/", {"pieces": [piece.pk]}, format="json").status_code == 409
    assert qa.post(f"{API}releases/", {}, format="json").status_code == 400
    [answer] = qa.get(f"{API}readiness/?standing=held").json()["results"]
    assert [(b["item"]["owner"], b["item"]["clause"]) for b in answer["blockers"]] == [
        ("qa", "15-5"),
        ("qa", "15-6 (3)"),
    ]
    body = {
        "piece_id": piece.pk,
        "reason": "Later.",
        "blockers": [b["fingerprint"] for b in answer["blockers"]],
    }
    waiver = api_as(team.engineer).post(f"{API}waivers/", body, format="json").json()
    release = qa.post(f"{API}releases/", {"marks": "C1"}, format="json").json()
    assert {one["waiver"] for one in release["pieces"][0]["waived"]} == {waiver["id"]}
    assert qa.get(f"{API}readiness/{piece.pk}/").json()["standing"] == "released"


@pytest.mark.django_db(transaction=True)
def test_of_two_releases_at_once_the_second_is_told(project, team):
    piece, second = cleared_weld(project, team).piece, make_member(project, "second", "qa")
    outcomes = race(*(partial(services.release_piece, who, piece) for who in (team.qa, second)))
    [refusal] = [outcome for outcome in outcomes if isinstance(outcome, Conflict)]
    assert Release.objects.get().released_by.username in str(refusal)


@pytest.mark.django_db(transaction=True)
def test_a_release_that_races_a_rejection_is_refused_or_affected(project, team):
    welds = [cleared_weld(project, team, piece=f"C{n}") for n in range(4)]
    race(
        *(partial(services.release_piece, team.qa, weld.piece) for weld in welds),
        *(partial(record, team.qa, weld, "UT", "rejected") for weld in welds),
    )
    assert {readiness(weld.piece).standing for weld in welds} <= {"held", "affected"}
    numbers = sorted(Release.objects.values_list("number", flat=True))
    assert numbers == [f"REL-000{n + 1}" for n in range(len(released_marks()))]
