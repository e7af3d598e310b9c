import pypdfium2
import pytest
from PIL import ImageChops

from inspections.bolting.register import add_joint
from inspections.maps import queries, services
from inspections.maps.models import MapPin
from inspections.ndt.models import Inspection
from inspections.reports import queries as reports
from inspections.reports.services import request_report
from inspections.submittals.services import withdraw
from inspections.welds import services as register
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError
from tests.documents import approved, decide, pdf_file, submit
from tests.pdfs import page_texts
from tests.projects import make_project
from tests.welding import FILLET, SPLICE, WELDED, record, row

API = "/api/v1/projects/P/map-pins/"


@pytest.fixture
def weld(project, team):
    def add(piece, number, facts=SPLICE, drawing="SD-1"):
        added = register.add_weld(
            team.contractor, project, piece=piece, number=number, welders=["W1"], weld_date=WELDED, **facts
        )
        register.update_piece(team.contractor, added.piece, drawing=drawing)
        return added

    return add


@pytest.fixture
def drawing(project, team):
    return approved(project, team, file=pdf_file(pages=2))


def pin(team, revision, item, x=0.25, y=0.5, page=1):
    return services.place_many(team.qc, revision, page, [(item, x, y)])[0]


def address(revision, rest=""):
    return f"/p/P/maps/{revision.pk}/{rest}"


def places(revision):
    return {str(one): (one.page, one.x, one.y) for one in queries.pins_on(revision)}


def test_placing_again_moves_the_pin(team, drawing, weld):
    first = weld("C1", "1")
    pin(team, drawing, first)
    pin(team, drawing, first, 1, 0, page=2)
    assert places(drawing) == {"C1/1": (2, 1, 0)}


@pytest.mark.parametrize(
    ("where", "field"),
    [({"x": 1.001}, "x"), ({"y": -0.001}, "y"), ({"x": float("nan")}, "x"), ({"page": 3}, "page")],
)
def test_a_place_off_the_drawing_is_refused(team, drawing, weld, where, field):
    with pytest.raises(InputError) as refusal:
        pin(team, drawing, weld("C1", "1"), **where)
    assert refusal.value.field == field


def test_pins_go_on_the_drawing_in_force_that_covers_the_piece(project, team, drawing, weld):
    ours, other = weld("C1", "1"), weld("C2", "1", drawing="SD-2")
    with pytest.raises(InputError, match="does not cover C2/1"):
        pin(team, drawing, other)
    with pytest.raises(Forbidden):
        services.place(team.viewer, drawing, page=1, x=0, y=0, weld=ours)
    in_review = submit(project, team, revision="B")
    with pytest.raises(Conflict):
        pin(team, in_review, ours)
    placed, newer = pin(team, drawing, ours), decide(team, in_review)
    with pytest.raises(Conflict):
        services.remove(team.qc, placed)
    withdraw(team.engineer, newer.submittal, reason="Void.")
    with pytest.raises(Conflict):
        pin(team, newer, ours)


def test_a_drawing_takes_no_more_than_its_limit(team, drawing, weld, monkeypatch):
    monkeypatch.setattr(services, "MOST_PINS", 1)
    pin(team, drawing, weld("C1", "1"))
    with pytest.raises(InputError, match="1 pins at most"):
        pin(team, drawing, weld("C1", "2"))
    assert list(places(drawing)) == ["C1/1"]


def test_a_weld_entered_by_mistake_takes_its_pin_along(team, drawing, weld):
    mistake = weld("C1", "1")
    pin(team, drawing, mistake)
    register.remove_weld(team.qa, mistake, reason="Entered twice.")
    assert places(drawing) == {}


def test_a_typical_drawing_repeats_pins_and_shows_the_worst_of_each_place(team, drawing, weld):
    first, like, own = weld("C1", "1"), weld("C2", "1"), weld("C3", "1")
    weld("C4", "1", FILLET), weld("C2", "2")
    pin(team, drawing, first), pin(team, drawing, own, 0.9)
    services.repeat(team.qc, drawing, first.piece)
    assert places(drawing) == {"C1/1": (1, 0.25, 0.5), "C2/1": (1, 0.25, 0.5), "C3/1": (1, 0.9, 0.5)}
    with pytest.raises(InputError, match="No other piece"):
        services.repeat(team.qc, drawing, first.piece)

    record(team.qa, like, "VT", "rejected", defect="crack")
    spots = queries.spots_of(list(queries.pins_on(drawing)))
    assert [(spot.label, spot.status) for spot in spots] == [("1 ×2", "rejected"), ("C3/1", "due")]


def test_carried_pins_name_their_revision_until_confirmed(project, team, drawing, weld, client_as):
    moved, kept, on_lost_page = (weld("C1", number) for number in "123")
    pin(team, drawing, moved), pin(team, drawing, kept, 0.5), pin(team, drawing, on_lost_page, page=2)
    assert not queries.awaiting_carry_over(project)
    second, client = approved(project, team, revision="B"), client_as(team.qc)
    assert list(queries.awaiting_carry_over(project)) == [second.submittal]
    assert "Carry them over" in client.get(address(second)).text
    assert "Do not build from this copy" in client.get(address(drawing)).text

    page = client.post(address(second, "carry-over/"), follow=True)
    assert (page.context["carried_from"], page.context["unpinned_count"]) == (["A"], 1)
    assert "were placed on revision" in page.text
    assert len(places(drawing)) == 3
    with pytest.raises(Conflict):
        services.carry_over(team.qc, second)

    pin(team, second, moved, 0.1)
    third = approved(project, team, revision="C")
    carried = services.carry_over(team.qc, third)
    assert {one.weld_id: one.carried_from for one in carried} == {moved.pk: second, kept.pk: drawing}
    assert client.post(address(third, "confirm/"), {"page": 1}, follow=True).context["carried_from"] == []


def test_placing_goes_on_to_the_next_and_comes_round_to_what_was_skipped(
    project, team, drawing, weld, client_as
):
    _first, second, _tenth = (weld("C1", number) for number in ("1", "2", "10"))
    joint = add_joint(team.contractor, project, piece="C1", number="J1")

    def tap(item):
        data = {"item": item, "page": 1, "x": "0.3", "y": "0.6"}
        return client_as(team.contractor).post(address(drawing, "place/?place=1"), data, follow=True)

    assert [str(item) for _value, item in tap(f"weld:{second.pk}").context["choices"]] == [
        "C1/10",
        "C1/J1",
        "C1/1",
    ]
    assert [spot.label for spot in tap(f"joint:{joint.pk}").context["spots"]] == ["2,⊕J1"]
    assert "Name one weld" in tap("").text


def test_a_pin_shows_what_is_owed_and_accepts_it_once(team, drawing, weld, client_as):
    fillet = weld("C1", "1", FILLET)
    url = pin(team, drawing, fillet).get_absolute_url()
    assert 'class="accept"' not in client_as(team.contractor).get(url).text
    client = client_as(team.qa)
    page = client.get(url)
    assert f'name="requirements" value="{row(fillet, "VT").pk}"' in page.text
    assert '<i class="shape due"></i><b>1</b>' in page.text
    data = {
        "requirements": row(fillet, "VT").pk,
        "inspected_on": "2025-04-01",
        "client_id": page.context["form"].initial["client_id"],
    }
    assert [client.post(url, data).url for _twice in range(2)] == [url, url]
    assert Inspection.objects.count() == 1
    assert '<i class="shape cleared"></i><b>1</b>' in client.get(url).text


def test_a_mark_stays_text_on_the_map(team, drawing, weld, client_as):
    pin(team, drawing, weld("C1", "<u>1"))
    page = client_as(team.viewer).get(address(drawing)).text
    assert "<u>" not in page
    assert "<b>&lt;u&gt;1</b>" in page


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_printed_map_has_the_pin_in_place_and_goes_out_of_date(project, team, weld, run_jobs, language):
    drawing = approved(project, team, file=pdf_file(size=(300, 300), pages=2))
    rejected, _unpinned = weld("C1", "7"), weld("C1", "8")
    record(team.qa, rejected, "VT", "rejected", defect="crack")
    pin(team, drawing, rejected, 0.75, 0.25, page=2)
    requested = request_report(team.qa, project, "weld-map", subject_id=drawing.pk, language=language)
    run_jobs()
    report = reports.reports().get(pk=requested.pk)
    content = reports.issued_file(report).read()
    sheet, *rest = page_texts(content)
    assert "C1/7" in " ".join(rest)
    if language == "en":
        assert all(words in sheet for words in ("SD-1 (A)", "Page 2", "Rejected 1", "Not pinned: 1"))

    # In millimetres: the square drawing is 160 high, centred under a heading that ends at 19.
    picture = pypdfium2.PdfDocument(content)[0].render(scale=4 * 25.4 / 72).to_pil().convert("RGB")
    reds, greens, _blues = picture.crop((0, 0, 4 * 297, 4 * 170)).split()
    left, top, right, bottom = ImageChops.subtract(reds, greens).point(lambda more: more > 60).getbbox()
    centre = ((left + right) / 8, (top + bottom) / 8)
    assert centre == pytest.approx((297 / 2 + 0.25 * 160, 19 + 0.25 * 160), abs=1)

    assert reports.standing_of(report) == reports.Standing.CURRENT
    pin(team, drawing, rejected, 0.7, 0.25, page=2)
    assert reports.standing_of(report) == reports.Standing.OUTDATED


def test_the_api_places_lists_and_removes(team, drawing, weld, api_as):
    first, api = weld("C1", "1"), api_as(team.qc)
    weld("C2", "1")
    body = {"revision": drawing.pk, "weld": first.pk, "x": 0.2, "y": 0.4}
    made = api.post(API, body, format="json").json()
    assert (made["item"], made["status"], made["page"], made["x"]) == ("C1/1", "due", 1, 0.2)
    assert api.post(API, body | {"x": 2}, format="json").status_code == 400
    repeated = api.post(f"{API}repeat/", {"revision": drawing.pk, "piece": first.piece_id}, format="json")
    assert repeated.json() == {"pins": 1}
    assert [one["id"] for one in api.get(API, {"piece_id": first.piece_id}).json()["results"]] == [made["id"]]
    assert api.post(f"{API}carry-over/", {"revision": drawing.pk}, format="json").status_code == 409
    assert api.delete(f"{API}{made['id']}/").status_code == 204
    assert list(places(drawing)) == ["C2/1"]


def test_another_projects_weld_cannot_be_pinned(team, drawing, weld):
    stranger = weld("C1", "1")
    stranger.piece.project = make_project("Q")
    stranger.piece.save()
    with pytest.raises(InputError):
        pin(team, drawing, stranger)
    assert not MapPin.objects.exists()
