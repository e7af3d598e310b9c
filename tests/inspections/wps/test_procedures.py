from datetime import date, timedelta
from decimal import Decimal

import pytest

from inspections.ndt import services as ndt
from inspections.requirements.models import Requirement
from inspections.requirements.services import dispose, recompute
from inspections.welds import services as register
from inspections.wps import services
from inspections.wps.models import Wps
from inspections.wps.queries import revisions_in_force
from inspections.wps.sheet import wps_pdf
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Membership
from qa_project.kit import display, pdf
from qa_project.kit.messages import InputError, Text
from tests.procedures import APPROVED, VARIABLES, approve, approved_wps, draft_wps, qualify, weld_to_wps
from tests.projects import make_project, make_team
from tests.welding import MOMENT, WELDED, make_weld, record, row

DAY = timedelta(1)
API = "/api/v1/projects/P/"
PQR = {
    "process": "SMAW",
    "tested_on": date(2024, 1, 5),
    "base_metal": "St37",
    "filler": "E7018",
    "position": "H",
    "thickness": 25,
    "current": 160,
    "voltage": 24,
    "speed": 200,
    "passed": True,
}


def verdict(weld, code="WPS"):
    found = row(weld, code)
    return found.state, str(Text.from_json(found.reason))


def test_a_log_may_name_a_wps_that_comes_later(project, team):
    weld = weld_to_wps(project, team, wps="wps-1")
    assert verdict(weld) == ("flagged", "No WPS wps-1 is on record.")
    wps = draft_wps(project, team)
    assert verdict(weld) == ("flagged", "WPS-1 is not approved.")
    approve(team, wps)
    assert verdict(weld) == ("accepted", "WPS-1, revision 0.")
    assert recompute(project) == 0


def test_work_before_the_approval_is_flagged(project, team):
    approved_wps(project, team, on=WELDED)
    assert verdict(weld_to_wps(project, team))[0] == "accepted"
    assert verdict(weld_to_wps(project, team, weld_date=WELDED - DAY)) == (
        "flagged",
        "Welded on 2025-03-19, before WPS-1 was approved on 2025-03-20.",
    )


def test_the_weld_s_date_picks_the_revision_and_a_revocation_revives_none(project, team):
    first = approved_wps(project, team)
    before, on = (weld_to_wps(project, team, weld_date=day, position="OH") for day in (WELDED - DAY, WELDED))
    second = services.update_wps(
        team.contractor, services.revise_wps(team.contractor, first), positions=["F"]
    )
    assert verdict(on)[0] == "accepted"
    approve(team, second, WELDED)
    assert revisions_in_force(project, [before, on]) == {before.pk: first, on.pk: second}
    assert verdict(on) == ("flagged", "WPS-1, revision 1. The position is Overhead; the WPS covers Flat.")
    flat = weld_to_wps(project, team)
    services.revoke_wps(team.engineer, second, reason="Wrong filler.")
    assert verdict(flat) == ("flagged", "WPS-1, revision 1. It is revoked from 2025-03-20.")
    assert verdict(before)[0] == "accepted"
    assert recompute(project) == 0


def test_a_revocation_spares_earlier_welds(project, team):
    wps = approved_wps(project, team)
    welds = [weld_to_wps(project, team, weld_date=day) for day in (WELDED - DAY, WELDED)]
    services.revoke_wps(team.engineer, wps, reason="Withdrawn.", revoked_from=WELDED)
    assert [verdict(weld)[0] for weld in welds] == ["accepted", "flagged"]


def test_an_unwelded_weld_is_not_judged(project, team):
    weld = make_weld(project, team, welders=[], weld_date=None)
    assert not Requirement.objects.filter(weld=weld, code="WPS").exists()


def test_demand_critical_follows_the_connection_unless_stated(project, team):
    approved_wps(project, team, toughness_warm=None)
    cases = [
        (MOMENT, ""),
        (MOMENT, "no"),
        (MOMENT | {"connection": "brace"}, "yes"),
        (MOMENT | {"connection": ""}, ""),
    ]
    states = [
        verdict(weld_to_wps(project, team, facts, demand_critical=stated))[0] for facts, stated in cases
    ]
    assert states == ["flagged", "accepted", "flagged", "unplanned"]


def test_the_contractor_cannot_waive_demand_critical_after_inspection(project, team):
    weld = weld_to_wps(project, team, MOMENT)
    record(team.qa, weld, "VT")
    with pytest.raises(InputError, match="only a QA inspector"):
        register.update_weld(team.contractor, weld, demand_critical="no")


def test_a_repair_is_judged_by_its_own_wps(project, team):
    approved_wps(project, team)
    weld = weld_to_wps(project, team)
    record(team.qa, weld, "VT", "rejected", inspected_on=WELDED)
    ndt.record_repair(team.contractor, weld, welders=["W9"], repaired_on=WELDED + DAY, wps="RP-1")
    assert (verdict(weld)[0], verdict(weld, "WPS-R1")) == (
        "accepted",
        ("flagged", "R1: No WPS RP-1 is on record."),
    )
    approved_wps(project, team, "RP-1")
    assert verdict(weld, "WPS-R1")[0] == "accepted"


def test_a_decision_on_a_flag_ends_when_the_finding_changes(project, team):
    approved_wps(project, team)
    weld = weld_to_wps(project, team, thickness=39)
    dispose(team.engineer, row(weld, "WPS"), reason="One millimetre.")
    assert verdict(weld)[0] == "disposed"
    register.update_weld(team.contractor, weld, thickness=60)
    assert verdict(weld)[0] == "flagged"


@pytest.mark.with_topics("qualifications")
def test_the_engineer_settles_old_unverified_welds_and_nothing_else(project, team):
    old, new, undated = (make_weld(project, team, weld_date=day) for day in (WELDED, WELDED + DAY, None))
    flagged = make_weld(project, team, wps="WPS-9")
    assert verdict(old) == ("unplanned", "Unverified, for lack of: WPS, Position.")
    with pytest.raises(Forbidden):
        services.settle_unverified(team.qa, project, reason="Old.", welded_until=WELDED)
    assert services.settle_unverified(team.engineer, project, reason="Old.", welded_until=WELDED) == 2
    assert [verdict(weld)[0] for weld in (old, new, undated, flagged)] == [
        "disposed",
        "unplanned",
        "unplanned",
        "flagged",
    ]
    assert verdict(old, "welder")[0] == "disposed"
    assert (
        services.settle_unverified(team.engineer, project, reason="Old.", welded_until=WELDED, undated=True)
        == 1
    )
    assert recompute(project) == 0
    register.update_weld(team.contractor, old, wps="WPS-9", position="F")
    assert (verdict(old)[0], verdict(old, "welder")[0]) == ("flagged", "unplanned")


def test_settling_goes_a_batch_at_a_time(project, team, monkeypatch):
    monkeypatch.setattr(services, "MOST_SETTLED_AT_ONCE", 2)
    for _ in range(3):
        make_weld(project, team)
    assert [
        services.settle_unverified(team.engineer, project, reason="Old.", welded_until=WELDED) for _ in "12"
    ] == [2, 1]


@pytest.mark.parametrize("step", ["draft", "edit", "submit"])
def test_nobody_approves_what_they_wrote_or_submitted(project, team, step):
    Membership.objects.filter(user=team.engineer).update(roles=["engineer", "contractor"])
    who = dict.fromkeys(("draft", "edit", "submit"), team.contractor) | {step: team.engineer}
    wps = services.add_wps(who["draft"], project, number="WPS-1", **VARIABLES)
    services.submit_wps(who["submit"], services.update_wps(who["edit"], wps, preheat=20))
    with pytest.raises(Forbidden, match="yourself"):
        services.approve_wps(team.engineer, wps)


def test_a_failed_check_or_an_earlier_day_needs_the_engineer_s_reason(project, team):
    cold, sound = draft_wps(project, team, preheat=0), draft_wps(project, team, "WPS-2")
    for wps, day in ((cold, None), (sound, APPROVED)):
        services.submit_wps(team.contractor, wps)
        with pytest.raises(InputError) as refusal:
            services.approve_wps(team.engineer, wps, approved_on=day)
        assert refusal.value.field == "note"
    with pytest.raises(InputError, match="future"):
        services.approve_wps(team.engineer, sound, approved_on=project.today() + DAY)
    assert services.approve_wps(team.engineer, sound).approved_on == project.today()


def test_a_submitted_revision_and_its_pqr_are_frozen_until_returned(project, team):
    pqr = services.add_pqr(team.contractor, project, number="PQR-1", **PQR)
    wps = services.submit_wps(team.contractor, draft_wps(project, team, prequalified=False, pqrs=[pqr]))
    changes = [
        lambda: services.update_wps(team.contractor, wps, preheat=20),
        lambda: services.update_pqr(team.contractor, pqr, current=Decimal(170)),
    ]
    for change in (*changes, lambda: services.revise_wps(team.contractor, wps)):
        with pytest.raises(Conflict):
            change()
    with pytest.raises(InputError, match="PQR-1 was tested later"):
        services.approve_wps(team.engineer, wps, approved_on=PQR["tested_on"] - DAY, note="Paper.")
    services.return_wps(team.engineer, wps, reason="Too wide.")
    assert [changes[0]().preheat, changes[1]().current] == [20, 170]


def test_another_project_s_pqr_is_refused(project, team):
    other = make_project("Q")
    pqr = services.add_pqr(make_team(other).contractor, other, number="PQR-1", **PQR)
    with pytest.raises(InputError, match="this project"):
        draft_wps(project, team, pqrs=[pqr])


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("current_max", 100),
        ("current_min", -5),
        ("voltage_max", 400),
        ("speed_min", 0),
        ("thickness_max", 4),
        ("preheat", "warm"),
        ("interpass", 5),
        ("positions", []),
        ("positions", ["6G"]),
        ("toughness_temperature", None),
        ("groove", ""),
        ("process", "laser"),
        ("number", "W" * 61),
    ],
)
def test_impossible_values_are_refused_by_field(project, team, api_as, field, value):
    answer = api_as(team.contractor).post(
        f"{API}wps/", {"number": "WPS-1", **VARIABLES, field: value}, "json"
    )
    assert answer.status_code == 400
    assert f'"{field}"' in answer.content.decode()
    assert not Wps.objects.exists()


def test_from_draft_to_form_through_the_api(project, team, api_as):
    contractor, engineer = api_as(team.contractor), api_as(team.engineer)
    pqr = contractor.post(f"{API}pqrs/", {"number": "PQR-1", **PQR}, "json").json()
    body = {"number": "WPS-1", **VARIABLES, "prequalified": False, "pqrs": [pqr["id"]]}
    url = f"{API}wps/{contractor.post(f'{API}wps/', body, 'json').json()['id']}/"
    failing = [check["title"] for check in contractor.get(f"{url}checks/").json() if not check["holds"]]
    assert failing == ["Voltage (V)", "Travel speed (mm/min)", "Positions"]
    narrower = {"voltage_min": 23, "voltage_max": 25, "speed_min": 150, "positions": ["F", "H"]}
    assert contractor.patch(url, narrower, "json").json()["pqrs"] == [pqr["id"]]
    assert contractor.post(f"{url}submit/").json()["status"] == "submitted"
    assert contractor.post(f"{url}approve/").status_code == 403
    assert engineer.post(f"{url}approve/").json()["approved_on"] == str(project.today())
    assert contractor.patch(url, {"preheat": 20}, "json").status_code == 409
    assert contractor.post(f"{url}revise/").json()["revision"] == 1
    assert api_as(team.viewer).get(f"{url}pdf/")["Content-Type"] == "application/pdf"


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_form_is_one_page(project, team, language):
    wps = approved_wps(project, team, preheat=0, toughness=20, interpass=400, note="Clean each pass. " * 10)
    with display.reading_in(language):
        assert pdf.page_count(wps_pdf(wps)) == 1


@pytest.mark.with_topics("qualifications")
def test_logging_says_at_once_what_does_not_fit(project, team, client_as):
    approved_wps(project, team)
    qualify(project, team, test="2G")
    weld = make_weld(project, team, welders=[], weld_date=None)
    client = client_as(team.contractor)
    url = f"/p/P/welds/welding/?welds={weld.pk}&next=/p/P/pieces/"
    form = client.get(url).content.decode()
    assert '<option value="WPS-1">' in form
    after = form.split('name="next" value="')[-1].split('"')[0].replace("&amp;", "&")
    typed = {
        "welds": weld.pk,
        "welders": "W1",
        "weld_date": WELDED,
        "wps": "WPS-1",
        "position": "OH",
        "next": after,
    }
    page = client.post(url, typed, follow=True)
    assert page.redirect_chain[-1][0] == "/p/P/pieces/"
    assert "The position is Overhead; the test SMAW 2G covers Flat, Horizontal." in page.content.decode()
