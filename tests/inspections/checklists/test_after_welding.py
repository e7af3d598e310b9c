from uuid import uuid4

import pytest

from inspections.checklists import queries, report, services
from inspections.checklists.models import ChecklistRecord
from inspections.checklists.sheets import Fault, finish_after_welding
from inspections.ndt.models import Inspection
from inspections.reports.hooks import Nonconforming
from inspections.reports.models import Report
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rulebook.services import leave_to_qc
from inspections.wps.models import Wps
from qa_project.core.errors import Forbidden
from qa_project.kit.messages import InputError, Text
from tests.checking import DAY, fit_up
from tests.pdfs import text_of
from tests.welding import FILLET, WELDED, make_weld, make_welds, record, repair, row

OTHER, API = "other-inspections", "/api/v1/projects/P"
CRACK = Fault(["visual-acceptance"], "At the toe", "crack")


def finish(team, welds, **values):
    return finish_after_welding(team.qa, welds[0].project, welds=welds, day=WELDED, **values)


def test_the_sheet_records_vt_and_an_exception_opens_a_repair(project, team):
    good, bad = make_welds(project, team, 2, FILLET)
    results, checks = finish(team, [good, bad], exceptions={bad.pk: CRACK})
    assert ([r.verdict for r in results], results[1].defect, checks) == (
        ["accepted", "rejected"],
        "crack",
        [],
    )
    assert (row(good, "VT").state, row(bad, "VT").state) == ("accepted", "rejected")
    repair(team, bad)
    assert row(bad, "VT").state == "due"


def test_vt_alone_leaves_no_second_chore_unless_a_condition_adds_one(project, team):
    plain, tabbed = (
        make_weld(project, team, FILLET),
        make_weld(project, team, FILLET, conditions=["tab-removed"]),
    )
    fit_up(team.qa, plain)
    record(team.qa, [plain, tabbed], "VT")
    plain.refresh_from_db()
    assert (plain.status, row(tabbed, OTHER).state) == ("cleared", "due")
    results, checks = finish(team, [tabbed])
    assert (results, checks[0].passed, row(tabbed, OTHER).state) == ([], ["backing-and-tabs"], "accepted")
    record(team.qa, tabbed, "VT", "rejected")
    repair(team, tabbed)
    assert row(tabbed, OTHER).state == "due"


def test_a_bad_finish_rejects_the_other_inspection_and_not_the_weld(project, team):
    weld = make_weld(project, team, conditions=["tab-removed"])
    finish(team, [weld], exceptions={weld.pk: Fault(["backing-and-tabs"], "Notch")})
    assert (row(weld, "VT").state, row(weld, OTHER).state) == ("accepted", "rejected")


def test_unreadable_conditions_excuse_nothing(project, team):
    assert row(make_weld(project, team, conditions=None), OTHER).state == "unplanned"


@pytest.mark.parametrize(
    "fault",
    [
        Fault(["visual-acceptance"], "No defect named"),
        Fault(["size"]),
        Fault([], "Words only"),
        Fault([], "", "crack"),
        Fault(["rbs"], "x"),
    ],
)
def test_a_half_marked_exception_records_nothing(project, team, fault):
    welds = make_welds(project, team, 2)
    with pytest.raises(InputError, match=f"Weld {welds[1].number}:"):
        finish(team, welds, exceptions={welds[1].pk: fault})
    with pytest.raises(InputError, match="not ticked"):
        finish(team, welds[:1], exceptions={welds[1].pk: CRACK})
    assert not Inspection.objects.exists()


def test_the_api_takes_a_sheet_once(project, team, api_as):
    tabbed, bad = make_weld(project, team, conditions=["tab-removed"]), make_weld(project, team)
    exceptions = {bad.pk: {"failed": ["size"], "note": "6 for 8"}}
    body = {"welds": [tabbed.pk, bad.pk], "exceptions": exceptions, "client_id": str(uuid4())}
    first, again = (
        api_as(team.qa).post(f"{API}/checklist-records/after-welding/", body, "json") for _ in range(2)
    )
    assert (first.status_code, first.data) == (201, again.data)
    assert (Inspection.objects.count(), ChecklistRecord.objects.count()) == (2, 1)
    assert (
        api_as(team.contractor).post(f"{API}/checklist-records/after-welding/", body, "json").status_code
        == 403
    )
    for wrong in ([1], {"x": {}}, {"": {}}, {bad.pk: {"failed": "size"}}, {bad.pk: 3}):
        answer = api_as(team.qa).post(
            f"{API}/checklist-records/after-welding/", body | {"exceptions": wrong}, "json"
        )
        assert answer.status_code == 400


def test_a_refused_sheet_keeps_what_was_typed(project, team, client_as):
    weld = make_weld(project, team)
    typed = {
        "welds": weld.pk,
        "day": "2025-03-21",
        f"failed-{weld.pk}": "visual-acceptance",
        f"note-{weld.pk}": "<b>Toe",
    }
    page = client_as(team.qa).post(f"/p/P/checklists/pieces/{weld.piece_id}/after-welding/", typed).text
    assert "A rejection names its defect." in page
    assert 'value="&lt;b&gt;Toe"' in page


def test_a_declared_inspection_holds_the_piece(project, team):
    piece = make_weld(project, team).piece
    rows = Requirement.objects.filter(source="piece-checklist").values_list("state", flat=True)
    rbs, _zones = services.declare(team.contractor, project, pieces=[piece], tasks=["rbs", "protected-zones"])
    assert services.declare(team.engineer, project, pieces=[piece], tasks=["rbs"]) == []
    check = {"stage": OTHER, "piece": piece, "day": WELDED}
    services.record_check(team.qa, project, passed=["protected-zones"], **check)
    assert list(rows.all()) == ["due"]
    services.record_check(team.qa, project, failed=["rbs"], note="Notch", **check)
    with pytest.raises(Forbidden):
        services.withdraw_task(team.contractor, rbs, reason="Not an RBS")
    services.withdraw_task(team.qa, rbs, reason="Not an RBS")
    assert list(rows.all()) == ["rejected"]
    services.call_inspector(team.contractor, piece, stage=OTHER)
    services.record_check(team.qa, project, passed=["rbs"], **check)
    assert list(rows.all()) == ["accepted"]


def test_a_day_of_welding_needs_a_round_that_saw_welding(project, team):
    def missing():
        return {day.day: day.missing for day in queries.work_days(project, project_book(project))}[WELDED]

    make_weld(project, team)
    services.record_check(team.qa, project, stage="round", day=WELDED, passed=["storage"])
    services.record_check(team.qa, project, stage="round", day=WELDED + DAY, passed=["weather"])
    assert missing() == ["qc", "qa"]
    services.record_check(team.qc, project, stage="round", day=WELDED, passed=["weather"])
    assert missing() == ["qa"]
    leave_to_qc(team.engineer, project, tasks=["round"], reason="Certified shop")
    assert missing() == []


@pytest.fixture
def wps(project):
    ranges = {
        "current_min": 120,
        "current_max": 160,
        "voltage_min": 22,
        "voltage_max": 26,
        "speed_min": 100,
        "speed_max": 200,
    }
    approved = {"number": "P1", "key": "p1", "status": "approved", "approved_on": WELDED, "process": "SMAW"}
    return Wps.objects.create(
        project=project, thickness_min=3, preheat=20, interpass=250, **approved, **ranges
    )


def test_a_reading_outside_the_wps_flags_the_weld_until_it_is_corrected(project, team, wps, api_as):
    weld, api = make_weld(project, team, wps="P1"), api_as(team.qc)
    body = {"weld": weld.pk, "day": "2025-03-20", "current": 150, "voltage": 24, "speed": 120}
    assert api.post(f"{API}/welding-readings/", body, "json").data["heat_input"] == 1.8  # 60·24·150 / 120,000
    flags = Requirement.objects.filter(code="during-welding")
    assert not flags.exists()
    hot = api.post(f"{API}/welding-readings/", body | {"current": 161}, "json").data["id"]
    api.post(f"{API}/welding-readings/", body, "json")
    assert "Current (A): 161, allowed 120–160" in str(Text.from_json(flags.get(state="flagged").reason))
    assert [item["within"] for item in api.get(f"{API}/welding-readings/{hot}/comparison/").data] == [
        False,
        True,
        True,
    ]
    api.post(f"{API}/welding-readings/{hot}/correct/", {"current": 151, "reason": "Misread"}, "json")
    assert not flags.exists()


@pytest.mark.parametrize(
    ("name", "value"), [("current", 0), ("voltage", 240), ("speed", -5), ("air", 90), ("day", "2100-01-01")]
)
def test_an_impossible_reading_is_refused_by_field(project, team, api_as, name, value):
    body = {"weld": make_weld(project, team).pk, "preheat": 50, name: value}
    answer = api_as(team.qa).post(f"{API}/welding-readings/", body, "json")
    assert answer.status_code == 400
    assert f'"{name}"' in answer.content.decode()


def test_the_daily_report_keeps_a_rejection_that_was_put_right(project, team):
    weld = make_weld(project, team)
    fit_up(team.qa, weld, WELDED - DAY, failed=["groove-fit-up"])
    fit_up(team.qa, weld)
    services.call_inspector(team.contractor, weld.piece, stage="before-welding", welds=[weld])
    [line] = [
        x for x in report.day_lines(project, WELDED - DAY, WELDED - DAY) if isinstance(x, Nonconforming)
    ]
    assert (line.piece, line.is_open, str(line.standing)) == (
        weld.piece,
        False,
        "Since put right, and accepted.",
    )


def test_the_visual_report_prints_findings_and_goes_stale_on_a_correction(
    project, team, wps, api_as, run_jobs
):
    good, bad = make_welds(project, team, 2, FILLET, wps="P1")
    first = fit_up(team.qa, good)
    finish(team, [good, bad], exceptions={bad.pk: CRACK})
    services.record_reading(team.qa, bad, day=WELDED, current=175, voltage=24, speed=120)
    url = api_as(team.qa).post(f"{API}/reports/", {"kind": "visual"}).data["url"]
    run_jobs()
    issued = api_as(team.qa).get(url).data
    text = text_of(b"".join(api_as(team.qa).get(issued["download"]).streaming_content))
    for words in (
        "VR-0001",
        str(good),
        "At the toe",
        "2.1",
        "no record of",
        "Welding inspection tasks",
        "lack a round",
    ):
        assert words in text
    assert report.still_current(Report.objects.get().snapshot)
    services.correct_check(team.qa, first, reason="Wording", note="Gap 1 mm")
    assert not report.still_current(Report.objects.get().snapshot)
