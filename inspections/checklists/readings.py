"""Readings taken during welding, each against the WPS revision in force on its day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from inspections.checklists.corrections import linked
from inspections.checklists.models import WeldingReading
from inspections.ndt.models import Repair
from inspections.requirements.agreements import taken_back
from inspections.requirements.records import WeldRecord
from inspections.rules.book import RuleBook
from inspections.rules.checklists import Stage, clause_of
from inspections.rules.owed import ENGINEER, Owed, State
from inspections.rules.readings import OUTSIDE_THE_TABLE, Compared, compare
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
    def doubts(self) -> list[Text]:
        return [item.text for item in self.compared if item.limit == OUTSIDE_THE_TABLE]

    @property
    def is_within(self) -> bool | None:
        """None where nothing is outside, but there is no WPS or table to say that it is inside."""
        return False if self.faults else True if self.wps and not self.doubts else None

    @property
    def failing(self) -> set[str]:
        return (
            set() if self.reading.is_void else {item.name for item in self.compared if item.within is False}
        )

    @property
    def finding(self) -> Text:
        return Text("{day}: {faults}", day=self.reading.day, faults=self.faults + self.doubts)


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
    readings = WeldingReading.objects.filter(weld_id__in=[record.weld.pk for record in records])
    in_order = linked(readings.select_related("weld").order_by("day", "pk"))
    judged, faults = {one.reading: one for one in judge_readings(project, book, in_order)}, defaultdict(list)
    for reading, one in judged.items():
        if correction := getattr(reading, "superseded_by", None):
            if one.failing - judged[correction].failing - judged[reading.last].failing:
                code, finding = f"withdrawn-reading-{reading.pk}", Text("{facts}.", facts=one.finding)
                yield (
                    reading.weld_id,
                    taken_back(code, finding, correction.correction_reason, correction.entered_by_id),
                )
        elif not reading.is_void and (one.faults or one.doubts):
            faults[reading.weld_id].append(one.finding)
    for weld_id, found in faults.items():
        stage = Stage.DURING_WELDING
        title, reason = N_("Readings outside the limits"), Text("{facts}.", facts=found)
        yield weld_id, Owed(stage.value, title, State.FLAGGED, ENGINEER, clause_of(book, stage), reason)
