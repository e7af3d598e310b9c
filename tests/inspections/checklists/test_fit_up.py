from datetime import timedelta
from uuid import uuid4

import pytest

from inspections.checklists import relaxation, services, unrecorded
from inspections.checklists.models import ChecklistRecord, FitUpRelaxation
from inspections.credentials.services import revoke
from inspections.requirements.services import dispose
from inspections.rulebook.services import confirm_table, leave_to_qc
from inspections.welds.models import Welder
from inspections.welds.services import update_weld
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Immutable
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text
from tests.checking import DAY, fit_up
from tests.welding import FILLET, WELDED, make_weld, make_welds, record, row

CODE, BAD = "before-welding", ["groove-fit-up"]


def stands(weld):
    found = row(weld, CODE)
    return found.state, found.owner


def note(weld):
    return str(Text.from_json(row(weld, CODE).note))


def unwelded(project, team):
    return make_weld(project, team, welders=[], weld_date=None)


def test_a_fit_up_is_presented_rejected_mended_and_accepted(project, team):
    weld = unwelded(project, team)
    assert stands(weld) == ("waiting", "contractor")
    services.call_inspector(team.contractor, weld.piece, stage=CODE, welds=[weld])
    assert stands(weld) == ("due", "qa")
    fit_up(team.qc, weld, failed=BAD)
    assert stands(weld) == ("rejected", "contractor")
    services.call_inspector(team.contractor, weld.piece, stage=CODE, welds=[weld])
    assert stands(weld) == ("due", "qa")
    fit_up(team.qa, weld)
    update_weld(team.contractor, weld, welders=["W1"], weld_date=WELDED)
    assert stands(weld) == ("accepted", "")


def test_a_weld_with_no_fit_up_is_not_cleared_until_the_engineer_decides(project, team):
    weld = make_weld(project, team, FILLET)
    record(team.qa, weld, "VT")
    weld.refresh_from_db()
    assert (weld.status, stands(weld)) == ("flagged", ("flagged", "engineer"))
    dispose(team.engineer, row(weld, CODE), reason="UT of the root is sound")
    weld.refresh_from_db()
    assert weld.status == "cleared"
    fit_up(team.qa, weld, failed=["fillet-fit-up"])
    assert stands(weld) == ("flagged", "engineer")


@pytest.mark.parametrize(("days", "state"), [(-1, "accepted"), (0, "accepted"), (1, "flagged")])
def test_the_fit_up_comes_no_later_than_the_welding(project, team, days, state):
    weld = make_weld(project, team)
    fit_up(team.qa, weld, WELDED + days * DAY)
    assert stands(weld)[0] == state


def test_an_undated_weld_cannot_be_fitted_up_afterwards(project, team):
    weld = make_weld(project, team, weld_date=None)
    fit_up(team.qa, weld)
    assert stands(weld) == ("unplanned", "contractor")


def test_another_weld_type_needs_its_own_fit_up(project, team):
    weld = make_weld(project, team, FILLET)
    fit_up(team.qa, weld)
    update_weld(team.qa, weld, type="CJP", reason="Misread")
    assert stands(weld)[0] == "flagged"


def test_qc_settles_it_only_with_consent(project, team):
    weld = unwelded(project, team)
    fit_up(team.qc, weld)
    assert stands(weld) == ("due", "qa")
    leave_to_qc(team.engineer, project, tasks=[CODE], reason="Certified shop")
    assert stands(weld)[0] == "accepted"


def test_a_revoked_certificate_reopens_it(project, team):
    weld = make_weld(project, team)
    fit_up(team.qa, weld)
    revoke(team.engineer, team.certificate, reason="Forged")
    assert stands(weld)[0] == "flagged"
    assert "revoked" in note(weld)


def test_the_engineer_can_correct_a_mark(project, team):
    weld = make_weld(project, team)
    fit_up(team.qa, weld)
    confirm_table(team.engineer, project, "welding_tasks", source="Print", cells={f"{CODE}/material/QA": "P"})
    assert note(weld) == "Not recorded: Material type and grade."


def test_a_correction_supersedes_and_a_void_withdraws(project, team):
    weld = make_weld(project, team)
    first = fit_up(team.qa, weld, WELDED + DAY)
    with pytest.raises(Forbidden):
        services.correct_check(team.qc, first, reason="Typo", day=WELDED)
    second = services.correct_check(team.qa, first, reason="Typo", day=WELDED)
    assert stands(weld)[0] == "accepted"
    with pytest.raises(Conflict):
        services.correct_check(team.qa, first, reason="Again", day=WELDED)
    services.correct_check(team.qa, second, reason="Another weld", is_void=True)
    assert stands(weld)[0] == "flagged"
    assert [r.day for r in ChecklistRecord.objects.order_by("pk")] == [WELDED + DAY, WELDED, WELDED]
    with pytest.raises(Immutable):
        first.save()


def test_mending_a_note_does_not_turn_qcs_record_into_qas(project, team):
    weld = unwelded(project, team)
    services.correct_check(team.qa, fit_up(team.qc, weld), reason="Wording", note="Root 6 mm")
    assert stands(weld) == ("due", "qa")


def test_a_repeat_is_harmless_and_another_finding_under_its_id_is_refused(project, team):
    weld, sent = make_weld(project, team), uuid4()
    assert fit_up(team.qa, weld, client_id=sent) == fit_up(team.qa, weld, client_id=sent)
    with pytest.raises(Conflict):
        fit_up(team.qa, weld, client_id=sent, failed=BAD)
    with pytest.raises(Conflict):
        fit_up(team.qa, make_weld(project, team), client_id=sent)
    assert ChecklistRecord.objects.count() == 1


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"day": WELDED.replace(year=2100)}, "day"),
        ({"day": WELDED.replace(year=1925)}, "day"),
        ({"failed": BAD, "note": " "}, "note"),
        ({"failed": ["rbs"]}, "failed"),
        ({"passed": []}, "passed"),
        ({"passed": BAD, "failed": BAD}, "failed"),
    ],
)
def test_bad_input_names_its_field(project, team, values, field):
    with pytest.raises(InputError) as refusal:
        fit_up(team.qa, make_weld(project, team), **values)
    assert refusal.value.field == field


def test_the_bulk_decision_covers_only_unrecorded_welds_that_the_engineer_saw(project, team):
    old, rejected = make_welds(project, team, 2)
    later = make_weld(project, team, weld_date=WELDED + DAY)
    fit_up(team.qa, rejected, failed=BAD)
    decision = {"reason": "Before the system was in use", "welded_until": WELDED}
    with pytest.raises(Forbidden):
        unrecorded.dispose_unrecorded(team.qa, project, count=1, **decision)
    with pytest.raises(Conflict):
        unrecorded.dispose_unrecorded(team.engineer, project, count=2, **decision)
    assert unrecorded.dispose_unrecorded(team.engineer, project, count=1, **decision) == 1
    assert [stands(weld)[0] for weld in (old, rejected, later)] == ["disposed", "flagged", "flagged"]


def earn(project, team, count=10):
    welds = make_welds(project, team, count)
    services.record_checks(team.qa, project, [services.CheckDraft(CODE, WELDED, weld) for weld in welds])
    return Welder.objects.get(project=project, stamp="W1")


def test_the_relaxation_needs_ten_in_a_row(project, team):
    earn(project, team, 5)
    fit_up(team.qa, make_weld(project, team), failed=BAD)
    welder = earn(project, team, 9)
    fit_up(team.qc, make_weld(project, team))
    fit_up(team.qa, make_weld(project, team), WELDED + DAY)
    with pytest.raises(Conflict, match="there are 9"):
        relaxation.relax(team.qa, welder)
    earn(project, team, 1)
    with pytest.raises(Forbidden):
        relaxation.relax(team.qc, welder)
    assert len(relaxation.relax(team.qa, welder).evidence) == 10


def test_the_relaxation_is_never_retroactive_and_needs_every_welder(project, team):
    welder, today = earn(project, team), project.today()
    entered_before = make_weld(project, team, weld_date=today)
    relaxation.relax(team.qa, welder)
    welds = [
        entered_before,
        make_weld(project, team, weld_date=today - DAY),
        make_weld(project, team, weld_date=today, welders=["W1", "W2"]),
        make_weld(project, team, weld_date=today),
    ]
    assert [stands(weld)[0] for weld in welds] == ["flagged", "flagged", "flagged", "passed_over"]


@pytest.mark.parametrize("found_by", ["name", "round", "later welding"])
def test_a_rejected_fit_up_ends_the_relaxation(project, team, found_by):
    welder, today = earn(project, team), project.today()
    relaxation.relax(team.qa, welder)
    covered, bad = make_weld(project, team, weld_date=today), unwelded(project, team)
    if found_by == "round":
        services.record_check(
            team.qc, project, stage="round", day=today, failed=BAD, note="Gap", welder=welder
        )
    else:
        fit_up(team.qa, bad, today, failed=BAD, welder=welder if found_by == "name" else None)
    if found_by == "later welding":
        update_weld(team.contractor, bad, welders=["W1"], weld_date=today)
        assert stands(bad)[0] == "flagged"
    assert FitUpRelaxation.objects.get().ended_on == today
    assert [stands(w)[0] for w in (covered, make_weld(project, team, weld_date=today))] == [
        "passed_over",
        "flagged",
    ]
    with pytest.raises(Conflict, match="there are 0"):
        relaxation.relax(team.qa, welder)


def test_a_rejection_uploaded_late_reopens_what_was_welded_since(project, team):
    welder, today = earn(project, team), project.today()
    with clock.pretending(clock.now() - timedelta(days=5)):
        relaxation.relax(team.qa, welder)
    before, since = (make_weld(project, team, weld_date=today - days * DAY) for days in (4, 2))
    fit_up(team.qa, unwelded(project, team), today - 3 * DAY, failed=BAD, welder=welder)
    assert (stands(before)[0], stands(since)[0]) == ("passed_over", "flagged")
