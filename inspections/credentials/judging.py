"""Which acceptances lack a certified inspector or calibrated equipment. A rejection always counts."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Q

from inspections.credentials.models import KIND_FOR_METHOD
from inspections.credentials.queries import IN_FORCE, Calibrated, Certified
from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.requirements.refresh import welds_changed
from inspections.rules.book import RuleBook
from inspections.rules.validity import Validity
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.messages import Text

NEEDS_EQUIPMENT = ("UT", "MT")  # a visual inspection can be made with no gauge
FACTS = ("inspector_id", "method", "equipment_id", "inspected_on", "entered_at")


class Judge:
    """The project's papers as they stand now. Many results share one answer, which is made once."""

    def __init__(self, project: Project) -> None:
        self._zone = ZoneInfo(project.time_zone)
        self._of_inspector = cache(Certified(project).objection)
        self._calibrated = Calibrated(project)
        self._of_equipment = cache(self._calibrated.objection)
        self._of_unnamed = cache(self._unnamed_objection)

    def objection(
        self, inspector_id: int, method: str, equipment_id: int | None, day: date | None, entered_at: datetime
    ) -> Text | None:
        """An undated result is judged on the day that it was entered."""
        day = day or entered_at.astimezone(self._zone).date()
        uncertified = self._of_inspector(inspector_id, method, day)
        return uncertified or (
            self._of_equipment(equipment_id, day) if equipment_id else self._of_unnamed(method, day)
        )

    def _unnamed_objection(self, method: str, day: date) -> Text | None:
        """A test that names no instrument may have been made with any that the project had that day."""
        kind = KIND_FOR_METHOD[method] if method in NEEDS_EQUIPMENT else None
        states = {
            item: self._calibrated.validity(item.pk, day)[0]
            for item in self._calibrated.equipment.values()
            if item.kind == kind
        }
        unfit = [item for item, state in states.items() if state not in (*IN_FORCE, Validity.NOT_YET)]
        if any(state in IN_FORCE for state in states.values()):
            unfit = [item for item in unfit if not item.retired and states[item] != Validity.NONE]
        if not unfit:
            return None
        return Text(
            "It names no equipment, and {serial} was not calibrated on {day}. Correct it to name what was used.",
            serial=unfit[0].serial,
            day=day,
        )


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
    resting = Q(**resting_on)
    if "equipment" in resting_on:
        resting |= Q(equipment=None, method__in=NEEDS_EQUIPMENT)
    accepted = Inspection.objects.filter(STANDING, resting, project=write.project, verdict=Verdict.ACCEPTED)
    welds_changed(
        write,
        [
            weld_id
            for weld_id, *facts in accepted.values_list("weld_id", *FACTS).iterator()
            if before.objection(*facts) != after.objection(*facts)
        ],
    )
