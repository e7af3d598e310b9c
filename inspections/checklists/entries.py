"""Storing and correcting entries: the part that checklists, readings and bolting share."""

from collections.abc import Sequence
from copy import copy
from typing import Any, TypeVar

from inspections.checklists.models import IN_FORCE, Entry, Inspected, TaskRecord
from inspections.rules.checklists import Task
from inspections.welds.checks import not_in_future
from qa_project.core.access import INSPECTORS, require_role
from qa_project.core.audit import Write, filled, snapshot
from qa_project.core.errors import Conflict
from qa_project.core.models import Role
from qa_project.kit import clock
from qa_project.kit.bulk import insert_records
from qa_project.kit.messages import InputError, Text

AnEntry = TypeVar("AnEntry", bound=Entry)
EARLIEST_YEAR = 1990


def sign(write: Write, entry: Entry) -> None:
    entry.project, entry.entered_by, entry.entered_at = write.project, write.actor, clock.now()
    if isinstance(entry, Inspected):
        require_role(write.roles, INSPECTORS)
        entry.inspector, entry.capacity = write.actor, Role.QA if Role.QA in write.roles else Role.QC
    not_in_future(entry.day, write.project.today(), "day")
    if entry.day.year < EARLIEST_YEAR:
        raise InputError(Text("{day} is too long ago to be right.", day=entry.day), "day")


def split_repeats(write: Write, entries: Sequence[AnEntry]) -> tuple[list[AnEntry], list[AnEntry]]:
    """What to answer for each entry, and which of those are new. A repeat is answered by the first."""
    client_ids = [entry.client_id for entry in entries if entry.client_id]
    sent: dict[Any, Any] = {}
    if client_ids:
        stored = type(entries[0])._default_manager.filter(project=write.project, client_id__in=client_ids)
        sent = {entry.client_id: entry for entry in stored}
    answers, new = [], []
    for entry in entries:
        sign(write, entry)
        first = sent.setdefault(entry.client_id, entry) if entry.client_id else entry
        if first is entry:
            new.append(entry)
        elif _content(first) != _content(entry):
            raise Conflict(Text("Another result was already sent with this id."), "client_id")
        answers.append(first)
    return answers, new


def _content(entry: Entry) -> list[Any]:
    # What passed is filled in from the rules, which may have changed between the two tries.
    stated = snapshot(entry, [name for name in entry.STATED if name != "passed"])
    return [stated, entry.entered_by_id, None if entry.subject is entry else entry.subject]


def store(write: Write, action: str, entries: Sequence[Entry]) -> None:
    insert_records(entries)
    for entry in entries:
        after = filled(entry, (*entry.STATED, "correction_reason")) | {"inspection_id": entry.pk}
        old = filled(entry.supersedes, entry.STATED) if entry.supersedes else {}
        before = {name: value for name, value in old.items() if value != after.get(name)}
        write.log(
            action, entry.subject, before=before, after=after | ({"is_void": True} if entry.is_void else {})
        )


def correction_of(write: Write, original: AnEntry, reason: str, values: dict[str, Any]) -> AnEntry:
    """The unsaved entry that supersedes `original`. With `is_void` it withdraws it."""
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")
    if not type(original)._default_manager.filter(IN_FORCE, pk=original.pk, project=write.project).exists():
        raise Conflict(Text("This result was already corrected."))
    correction = copy(original)
    correction.pk, correction.client_id, correction._state.adding = None, None, True
    correction._state.fields_cache.pop("superseded_by", None)
    correction.supersedes, correction.correction_reason = original, reason
    for name, value in ({"is_void": True} if values.get("is_void") else values).items():
        setattr(correction, name, value)
    sign(write, correction)
    if isinstance(original, Inspected) and isinstance(correction, Inspected):
        if original.capacity == Role.QA:
            require_role(write.roles, [Role.QA])
        # Mending the date or the note does not make it the corrector's inspection; other findings do.
        findings = [name for name in original.STATED if name not in ("day", "note")]
        if snapshot(original, findings) == snapshot(correction, findings):
            correction.inspector, correction.capacity = original.inspector, original.capacity
    return correction


def require_ours(write: Write, **records: Any) -> None:
    for name, record in records.items():
        if record is not None and record.project_id != write.project.pk:
            raise InputError(Text("This project has no such record."), name)


def require_known(codes: Sequence[str], allowed: Sequence[str], field: str) -> None:
    for code in codes:
        if code not in allowed:
            raise InputError(Text("{value} is none of these: {values}.", value=code, values=allowed), field)


def require_findings(record: TaskRecord, tasks: Sequence[Task]) -> None:
    for name in ("passed", "failed"):
        require_known(getattr(record, name), [task.code for task in tasks], name)
    if not record.passed and not record.failed:
        raise InputError(Text("Mark at least one task."), "passed")
    if set(record.passed) & set(record.failed):
        raise InputError(Text("A task cannot be both in order and not in order."), "failed")
    if record.failed and not record.note.strip():
        raise InputError(Text("Say what was wrong, and where."), "note")
