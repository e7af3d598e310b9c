"""Entries together with what they correct. A correction neither makes a look newer nor loses a rejection."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TypeVar

from inspections.checklists.models import Entry, TaskRecord
from inspections.requirements.agreements import taken_back
from inspections.rules.checklists import rejected_on
from inspections.rules.owed import Owed

WITHDRAWN_CHECK = "withdrawn-check-"
AnEntry = TypeVar("AnEntry", bound=Entry)
ARecord = TypeVar("ARecord", bound=TaskRecord)


def linked(entries: Iterable[AnEntry]) -> list[AnEntry]:
    """Given whole chains, joins them up, so that walking one asks the database nothing."""
    by_id = {entry.pk: entry for entry in entries}
    for entry in by_id.values():
        entry._state.fields_cache.setdefault("superseded_by", None)
        if original_id := entry.serializable_value("supersedes"):
            entry.supersedes = by_id[original_id]
    return list(by_id.values())


def withdrawal_rows(
    records: Iterable[ARecord], binding: Callable[[ARecord], Collection[str]]
) -> Iterator[Owed]:
    """`binding` gives a record's failed tasks that no later work has answered."""

    def left_by(record: ARecord) -> set[str]:
        return set() if record.is_void or not record.failed else set(binding(record))

    for correction in records:
        original = correction.corrects
        if original and (lost := left_by(original) - left_by(correction) - left_by(correction.last)):
            finding = rejected_on(original.day, [code for code in original.failed if code in lost])
            code = f"{WITHDRAWN_CHECK}{original.pk}"
            yield taken_back(code, finding, correction.correction_reason, correction.entered_by_id)
