import re

from inspections.overview.queries import Coverage
from inspections.welds.services import update_piece
from tests.welding import MOMENT, make_weld, make_welds, record


def test_the_figures_and_the_lists_behind_them(project, team, api_as, client_as):
    welds = make_welds(project, team, 5, MOMENT)
    make_weld(project, team, piece="C2", thickness=None)
    update_piece(team.contractor, welds[0].piece, storey="1")
    record(team.qa, welds[:3], "UT")
    record(team.qa, welds[3], "UT", "rejected")
    figures = api_as(team.contractor).get("/api/v1/projects/P/overview/dashboard/").json()
    coverage = {row["method"]: row for row in figures["coverage"]}
    assert [coverage["UT"][name] for name in ("required", "accepted", "rejected", "due", "unplanned")] == [
        5,
        3,
        1,
        1,
        1,
    ]
    assert [coverage["MT"][name] for name in ("required", "accepted", "in_lot")] == [1, 0, 4]
    assert [(row["storey"], row["welds"], row["cleared"]) for row in figures["storeys"]] == [
        ("1", 5, 0),
        ("", 1, 0),
    ]
    assert [(row["tested"], row["rejected"]) for row in figures["welders"]] == [(4, 1)]
    assert {item["label"]: item["count"] for item in figures["waiting"]}["Rejections to repair"] == 1

    client = client_as(team.viewer)
    links = re.findall(
        r'href="(/p/P/(?:work|welds)/\?[^"]+)">(?:<b>)?(\d+)', client.get("/p/P/dashboard/").text
    )
    assert len(links) > 10
    for url, count in links:
        assert len(client.get(url.replace("&amp;", "&")).context["page"].rows) == int(count), url


def test_coverage_never_rounds_up_to_complete():
    assert Coverage("UT", 9999, 0, 1, 0, 0, 0, 0, 0, 0).percent == 99.9
