"""Brings the stored requirement rows into line with what the rules answer."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest
from typing import Any, NamedTuple

from django.db.models import Model

from inspections.requirements import hooks, removed_tests
from inspections.requirements.decisions import decisions_on
from inspections.requirements.models import WELD, Disposition, Requirement
from inspections.rules.owed import QC, SETTLED, Owed, State, overall
from inspections.tallies.counting import count_again
from inspections.welds.models import SORT_KEY, Piece, Weld
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows
from qa_project.kit.messages import Text
from qa_project.kit.text import natural_key


@dataclass(frozen=True)
class Subject:
    """A weld, a joint or a piece, with all that it owes under one source. No `owed` removes its rows."""

    id: int
    piece: Piece
    number: str  # its number on the piece; blank for the piece itself
    owed: Sequence[Owed]


def fingerprint(reason: Any, note: Any) -> str:
    return hashlib.sha256(json.dumps([reason, note], sort_keys=True).encode()).hexdigest()


def store_owed(write: Write, source: str, subjects: Sequence[Subject]) -> None:
    for batch in batches(subjects):
        _store(write, source, batch)


class Row(NamedTuple):
    """A Requirement's values. Whole models would cost several times as much to compare and to write."""

    subject_id: int
    code: str
    subject_label: str
    piece_id: int
    weld_id: int | None
    sort_key: str
    title: str
    state: str
    owner: str
    clause: str
    reason: Any
    note: Any
    method: str
    rate: int
    link: str
    wanted_on: date | None
    awaits_qc: bool
    not_by: int | None


def _store(write: Write, source: str, subjects: list[Subject]) -> None:
    ours = {"source": source, "subject_id__in": [subject.id for subject in subjects]}
    found = Requirement.objects.filter(**ours).values_list("pk", *Row._fields)
    stored = {(values[0], values[1]): (pk, Row(*values)) for pk, *values in found}
    decisions = decisions_on(source, [subject.id for subject in subjects])
    new, changed, leaving, statuses = [], [], [], {}
    for subject in subjects:
        rows = [_as_decided(row, decisions) for row in _rows_of(source, subject)]
        statuses[subject.id] = overall(row.state for row in rows)
        for row in rows:
            _pk, old = stored.pop((subject.id, row.code), (None, None))
            if old is None:
                new.append(row)
            elif row != old:
                changed.append(row)
                leaving.append(old)
    # An upsert keeps a row's id, which an open work list still refers to.
    for entering, unique in ((new, ()), (changed, ("subject_id", "source", "code"))):
        insert_rows(
            Requirement,
            ["project", "source", *Row._fields],
            [(write.project.pk, source, *row) for row in entering],
            replacing=unique,
        )
    for gone in batches(pk for pk, _row in stored.values()):
        Requirement.objects.filter(pk__in=gone).delete()
    leaving += [row for _pk, row in stored.values()]
    removed_tests.show_to_qa(write, zip_longest(leaving, changed))
    if source == WELD:
        _set_statuses(Weld, statuses)
    write.later(rows_changed, {row.piece_id for row in (*new, *changed, *leaving)})
    judged = {subject.piece.pk for subject in subjects}
    count_again(write, judged)
    for listener in hooks.JUDGED_LISTENERS:
        write.later(listener, judged, last=True)


def _rows_of(source: str, subject: Subject) -> Iterator[Row]:
    piece = subject.piece
    label = f"{piece.mark}/{subject.number}" if subject.number else piece.mark
    sort_key = f"{piece.area_key} {natural_key(subject.number)}"[:SORT_KEY]
    for owed in subject.owed:
        yield Row(
            subject_id=subject.id,
            code=owed.code,
            subject_label=label,
            piece_id=piece.pk,
            weld_id=subject.id if source == WELD else None,
            sort_key=sort_key,
            title=owed.title,
            state=owed.state.value,
            owner="" if owed.state in SETTLED else str(owed.owner),
            clause=owed.clause,
            reason=owed.reason.to_json(),
            note=owed.note.to_json() if owed.note else None,
            method=owed.method,
            rate=owed.rate,
            link=owed.link,
            wanted_on=owed.wanted_on if owed.state == State.DUE else None,
            awaits_qc=owed.state == State.DUE and (owed.owner == QC or owed.qc_first),
            not_by=owed.not_by,
        )


def _as_decided(row: Row, decisions: dict[tuple[int, str, str], Disposition]) -> Row:
    if row.state != State.FLAGGED or not decisions:
        return row
    decision = decisions.get((row.subject_id, row.code, fingerprint(row.reason, row.note)))
    if decision is None:
        return row
    note = Text("The engineer's decision: {reason}", reason=decision.reason)
    return row._replace(state=State.DISPOSED.value, owner="", note=note.to_json())


def rows_changed(write: Write, piece_ids: set[int]) -> None:
    for ids in batches(piece_ids):
        states: dict[int, list[str]] = {piece_id: [] for piece_id in ids}
        for piece_id, state in (
            Requirement.objects.filter(piece_id__in=ids).values_list("piece_id", "state").distinct()
        ):
            states[piece_id].append(state)
        _set_statuses(Piece, {piece_id: overall(found) for piece_id, found in states.items()})
    for listener in hooks.ROW_LISTENERS:
        write.later(listener, piece_ids)
    count_again(write, piece_ids)


def _set_statuses(model: type[Model], statuses: dict[int, str]) -> None:
    ids_by_status = defaultdict(list)
    for record_id, status in statuses.items():
        ids_by_status[status].append(record_id)
    for status, ids in ids_by_status.items():
        model._default_manager.filter(pk__in=ids).exclude(status=status).update(status=status)
