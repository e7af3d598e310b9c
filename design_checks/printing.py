"""A saved revision's calculation sheet, made by a job."""

from typing import Any

from django.utils.translation import gettext

from design_checks import queries
from design_checks.engine.units import SYSTEMS, System
from design_checks.models import CheckRevision, CheckSheet, Status
from design_checks.sheet import sheet_pdf
from qa_project.core import attachments, jobs
from qa_project.core.access import WORKING_ROLES
from qa_project.core.audit import system_writing, writing
from qa_project.core.models import User
from qa_project.kit import display
from qa_project.kit.pdf import Signature

SHEET_JOB = "design-check-sheet"


def request_sheet(user: User, revision: CheckRevision, *, language: str, units: str) -> CheckSheet:
    with writing(user, revision.project, *WORKING_ROLES) as write:
        job = jobs.enqueue(write, SHEET_JOB)
        return CheckSheet.objects.create(
            project=write.project, revision=revision, language=language, units=units, job=job
        )


def make_sheet(run: jobs.Run) -> None:
    project, sheet = run.job.project, CheckSheet.objects.get(job=run.job)
    revision = queries.listed_revisions().get(pk=sheet.revision_id)
    with display.reading_in(sheet.language, time_zone=project.time_zone):
        frame = frame_of(revision, queries.project_values(project))
        content = sheet_pdf(revision.result, system_named(sheet.units), **frame, issued_on=project.today())
    with system_writing(project) as write:
        run.finish()
        name = f"{project.code}-{revision.design_check.number}-r{revision.sequence}-{sheet.language}.pdf"
        sheet.file = attachments.store(write, name, content, attachments.PDF)
        sheet.save(update_fields=["file"])


def system_named(units: object) -> System:
    return next((system for system in SYSTEMS if system == units), "si")


def frame_of(revision: CheckRevision, values: queries.Values) -> dict[str, Any]:
    """What a sheet says about the record, for `sheet_pdf`, in the active language."""
    record, review = revision.design_check, getattr(revision, "review", None)
    approval = review if review and review.decision == Status.APPROVED else None
    warnings = []
    if revision.standing != Status.APPROVED:
        warnings.append(
            f"{gettext('This revision is not an approved one in force')}: {revision.standing_label}"
        )
    if approval and approval.override_reason:
        warnings += [display.say_html(objection) for objection in approval.objections]
        warnings.append(
            f"{gettext('Reason for approving despite the objections')}: {approval.override_reason}"
        )
    if drift := queries.drift_of(revision, values):
        warnings.append(display.say_html(drift.text))
    engineer = gettext("Supervising engineer")
    return {
        "project": revision.project,
        "number": f"{revision.project.code}-{revision}",
        "facts": [
            (gettext("Mark or title"), display.ltr(record.title)),
            (gettext("Revision"), display.ltr(revision.sequence)),
            (gettext("Status"), revision.standing_label),
            (gettext("Note"), display.ltr(revision.note) if revision.note else ""),
        ],
        "warnings": warnings,
        "signatures": [
            Signature(gettext("Prepared by"), str(revision.prepared_by), revision.prepared_at),
            Signature(engineer, str(approval.decided_by), approval.decided_at)
            if approval
            else Signature(engineer),
        ],
    }
