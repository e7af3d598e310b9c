"""Writes of checklist records, readings and declared inspections."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.urls import reverse

from inspections.checklists import entries, owed, seen
from inspections.checklists.models import ChecklistRecord, DeclaredTask, ReadyCall, WeldingReading
from inspections.checklists.queries import latest_record_id
from inspections.checklists.relaxation import end_on_rejections
from inspections.requirements.models import WELD, Requirement
from inspections.requirements.refresh import welds_changed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import ROUND, Stage
from inspections.rules.owed import State
from inspections.rules.readings import QUANTITIES
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.access import INSPECTORS, require_role
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

DECLARE = (*ENTER_WELDS, Role.ENGINEER)


@dataclass
class CheckDraft:
    """For a weld's stage, for a piece's other inspections, or with neither for a daily round."""

    stage: str
    day: date
    weld: Weld | None = None
    piece: Piece | None = None
    # None, for a weld: every perform task of the stage that did not fail.
    passed: Sequence[str] | None = None
    failed: Sequence[str] = ()
    note: str = ""
    welder: Welder | None = None
    client_id: UUID | None = None


def record_checks(user: User, project: Project, drafts: Sequence[CheckDraft]) -> list[ChecklistRecord]:
    """All or nothing."""
    with writing(user, project, *INSPECTORS) as write:
        return add_checks(write, drafts)


def record_check(user: User, project: Project, **values: Any) -> ChecklistRecord:
    return record_checks(user, project, [CheckDraft(**values)])[0]


def add_checks(write: Write, drafts: Sequence[CheckDraft]) -> list[ChecklistRecord]:
    book, answers = project_book(write.project), []
    for batch in batches(drafts):
        welds = Weld.objects.select_related("piece").in_bulk([d.weld.pk for d in batch if d.weld])
        built = [_build(write, book, draft, welds) for draft in batch]
        answered, new = entries.split_repeats(write, built)
        _store(write, book, "checklist.recorded", new)
        answers += answered
    return answers


def _build(write: Write, book: RuleBook, draft: CheckDraft, welds: dict[int, Weld]) -> ChecklistRecord:
    if draft.weld and draft.weld.pk not in welds:
        raise InputError(Text("This project has no such weld."), "weld")
    weld = welds[draft.weld.pk] if draft.weld else None
    piece = weld.piece if weld else draft.piece
    entries.require_ours(write, weld=weld, piece=piece, welder=draft.welder)
    stages = [Stage.BEFORE_WELDING, Stage.OTHER] if weld else [Stage.OTHER] if piece else [ROUND]
    entries.require_known([draft.stage], [str(stage) for stage in stages], "stage")
    passed = draft.passed or []
    if draft.passed is None and weld:
        tasks = rules.weld_tasks(book, Stage(draft.stage), weld.facts)
        passed = [task.code for task in tasks if task.is_performed and task.code not in draft.failed]
    values = {"stage": str(draft.stage), "passed": list(passed), "failed": list(draft.failed)}
    facts = seen.facts_of(weld, seen.OF_A_WELD) if weld else {}
    return ChecklistRecord(**vars(draft) | values | {"weld": weld, "piece": piece, "facts_seen": facts})


def tasks_allowed(book: RuleBook, stage: str) -> list[rules.Task]:
    return rules.round_tasks(book) if stage == ROUND else rules.tasks_of(book, Stage(stage))


def _store(write: Write, book: RuleBook, action: str, records: list[ChecklistRecord]) -> None:
    for record in records:
        entries.require_findings(record, tasks_allowed(book, record.stage))
    entries.store(write, action, records)
    for record in records:
        if record.failed and not record.is_void:
            where = record.weld or record.piece or Text("Daily round")
            text = Text(
                "{subject} is not in order: {tasks}", subject=where, tasks=rules.listed(record.failed)
            )
            notify(write, text, record.get_absolute_url(), roles=[Role.CONTRACTOR])
    write.later(end_on_rejections, [record.pk for record in records if record.failed])
    welds_changed(write, [record.weld_id for record in records if record.weld_id])
    write.later(owed.piece_rows, [r.piece_id for r in records if r.piece_id and not r.weld_id])


def correct_check(user: User, original: ChecklistRecord, *, reason: str, **values: Any) -> ChecklistRecord:
    """Supersede a record with one that has these values: day, passed, failed, note, or is_void."""
    with writing(user, original.project, *INSPECTORS) as write:
        correction = entries.correction_of(write, original, reason, values)
        _store(write, project_book(write.project), "checklist.corrected", [correction])
    return correction


def record_reading(user: User, weld: Weld, **values: Any) -> WeldingReading:
    """`values`: day, any of QUANTITIES, note and client_id. A reading outside the limits flags the weld."""
    with writing(user, weld.project, *INSPECTORS) as write:
        [answer], new = entries.split_repeats(write, [WeldingReading(weld=weld, **values)])
        _store_readings(write, "reading.recorded", new)
    return answer


def correct_reading(user: User, original: WeldingReading, *, reason: str, **values: Any) -> WeldingReading:
    with writing(user, original.project, *INSPECTORS) as write:
        correction = entries.correction_of(write, original, reason, values)
        _store_readings(write, "reading.corrected", [correction])
    return correction


def _store_readings(write: Write, action: str, readings: list[WeldingReading]) -> None:
    for reading in readings:
        if not reading.values:
            raise InputError(Text("Give at least one reading."), "current")
        for name, value in reading.values.items():
            _label, least, most = QUANTITIES[name]
            if not least <= value <= most:
                raise InputError(Text("Give a value from {least} to {most}.", least=least, most=most), name)
            setattr(reading, name, round(Decimal(str(value)), 2))
    entries.store(write, action, readings)
    welds_changed(write, [reading.weld_id for reading in readings])


def call_inspector(user: User, piece: Piece, *, stage: str, welds: Collection[Weld] = ()) -> None:
    """These welds, or with none the piece itself, are ready for the stage's inspection or are mended."""
    with writing(user, piece.project, Role.CONTRACTOR, Role.QC) as write:
        entries.require_known([stage], [known.value for known in owed.SHEETS], "stage")
        states = [State.REJECTED, *([State.WAITING] if stage == Stage.BEFORE_WELDING else [])]
        rows = Requirement.objects.filter(piece=piece, code=stage, state__in=states)
        rows = rows.filter(source=WELD, weld__in=welds) if welds else rows.filter(source=owed.PIECE_SOURCE)
        called = list(rows.select_related("weld__piece"))
        if not called:
            raise Conflict(Text("None of this is waiting for the contractor."))
        today, latest = write.project.today(), latest_record_id(write.project)
        for row in called:
            ReadyCall.objects.create(
                project=write.project,
                piece=piece,
                weld=row.weld,
                stage=stage,
                called_on=today,
                after_record=latest,
            )
            write.log("checklist.called", row.weld or piece, after={"stage": stage})
        text = Text("{piece} is ready for inspection: {what}.", piece=piece.mark, what=Text(called[0].title))
        notify(
            write, text, called[0].link or reverse("checklists", args=[write.project.code]), roles=INSPECTORS
        )
        welds_changed(write, [row.weld_id for row in called if row.weld_id])
        write.later(owed.piece_rows, [piece.pk])


def declare_tasks(write: Write, wanted: Iterable[tuple[Piece, str]], source: str = "") -> list[DeclaredTask]:
    """Declare "other" inspections as (piece, task code), and return those that were not declared yet."""
    require_role(write.roles, DECLARE)
    allowed = [task.code for task in rules.tasks_of(project_book(write.project), Stage.OTHER)]
    added = []
    for batch in batches(dict.fromkeys(wanted)):
        known = DeclaredTask.objects.filter(piece__in=[piece for piece, _task in batch])
        taken = set(known.values_list("piece_id", "task"))
        new = []
        for piece, task in batch:
            entries.require_ours(write, piece=piece)
            entries.require_known([task], allowed, "tasks")
            if (piece.pk, task) not in taken:
                new.append(DeclaredTask(project=write.project, piece=piece, task=task, source=source))
                write.log(
                    "task.declared", piece, after={"task": task} | ({"source": source} if source else {})
                )
        added += DeclaredTask.objects.bulk_create(new)
    write.later(owed.piece_rows, [declared.piece_id for declared in added])
    return added


def declare(
    user: User, project: Project, *, pieces: Iterable[Piece], tasks: Sequence[str]
) -> list[DeclaredTask]:
    with writing(user, project, *DECLARE) as write:
        return declare_tasks(write, [(piece, task) for piece in pieces for task in tasks])


def withdraw_task(user: User, declared: DeclaredTask, *, reason: str) -> None:
    """Not for the contractor, whose duty it would take away. A fault already found still binds."""
    with writing(user, declared.project, Role.QA, Role.ENGINEER) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        if DeclaredTask.objects.filter(pk=declared.pk).delete()[0]:
            write.log(
                "task.withdrawn", declared.piece, before={"task": declared.task}, after={"reason": reason}
            )
            write.later(owed.piece_rows, [declared.piece_id])


def recall_facts_seen(write: Write) -> None:
    of_welds = ChecklistRecord.objects.filter(project=write.project).exclude(weld=None)
    seen.fill_from_trail(of_welds, "weld", seen.OF_A_WELD, "weld.changed")


def certificates_changed(write: Write, user_ids: set[int]) -> None:
    records = ChecklistRecord.objects.filter(project=write.project, inspector_id__in=user_ids).exclude(
        piece=None
    )
    welds_changed(write, records.exclude(weld=None).values_list("weld_id", flat=True))
    write.later(owed.piece_rows, records.filter(weld=None).values_list("piece_id", flat=True))
