from uuid import uuid4

import pytest
from django.core.files.base import ContentFile

from inspections.bolting import register, report, services
from inspections.bolting.models import BoltedJoint, JointCheck, Tightening
from inspections.credentials.services import revoke
from inspections.imports import services as imports
from inspections.imports.models import Import, ImportFinding
from inspections.materials.hooks import TRACES
from inspections.reports.hooks import Nonconforming
from inspections.reports.models import Report
from inspections.requirements.models import Requirement
from inspections.requirements.services import dispose
from inspections.rulebook.services import confirm_table
from qa_project.core.errors import Conflict, Forbidden
from qa_project.kit.messages import InputError, Text
from qa_project.kit.sheets.reading import Answers
from tests.certifying import calibrated, certify
from tests.checking import (
    BOLTED,
    DAY,
    inspect,
    joint_row,
    joint_states,
    make_joint,
    make_lot,
    tighten,
    verify,
)
from tests.pdfs import text_of
from tests.projects import make_project, make_team
from tests.welding import make_weld

VERIFIED, AFTER, BAD, API = "bolt-verification", "after-bolting", ["joint-verdict"], "/api/v1/projects/P"


@pytest.fixture
def lot(project, team):
    return make_lot(project, team)


@pytest.fixture
def joint(project, team, lot):
    return make_joint(project, team, lot)


@pytest.fixture
def tightened(team, lot, joint):
    verify(team.qc, lot)
    return tighten(team, joint)


def status(joint):
    joint.refresh_from_db()
    return joint.status


def test_a_joint_is_verified_tightened_rejected_retightened_and_accepted(team, lot, joint):
    assert joint_states(joint) == {VERIFIED: "due", AFTER: "waiting"}
    assert joint_row(joint, VERIFIED).owner == "qc"
    with pytest.raises(InputError, match="not tightened yet"):
        inspect(team.qa, joint)
    verify(team.qc, lot)
    tighten(team, joint)
    assert joint_states(joint) == {VERIFIED: "accepted", AFTER: "due"}
    inspect(team.qc, joint)
    assert status(joint) == "due"
    inspect(team.qa, joint, failed=BAD)
    with pytest.raises(Conflict):
        inspect(team.qa, joint)
    assert (status(joint), joint_row(joint, AFTER).owner) == ("rejected", "contractor")
    tighten(team, joint, BOLTED + DAY)
    inspect(team.qa, joint, tightening=1)  # sent late, by a phone that saw the first tightening
    assert status(joint) == "due"
    inspect(team.qa, joint, BOLTED + DAY)
    assert (status(joint), joint.piece.status) == ("cleared", "cleared")
    tighten(team, joint, BOLTED + DAY)
    assert status(joint) == "due"


@pytest.mark.parametrize(("lowest", "state"), [(215.25, "accepted"), (215.24, "rejected")])
def test_each_assembly_reaches_the_test_tension(team, lot, joint, lowest, state):
    verify(team.qc, lot, [230, lowest, 230])  # 1.05 × 205
    assert joint_states(joint)[VERIFIED] == state


def test_two_good_assemblies_are_refused_and_one_bad_is_recorded(team, lot, joint):
    with pytest.raises(InputError, match="at least 3"):
        verify(team.qc, lot, [230, 230])
    verify(team.qc, lot, [100])
    assert status(joint) == "rejected"


@pytest.mark.parametrize(
    ("values", "state"),
    [
        ({"day": BOLTED - 30 * DAY}, "accepted"),
        ({"day": BOLTED + DAY}, "flagged"),
        ({"method": "twist-off"}, "flagged"),
        ({"tensions": [200, 230, 230]}, "flagged"),
    ],
)
def test_tightening_needs_an_earlier_verification_by_its_method(team, lot, joint, values, state):
    verify(team.qc, lot, **values)
    tighten(team, joint)
    assert joint_states(joint)[VERIFIED] == state


def test_a_decision_on_one_unverified_tightening_does_not_excuse_the_next(team, joint):
    tighten(team, joint)
    inspect(team.qa, joint)
    dispose(team.engineer, joint_row(joint, VERIFIED), reason="Arbitration passed")
    assert status(joint) == "cleared"
    tighten(team, joint, BOLTED + DAY)
    assert status(joint) == "flagged"


@pytest.mark.parametrize(
    ("days", "serial", "until", "state"),
    [(0, "W", 0, "accepted"), (1, "W", 9, "flagged"), (0, "X", 9, "flagged"), (0, "W", -1, "flagged")],
)
def test_a_wrench_is_verified_that_day_and_calibrated(project, team, lot, days, serial, until, state):
    joint = make_joint(project, team, lot, method="calibrated-wrench")
    wrenches = {
        name: calibrated(project, team.qc, "wrench", name, valid_until=BOLTED + until * DAY) for name in "WX"
    }
    verify(team.qc, lot, method="calibrated-wrench", wrench=wrenches["W"], torque=900)
    tighten(team, joint, BOLTED + days * DAY, wrench=wrenches[serial])
    assert joint_states(joint)[VERIFIED] == state


def test_revoked_papers_reopen_the_joint(team, lot, joint):
    verification = verify(team.qc, lot)
    tighten(team, joint)
    inspect(team.qa, joint)
    revoke(team.engineer, team.certificate, reason="Forged")
    assert joint_states(joint) == {VERIFIED: "accepted", AFTER: "due"}
    revoke(team.engineer, verification.calibrator.calibrations.get(), reason="Dropped")
    assert joint_states(joint)[VERIFIED] == "flagged"


def test_a_corrected_table_judges_the_verification_again(project, team, joint, tightened):
    confirm_table(
        team.engineer, project, "bolt_verification", source="Contract", cells={"times_pretension": "1.1"}
    )
    assert joint_states(joint)[VERIFIED] == "flagged"  # 220 < 225.5


@pytest.mark.parametrize(
    ("values", "state", "words"),
    [
        ({"diameter": 33, "lot": None}, "flagged", "Outside the table"),
        ({"grade": "4.6", "lot": None}, "flagged", "Outside the table"),
        ({"length": 289, "lot": None}, "flagged", "Outside the table"),
        ({"grade": "A490"}, "flagged", "Lot L1 is not"),
        ({"method": ""}, "unplanned", "Tightening method"),
    ],
)
def test_bolts_that_cannot_be_judged_hold_the_joint(project, team, lot, values, state, words):
    found = joint_row(make_joint(project, team, **{"lot": lot} | values), "bolts")
    assert found.state == state
    assert words in str(Text.from_json(found.reason))


def test_a_joint_tightened_with_no_lot_is_not_cleared(project, team):
    joint = make_joint(project, team, None)
    tighten(team, joint)
    inspect(team.qa, joint)
    assert status(joint) == "unplanned"


@pytest.mark.parametrize(("values", "field"), [({"turn": 119}, "turn"), ({"day": BOLTED - DAY}, "day")])
def test_an_impossible_acceptance_is_refused(team, joint, tightened, values, field):
    with pytest.raises(InputError) as refusal:
        inspect(team.qa, joint, **values)
    assert refusal.value.field == field


def test_a_fault_seen_during_bolting_binds_although_the_task_is_only_observed(team, joint, tightened):
    inspect(team.qa, joint)
    inspect(team.qa, joint, stage="during-bolting", failed=["sequence"])
    assert status(joint) == "rejected"
    tighten(team, joint)
    inspect(team.qa, joint)
    inspect(team.qc, joint, stage="during-bolting")
    assert status(joint) == "due"
    inspect(team.qa, joint, stage="during-bolting")
    assert status(joint) == "cleared"


@pytest.mark.parametrize(("days", "state"), [(0, "accepted"), (1, "flagged")])
def test_aisc_has_qa_see_the_fastener_certificates_first(db, days, state):
    project = make_project("A", "aisc-360")
    team = make_team(project)
    certify(project, team.qa)
    joint = make_joint(project, team, make_lot(project, team))
    assert joint_row(joint, "before-bolting").owner == "qa"
    tighten(team, joint)
    inspect(team.qa, joint, BOLTED + days * DAY, "before-bolting")
    assert joint_states(joint)["before-bolting"] == state


def test_the_contractor_cannot_rewrite_a_tightened_joint(team, joint, tightened):
    with pytest.raises(InputError, match="only a QA inspector"):
        register.update_joint(team.contractor, joint, method="snug-tight", reason="Easier")
    with pytest.raises(Forbidden):
        services.correct_tightening(team.contractor, tightened, reason="Typo", day=BOLTED + DAY)
    with pytest.raises(Conflict):
        register.remove_joint(team.qa, joint, reason="Mistake")
    inspect(team.qa, joint)
    services.correct_tightening(team.qa, tightened, reason="Another joint", is_void=True)
    assert status(joint) == "waiting"
    tighten(team, joint)
    assert status(joint) == "due"


def test_a_removed_joint_leaves_no_rows(team, joint):
    register.remove_joint(team.qa, joint, reason="Mistake")
    assert not Requirement.objects.exists()


def test_a_lot_traces_to_joints_that_since_got_other_bolts(project, team, lot, joint, tightened):
    tighten(team, joint, lot=make_lot(project, team, "L2"))
    [trace] = [trace for trace in TRACES if trace.key == "bolted_joints"]
    assert list(trace.records(lot)) == [joint]
    assert status(joint) == "flagged"


def test_the_api_shows_the_target_and_takes_each_record_once(team, lot, api_as):
    api = api_as(team.qa)
    body = {
        "piece": "B1",
        "number": "1",
        "grade": "a325",
        "diameter": "M24",
        "length": 90,
        "method": "turn-of-nut",
    }
    made = api.post(f"{API}/bolted-joints/", body, "json").data
    assert (made["target"]["pretension"], made["target"]["turn"]["nominal"]) == (205, 120)
    assert api.post(f"{API}/bolted-joints/", body, "json").status_code == 400
    assert api.patch(f"{API}/bolted-joints/{made['id']}/", {"lot": lot.pk}, "json").data["lot"] == lot.pk
    test = {
        "lot": lot.pk,
        "method": "turn-of-nut",
        "calibrator": verify(team.qa, lot).calibrator_id,
        "tensions": [220, 221, 222.5],
    }
    for route, sent in (
        ("bolt-verifications", test),
        ("bolt-tightenings", {"joints": [made["id"]]}),
        ("bolt-checks/accept", {"joints": [made["id"]]}),
    ):
        sent = sent | {"client_id": str(uuid4())}
        first, again = (api.post(f"{API}/{route}/", sent, "json") for _ in range(2))
        assert (first.status_code, first.data) == (201, again.data)
    assert (Tightening.objects.count(), JointCheck.objects.count(), BoltedJoint.objects.get().status) == (
        1,
        1,
        "cleared",
    )
    for tensions in ([220, 220, 9000], [220, 220, -1], "many", [220] * 31):
        assert (
            "tensions"
            in api.post(f"{API}/bolt-verifications/", test | {"tensions": tensions}, "json").content.decode()
        )


def test_an_import_adds_joints_and_refuses_to_rewrite_a_tightened_one(
    project, team, joint, tightened, run_jobs
):
    lines = [
        "Piece mark,Joint no,Qty,Grade,Size,Length,Method,Lot no,Storey",
        "B1,J1,8,A325,M24,90,snug,L1,",
        "B2,J1,6,10.9,M20,70,DTI,L9,3",
        "B2,j1,6,10.9,M20,70,DTI,,3",
        "B2,J2,4,A325,2400,90,Turn of nut,L1,3",
    ]
    file = ContentFile("\n".join(lines).encode(), "joints.csv")
    batch = imports.upload(team.contractor, project, kind="bolted-joints", file=file, answers=Answers())
    run_jobs()
    imports.commit(team.contractor, Import.objects.get(pk=batch.pk), leave_out_faulty=True)
    run_jobs()
    stored = {
        str(j): (j.diameter, j.method, j.lot_id is not None, j.piece.storey)
        for j in BoltedJoint.objects.all()
    }
    assert stored == {
        "B1/J1": (24, "turn-of-nut", True, ""),
        "B2/J1": (20, "indicator-washers", False, "3"),
        "B2/J2": (None, "turn-of-nut", True, "3"),
    }
    findings = set(ImportFinding.objects.values_list("row", "code"))
    assert findings == {(2, "refused"), (3, "refused"), (4, "duplicate"), (5, "bad-number")}


def test_the_reports_keep_the_rejection_and_the_failed_lot(project, team, lot, joint, api_as, run_jobs):
    verify(team.qc, lot, [190.5], day=BOLTED - DAY)
    verify(team.qc, lot, note="Cleaned and lubricated")
    tighten(team, joint)
    inspect(team.qa, joint, failed=BAD)
    tighten(team, joint)
    inspect(team.qa, joint, turn=135)
    wrong = [
        line for line in report.day_lines(project, BOLTED - DAY, BOLTED) if isinstance(line, Nonconforming)
    ]
    assert [(line.piece, line.is_open) for line in wrong] == [(joint.piece, False), (None, False)]
    url = api_as(team.qa).post(f"{API}/reports/", {"kind": "bolting"}).data["url"]
    run_jobs()
    text = text_of(b"".join(api_as(team.qa).get(api_as(team.qa).get(url).data["download"]).streaming_content))
    for words in (
        "BR-0001",
        "B1/J1",
        "205",
        "120–180",
        "215.25",
        "190.5",
        "Two nuts loose",
        "135",
        "Turn of the nut",
    ):
        assert words in text
    assert report.still_current(Report.objects.get().snapshot)
    tighten(team, joint)
    assert not report.still_current(Report.objects.get().snapshot)


def test_the_dossier_binds_the_joints_and_the_visual_inspection(project, team, tightened, api_as, run_jobs):
    make_weld(project, team)
    api = api_as(team.qa)
    url = api.post(f"{API}/reports/", {"kind": "dossier"}).data["url"]
    run_jobs()
    text = text_of(b"".join(api.get(api.get(url).data["download"]).streaming_content))
    assert "220, 225, 230" in text
    assert "Groove fit-up" in text
