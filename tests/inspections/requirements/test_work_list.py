from uuid import uuid4

import pytest

from inspections.ndt.models import Inspection
from inspections.welds.services import update_piece
from tests.welding import FILLET, make_weld, make_welds, record, repair, row


def listed(client, query=""):
    return [str(row) for row in client.get(f"/p/P/work/{query}").context["page"].rows]


def test_each_role_sees_its_own_work(project, team, client_as):
    fresh, seen, rejected = make_welds(project, team, 3, FILLET)
    make_weld(project, team, welders=[], weld_date=None)
    record(team.qc, seen, "VT")
    record(team.qc, rejected, "VT", "rejected")
    assert listed(client_as(team.qa)) == [f"{fresh} VT", f"{seen} VT"]
    assert listed(client_as(team.qc)) == [f"{fresh} VT"]
    assert listed(client_as(team.contractor)) == [f"{rejected} VT"]
    assert len(listed(client_as(team.viewer))) == 5
    repair(team, rejected)
    assert listed(client_as(team.qc)) == [f"{fresh} VT", f"{rejected} VT"]


def test_work_is_sorted_and_filtered_by_area_and_method(project, team, client_as):
    high, low = make_weld(project, team, piece="A1"), make_weld(project, team, piece="B1")
    update_piece(team.contractor, high.piece, storey="10")
    update_piece(team.contractor, low.piece, storey="2")
    client = client_as(team.qa)
    assert listed(client, "?method=UT") == [f"{low} UT", f"{high} UT"]
    assert listed(client, "?storey=۱۰") == [f"{high} VT", f"{high} UT"]
    assert client.get("/p/P/").context["tabs"] == [("VT", 2), ("UT", 2)]


def test_one_tap_accepts_one_row_once(project, team, client_as):
    weld, other = make_welds(project, team, 2)
    sent = {"accept": row(weld, "UT").pk, "requirements": row(other, "UT").pk, "client_id": uuid4()}
    sent |= {"inspected_on": "۱۴۰۴/۰۱/۰۲", "report_number": "UT-7"}
    client = client_as(team.qa)
    for _ in range(2):
        assert client.post("/p/P/", sent).status_code == 302
    result = Inspection.objects.get()
    assert (result.weld, result.report_number, str(result.inspected_on)) == (weld, "UT-7", "2025-03-22")
    assert client.get("/p/P/").context["form"]["report_number"].value() == "UT-7"


def test_a_refused_batch_keeps_its_ticks_and_says_why(project, team, client_as):
    good, bad = make_welds(project, team, 2)
    ids = [row(weld, "UT").pk for weld in (good, bad)]
    record(team.qa, bad, "UT", "rejected")
    page = client_as(team.qa).post("/p/P/work/", {"requirements": ids, "inspected_on": project.today()})
    assert f"Weld {bad} is rejected by UT" in page.text
    assert page.text.count(" checked>") == 1
    assert Inspection.objects.count() == 1


def test_a_list_from_before_a_repair_cannot_accept_the_repair(project, team, client_as):
    weld, client = make_weld(project, team), client_as(team.qa)

    def tap_on_a_fresh_list():
        shown_at = client.get("/p/P/work/").context["form"]["shown_at"].value()
        return {"accept": row(weld, "UT").pk, "inspected_on": project.today(), "shown_at": shown_at}

    stale = tap_on_a_fresh_list()
    record(team.qa, weld, "UT", "rejected")
    repair(team, weld)
    assert "was repaired after" in client.post("/p/P/work/", stale).text
    assert row(weld, "UT").state == "due"
    client.post("/p/P/work/", tap_on_a_fresh_list())
    assert row(weld, "UT").state == "accepted"


def test_the_api_accepts_many_rows_and_names_a_bad_field(project, team, api_as):
    ids = [row(weld, "UT").pk for weld in make_welds(project, team, 2)]
    api, url = api_as(team.qa), "/api/v1/projects/P/inspections/accept/"
    assert list(api.post(url, {"requirements": ids, "shown_at": 1.5}).json()) == ["shown_at"]
    assert [result["verdict"] for result in api.post(url, {"requirements": ids}).json()] == ["accepted"] * 2


@pytest.mark.parametrize("query", ["?state=nonsense", "?weld=x", "?after=99999999999999999999999", "?q=%00"])
def test_a_bad_filter_is_no_error(team, client_as, query):
    assert client_as(team.qa).get(f"/p/P/work/{query}").status_code == 200
