"""A piece's checklists, and what they add to the pages of welds and pieces."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.checklists import forms, owed, queries, services, sheets
from inspections.checklists.pages import task_page
from inspections.checklists.readings import judge_readings
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.checklists import Stage
from inspections.rules.facts import DEFECTS
from inspections.rules.owed import State
from inspections.welds.models import Piece, Weld, choices
from qa_project.core.access import INSPECTORS
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, project_view
from qa_project.kit.messages import InputError, Text


@project_view()
def before_welding(request: ProjectRequest, piece_id: int) -> HttpResponse:
    form = forms.BeforeWeldingForm(request.project, **bound(request))
    return _sheet(
        request, piece_id, Stage.BEFORE_WELDING, form, sheets.finish_before_welding, ["day", "welder"]
    )


@project_view()
def after_welding(request: ProjectRequest, piece_id: int) -> HttpResponse:
    form = forms.AfterWeldingForm(request.project, **bound(request))
    sitting = ["day", "equipment", "report_number"]
    return _sheet(request, piece_id, Stage.AFTER_WELDING, form, sheets.finish_after_welding, sitting)


def _sheet(
    request: ProjectRequest,
    piece_id: int,
    stage: Stage,
    form: Any,
    finish: Callable[..., Any],
    sitting: list[str],
) -> HttpResponse:
    piece, book = find(request, Piece, piece_id), project_book(request.project)
    lines = sheets.sheet_lines(book, stage, sheets.welds_of(piece))
    tasks = list(dict.fromkeys(task for line in lines for task in line.tasks))
    called_stage = stage if stage == Stage.BEFORE_WELDING else Stage.OTHER
    inspects = bool(request.roles.intersection(INSPECTORS))
    # Where the contractor has presented some fit-ups, the rest are plainly not ready.
    none_presented = stage == Stage.BEFORE_WELDING and not any(line.is_due(stage) for line in lines)
    next_state = State.WAITING if none_presented else State.DUE
    shown = [_shown(request, line, called_stage, inspects, next_state) for line in lines]
    return form_page(
        request,
        form,
        lambda data: finish(request.user, request.project, **data),
        title=_(rules.STAGE_TITLES[stage]),
        back=piece.get_absolute_url(),
        template="checklists/sheet.html",
        piece=piece,
        stage=stage.value,
        called_stage=called_stage.value,
        clause=rules.clause_of(book, stage),
        tasks=[(task, _(task.title)) for task in tasks],
        lines=shown,
        inspects=inspects,
        may_call=request.roles.intersection([Role.CONTRACTOR, Role.QC])
        and any(s["is_callable"] for s in shown),
        defects=choices(DEFECTS) if stage == Stage.AFTER_WELDING else (),
        sitting_fields=[form[name] for name in sitting],
    )


def _shown(
    request: ProjectRequest, line: sheets.SheetLine, called_stage: Stage, inspects: bool, next_state: State
) -> dict[str, Any]:
    """A weld starts ticked only where its inspection is the plain next step."""
    typed, pk = request.POST, line.weld.pk
    own = {row.state for row in line.rows if row.code == called_stage}
    is_before = called_stage == Stage.BEFORE_WELDING
    is_callable = State.REJECTED in own or (is_before and State.WAITING in own)
    is_next = any(row.state == next_state for row in line.rows)
    failed, note, defect = (
        typed.getlist(f"failed-{pk}"),
        typed.get(f"note-{pk}", ""),
        typed.get(f"defect-{pk}", ""),
    )
    can_be_ticked = bool(is_before or line.weld.welders.all()) if inspects else is_callable
    return {
        "weld": line.weld,
        "rows": line.rows,
        "tasks": [(task.code, _(task.title), task.code in failed) for task in line.tasks],
        "is_callable": is_callable,
        "can_be_ticked": can_be_ticked and request.roles.intersection([Role.CONTRACTOR, *INSPECTORS]),
        "is_ticked": str(pk) in typed.getlist("welds") if typed else is_next if inspects else is_callable,
        "is_open": bool(failed or note or defect),
        "note": note,
        "defect": defect,
    }


@project_view(Role.CONTRACTOR, Role.QC)
def ready(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    form = forms.ReadyForm(request.project, request.POST)

    def call() -> None:
        if not form.is_valid():
            raise InputError(Text("None of this is waiting for the contractor."))
        services.call_inspector(request.user, **form.cleaned_data)

    return act(request, call, back=piece.get_absolute_url(), done=_("The inspectors are told."))


@project_view()
def other_inspections(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    return task_page(
        request,
        forms.PieceCheckForm(request.project, **bound(request)),
        rules.tasks_of(project_book(request.project), Stage.OTHER),
        lambda data: services.record_check(
            request.user, request.project, stage=Stage.OTHER, piece=piece, **data
        ),
        template="checklists/other.html",
        title=_("Other inspections"),
        subject=piece,
        back=piece.get_absolute_url(),
        piece=piece,
        row=piece.requirements.filter(source=owed.PIECE_SOURCE, code=Stage.OTHER).first(),
        read_only=not request.roles.intersection(INSPECTORS),
    )


def weld_panel(request: ProjectRequest, weld: Weld) -> dict[str, Any]:
    project = request.project
    readings = weld.readings.select_related("weld", "inspector", "superseded_by").order_by("-pk")
    return {
        "records": queries.with_objections(
            project, queries.listed_records().filter(weld=weld).order_by("-pk")
        ),
        "readings": judge_readings(project, project_book(project), readings),
    }


def piece_panel(request: ProjectRequest, piece: Piece) -> dict[str, Any]:
    records = queries.listed_records().filter(piece=piece, weld=None).order_by("-pk")
    declare = f"{reverse('tasks-declare', args=[request.project.code])}?pieces={piece.pk}"
    return {
        "declared": piece.declared_tasks.order_by("pk"),
        "row": piece.requirements.filter(source=owed.PIECE_SOURCE, code=Stage.OTHER).first(),
        "records": queries.with_objections(request.project, records),
        "declare_url": declare if request.roles.intersection(services.DECLARE) else "",
    }
