"""Keeps the tallies current. A changed piece is counted afresh, and the project's totals move by the difference."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Count, Q

from inspections.ndt.models import Repair
from inspections.requirements.models import Requirement
from inspections.tallies.models import AWAITS_QC, PIECES, ROWS, WELDED, WELDS, Key, PieceTally, Tally
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write, system_writing
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows

# A piece's id, and how much it adds to a key.
Share = tuple[int, Key, int]

# Other topics' kinds. They must follow from what `pieces_changed`, `welds_changed` or `count_again` is told of.
COUNTERS: list[Callable[[Sequence[Piece]], Iterable[Share]]] = []

# By kind: the subjects that have an open requirement row of this description.
OPEN_ROWS: dict[str, Q] = {}


def count_again(write: Write, piece_ids: Iterable[int]) -> None:
    write.later(_recount, piece_ids, last=True)


def forget(project: Project) -> None:
    """Only before every piece is counted again."""
    Tally.objects.filter(project=project).delete()
    PieceTally.objects.filter(project=project).delete()


def count_the_uncounted(**_signal: Any) -> None:
    """After migrating. A migration that changes what is counted need only delete the tallies."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    uncounted = Piece.objects.filter(tally=None)
    for project in Project.objects.filter(pk__in=uncounted.values("project")):
        with system_writing(project) as write:
            count_again(write, uncounted.filter(project=project).values_list("pk", flat=True))


def _recount(write: Write, piece_ids: set[int]) -> None:
    project_id, moved = write.project.pk, Counter[Key]()
    for ids in batches(sorted(piece_ids)):
        stored = dict(PieceTally.objects.filter(piece_id__in=ids).values_list("piece_id", "counts"))
        changed = []
        for piece_id, now in _counts(list(Piece.objects.filter(pk__in=ids))).items():
            before = Counter({Key(*key): count for *key, count in stored.get(piece_id, ())})
            if now != before:
                moved.update(now)
                moved.subtract(before)
                changed.append((project_id, piece_id, [[*key, count] for key, count in sorted(now.items())]))
        insert_rows(PieceTally, ["project", "piece", "counts"], changed, replacing=["piece"])
    unique = ["project", *Key._fields]
    differences = [(project_id, *key, count) for key, count in moved.items() if count]
    insert_rows(Tally, [*unique, "count"], differences, replacing=unique, adding=True)
    if kinds := {key.kind for key, count in moved.items() if count < 0}:
        Tally.objects.filter(project=project_id, kind__in=kinds, count=0).delete()


def _counts(pieces: Sequence[Piece]) -> dict[int, Counter[Key]]:
    counts = {piece.pk: Counter[Key]() for piece in pieces}
    for counter in (_rows, _welds, *COUNTERS):
        for piece_id, key, count in counter(pieces):
            counts[piece_id][key] += count
    for piece in pieces:
        counts[piece.pk][Key(PIECES, piece.storey)] += 1
    return counts


def _rows(pieces: Sequence[Piece]) -> Iterator[Share]:
    areas = {piece.pk: (piece.storey, piece.location) for piece in pieces}
    rows = Requirement.objects.filter(piece_id__in=list(areas))
    groups = rows.values_list("piece_id", "state", "owner", "method", "awaits_qc").annotate(Count("pk"))
    for piece_id, state, owner, method, awaits_qc, count in groups:
        yield (
            piece_id,
            Key(ROWS, *areas[piece_id], state, owner, method, AWAITS_QC if awaits_qc else ""),
            count,
        )
    described = [Count("subject_id", filter=description, distinct=True) for description in OPEN_ROWS.values()]
    for piece_id, *found in (
        rows.exclude(owner="")
        .values_list("piece_id")
        .annotate(**{f"count_{number}": count for number, count in enumerate(described)})
    ):
        yield from (
            (piece_id, Key(kind), count) for kind, count in zip(OPEN_ROWS, found, strict=True) if count
        )


def _welds(pieces: Sequence[Piece]) -> Iterator[Share]:
    storeys = {piece.pk: piece.storey for piece in pieces}
    welds = Weld.objects.filter(piece_id__in=list(storeys)).values_list("piece_id", "status", "weld_date")
    for piece_id, status, day, count in welds.annotate(Count("pk")):
        yield piece_id, Key(WELDS, storeys[piece_id], state=status), count
        if day:
            yield piece_id, Key(WELDED, detail=day.isoformat()), count
    repairs = Repair.objects.filter(weld__piece_id__in=list(storeys)).order_by()
    for piece_id, day in repairs.values_list("weld__piece_id", "repaired_on"):
        if day:
            yield piece_id, Key(WELDED, detail=day.isoformat()), 1
