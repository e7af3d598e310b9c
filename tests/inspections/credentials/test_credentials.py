from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.credentials import hooks, services
from inspections.credentials.models import Equipment, InspectorCertificate
from inspections.ndt.models import Inspection
from inspections.requirements.services import recompute
from qa_project.core import daily
from qa_project.core.audit import first_break
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from tests.certifying import calibrated, certify
from tests.projects import make_member, make_project
from tests.welding import make_weld, ndt_states, record, row

APRIL = {"valid_from": date(2025, 4, 1), "valid_until": date(2025, 4, 30)}
MID_APRIL = date(2025, 4, 15)
EDGES = [
    (date(2025, 3, 31), "due"),
    (date(2025, 4, 1), "accepted"),
    (date(2025, 4, 30), "accepted"),
    (date(2025, 5, 1), "due"),
]
API = "/api/v1/projects/P/"


@pytest.fixture
def weld(project, team):
    yield make_weld(project, team)
    assert (recompute(project), first_break(project)) == (0, None)


def note(weld, code="UT"):
    return str(Text.from_json(row(weld, code).note))


@pytest.mark.parametrize(("day", "state"), EDGES)
def test_a_certificate_covers_its_term_to_the_day(project, team, weld, day, state):
    certify(project, team.qa, **APRIL)
    record(team.qa, weld, "UT", inspected_on=day)
    assert ndt_states(weld)["UT"] == state


@pytest.mark.parametrize(("day", "state"), EDGES)
def test_a_calibration_covers_its_term_to_the_day(project, team, weld, day, state):
    certify(project, team.qa)
    record(team.qa, weld, "UT", inspected_on=day, equipment=calibrated(project, team.qa, **APRIL))
    assert ndt_states(weld)["UT"] == state


def test_another_method_level_person_or_project_does_not_do(project, team, weld):
    other = make_project("Q")
    certify(other, make_member(other, "elsewhere", "qa"))
    certify(project, team.qc)
    certify(project, team.qa, ["VT"])
    record(team.qa, weld, "UT")
    assert "no UT certificate" in note(weld)
    assert "Enter a certificate" in note(weld)
    certify(project, team.qa, ["UT"], level=1)
    assert "only level I" in note(weld)


def test_a_rejection_always_counts(team, weld):
    record(team.qa, weld, "UT", "rejected")
    assert ndt_states(weld)["UT"] == "rejected"


def test_entering_correcting_and_revoking_judge_again(project, team, weld):
    record(team.qa, weld, "UT", inspected_on=MID_APRIL)
    certificate = certify(project, team.qa, **APRIL)
    assert ndt_states(weld)["UT"] == "accepted"
    services.correct(team.qa, certificate, reason="Typo.", valid_until=date(2025, 4, 14))
    assert "ran out on 2025-04-14" in note(weld)
    services.correct(team.qa, certificate, reason="Typo.", **APRIL)
    services.revoke(team.engineer, certificate, reason="Suspended.", revoked_from=date(2025, 4, 16))
    assert ndt_states(weld)["UT"] == "accepted"
    services.revoke(team.engineer, certificate, reason="Earlier.", revoked_from=MID_APRIL)
    assert "revoked from 2025-04-15" in note(weld)
    with pytest.raises(Conflict):
        services.revoke(team.qa, certificate, reason="Later.", revoked_from=date(2025, 4, 20))
    with pytest.raises(Conflict):
        services.correct(team.qa, certificate, reason="Undo.", number="X")
    certify(project, team.qa)
    assert team.engineer.notices.count() == 1


def test_calibrations_judge_again_and_other_topics_are_told(project, team, weld, monkeypatch):
    told = []
    monkeypatch.setattr(hooks, "CERTIFICATE_LISTENERS", [lambda _write, ids: told.append(("users", ids))])
    monkeypatch.setattr(hooks, "CALIBRATION_LISTENERS", [lambda _write, ids: told.append(("equipment", ids))])
    certify(project, team.qa)
    ut_set = services.add_equipment(team.qa, project, kind="ut-set", serial="E1")
    record(team.qa, weld, "UT", inspected_on=MID_APRIL, equipment=ut_set)
    calibration = services.add_calibration(team.qa, ut_set, **APRIL)
    assert ndt_states(weld)["UT"] == "accepted"
    assert told == [("users", {team.qa.pk}), ("equipment", {ut_set.pk})]
    services.revoke(team.qa, calibration, reason="Forged.")
    services.change_equipment(team.qa, ut_set, serial="E2")
    assert "calibration of E2 is revoked" in note(weld)


@pytest.mark.parametrize(("day", "state"), [(date(2025, 4, 30), "accepted"), (None, "due")])
def test_an_undated_result_clears_nothing_even_for_a_certified_inspector(project, team, weld, day, state):
    certify(project, team.qa, **APRIL)
    with clock.pretending(datetime(2025, 4, 30, 12, tzinfo=UTC)):
        record(team.qa, weld, "UT", inspected_on=day)
    assert ndt_states(weld)["UT"] == state


def test_equipment_must_fit_the_method_and_the_project(project, team, weld):
    other = make_project("Q")
    for equipment in (calibrated(project, team.qa, "yoke"), calibrated(other, make_member(other, "q", "qa"))):
        with pytest.raises(InputError) as refusal:
            record(team.qa, weld, "UT", equipment=equipment)
        assert refusal.value.field == "equipment"


def test_the_contractor_keeps_qcs_papers_but_not_qas(project, team):
    services.add_certificate(team.contractor, project, inspector=team.qc, methods=["VT"], **APRIL)
    certificate = certify(project, team.qa)
    for user in (team.contractor, team.qc, team.viewer):
        with pytest.raises(Forbidden):
            services.revoke(user, certificate, reason="Too strict.")


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("valid_until", "2025-03-31"),
        ("valid_until", "2052-04-30"),
        ("valid_from", "2025-02-30"),
        ("methods", []),
        ("methods", ["XT"]),
        ("level", 4),
        ("inspector", "P-viewer"),
    ],
)
def test_a_bad_certificate_is_refused_by_field(team, api_as, field, value):
    body = APRIL | {"methods": ["UT"], field: value}
    answer = api_as(team.qa).post(f"{API}inspector-certificates/", body, format="json")
    assert (answer.status_code, list(answer.json())) == (400, [field])


def test_the_api_keeps_equipment_and_names_none_by_itself(project, team, weld, api_as):
    api = api_as(team.qa)

    def post(route, **body):
        return api.post(f"{API}{route}/", body, format="json")

    certificate = post("inspector-certificates", methods=["UT", "VT"], **APRIL).json()
    mended = api.patch(
        f"{API}inspector-certificates/{certificate['id']}/", {"number": "7", "reason": "Found."}
    )
    assert mended.json() == certificate | {"number": "7"}
    tomorrow = project.today() + timedelta(days=1)
    assert list(
        post("equipment", kind="ut-set", serial="E1", valid_from=tomorrow, valid_until=tomorrow).json()
    ) == ["valid_from"]
    assert not Equipment.objects.exists()
    ut_set = post("equipment", kind="ut-set", serial="E1", **APRIL).json()
    assert ut_set["validity"] == "lapsed"
    assert post("equipment", kind="yoke", serial="e۱").status_code == 409
    renewal = post(
        "calibrations", equipment=ut_set["id"], valid_from=project.today(), valid_until=tomorrow
    ).json()
    assert api.get(f"{API}equipment/{ut_set['id']}/").json()["validity"] == "expiring"
    assert (
        post(f"calibrations/{renewal['id']}/revoke", reason="Dropped.").json()["revoked_from"]
        == renewal["valid_from"]
    )
    assert post("inspections/accept", requirements=[row(weld, "UT").pk]).json()[0]["equipment"] is None


def test_the_work_list_warns_first_and_leads_to_the_cure(project, team, weld, client_as):
    client = client_as(team.qa)
    [(text, url)] = client.get("/p/P/work/").context["warnings"]
    assert "no valid VT, UT certificate" in str(text)
    assert client.get(url).context["form"]["methods"].value() == ["VT", "UT"]
    typed = {"inspector": "P-qa", "methods": ["VT", "UT"], "level": 2, "valid_from": "1404/01/01"}
    typed["valid_until"] = project.today()
    refused = client.post(url, typed | {"scan": SimpleUploadedFile("c.pdf", b"text")})
    assert list(refused.context["form"].errors) == ["scan"]
    assert not InspectorCertificate.objects.exists()
    assert client.post(url, typed).url == "/p/P/work/"
    assert "data-caution" not in client.get("/p/P/work/").text


def test_a_sitting_offers_remembers_and_records_its_equipment(project, team, weld, client_as):
    certify(project, team.qa)
    client = client_as(team.qa)
    assert '<select name="ut_set"' not in client.get("/p/P/work/").text
    first = calibrated(project, team.qa)
    assert client.get("/p/P/work/").context["form"]["ut_set"].value() == first.pk
    overdue = calibrated(project, team.qa, serial="E2", **APRIL)
    assert "none chosen for UT" in client.get("/p/P/work/").text
    ticked = [row(weld, code).pk for code in ("VT", "UT")]
    client.post("/p/P/work/", {"requirements": ticked, "inspected_on": project.today(), "ut_set": overdue.pk})
    assert dict(Inspection.objects.values_list("method", "equipment")) == {"VT": None, "UT": overdue.pk}
    assert "is not calibrated today" in client.get("/p/P/work/").text
    assert client.get(f"/p/P/welds/{weld.pk}/result/?code=UT").context["form"]["equipment"].value() == str(
        overdue.pk
    )
    assert client.get(weld.get_absolute_url()).text.count("equipment not recorded") == 1


def test_notices_come_once_at_30_days_at_7_and_after_the_end(project, team, run_jobs):
    certify(project, team.qa, ["UT", "MT"], valid_from=date(2025, 1, 1), valid_until=date(2025, 4, 30))
    certify(project, team.qc, ["VT"], valid_from=date(2025, 1, 1), valid_until=date(2025, 4, 30))
    certify(project, team.qc, ["VT"], valid_from=date(2025, 5, 1))
    wrench = calibrated(
        project, team.qa, "wrench", valid_from=date(2025, 1, 1), valid_until=date(2025, 4, 30)
    )
    services.change_equipment(team.qa, calibrated(project, team.qa, serial="E2", **APRIL), retired=True)
    counts = []
    for month, day in ((3, 30), (3, 31), (4, 22), (4, 23), (4, 30), (5, 1), (5, 2)):
        with clock.pretending(datetime(2025, month, day, 8, tzinfo=UTC)):
            daily.queue_due_scans()
            run_jobs()
        counts.append(team.qa.notices.count())
    assert counts == [0, 2, 2, 4, 4, 6, 6]
    assert {notice.url for notice in Notice.objects.filter(user__in=[team.qc, team.contractor])} == {
        wrench.get_absolute_url()
    }
    last = team.engineer.notices.latest("pk")
    assert str(Text.from_json(last.text)) == "The UT, MT certificate of P-qa ran out on 2025-04-30."
