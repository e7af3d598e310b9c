from datetime import date

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from inspections.imports import services
from inspections.ndt import proposals
from inspections.ndt.models import Inspection, ProposedResult, Repair
from inspections.ndt.services import correct_result, record_repair
from inspections.requirements.services import recompute
from inspections.welds.export import register_workbook
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.audit import first_break
from qa_project.kit import display
from qa_project.kit.sheets.reading import Answers
from tests.inspections.weldlog.logs import ORDINARY

BOTH_OK = {"vt": "OK", "ut": "OK"}
REPAIRED = [
    {"vt": "OK", "ut": "REJ", "ut_date": "2025-03-21"},
    {"weld": "1R1", "welder": "B2", "weld_date": "2025-03-22", "ut": "REJ", "ut_date": "2025-03-23"},
    {"weld": "1R2", "weld_date": "2025-03-24", **BOTH_OK, "vt_date": "2025-03-25", "ut_date": "2025-03-25"},
]


def outcomes(batch):
    return [row.outcome for row in batch.rows.order_by("pk")]


def said(batch):
    return [display.say(text) for row in batch.rows.order_by("pk") for text in (*row.changes, *row.refusals)]


def stored(model):
    return list(model.objects.order_by("pk").values_list("repair", "method", "verdict"))


def totals():
    return [model.objects.count() for model in (Piece, Weld, Welder, Repair, Inspection, ProposedResult)]


def status():
    return Weld.objects.get().status


def test_an_inspectors_log_becomes_the_register(team, project, imported):
    details = {
        "welder": "WD-129/132",
        "grid": "B2",
        "location": "site",
        "ut_report": "UT-7",
        "position": "3G",
    }
    imported(team.qa, BOTH_OK | details | {"vt_date": "1404/01/01", "ut_date": "1404/01/02"})
    weld, test = Weld.objects.get(), Inspection.objects.get(method="UT")
    assert (weld.status, weld.thickness, weld.position) == ("cleared", 20, "V")
    assert (weld.piece.grid, weld.piece.location) == ("B2", "field")
    assert [(w.stamp, w.tested) for w in weld.welders.all()] == [("WD-129", 1), ("WD-132", 1)]
    assert (test.inspected_on, test.report_number, test.source) == (date(2025, 3, 22), "UT-7", "log.csv:2")
    assert (first_break(project), recompute(project)) == (None, 0)


@pytest.mark.parametrize(
    ("role", "recorded", "proposed"), [("contractor", [], ["VT", "UT"]), ("qc", ["VT"], ["UT"])]
)
def test_results_beyond_the_role_wait(role, recorded, proposed, team, imported):
    imported(getattr(team, role), BOTH_OK)
    assert [[row[1] for row in stored(model)] for model in (Inspection, ProposedResult)] == [
        recorded,
        proposed,
    ]
    assert status() == "due"


def test_qas_own_visual_is_not_taken_for_qcs(team, imported):
    imported(team.qc, {"type": "fillet", "vt": "OK"})
    imported(team.qa, {"type": "fillet", "vt": "OK", "vt_date": "2025-03-21"})
    assert status() == "cleared"


def test_an_unread_result_holds_its_weld(team, imported):
    imported(team.qa, BOTH_OK | {"mt": "R"})
    assert (ProposedResult.objects.get().words, status()) == ("R", "due")


def test_a_rejection_with_no_method_can_be_adopted_only_as_a_rejection(team, imported):
    imported(team.qa, BOTH_OK | {"ndt_result": "REJ"})
    assert (stored(ProposedResult), status()) == ([(0, "", "rejected")], "due")


@pytest.mark.parametrize("bad", [{"thickness": "3/8"}, {"conditions": "k-aera"}])
def test_an_unreadable_fact_is_not_planned_away(bad, team, imported):
    imported(team.qa, BOTH_OK | bad)
    assert status() == "unplanned"


def test_repairs_and_retests(team, imported):
    imported(team.qa, *REPAIRED)
    assert [(r.number, r.welders.get().stamp) for r in Repair.objects.all()] == [(1, "B2"), (2, "A1")]
    assert stored(Inspection)[1:3] == [(0, "UT", "rejected"), (1, "UT", "rejected")]
    assert status() == "cleared"


def test_a_later_log_may_hold_only_the_repair(team, imported):
    imported(team.qa, REPAIRED[0])
    batch = imported(team.qa, REPAIRED[1])
    assert (outcomes(batch), Repair.objects.count(), status()) == (["changed"], 1, "rejected")


@pytest.mark.parametrize("repair", [{"weld": "1R2"}, {"weld": "1R1", "weld_date": "2025-03-20"}])
def test_a_repair_that_cannot_be_entered_stays_visible(repair, team, imported):
    batch = imported(team.qa, REPAIRED[0], repair | BOTH_OK)
    assert (Repair.objects.count(), status()) == (0, "rejected")
    assert ProposedResult.objects.get().words == f"{repair['weld']}, VT OK, UT OK"
    assert batch.findings.get(code="refused").row == 3


def test_a_recorded_repair_is_not_rewritten(team, imported):
    imported(team.qa, *REPAIRED)
    assert outcomes(imported(team.qa, *REPAIRED)) == ["unchanged"]
    assert outcomes(imported(team.qa, REPAIRED[1] | {"welder": "C3"})) == ["refused"]


def test_a_repair_with_no_rejection_owes_every_test_again(team, imported):
    imported(team.qa, BOTH_OK)
    batch = imported(team.contractor, {"weld": "1R1"})
    assert batch.findings.get().code == "repair-without-rejection"
    assert set(Weld.objects.get().requirements.values_list("code", "state")) == {("VT", "due"), ("UT", "due")}


def test_a_left_out_duplicate_still_rejects(team, imported):
    batch = imported(team.qa, BOTH_OK, {"weld": "1", "ut": "REJ"})
    assert (outcomes(batch), status()) == (["new", "faulty"], "rejected")


def test_changes_show_before_and_after_and_blanks_erase_nothing(team, imported):
    imported(team.contractor, {"conditions": "k-area", "grid": "A1"}, {})
    blank = dict.fromkeys(ORDINARY.keys() - {"piece", "weld"}, "")
    batch = imported(team.contractor, blank | {"thickness": "25", "conditions": "", "grid": "A2"}, {}, {})
    assert outcomes(batch) == ["changed", "unchanged", "new"]
    assert said(batch)[:2] == ["Thickness: 20 → 25", "Grid: A1 → A2"]
    weld = Weld.objects.get(number="1")
    assert (weld.thickness, weld.length, weld.conditions, weld.welders.count()) == (25, 300, ["k-area"], 1)


def test_a_piece_keeps_one_grid(team, imported):
    batch = imported(team.contractor, {"grid": "A1"}, {"grid": "A2"})
    assert (Piece.objects.get().grid, batch.findings.get().code) == ("A1", "piece-differs")


def test_results_alone_use_the_registered_welder_and_date(team, imported):
    imported(team.contractor, {}, {})
    batch = imported(team.qa, content=b"piece,weld,ut,ut_date\nc1,1,OK,2025-03-20\nC1,2,OK,2025-03-19\n")
    assert (outcomes(batch), batch.findings.get().code) == (["changed", "unchanged"], "test-before-weld")


def test_an_inspected_welds_facts_need_qa_and_a_reason(team, imported, previewed, run_jobs):
    imported(team.qa, {"vt": "OK"})
    assert outcomes(imported(team.contractor, {"thickness": "6", "wps": "P-1"})) == ["refused"]
    assert list(Weld.objects.values_list("thickness", "wps")) == [(20, "P-1")]
    batch = previewed(team.qa, {"thickness": "6"})
    assert outcomes(batch) == ["refused"]
    services.answer(team.qa, batch, Answers(), reason="Measured again")
    run_jobs()
    services.commit(team.qa, batch)
    run_jobs()
    assert Weld.objects.get().thickness == 6


@pytest.mark.parametrize("first", ["qa", "contractor"])
def test_a_rejection_is_never_turned_into_an_acceptance(first, team, imported):
    imported(getattr(team, first), {"ut": "REJ"})
    before = totals()
    batch = imported(team.qa, {"ut": "OK", "ut_date": "2025-04-01"})
    assert (outcomes(batch), totals()) == (["refused"], before)
    assert "List the repair as 1R1" in said(batch)[0]


def test_a_later_rejection_is_recorded(team, imported):
    imported(team.qa, BOTH_OK)
    imported(team.qa, {"ut": "REJ"})
    assert status() == "rejected"


def test_a_rejection_dated_after_the_repair_is_the_repairs(team, imported):
    imported(team.qa, REPAIRED[0])
    record_repair(team.contractor, Weld.objects.get(), welders=["A1"], repaired_on=date(2025, 3, 22))
    assert outcomes(imported(team.qa, REPAIRED[0])) == ["unchanged"]
    imported(team.qa, {"ut": "REJ", "ut_date": "2025-03-23"})
    assert (stored(Inspection)[-1], status()) == ((1, "UT", "rejected"), "rejected")


def test_what_an_inspector_settled_does_not_come_back(team, project, imported):
    rows = [{"vt": "OK", "ut": "REJ", "mt": "R", "pt": "?"}]
    imported(team.contractor, *rows)
    waiting = {proposal.method: proposal for proposal in ProposedResult.objects.all()}
    proposals.dismiss(team.qa, project, [waiting["UT"], waiting["PT"]], reason="Another weld's")
    visual, _mt = proposals.adopt(team.qa, project, [waiting["VT"], waiting["MT"]], verdict="rejected")
    correct_result(team.qa, visual, reason="Wrong weld", verdict="void")
    again = imported(team.qa, *rows)
    assert (outcomes(again), again.findings.get(code="rejection-not-read").column) == (["unchanged"], "ut")


@pytest.mark.parametrize("language", ["en", "fa"])
def test_the_registers_export_imports_as_unchanged(language, team, imported, previewed):
    odd = {
        "piece": "007",
        "weld": "1-2",
        "thickness": '3/8"',
        "welder": "134/WD-7",
        "grid": "=A1",
        "storey": "2",
    }
    details = {
        "conditions": "k-area fatigue",
        "location": "shop",
        "position": "4G",
        "place": "Top",
        "wps": "P1",
    }
    imported(team.qa, *REPAIRED, odd, details | {"ut": "REJ"}, {"conditions": "??"}, {"weld": "9R1"})
    with display.reading_in(language):
        workbook = register_workbook(Weld.objects.all())
    batch = previewed(team.contractor, content=workbook)
    assert outcomes(batch) == ["unchanged"] * 5
    assert not batch.findings.filter(code="rejection-not-read").exists()


WORDS = st.sampled_from(["", "OK", "REJ", "R"])
DAYS = st.sampled_from(["", "2025-03-19", "2025-03-21", "2025-03-25"])
ROWS = st.fixed_dictionaries(
    {"weld": st.sampled_from(["1", "1", "2", "1R1", "1R2", "2R1"]), "vt": WORDS, "ut": WORDS},
    optional={
        "ut_date": DAYS,
        "weld_date": DAYS,
        "welder": st.sampled_from(["", "B2"]),
        "thickness": st.sampled_from(["", "6"]),
        "ut_rejected_pieces": st.sampled_from(["1", "9"]),
    },
)
LOGS = st.tuples(st.sampled_from(["qa", "qc", "contractor"]), st.lists(ROWS, min_size=1, max_size=4))


@settings(max_examples=15)
@given(st.lists(LOGS, min_size=1, max_size=2))
def test_whatever_is_previewed_commits_and_a_repeat_adds_nothing(team, imported, previewed, logs):
    with transaction.atomic():
        for role, rows in logs:
            imported(getattr(team, role), *rows)
            again = previewed(getattr(team, role), *rows)
            assert [row.changes for row in again.rows.all() if row.changes] == []
        transaction.set_rollback(True)
