from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.nonconformances import queries, services
from inspections.nonconformances.forms import NonconformanceForm
from inspections.nonconformances.models import TURNS, Nonconformance, NonconformanceStep
from inspections.nonconformances.moves import Move, moves_for
from inspections.nonconformances.origins import FINDINGS, origin_in, origin_of, still_owed
from inspections.nonconformances.owed import NEXT_STEPS
from inspections.requirements.models import Requirement
from inspections.welds.models import Piece, Weld
from qa_project.core.access import INSPECTORS, require_role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, picked, project_view
from qa_project.kit.text import clean

SHOWN_BESIDE_A_RECORD = 30


@project_view()
def nonconformance_list(request: ProjectRequest) -> HttpResponse:
    filters, found = queries.NonconformanceFilter.for_page(request, queries.listed())
    return render(
        request, "nonconformances/list.html", {"filters": filters, "page": paginate(request, found)}
    )


@project_view(*INSPECTORS)
def new_nonconformance(request: ProjectRequest) -> HttpResponse:
    """`?requirement=` or `?weld=` gives an id, and `?piece=` a mark."""
    row = next(iter(picked(request, Requirement.objects.all(), "requirement")), None)
    weld = next(iter(picked(request, Weld.objects.all(), "weld")), None)
    initial = {
        "requirement": row,
        "weld": weld,
        "piece": clean(request.GET.get("piece", "")),
        "client_id": uuid4(),
    }
    if row:
        initial |= {"title": row.shown_title, "clause": row.clause}
    origin = origin_in(row)
    if origin and origin.rejection and origin.rejection.defect:
        initial["title"] = f"{origin.rejection.get_defect_display()} ({origin.rejection.code})"
    form = NonconformanceForm(request.project, initial=initial, **bound(request))
    if row or weld:
        del form.fields["piece"]
    else:
        form.fields["piece"].required = True
    return form_page(
        request,
        form,
        lambda data: services.raise_nonconformance(request.user, request.project, **data),
        title=_("Raise a nonconformance"),
        back=reverse("nonconformances", args=[request.project.code]),
        template="nonconformances/form.html",
        subject=row.subject_label if row else weld,
        finding=origin.finding if origin else None,
        submit=_("Raise a nonconformance"),
    )


def _standing(nonconformance: Nonconformance) -> dict[str, Any]:
    origin = origin_of(nonconformance) if nonconformance.is_open else None
    return {
        "nonconformance": nonconformance,
        "finding": origin.finding if origin else nonconformance.finding,
        "finding_stands": origin is not None,
        "rows": still_owed(nonconformance) if nonconformance.is_open and nonconformance.remedy else [],
    }


@project_view()
def nonconformance_page(request: ProjectRequest, nonconformance_id: int) -> HttpResponse:
    nonconformance = find(request, queries.in_full(), nonconformance_id)
    moves = [
        (move, reverse(f"nonconformance-{move.name}", args=[request.project.code, nonconformance.pk]))
        for move in moves_for(nonconformance, request.roles)
    ]
    context = {"moves": moves, "next_step": NEXT_STEPS.get(nonconformance.state), **_standing(nonconformance)}
    return render(request, "nonconformances/nonconformance.html", context)


@project_view(*services.PARTIES)
def make_move(request: ProjectRequest, nonconformance_id: int, move: Move) -> HttpResponse:
    require_role(request.roles, move.roles)
    nonconformance = find(request, queries.in_full(), nonconformance_id)
    last = list(nonconformance.steps.all())[-1]
    initial = {"seen": services.version_of(nonconformance)}
    if last.kind == NonconformanceStep.Kind.PROPOSED:
        initial["remedy"] = last.remedy
    return form_page(
        request,
        move.form(request.project, initial=initial, **bound(request)),
        lambda data: move.service(request.user, nonconformance, **data),
        title=move.label,
        back=nonconformance.get_absolute_url(),
        template="nonconformances/form.html",
        subject=nonconformance,
        intro=move.intro,
        submit=move.label if move.awaited_in else None,
        step=last,
        **_standing(nonconformance),
    )


def record_panel(request: ProjectRequest, record: Weld | Piece) -> dict[str, Any] | None:
    """Its nonconformances, and the rejections and flags from which an inspector can raise one."""
    found = list(queries.listed().filter(**{str(record._meta.model_name): record}).order_by("-pk"))
    may_raise = any(role in request.roles for role in INSPECTORS)
    taken = {
        (one.origin_source, one.origin_subject_id, one.origin_code) for one in found if one.state in TURNS
    }
    rows = record.requirements.filter(state__in=FINDINGS).order_by("sort_key", "pk") if may_raise else ()
    findings = [row for row in rows if (row.source, row.subject_id, row.code) not in taken]
    if not (found or may_raise):
        return None
    return {
        "nonconformances": found[:SHOWN_BESIDE_A_RECORD],
        "findings": findings[:SHOWN_BESIDE_A_RECORD],
        "may_raise": may_raise,
        "record": record,
        "is_weld": isinstance(record, Weld),
    }
