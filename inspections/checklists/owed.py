"""The requirement rows of the checklists: at most one for each stage of a weld, and one for a piece."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from django.urls import reverse

from inspections.checklists.models import IN_FORCE, ChecklistRecord, DeclaredTask, FitUpRelaxation, ReadyCall
from inspections.checklists.readings import reading_rows
from inspections.credentials.queries import Certified
from inspections.requirements.records import WeldRecord
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import FIT_UPS, Look, Stage, Standing, Task
from inspections.rules.facts import WeldFacts
from inspections.rules.owed import CONTRACTOR, Owed, State
from inspections.rules.plan import cannot_be_planned
from inspections.rules.schedule import VT
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Project
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

PIECE_SOURCE = "piece-checklist"
ROW_TITLES = {Stage.BEFORE_WELDING: N_("Checks before welding"), Stage.OTHER: N_("Other inspections")}
# A piece's page for each stage, below the address of the checklists.
SHEETS = {Stage.BEFORE_WELDING: "before-welding", Stage.OTHER: "after-welding"}


class Evidence:
    """The standing records and the latest calls of some welds or pieces, by (id, stage)."""

    def __init__(self, project: Project, key: str, **wanted: Any) -> None:
        self.records: dict[tuple[int, str], list[ChecklistRecord]] = defaultdict(list)
        for record in ChecklistRecord.objects.filter(IN_FORCE, **wanted):
            self.records[getattr(record, key), record.stage].append(record)
        calls = ReadyCall.objects.filter(**wanted).order_by("pk")
        self.calls = {(getattr(call, key), call.stage): call for call in calls}
        self.certified = Certified(project)

    def look(self, record: ChecklistRecord) -> Look:
        return record.look(self.certified.objection(record.inspector_id, VT, record.day))


def weld_rows(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Owed]]:
    evidence = Evidence(project, "weld_id", weld_id__in=[record.weld.pk for record in records])
    relaxations = defaultdict(list)
    for relaxation in FitUpRelaxation.objects.filter(project=project):
        relaxations[relaxation.welder_id].append(relaxation)
    home = reverse("checklists", args=[project.code])

    @cache
    def performed(stage: Stage, facts: WeldFacts) -> list[Task]:
        return [task for task in rules.weld_tasks(book, stage, facts) if task.is_performed]

    for record in records:
        weld = record.weld
        is_relaxed = bool(record.welder_ids) and all(
            any(relaxation.covers(weld) for relaxation in relaxations[welder_id])
            for welder_id in record.welder_ids
        )
        for stage, sheet in SHEETS.items():
            tasks, found = performed(stage, record.facts), evidence.records.get((weld.pk, stage), [])
            call = evidence.calls.get((weld.pk, stage))
            if stage == Stage.OTHER and record.facts.conditions is None:
                standing = Standing(State.UNPLANNED, CONTRACTOR)
                yield weld.pk, _row(book, stage, cannot_be_planned(("conditions",)), standing)
            elif tasks or any(one.failed for one in found):
                if stage == Stage.BEFORE_WELDING:
                    standing = _before_welding(book, record, tasks, evidence, call, is_relaxed)
                else:
                    standing = _after_welding(book, record, tasks, evidence, call)
                link = "" if standing.state == State.UNPLANNED else f"{home}pieces/{weld.piece_id}/{sheet}/"
                yield weld.pk, _row(book, stage, _reason(tasks), standing, link, call)
    yield from reading_rows(project, book, records)


def _is_welded(record: WeldRecord) -> bool:
    return bool(record.welder_ids or record.weld.weld_date)


def _before_welding(
    book: RuleBook,
    record: WeldRecord,
    tasks: list[Task],
    evidence: Evidence,
    call: ReadyCall | None,
    is_relaxed: bool,
) -> Standing:
    weld, looks = record.weld, []
    found = evidence.records.get((weld.pk, Stage.BEFORE_WELDING), [])
    undated = Text("The date of welding is not recorded, so the checklist may have come after it.")
    for one in found:
        look = evidence.look(one)
        if weld.weld_date and one.day > weld.weld_date:
            late = Text(
                "Checked on {day}, after the welding on {welded}.", day=one.day, welded=weld.weld_date
            )
            look = replace(look, objection=late)
        elif (
            not weld.weld_date
            and record.welder_ids
            and one.entered_at > (weld.completed_at or one.entered_at)
        ):
            look = replace(look, objection=look.objection or undated)
        looks.append(look)
    mended_after = call.after_record if call else None
    standing = rules.standing(book, tasks, looks, overtaken=_is_welded(record), mended_after=mended_after)
    if standing.state == State.DUE and not looks and not call:
        return Standing(State.WAITING, CONTRACTOR, Text("Not yet presented for inspection."))
    if standing.note == undated:
        return Standing(State.UNPLANNED, CONTRACTOR, undated)
    if standing.state == State.FLAGGED and is_relaxed:
        held = [task for task in tasks if task.code not in FIT_UPS]
        relaxed = rules.standing(book, held, looks, overtaken=True)
        observed = Text("The welder's fit-ups were only observed, under a relaxation.")
        return Standing(State.PASSED_OVER, note=observed) if relaxed == rules.ACCEPTED else relaxed
    return standing


def _after_welding(
    book: RuleBook, record: WeldRecord, tasks: list[Task], evidence: Evidence, call: ReadyCall | None
) -> Standing:
    made_on, looks = record.made_on(len(record.repairs)), []
    for one in evidence.records.get((record.weld.pk, Stage.OTHER), []):
        look = evidence.look(one)
        if made_on and one.day < made_on:
            look = replace(
                look, objection=Text("The result is dated before the welding on {day}.", day=made_on)
            )
        looks.append(look)
    standing = rules.standing(book, tasks, looks, mended_after=call.after_record if call else None)
    if not record.welder_ids and standing.state != State.REJECTED:
        return Standing(State.WAITING, CONTRACTOR, Text("Not welded yet."))
    return standing


def piece_rows(write: Write, piece_ids: set[int]) -> None:
    project, book = write.project, project_book(write.project)
    home = reverse("checklists", args=[project.code])
    for ids in batches(piece_ids):
        evidence = Evidence(project, "piece_id", piece_id__in=ids, weld=None)
        declared = set(DeclaredTask.objects.filter(piece_id__in=ids).values_list("piece_id", "task"))
        known, subjects = rules.tasks_of(book, Stage.OTHER), []
        for piece in Piece.objects.filter(pk__in=ids):
            key, rows = (piece.pk, Stage.OTHER.value), []
            tasks = [task for task in known if task.is_performed and (piece.pk, task.code) in declared]
            looks, call = (
                [evidence.look(one) for one in evidence.records.get(key, [])],
                evidence.calls.get(key),
            )
            if tasks or any(look.failed for look in looks):
                standing = rules.standing(
                    book, tasks, looks, mended_after=call.after_record if call else None
                )
                link = f"{home}pieces/{piece.pk}/other/"
                rows.append(_row(book, Stage.OTHER, _reason(tasks), standing, link, call))
            subjects.append(Subject(piece.pk, piece, "", rows))
        store_owed(write, PIECE_SOURCE, subjects)


def _reason(tasks: Sequence[Task]) -> Text:
    return rules.listed([task.code for task in tasks]) if tasks else Text("An inspector found a fault.")


def _row(
    book: RuleBook,
    stage: Stage,
    reason: Text,
    standing: Standing,
    link: str = "",
    call: ReadyCall | None = None,
) -> Owed:
    return Owed(
        code=stage.value,
        title=ROW_TITLES[stage],
        state=standing.state,
        owner=standing.owner,
        clause=rules.clause_of(book, stage),
        reason=reason,
        note=standing.note,
        link=link,
        wanted_on=call.called_on if call else None,
    )
