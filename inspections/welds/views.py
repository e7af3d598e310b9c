from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.release.queries import affected
from inspections.requirements.queries import most_pressing_first
from inspections.rules.owed import CLEARED, OPEN
from inspections.welds import forms, queries, services
from inspections.welds.checks import ENTER_WELDS, PIECE_FIELDS
from inspections.welds.export import register_workbook
from inspections.welds.filters import PieceFilter, WeldFilter
from inspections.welds.models import Piece, Weld, Welder
from qa_project.core import attachments
from qa_project.core.audit import snapshot
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, find, form_page, paginate, picked, project_view
from qa_project.kit import display
from qa_project.kit.messages import InputError


def weld_form_page(request: ProjectRequest, form: Any, save: Any, **context: Any) -> HttpResponse:
    """A form page that suggests the project's stamps."""
    context.setdefault("back", reverse("welds", args=[request.project.code]))
    stamps = queries.stamps_of(request.project)
    return form_page(request, form, save, template="welds/form.html", stamps=stamps, **context)


@project_view()
def weld_list(request: ProjectRequest) -> HttpResponse:
    filters, welds = WeldFilter.for_page(request, Weld.objects.all())
    # The same order. Said so, it lets the database go through the storey's pieces and stop after a page.
    by_piece = ["piece__sort_key"] if request.GET.get("storey") else []
    if by_piece:
        welds = welds.filter(piece__project=request.project)
    page = paginate(request, queries.listed_welds(), [*by_piece, "sort_key", "pk"], [welds])
    return render(request, "welds/list.html", {"filters": filters, "page": page})


@project_view()
def export_welds(request: ProjectRequest) -> HttpResponseBase:
    _filters, welds = WeldFilter.for_page(request, Weld.objects.all())
    try:
        workbook = register_workbook(welds)
    except InputError as error:
        messages.error(request, display.say(error.text))
        return redirect(f"{reverse('welds', args=[request.project.code])}?{request.GET.urlencode()}")
    return attachments.bytes_download(workbook, f"{request.project.code}-welds.xlsx", attachments.XLSX)


@project_view()
def weld_detail(request: ProjectRequest, weld_id: int) -> HttpResponse:
    weld = find(request, queries.listed_welds(), weld_id)
    return render(
        request, "welds/weld.html", {"weld": weld, "rows": most_pressing_first(weld.requirements.all())}
    )


@project_view(*ENTER_WELDS)
def new_weld(request: ProjectRequest) -> HttpResponse:
    form = forms.NewWeldForm(request.project, initial={"piece": request.GET.get("piece")}, **bound(request))
    return weld_form_page(
        request,
        form,
        lambda data: services.add_weld(request.user, request.project, **data),
        title=_("Add a weld"),
    )


@project_view(*ENTER_WELDS)
def edit_weld(request: ProjectRequest, weld_id: int) -> HttpResponse:
    weld = find(request, Weld, weld_id)
    return weld_form_page(
        request,
        forms.EditWeldForm(request.project, initial=forms.current_values(weld), **bound(request)),
        lambda data: services.update_weld(request.user, weld, **data),
        title=_("Edit"),
        subject=weld,
        back=weld.get_absolute_url(),
        intro=_("The log's conditions could not be read. Saving records them as ticked here.")
        if weld.conditions is None
        else "",
    )


@project_view(*ENTER_WELDS)
def log_welding(request: ProjectRequest) -> HttpResponse:
    welds = picked(request, Weld.objects.select_related("piece"), "welds")
    initial = {"welds": welds, "weld_date": request.project.today()}
    return weld_form_page(
        request,
        forms.WeldingForm(request.project, initial=initial, **bound(request)),
        lambda data: services.log_welding(request.user, request.project, **data),
        title=_("Log welding"),
        picked_welds=welds,
    )


@project_view(Role.QA, Role.ENGINEER)
def remove_weld(request: ProjectRequest, weld_id: int) -> HttpResponse:
    weld = find(request, Weld, weld_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.remove_weld(request.user, weld, **data),
        title=_("Remove"),
        subject=weld,
        intro=_("Only for a weld that was entered by mistake. The piece's history keeps the removal."),
        back=weld.piece.get_absolute_url(),
    )


@project_view()
def piece_list(request: ProjectRequest) -> HttpResponse:
    filters, pieces = PieceFilter.for_page(request, Piece.objects.annotate(is_affected=affected()))
    page = paginate(request, pieces, ["sort_key", "pk"])
    counted = Weld.objects.filter(piece__in=page.rows).values("piece_id")
    counts = {
        row["piece_id"]: row
        for row in counted.annotate(welds=Count("pk"), cleared=Count("pk", Q(status=CLEARED)))
    }
    rows = [(piece, counts.get(piece.pk)) for piece in page.rows]
    return render(request, "welds/pieces.html", {"filters": filters, "page": page, "rows": rows})


@project_view()
def piece_detail(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    context = {
        "piece": piece,
        "page": paginate(request, queries.listed_welds().filter(piece=piece), ["sort_key", "pk"]),
        "rows": most_pressing_first(piece.requirements.filter(Q(state__in=OPEN) | Q(weld=None))),
    }
    return render(request, "welds/piece.html", context)


@project_view(*ENTER_WELDS)
def new_piece(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.PieceForm(request.project, **bound(request)),
        lambda data: services.add_piece(request.user, request.project, **data),
        title=_("Add a piece"),
        back=reverse("pieces", args=[request.project.code]),
    )


@project_view(*ENTER_WELDS)
def edit_piece(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    return form_page(
        request,
        forms.EditPieceForm(
            request.project, initial=snapshot(piece, ("mark", *PIECE_FIELDS)), **bound(request)
        ),
        lambda data: services.update_piece(request.user, piece, **data),
        title=_("Edit"),
        subject=piece,
        back=piece.get_absolute_url(),
    )


@project_view(*ENTER_WELDS)
def new_welder(request: ProjectRequest) -> HttpResponse:
    return form_page(
        request,
        forms.WelderForm(request.project, **bound(request)),
        lambda data: services.add_welder(request.user, request.project, **data),
        title=_("Add a welder"),
        back=reverse("welders", args=[request.project.code]),
    )


@project_view(*ENTER_WELDS)
def edit_welder(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    return form_page(
        request,
        forms.EditWelderForm(
            request.project, initial=snapshot(welder, ("name", "employer")), **bound(request)
        ),
        lambda data: services.update_welder(request.user, welder, **data),
        title=_("Edit"),
        subject=welder,
        back=welder.get_absolute_url(),
    )
