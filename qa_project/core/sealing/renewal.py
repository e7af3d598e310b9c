"""Seals all rows afresh after a migration, which may change any of them, and carries over what was forged."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import Any

from django.db import connection, models

from qa_project.core.audit import system_writing
from qa_project.core.models import Project, Seal
from qa_project.core.sealing import checking, layout, seals
from qa_project.core.sealing.hashing import HASH_BYTES, all_hashes
from qa_project.core.sealing.touches import ABSENT
from qa_project.core.topics import DOMAIN_APPS
from qa_project.core.upgrading import due_migrations
from qa_project.kit.pairing import paired

# As a hash before, it follows no hash after, so the row stays a finding.
DISPUTED = b"\xff" * HASH_BYTES
Disputes = dict[str, set[int]]  # ids by table

# For a project from before there were seals: its records that its audit entries contradict.
CONTRADICTED: list[Callable[[Project], Iterable[tuple[type[models.Model], int]]]] = []
_before_migrating: dict[int, Disputes] = {}


def note_disputes(plan: Any = (), **_signal: Any) -> None:
    """For the signal `pre_migrate`, while the tables are still as they were sealed."""
    _before_migrating.clear()
    # Not for the migrations of other apps, which every restore runs: it must leave the heads as they were.
    ours = any(migration.app_label in ("core", *DOMAIN_APPS) for migration, _backwards in plan or ())
    for project in _projects() if ours else ():
        if sealed := checking.sealed_layout(project):
            _before_migrating[project.pk] = _disputes(project, *sealed)


def renew(**_signal: Any) -> None:
    """For the signal `post_migrate`, which every start sends."""
    projects = _projects()
    for project in projects if projects and not due_migrations() else ():
        if project.pk not in _before_migrating and _is_current(project):
            continue
        with system_writing(Project.objects.get(pk=project.pk)) as write:
            if project.pk in _before_migrating:
                disputes = _before_migrating.pop(project.pk)
            elif sealed := checking.sealed_layout(project):
                disputes = _disputes(project, *sealed)
            else:
                disputes = _contradicted(write.project)
            write.seal(_all_rows(project, disputes))


def _projects() -> list[Project]:
    """With their ids alone, since the table may be older than the model."""
    if Seal._meta.db_table not in connection.introspection.table_names():
        return []
    return list(Project.objects.only("pk").order_by("pk"))


def _is_current(project: Project) -> bool:
    sealed = checking.sealed_layout(project)
    return sealed is not None and sealed[1] == layout.current()


def _disputes(project: Project, since: int, tables: layout.Layout) -> Disputes:
    return {
        name: {row_id for row_id, *_what in checking.findings_in(project, table, since)}
        for name, table in tables.items()
    }


def _contradicted(project: Project) -> Disputes:
    disputes = defaultdict(set)
    for find in CONTRADICTED:
        for model, row_id in find(project):
            disputes[model._meta.db_table].add(row_id)
    return disputes


def _all_rows(project: Project, disputes: Disputes) -> Iterator[seals.Part]:
    yield seals.fresh_start()
    for name, table in layout.current().items():
        disputed = [(row_id,) for row_id in sorted(disputes.get(name, ()))]
        rows = paired(all_hashes(table, project.pk), disputed)
        for block, group in groupby(rows, key=lambda row: row[0] // seals.BLOCK):
            steps = (
                seals.STEP.pack(row_id, DISPUTED if is_disputed else ABSENT, found[0][1] if found else ABSENT)
                for row_id, found, is_disputed in group
            )
            yield seals.Part(name, block, b"".join(steps))
