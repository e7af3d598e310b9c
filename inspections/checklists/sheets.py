"""One stage for many welds at once: all are in order but for the exceptions marked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from uuid import UUID, uuid4, uuid5

from django.db.models import QuerySet

from inspections.checklists import entries
from inspections.checklists.models import ChecklistRecord
from inspections.checklists.services import CheckDraft, add_checks
from inspections.ndt.models import Inspection, Verdict
from inspections.ndt.results import ResultDraft
from inspections.ndt.services import add_results
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import VISUAL_ACCEPTANCE, Stage, Task
from inspections.rules.facts import DEFECTS
from inspections.rules.owed import State
from inspections.rules.schedule import VT
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import writing
from qa_project.core.models import Project, User
from qa_project.kit import catalogs
from qa_project.kit.messages import InputError, Text


@dataclass(frozen=True)
class Fault:
    """What was not in order on one weld."""

    failed: Sequence[str] = ()
    note: str = ""
    defect: str = ""


@dataclass
class SheetLine:
    weld: Weld
    tasks: list[Task]
    rows: list[Requirement] = field(default_factory=list)

    def is_due(self, code: str) -> bool:
        return any(row.code == code and row.state == State.DUE for row in self.rows)


def sheet_lines(book: RuleBook, stage: Stage, welds: Iterable[Weld]) -> list[SheetLine]:
    """After welding, a weld's "other" inspections are on the same sheet as its visual one."""
    is_after = stage == Stage.AFTER_WELDING
    lines = {}
    for weld in welds:
        tasks = rules.weld_tasks(book, stage, weld.facts)
        if is_after:
            # A failure becomes a repair, which a dirty weld or a faint stamp does not call for.
            tasks = [task for task in tasks if task.is_performed or task.code == VISUAL_ACCEPTANCE]
            tasks += rules.weld_tasks(book, Stage.OTHER, weld.facts)
        lines[weld.pk] = SheetLine(weld, tasks)
    codes = [VT, Stage.OTHER] if is_after else [stage]
    for row in Requirement.objects.filter(weld_id__in=list(lines), code__in=codes).order_by("pk"):
        lines[row.subject_id].rows.append(row)
    return list(lines.values())


def welds_of(piece: Piece) -> QuerySet[Weld]:
    return piece.welds.prefetch_related("welders").order_by("sort_key")


def finish_before_welding(
    user: User,
    project: Project,
    *,
    welds: Iterable[Weld],
    day: date,
    exceptions: Mapping[int, Fault] | None = None,
    welder: Welder | None = None,
    client_id: UUID | None = None,
) -> list[ChecklistRecord]:
    """All or nothing. `exceptions` are by weld id."""
    sheet_id, drafts = client_id or uuid4(), []
    with writing(user, project, *INSPECTORS) as write:
        for line, fault in _checked(project, Stage.BEFORE_WELDING, welds, exceptions or {}):
            draft = _check(Stage.BEFORE_WELDING, line, fault, day, sheet_id)
            draft.welder = welder
            drafts.append(draft)
        return add_checks(write, drafts)


def finish_after_welding(
    user: User,
    project: Project,
    *,
    welds: Iterable[Weld],
    day: date,
    exceptions: Mapping[int, Fault] | None = None,
    client_id: UUID | None = None,
    **sitting: Any,
) -> tuple[list[Inspection], list[ChecklistRecord]]:
    """Records each weld's VT result, and its other inspections where it owes any. All or nothing."""
    sheet_id, results, checks = client_id or uuid4(), [], []
    with writing(user, project, *INSPECTORS) as write:
        book = project_book(project)
        checked = _checked(project, Stage.AFTER_WELDING, welds, exceptions or {})
        ours = {"project": project, "client_id__in": [_own_id(sheet_id, line) for line, _fault in checked]}
        sent_results = set(Inspection.objects.filter(**ours).values_list("weld_id", flat=True))
        sent_checks = set(ChecklistRecord.objects.filter(**ours).values_list("weld_id", flat=True))
        for line, fault in checked:
            check = _check(Stage.OTHER, line, fault, day, sheet_id)
            visual = [code for code in fault.failed if code not in check.failed]
            is_open = any(row.code == Stage.OTHER and row.is_open for row in line.rows)
            wants_check = bool(check.failed or (is_open and check.passed))
            wants_result = bool(visual) or line.is_due(VT) or not wants_check or not line.weld.welders.all()
            if line.weld.pk in sent_results | sent_checks:  # a repeat: the rows have moved on since
                wants_result, wants_check = line.weld.pk in sent_results, line.weld.pk in sent_checks
            if wants_result:
                values = _findings(project, book, fault, visual) | sitting
                results.append(
                    ResultDraft(line.weld, VT, inspected_on=day, client_id=check.client_id, **values)
                )
            if wants_check:
                checks.append(check)
        return add_results(write, results), add_checks(write, checks)


def _checked(
    project: Project, stage: Stage, welds: Iterable[Weld], exceptions: Mapping[int, Fault]
) -> list[tuple[SheetLine, Fault]]:
    ids = {weld.pk for weld in welds}
    stored = (
        Weld.objects.filter(project=project, pk__in=ids).select_related("piece").prefetch_related("welders")
    )
    lines = sheet_lines(project_book(project), stage, stored.order_by("sort_key"))
    if len(lines) < len(ids):
        raise InputError(Text("This project has no such weld."), "welds")
    if not ids.issuperset(exceptions):
        raise InputError(Text("An exception is marked on a weld that is not ticked."), "exceptions")
    checked = [(line, exceptions.get(line.weld.pk, Fault())) for line in lines]
    for line, fault in checked:
        try:
            _check_fault(line, fault)
        except InputError as error:
            text = Text("Weld {weld}: {problem}", weld=line.weld.number, problem=error.text)
            raise InputError(text, "exceptions") from error
    return checked


def _check_fault(line: SheetLine, fault: Fault) -> None:
    entries.require_known(fault.failed, [task.code for task in line.tasks], "failed")
    if fault.defect:
        entries.require_known([fault.defect], list(DEFECTS), "defect")
        if not any(task.stage == Stage.AFTER_WELDING and task.code in fault.failed for task in line.tasks):
            raise InputError(Text("A defect is named, but no task of the visual inspection is marked."))
    elif VISUAL_ACCEPTANCE in fault.failed:
        raise InputError(Text("A rejection names its defect."))
    if fault.failed and not fault.note.strip():
        raise InputError(Text("Say what was wrong, and where."))
    if fault.note and not fault.failed:
        raise InputError(Text("A fault is described, but no task is marked as not in order."))


def _own_id(sheet_id: UUID, line: SheetLine) -> UUID:
    return uuid5(sheet_id, str(line.weld.pk))


def _check(stage: Stage, line: SheetLine, fault: Fault, day: date, sheet_id: UUID) -> CheckDraft:
    codes = [task.code for task in line.tasks if task.stage == stage]
    failed = [code for code in codes if code in fault.failed]
    return CheckDraft(
        stage,
        day,
        line.weld,
        passed=[code for code in codes if code not in failed],
        failed=failed,
        note=fault.note if failed else "",
        client_id=_own_id(sheet_id, line),
    )


def _findings(project: Project, book: RuleBook, fault: Fault, failed: list[str]) -> dict[str, Any]:
    if not failed:
        return {"code": VT, "verdict": Verdict.ACCEPTED}
    tasks = rules.listed(failed).render(catalogs.translator(project.language))
    return {
        "code": VT,
        "verdict": Verdict.REJECTED,
        "defect": fault.defect or ("size" if {"size", "reinforcing-fillets"} & set(failed) else "other"),
        "criterion": f"{book.name} {rules.clause_of(book, Stage.AFTER_WELDING)}",
        "note": f"{tasks} {fault.note}",
    }
