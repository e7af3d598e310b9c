"""The work list reads tallies and merges parts. It must list what the plain filter lists."""

from collections import Counter

import pytest

from inspections.bolting.register import add_joint
from inspections.requirements import listing
from inspections.requirements.models import Requirement
from inspections.welds import services as register
from tests.welding import FILLET, MOMENT, SPLICE, make_welds, record, repair

AREAS = {
    "B10": ("1", "shop"),
    "B2": ("1", "field"),
    "B2A": ("10", "field"),
    "C1": ("1A", "shop"),
    "C2": ("", ""),
}
OPEN = ("rejected", "flagged", "unplanned", "due", "waiting", "in_lot")


@pytest.fixture
def frame(project, team):
    for mark, (storey, location) in AREAS.items():
        made = [
            weld for facts in (SPLICE, MOMENT, FILLET) for weld in make_welds(project, team, 1, facts, mark)
        ]
        make_welds(project, team, 1, piece=mark, welders=[], weld_date=None)
        register.update_piece(team.contractor, made[0].piece, storey=storey, location=location)
        record(team.qa, made[0], "UT", "rejected")
        record(team.qc, made[1], "VT")


def walk(client, query):
    """Every page, three rows at a time."""
    rows, address = [], f"{query}&page_size=3"
    while address:
        shown = client.get(f"/p/P/work/?{address}").context
        rows, address = [*rows, *shown["page"].rows], shown["page"].next_query
    return rows, shown


@pytest.mark.with_topics
def test_pages_and_tabs_agree_with_the_rows(team, frame, client_as):
    everything = sorted(Requirement.objects.select_related("piece"), key=lambda row: (row.sort_key, row.pk))
    for query, is_wanted in {
        "actor=qa": lambda row: (row.owner, row.state) == ("qa", "due"),
        "actor=contractor&location=field": lambda row: (
            row.owner == "contractor" and row.state != "waiting" and row.piece.location == "field"
        ),
        "state=open&storey=1": lambda row: row.state in OPEN and row.piece.storey == "1",
        "state=open&q=b2a": lambda row: row.state in OPEN and row.piece.mark == "B2A",
    }.items():
        wanted = list(filter(is_wanted, everything))
        rows, shown = walk(client_as(team.viewer), query)
        assert len(wanted) > 3
        assert rows == wanted
        assert dict(shown["tabs"]) == Counter(row.method or "other" for row in wanted)
        rows, shown = walk(client_as(team.viewer), f"{query}&method=UT")
        assert (rows, shown["total"]) == ([row for row in wanted if row.method == "UT"], len(wanted))


def test_a_broad_search_lists_everything_and_says_that_it_stopped_counting(
    team, frame, client_as, monkeypatch
):
    monkeypatch.setattr(listing, "MOST_COUNTED", 4)
    rows, shown = walk(client_as(team.viewer), "state=rejected&q=/&method=UT")
    assert [row.piece.mark for row in rows] == ["C2", "B2", "B10", "C1", "B2A"]
    assert shown["is_more"]


@pytest.mark.with_topics
@pytest.mark.parametrize("typed", ["j204", "C101/J2", "101/j"])
def test_a_joint_is_found_by_its_number(project, team, client_as, typed):
    make_welds(project, team, 1, piece="C101")
    add_joint(team.contractor, project, piece="C101", number="J204")
    rows, _shown = walk(client_as(team.viewer), f"state=open&q={typed}")
    assert {row.subject_label for row in rows} == {"C101/J204"}


def test_qc_looks_once_at_a_weld_and_once_at_each_repair(project, team, client_as):
    [weld] = make_welds(project, team, 1, FILLET)

    def listed_and_counted():
        rows, shown = walk(client_as(team.qc), "actor=qc")
        return len(rows), shown["total"]

    assert listed_and_counted() == (1, 1)
    record(team.qc, weld, "VT")
    assert listed_and_counted() == (0, 0)
    record(team.qa, weld, "VT", "rejected")
    repair(team, weld)
    assert listed_and_counted() == (1, 1)
