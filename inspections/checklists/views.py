from collections import Counter, defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.checklists import forms, queries, relaxation, services, unrecorded
from inspections.checklists.filters import OpenPieceFilter, RecordFilter
from inspections.checklists.models import ChecklistRecord, DeclaredTask, WeldingReading
from inspections.checklists.pages import correction_page, task_page
from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rules import checklists as rules
from inspections.rules.checklists import ROUND, Stage
from inspections.rules.owed import OPEN
from inspections.rules.schedule import VT
from inspections.welds.models import Piece, Weld, Welder
from inspections.wps.queries import Revisions
from qa_project.core.access import INSPECTORS
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import (
    PAGE_SIZE,
    ProjectRequest,
    act,
    bound,
    find,
    form_page,
    paginate,
    picked,
    project_view,
)

CODES = (Stage.BEFORE_WELDING, VT, Stage.OTHER)


def _url(request: ProjectRequest, name: str) -> str:
    return reverse(name, args=[request.project.code])


@project_view()
def open_pieces(request: ProjectRequest) -> HttpResponse:
    rows = Requirement.objects.filter(project=request.project, code__in=CODES, state__in=OPEN)
    filters, pieces = OpenPieceFilter.for_page(request, Piece.objects.filter(pk__in=rows.values("piece_id")))
    page = paginate(request, pieces, ["sort_key", "pk"])
    counts: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for piece_id, weld_id, code, state in rows.filter(piece__in=page.rows).values_list(
        "piece_id", "weld_id", "code", "state"
    ):
        sheet = code if code == Stage.BEFORE_WELDING else Stage.AFTER_WELDING if weld_id else Stage.OTHER
        counts[piece_id, sheet][state] += 1

    def cell(piece: Piece, sheet: Stage) -> list[tuple[str, int]]:
        return [(state, counts[piece.pk, sheet][state]) for state in OPEN if counts[piece.pk, sheet][state]]

    sheets = (Stage.BEFORE_WELDING, Stage.AFTER_WELDING, Stage.OTHER)
    lines = [
        (piece, [(f"checklist-{s}", _(rules.STAGE_TITLES[s]), cell(piece, s)) for s in sheets])
        for piece in page.rows
    ]
    return render(request, "checklists/pieces.html", {"filters": filters, "page": page, "lines": lines})


@project_view()
def record_list(request: ProjectRequest) -> HttpResponse:
    filters, records = RecordFilter.for_page(request, queries.listed_records())
    page = paginate(request, records)
    context = {
        "filters": filters,
        "page": page,
        "records": queries.with_objections(request.project, page.rows),
    }
    return render(request, "checklists/records.html", context)


@project_view(*INSPECTORS)
def correct_record(request: ProjectRequest, checklistrecord_id: int) -> HttpResponse:
    original = find(request, ChecklistRecord, checklistrecord_id)
    tasks = services.tasks_allowed(project_book(request.project), original.stage)
    return correction_page(request, original, forms.ChecklistCorrectionForm, services.correct_check, tasks)


@project_view()
def round_list(request: ProjectRequest) -> HttpResponse:
    days = queries.work_days(request.project, project_book(request.project))
    missed = [day for day in days if day.missing]
    only_missed = "missed" in request.GET
    page = Paginator(missed if only_missed else days, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(
        request, "checklists/rounds.html", {"days": page, "missed": len(missed), "only_missed": only_missed}
    )


@project_view(*INSPECTORS)
def new_round(request: ProjectRequest) -> HttpResponse:
    return task_page(
        request,
        forms.RoundForm(request.project, **bound(request)),
        rules.round_tasks(project_book(request.project)),
        lambda data: services.record_check(request.user, request.project, stage=ROUND, **data),
        title=_("Daily round"),
        intro=_("Mark what you saw. Work does not wait for these tasks."),
        back=_url(request, "rounds"),
    )


@project_view(*INSPECTORS)
def new_reading(request: ProjectRequest, weld_id: int) -> HttpResponse:
    weld = find(request, Weld, weld_id)
    return form_page(
        request,
        forms.ReadingForm(request.project, initial={"weld": weld}, **bound(request)),
        lambda data: services.record_reading(request.user, **data),
        title=_("Readings during welding"),
        subject=weld,
        back=weld.get_absolute_url(),
        template="checklists/reading.html",
        wps=Revisions(request.project).in_force(weld.wps, request.project.today()),
    )


@project_view(*INSPECTORS)
def correct_reading(request: ProjectRequest, weldingreading_id: int) -> HttpResponse:
    original = find(request, WeldingReading, weldingreading_id)
    return correction_page(request, original, forms.ReadingCorrectionForm, services.correct_reading)


@project_view(*services.DECLARE)
def declare(request: ProjectRequest) -> HttpResponse:
    pieces = picked(request, Piece.objects.all(), "pieces")
    return form_page(
        request,
        forms.DeclarationForm(request.project, initial={"pieces": pieces}, **bound(request)),
        lambda data: services.declare(request.user, request.project, **data),
        title=_("Declare other inspections"),
        subject=", ".join(piece.mark for piece in pieces),
        intro=_("For what the drawings call for and no weld's conditions imply."),
        back=pieces[0].get_absolute_url() if len(pieces) == 1 else _url(request, "checklists"),
    )


@project_view(Role.QA, Role.ENGINEER)
def withdraw_task(request: ProjectRequest, declaredtask_id: int) -> HttpResponse:
    declared = find(request, DeclaredTask, declaredtask_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw_task(request.user, declared, **data),
        title=_("Withdraw a declared inspection"),
        subject=declared.piece,
        intro=declared.get_task_display(),
        back=declared.piece.get_absolute_url(),
    )


@project_view()
def relaxation_list(request: ProjectRequest) -> HttpResponse:
    book = project_book(request.project)
    page = paginate(request, Welder.objects.filter(project=request.project), ["key", "pk"])
    context = {
        "page": page,
        "needed": rules.run_needed(book),
        "standings": relaxation.standings(request.project, book, page.rows),
        "may_relax": request.roles.intersection(relaxation.roles_that_relax(book)),
    }
    return render(request, "checklists/relaxations.html", context)


@project_view(*INSPECTORS)
def relax(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    done = _("From now on, this welder's fit-ups are observed in the daily round.")
    return act(
        request, lambda: relaxation.relax(request.user, welder), back=_url(request, "relaxations"), done=done
    )


@project_view(*INSPECTORS, Role.ENGINEER)
def restore(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: relaxation.restore(request.user, welder, **data),
        title=_("End the relaxation"),
        subject=welder,
        back=_url(request, "relaxations"),
    )


@project_view()
def unrecorded_list(request: ProjectRequest) -> HttpResponse:
    project = request.project
    filters = forms.UnrecordedFilterForm(project, request.GET)
    wanted: dict[str, Any] = filters.cleaned_data if filters.is_valid() else {}
    rows = unrecorded.unrecorded_rows(project, **wanted) if wanted else Requirement.objects.none()
    count = rows.count()
    return form_page(
        request,
        forms.UnrecordedDecisionForm(project, initial=wanted | {"count": count}, **bound(request)),
        lambda data: unrecorded.dispose_unrecorded(request.user, project, **data),
        title=_("Checklists"),
        back=request.get_full_path(),
        template="checklists/unrecorded.html",
        filters=filters,
        count=count,
        most=unrecorded.MOST_DECIDED_AT_ONCE,
        page=paginate(request, rows.select_related("weld", "piece"), ["sort_key", "pk"]),
    )
