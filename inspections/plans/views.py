from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from design_checks.models import CheckRevision, DesignCheck
from inspections.plans import facts, queries, services, specification
from inspections.plans.filters import PlanFilter
from inspections.plans.forms import ONLY_FOR_APPLYING, PieceRangeForm, TickedPiecesForm
from inspections.plans.models import TASK_OF, PlannedConnection, PlannedPart
from inspections.plans.preview import Outcome, Preview
from inspections.plans.selection import BOTH, MOST_PIECES, PieceRange
from inspections.rulebook.queries import project_book
from inspections.welds.models import Piece
from qa_project.core.errors import Conflict
from qa_project.core.forms import ReasonForm
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, project_view, show_refusal
from qa_project.kit import display
from qa_project.kit.messages import InputError


def _may(request: ProjectRequest, roles: tuple[str, ...]) -> bool:
    return any(role in request.roles for role in roles)


@project_view()
def plan_list(request: ProjectRequest) -> HttpResponse:
    filters, found = PlanFilter.for_page(request, queries.listed())
    page = paginate(request, found, ("piece__sort_key", "pk"))
    return render(request, "plans/list.html", {"filters": filters, "page": page})


@project_view()
def plan_page(request: ProjectRequest, plannedconnection_id: int) -> HttpResponse:
    connection = find(request, queries.with_parts(), plannedconnection_id)
    declared, book = (
        queries.declared_on(request.project, [connection.piece_id]),
        project_book(request.project),
    )
    parts = list(connection.parts.all())
    is_superseded = connection.revision_id != connection.design_check.in_force_id
    is_behind = is_superseded or any(facts.is_missing(part, declared) for part in parts)
    is_critical = any((part.specified or {}).get("demand_critical") == "yes" for part in parts)
    context = {
        "connection": connection,
        "parts": [
            (part, facts.summary(part.specified or part.built_to), facts.departure_of(part, declared))
            for part in parts
        ],
        "toughness": is_critical and queries.toughness_asked(book, True),
        "may_apply": is_behind and connection.design_check.in_force_id and _may(request, services.APPLY),
        "may_remove": _may(request, services.REMOVE),
    }
    return render(request, "plans/plan.html", context)


@project_view(*services.APPLY)
def apply_check(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    """Choose pieces, see the preview, apply it. `?superseded=1` or `?pieces=` goes straight to the preview."""
    record = find(request, DesignCheck, designcheck_id)
    try:
        revision = queries.applicable_revision(record)
    except Conflict as refusal:
        messages.error(request, display.say(refusal.text))
        return redirect(record)
    is_asked = "superseded" in request.GET or "pieces" in request.GET
    data = request.POST if request.method == "POST" else request.GET.copy() if is_asked else None
    if data is not None and request.method != "POST":
        data.setdefault("ends", BOTH)
    form = _form_for(request, revision, data)
    context = {"record": record, "revision": revision, "form": form}
    if form.is_valid():
        where = {name: value for name, value in form.cleaned_data.items() if name not in ONLY_FOR_APPLYING}
        try:
            if "apply" in request.POST and form.cleaned_data["seen"]:
                return _apply(request, record, form)
        except InputError as error:
            show_refusal(form, error)
        try:
            return _show_preview(request, services.preview(record, **where), context)
        except InputError as error:
            form.add_error(None, display.say(error.text))
    return render(request, "plans/choose.html", context | _candidates(request, record))


def _form_for(request: ProjectRequest, revision: CheckRevision, data: Any) -> TickedPiecesForm:
    """It asks only what the check leaves open."""
    form, result = TickedPiecesForm(request.project, data=data), revision.result
    joints = {group.joint for group in result.bolt_groups} - {specification.ANCHOR}
    is_needed = {
        "connection": result.welds and not specification.connection_of(result.check),
        "method": joints - {"snug"},
        "bolt_length": joints,
    }
    for name in (name for name, needed in is_needed.items() if not needed):
        del form.fields[name]
    return form


def _apply(request: ProjectRequest, record: DesignCheck, form: TickedPiecesForm) -> HttpResponse:
    services.apply(request.user, record, **form.cleaned_data)
    messages.success(request, _("The design check is applied."))
    return redirect(f"{reverse('plans', args=[request.project.code])}?design_check={record.pk}")


def _show_preview(request: ProjectRequest, preview: Preview, context: dict[str, Any]) -> HttpResponse:
    form = context["form"]
    form.fields["ends"].widget = forms.HiddenInput()
    form.data = form.data.copy()
    form.data["seen"] = preview.digest
    shown = {
        "preview": preview,
        "counts": [(outcome, preview.counts[outcome]) for outcome in Outcome if preview.counts[outcome]],
        "left_out": queries.left_out(preview.revision),
    }
    return render(request, "plans/preview.html", context | shown)


def _candidates(request: ProjectRequest, record: DesignCheck) -> dict[str, Any]:
    """The pieces in the range, all ticked; with no range the project's first, none ticked."""
    filters = PieceRangeForm(request.project, data=request.GET)
    span, pieces = PieceRange(**filters.cleaned_data) if filters.is_valid() else None, []
    try:
        if span:
            pieces = span.pieces(request.project)
        elif span is not None:
            pieces = list(Piece.objects.filter(project=request.project).order_by("sort_key")[:MOST_PIECES])
    except InputError as error:
        show_refusal(filters, error)
    planned = PlannedConnection.objects.filter(design_check=record).values_list("piece_id", flat=True)
    return {
        "filters": filters,
        "pieces": pieces,
        "is_range": bool(span),
        "is_cut_short": not span and len(pieces) == MOST_PIECES,
        "planned": set(planned),
    }


@project_view(*services.REMOVE)
def remove_plan(request: ProjectRequest, plannedconnection_id: int) -> HttpResponse:
    connection = find(request, queries.listed(), plannedconnection_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.remove(request.user, connection, **data),
        title=_("Remove a plan applied by mistake"),
        subject=connection,
        back=connection.get_absolute_url(),
        intro=_("Its welds, joints and inspections go with it. It cannot be removed once work is recorded."),
    )


def check_panel(request: ProjectRequest, record: DesignCheck) -> dict[str, Any] | None:
    planned = PlannedConnection.objects.filter(design_check=record)
    count, refusal = planned.count(), None
    if not (count or specification.specifies_work(record.current.result)):
        return None
    try:
        queries.applicable_revision(record)
    except Conflict as error:
        refusal = error.text
    return {
        "count": count,
        "behind": queries.superseded(planned).count(),
        "refusal": refusal,
        "may_apply": not refusal and _may(request, services.APPLY),
    }


def piece_panel(_request: ProjectRequest, piece: Piece) -> dict[str, Any] | None:
    connections = queries.with_parts().filter(piece=piece).order_by("-piece_end", "pk")
    plans = [(connection, _zones_and_cuts(connection)) for connection in connections]
    return {"plans": plans} if plans else None


def _zones_and_cuts(connection: PlannedConnection) -> list[tuple[PlannedPart, Any]]:
    shown = [part for part in connection.parts.all() if part.kind in TASK_OF and part.specified]
    return [(part, facts.summary(part.specified)) for part in shown]


def part_panel(request: ProjectRequest, record: Any) -> dict[str, Any] | None:
    """Beside a weld or a bolted joint that a plan made."""
    made: PlannedPart | None = getattr(record, "planned_part", None)
    if made is None:
        return None
    connection, specified = queries.with_parts().get(pk=made.connection_id), made.specified or {}
    is_critical = specified.get("demand_critical") == "yes"
    return {
        "part": made,
        "connection": connection,
        "facts": facts.described(specified),
        "departure": facts.departure_of(made, ()),
        "toughness": made.weld_id and queries.toughness_asked(project_book(request.project), is_critical),
        "zones": _zones_and_cuts(connection),
    }
