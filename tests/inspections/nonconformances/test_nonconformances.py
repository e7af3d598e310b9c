from functools import partial
from io import BytesIO
from uuid import uuid4

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.ndt.services import correct_result
from inspections.nonconformances import hooks, services
from inspections.nonconformances.models import Nonconformance
from inspections.reports import queries as reports
from inspections.reports.services import request_report
from inspections.requirements import hooks as requirement_hooks
from inspections.requirements.models import Disposition, Requirement
from inspections.requirements.services import recompute
from inspections.rules.owed import Owed, State
from inspections.welds.services import update_weld
from qa_project.core.audit import first_break
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import AuditEntry, Notice
from qa_project.kit.messages import InputError, Text
from tests.nonconforming import cleared_weld, decided, photo, raise_on
from tests.pdfs import text_of
from tests.projects import make_member, make_project, make_team
from tests.racing import race
from tests.welding import make_weld, ndt_states, record, repair, row

API = "/api/v1/projects/P/nonconformances/"


@pytest.fixture
def rejection(project, team):
    weld = make_weld(project, team)
    record(team.qa, weld, "VT")
    return record(team.qa, weld, "UT", "rejected", defect="slag", criterion="Class A")


@pytest.fixture
def flag(project, team, monkeypatch):
    def flag_the_wps(_project, _book, records):
        for one in records:
            reason = Text("{title}", title=one.weld.wps)
            yield one.weld.pk, Owed("wps", "WPS", State.FLAGGED, "engineer", "15-2", reason)

    monkeypatch.setattr(requirement_hooks, "WELD_RULES", [flag_the_wps])
    return row(make_weld(project, team, wps="A"), "wps")


def owner(nonconformance):
    rows = Requirement.objects.filter(source="nonconformance", subject_id=nonconformance.pk)
    return rows.values_list("owner", flat=True).first()


def test_a_repair_passes_from_role_to_role_and_closes_only_after_its_retests(project, team, rejection):
    weld, ncr = rejection.weld, raise_on(team, project, inspection=rejection)
    assert (ncr.number, ncr.clause, owner(ncr)) == ("NCR-0001", "15-6 (3)", "contractor")
    services.propose(team.contractor, ncr, remedy="repair", note="Gouge and weld again.")
    assert owner(ncr) == "engineer"
    services.decide(team.engineer, ncr, remedy="repair", note="Agreed.")
    assert owner(ncr) == "contractor"
    services.report_done(team.contractor, ncr, note="Done.")
    assert owner(ncr) == "qa"
    for work, owed in (
        (lambda: repair(team, weld), "VT, UT"),
        (lambda: record(team.qa, weld, "VT"), "VT, UT"),
        (lambda: record(team.qa, weld, "UT"), ": UT"),
    ):
        with pytest.raises(Conflict, match=owed):
            services.close(team.qa, ncr, note="Seen.")
        work()
    services.close(team.qa, ncr, note="Seen.")
    weld.piece.refresh_from_db()
    assert (ncr.state, owner(ncr), weld.piece.status) == ("closed", None, "cleared")
    assert Notice.objects.filter(user=team.engineer, url=ncr.get_absolute_url()).count() == 2
    assert recompute(project) == 0


def test_use_as_is_clears_nothing_until_qa_closes(project, team, rejection):
    ncr = decided(team, raise_on(team, project, requirement=row(rejection.weld, "UT")), "use_as_is")
    assert (ndt_states(rejection.weld)["UT"], owner(ncr)) == ("rejected", "qa")
    services.close(team.qa, ncr, note="As described.")
    assert ndt_states(rejection.weld) == {"VT": "accepted", "UT": "disposed"}
    disposition = Disposition.objects.get()
    assert (disposition.decided_by, disposition.reason) == (team.engineer, "NCR-0001: Stress is low there.")
    assert AuditEntry.objects.get(action="rejection.excused").actor == team.qa
    assert (first_break(project), recompute(project)) == (None, 0)


def test_use_as_is_settles_a_flag(project, team, flag):
    ncr = decided(team, raise_on(team, project, requirement=flag), "use_as_is")
    assert row(flag.weld, "wps").state == "flagged"
    services.close(team.qa, ncr, note="As described.")
    assert row(flag.weld, "wps").state == "disposed"


def test_use_as_is_does_not_cover_a_flag_that_changed(project, team, flag):
    ncr = decided(team, raise_on(team, project, requirement=flag), "use_as_is")
    update_weld(team.qa, flag.weld, wps="B")
    with pytest.raises(Conflict, match="has changed"):
        services.close(team.qa, ncr, note="As described.")
    assert row(flag.weld, "wps").state == "flagged"


def test_a_rejection_corrected_to_a_crack_goes_back_to_the_engineer(project, team, rejection):
    ncr = decided(team, raise_on(team, project, inspection=rejection), "use_as_is")
    correct_result(team.qa, rejection, reason="Looked again.", defect="crack")
    with pytest.raises(Conflict, match="has changed"):
        services.close(team.qa, ncr, note="As described.")
    services.send_back(team.qa, ncr, note="It is a crack.")
    assert (ncr.state, ncr.remedy) == ("raised", "")
    services.close(team.qa, decided(team, ncr, "use_as_is"), note="As described.")
    assert ndt_states(rejection.weld)["UT"] == "disposed"


def test_sending_back_returns_a_proposal_or_reopens_the_work(project, team):
    ncr = raise_on(team, project, weld=cleared_weld(project, team))
    services.propose(team.contractor, ncr, remedy="use_as_is", note="It is small.")
    with pytest.raises(Forbidden):
        services.send_back(team.qa, ncr, note="No.")
    assert services.send_back(team.engineer, ncr, note="No.").state == "raised"
    services.report_done(team.contractor, decided(team, ncr, "replace"), note="Replaced.")
    assert (services.send_back(team.qa, ncr, note="Still bent.").state, ncr.remedy) == ("in_work", "replace")


def test_nobody_decides_their_own_proposal_or_verifies_their_own_work(project, team):
    both = make_member(project, "both", "contractor", "engineer", "qa")
    ncr = raise_on(team, project, weld=cleared_weld(project, team))
    services.propose(both, ncr, remedy="repair", note="Grind.")
    for own in (partial(services.decide, remedy="use_as_is"), services.withdraw):
        with pytest.raises(Forbidden):
            own(both, ncr, note="Fine.")
    services.send_back(team.engineer, ncr, note="No.")
    services.report_done(both, decided(team, ncr, "repair"), note="Ground.")
    with pytest.raises(Forbidden):
        services.close(both, ncr, note="Fine.")


def test_withdrawing_settles_nothing_and_takes_the_engineer_once_decided(project, team, rejection):
    ncr = decided(team, raise_on(team, project, inspection=rejection), "replace")
    with pytest.raises(Forbidden):
        services.withdraw(team.qa, ncr, note="Wrong weld.")
    services.withdraw(team.engineer, ncr, note="Wrong weld.")
    assert (owner(ncr), ndt_states(rejection.weld)["UT"]) == (None, "rejected")


def test_what_cannot_be_raised_takes_no_number(project, team, rejection):
    other = make_project("Q")
    foreign = make_weld(other, make_team(other))
    raise_on(team, project, inspection=rejection)
    for about in (
        {"inspection": rejection},
        {"requirement": row(rejection.weld, "VT")},
        {"requirement": row(foreign, "VT")},
        {"weld": foreign},
        {"piece": "nowhere"},
        {"piece": "C1", "photos": [SimpleUploadedFile("a.jpg", b"<script>")]},
        {},
    ):
        with pytest.raises(InputError):
            raise_on(team, project, **about)
    assert raise_on(team, project, piece="c1").number == "NCR-0002"


def test_a_hook_can_refuse_a_decision(project, team, rejection, monkeypatch):
    def refuse(_write, _nonconformance, decision):
        raise InputError(Text("{title}", title=decision.remedy), "remedy")

    monkeypatch.setattr(hooks, "DECISION_HOOKS", [refuse])
    with pytest.raises(InputError, match="use_as_is"):
        decided(team, raise_on(team, project, inspection=rejection), "use_as_is")
    assert Nonconformance.objects.get().state == "proposed"


def test_a_repeated_request_answers_the_first_and_keeps_its_new_photos(project, team, rejection, api_as):
    body = {"title": "Slag", "inspection": rejection.pk, "client_id": uuid4()}
    api = api_as(team.qc)
    first = api.post(API, body | {"photos": [photo("red")]}, format="multipart").json()
    again = api.post(API, body | {"photos": [photo("red"), photo("blue")]}, format="multipart").json()
    assert (again["id"], [one["name"] for one in again["photos"]]) == (first["id"], ["red.jpg", "blue.jpg"])
    assert api.get(again["photos"][1]["download"]).getvalue() == photo("blue").read()
    assert api.post(API, body | {"title": "Other"}, format="json").status_code == 409


def test_the_api_refuses_a_decision_on_a_proposal_that_was_replaced(project, team, rejection, api_as):
    ncr = raise_on(team, project, inspection=rejection)
    url, said = f"{API}{ncr.pk}/", {"remedy": "repair", "note": "Gouge."}
    seen = api_as(team.contractor).post(f"{url}propose/", said, format="json").json()["version"]
    api_as(team.engineer).post(f"{url}return/", {"note": "How deep?"}, format="json")
    api_as(team.contractor).post(f"{url}propose/", said, format="json")
    assert (
        api_as(team.engineer).post(f"{url}decide/", said | {"seen": seen}, format="json").status_code == 409
    )
    assert api_as(team.qa).post(f"{url}decide/", said, format="json").status_code == 403
    assert api_as(team.engineer).post(f"{url}decide/", said, format="json").json()["turn"] == "contractor"


def test_the_weld_page_leads_to_a_filled_form(project, team, rejection, client_as):
    client = client_as(team.qa)
    address = f"/p/P/nonconformances/new/?requirement={row(rejection.weld, 'UT').pk}"
    assert address in client.get(rejection.weld.get_absolute_url()).text
    assert "Class A" in client.get(address).text
    sent = {"title": "<b>Slag</b>", "requirement": row(rejection.weld, "UT").pk, "photos": [photo()]}
    page = client.post(address, sent, follow=True).text
    assert "&lt;b&gt;Slag" in page
    assert "<b>Slag" not in page


def test_its_pdf_shows_photos_upright_and_shrunk_and_goes_out_of_date(project, team, rejection, run_jobs):
    ncr = raise_on(team, project, inspection=rejection, photos=[photo(size=(3000, 1500), orientation=6)])
    sheet = request_report(team.qa, project, "nonconformance", subject_id=ncr.pk)
    daily = request_report(team.qa, project, "inspection")
    run_jobs()
    sheet, daily = (reports.reports().get(pk=report.pk) for report in (sheet, daily))
    with pikepdf.open(BytesIO(reports.issued_file(sheet).read())) as opened:
        images = [one for one in opened.objects if isinstance(one, pikepdf.Stream) and "/Width" in one]
        assert [(image.Width, image.Height) for image in images] == [(500, 1000)]
    assert "NCR-0001" in text_of(reports.issued_file(daily).read())
    assert reports.standing_of(sheet) == "current"
    decided(team, ncr, "repair")
    assert reports.standing_of(sheet) == "outdated"


@pytest.mark.django_db(transaction=True)
def test_numbers_have_no_gap_or_double_under_concurrent_use(project, team):
    make_weld(project, team)
    broken = [SimpleUploadedFile("a.jpg", b"not a photo")]
    race(
        *(partial(raise_on, team, project, piece="C1", photos=broken if n % 3 == 0 else ()) for n in range(9))
    )
    assert sorted(Nonconformance.objects.values_list("number", flat=True)) == [
        f"NCR-000{n}" for n in range(1, 7)
    ]


@pytest.mark.django_db(transaction=True)
def test_of_two_decisions_at_once_the_second_is_told(project, team, rejection):
    ncr, second = raise_on(team, project, inspection=rejection), make_member(project, "second", "engineer")
    services.propose(team.contractor, ncr, remedy="repair", note="Gouge.")
    outcomes = race(
        *(
            partial(services.decide, who, Nonconformance.objects.get(), remedy=remedy, note="Decided.")
            for who, remedy in ((team.engineer, "repair"), (second, "use_as_is"))
        )
    )
    [refusal] = [outcome for outcome in outcomes if isinstance(outcome, Conflict)]
    decision = ncr.steps.get(kind="decided")
    assert Nonconformance.objects.get().remedy == decision.remedy
    assert decision.by.username in str(refusal)
