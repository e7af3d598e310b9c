"""Holds the seals against the audit chain, and the rows against the seals. It only reads."""

import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby, islice
from operator import itemgetter

from django.apps import apps
from django.db import DatabaseError, transaction

from qa_project.core.models import AuditEntry, Project, Seal
from qa_project.core.sealing import layout
from qa_project.core.sealing.hashing import all_hashes, hashes_of
from qa_project.core.sealing.layout import Layout, Table
from qa_project.core.sealing.seals import BLOCK, LAYOUT, STEP, Part, digest_of
from qa_project.core.sealing.touches import ABSENT
from qa_project.kit.messages import N_, Text
from qa_project.kit.pairing import paired

ADDED = N_("{record} does not match the audit trail: it was added.")
CHANGED = N_("{record} does not match the audit trail: it was changed.")
DELETED = N_("{record} does not match the audit trail: it was deleted.")
EARLIER = N_("{record} does not match the audit trail: it was altered before audit entry {number}.")
UNREADABLE = N_("{record} cannot be read as it was sealed.")
WHOLE_TABLE = 0  # in place of a row's id
NAMED_OF_A_TABLE = 100
# What a forged seal, or a forged table, makes the reading raise.
DAMAGE = (DatabaseError, ValueError, TypeError, LookupError, struct.error)
# A row's id, the sentence about it, and the sequence of the write that met it altered.
Finding = tuple[int, str, int]


def first_unvouched(project: Project) -> int | None:
    """The number of the first audit entry whose seals are not the ones that it vouches for."""
    entries = AuditEntry.objects.filter(project=project).exclude(seal="").order_by("sequence")
    stored = Seal.objects.filter(project=project).order_by("pk").values_list("sequence", *Part._fields)
    digests = (
        (sequence, digest_of(Part(table, block, _bytes(content)) for _n, table, block, content in parts))
        for sequence, parts in groupby(stored.iterator(chunk_size=100), key=itemgetter(0))
    )
    for sequence, vouched, found in paired(entries.values_list("sequence", "seal").iterator(), digests):
        if vouched != found:
            return sequence
    return None


def _bytes(content: object) -> bytes:
    return bytes(content) if isinstance(content, bytes | memoryview) else b"unreadable"


def sealed_layout(project: Project) -> tuple[int, Layout] | None:
    """The layout under which the project's rows are sealed, and the sequence from which it holds."""
    starts = Seal.objects.filter(project=project, table=LAYOUT).order_by("-sequence")
    for sequence, content in starts.values_list("sequence", "content")[:1]:
        with suppress(*DAMAGE):
            return sequence, layout.unpacked(_bytes(content))
    return None


def altered_records(project: Project) -> Iterator[Text]:
    if (sealed := sealed_layout(project)) is None:
        yield Text("The records are not sealed. After an upgrade, run `steelqa migrate`.")
        return
    since, tables = sealed
    for table in tables.values():
        findings = findings_in(project, table, since)
        for row_id, sentence, sequence in islice(findings, NAMED_OF_A_TABLE):
            yield Text(sentence, record=_name_of(table, row_id), number=sequence)
        if more := sum(1 for _finding in findings):
            yield Text(
                "{count} more rows of {table} do not match the audit trail.", count=more, table=table.name
            )


def findings_in(project: Project, table: Table, since: int) -> Iterator[Finding]:
    try:
        with transaction.atomic():  # tried first, so that PostgreSQL can go on if a column is gone
            hashes_of(table, [])
        yield from _compared(project, table, since)
    except DAMAGE:
        yield WHOLE_TABLE, UNREADABLE, 0


def _compared(project: Project, table: Table, since: int) -> Iterator[Finding]:
    seals = Seal.objects.filter(project=project, table=table.name, sequence__gte=since)
    in_order = seals.order_by("block", "sequence").values_list("block", "sequence", "content")
    sealed = (
        (block, *_replayed(group))
        for block, group in groupby(in_order.iterator(chunk_size=100), key=itemgetter(0))
    )
    stored = (
        (block, dict(rows))
        for block, rows in groupby(all_hashes(table, project.pk), key=lambda row: row[0] // BLOCK)
    )
    for _block, left, right in paired(sealed, stored):
        last, broken = left[0][1:] if left else ({}, {})
        now = right[0][1] if right else {}
        for row_id in sorted(last.keys() | now.keys()):
            expected, found = last.get(row_id, ABSENT), now.get(row_id, ABSENT)
            if found != expected:
                yield row_id, ADDED if expected == ABSENT else DELETED if found == ABSENT else CHANGED, 0
            elif row_id in broken:
                yield row_id, EARLIER, broken[row_id]


def _replayed(
    seals: Iterable[tuple[int, int, bytes | memoryview]],
) -> tuple[dict[int, bytes], dict[int, int]]:
    """Each row's last hash, and the first write that found it other than the one before had left it."""
    last: dict[int, bytes] = {}
    broken: dict[int, int] = {}
    for _block, sequence, content in seals:
        for row_id, before, after in STEP.iter_unpack(content):
            if before != last.get(row_id, ABSENT):
                broken.setdefault(row_id, sequence)
            last[row_id] = after
    return last, broken


def _name_of(table: Table, row_id: int) -> str:
    if row_id == WHOLE_TABLE:
        return table.name
    place = f"{table.name} {row_id}"
    for model in apps.get_models():
        if model._meta.db_table == table.name:
            # A forged row may be beyond Django's reading, in any way.
            with suppress(Exception), transaction.atomic():
                if not (label := str(model._base_manager.get(pk=row_id))).endswith(f"object ({row_id})"):
                    return f"{place} ({label!r:.80})"
    return place
