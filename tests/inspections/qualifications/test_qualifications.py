from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.ndt import services as ndt
from inspections.qualifications import expiry, gate, queries, services
from inspections.qualifications.models import Qualification
from inspections.qualifications.shown import certificate_pdf
from inspections.reports.services import request_report
from inspections.requirements import hooks
from inspections.requirements.services import recompute
from inspections.rulebook.services import confirm_table
from inspections.welds import services as register
from inspections.wps import services as procedures
from qa_project.core.audit import system_writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Notice
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from tests.pdfs import text_of
from tests.procedures import TESTED, approved_wps, qualify, weld_to_wps
from tests.welding import WELDED, make_welds, record, row

pytestmark = pytest.mark.with_topics("wps")
DAY, LAST_DAY, AUTUMN = timedelta(1), date(2025, 7, 15), date(2025, 10, 1)
API = "/api/v1/projects/P/"


@pytest.fixture(autouse=True)
def wps(project, team):
    return approved_wps(project, team)


def state(weld, code="welder"):
    return row(weld, code).state


def reason(weld, code="welder"):
    return str(Text.from_json(row(weld, code).reason))


def on(day):
    return clock.pretending(datetime(day.year, day.month, day.day, 9, tzinfo=UTC))


def confirm(team, held, used_on, **more):
    values = {"welder": held.welder, "process": "SMAW", "used_on": used_on, "evidence": "Shop log."}
    return services.confirm_continuity(team.qc, held.project, **values | more)


def test_a_2g_welder_overhead_is_saved_and_flagged_until_the_test_is_corrected(project, team):
    held, weld = qualify(project, team, test="2G"), weld_to_wps(project, team, position="OH")
    assert (state(weld), reason(weld)) == (
        "flagged",
        "W1 was not qualified for it on 2025-03-20. "
        "The position is Overhead; the test SMAW 2G covers Flat, Horizontal.",
    )
    services.correct_qualification(team.contractor, held, reason="Mistyped.", test="4G")
    assert (state(weld), reason(weld)) == ("accepted", "W1 holds SMAW 4G.")
    assert Notice.objects.filter(user=team.qa).count() == 1


def test_each_welder_of_a_weld_needs_the_wps_s_process_on_that_day(project, team):
    qualify(project, team)
    qualify(project, team, "W2", process="FCAW")
    qualify(project, team, "W3", tested_on=WELDED + DAY)
    said = reason(weld_to_wps(project, team, welders=["W1", "W2", "W3"]))
    assert "W1" not in said
    assert "No SMAW qualification" in said
    assert "passed later, on 2025-03-21" in said


def test_a_missing_fact_is_unverified_and_hides_no_flag(project, team):
    qualify(project, team)
    unknown, unqualified = (
        weld_to_wps(project, team, position="", welders=[stamp]) for stamp in ("W1", "W2")
    )
    assert (state(unknown), reason(unknown)) == ("unplanned", "Unverified, for lack of: Position.")
    assert state(unqualified) == "flagged"
    assert (
        reason(weld_to_wps(project, team, wps="", welders=[])) == "Unverified, for lack of: Welder, Process."
    )


@pytest.mark.parametrize(("day", "expected"), [(LAST_DAY, "accepted"), (LAST_DAY + DAY, "flagged")])
def test_six_months_to_the_day(project, team, day, expected):
    qualify(project, team)
    welds = [weld_to_wps(project, team, weld_date=when) for when in (day, AUTUMN)]
    assert list(map(state, welds)) == [expected, expected]


@pytest.mark.parametrize("undo", ["date", "welder", "position", "removal", "wps"])
def test_a_back_dated_weld_bridges_a_gap_and_its_undoing_opens_it_again(project, team, undo):
    qualify(project, team, test="2G")
    other_wps = approved_wps(project, team, "WPS-2")
    late = weld_to_wps(project, team, weld_date=AUTUMN)
    assert "lapsed after 2025-07-15; it was last used or confirmed on 2025-01-15" in reason(late)
    bridge = weld_to_wps(project, team, weld_date=date(2025, 4, 1), piece="C2", wps="WPS-2")
    assert state(late) == "accepted"
    changes = {
        "date": {"weld_date": date(2025, 3, 31)},
        "welder": {"welders": ["W2"]},
        "position": {"position": "OH"},
    }
    if undo == "removal":
        register.remove_weld(team.qa, bridge, reason="Never welded.")
    elif undo == "wps":
        procedures.revoke_wps(team.engineer, other_wps, reason="Wrong.")
    else:
        register.update_weld(team.contractor, bridge, **changes[undo])
    assert state(late) == "flagged"
    assert recompute(project) == 0


def test_a_confirmation_bridges_a_gap_until_withdrawn(project, team):
    held, late = qualify(project, team), weld_to_wps(project, team, weld_date=AUTUMN)
    with pytest.raises(InputError, match="held only until 2025-07-15"):
        confirm(team, held, LAST_DAY + DAY)
    confirmation = confirm(team, held, LAST_DAY)
    assert state(late) == "accepted"
    with pytest.raises(Forbidden):
        services.withdraw_confirmation(team.contractor, confirmation, reason="Wrong man.")
    services.withdraw_confirmation(team.qa, confirmation, reason="Wrong man.")
    assert state(late) == "flagged"


def test_only_qa_or_the_engineer_revalidates_by_tested_welds(project, team):
    held = qualify(project, team, test="BW-PA", revalidation="tested-welds")
    with pytest.raises(Forbidden):
        confirm(team, held, WELDED, tested_welds=True)
    values = {"welder": held.welder, "process": "SMAW", "used_on": WELDED, "evidence": "UT-1, UT-2"}
    services.confirm_continuity(team.qa, project, tested_welds=True, **values)
    held.refresh_from_db()
    assert (held.expires_on, held.valid_until) == (date(2027, 3, 20), date(2025, 9, 20))


def test_a_revocation_flags_from_its_day_and_cannot_be_entered_away(project, team):
    held = qualify(project, team)
    welds = [weld_to_wps(project, team, weld_date=day) for day in (WELDED - DAY, WELDED)]
    with pytest.raises(Forbidden):
        services.revoke_qualification(team.contractor, held, reason="No.")
    with on(WELDED):
        services.revoke_qualification(team.qa, held, reason="Poor work.", revoked_from=WELDED)
    assert list(map(state, welds)) == ["accepted", "flagged"]
    with pytest.raises(Conflict):
        services.correct_qualification(team.contractor, held, reason="Again.", tested_on=WELDED)
    for day in (TESTED, TESTED + DAY):
        with pytest.raises(InputError):
            qualify(project, team, tested_on=day)
    qualify(project, team, tested_on=WELDED)
    assert state(welds[1]) == "accepted"


def test_a_repair_is_judged_by_its_own_welder_and_keeps_that_welder_qualified(project, team):
    qualify(project, team)
    weld = weld_to_wps(project, team)
    record(team.qa, weld, "VT", "rejected", inspected_on=WELDED)
    ndt.record_repair(team.contractor, weld, welders=["W9"], repaired_on=date(2025, 4, 1), wps="WPS-1")
    assert (state(weld), state(weld, "welder-R1")) == ("accepted", "flagged")
    assert qualify(project, team, "W9").valid_until == AUTUMN
    assert state(weld, "welder-R1") == "accepted"


def test_a_corrected_table_reaches_continuity(project, team):
    qualify(project, team, test="2G")
    weld_to_wps(project, team, weld_date=LAST_DAY, position="V")
    late = weld_to_wps(project, team, weld_date=AUTUMN)
    assert state(late) == "flagged"
    confirm_table(team.engineer, project, "welder-d11", source="Contract", cells={"groove/2G": "F H V"})
    assert state(late) == "accepted"


def test_an_ordinary_weld_judges_only_itself(project, team, monkeypatch):
    qualify(project, team)
    make_welds(project, team, 30, wps="WPS-1", position="F")
    judged = []

    def watching(project, book, records):
        judged.extend(record.weld.pk for record in records)
        return gate.welder_rows(project, book, records)

    monkeypatch.setattr(hooks, "WELD_RULES", [watching])
    weld = weld_to_wps(project, team, weld_date=WELDED + DAY)
    assert set(judged) == {weld.pk}


def test_queries_do_not_grow_with_the_batch(project, team):
    qualify(project, team)
    counts = []
    for days, size in enumerate((1, 2, 8)):
        with CaptureQueriesContext(connection) as seen:
            make_welds(project, team, size, wps="WPS-1", position="F", weld_date=WELDED + timedelta(days))
        counts.append(len(seen))
    assert counts[1] >= counts[2]  # a COPY is not counted


days = st.integers(0, 9).map(lambda n: TESTED + timedelta(65 * n))
stamps = st.sampled_from(["W1", "W2"])
events = st.tuples(
    st.sampled_from(["weld", "weld", "weld", "edit", "remove", "test", "confirm", "revoke"]),
    stamps,
    days,
    st.sampled_from(["F", "F", "OH"]),
    st.integers(0, 9),
)


@settings(max_examples=8)
@given(st.lists(events, min_size=6, max_size=10))
def test_stored_continuity_agrees_with_a_recomputation(project, team, story):
    with transaction.atomic():
        held, welds = {stamp: qualify(project, team, stamp, "2G") for stamp in ("W1", "W2")}, []
        for kind, stamp, day, position, pick in story:
            values = {"welders": [stamp], "weld_date": day, "position": position}
            try:
                if kind == "test":
                    qualify(project, team, stamp, "4G", tested_on=day)
                elif kind == "confirm":
                    confirm(team, held[stamp], day)
                elif kind == "revoke":
                    services.revoke_qualification(team.qa, held[stamp], reason="No.", revoked_from=day)
                elif kind == "weld" or not welds:
                    welds.append(weld_to_wps(project, team, piece=f"C{pick}", **values))
                elif kind == "edit":
                    register.update_weld(team.contractor, welds[pick % len(welds)], **values)
                else:
                    register.remove_weld(team.qa, welds.pop(pick % len(welds)), reason="Mistake.")
            except InputError:
                continue
        stored = list(Qualification.objects.values_list("kept_on", "valid_until"))
        assert recompute(project) == 0
        assert list(Qualification.objects.values_list("kept_on", "valid_until")) == stored
        transaction.set_rollback(True)


def test_the_matrix_and_who_may_weld(project, team, api_as):
    qualify(project, team)
    qualify(project, team, "W2", "2G")
    qualify(project, team, "W3", thickness=Decimal(19))
    qualify(project, team, "W4", thickness=Decimal("18.9"))
    qualify(project, team, "W5", tested_on=date(2024, 6, 1))
    approved_wps(project, team, "WPS-2", positions=["F"])
    api = api_as(team.viewer)
    with on(WELDED):
        matrix = api.get(f"{API}qualifications/matrix/").json()["results"]
        work = {"type": "CJP", "joint": "tee", "position": "OH", "thickness": 38}
        [option] = api.get(f"{API}qualifications/who-may-weld/", work).json()
    assert [line["coverage"]["WPS-1"] for line in matrix] == ["all", "part", "all", "part", "none"]
    assert matrix[1]["coverage"]["WPS-2"] == "all"
    assert (option["number"], option["welders"]) == ("WPS-1", ["W1", "W3"])
    assert api.get(f"{API}qualifications/who-may-weld/", work | {"thickness": -1}).status_code == 400


def test_notices_come_a_month_ahead_a_week_ahead_and_after(project, team):
    qualify(project, team)
    counts = []
    for days_left in (31, 30, 8, 7, 0, -1, -2):
        with on(LAST_DAY - timedelta(days_left)), system_writing(project) as write:
            expiry.warn_of_lapses(write)
            counts.append((Notice.objects.filter(user=team.qc).count(), queries.lapsing(project).count()))
    assert counts == [(0, 0), (1, 1), (1, 1), (2, 1), (2, 1), (3, 0), (3, 0)]


def test_a_renewed_test_is_not_reported_as_lapsing(project, team):
    qualify(project, team)
    qualify(project, team, tested_on=LAST_DAY)
    with on(LAST_DAY):
        assert not queries.lapsing(project).exists()


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("tested_on", "2999-01-01"),
        ("tested_on", "1404/12/31"),
        ("thickness", 0),
        ("thickness", 501),
        ("test", "6G"),
        ("downhill", True),
        ("welder", "W404"),
    ],
)
def test_impossible_tests_are_refused_by_field(project, team, api_as, field, value):
    register.add_welder(team.contractor, project, stamp="W1")
    body = {"welder": "w1", "process": "SMAW", "test": "2G", "thickness": "۱۲", "tested_on": "1403/10/26"}
    api = api_as(team.contractor)
    refused = api.post(f"{API}qualifications/", body | {field: value}, "json")
    assert refused.status_code == 400
    assert f'"{field}"' in refused.content.decode()
    made = api.post(f"{API}qualifications/", body, "json").json()
    assert made["valid_until"] == "2025-07-15"
    assert made["range"] == {
        "groove": ["F", "H"],
        "fillet": ["F", "H"],
        "thickness_min": 3,
        "thickness_max": 24,
    }


def test_the_certificate_gives_the_range_and_does_not_hide_a_lapse(project, team):
    text = text_of(certificate_pdf(qualify(project, team, test="2G", thickness=Decimal(12))))
    for printed in ("3–24", "Flat, Horizontal", "It lapsed after 2025-07-15", "†"):
        assert printed in text


def test_the_report_counts_each_welder_s_work(project, team, run_jobs):
    qualify(project, team, test="2G")
    welds = [
        weld_to_wps(project, team, weld_date=WELDED + timedelta(n), position=p)
        for n, p in ((0, "F"), (41, "OH"))
    ]
    record(team.qa, welds[0], "VT", "rejected")
    weld_to_wps(project, team, welders=["W2"])
    report = request_report(team.qa, project, "welders", {})
    run_jobs()
    report.refresh_from_db()
    text = text_of(report.snapshot.attachment.read())
    assert "W1 SMAW 2 2 2025-03-20 2025-04-30 41" in text
    assert "W2 No qualification is on record." in text
    assert "2 1 1 0 0 1 0 0 0" in text
