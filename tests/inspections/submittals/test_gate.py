from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.requirements.models import Requirement
from inspections.requirements.services import recompute
from inspections.rules.documents import Approval, judge_work
from inspections.submittals import gate, hooks, queries, services
from inspections.submittals.models import Submittal
from inspections.welds import services as register
from qa_project.core.audit import system_writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError, Text
from tests.documents import approved, decide, submit
from tests.welding import WELDED, make_weld

EARLY, DAY = WELDED - timedelta(30), timedelta(1)


@pytest.fixture
def make_piece(project, team):
    def make(mark="C1", **values):
        values = {"drawing": "SD-1", "location": "shop", "storey": "1"} | values
        piece = register.add_piece(team.contractor, project, mark=mark, **values)
        make_weld(project, team, piece=mark)
        return piece

    return make


def rows(piece):
    return Requirement.objects.filter(piece=piece, source="drawing").order_by("pk")


def owed(piece, kind="shop"):
    return [(row.state, row.owner) for row in rows(piece).filter(code__startswith=kind)]


@pytest.mark.parametrize(
    ("approvals", "days", "state", "words"),
    [
        ([10], [9, 12], "flagged", "before the first approval"),
        ([10], [10], "accepted", "Revision A"),
        ([10], [], "accepted", "Revision A"),
        ([10], [11, None], "unplanned", "no date"),
        ([10, 20], [19, 25], "flagged", "made to revision A, which revision B"),
        ([10, 20], [20], "flagged", "made to revision A"),
        ([10, 20], [21], "accepted", "Revision B"),
        ([10, 20, 30], [25], "flagged", "made to revision B, which revision C"),
    ],
)
def test_work_against_the_dates_of_approval(approvals, days, state, words):
    dated = [Approval(label, date(2025, 1, day)) for label, day in zip("ABC", approvals, strict=False)]
    found, note = judge_work(dated, [day and date(2025, 1, day) for day in days])
    assert found == state
    assert words in str(note)


def test_the_row_is_owed_by_whoever_has_the_turn(project, team, make_piece):
    piece = make_piece(drawing="sd – 1")
    assert owed(piece) == [("due", "contractor")]
    revision = submit(project, team)
    assert owed(piece) == [("due", "engineer")]
    decide(team, revision, "rejected")
    assert owed(piece) == [("due", "contractor")]
    approved(project, team, revision="B", day=WELDED)
    assert owed(piece) == [("accepted", "")]
    assert rows(piece).get().link == revision.submittal.get_absolute_url()


def test_correcting_a_welds_date_moves_the_flag(project, team, make_piece):
    piece = make_piece()
    approved(project, team, day=WELDED + DAY)
    assert owed(piece) == [("flagged", "engineer")]
    register.update_weld(team.contractor, piece.welds.get(), weld_date=WELDED + DAY)
    assert owed(piece) == [("accepted", "")]


def test_a_new_revision_lists_and_then_flags_the_pieces_made_to_the_old(project, team, make_piece):
    made = make_piece()
    register.add_piece(team.contractor, project, mark="C2", drawing="SD-1", location="shop")
    approved(project, team, day=EARLY)
    revision = submit(project, team, revision="B")
    assert (gate.made_to_earlier(revision), owed(made)) == ([made], [("accepted", "")])
    decide(team, revision, day=WELDED + DAY)
    assert "made to revision A" in str(Text.from_json(rows(made).get().note))

    seen = services.flags_seen(revision.submittal)
    services.let_stand(team.engineer, revision.submittal, pieces=[made], reason="Only a note.", seen=seen)
    third = submit(project, team, revision="C")
    assert owed(made) == [("disposed", "")]
    decide(team, third)
    assert owed(made) == [("flagged", "engineer")]
    with pytest.raises(Conflict):
        services.let_stand(team.engineer, revision.submittal, pieces=[made], reason="As before.", seen=seen)


def test_field_work_owes_an_erection_drawing_and_an_unknown_place_is_not_passed(project, team, make_piece):
    pieces = [make_piece(f"P-{where}", location=where) for where in ("shop", "field", "")]
    assert [owed(p, "erection") for p in pieces] == [
        [],
        [("due", "contractor")],
        [("unplanned", "contractor")],
    ]
    approved(project, team, "ED-1", kind="erection-drawing", storeys=["1"], day=EARLY)
    assert [owed(p, "erection") for p in pieces] == [[], [("accepted", "")], [("accepted", "")]]


def test_another_topics_dates_of_work_count(project, team, make_piece, monkeypatch):
    def bolted(_project, ids):
        return [hooks.Work(piece_id, EARLY - DAY, on_site=True) for piece_id in ids]

    monkeypatch.setattr(hooks, "WORK_DATES", [bolted])
    piece = make_piece()
    approved(project, team, day=EARLY)
    assert (owed(piece), owed(piece, "erection")) == ([("flagged", "engineer")], [("due", "contractor")])


def test_a_wider_cover_counts_only_once_it_is_approved(project, team, make_piece):
    named, added = make_piece(drawing=""), make_piece("C2", drawing="")
    first = approved(project, team, pieces=[named], day=EARLY)
    second = submit(project, team, revision="B", pieces=[added])
    assert (owed(named), owed(added)) == ([("accepted", "")], [("due", "engineer")])
    assert [queries.approved_revisions(project, [piece]) for piece in (named, added)] == [[first], []]
    decide(team, second, day=EARLY)
    assert (owed(named), owed(added)) == ([("due", "contractor")], [("accepted", "")])


def test_every_drawing_that_covers_a_piece_must_be_approved(project, team, make_piece):
    piece = make_piece()
    own = approved(project, team, day=EARLY)
    typical = submit(project, team, "SD-TYP", storeys=["1"])
    assert owed(piece) == [("accepted", ""), ("due", "engineer")]
    services.withdraw(team.contractor, typical.submittal, reason="Wrong project.")
    assert owed(piece) == [("accepted", "")]
    with pytest.raises(Forbidden):
        services.withdraw(team.contractor, own.submittal, reason="Ours.")
    services.withdraw(team.engineer, own.submittal, reason="Approved in error.")
    submit(project, team)
    assert owed(piece) == [("due", "engineer")]


def test_a_drawing_alone_does_not_clear_a_piece(project, team):
    approved(project, team)
    piece = register.add_piece(team.contractor, project, mark="C1", drawing="SD-1", location="shop")
    piece.refresh_from_db()
    assert piece.status == "unplanned"


def test_more_pieces_and_drawings_take_no_more_queries(project, team, make_piece):
    pieces = [make_piece(f"C{n}", drawing=f"SD-{n}") for n in range(4)]
    for piece in pieces:
        approved(project, team, piece.drawing, pieces=[piece])

    def queries_for(some):
        with system_writing(project) as write, CaptureQueriesContext(connection) as captured:
            gate.refresh_pieces(write, {piece.pk for piece in some})
        return len(captured)

    assert queries_for(pieces) == queries_for(pieces[:1])


ACTIONS = ["submit"] * 3 + ["approved"] * 3 + ["returned", "withdraw", "weld", "rename"]


@settings(max_examples=8)
@given(
    steps=st.lists(
        st.tuples(st.sampled_from(ACTIONS), st.integers(0, 1), st.booleans()), min_size=5, max_size=10
    )
)
def test_after_any_sequence_the_rows_follow_from_the_records(project, team, make_piece, steps):
    with transaction.atomic():
        pieces = [make_piece("C0", drawing="SD-0"), make_piece("C1", storey="2")]
        for index, (action, which, wide) in enumerate(steps):
            day, submittal = EARLY + 6 * index * DAY, Submittal.objects.filter(number=f"SD-{which}").first()
            try:
                if action == "submit":
                    submit(project, team, f"SD-{which}", str(index), storeys=["2"] * wide)
                elif action == "weld":
                    make_weld(project, team, piece=f"C{which}", weld_date=day)
                elif action == "rename":
                    register.update_piece(team.contractor, pieces[which], drawing=f"SD-{int(wide)}")
                elif submittal and action == "withdraw":
                    services.withdraw(team.engineer, submittal, reason="Void.")
                elif submittal:
                    decide(team, submittal.latest, action, day)
            except InputError:
                pass
            assert recompute(project) == 0
        for piece in pieces:
            if not any(row.is_open for row in rows(piece)):
                [revision, *_] = queries.approved_revisions(project, [piece])
                assert revision.review.decided_on <= min(weld.weld_date for weld in piece.welds.all())
        transaction.set_rollback(True)
