"""Uploading a spreadsheet, checking it in a job, and keeping its rows as records."""

from collections import Counter
from collections.abc import Collection, Mapping

from django.core.files import File

from design_checks import queries
from design_checks.batches import forces, frames, listing
from design_checks.batches.items import Item
from design_checks.engine.inputs import not_one_of
from design_checks.engine.registry import InvalidInput
from design_checks.models import BatchRow, CheckBatch, DesignCheck
from design_checks.services import PREPARERS, create_in, storable
from qa_project.core import attachments, jobs
from qa_project.core.audit import system_writing, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, User
from qa_project.kit import display
from qa_project.kit.messages import InputError, Text

BATCH_JOB = "design-check-batch"
MOST_SAVED_AT_ONCE = 200
MOST_PROBLEMS = 10
UNPAIRED = Text("Max and Min were checked apart, so these ratios may be too low. Assign the checks again.")
_WORST_FIRST = ("fail", "", "incomplete", "pass")


def upload(user: User, project: Project, *, kind: str, file: "File[bytes]") -> CheckBatch:
    with writing(user, project, *PREPARERS) as write:
        name, content = attachments.shown_name(file.name), attachments.read_upload(file)
        batch = CheckBatch.objects.create(
            project=project,
            kind=kind,
            file=attachments.store(write, name, content, attachments.OTHER),
            job=jobs.enqueue(write, BATCH_JOB),
            uploaded_by=user,
        )
        write.log("design-check.batch-uploaded", batch)
    return batch


def assign(
    user: User,
    batch: CheckBatch,
    *,
    sections: Mapping[str, int],
    frames: Mapping[str, int],
    combinations: Collection[str],
    ignored: Collection[str] = (),
    braced: Collection[int] = (),
) -> CheckBatch:
    """Check the frames with these saved checks, given by id. A frame's own check comes before its section's.

    The checks in `braced` may take lengths that are shorter than their frames.
    """
    with writing(user, batch.project, *PREPARERS) as write:
        batch = CheckBatch.objects.select_related("project", "job", "file").get(pk=batch.pk)
        if not (batch.contents and batch.job.is_over):
            raise Conflict(Text("This needs a table of frame forces whose job has finished."))
        batch.assignment = forces.read_assignment(batch, sections, frames, combinations, ignored, braced)
        batch.job = jobs.enqueue(write, BATCH_JOB)
        batch.save(update_fields=["assignment", "job"])
        batch.rows.all().delete()
        write.log("design-check.batch-assigned", batch)
    return batch


def read_again(
    user: User, batch: CheckBatch, *, columns: Mapping[str, str], units: Mapping[str, str]
) -> CheckBatch:
    """Read a table of frame forces with these meanings of its headings, and these units where it has none."""
    with writing(user, batch.project, *PREPARERS) as write:
        batch = CheckBatch.objects.select_related("project", "job", "file").get(pk=batch.pk)
        if not (batch.kind == CheckBatch.Kind.FORCES and batch.job.is_over):
            raise Conflict(Text("This needs a table of frame forces whose job has finished."))
        for meaning in columns.values():
            if not (isinstance(meaning, str) and meaning in ("", *frames.MEANINGS)):
                raise not_one_of(meaning, list(frames.MEANINGS), "columns")
        if twice := [name for name, count in Counter(columns.values()).items() if name and count > 1]:
            raise InputError(Text("Two columns are read as {names}.", names=twice), "columns")
        batch.reading |= {
            "columns": dict(columns),
            "units": {kind: unit for kind, unit in units.items() if unit},
        }
        batch.contents, batch.assignment, batch.notes = {}, {}, []
        batch.job = jobs.enqueue(write, BATCH_JOB)
        batch.save()
        batch.rows.all().delete()
        write.log("design-check.batch-read-again", batch)
    return batch


def _read_frames(batch: CheckBatch) -> frames.FrameTable:
    file = frames.FrameFile(batch.file.read(), batch.reading.get("columns"), batch.reading.get("units"))
    # Kept even if the reading then fails, so that the user can say what the columns hold.
    with system_writing(batch.project):
        reading = batch.reading | {"headings": file.headings()}
        CheckBatch.objects.filter(pk=batch.pk, job=batch.job_id).update(reading=reading)
    return file.read()


def check_batch(run: jobs.Run) -> None:
    if not (batch := CheckBatch.objects.select_related("project", "file").filter(job=run.job).first()):
        return  # a failed job that was tried again after a new assignment
    if batch.kind == CheckBatch.Kind.INPUTS:
        items, notes = listing.read_listing(batch.file.read())
    else:
        table = _read_frames(batch)
        batch.contents, notes = table.contents(), table.notes
        items = forces.items_of(table, batch.assignment) if batch.assignment else []
    values, rows = queries.project_values(batch.project), []
    for done, item in enumerate(items):
        run.progress(done, len(items))
        rows.append(_checked(batch, item, values))
    rows.sort(key=lambda row: (_WORST_FIRST.index(row.verdict), -(row.ratio or 0)))
    for rank, row in enumerate(rows):
        row.rank = rank
    with system_writing(batch.project):
        run.finish()
        BatchRow.objects.bulk_create(rows, batch_size=500)
        batch.notes = [note.to_json() for note in notes]
        batch.save(update_fields=["contents", "notes"])


def _checked(batch: CheckBatch, item: Item, values: queries.Values) -> BatchRow:
    row = BatchRow(project=batch.project, batch=batch, mark=item.mark[:200], place=item.place.to_json())
    problems = list(item.problems)
    try:
        result = None if item.inputs is None else queries.calculate(item.inputs, values)
    except InvalidInput as invalid:
        result = None
        problems += [_placed(path, problem, item) for path, problem in invalid.errors]
    if result:
        row.kind, row.load_case = result.check, result.governing_case
        row.verdict = "incomplete" if item.problems and result.verdict == "pass" else result.verdict
        # A record would be judged by the engine alone, which knows nothing of the table's problems.
        row.inputs = None if item.problems else storable({**(item.inputs or {}), "check": result.check})
        if result.governing:
            row.ratio, row.governing = result.governing.ratio, result.governing.title.to_json()
        problems += result.not_checked
        problems += [
            Text("Not yet confirmed: {item}", item=c.text) for c in result.confirmations if not c.confirmed
        ]
    row.problems = [problem.to_json() for problem in problems[:MOST_PROBLEMS]]
    return row


def _placed(path: str, problem: Text, item: Item) -> Text:
    group, index, name = [*path.split(".", 2), "", ""][:3]
    if group == "load_cases" and name and int(index) < len(item.rows):
        problem, path = Text("{problem} (row {row})", problem=problem, row=item.rows[int(index)]), name
    return Text("{field}: {problem}", field=path, problem=problem) if path else problem


def save_rows(
    user: User, batch: CheckBatch, *, rows: Collection[BatchRow], submit: bool
) -> list[DesignCheck]:
    """A record for each row that has none yet."""
    with writing(user, batch.project, *PREPARERS) as write:
        chosen = list(batch.rows.filter(pk__in=[row.pk for row in rows]).order_by("rank"))
        if not 0 < len(chosen) == len(rows) <= MOST_SAVED_AT_ONCE:
            raise InputError(
                Text("Tick up to {most} rows of this spreadsheet.", most=MOST_SAVED_AT_ONCE), "rows"
            )
        batch = CheckBatch.objects.get(pk=batch.pk)
        if is_unpaired(batch):
            raise Conflict(UNPAIRED)
        with display.reading_in(write.project.language):
            note = display.say(origin_of(batch))
        for row in chosen:
            unusable = InputError(
                Text("{mark} cannot be saved until its problems are solved.", mark=row.mark), "rows"
            )
            if row.inputs is None:
                raise unusable
            if row.saved_as is None:
                try:
                    row.saved_as = create_in(write, row.inputs, row.mark, note=note, submit=submit)
                except InvalidInput as invalid:
                    raise unusable from invalid
                row.save(update_fields=["saved_as"])
    return [row.saved_as for row in chosen if row.saved_as]


def is_unpaired(batch: CheckBatch) -> bool:
    """Version 0.1.0 checked `COMB Max` and `COMB Min` apart, so its results may be too low."""
    chosen = batch.assignment.get("combinations", ())
    return "bounds" not in batch.contents and any(frames.paired_name(name) != name for name in chosen)


def origin_of(batch: CheckBatch) -> Text:
    origin = Text("From {file}.", file=batch.file.name)
    if ignored := batch.assignment.get("ignored"):
        origin = Text("From {file}, leaving out {forces}.", file=batch.file.name, forces=ignored)
    for caveat in caveats_of(batch):
        origin = Text("{first} {second}", first=origin, second=caveat)
    return origin


def caveats_of(batch: CheckBatch) -> list[Text]:
    """What the results rest on, which the table itself does not show."""
    caveats = [UNPAIRED] if is_unpaired(batch) else []
    if units := batch.reading.get("units"):
        caveats.append(Text("Columns without a unit were read in {units}.", units=list(units.values())))
    if braced := batch.assignment.get("braced"):
        numbers = DesignCheck.objects.filter(project=batch.project_id, pk__in=braced).order_by("pk")
        checks = [str(record.number) for record in numbers]
        caveats.append(
            Text("Frames were confirmed as braced to suit the lengths of {checks}.", checks=checks)
        )
    return caveats
