import html
import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.maps import progress
from inspections.maps.grids import position_of, storey_height
from inspections.welds import services as register
from inspections.welds.models import Piece
from qa_project.kit import clock
from tests.welding import FILLET, make_weld, record


@pytest.mark.parametrize(
    ("spellings", "line", "name"),
    [
        (["A1", "a-1", "A / ۱", "1/A", "1A"], "A", "A/1"),
        (["A/1-2", "A/2-1", "A1-A2", "1-2/A", "A/1–2"], "A", "A/1-2"),
        (["B-C/2", "C-B/2", "B2-C2", "2/B-C"], "B-C", "B-C/2"),
        (["A'/1.5"], "A'", "A'/1.5"),
        (["Stair 2", "stair2"], "?", "?STAIR2"),
        (["", " "], "-", "-"),
    ],
)
def test_spellings_of_one_place_agree(spellings, line, name):
    assert {(position_of(grid).line, position_of(grid).name) for grid in spellings} == {(line, name)}


def test_grids_and_storeys_sort_as_they_stand():
    grids = ["A1", "A/1-2", "A2", "A10", "A-B/1", "B1", "Z1", "AA1", "Stair", ""]
    assert all(position_of(one).order < position_of(other).order for one, other in pairwise(grids))
    storeys = ["", "B2", "-1", "همکف", "1", "2", "+7.20", "10", "Mezzanine", "Roof", "خرپشته"]
    assert all(storey_height(lower) < storey_height(upper) for lower, upper in pairwise(storeys))


@given(st.text("AB12/-.' ?²ب", max_size=8))
def test_any_text_has_a_place(text):
    assert position_of(text).name.startswith(position_of(text).line)
    assert storey_height(text) > storey_height("") or not text.strip()


@pytest.fixture
def frame(project, team):
    places = {"C1": ("1", "A1"), "B1": ("1", "A/1-2"), "C2": ("2", "a-1"), "X1": ("1", ""), "X2": ("", "R&D")}
    for mark, (storey, grid) in places.items():
        weld = make_weld(project, team, FILLET, piece=mark)
        register.update_piece(team.contractor, weld.piece, storey=storey, grid=grid)
        if mark in ("C1", "B1"):
            record(
                team.qa, weld, "VT", **({"verdict": "rejected", "defect": "crack"} if mark == "B1" else {})
            )


def test_a_cell_shows_its_most_pressing_piece(project, team, frame, api_as):
    picture = api_as(team.viewer).get("/api/v1/projects/P/progress/grid/?by=line").json()
    assert picture["columns"] == ["A", "?", "-"]
    assert [(cell["storey"], cell["grid"], cell["status"], cell["pieces"]) for cell in picture["cells"]] == [
        ("2", "A", "due", 1),
        ("1", "A", "rejected", 2),
        ("1", "-", "due", 1),
        ("", "?", "due", 1),
    ]
    Piece.objects.filter(storey="1").update(released_at=clock.now())
    cells = progress.picture_of(project, by_line=False, line="A").cells
    assert [(cell.grid, cell.is_released) for cell in cells] == [
        ("A/1", False),
        ("A/1", True),
        ("A/1-2", False),
    ]


@pytest.mark.parametrize(
    ("page", "lists"),
    [
        ("maps/progress/", [["C2"], ["C1"], ["B1"], ["X1"], ["X2"]]),
        ("dashboard/", [["C2"], ["B1", "C1"], ["X1"], ["X2"]]),
    ],
)
def test_every_piece_is_in_the_list_of_exactly_one_cell(team, frame, client_as, page, lists):
    client = client_as(team.viewer)
    links = re.findall(r'href="([^"]*progress/pieces/[^"]*)"', client.get(f"/p/P/{page}").text)
    found = [client.get(html.unescape(link)).context["page"].rows for link in links]
    assert [[piece.mark for piece in pieces] for pieces in found] == lists


def test_too_many_positions_are_shown_by_line(project, frame, monkeypatch):
    monkeypatch.setattr(progress, "MOST_COLUMNS", 3)
    assert progress.picture_of(project, by_line=False).columns == ["A", "?", "-"]
