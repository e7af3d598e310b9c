import pytest

from inspections.overview.queries import dashboard
from inspections.requirements.services import recompute
from inspections.tallies import counting
from inspections.tallies.models import PieceTally, Tally
from inspections.tallies.queries import total
from inspections.welds import services as register
from inspections.welds.filters import storeys_of
from tests.projects import make_project, make_team
from tests.tallying import assert_tallied
from tests.welding import FILLET, make_welds, record, repair


def storeys(project):
    return [(row.storey, row.welds, row.cleared, row.rejected) for row in dashboard(project)["storeys"]]


def test_counts_follow_a_piece_to_another_storey_and_lose_a_removed_weld(project, team):
    accepted, rejected, mistaken = make_welds(project, team, 3, FILLET)
    register.update_piece(team.contractor, accepted.piece, storey="1")
    record(team.qa, accepted, "VT")
    record(team.qa, rejected, "VT", "rejected")
    assert storeys(project) == [("1", 3, 1, 1)]

    register.update_piece(team.contractor, accepted.piece, storey="2")
    register.remove_weld(team.qa, mistaken, reason="Entered twice")
    repair(team, rejected)
    assert (storeys(project), storeys_of(project)) == ([("2", 2, 1, 0)], ["2"])
    assert_tallied(project)


def test_each_project_has_its_own(project, team):
    other = make_project("Q")
    make_welds(project, team, 2)
    make_welds(other, make_team(other), 3)
    assert (dashboard(project)["welds"], dashboard(other)["welds"]) == (2, 3)


@pytest.mark.with_topics
def test_topics_count_their_own_open_rows(project, team):
    make_welds(project, team, 2, piece="C1")
    make_welds(project, team, 1, piece="C2", welders=[], weld_date=None)
    # Two welds were made with no WPS and no fit-up record, and neither piece has a heat.
    assert [total(project, kind) for kind in ("unverified", "no-fit-up", "no-heat", "lenient")] == [
        2,
        2,
        2,
        0,
    ]


def test_recompute_mends_a_damaged_tally(project, team):
    make_welds(project, team, 2)
    Tally.objects.filter(kind="welds").update(count=7)
    assert recompute(project) > 0
    assert (dashboard(project)["welds"], recompute(project)) == (2, 0)


def test_pieces_without_a_tally_are_counted_after_migrating(project, team):
    make_welds(project, team, 2)
    Tally.objects.all().delete()
    PieceTally.objects.all().delete()
    counting.count_the_uncounted()
    assert dashboard(project)["welds"] == 2
    assert_tallied(project)
