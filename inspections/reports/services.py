"""Requesting, revising and withdrawing reports."""

from typing import Any

from django.conf import settings
from django.db.models import Model

from inspections.reports import parameters as report_parameters
from inspections.reports.models import Report, ReportSnapshot, ReportWithdrawal
from inspections.reports.registry import ReportKind, kind_named
from qa_project.core import jobs
from qa_project.core.access import WORKING_ROLES, require_role
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text

JOB_KIND = "report"
# Besides whoever requested a report, these may withdraw or supersede it.
KEEPERS = (Role.QA, Role.ENGINEER)


def request_report(
    user: User,
    project: Project,
    kind: str,
    parameters: dict[str, Any] | None = None,
    *,
    subject_id: int | None = None,
    language: str = "",
) -> Report:
    with writing(user, project, *kind_named(kind).roles) as write:
        return queue_report(write, kind, parameters, subject_id=subject_id, language=language)


def queue_report(
    write: Write,
    kind: str,
    parameters: dict[str, Any] | None = None,
    *,
    subject_id: int | None = None,
    language: str = "",
    replaces: Report | None = None,
) -> Report:
    """For a service that issues a document as part of its own write, and has checked the role itself."""
    found, project = kind_named(kind), write.project
    language = language or project.language
    if language not in dict(settings.LANGUAGES):
        raise InputError(Text("There is no such language."), "language")
    subject = subject_of(found, project, subject_id)
    cleaned = report_parameters.restored(found, project, report_parameters.stored(parameters or {}))
    report = Report.objects.create(
        project=project,
        kind=kind,
        number=f"{found.prefix}-{write.next_number(f'report-{found.prefix}'):04}",
        parameters=report_parameters.stored(cleaned),
        subject_id=subject_id,
        subject_label=str(subject or "")[:200],
        language=language,
        calendar=write.user.calendar if write.user else "",
        replaces=replaces,
        job=jobs.enqueue(write, JOB_KIND),
        requested_by=write.user,
    )
    write.log("report.requested", report, after={"language": language})
    return report


def revise_report(user: User, report: Report) -> Report:
    """Issue the same report from today's records. The old one is superseded once the new one exists."""
    with writing(user, report.project, *kind_named(report.kind).roles) as write:
        _require_issued_and_own(write, report)
        if newer := Report.objects.filter(replaces=report).first():
            raise Conflict(Text("This report is already revised by {number}.", number=newer.number))
        revision = queue_report(
            write,
            report.kind,
            report.parameters,
            subject_id=report.subject_id,
            language=report.language,
            replaces=report,
        )
        write.log("report.revised", report, after={"number": revision.number})
        return revision


def withdraw_report(user: User, report: Report, reason: str) -> Report:
    with writing(user, report.project, *WORKING_ROLES) as write:
        _require_issued_and_own(write, report)
        if not reason.strip():
            raise InputError(Text("Say why the report is withdrawn."), "reason")
        if ReportWithdrawal.objects.filter(report=report).exists():
            raise Conflict(Text("This report is already withdrawn."))
        ReportWithdrawal.objects.create(report=report, reason=reason, by=user)
        write.log("report.withdrawn", report, after={"reason": reason})
    return report


def subject_of(kind: ReportKind, project: Project, subject_id: int | None) -> Model | None:
    if kind.subject is None:
        if subject_id is not None:
            raise InputError(Text("This kind of report is not about one record."), "subject")
        return None
    if subject := kind.subject._default_manager.filter(project=project, pk=subject_id).first():
        return subject
    raise InputError(Text("Give the id of the record in this project that the report is about."), "subject")


def _require_issued_and_own(write: Write, report: Report) -> None:
    if write.user is None or write.user.pk != report.requested_by_id:
        require_role(write.roles, KEEPERS)
    if not ReportSnapshot.objects.filter(report=report).exists():
        raise Conflict(Text("This report is not issued yet."))
