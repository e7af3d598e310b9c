import json

import pytest
from django.db import connection
from hypothesis import given
from hypothesis import strategies as st
from rest_framework.renderers import JSONRenderer

from inspections.welds import services as register
from inspections.welds.api import WeldSerializer
from inspections.welds.models import Weld
from inspections.welds.queries import WELD_SEARCH, listed_welds
from qa_project.kit import display, substrings
from tests.welding import MOMENT, make_weld, make_welds, record

MARKS = ["B1021", "b-102", 'C"10%2', "ستون_۱۰۲", "C*OR102", "NEAR(1)"]


def found(words):
    return sorted(Weld.objects.filter(WELD_SEARCH.having(words)).values_list("piece__mark", flat=True))


def test_the_index_finds_what_reading_every_row_would(project, team):
    for mark in MARKS:
        make_weld(project, team, piece=mark)
    texts = dict(Weld.objects.values_list("piece__mark", "search_text"))

    @given(
        st.sampled_from(sorted(texts.values())),
        st.integers(0, 6),
        st.integers(1, 6),
        st.sampled_from(["", "102"]),
    )
    def search(text, start, length, second):
        words = [*text[start : start + length].split(), *second.split()]
        assert found(words) == sorted(mark for mark, own in texts.items() if all(w in own for w in words))

    search()


def test_the_index_follows_a_renamed_piece_and_a_removed_weld(project, team):
    weld, mistaken = make_welds(project, team, 2, piece="C101")
    register.update_piece(team.contractor, weld.piece, mark="B202")
    register.remove_weld(team.qa, mistaken, reason="Entered twice")
    assert (WELD_SEARCH.ids_having(["c101"]), WELD_SEARCH.ids_having(["b202"])) == ([], [weld.pk])


def test_a_common_word_loses_no_weld(project, team, monkeypatch):
    monkeypatch.setattr(substrings, "MOST_FOUND", 2)
    make_welds(project, team, 3, piece="C101")
    assert (WELD_SEARCH.ids_having(["c101"]), found(["c101"])) == (None, ["C101"] * 3)


def test_the_database_has_the_index(db):
    with connection.cursor() as cursor:
        indexes = connection.introspection.get_constraints(cursor, WELD_SEARCH.table)
        assert WELD_SEARCH.name in [*indexes, *connection.introspection.table_names(cursor)]


@pytest.mark.with_topics
@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_api_lists_a_weld_as_its_serializer_gives_it(project, team, api_as, language):
    record(team.qa, make_weld(project, team, MOMENT, welders=["W2", "W1"], throat=7.5), "UT", "rejected")
    make_weld(project, team, {}, welders=[], weld_date=None, conditions=None)
    api = api_as(team.viewer)
    api.cookies["django_language"] = language
    listed = api.get("/api/v1/projects/P/welds/").json()["results"]
    with display.reading_in(language):
        expected = JSONRenderer().render(WeldSerializer(listed_welds().order_by("pk"), many=True).data)
    assert listed == json.loads(expected)


def test_a_storeys_welds_come_in_the_order_of_the_whole_list(project, team, client_as):
    for mark, storey in (("B10", "1"), ("B2", "1"), ("B2A", "1"), ("B3", "2")):
        register.update_piece(
            team.contractor, make_welds(project, team, 3, piece=mark)[0].piece, storey=storey
        )
    listed, query = [], "storey=1&page_size=2"
    while query:
        page = client_as(team.viewer).get(f"/p/P/welds/?{query}").context["page"]
        listed, query = [*listed, *page.rows], page.next_query
    assert [weld.piece.mark for weld in listed] == ["B2"] * 3 + ["B2A"] * 3 + ["B10"] * 3
    assert listed == list(Weld.objects.filter(piece__storey="1").order_by("sort_key"))
