from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import QuerySet

from inspections.rules.book import RuleBook
from inspections.rules.wps import Work, is_demand_critical, misfits
from inspections.rules.wps_review import Point, ProcedureTest, review
from inspections.welds.models import Weld
from inspections.wps.models import Pqr, Wps
from qa_project.core.models import Project
from qa_project.kit.text import match_key


class Revisions:
    """A project's WPS revisions, read in one query and looked up by number and day."""

    def __init__(self, project: Project) -> None:
        self._by_key: dict[str, list[Wps]] = defaultdict(list)
        self._by_number: dict[str, list[Wps]] = {}
        for wps in Wps.objects.filter(project=project).order_by("key", "-revision"):
            wps.project = project
            self._by_key[wps.key].append(wps)

    def of(self, number: str) -> list[Wps]:
        """The latest first."""
        if number not in self._by_number:
            self._by_number[number] = self._by_key.get(match_key(number), [])
        return self._by_number[number]

    def governing(self, number: str, day: date) -> Wps | None:
        """The latest revision approved by that day, even if revoked: a revocation revives no earlier one."""
        return next((wps for wps in self.of(number) if wps.approved_on and wps.approved_on <= day), None)

    def in_force(self, number: str, day: date) -> Wps | None:
        wps = self.governing(number, day)
        return None if wps is None or wps.is_void_on(day) else wps

    def followed(self, number: str, day: date | None) -> Wps | None:
        """What the welder must have worked to, approved or not. It tells the process."""
        return (self.governing(number, day) if day else None) or next(reversed(self.of(number)), None)

    def all_in_force(self, day: date) -> list[Wps]:
        found = (self.in_force(revisions[0].number, day) for revisions in self._by_key.values())
        return [wps for wps in found if wps]


def revisions_in_force(project: Project, welds: Iterable[Weld]) -> dict[int, Wps]:
    """By weld id, for the welds that have one. A weld that has no date yet is left out."""
    revisions = Revisions(project)
    found = {weld.pk: revisions.in_force(weld.wps, weld.weld_date) for weld in welds if weld.weld_date}
    return {weld_id: wps for weld_id, wps in found.items() if wps}


def work_of(weld: Weld) -> Work:
    critical = is_demand_critical(weld.demand_critical, weld.type, weld.connection)
    return Work(weld.type, weld.joint, weld.position, weld.thickness, weld.base_thickness, critical)


def fitting(revisions: Revisions, book: RuleBook, work: Work, day: date) -> list[Wps]:
    """The revisions in force on that day that nothing known about the work speaks against."""
    return [wps for wps in revisions.all_in_force(day) if not misfits(book, wps.procedure, work)]


def review_of(wps: Wps, book: RuleBook) -> list[Point]:
    tests = [
        ProcedureTest(p.number, p.process, p.position, p.thickness, p.current, p.voltage, p.speed, p.passed)
        for p in wps.pqrs.all()
    ]
    return review(book, wps.procedure, tests)


def relying_on(pqr: Pqr) -> QuerySet[Wps]:
    return pqr.procedures.exclude(status__in=[Wps.Status.DRAFT, Wps.Status.RETURNED])


def spellings(records: QuerySet[Any], wps: Wps) -> list[str]:
    """The ways in which these welds or repairs write this WPS's number."""
    written = records.order_by().values_list("wps", flat=True).distinct()
    return [number for number in written if match_key(number) == wps.key]
