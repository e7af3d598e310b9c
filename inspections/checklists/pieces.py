"""What a piece as a whole owes: the tasks declared for it, and those that its welds imply."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Count, Max, Q
from django.urls import reverse

from inspections.checklists.evidence import Checklist, Evidence
from inspections.checklists.models import ChecklistRecord, DeclaredTask
from inspections.checklists.rows import NOT_WELDED, PIECE_SOURCE, reason_for, stage_row
from inspections.ndt.models import Repair
from inspections.nonconformances import remedies
from inspections.nonconformances.remedies import Remedied
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import MOMENT_JOINT, PROTECTED_ZONES, Look, Stage
from inspections.rules.owed import Owed, State
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text


class Welding(NamedTuple):
    """The last welding of one day on a piece."""

    day: date | None
    entered_at: datetime
    is_repair: bool

    def came_after(self, record: ChecklistRecord) -> bool:
        """A weld of an earlier day may be logged late. Otherwise the order of entry tells."""
        if self.day and self.day > record.day:
            return True
        is_logged_late = not self.is_repair and self.day is not None and self.day < record.day
        return self.entered_at > record.first.entered_at and not is_logged_late


@dataclass
class _Work:
    declared: set[str]
    unwelded_moment_joints: int | None  # None with no moment joint at all
    weldings: list[Welding]
    remedies: list[Remedied]


def welds_changed(write: Write, weld_ids: set[int]) -> None:
    for ids in batches(weld_ids):
        write.later(piece_rows, Weld.objects.filter(pk__in=ids).values_list("piece_id", flat=True))


def piece_rows(write: Write, piece_ids: set[int]) -> None:
    project, book = write.project, project_book(write.project)
    home = reverse("checklists", args=[project.code])
    for ids in batches(piece_ids):
        evidence = Evidence(project, "piece_id", piece_id__in=ids, weld=None)
        work = _work_on(ids, inspected={piece_id for piece_id, _stage in evidence.records})
        subjects = [
            Subject(piece.pk, piece, "", list(_rows(book, piece, evidence, work[piece.pk], home)))
            for piece in Piece.objects.filter(pk__in=ids)
        ]
        store_owed(write, PIECE_SOURCE, subjects)


def _work_on(piece_ids: Collection[int], inspected: Collection[int]) -> dict[int, _Work]:
    declared, weldings = defaultdict(set), defaultdict(list)
    for piece_id, task in DeclaredTask.objects.filter(piece_id__in=piece_ids).values_list("piece_id", "task"):
        declared[piece_id].add(task)
    moment = Weld.objects.filter(piece_id__in=piece_ids, **MOMENT_JOINT).order_by().values_list("piece_id")
    unwelded = dict(moment.annotate(count=Count("pk", filter=Q(completed_at=None))))
    welds = Weld.objects.filter(piece_id__in=inspected).exclude(completed_at=None).order_by()
    for piece_id, day, at in welds.values_list("piece_id", "weld_date").annotate(at=Max("completed_at")):
        weldings[piece_id].append(Welding(day, at, is_repair=False))
    repairs = Repair.objects.filter(weld__piece_id__in=inspected, kind=Repair.Kind.WELDED)
    for piece_id, day, at in repairs.values_list("weld__piece_id", "repaired_on", "entered_at"):
        weldings[piece_id].append(Welding(day, at, is_repair=True))
    remedied = remedies.remedies_on(inspected)
    return {
        pk: _Work(declared[pk], unwelded.get(pk), weldings[pk], remedies.of_the_piece(remedied[pk]))
        for pk in piece_ids
    }


def _rows(book: RuleBook, piece: Piece, evidence: Evidence, work: _Work, home: str) -> Iterator[Owed]:
    key = (piece.pk, Stage.OTHER.value)
    wanted = work.declared | (set() if work.unwelded_moment_joints is None else {PROTECTED_ZONES})
    if not wanted and key not in evidence.records:
        return
    tasks = [task for task in rules.tasks_of(book, Stage.OTHER) if task.is_performed and task.code in wanted]

    def look(record: ChecklistRecord) -> Look:
        outdated = remedies.outdating(work.remedies, record.day, record.first.entered_at)
        if not outdated and any(welding.came_after(record) for welding in work.weldings):
            outdated = Text("The piece was welded on after the inspection of {day}.", day=record.day)
        return replace(evidence.look(record), outdated=outdated)

    reworked_at = max((done.done_at for done in work.remedies), default=None)
    call, link = evidence.calls.get(key), f"{home}pieces/{piece.pk}/other/"
    checklist = Checklist(book, tasks, evidence.records.get(key, []), look, call, reworked_at)
    if checklist.is_owed:
        standing, reason = checklist.standing(), reason_for(tasks)
        if any(task.code not in work.declared for task in tasks):
            why = Text("The piece has a CJP weld of a beam to a column.")
            reason = Text("{first} {second}", first=reason, second=why)
            if standing.state == State.DUE and work.unwelded_moment_joints and not work.declared:
                standing = NOT_WELDED
        yield stage_row(book, Stage.OTHER, reason, standing, link, call, tasks)
    yield from checklist.withdrawals()
