"""The stages of an import: upload, map, preview and commit."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict

from django.core.files import File

from inspections.imports import preview
from inspections.imports.kinds import KINDS
from inspections.imports.models import Import, Outcome, RememberedAnswers
from qa_project.core import attachments, jobs
from qa_project.core.access import roles_of
from qa_project.core.audit import Write, system_writing, writing
from qa_project.core.errors import Conflict, Forbidden
from qa_project.core.models import Project, User
from qa_project.kit import clock
from qa_project.kit.memory import not_collecting
from qa_project.kit.messages import InputError, Text
from qa_project.kit.sheets import read_sheets
from qa_project.kit.sheets.reading import Answers

PREVIEW_JOB, COMMIT_JOB = "import.preview", "import.commit"
# A larger file is first opened by its job, so that no web worker is held for long.
OPENED_AT_ONCE = 2 * 2**20


def upload(
    user: User, project: Project, *, kind: str, file: "File[bytes]", answers: Answers | None = None
) -> Import:
    answers = answers or Answers()
    Answers().updated(answers).check(KINDS[kind].fields, KINDS[kind].vocabularies)
    content = attachments.read_upload(file)
    if len(content) <= OPENED_AT_ONCE:
        try:
            read_sheets(content, answers.encoding)
        except InputError as error:
            raise InputError(error.text, error.field or "file") from error
    with writing(user, project, *KINDS[kind].roles) as write:
        remembered = RememberedAnswers.objects.filter(project=project, kind=kind).first()
        batch = Import.objects.create(
            project=project,
            kind=kind,
            file=attachments.store(write, attachments.shown_name(file.name), content, attachments.OTHER),
            uploaded_by=user,
            answers=asdict(Answers(**(remembered.answers if remembered else {})).updated(answers)),
        )
        write.log("import.uploaded", batch)
        _start(write, batch, Import.State.READING, PREVIEW_JOB)
    return batch


def answer(user: User, batch: Import, answers: Answers, *, reason: str | None = None) -> Import:
    """Add to the mapping and read the file again. With no new answer, this only refreshes the preview."""
    with _editing(user, batch) as write:
        Answers().updated(answers).check(batch.import_kind.fields, batch.import_kind.vocabularies)
        merged = Answers(**batch.answers).updated(answers)
        batch.answers, batch.reason = asdict(merged), batch.reason if reason is None else reason
        write.log("import.mapped", batch, after={"mapping": answers.listed()} if answers.listed() else {})
        _start(write, batch, Import.State.READING, PREVIEW_JOB)
    return batch


def commit(user: User, batch: Import, *, leave_out_faulty: bool = False) -> Import:
    with _editing(user, batch) as write:
        if batch.state != Import.State.PREVIEWED:
            raise Conflict(Text("This import has no current preview yet."))
        faulty = batch.counts[Outcome.FAULTY]
        if faulty == sum(batch.counts.values()):
            raise InputError(Text("The file has no row that can be imported."))
        if faulty and not leave_out_faulty:
            text = Text("Faulty rows: {count}. Mend the file, or choose to leave them out.", count=faulty)
            raise InputError(text, "leave_out_faulty")
        write.log("import.requested", batch)
        _start(write, batch, Import.State.COMMITTING, COMMIT_JOB)
    return batch


def discard(user: User, batch: Import) -> Import:
    with _editing(user, batch) as write:
        batch.stage = Import.State.DISCARDED
        batch.save(update_fields=["stage"])
        write.log("import.discarded", batch)
    return batch


@contextmanager
def _editing(user: User, batch: Import) -> Iterator[Write]:
    with writing(user, batch.project, *batch.import_kind.roles) as write:
        batch.refresh_from_db()
        # Otherwise an inspector's click would turn a contractor's file into the inspector's own results.
        if batch.uploaded_by_id != user.pk:
            raise Forbidden(Text("Only the person who uploaded a file may go on with it."))
        if not batch.is_open:
            raise Conflict(Text("This import is already committed or discarded."))
        yield write


def _start(write: Write, batch: Import, stage: str, job_kind: str) -> None:
    batch.stage, batch.job = stage, jobs.enqueue(write, job_kind, import_id=batch.pk)
    batch.save()


def _waiting_for(run: jobs.Run) -> Import | None:
    """None where the import was mapped again or discarded since this job was queued."""
    waiting = Import.objects.filter(
        pk=run.job.payload["import_id"],
        job=run.job,
        stage__in=(Import.State.READING, Import.State.COMMITTING),
    )
    return waiting.select_related("project", "file", "uploaded_by").first()


@not_collecting()
def run_preview(run: jobs.Run) -> None:
    if batch := _waiting_for(run):
        tables = preview.read_file(batch)
        run.progress(1, 4)
        found = preview.make_preview(batch, tables, roles_of(batch.uploaded_by, batch.project))
        run.progress(3, 4)
        with system_writing(batch.project):
            if _waiting_for(run):
                preview.store(batch, found)
            run.finish()


@not_collecting()
def run_commit(run: jobs.Run) -> None:
    """One transaction, with the roles that the importer holds now."""
    if not (batch := _waiting_for(run)):
        return
    tables = preview.read_file(batch)
    with writing(batch.uploaded_by, batch.project, *batch.import_kind.roles) as write:
        if not _waiting_for(run):
            return
        found = preview.make_preview(batch, tables, write.roles)
        if found.plan is None or found.digest != batch.digest:
            raise Conflict(Text("The project has changed since the preview. Nothing was imported."))
        found.rows.clear()
        found.plan.apply(write, run.progress)
        write.settle()
        batch.stage, batch.imported_at = Import.State.DONE, clock.now()
        batch.save(update_fields=["stage", "imported_at"])
        _remember(batch)
        write.log("import.committed", batch, after={f"rows_{o}": n for o, n in batch.counts.items() if n})
        run.finish()


def _remember(batch: Import) -> None:
    remembered, _created = RememberedAnswers.objects.get_or_create(project=batch.project, kind=batch.kind)
    merged = Answers(**remembered.answers).updated(Answers(**batch.answers))
    remembered.answers = asdict(merged) | {"encoding": ""}
    remembered.save()
