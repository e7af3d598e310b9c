import hashlib
import io
from datetime import date, timedelta
from pathlib import Path

import pikepdf
import pytest
from django.core.files.base import ContentFile

from inspections.materials.models import Material
from inspections.overview.waiting import waiting_for
from inspections.submittals import hooks, queries, reminders, services
from inspections.submittals.models import Revision, Submittal, SubmittalReview
from inspections.welds import services as register
from qa_project.core.audit import first_break, system_writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit.messages import InputError, Text
from tests.documents import approved, decide, on, pdf_file, submit
from tests.projects import make_member, make_project, make_team
from tests.racing import race

API = "/api/v1/projects/P"


def told(user):
    return [str(Text.from_json(n.text)) for n in Notice.objects.filter(user=user).order_by("pk")]


def standings():
    return {revision.label: revision.standing for revision in queries.full_revisions()}


def encrypted_pdf():
    saved = io.BytesIO()
    with pikepdf.open(pdf_file()) as pdf:
        pdf.save(saved, encryption=pikepdf.Encryption(user="a", owner="b"))
    return saved.getvalue()


def test_the_turn_passes_to_and_fro_and_every_revision_is_kept(project, team):
    first = submit(project, team)
    assert (first.submittal.turn, first.submittal.due_on) == ("engineer", project.today() + timedelta(14))
    assert decide(team, first, "returned").submittal.turn == "contractor"
    second = approved(project, team, "sd–1", "B")
    assert (second.submittal.turn, second.submittal.due_on) == ("", None)
    third = submit(project, team, revision="C")
    assert standings() == {"A": "returned", "B": "approved", "C": "in_review"}
    decide(team, third, "approved_as_noted")
    assert standings() == {"A": "returned", "B": "superseded", "C": "approved_as_noted"}
    assert told(team.engineer)[0] == "SD-1 (A) waits for your review."
    assert told(team.contractor)[0] == "SD-1 (A): Returned for revision."
    assert first_break(project) is None


def test_an_approval_is_bound_to_the_files_hash(project, team):
    revision = submit(project, team)
    digest = hashlib.sha256(pdf_file().read()).hexdigest()
    with pytest.raises(Conflict, match="SHA-256"):
        decide(team, revision, sha256="0" * 64)
    assert decide(team, revision, sha256=digest).review.sha256 == digest

    altered = submit(project, team, revision="B")
    Path(altered.file.file.path).write_bytes(pdf_file(content="").read())
    with pytest.raises(Conflict, match="SHA-256"):
        decide(team, altered)


def test_nobody_decides_on_their_own_submission(project, team):
    both = make_member(project, "both", "contractor", "engineer")
    with pytest.raises(Forbidden, match="yourself"):
        services.review(both, submit(project, team, by=both), decision="approved")


@pytest.mark.parametrize("role", ["contractor", "qc", "qa", "viewer", "admin"])
def test_only_the_engineer_decides(project, team, role):
    with pytest.raises(Forbidden):
        services.review(getattr(team, role), submit(project, team), decision="approved")


def test_each_party_submits_its_own_kinds(project, team):
    for user, kind in ((team.qa, "shop-drawing"), (team.contractor, "ndt-procedures"), (team.qc, "other")):
        with pytest.raises(Forbidden):
            submit(project, team, kind=kind, by=user)
    returned = decide(team, submit(project, team, kind="ndt-procedures", by=team.qa), "returned")
    assert returned.submittal.turn == "qa"
    with pytest.raises(InputError, match="already on record"):
        submit(project, team, revision="B")


def test_anything_but_plain_approval_needs_a_comment_or_a_pin(project, team):
    revision = submit(project, team)
    services.pin_comment(team.contractor, revision, page=1, x=0, y=1, text="Ours.")
    with pytest.raises(InputError, match="comment"):
        decide(team, revision, "returned", comment="")
    services.pin_comment(team.engineer, revision, page=1, x=0.5, y=0.5, text="Too thin.")
    assert decide(team, revision, "returned", comment="").standing == "returned"


def test_a_revision_replaced_during_its_review_cannot_be_approved(project, team):
    read = submit(project, team)
    submit(project, team, revision="B")
    with pytest.raises(Conflict, match="superseded"):
        decide(team, read)
    with pytest.raises(Conflict, match="already has a revision"):
        submit(project, team, revision="b")


def test_an_objection_stops_approval_until_a_reason_is_recorded(project, team, monkeypatch):
    monkeypatch.setattr(hooks, "OBJECTIONS", [lambda revision: [Text("A check fails.")]])
    decide(team, submit(project, team), "returned")
    revision = submit(project, team, revision="B")
    with pytest.raises(InputError, match="A check fails"):
        decide(team, revision, "approved_as_noted")
    review = decide(team, revision, override_reason="Old loads.").review
    assert (review.objections[0]["text"], review.override_reason) == ("A check fails.", "Old loads.")


def test_a_decision_given_on_paper_keeps_its_date(project, team):
    revision, day = submit(project, team), date(2025, 1, 10)
    with pytest.raises(InputError, match="future"):
        decide(team, revision, decided_on=project.today() + timedelta(1))
    with pytest.raises(InputError, match="where that decision is written"):
        decide(team, revision, decided_on=day, comment="")
    assert decide(team, revision, decided_on=day).review.decided_on == day
    with pytest.raises(InputError, match="approved later"):
        decide(team, submit(project, team, revision="B"), decided_on=day - timedelta(1))


def test_one_decision_on_several_is_all_or_nothing(project, team):
    fresh, decided = submit(project, team), approved(project, team, "SD-2")
    with pytest.raises(Conflict):
        services.review_many(team.engineer, project, revisions=[fresh, decided], decision="approved")
    assert SubmittalReview.objects.count() == 1


def test_of_two_engineers_deciding_at_once_the_second_is_told(transactional_db, project, team):
    revision, colleague = submit(project, team), make_member(project, "colleague", "engineer")
    answers = race(
        lambda: services.review(team.engineer, revision, decision="approved"),
        lambda: services.review(colleague, revision, decision="rejected", comment="No."),
    )
    [refusal] = [answer for answer in answers if isinstance(answer, Conflict)]
    kept = SubmittalReview.objects.get()
    assert kept in answers
    assert f"{kept.decided_by} has already decided" in str(refusal)
    assert Submittal.objects.get().status == kept.decision


def test_the_page_tells_the_second_engineer_and_keeps_their_words(project, team, client_as):
    revision = approved(project, team)
    late = client_as(make_member(project, "late", "engineer"))
    page = late.post(revision.get_absolute_url(), {"decision": "rejected", "comment": "<b>Thin</b>"}).text
    assert "Your decision was not saved" in page
    assert "&lt;b&gt;Thin" in page


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"<html><script>1</script></html>", "none of these"),
        (pdf_file().read()[:200], "damaged PDF"),
        (encrypted_pdf(), "encrypted PDF"),
    ],
    ids=["html", "cut-short", "encrypted"],
)
def test_a_bad_file_is_named_and_leaves_no_submittal(project, team, content, problem):
    with pytest.raises(InputError, match=f"plan.pdf is .*{problem}"):
        submit(project, team, file=ContentFile(content, "plan.pdf"))
    assert not Submittal.objects.exists()


def test_another_projects_piece_cannot_be_covered(project, team):
    other = make_project("Q")
    with pytest.raises(InputError, match="not in this project"):
        submit(project, team, pieces=[register.add_piece(make_team(other).qa, other, mark="C1")])


def test_a_new_project_lists_what_its_rule_book_requires(project, team):
    def missing(of=project):
        return {document.kind: document for document in queries.missing_documents(of)}

    assert (missing()["shop-drawing"].clause, missing()["written-practice"].clause) == ("15-2", "15-3")
    assert missing()["written-practice"].party == "qa"
    assert missing(make_project("A", "aisc-360"))["shop-drawing"].clause == "N3"

    revision = submit(project, team, kind="material-control")
    assert "material-control" in missing()
    decide(team, revision)
    exemption = services.exempt(team.engineer, project, kind="stud-tests", reason="No studs.")
    assert not {"material-control", "stud-tests"} & set(missing())
    services.end_exemption(team.engineer, exemption)
    services.withdraw(team.engineer, revision.submittal, reason="Another firm's.")
    assert {"material-control", "stud-tests"} <= set(missing())
    with pytest.raises(InputError):
        services.exempt(team.engineer, project, kind="shop-drawing", reason="None.")


def test_a_register_stands_for_a_document_while_each_record_has_its_copy(project, team):
    def is_missing():
        return "steel-tests" in {document.kind for document in queries.missing_documents(project)}

    def add_heat(number, scan):
        Material.objects.create(project=project, kind="heat", key=number, scan=scan, entered_by=team.qc)

    assert is_missing()
    add_heat("h1", submit(project, team).file)
    assert not is_missing()
    add_heat("h2", None)
    assert is_missing()


def test_drawings_stay_missing_while_a_piece_has_none(project, team):
    approved(project, team)
    piece = register.add_piece(team.contractor, project, mark="C1", drawing="SD-2", location="shop")
    assert queries.document_statuses(project)[0].state == "incomplete"
    register.update_piece(team.contractor, piece, drawing="SD-1")
    assert queries.document_statuses(project)[0].state == "provided"


def test_reminders_start_the_day_after_the_due_date_and_come_weekly(project, team):
    due = project.today() + timedelta(3)
    submit(project, team, due_on=due)
    submit(project, team, "SD-2", due_on=due)
    counts = []
    for days in (0, 1, 2, 7, 8):
        with on(due + timedelta(days)), system_writing(project) as write:
            reminders.remind(write)
            waiting = {i["label"]: i["count"] for i in waiting_for(team.engineer, project, ["engineer"])}
        counts.append((len(told(team.engineer)) - 2, waiting.get("Overdue reviews")))
    assert counts == [(0, None), (1, 2), (1, 2), (1, 2), (2, 2)]
    assert told(team.engineer)[-1].endswith("SD-1, SD-2")
    assert told(team.contractor) == []


def test_the_api_from_submission_to_stamped_copy(project, team, api_as):
    register.add_piece(team.contractor, project, mark="C1")
    contractor, engineer = api_as(team.contractor), api_as(team.engineer)

    def post(**values):
        body = {"file": pdf_file(), "number": "SD-1", **values}
        return contractor.post(f"{API}/submittals/", body, format="multipart")

    assert "C9" in post(revision="A", kind="shop-drawing", pieces=["C9"]).json()["pieces"][0]
    assert "kind" in post(revision="A").json()
    assert post(revision="A", kind="shop-drawing", pieces=["c1"], storeys="۲، 3").status_code == 201
    url = f"{API}/submittal-revisions/{post(revision='B').json()['latest']}"
    assert engineer.get(f"{url}/stamped/").status_code == 409
    pin = {"x": 0.2, "y": 0.4, "text": "Here."}
    assert engineer.post(f"{url}/comments/", pin | {"page": 2}, format="json").status_code == 400
    assert engineer.post(f"{url}/comments/", pin, format="json").status_code == 201
    answer = engineer.post(f"{url}/review/", {"decision": "approved_as_noted"}, format="json").json()
    assert (answer["standing"], answer["pieces"], answer["storeys"]) == (
        "approved_as_noted",
        ["C1"],
        ["2", "3"],
    )
    assert engineer.post(f"{url}/review/", {"decision": "approved"}, format="json").status_code == 409
    assert engineer.get(f"{url}/stamped/").getvalue().startswith(b"%PDF")
    assert engineer.get(f"{url}/image/?page=2").status_code == 404
    assert [piece["mark"] for piece in engineer.get(f"{url}/pieces/").json()] == ["C1"]


def test_a_blank_cover_is_cleared_only_on_the_page_that_showed_it(project, team, client_as):
    first, client = submit(project, team, storeys=["2"]), client_as(team.contractor)
    body = {"kind": "shop-drawing", "number": "SD-1", "storeys": "", "pieces": ""}
    client.post("/p/P/submittals/new/", body | {"revision": "B", "file": pdf_file()})
    client.post(f"/p/P/submittals/new/?of={first.submittal_id}", body | {"revision": "C", "file": pdf_file()})
    assert [revision.storeys for revision in Revision.objects.all()] == [["2"], ["2"], []]
