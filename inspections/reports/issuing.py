"""The worker's part: build a report from one moment's records, sign it and store it."""

from pathlib import Path
from typing import Any

from django.conf import settings

from inspections.reports import parameters
from inspections.reports.division import Bind, PartsLost
from inspections.reports.draft import Draft
from inspections.reports.models import Report, ReportSnapshot
from inspections.reports.registry import kind_named
from inspections.reports.services import subject_of
from inspections.rulebook.queries import project_book
from qa_project.core import attachments
from qa_project.core.audit import chain_head, system_writing
from qa_project.core.jobs import Part, Run
from qa_project.core.models import Job
from qa_project.kit import clock, display, pdf
from qa_project.kit.memory import small_page_cache
from qa_project.kit.messages import Text
from qa_project.kit.pdf.signing import sign
from qa_project.kit.snapshot import one_moment


def drafted(job: Job, progress: pdf.Progress) -> tuple[Draft, bytes]:
    """The only step that reads the records."""
    with small_page_cache(), one_moment():
        report = Report.objects.select_related("project", "replaces").get(job=job)
        project, kind = report.project, kind_named(report.kind)
        with display.reading_in(report.language, report.calendar, project.time_zone):
            draft = Draft(
                report=report,
                title=str(kind.title),
                taken_at=clock.now(),
                chain_head=chain_head(project),
                parameters=parameters.restored(kind, project, report.parameters),
                subject=subject_of(kind, project, report.subject_id),
                book=project_book(project),
                progress=progress,
            )
            return draft, kind.build(draft)


def issue_report(run: Run) -> None:
    draft, content = drafted(run.job, run.progress)
    snapshot = {
        "taken_at": draft.taken_at.isoformat(),
        "rulebook": draft.book.name,
        "rulebook_version": draft.book.version,
        "chain_sequence": draft.chain_head[0],
        "chain_digest": draft.chain_head[1],
        "unconfirmed_tables": draft.unconfirmed_tables,
        "evidence": draft.evidence,
    }
    if division := draft.division:
        given = {"snapshot": snapshot, "plan": division.plan, "time_zone": draft.project.time_zone}
        run.divide(division.parts, Part.of(division.binding_job, given))
    else:
        _store(run, draft.report, content, snapshot)


@small_page_cache()
def issue_bound(bind: Bind, run: Run) -> None:
    """The closing part of a divided report."""
    given, report = run.given(), Report.objects.select_related("project").get(job=run.job.parent_id)
    try:
        with display.reading_in(report.language, report.calendar, given["time_zone"]):
            content = bind(run, given["plan"], given["snapshot"]["evidence"])
    except PartsLost:
        run.start_over(Text("Rendered pages keep going missing. Do all workers use the same file storage?"))
    else:
        _store(run, report, content, given["snapshot"])


def _store(run: Run, report: Report, content: bytes, snapshot: dict[str, Any]) -> None:
    if is_signed := bool(settings.SIGNING_CERTIFICATE):
        content = sign(content, Path(settings.SIGNING_CERTIFICATE), settings.SIGNING_PASSWORD)
    pages = pdf.page_count(content)
    with system_writing(report.project) as write:
        run.finish()
        name = f"{report.project.code}-{report.number}.pdf"
        attachment = attachments.store(write, name, content, attachments.PDF)
        ReportSnapshot.objects.create(
            report=report, attachment=attachment, pages=pages, is_signed=is_signed, **snapshot
        )
        write.log("report.issued", report, after={"sha256": attachment.sha256})
