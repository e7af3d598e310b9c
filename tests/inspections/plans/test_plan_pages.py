import re

from inspections.welds.services import add_piece
from tests.planning import approved, planned, revised


def test_the_page_applies_only_what_it_has_previewed(project, team, client_as):
    record, piece = approved(project, team, "bfp"), add_piece(team.qc, project, mark="B1")
    client, url = client_as(team.contractor), f"/p/P/design-checks/{record.pk}/apply/"
    assert "Choose the pieces" in client.post(url, {"ends": "both"}).text
    body = {"pieces": [piece.pk], "ends": "end", "apply": "", "method": "turn-of-nut", "bolt_length": "۹۰"}
    assert "since this preview" in client.post(url, body | {"seen": "old"}).text
    preview = client.post(url, body).text
    assert not piece.welds.exists()

    client.post(url, body | {"seen": re.search(r'name="seen" value="(\w+)"', preview)[1]})
    assert set(piece.bolted_joints.values_list("method", "length")) == {("turn-of-nut", 90)}


def test_pages_say_where_a_weld_came_from_and_when_that_is_superseded(project, team, client_as):
    record, piece = planned(project, team, "rbs")
    client, weld = client_as(team.qa), piece.welds.get(number="A1")
    page = client.get(weld.get_absolute_url()).text
    for shown in ("DC-0001", "54\xa0J @ 21\xa0°C", "Protected zone of the beam", "530\xa0mm"):
        assert shown in page
    assert "54\xa0J" not in client.get(piece.welds.get(number="A4").get_absolute_url()).text

    revised(team, record, c=55)
    for subject in (weld, piece, piece.planned_connections.get()):
        assert "has superseded" in client.get(subject.get_absolute_url()).text
    assert "See what would change" in client.get(record.get_absolute_url()).text
    assert "Depth of the cut: from" in client.get(f"/p/P/design-checks/{record.pk}/apply/?superseded=1").text


def test_the_api_previews_applies_lists_and_removes(project, team, api_as):
    record, api, url = (
        approved(project, team, "shear_tab"),
        api_as(team.engineer),
        "/api/v1/projects/P/plans/",
    )
    piece = add_piece(team.qc, project, mark="B1", storey="3")
    body = {"design_check": record.pk, "storey_from": "3", "ends": "start"}
    preview = api.post(f"{url}preview/", body, format="json").json()
    assert (preview["counts"]["added"], piece.welds.count()) == (3, 0)
    assert api_as(team.viewer).post(f"{url}apply/", body, format="json").status_code == 403
    assert api.post(f"{url}apply/", body | {"seen": preview["seen"]}, format="json").status_code == 200

    [plan] = api.get(url, {"piece": piece.pk}).json()["results"]
    assert (plan["revision"], plan["staleness"], plan["parts"][0]["specified"]["size"]) == (1, None, 7)
    assert api.post(f"{url}{plan['id']}/remove/", {"reason": "Wrong beam"}, format="json").status_code == 204
    assert not piece.welds.exists()
