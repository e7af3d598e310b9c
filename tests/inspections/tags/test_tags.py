from datetime import timedelta

import pypdfium2
import pytest
import segno

from inspections.qualifications.services import revoke_qualification
from inspections.tags import sheets
from inspections.welds import services as register
from qa_project.core.audit import writing
from qa_project.core.models import Role
from tests.documents import on
from tests.pdfs import page_texts
from tests.procedures import TESTED, qualify
from tests.welding import FILLET, make_weld, row

LABELS = "/p/P/maps/labels/"


@pytest.fixture
def pieces(project, team):
    marks = {f"C{n}": {"storey": "1" if n < 3 else "2", "grid": "A/1-2"} for n in (1, 2, 10)}
    with writing(team.contractor, project, Role.CONTRACTOR) as write:
        return list(register.ensure_pieces(write, marks).values())


def marks_on(response):
    pages = page_texts(response.getvalue())
    return [[word for word in page.split() if word.startswith("C")] for page in pages]


def test_labels_for_a_storey_a_search_or_the_ticked(team, pieces, client_as):
    client = client_as(team.viewer)
    assert marks_on(client.get(LABELS, {"part": 1, "storey": "1"})) == [["C1", "C2"]]
    assert marks_on(client.get(LABELS, {"part": 1, "q": "c1"})) == [["C1", "C10"]]
    ticked = {"ticked": 1, "ids": [pieces[1].pk, pieces[2].pk], "skip": 20}
    assert marks_on(client.get(LABELS, ticked)) == [["C2"], ["C10"]]


@pytest.mark.parametrize(
    ("query", "refusal"),
    [
        ({"ticked": 1}, "nothing to print"),
        ({"part": 2}, "nothing to print"),
        ({"part": 1, "skip": 21}, "only 21 places"),
        ({"ticked": 1, "ids": "x"}, "number"),
    ],
)
def test_bad_requests_say_why(team, pieces, client_as, query, refusal):
    [message] = client_as(team.qa).get(LABELS, query).context["messages"]
    assert refusal in str(message)


def test_a_long_run_comes_in_parts(project, team, api_as, monkeypatch):
    monkeypatch.setattr(sheets, "SHEETS_IN_A_PART", 1)
    with writing(team.contractor, project, Role.CONTRACTOR) as write:
        register.ensure_welders(write, [f"C{number:02}" for number in range(1, 12)])
    api, url = api_as(team.viewer), "/api/v1/projects/P/tags/welders/"
    assert "10 tags at most" in api.get(url).json()["part"][0]
    assert marks_on(api.get(url, {"part": 2})) == [["C11"]]


def test_the_printed_code_holds_the_address_and_outlives_a_new_mark(team, pieces, client_as, settings):
    settings.SITE_URL, piece, client = "https://qa.example", pieces[0], client_as(team.qa)
    path = f"/p/P/t/p/{piece.pk}/"
    content = client.get(LABELS, {"ticked": 1, "ids": piece.pk}).getvalue()
    picture = pypdfium2.PdfDocument(content)[0].render(scale=10 * 25.4 / 72).to_pil().convert("L")
    expected = [
        [bool(m) for m in line] for line in segno.make_qr(f"https://qa.example{path}", error="m").matrix
    ]
    # In tenths of a millimetre: the label's corner is at (7.2, 15.15), and its 31 mm code has a margin of 3.
    step = 310 / (len(expected) + 6)
    middles = [(3.5 + index) * step for index in range(len(expected))]
    assert [[picture.getpixel((83 + x, 187 + y)) < 128 for x in middles] for y in middles] == expected

    register.update_piece(team.contractor, piece, mark="K7")
    assert "K7" in client.get(path).text


def test_a_scan_leads_through_the_login_to_the_due_work(project, team, client):
    weld = make_weld(project, team, FILLET)
    team.qa.set_password("a long password")
    team.qa.save()
    path = f"/p/P/t/p/{weld.piece_id}/"
    login = client.get(path).url
    page = client.post(login, {"username": team.qa.username, "password": "a long password"}, follow=True)
    assert page.context["own_rows"] == [row(weld, "VT")]
    page = client.post(path, {"requirements": row(weld, "VT").pk, "inspected_on": "2025-04-01"}, follow=True)
    assert (page.context["owed"], row(weld, "VT").state) == (0, "accepted")


def test_a_card_shows_only_the_range_that_holds_today(project, team, client_as):
    held = qualify(project, team, test="2G")

    def scan(day):
        with on(day):
            page = client_as(team.qc).get(f"/p/P/t/w/{held.welder_id}/")
        assert ("may not weld" in page.text) == (not page.context["holding"])
        return [shown.groove for shown in page.context["holding"]]

    day = timedelta(1)
    assert scan(TESTED) == scan(held.valid_until) == ["Flat, Horizontal"]
    assert scan(TESTED - day) == scan(held.valid_until + day) == []
    revoke_qualification(team.engineer, held, revoked_from=TESTED + day, reason="Poor work.")
    assert scan(TESTED + day) == []


@pytest.mark.parametrize(
    ("address", "warns"),
    [("http://127.0.0.1:8000", True), ("http://localhost", True), ("https://192.168.1.5", False)],
)
def test_the_page_warns_of_an_address_that_no_phone_can_open(team, client_as, settings, address, warns):
    settings.SITE_URL = address
    assert ("STEELQA_URL" in client_as(team.qa).get(LABELS).text) == warns
