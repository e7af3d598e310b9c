"""The contractor's side never checks, excuses or releases its own work, and cannot change sides unseen."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.bolting.register import add_joint
from inspections.imports import services as imports
from qa_project.core import upgrade_steps
from qa_project.core.models import Project, Role
from tests.certifying import calibrated, certify
from tests.projects import make_member
from tests.welding import SPLICE, make_weld, record

API = "/api/v1/projects/P"
EVERY_ROLE = ["contractor", "qc", "qa", "engineer", "admin"]
YEAR = {"valid_from": "2024-01-01", "valid_until": "2030-01-01"}


@pytest.fixture
def ask(api_as):
    def send(user, method, path, /, **body):
        return getattr(api_as(user), method)(f"{API}/{path}", body or None, format="json")

    return send


@pytest.fixture
def set_roles(project, ask):
    def send(admin, user, *roles):
        answer = ask(admin, "patch", f"members/{project.memberships.get(user=user).pk}/", roles=roles)
        assert answer.status_code == 200
        return answer.json()["suspended_roles"]

    return send


@pytest.fixture
def told(ask):
    return lambda user: [notice["text"] for notice in ask(user, "get", "notices/").json()["results"]][::-1]


def inspect(ask, user, weld, method, **values):
    body = {"weld": weld.pk, "method": method, "verdict": "accepted", "inspected_on": weld.project.today()}
    return ask(user, "post", "inspections/", **body | values)


def test_an_administrator_with_every_role_inspects_as_qc_and_neither_waives_nor_releases(
    project, team, ask, set_roles, told
):
    weld = make_weld(project, team)
    assert set_roles(team.admin, team.admin, *EVERY_ROLE) == ["qa", "engineer"]
    assert "P-admin has set the roles of P-admin to: Contractor, QC inspector" in told(team.engineer)[0]
    assert inspect(ask, team.admin, weld, "VT", verdict="rejected", defect="crack").json()["capacity"] == "qc"
    for refused in (
        inspect(ask, team.admin, weld, "UT"),
        ask(team.admin, "post", "waivers/", piece=weld.piece_id, blockers=["any"], reason="Fine."),
        ask(team.admin, "post", "releases/", pieces=[weld.piece_id]),
        ask(team.admin, "post", f"welds/{weld.pk}/remove/", reason="Twice."),
    ):
        assert refused.status_code == 403
        assert "You act for the contractor" in refused.content.decode()


def test_qa_who_is_also_the_contractor_is_not_told_as_qa_and_keeps_qcs_powers(project, team, ask, told):
    both = make_member(project, "both", Role.CONTRACTOR, Role.QA)
    assert told(team.qa) == ["P-admin has added both to the project as: Contractor, QA inspector."]
    weld = make_weld(project, team)
    assert inspect(ask, both, weld, "VT").json()["capacity"] == "qc"
    ask(team.admin, "delete", f"members/{project.memberships.get(user=team.viewer).pk}/")
    assert told(team.qa)[0] == "P-admin has removed P-viewer from the project. Their roles were: Viewer."
    assert told(both) == []


def test_an_upgrade_tells_who_has_lost_powers(project, team, told, monkeypatch):
    project.memberships.filter(user=team.qa).update(roles=["contractor", "qa"])
    Project.objects.update(data_version=1)
    monkeypatch.setattr(upgrade_steps, "due_migrations", list)
    upgrade_steps.upgrade_projects()
    for user in (team.qa, team.engineer):
        assert "P-qa holds the contractor's role, and so no longer acts as: QA inspector." in told(user)


def test_dropping_ones_own_contractors_role_takes_a_second_administrator(project, team, ask, set_roles):
    set_roles(team.admin, team.admin, *EVERY_ROLE)
    assert ask(team.admin, "post", "pieces/", mark="C9").status_code == 201
    weld = make_weld(project, team)
    for roles in (["qa", "admin"], ["admin"], ["contractor", "admin"], ["admin"], ["qa", "admin"]):
        set_roles(team.admin, team.admin, *roles)
        assert inspect(ask, team.admin, weld, "UT").status_code == 403
    set_roles(team.admin, team.engineer, "engineer", "admin")
    assert set_roles(team.engineer, team.admin, "qa", "admin") == []
    assert inspect(ask, team.admin, weld, "UT").json()["capacity"] == "qa"


def test_a_role_ticked_by_mistake_is_dropped_freely(project, team, ask, set_roles):
    set_roles(team.admin, team.admin, "qa", "admin")
    assert ask(team.admin, "post", "pieces/", mark="C9").status_code == 201
    assert set_roles(team.admin, team.admin, "contractor", "qa", "admin") == ["qa"]
    assert set_roles(team.admin, team.admin, "qa", "admin") == []


def test_the_engineer_hears_of_losing_the_role_and_of_a_newcomer_once_work_has_begun(
    project, team, set_roles, told
):
    assert told(team.engineer) == []
    make_weld(project, team)
    make_member(project, "newcomer", Role.QA)
    set_roles(team.admin, team.engineer, "viewer")
    assert told(team.engineer) == [
        "P-admin has set the roles of P-engineer to: Viewer. They were: Supervising engineer.",
        "P-admin has added newcomer to the project as: QA inspector.",
    ]


@pytest.mark.parametrize("roles", [["contractor"], ["qc"], ["qc", "admin"], EVERY_ROLE])
def test_the_contractors_side_has_no_say_over_qas_papers(project, team, ask, roles):
    theirs = make_member(project, "theirs", *roles)
    certificate, ut_set = certify(project, team.qa), calibrated(project, team.qa)
    calibration = ut_set.calibrations.get()
    attempts = [
        ("patch", f"calibrations/{calibration.pk}/", {"reason": "Typo.", "issuer": "Lab"}),
        ("post", f"calibrations/{calibration.pk}/revoke/", {"reason": "Dropped."}),
        ("post", "calibrations/", {"equipment": ut_set.pk, **YEAR}),
        ("patch", f"equipment/{ut_set.pk}/", {"retired": True}),
        ("patch", f"inspector-certificates/{certificate.pk}/", {"reason": "Typo.", "level": 3}),
        ("post", f"inspector-certificates/{certificate.pk}/revoke/", {"reason": "Forged."}),
    ]
    assert [ask(theirs, method, path, **body).status_code for method, path, body in attempts] == [403] * 6
    assert all(ask(team.qa, method, path, **body).status_code < 300 for method, path, body in attempts)


def test_papers_stay_qas_while_qas_results_rest_on_them(project, team, ask, set_roles):
    certificate, borrowed = certify(project, team.qa), calibrated(project, team.contractor)
    record(team.qa, make_weld(project, team), "UT", equipment=borrowed)
    set_roles(team.admin, team.qa, "viewer")
    for path in (
        f"inspector-certificates/{certificate.pk}",
        f"calibrations/{borrowed.calibrations.get().pk}",
    ):
        assert ask(team.contractor, "post", f"{path}/revoke/", reason="Gone.").status_code == 403


def test_the_contractor_keeps_its_own_gauge_and_renews_any_wrench(project, team, ask):
    gauge = calibrated(project, team.qc, "gauge")
    wrench = calibrated(project, team.qa, "wrench", "TW")
    revoke = "calibrations/{}/revoke/".format
    assert (
        ask(team.contractor, "post", revoke(gauge.calibrations.get().pk), reason="Bent.").status_code == 200
    )
    assert ask(team.contractor, "post", revoke(wrench.calibrations.get().pk), reason="No.").status_code == 403
    assert ask(team.contractor, "post", "calibrations/", equipment=wrench.pk, **YEAR).status_code == 201


@pytest.fixture
def removed(team, ask, client_as):
    """What QA reads on following the one notice about removed tests."""

    def read():
        notices = [
            n for n in ask(team.qa, "get", "notices/").json()["results"] if "removed tests" in n["text"]
        ]
        if not notices:
            return ""
        [notice] = notices
        return client_as(team.qa).get(notice["url"]).content.decode()

    return read


@pytest.mark.parametrize(
    ("before", "change", "lost"),
    [
        ({}, {"thickness": 6}, "UT of CJP welds"),
        ({}, {"type": "PJP"}, "UT of CJP welds"),
        ({"welders": [], "weld_date": None}, {"type": "fillet"}, "UT of CJP welds"),
        ({"conditions": ["k-area"]}, {"conditions": []}, "k-area"),
        ({"conditions": ["tab-removed", "rbs-repair"]}, {"conditions": ["tab-removed"]}, "contour"),
    ],
)
def test_a_weld_that_loses_a_test_is_shown_to_qa(project, team, ask, removed, before, change, lost):
    weld = make_weld(project, team, SPLICE | before)
    assert ask(team.contractor, "patch", f"welds/{weld.pk}/", **change).status_code == 200
    assert lost in removed()


def test_a_change_that_removes_nothing_or_is_qas_own_is_not_shown(project, team, ask, removed):
    weld = make_weld(project, team)
    assert ask(team.contractor, "patch", f"welds/{weld.pk}/", thickness=25).status_code == 200
    assert ask(team.qa, "patch", f"welds/{weld.pk}/", thickness=6).status_code == 200
    assert removed() == ""


def test_a_joint_that_loses_its_verification_is_shown_to_qa(project, team, ask, removed):
    bolts = {"grade": "A325", "diameter": 20, "bolts": 4, "length": 70, "method": "turn-of-nut"}
    joint = add_joint(team.contractor, project, piece="B1", number="1", **bolts)
    assert ask(team.qc, "patch", f"bolted-joints/{joint.pk}/", method="snug-tight").status_code == 200
    assert "Pre-installation verification" in removed()


def test_an_import_that_removes_tests_tells_qa_once(project, team, ask, removed, run_jobs, told):
    welds = [make_weld(project, team, piece=mark) for mark in ("C1", "C2")]
    rows = "".join(f"{weld.piece.mark},{weld.number},6\n" for weld in welds)
    file = SimpleUploadedFile("log.csv", f"piece,weld,thickness\n{rows}".encode())
    batch = imports.upload(team.contractor, project, kind="weld-log", file=file)
    run_jobs()
    assert ask(team.contractor, "post", f"imports/{batch.pk}/commit/").status_code < 300
    run_jobs()
    assert "A change by P-contractor has removed tests from 2 pieces, C1 among them." in told(team.qa)
    assert removed().count("UT of CJP welds") == 2
