import pytest

from inspections.measurements.services import decide
from inspections.ndt.models import Inspection
from inspections.ndt.services import correct_result
from inspections.requirements.services import recompute
from inspections.rulebook.services import confirm_table
from inspections.welds.services import update_weld
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError
from tests.projects import make_member
from tests.welding import FILLET, make_weld, ndt_states, record, repair, row

DEEP = {"undercut_depth": 2.5}
ECHO = {"start": 100, "length": 10, "depth": 8, "rejectable": False}
CLASS_A = ECHO | {"angle": 70, "gain": 48, "reference_gain": 44, "sound_path": 64}  # d = 48 - 44 - 3
API = "/api/v1/projects/P/"


@pytest.fixture
def weld(project, team):
    yield make_weld(project, team, FILLET)
    assert recompute(project) == 0


@pytest.fixture
def lenient(team, weld):
    return record(team.qa, weld, "VT", readings=DEEP, leniency_reason="It will be ground.")


def status(weld):
    weld.refresh_from_db()
    return weld.status


def test_it_needs_a_reason(team, weld):
    with pytest.raises(InputError, match=r"2\.5, more than 2") as refusal:
        record(team.qa, weld, "VT", readings=DEEP)
    assert refusal.value.field == "leniency_reason"


def test_a_stricter_or_an_agreeing_verdict_needs_nothing(project, team, weld):
    record(team.qa, weld, "VT", readings={"undercut_depth": 0.5})
    strict = make_weld(project, team, FILLET)
    record(team.qa, strict, "VT", "rejected", readings={"undercut_depth": 0.5})
    assert (status(weld), status(strict)) == ("cleared", "rejected")


def test_it_clears_nothing_until_it_is_approved(team, weld, lenient):
    assert ndt_states(weld) == {"VT": "due"}
    assert row(weld, f"lenient-{lenient.pk}").owner == "engineer"
    decide(team.engineer, lenient, approved=True, reason="Low stress.")
    assert status(weld) == "cleared"


def test_a_second_acceptance_with_no_readings_does_not_get_round_it(team, weld, lenient):
    record(team.qa, weld, "VT")
    assert status(weld) == "due"
    decide(team.engineer, lenient, approved=False, reason="Too deep.")
    assert (status(weld), row(weld, f"lenient-{lenient.pk}").owner) == ("due", "qa")
    assert team.qa.notices.count() == 1


def test_a_rejection_and_its_repair_end_the_matter(team, weld, lenient):
    record(team.qa, weld, "VT", "rejected")
    repair(team, weld)
    record(team.qa, weld, "VT")
    assert status(weld) == "cleared"


def test_only_another_engineer_decides_and_only_on_what_was_seen(project, team, weld, lenient):
    both = make_member(project, "both", "qa", "engineer")
    own = record(both, weld, "VT", readings=DEEP, leniency_reason="Mine.")
    for user, result in ((both, own), (team.qa, lenient), (team.admin, lenient)):
        with pytest.raises(Forbidden):
            decide(user, result, approved=True, reason="Yes.")
    with pytest.raises(Conflict):
        decide(team.engineer, lenient, approved=True, reason="Yes.", seen="another case")
    with pytest.raises(Conflict):
        decide(team.engineer, record(team.qa, weld, "VT"), approved=True, reason="Yes.")


def test_an_approval_outlives_a_mended_number_but_not_another_reading(team, weld, lenient):
    decide(team.engineer, lenient, approved=True, reason="Low stress.")
    mended = correct_result(team.qa, lenient, reason="Typo.", report_number="R2")
    assert status(weld) == "cleared"
    correct_result(team.qa, mended, reason="Typo.", readings={"undercut_depth": 4})
    assert status(weld) == "due"


def test_the_computed_verdict_follows_the_welds_facts(team, weld):
    record(team.qa, weld, "VT", readings={"undercut_depth": 0.5})
    update_weld(team.qa, weld, reason="It is a crane girder.", conditions=["fatigue"])
    assert ndt_states(weld) == {"VT": "due"}


def test_the_engineers_correction_of_the_table_is_followed(project, team, weld):
    record(team.qa, weld, "VT", readings={"undercut_depth": 0.9, "undercut_length": 200})
    confirm_table(
        team.engineer, project, "visual_criteria", source="D1.1", cells={"static_undercut/thin": "0.8"}
    )
    assert ndt_states(weld) == {"VT": "due"}


def test_the_api_computes_records_and_decides(project, team, api_as):
    weld = make_weld(project, team)
    readings = {"weld": weld.pk, "method": "UT", "indications": [CLASS_A]}
    computed = api_as(team.viewer).post(f"{API}inspections/compute/", readings, format="json").json()
    assert (computed["outcome"], computed["table_confirmed"]) == ("rejected", False)
    assert [(found["rating"], found["ut_class"]) for found in computed["findings"]] == [(1, "A")]
    body = readings | {"verdict": "accepted", "leniency_reason": "Backing bar."}
    result = api_as(team.qa).post(f"{API}inspections/", body, format="json").json()
    assert result["computed"] == computed
    decision = {"inspection": result["id"], "decision": "approve", "reason": "Agreed."}
    assert api_as(team.engineer).post(f"{API}verdict-decisions/", decision, format="json").status_code == 201
    assert ndt_states(weld)["UT"] == "accepted"


@pytest.mark.parametrize(
    ("method", "field", "value"),
    [
        ("VT", "readings", {"undercut_depth": -1}),
        ("VT", "readings", {"undercut_depth": 21}),
        ("VT", "readings", {"undercut_depth": [1]}),
        ("VT", "readings", {"undersize_length": 301}),
        ("VT", "readings", {"pores_in_25": 5, "pores_in_300": 4}),
        ("VT", "readings", {"pore_count": 1.5}),
        ("VT", "readings", {"leg_specified": 0}),
        ("VT", "readings", {"crack": "no"}),
        ("VT", "readings", {"colour": 1}),
        ("VT", "readings", [1]),
        ("UT", "readings", {"undercut_depth": 1}),
        ("VT", "indications", [CLASS_A]),
        ("UT", "indications", [ECHO | {"gain": 50}]),
        ("UT", "indications", [CLASS_A | {"angle": 90}]),
        ("UT", "indications", [CLASS_A | {"gain": 500}]),
        ("UT", "indications", [CLASS_A | {"sound_path": 7}]),
        ("UT", "indications", [CLASS_A | {"depth": 21}]),
    ],
)
def test_impossible_readings_are_refused_by_field(project, team, api_as, method, field, value):
    body = {"weld": make_weld(project, team).pk, "method": method, "verdict": "rejected", "defect": "other"}
    answer = api_as(team.qa).post(f"{API}inspections/", body | {field: value}, format="json")
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not Inspection.objects.exists()


def test_the_pages_keep_what_was_typed_and_show_both_verdicts(project, team, weld, client_as):
    client, url = client_as(team.qa), f"/p/P/welds/{weld.pk}/result/?code=VT"
    typed = {"weld": weld.pk, "method": "VT", "verdict": "accepted", "inspected_on": project.today()}
    typed["readings-undercut_depth"] = "۲٫۵"
    assert "2.5" in client.post(f"/p/P/welds/{weld.pk}/computed-verdict/", typed).text
    refused = client.post(url, typed).text
    assert 'value="۲٫۵"' in refused
    assert 'data-computed="rejected"' in refused
    shown = client.post(url, typed | {"leniency_reason": "<b>Ground</b>"}, follow=True).text
    for words in ("Accepted, but clears nothing", "By the readings: rejected", "&lt;b&gt;Ground"):
        assert words in shown
    result = Inspection.objects.get()
    assert 'value="2.5"' in client.get(f"/p/P/results/{result.pk}/correct/").text
    assert "Approve the acceptance" not in client.get(row(weld, f"lenient-{result.pk}").link).text
    client_as(team.engineer).post(
        row(weld, f"lenient-{result.pk}").link, {"decision": "approve", "reason": "Fine."}
    )
    assert status(weld) == "cleared"
