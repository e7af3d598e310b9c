"""The checklist records and calls of some welds or pieces, loaded in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from inspections.checklists.corrections import linked, withdrawal_rows
from inspections.checklists.models import ChecklistRecord, ReadyCall
from inspections.credentials.queries import Certified
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import Look, Standing, Task
from inspections.rules.owed import Owed
from inspections.rules.schedule import VT
from qa_project.core.models import Project


class Evidence:
    """Every record, corrected or not, and the latest call, by (id, stage)."""

    def __init__(self, project: Project, key: str, **wanted: Any) -> None:
        self.records: dict[tuple[int, str], list[ChecklistRecord]] = defaultdict(list)
        for record in linked(ChecklistRecord.objects.filter(**wanted).order_by("pk")):
            self.records[getattr(record, key), record.stage].append(record)
        calls = ReadyCall.objects.filter(**wanted).order_by("pk")
        self.calls = {(getattr(call, key), call.stage): call for call in calls}
        self.certified = Certified(project)

    def look(self, record: ChecklistRecord) -> Look:
        return record.look(self.certified.objection(record.inspector_id, VT, record.day))


@dataclass
class Checklist:
    """One stage of a weld or a piece."""

    book: RuleBook
    tasks: Sequence[Task]
    records: Sequence[ChecklistRecord]
    look: Callable[[ChecklistRecord], Look]
    call: ReadyCall | None
    # When work that mends what was rejected before it, such as a repair, was last entered.
    reworked_at: datetime | None = None

    def __post_init__(self) -> None:
        self.looks = [self.look(record) for record in self.records if record.is_in_force]
        mended = [one.pk for one in self.records if self.reworked_at and one.entered_at < self.reworked_at]
        self.mended_after = max([*mended, self.call.after_record if self.call else 0])

    @property
    def is_owed(self) -> bool:
        return bool(self.tasks) or any(look.failed for look in self.looks)

    def standing(self, *, overtaken: bool = False) -> Standing:
        return rules.standing(
            self.book, self.tasks, self.looks, overtaken=overtaken, mended_after=self.mended_after
        )

    def withdrawals(self) -> Iterator[Owed]:
        return withdrawal_rows(
            self.records,
            lambda one: rules.unanswered(
                self.book, self.tasks, self.look(one), self.looks, self.mended_after
            ),
        )
