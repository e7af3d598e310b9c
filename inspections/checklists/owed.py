"""The requirement rows of a weld's checklists: one for each stage, and one for each rejection taken back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache

from django.urls import reverse

from inspections.checklists.evidence import Checklist, Evidence
from inspections.checklists.models import ChecklistRecord, FitUpRelaxation
from inspections.checklists.pieces import piece_rows
from inspections.checklists.readings import reading_rows
from inspections.checklists.rows import NOT_WELDED, PIECE_SOURCE, ROW_TITLES, reason_for, stage_row
from inspections.checklists.seen import change_of_weld
from inspections.ndt.models import Repair
from inspections.nonconformances.remedies import replacements_ordered
from inspections.requirements.records import WeldRecord
from inspections.requirements.reworks import reworked_since
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import FIT_UPS, NEVER_RECORDED, Look, Stage, Standing, Task
from inspections.rules.facts import WeldFacts
from inspections.rules.owed import CONTRACTOR, Owed, State
from inspections.rules.plan import cannot_be_planned
from qa_project.core.models import Project
from qa_project.kit.messages import Text

__all__ = ["PIECE_SOURCE", "ROW_TITLES", "SHEETS", "Evidence", "piece_rows", "weld_rows"]

# A piece's page for each stage, below the address of the checklists.
SHEETS = {Stage.BEFORE_WELDING: "before-welding", Stage.OTHER: "after-welding"}
_UNDATED = Text("The date of welding is not recorded, so the checklist may have come after it.")


def weld_rows(project: Project, book: RuleBook, records: Sequence[WeldRecord]) -> Iterator[tuple[int, Owed]]:
    evidence = Evidence(project, "weld_id", weld_id__in=[record.weld.pk for record in records])
    ordered = replacements_ordered([record.weld.pk for record in records if _replacement(record)])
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
            tasks = performed(stage, record.facts)
            if stage == Stage.OTHER and record.facts.conditions is None:
                standing = Standing(State.UNPLANNED, CONTRACTOR)
                yield weld.pk, stage_row(book, stage, cannot_be_planned(("conditions",)), standing)
                continue
            if not tasks and (weld.pk, stage) not in evidence.records:
                continue
            if stage == Stage.BEFORE_WELDING:
                checklist = _fit_up(book, record, tasks, evidence, ordered[weld.pk])
                standing = _before_welding(record, checklist, is_relaxed)
            else:
                checklist = _finish(book, record, tasks, evidence)
                standing = checklist.standing()
                if not record.welder_ids and standing.state != State.REJECTED:
                    standing = NOT_WELDED
            if checklist.is_owed:
                link = "" if standing.state == State.UNPLANNED else f"{home}pieces/{weld.piece_id}/{sheet}/"
                yield weld.pk, stage_row(book, stage, reason_for(tasks), standing, link, checklist.call)
            yield from ((weld.pk, row) for row in checklist.withdrawals())
    yield from reading_rows(project, book, records)


def _replacement(record: WeldRecord) -> Repair | None:
    return next((repair for repair in reversed(record.repairs) if repair.replaces), None)


def _fit_up(
    book: RuleBook, record: WeldRecord, tasks: list[Task], evidence: Evidence, ordered: list[datetime]
) -> Checklist:
    """A repair fills a cavity in the joint as it was fitted. A replacement has a joint of its own."""
    weld, key = record.weld, (record.weld.pk, Stage.BEFORE_WELDING.value)
    found, welded_on, not_before = evidence.records.get(key, []), weld.weld_date, None
    logged_at = weld.completed_at if record.welder_ids else None
    if repair := _replacement(record):
        since = max((at for at in ordered if at <= repair.entered_at), default=repair.entered_at)
        found = [one for one in found if one.first.entered_at > since]
        welded_on, logged_at, not_before = (
            repair.repaired_on,
            repair.entered_at,
            record.made_on(repair.number - 1),
        )

    def look(one: ChecklistRecord) -> Look:
        seen = replace(evidence.look(one), outdated=change_of_weld(one.first.facts_seen, weld))
        if welded_on and one.day > welded_on:
            late = Text("Checked on {day}, after the welding on {welded}.", day=one.day, welded=welded_on)
            return replace(seen, objection=late)
        if not_before and one.day < not_before:
            early = Text("The result is dated before the welding on {day}.", day=not_before)
            return replace(seen, objection=early)
        if not welded_on and logged_at and one.entered_at > logged_at:
            return replace(seen, objection=seen.objection or _UNDATED)
        return seen

    return Checklist(book, tasks, found, look, evidence.calls.get(key))


def _before_welding(record: WeldRecord, checklist: Checklist, is_relaxed: bool) -> Standing:
    standing = checklist.standing(overtaken=bool(record.welder_ids or record.weld.weld_date))
    if standing.state == State.DUE and not checklist.looks and not checklist.call:
        return Standing(State.WAITING, CONTRACTOR, Text("Not yet presented for inspection."))
    if standing.note == _UNDATED:
        return Standing(State.UNPLANNED, CONTRACTOR, _UNDATED)
    if repair := _replacement(record):
        unseen = Text(
            "The weld was made anew as {repair}, with no record of this checklist.", repair=str(repair)
        )
        return replace(standing, note=unseen) if standing.note == Text(NEVER_RECORDED) else standing
    if standing.state == State.FLAGGED and is_relaxed:
        held = [task for task in checklist.tasks if task.code not in FIT_UPS]
        relaxed = replace(checklist, tasks=held).standing(overtaken=True)
        observed = Text("The welder's fit-ups were only observed, under a relaxation.")
        return Standing(State.PASSED_OVER, note=observed) if relaxed == rules.ACCEPTED else relaxed
    return standing


def _finish(book: RuleBook, record: WeldRecord, tasks: list[Task], evidence: Evidence) -> Checklist:
    key, made_on = (record.weld.pk, Stage.OTHER.value), record.made_on(record.last_welded)
    welded = record.repairs[record.last_welded - 1] if record.last_welded else None

    def look(one: ChecklistRecord) -> Look:
        outdated = change_of_weld(one.first.facts_seen, record.weld)
        outdated = outdated or reworked_since(record.reworks, one.day, one.first.entered_at)
        if made_on and one.day < made_on:
            outdated = Text("The result is dated before the welding on {day}.", day=made_on)
        elif welded and one.first.entered_at < welded.entered_at:
            outdated = Text("Retest after repair {repair}.", repair=str(welded))
        return replace(evidence.look(one), outdated=outdated)

    reworked_at = record.repairs[-1].entered_at if record.repairs else None
    return Checklist(book, tasks, evidence.records.get(key, []), look, evidence.calls.get(key), reworked_at)
