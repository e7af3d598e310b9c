import io
import re
from decimal import Decimal

import openpyxl
import pytest

from inspections.welds import services
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import entries_about
from qa_project.core.errors import Forbidden
from qa_project.kit.messages import InputError
from tests.welding import FILLET, SPLICE, make_weld, make_welds, ndt_states, record, row

WELDS = "/api/v1/projects/P/welds/"


def add(team, project, piece="C1", number="1", **values):
    return services.add_weld(team.contractor, project, piece=piece, number=number, **(SPLICE | values))


def test_one_weld_in_two_spellings_is_one_weld(project, team):
    add(team, project, "ستون ک1", "w1")
    with pytest.raises(InputError, match="already has"):
        add(team, project, "ستون‌ك۱", "W۱")
    add(team, project, "007")
    add(team, project, "7")
    assert Piece.objects.count() == 3


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"thickness": "0"}, "thickness"),
        ({"thickness": "501"}, "thickness"),
        ({"thickness": "3/8"}, "thickness"),
        ({"thickness": True}, "thickness"),
        ({"type": "butt"}, "type"),
        ({"weld_date": "1404/12/30"}, "weld_date"),
        ({"weld_date": "2100-01-01"}, "weld_date"),
        ({"number": "x" * 61}, "number"),
        ({"piece": {"mark": "C1"}}, "piece"),
        ({"welders": list("ABCDEFG")}, "welders"),
        ({"colour": "red"}, "colour"),
    ],
)
def test_bad_input_names_its_field_and_leaves_nothing(team, api_as, values, field):
    answer = api_as(team.contractor).post(WELDS, {"piece": "C1", "number": "1"} | values)
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not Piece.objects.exists()


def test_the_api_reads_what_people_type_and_answers_what_is_owed(team, api_as):
    api = api_as(team.contractor)
    typed = SPLICE | {"piece": "C1", "number": 3, "thickness": "۱۲/۵", "length": "30 cm", "welders": "W1, W2"}
    weld = api.post(WELDS, typed | {"weld_date": "1403/12/30"}).json()
    assert (weld["thickness"], weld["length"], weld["weld_date"]) == (12.5, 300, "2025-03-20")
    assert weld["welders"] == ["W1", "W2"]
    ut = weld["requirements"][1]
    assert (ut["code"], ut["owner"], ut["clause"], ut["reason"]) == (
        "UT",
        "qa",
        "15-6 (3)",
        "CJP, Thickness 12.5 ≥ 8 mm.",
    )
    changed = api.patch(f"{WELDS}{weld['id']}/", {"thickness": '1/4"'}).json()
    assert (changed["thickness"], changed["length"], len(changed["requirements"])) == (6.35, 300, 1)


def test_a_patch_leaves_unread_conditions_unread(project, team, api_as):
    weld = make_weld(project, team, FILLET, conditions=None)
    assert (
        api_as(team.contractor).patch(f"{WELDS}{weld.pk}/", {"place": "Top"}).json()["status"] == "unplanned"
    )


def test_a_form_keeps_what_was_typed(team, client_as):
    page = client_as(team.qa).post("/p/P/welds/new/", {"piece": "C<1>", "number": "5", "thickness": "thick"})
    assert 'value="C&lt;1&gt;"' in page.text
    assert "thick is not a number" in page.text


def test_an_inspected_weld_changes_only_by_qa_with_a_reason(project, team):
    weld = make_weld(project, team, joint="", length=None)
    record(team.qa, weld, "VT")
    services.update_weld(team.contractor, weld, joint="butt", place="Flange")
    for change in ({"type": "fillet"}, {"length": 9000}, {"conditions": ["no-transverse-tension"]}):
        with pytest.raises(InputError, match="only a QA inspector"):
            services.update_weld(team.contractor, weld, reason="Please", **change)
    with pytest.raises(InputError, match="Give a reason"):
        services.update_weld(team.qa, weld, type="fillet")
    services.update_weld(team.qa, weld, type="fillet", reason="Seen on site")
    entry = entries_about([weld]).first()
    assert (entry.before, entry.after) == ({"type": "CJP"}, {"type": "fillet", "reason": "Seen on site"})
    assert ndt_states(weld) == {"VT": "accepted"}


def test_removing_a_weld_is_not_for_the_contractor_and_clears_no_empty_piece(project, team):
    weld = make_weld(project, team)
    with pytest.raises(Forbidden):
        services.remove_weld(team.contractor, weld, reason="Costly")
    services.remove_weld(team.engineer, weld, reason="Entered twice")
    assert (Weld.objects.count(), Piece.objects.get().status) == (0, "unplanned")


def test_renaming_a_piece_reaches_its_rows_and_the_search(project, team, api_as):
    weld = make_weld(project, team)
    services.update_piece(team.contractor, weld.piece, mark="تیر یک", drawing="SD-9")
    assert row(weld, "UT").subject_label == f"تیر یک/{weld.number}"
    for typed, found in {"تير‌يك": 1, "sd-۹ w1": 1, "C1": 0, "%": 0}.items():
        assert len(api_as(team.viewer).get(WELDS, {"q": typed}).json()["results"]) == found


def test_pages_follow_one_another_in_natural_order(project, team, client_as):
    for number in ("10", "9", "2", "1A", "1"):
        add(team, project, number=number)
    client, query, seen = client_as(team.viewer), "page_size=2", []
    while query:
        page = client.get(f"/p/P/welds/?{query}").context["page"]
        seen, query = seen + [weld.number for weld in page.rows], page.next_query
    assert seen == ["1", "1A", "2", "9", "10"]


def test_welding_is_logged_for_the_ticked_welds(project, team, client_as):
    welds = make_welds(project, team, 3, FILLET, welders=[], weld_date=None)
    sent = {"welds": [weld.pk for weld in welds[:2]], "welders": "W7", "weld_date": "2025-03-20"}
    client_as(team.contractor).post("/p/P/welds/welding/", sent)
    assert [row(weld, "VT").state for weld in welds] == ["due", "due", "waiting"]


def test_the_export_follows_the_filter_and_keeps_text_as_text(project, team, client_as):
    add(team, project, "=1+1", "007", thickness=Decimal("12.5"))
    add(team, project, type="fillet")
    content = client_as(team.viewer).get("/p/P/welds/export/?type=CJP").getvalue()
    headings, cells = openpyxl.load_workbook(io.BytesIO(content)).active.rows
    exported = {
        heading.value: (cell.value, cell.data_type) for heading, cell in zip(headings, cells, strict=True)
    }
    assert (exported["piece"], exported["weld"], exported["thickness"]) == (
        ("=1+1", "s"),
        ("007", "s"),
        (12.5, "n"),
    )


def test_an_export_past_its_limit_is_refused(project, team, client_as, api_as, monkeypatch):
    monkeypatch.setattr("inspections.welds.export.MOST_EXPORTED", 2)
    make_welds(project, team, 2)
    assert api_as(team.viewer).get("/api/v1/projects/P/welds/export/").status_code == 200
    make_welds(project, team, 1)
    assert api_as(team.viewer).get("/api/v1/projects/P/welds/export/").status_code == 400
    assert "holds 2 welds at most" in re.sub(
        "<.*?>", "", client_as(team.viewer).get("/p/P/welds/export/", follow=True).text
    )
