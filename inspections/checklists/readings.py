"""Readings taken during welding, each against the WPS revision in force on its day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from inspections.checklists.models import IN_FORCE, WeldingReading
from inspections.ndt.models import Repair
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.checklists import Stage, clause_of
from inspections.rules.owed import ENGINEER, Owed, State
from inspections.rules.readings import Compared, compare
from inspections.wps.models import Wps
from inspections.wps.queries import Revisions, work_of
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text


@dataclass(frozen=True)
class Judged:
    reading: WeldingReading
    wps: Wps | None
    compared: list[Compared]

    @property
    def faults(self) -> list[Text]:
        return [item.text for item in self.compared if item.within is False]

    @property
    def is_within(self) -> bool | None:
        """None where nothing is outside, but there is no WPS to say that it is inside."""
        return False if self.faults else True if self.wps else None


def judge_readings(project: Project, book: RuleBook, readings: Iterable[WeldingReading]) -> list[Judged]:
    """The readings must come with their welds."""
    readings = list(readings)
    if not readings:
        return []
    revisions, repairs, judged = Revisions(project), defaultdict(list), []
    for repair in Repair.objects.filter(weld_id__in={reading.weld_id for reading in readings}).exclude(
        wps=""
    ):
        repairs[repair.weld_id].append(repair)
    for reading in readings:
        weld = reading.weld
        begun = [r.wps for r in repairs[weld.pk] if r.repaired_on and r.repaired_on <= reading.day]
        wps = revisions.in_force(begun[-1] if begun else weld.wps, reading.day)
        procedure, filler = (wps.procedure, wps.filler) if wps else (None, "")
        compared = compare(book, reading.values, procedure, filler, work_of(weld).thickest)
        judged.append(Judged(reading, wps, compared))
    return judged


def reading_rows(
    project: Project, book: RuleBook, records: Sequence[WeldRecord]
) -> Iterator[tuple[int, Owed]]:
    """A later reading within range does not undo what was already welded outside it."""
    readings = WeldingReading.objects.filter(IN_FORCE, weld_id__in=[record.weld.pk for record in records])
    faults = defaultdict(list)
    for judged in judge_readings(project, book, readings.select_related("weld").order_by("day", "pk")):
        if judged.faults:
            faults[judged.reading.weld_id].append(
                Text("{day}: {faults}", day=judged.reading.day, faults=judged.faults)
            )
    for weld_id, found in faults.items():
        stage = Stage.DURING_WELDING
        title, reason = N_("Readings outside the limits"), Text("{facts}.", facts=found)
        yield weld_id, Owed(stage.value, title, State.FLAGGED, ENGINEER, clause_of(book, stage), reason)
