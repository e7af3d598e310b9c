"""Brings the stored requirement rows into line with what the rules answer."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Model

from inspections.requirements import hooks
from inspections.requirements.models import WELD, Disposition, Requirement
from inspections.rules.owed import SETTLED, Owed, State, overall
from inspections.welds.models import SORT_KEY, Piece, Weld
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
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


def _store(write: Write, source: str, subjects: list[Subject]) -> None:
    ours = {"source": source, "subject_id__in": [subject.id for subject in subjects]}
    stored = {(row.subject_id, row.code): row for row in Requirement.objects.filter(**ours)}
    decisions = {(d.subject_id, d.code, d.fingerprint): d for d in Disposition.objects.filter(**ours)}
    rows, changed_pieces, statuses = [], set(), {}
    for subject in subjects:
        states = []
        for owed in subject.owed:
            values = _row_values(source, subject, owed)
            if owed.state == State.FLAGGED:
                flag = (subject.id, owed.code, fingerprint(values["reason"], values["note"]))
                if decision := decisions.get(flag):
                    note = Text("The engineer's decision: {reason}", reason=decision.reason)
                    values |= {"state": State.DISPOSED.value, "owner": "", "note": note.to_json()}
            states.append(values["state"])
            old = stored.pop((subject.id, owed.code), None)
            if old is None or any(getattr(old, name) != value for name, value in values.items()):
                rows.append(Requirement(project_id=write.project.pk, source=source, **values))
                changed_pieces |= {subject.piece.pk, *([old.piece_id] if old else [])}
        statuses[subject.id] = overall(states)
    # An upsert keeps a row's id, which an open work list still refers to.
    Requirement.objects.bulk_create(
        rows,
        update_conflicts=True,
        unique_fields=["subject_id", "source", "code"],
        update_fields=_UPDATED,
    )
    for gone in batches(row.pk for row in stored.values()):
        Requirement.objects.filter(pk__in=gone).delete()
    if source == WELD:
        _set_statuses(Weld, statuses)
    write.later(rows_changed, changed_pieces | {row.piece_id for row in stored.values()})


_UPDATED = [
    *("subject_label", "piece", "sort_key", "title", "state", "owner", "clause"),
    *("reason", "note", "method", "rate", "link", "wanted_on"),
]


def _row_values(source: str, subject: Subject, owed: Owed) -> dict[str, Any]:
    piece = subject.piece
    return {
        "subject_id": subject.id,
        "subject_label": f"{piece.mark}/{subject.number}" if subject.number else piece.mark,
        "piece_id": piece.pk,
        "weld_id": subject.id if source == WELD else None,
        "sort_key": f"{piece.area_key} {natural_key(subject.number)}"[:SORT_KEY],
        "code": owed.code,
        "title": owed.title,
        "state": owed.state.value,
        "owner": "" if owed.state in SETTLED else str(owed.owner),
        "clause": owed.clause,
        "reason": owed.reason.to_json(),
        "note": owed.note.to_json() if owed.note else None,
        "method": owed.method,
        "rate": owed.rate,
        "link": owed.link,
        "wanted_on": owed.wanted_on if owed.state == State.DUE else None,
    }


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


def _set_statuses(model: type[Model], statuses: dict[int, str]) -> None:
    ids_by_status = defaultdict(list)
    for record_id, status in statuses.items():
        ids_by_status[status].append(record_id)
    for status, ids in ids_by_status.items():
        model._default_manager.filter(pk__in=ids).exclude(status=status).update(status=status)
