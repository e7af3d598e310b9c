"""Stores what a write did to each row, and gives the digest that its last audit entry carries."""

import hashlib
import struct
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from django.db.models import Model

from qa_project.core.models import Project, Seal
from qa_project.core.sealing import layout
from qa_project.core.sealing.hashing import HASH_BYTES, hashes_of
from qa_project.core.sealing.touches import ABSENT, Touched
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows

# A seal holds rows of one block of ids, so that `verify` needs only one block in memory.
BLOCK = 8192
# A row's id, its hash before and its hash after.
STEP = struct.Struct(f">q{HASH_BYTES}s{HASH_BYTES}s")
# In place of a table's name: the seal holds a layout, and the rows are sealed afresh from it on.
LAYOUT = ""


class Part(NamedTuple):
    table: str
    block: int
    content: bytes


def fresh_start() -> Part:
    return Part(LAYOUT, 0, layout.packed(layout.current()))


def of_new_project(project: Project, *records: Model) -> Iterator[Part]:
    """For the rows that must exist before a write can be opened."""
    touched = Touched(project.pk)
    for record in (project, *records):
        touched.added(record._meta.db_table, record.pk)
    yield fresh_start()
    yield from changes_of(touched)


def changes_of(touched: Touched) -> Iterator[Part]:
    for name, before in sorted(touched.before().items()):
        for block, grouped in groupby(sorted(before), key=lambda row_id: row_id // BLOCK):
            ids = list(grouped)
            now = hashes_of(layout.current()[name], ids)
            steps = [
                STEP.pack(row_id, before[row_id], after)
                for row_id in ids
                if (after := now.get(row_id, ABSENT)) != before[row_id]
            ]
            if steps:
                yield Part(name, block, b"".join(steps))


def store(project_id: int, sequence: int, parts: Iterable[Part]) -> str:
    """Returns their digest, for the audit entry of that sequence."""
    digest = ""
    for some in batches(parts, 50):
        insert_rows(Seal, ["project", "sequence", *Part._fields], [(project_id, sequence, *p) for p in some])
        digest = digest_of(some, digest)
    return digest


def digest_of(parts: Iterable[Part], digest: str = "") -> str:
    for table, block, content in parts:
        digest = hashlib.sha256(f"{digest} {table} {block} ".encode() + content).hexdigest()
    return digest
