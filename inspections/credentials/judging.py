"""Which acceptances lack a certified inspector or calibrated equipment. A rejection always counts."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from inspections.credentials.queries import Calibrated, Certified
from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.requirements.refresh import welds_changed
from inspections.rules.book import RuleBook
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.messages import Text

FACTS = ("inspector_id", "method", "equipment_id", "inspected_on", "entered_at")


class Judge:
    """The project's papers as they stand now. Many results share one answer, which is made once."""

    def __init__(self, project: Project) -> None:
        self._zone = ZoneInfo(project.time_zone)
        self._of_inspector = cache(Certified(project).objection)
        self._of_equipment = cache(Calibrated(project).objection)

    def objection(
        self, inspector_id: int, method: str, equipment_id: int | None, day: date | None, entered_at: datetime
    ) -> Text | None:
        """An undated result is judged on the day that it was entered."""
        day = day or entered_at.astimezone(self._zone).date()
        uncertified = self._of_inspector(inspector_id, method, day)
        return uncertified or (self._of_equipment(equipment_id, day) if equipment_id else None)


def objections(project: Project, book: RuleBook, acceptances: Collection[Inspection]) -> dict[int, Text]:
    judge = Judge(project)
    return {
        inspection.pk: objection
        for inspection in acceptances
        if (objection := judge.objection(*(getattr(inspection, name) for name in FACTS)))
    }


@contextmanager
def rejudging(write: Write, **resting_on: Any) -> Iterator[None]:
    """Around a change of papers: judges again only the welds whose acceptances it affects."""
    before = Judge(write.project)
    yield
    after = Judge(write.project)
    accepted = Inspection.objects.filter(
        STANDING, project=write.project, verdict=Verdict.ACCEPTED, **resting_on
    )
    welds_changed(
        write,
        [
            weld_id
            for weld_id, *facts in accepted.values_list("weld_id", *FACTS).iterator()
            if before.objection(*facts) != after.objection(*facts)
        ],
    )
