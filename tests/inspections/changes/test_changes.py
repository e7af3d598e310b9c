from datetime import timedelta

import pytest
from django.core.files.base import ContentFile

from inspections.changes import hooks, record, services
from inspections.changes.models import Change, ChangeDecision
from inspections.reports import queries as reports
from inspections.reports.services import request_report
from inspections.requirements.models import Requirement
from inspections.requirements.services import recompute
from qa_project.core.audit import system_writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit.messages import InputError, Text
from tests.documents import on, pdf_file
from tests.pdfs import text_of
from tests.projects import make_member
from tests.racing import race
from tests.welding import make_weld, row

WORDS = {
    "kind": "size",
    "title": "Thicker",
    "as_designed": "PL 20",
    "as_proposed": "<i>PL 25</i>",
    "reason": "Stock",
}


@pytest.fixture
def weld(project, team):
    return make_weld(project, team, off_drawing=True)


@pytest.fixture
def propose(project, team, weld):
    return lambda by=None, **values: services.propose(
        by or team.contractor, project, **(WORDS | {"pieces": [weld.piece]} | values)
    )


def letter(project):
    return {
        "designer": "The office",
        "reference": "L-77",
        "letter": pdf_file(),
        "decided_on": project.today(),
    }


def answer(user, change, decision="approved", **values):
    return services.record_decision(user, change, decision=decision, **(letter(change.project) | values))


def holds(project):
    assert recompute(project) == 0
    return list(Requirement.objects.filter(source="change").values_list("state", "owner"))


@pytest.mark.parametrize(
    ("is_built", "end", "left"),
    [
        (False, "approved", []),
        (False, "rejected", []),
        (False, "withdrawn", []),
        (True, "approved", []),
        (True, "rejected", [("flagged", "engineer")]),
        (True, "withdrawn", [("flagged", "engineer")]),
    ],
)
def test_an_open_change_holds_its_piece_and_unapproved_work_stays_flagged(
    project, team, propose, is_built, end, left
):
    change = propose(is_built=is_built)
    assert holds(project) == [("due", "engineer")]
    if end == "withdrawn":
        services.withdraw(team.contractor, change, reason="Not needed.")
    else:
        answer(team.engineer, change, end)
    assert holds(project) == left


def test_a_weld_on_no_drawing_owes_an_approved_change_of_its_own(project, team, weld, propose):
    def owed():
        assert recompute(project) == 0
        return row(weld, "off-drawing").state, row(weld, "off-drawing").owner

    answer(team.engineer, propose())
    assert owed() == ("due", "contractor")
    change = propose(pieces=[], welds=[weld])
    assert owed() == ("due", "engineer")
    services.withdraw(team.engineer, change, reason="Incomplete.")
    assert owed() == ("due", "contractor")
    answer(team.engineer, propose(welds=[weld]), "rejected")
    assert owed() == ("flagged", "engineer")
    answer(team.engineer, propose(welds=[weld]))
    assert owed() == ("accepted", "")
    assert [(d.entry, d.change.number) for d in ChangeDecision.objects.order_by("pk")] == [
        (1, "CH-0001"),
        (2, "CH-0003"),
        (3, "CH-0004"),
    ]


def test_who_may_decide_and_withdraw(project, team, propose):
    with pytest.raises(Forbidden, match="yourself"):
        answer(team.engineer, propose(by=team.engineer))
    change = propose()
    for user in (team.contractor, team.qa, team.admin):
        with pytest.raises(Forbidden):
            answer(user, change)
    with pytest.raises(Forbidden):
        services.withdraw(team.qc, change, reason="Not mine.")


def test_a_refused_answer_leaves_the_change_open(project, team, propose, monkeypatch):
    change = propose()
    with pytest.raises(InputError, match=r"letter: note\.pdf is none"):
        answer(team.engineer, change, letter=ContentFile(b"Fine by me", "note.pdf"))
    monkeypatch.setattr(hooks, "OBJECTIONS", [lambda change: [Text("A check fails.")]])
    with pytest.raises(InputError, match="A check fails"):
        answer(team.engineer, change)
    answer(team.engineer, change, override_reason="The designer's own check passes.")
    assert ChangeDecision.objects.values_list("entry", "override_reason").get() == (
        1,
        "The designer's own check passes.",
    )


def test_of_two_answers_at_once_the_second_is_told(transactional_db, project, team, propose):
    change, colleague = propose(), make_member(project, "colleague", "engineer")
    answers = race(lambda: answer(team.engineer, change), lambda: answer(colleague, change, "rejected"))
    assert sorted(type(each).__name__ for each in answers) == ["Change", Conflict.__name__]
    assert ChangeDecision.objects.get().approved == (Change.objects.get().status == "approved")


def test_the_engineer_is_reminded_once_it_is_overdue(project, team, propose):
    due, counts = propose().due_on, []
    for days in (0, 1, 2):
        with on(due + timedelta(days)), system_writing(project) as write:
            services.remind(write)
        counts.append(Notice.objects.filter(user=team.engineer, key__startswith="change-overdue").count())
    assert counts == [0, 1, 1]


def test_the_technical_record_prints_decisions_and_gaps(project, team, weld, propose, run_jobs):
    answer(team.engineer, propose())
    waiting = propose()
    report = request_report(team.engineer, project, record.KIND)
    run_jobs()
    snapshot = reports.reports().get(pk=report.pk).snapshot
    text = text_of(snapshot.attachment.read())
    for words in ("CH-0001", "L-77", "<i>PL 25</i>", "still wait for the designer", str(weld)):
        assert words in text
    assert record.still_current(snapshot)
    answer(team.engineer, waiting)
    assert not record.still_current(snapshot)


def test_from_the_welds_row_to_the_decision(project, team, weld, client_as, api_as):
    contractor, link = client_as(team.contractor), row(weld, "off-drawing").link
    assert f'name="welds" value="{weld.pk}"' in contractor.get(link).text
    contractor.post(link, WORDS | {"welds": [weld.pk]})
    url = f"/api/v1/projects/P/changes/{Change.objects.get().pk}/decide/"
    decided = api_as(team.engineer).post(url, letter(project) | {"decision": "approved"}, format="multipart")
    assert (decided.json()["pieces"], decided.json()["decision"]["entry"]) == (["C1"], 1)
    assert row(weld, "off-drawing").state == "accepted"
    proposed = api_as(team.qa).post("/api/v1/projects/P/changes/", WORDS | {"pieces": ["C1"]}, format="json")
    assert (proposed.status_code, proposed.json()["decision"]) == (201, None)
