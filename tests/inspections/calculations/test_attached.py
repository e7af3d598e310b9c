import pytest

from design_checks import services as records
from inspections.calculations import chapter, services
from inspections.calculations.models import AttachedCheck
from inspections.changes import services as changes
from inspections.dossier import planning
from inspections.dossier.registry import Chapter
from inspections.overview.waiting import waiting_for
from inspections.reports import queries as reports
from inspections.reports.services import request_report
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError
from tests.design_checks.published import LAP, PUBLISHED
from tests.documents import decide, pdf_file, submit
from tests.pdfs import text_of
from tests.projects import make_member, make_project
from tests.welding import make_weld


@pytest.fixture
def saved(project, team):
    def save(inputs=LAP, approved=True):
        record = records.create(team.contractor, project, inputs=inputs, submit=True)
        if approved:
            records.review(team.engineer, record, revision=1, decision="approved", override_reason="Accepted")
        return record

    return save


def correct_a_value(team, project):
    records.decide_values(
        team.engineer, project, code="mabhas10-1401", values={"bolt_Fnv.A490": 400}, source="T"
    )


@pytest.mark.parametrize(
    ("inputs", "approved", "said"),
    [
        (LAP | {"Tu": 182}, True, "fails"),
        (PUBLISHED[3]["input"], True, "is incomplete"),
        (LAP, False, "is not approved"),
        (LAP, True, "is outdated"),
    ],
)
def test_a_submittal_is_approved_despite_its_check_only_with_a_reason(
    project, team, saved, inputs, approved, said
):
    revision = submit(project, team)
    services.attach(
        team.contractor, project, design_check=saved(inputs, approved), submittal=revision.submittal
    )
    if said == "is outdated":
        correct_a_value(team, project)
    with pytest.raises(InputError, match=f"DC-0001 {said}"):
        decide(team, revision)
    assert len(decide(team, revision, override_reason="Checked apart").review.objections) == 1


def test_an_approved_passing_check_stops_nothing(project, team, saved, api_as):
    revision = submit(project, team)
    body = {"design_check": saved().pk, "submittal": revision.submittal_id}
    assert api_as(team.contractor).post("/api/v1/projects/P/design-checks/attached/", body).status_code == 201
    assert decide(team, revision).review.objections == []


def test_a_change_waits_until_the_engineer_detaches_its_failing_check(project, team, saved, client_as):
    words = dict.fromkeys(("title", "as_designed", "as_proposed", "reason"), "Thinner")
    change = changes.propose(
        team.contractor, project, kind="size", pieces=[make_weld(project, team).piece], **words
    )
    record, browser = saved(LAP | {"Tu": 182}, approved=False), client_as(team.contractor)
    page = browser.post(
        "/p/P/design-checks/attached/new/", {"design_check": record.pk, "change": change.pk}, follow=True
    )
    assert "Check fails" in page.text
    assert change.number in browser.get(record.get_absolute_url()).text
    letter = {"designer": "Office", "reference": "L-1", "decided_on": project.today(), "decision": "approved"}
    with pytest.raises(InputError, match="DC-0001 fails"):
        changes.record_decision(team.engineer, change, letter=pdf_file(), **letter)
    with pytest.raises(Forbidden):
        services.detach(team.contractor, AttachedCheck.objects.get(), reason="In the way")
    services.detach(team.engineer, AttachedCheck.objects.get(), reason="It is of another detail")
    changes.record_decision(team.engineer, change, letter=pdf_file(), **letter)
    with pytest.raises(Conflict):
        services.attach(team.contractor, project, design_check=record, change=change)


def test_another_projects_check_cannot_be_attached(project, team):
    other = make_project("Q")
    foreign = records.create(make_member(other, "stranger", "contractor"), other, inputs=LAP)
    with pytest.raises(InputError, match="design_check"):
        services.attach(
            team.contractor, project, design_check=foreign, submittal=submit(project, team).submittal
        )


def test_the_engineer_is_shown_what_they_may_review(project, team, saved):
    saved(approved=False)
    records.create(team.engineer, project, inputs=LAP, submit=True)
    waiting = {item["label"]: item["count"] for item in waiting_for(team.engineer, project, ["engineer"])}
    assert waiting["Design checks to review"] == 1


def test_the_dossier_holds_the_approved_sheets_and_names_the_gaps(
    project, team, saved, run_jobs, monkeypatch, settings, tmp_path
):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(planning, "CHAPTERS", [Chapter(1, "Design checks", chapter.design_checks)])
    saved()
    saved(LAP | {"Tu": 123}, approved=False)
    correct_a_value(team, project)
    report = request_report(team.qa, project, "dossier", {})
    run_jobs()
    text = " ".join(text_of(reports.issued_file(reports.reports().get(pk=report.pk)).read()).split())
    assert "not approved: DC-0002 (1)" in text
    assert "outdated: DC-0001 (1)" in text
    assert "181.4" in text
    assert "123 kN" not in text
