"""The smallest demo, and a row for each table that it leaves empty."""

from datetime import timedelta

from django_otp.oath import totp

from design_checks import printing
from design_checks.models import CheckRevision
from design_checks.services import decide_values
from inspections.as_built.models import AsBuiltMeasurement
from inspections.changes import services as changes
from inspections.imports import services as imports
from inspections.imports.models import Import
from inspections.materials.services import add_material, assign, correct_material
from inspections.nonconformances import services as nonconformances
from inspections.qualifications.models import Welder
from inspections.release.services import release_piece, release_storey
from inspections.reports.models import Report
from inspections.reports.services import request_report, withdraw_report
from inspections.requirements.models import Requirement, State
from inspections.requirements.services import dispose
from inspections.rulebook.services import add_rule
from inspections.sampling.services import approve_reduction
from inspections.welds.services import add_piece, update_weld
from qa_project.accounts import links, two_step
from qa_project.accounts.models import ConfirmedEmail, Link, MailRequest
from qa_project.core import demo, jobs, services
from qa_project.core.audit import system_writing
from qa_project.core.models import Job, Project, User
from tests.certifying import certify
from tests.documents import submit
from tests.nonconforming import decided, raise_on, waive_all
from tests.projects import make_project, make_team
from tests.welding import make_weld, make_welds, record


def tell():
    demo.load(storeys=2)
    _run_jobs()
    _go_on_with_the_demo()
    _a_project_of_exceptions()
    _a_heat_corrected_and_replaced()
    _run_jobs()
    _a_guarded_account()
    _a_job_in_parts()
    # Nothing that is stored signs anyone in: the keys of tokens, links and codes were thrown away.
    User.objects.update(password="!")


def _run_jobs():
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
        jobs.run_job(job.pk)


def _go_on_with_the_demo():
    project, engineer = Project.objects.get(code="DEMO"), User.objects.get(username="engineer")
    batch = Import.objects.get(project=project)
    imports.commit(batch.uploaded_by, batch, leave_out_faulty=True)
    measured = AsBuiltMeasurement.objects.get(project=project)
    nonconformances.decide(engineer, measured.nonconformance, remedy="use_as_is", note="Calculated again.")
    revision = CheckRevision.objects.filter(design_check__project=project).earliest("pk")
    printing.request_sheet(engineer, revision, language="fa", units="si")
    flag = Requirement.objects.filter(project=project, state=State.FLAGGED).earliest("pk")
    dispose(engineer, flag, reason="Seen on site.")
    report = Report.objects.filter(project=project).latest("pk")
    withdraw_report(User.objects.get(username="inspector"), report, "Issued for the wrong day.")


def _a_project_of_exceptions():
    project = make_project()
    with system_writing(project):
        project.sampling_secret = "demo"
        project.save()
    team = make_team(project)
    add_rule(team.engineer, project, method="PT", rate=10, type="fillet", clause="Specification 5.2")
    decide_values(
        team.engineer, project, code="mabhas10-1401", values={"bolt_Fnv.A490": 400}, source="Invented"
    )

    certify(project, team.qa)
    record(team.qa, make_welds(project, team, 40), "UT")
    approve_reduction(team.engineer, Welder.objects.get(project=project, stamp="W1"), rate=25)

    weld = make_weld(project, team, piece="C2", welders=["W2"])
    submit(project, team, pieces=[weld.piece])
    texts = {
        "title": "Longer weld",
        "as_designed": "300 mm",
        "as_proposed": "320 mm",
        "reason": "Wider flange",
    }
    changes.propose(team.contractor, project, kind="size", welds=[weld], **texts)
    record(team.qa, weld, "UT", "rejected")
    update_weld(team.qa, weld, thickness=25, reason="Misread.")
    waive_all(team, weld.piece)
    release_piece(team.qa, weld.piece)

    plate = add_piece(team.contractor, project, mark="P1", storey="Roof")
    waive_all(team, plate)
    release_storey(team.qa, project, storey="Roof")
    add_piece(team.contractor, project, mark="P2", storey="Roof")


def _a_heat_corrected_and_replaced():
    project = make_project("H")
    team = make_team(project)
    piece = make_weld(project, team).piece
    heat = add_material(team.contractor, project, kind="heat", number="H1", fy=250, fu=400, elongation=2.5)
    decided(team, raise_on(team, project, piece=piece.mark), "replace")
    assign(team.contractor, heat, pieces=[piece])
    correct_material(team.contractor, heat, reason="Mistyped.", elongation=25)


def _a_guarded_account():
    user, key = User.objects.get(username="viewer"), b"an invented TOTP key"
    user.email = "viewer@example.com"
    user.save()
    two_step.switch_on(user, key.hex(), f"{totp(key):06}", session_key=None)
    services.issue_token(user, "Invented")
    links.make(user, Link.Purpose.RESET, timedelta(hours=1))
    # Their services would send mail.
    ConfirmedEmail.objects.create(user=user, address=user.email)
    MailRequest.objects.create(asker="invented")


def _a_job_in_parts():
    """As a backup finds it while a long report is being made."""
    report = request_report(User.objects.get(username="P-qa"), Project.objects.get(code="P"), "dossier")
    jobs.run_job(report.job_id)
