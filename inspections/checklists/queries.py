from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from django.db.models import QuerySet

from inspections.checklists.models import IN_FORCE, ChecklistRecord, TaskRecord
from inspections.credentials.models import BOLTING
from inspections.credentials.queries import Certified
from inspections.rules.book import RuleBook
from inspections.rules.checklists import BOLTING_STAGES, ROUND, WELDING_STAGES, tasks_of
from inspections.rules.schedule import VT
from inspections.tallies.models import WELDED
from inspections.tallies.queries import tallies
from qa_project.core.models import Project, Role
from qa_project.kit.messages import Text

ARecord = TypeVar("ARecord", bound=TaskRecord)

# Bolting adds its own: (day, joints tightened) for a project.
BOLTING_DAYS: list[Callable[[Project], Iterable[tuple[date, int]]]] = []


def latest_record_id(project: Project) -> int:
    return (
        ChecklistRecord.objects.filter(project=project).order_by("-pk").values_list("pk", flat=True).first()
        or 0
    )


def listed_records() -> QuerySet[ChecklistRecord]:
    return ChecklistRecord.objects.select_related(
        "piece", "weld__piece", "welder", "inspector", "superseded_by"
    )


@dataclass
class WorkDay:
    day: date
    welds: int = 0
    joints: int = 0
    rounds: list[ChecklistRecord] = field(default_factory=list)
    # The roles that owe a round and made none.
    missing: list[str] = field(default_factory=list)


def work_days(project: Project, book: RuleBook) -> list[WorkDay]:
    """Each day with welding, bolting or a round, the latest first.

    A round counts for the trades whose tasks it saw, if its inspector was certified for them that day.
    """
    by_day = tallies(project, WELDED).values_list("detail", "count")
    welded = Counter({date.fromisoformat(day): count for day, count in by_day})
    bolted = Counter(dict(pair for days_of in BOLTING_DAYS for pair in days_of(project)))
    rounds = defaultdict(list)
    for record in listed_records().filter(IN_FORCE, project=project, stage=ROUND).order_by("day", "pk"):
        rounds[record.day].append(record)
    certified = Certified(project)
    trades = [
        (work, method, {task.code for stage in stages for task in tasks_of(book, stage)})
        for work, method, stages in ((welded, VT, WELDING_STAGES), (bolted, BOLTING, BOLTING_STAGES))
    ]

    def is_missing(role: str, day: date) -> bool:
        return any(
            work[day]
            and not any(
                record.capacity == role
                and codes.intersection(record.passed + record.failed)
                and not certified.objection(record.inspector_id, method, day)
                for record in rounds[day]
            )
            for work, method, codes in trades
        )

    def missing(day: date) -> list[str]:
        """One round serves both roles: QA's always, and QC's with the engineer's consent."""
        if not is_missing(Role.QA, day):
            return []
        if not is_missing(Role.QC, day):
            return [] if ROUND in book.left_to_qc else [Role.QA]
        return [Role.QC] if ROUND in book.left_to_qc else [Role.QC, Role.QA]

    days = sorted({*welded, *bolted, *rounds}, reverse=True)
    return [WorkDay(day, welded[day], bolted[day], rounds[day], missing(day)) for day in days]


def with_objections(
    project: Project, records: Iterable[ARecord], method: str = VT
) -> list[tuple[ARecord, Text | None]]:
    """Each record, and what is wrong with its inspector's certificate."""
    certified = Certified(project)
    return [
        (r, certified.objection(r.inspector_id, method, r.day) if r.passed and r.stage != ROUND else None)
        for r in records
    ]


def checked_and_welded(weld_ids: Collection[int]) -> Iterable[int]:
    """Moving such a weld's date could make a late fit-up count. Before welding, its facts stay open."""
    checked = ChecklistRecord.objects.filter(weld_id__in=weld_ids, weld__weld_date__isnull=False)
    return checked.values_list("weld_id", flat=True)
