from datetime import timedelta
from uuid import uuid4

import pytest

from inspections.ndt import proposals, services
from inspections.ndt.models import Inspection, ProposedResult
from inspections.ndt.results import ResultDraft
from inspections.requirements import services as requirements
from inspections.rulebook.services import leave_to_qc
from inspections.welds import services as register
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Immutable, Notice, Role
from qa_project.kit.messages import InputError
from tests.projects import make_member, make_project, make_team
from tests.welding import FILLET, SPLICE, WELDED, make_weld, make_welds, ndt_states, record, repair, row


@pytest.fixture
def weld(project, team):
    return make_weld(project, team)


def status(weld):
    weld.refresh_from_db()
    return weld.status


def test_a_weld_clears_only_when_every_test_is_accepted(team, weld):
    assert ndt_states(weld) == {"VT": "due", "UT": "due"}
    record(team.qa, weld, "VT")
    assert status(weld) == "due"
    record(team.qa, weld, "UT")
    weld.piece.refresh_from_db()
    assert (status(weld), weld.piece.status) == ("cleared", "cleared")


def test_a_rejection_opens_a_repair_and_its_retests(team, weld):
    record(team.qa, weld, "VT")
    record(team.qa, weld, "UT", "rejected")
    assert ndt_states(weld) == {"VT": "waiting", "UT": "rejected"}
    assert row(weld, "UT").owner == "contractor"
    assert Notice.objects.filter(user=team.contractor).count() == 1
    assert str(repair(team, weld)) == "R1"
    assert ndt_states(weld) == {"VT": "due", "UT": "due"}
    record(team.qa, weld, "UT")
    assert status(weld) == "due"
    record(team.qa, weld, "VT")
    assert status(weld) == "cleared"
    assert weld.inspections.filter(verdict="rejected").count() == 1


def test_testing_again_until_it_passes_is_refused(team, weld):
    record(team.qa, weld, "UT", "rejected")
    with pytest.raises(Conflict):
        record(team.qa, weld, "UT")


def test_a_later_rejection_overrules_an_acceptance(team, weld):
    record(team.qa, weld, "UT")
    record(team.qa, weld, "UT", "rejected")
    assert status(weld) == "rejected"


def test_a_rejection_by_a_test_that_no_rule_asks_for_binds(project, team):
    weld = make_weld(project, team, FILLET)
    record(team.qa, weld, "RT", "rejected")
    repair(team, weld)
    record(team.qa, weld, "VT")
    assert ndt_states(weld) == {"VT": "accepted", "RT": "due"}


def test_the_retest_is_by_the_method_that_rejected(project, team):
    weld = make_weld(project, team, FILLET, thickness=40, conditions=["thermal-cut"])
    assert record(team.qa, weld, "PT", "rejected").code == "MT-cut"
    repair(team, weld)
    with pytest.raises(InputError, match="not a test by MT"):
        record(team.qa, weld, "MT", code="MT-cut")
    record(team.qa, weld, "PT")
    assert row(weld, "MT-cut").state == "accepted"


def test_one_result_answers_one_test(project, team):
    weld = make_weld(project, team, FILLET, conditions=["k-area", "rbs-repair"])
    record(team.qa, weld, "MT")
    assert ndt_states(weld) == {"VT": "due", "MT-k-area": "accepted", "MT-rbs": "due"}


def test_a_repair_that_no_rejection_explains_owes_everything_again(project, team, weld):
    record(team.qa, weld, "VT")
    record(team.qa, weld, "UT")
    with pytest.raises(Conflict):
        repair(team, weld)
    with writing(team.contractor, project, Role.CONTRACTOR) as write:
        services.add_repairs(write, [services.RepairDraft(weld, ["W1"])])
    assert ndt_states(weld) == {"VT": "due", "UT": "due"}


def test_a_third_repair_needs_the_engineer(team, weld):
    for _ in range(2):
        record(team.qa, weld, "UT", "rejected")
        assert "repair-approval-3" not in ndt_states(weld)
        repair(team, weld)
    record(team.qa, weld, "UT", "rejected")
    repair(team, weld)
    record(team.qa, weld, "UT")
    record(team.qa, weld, "VT")
    assert status(weld) == "flagged"
    flag = row(weld, "repair-approval-3")
    with pytest.raises(Forbidden):
        requirements.dispose(team.qa, flag, reason="Fine")
    with pytest.raises(Conflict):
        requirements.dispose(team.engineer, flag, reason="Fine", seen="another finding")
    requirements.dispose(team.engineer, flag, reason="Excavation checked")
    assert status(weld) == "cleared"
    with pytest.raises(Conflict):
        requirements.dispose(team.engineer, flag, reason="Again")


def test_using_a_rejected_weld_as_is_still_counts_against_the_welder(project, team, weld):
    record(team.qa, weld, "VT")
    rejection = record(team.qa, weld, "UT", "rejected")
    with writing(team.engineer, project, Role.ENGINEER) as write:
        requirements.excuse_rejection(write, rejection, reason="Lightly stressed")
    assert ndt_states(weld) == {"VT": "accepted", "UT": "disposed"}
    assert weld.welders.get().rejected == 1


def test_qc_clears_the_visual_only_with_the_engineers_consent(project, team, weld):
    record(team.qc, weld, "VT")
    assert row(weld, "VT").state == "due"
    leave_to_qc(team.engineer, project, tasks=["VT"], reason="Audited shop")
    assert row(weld, "VT").state == "accepted"
    leave_to_qc(team.engineer, project, tasks=[], reason="Quality fell")
    assert row(weld, "VT").state == "due"


@pytest.mark.parametrize(
    ("who", "method"), [("qc", "UT"), ("contractor", "VT"), ("engineer", "VT"), ("admin", "VT")]
)
def test_roles_that_may_not_record(team, weld, who, method):
    with pytest.raises(Forbidden):
        record(getattr(team, who), weld, method)


INDICATION = {"start": 280, "length": 20, "depth": None, "rejectable": True}


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"inspected_on": WELDED - timedelta(days=1)}, "inspected_on"),
        ({"inspected_on": WELDED.replace(year=2100)}, "inspected_on"),
        ({"indications": [INDICATION]}, "verdict"),
        ({"verdict": "rejected", "indications": [INDICATION | {"length": 20.1}]}, "indications"),
        ({"verdict": "rejected", "rejected_pieces": 2}, "rejected_pieces"),
        ({"verdict": "void"}, "verdict"),
        ({"code": "VT"}, "method"),
        ({"code": "invented"}, "method"),
        ({"repair": 1}, "repair"),
    ],
)
def test_impossible_results_are_refused_by_field(team, weld, values, field):
    with pytest.raises(InputError) as refusal:
        record(team.qa, weld, "UT", **values)
    assert refusal.value.field == field


def test_a_weld_with_no_welder_can_be_rejected_but_not_accepted(project, team):
    weld = make_weld(project, team, welders=[])
    assert ndt_states(weld) == {"VT": "unplanned", "UT": "unplanned"}
    with pytest.raises(InputError, match="no welder"):
        record(team.qa, weld, "VT")
    record(team.qa, weld, "VT", "rejected")
    assert status(weld) == "rejected"


def test_an_accepted_test_does_not_hide_a_missing_fact(project, team):
    weld = make_weld(project, team, SPLICE | {"thickness": None})
    record(team.qa, weld, "VT")
    record(team.qa, weld, "UT")
    assert status(weld) == "unplanned"
    register.update_weld(team.contractor, weld, thickness=12)
    assert status(weld) == "cleared"


def test_moving_the_weld_date_past_a_result_takes_the_result_away(team, weld):
    record(team.qa, weld, "UT", inspected_on=WELDED)
    register.update_weld(team.qa, weld, weld_date=WELDED + timedelta(days=1), reason="Misread")
    assert row(weld, "UT").state == "due"


def test_a_batch_is_all_or_nothing(project, team):
    good, unwelded = make_weld(project, team), make_weld(project, team, welders=[])
    with pytest.raises(InputError):
        record(team.qa, [good, unwelded], "VT")
    assert not Inspection.objects.exists()


def test_another_projects_weld_is_refused(project, team):
    other = make_project("Q")
    foreign = make_weld(other, make_team(other))
    with pytest.raises(InputError, match="no such weld"):
        services.record_results(team.qa, project, [ResultDraft(foreign, "VT", "accepted")])


def test_a_repeated_request_answers_the_first_result(team, weld):
    client_id = uuid4()
    first = record(team.qa, weld, "UT", client_id=client_id)
    assert record(team.qa, weld, "UT", client_id=client_id) == first
    with pytest.raises(Conflict):
        record(team.qa, weld, "UT", "rejected", client_id=client_id)
    assert Inspection.objects.count() == 1


def test_results_are_never_edited_or_deleted(team, weld):
    result = record(team.qa, weld, "UT")
    for change in (
        result.save,
        result.delete,
        Inspection.objects.all().delete,
        weld.inspections.all().update,
    ):
        with pytest.raises(Immutable):
            change()


def test_a_correction_supersedes_once_and_the_latest_decides(team, weld):
    wrong = record(team.qa, weld, "UT", "rejected", inspected_on=WELDED)
    with pytest.raises(InputError):
        services.correct_result(team.qa, wrong, reason=" ", verdict="accepted")
    right = services.correct_result(team.qa, wrong, reason="Wrong button", verdict="accepted")
    assert row(weld, "UT").state == "rejected"
    requirements.dispose(team.engineer, row(weld, f"withdrawn-{wrong.pk}"), reason="The report says so")
    assert (row(weld, "UT").state, right.supersedes, right.inspected_on) == ("accepted", wrong, WELDED)
    assert right.entered_at.date() > WELDED
    with pytest.raises(Conflict):
        services.correct_result(team.qa, wrong, reason="Again", verdict="rejected")
    services.correct_result(team.qa, right, reason="Another weld", verdict="void")
    assert (row(weld, "UT").state, weld.welders.get().tested) == ("due", 0)


def test_correcting_never_moves_a_result_between_qc_and_qa(team, weld):
    with pytest.raises(Forbidden):
        services.correct_result(
            team.qc, record(team.qa, weld, "VT", "rejected"), reason="No", verdict="accepted"
        )
    other = make_weld(weld.project, team)
    mended = services.correct_result(team.qa, record(team.qc, other, "VT"), reason="Typo", report_number="7")
    assert (mended.inspector, row(other, "VT").state) == (team.qc, "due")


def test_a_request_marks_the_due_rows_until_the_next_repair(project, team, weld):
    today = project.today()
    with pytest.raises(InputError):
        services.request_inspection(
            team.contractor, project, welds=[weld], wanted_on=today - timedelta(days=1)
        )
    services.request_inspection(team.contractor, project, welds=[weld], wanted_on=today)
    assert row(weld, "UT").wanted_on == today
    assert Notice.objects.filter(user=team.qa).count() == 1
    record(team.qa, weld, "UT", "rejected")
    repair(team, weld)
    assert row(weld, "UT").wanted_on is None


def propose(user, welds, **values):
    claims = [ProposedResult(weld=weld, **values) for weld in welds]
    with writing(user, welds[0].project, Role.CONTRACTOR) as write:
        proposals.propose_results(write, claims)
    return claims


def test_a_contractors_results_clear_nothing_until_adopted(project, team):
    welds = make_welds(project, team, 2, FILLET)
    claims = propose(team.contractor, welds, method="VT", verdict="accepted", inspected_on=WELDED)
    assert [status(weld) for weld in welds] == ["due", "due"]
    with pytest.raises(Forbidden):
        proposals.adopt(team.qc, project, claims)
    proposals.adopt(team.qa, project, claims[:1])
    assert [status(weld) for weld in welds] == ["cleared", "due"]
    with pytest.raises(Conflict):
        proposals.adopt(team.qa, project, claims)


def test_nobody_adopts_their_own_claim(project, team, weld):
    both = make_member(project, "both", Role.CONTRACTOR, Role.QA)
    with pytest.raises(Forbidden):
        proposals.adopt(both, project, propose(both, [weld], method="UT", verdict="accepted"))


@pytest.mark.parametrize("claim", [{"method": "RT", "verdict": "rejected"}, {"method": "RT", "words": "R"}])
def test_a_files_rejection_or_unread_word_holds_a_cleared_weld(project, team, claim):
    weld = make_weld(project, team, FILLET)
    record(team.qa, weld, "VT")
    claims = propose(team.contractor, [weld], **claim)
    assert status(weld) == "due"
    proposals.dismiss(team.qa, project, claims, reason="Belongs to another job")
    assert status(weld) == "cleared"


def test_an_unread_word_needs_a_meaning(project, team, weld):
    claims = propose(team.contractor, [weld], method="UT", words="R")
    with pytest.raises(InputError, match="what “R” means"):
        proposals.adopt(team.qa, project, claims)
    proposals.adopt(team.qa, project, claims, verdict="rejected")
    assert status(weld) == "rejected"
