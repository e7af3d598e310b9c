from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.materials import forms, owed, queries, services
from inspections.materials.filters import CandidatePieces, CandidateWelds, MaterialFilter
from inspections.materials.models import Material
from inspections.rulebook.queries import project_book
from inspections.rules.materials import table_for
from inspections.tallies.queries import total
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Piece, Weld
from qa_project.core.forms import ReasonForm
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, picked, project_view


def _list_url(request: ProjectRequest) -> str:
    return reverse("materials", args=[request.project.code])


def _picked(request: ProjectRequest) -> dict[str, list[Any]]:
    return {
        "pieces": picked(request, Piece.objects.all(), "pieces"),
        "welds": picked(request, Weld.objects.select_related("piece"), "welds"),
    }


@project_view()
def material_list(request: ProjectRequest) -> HttpResponse:
    filters, materials = MaterialFilter.for_page(request, Material.objects.all())
    page, book = paginate(request, materials), project_book(request.project)
    context = {
        "filters": filters,
        "page": page,
        "listed": [(material, queries.judge(material, book)) for material in page.rows],
        "kinds": Material.Kind.choices,
        "without_heat": total(request.project, owed.NO_HEAT_KIND),
    }
    return render(request, "materials/list.html", context)


@project_view()
def material_detail(request: ProjectRequest, material_id: int) -> HttpResponse:
    material = find(request, Material.objects.select_related("scan"), material_id)
    book, traces = project_book(request.project), queries.traces_of(material)
    counts = {key: records.count() for key, (_label, records) in traces.items()}
    shown = request.GET.get("used_in", "")
    if shown not in traces:
        shown = "welds" if material.goes_into_welds else "pieces"
    page = paginate(request, traces[shown][1], ["pk"])
    for record in page.rows:
        record.project = request.project  # for its address
    context = {
        "material": material,
        "judgement": queries.judge(material, book),
        "checks": queries.judge(material, book, demand_critical=True).checks,
        "table": table_for(material.kind, book),
        "tabs": [
            (key, label, counts[key])
            for key, (label, _records) in traces.items()
            if counts[key] or key == shown
        ],
        "shown": shown,
        "page": page,
        "rows": [(record, getattr(record, "piece", record)) for record in page.rows],
    }
    return render(request, "materials/material.html", context)


@project_view(*ENTER_WELDS)
def new_material(request: ProjectRequest) -> HttpResponse:
    asked = request.GET.get("kind", "")
    kind = Material.Kind(asked) if asked in Material.Kind.values else Material.Kind.HEAT
    return form_page(
        request,
        forms.MaterialDetailsForm(request.project, **bound(request)).narrow_to(kind),
        lambda data: services.add_material(request.user, request.project, kind=kind.value, **data),
        title=_("Enter a certificate"),
        subject=kind.label,
        intro=_("Enter what the certificate gives. A value that is left empty counts as not checked."),
        back=_list_url(request),
    )


@project_view(*ENTER_WELDS)
def correct_material(request: ProjectRequest, material_id: int) -> HttpResponse:
    material = find(request, Material, material_id)
    initial = forms.MaterialDetailsForm.values_of(material)
    return form_page(
        request,
        forms.MaterialCorrectionForm(request.project, initial=initial, **bound(request)).narrow_to(
            material.kind
        ),
        lambda data: services.correct_material(request.user, material, **data),
        title=_("Correct"),
        subject=material,
        back=material.get_absolute_url(),
    )


@project_view(*services.JUDGE_MATERIALS)
def withdraw_material(request: ProjectRequest, material_id: int) -> HttpResponse:
    material = find(request, Material, material_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw_material(request.user, material, **data),
        title=_("Withdraw the certificate"),
        subject=material,
        intro=_("Everything that was made of it is flagged for the engineer. This cannot be undone."),
        back=material.get_absolute_url(),
    )


@project_view(*ENTER_WELDS)
def assign(request: ProjectRequest, material_id: int) -> HttpResponse:
    """One material, and the pieces or welds to tick for it."""
    material, here = find(request, Material, material_id), request.get_full_path()
    if material.goes_into_welds:
        name, (filters, listed) = (
            "welds",
            CandidateWelds.for_page(request, Weld.objects.select_related("piece")),
        )
    else:
        name, (filters, listed) = "pieces", CandidatePieces.for_page(request, Piece.objects.all())
    listed = listed.exclude(materials=material)
    if "all" in request.POST:
        return act(
            request,
            lambda: services.assign(request.user, material, **{name: listed}),
            back=material.get_absolute_url(),
            done=_("Saved."),
        )
    page = paginate(request, listed.prefetch_related("materials"), ["sort_key", "pk"])
    return form_page(
        request,
        forms.MaterialUseForm(request.project, **bound(request)),
        lambda data: services.assign(request.user, material, **data),
        title=_("Record where it went"),
        back=here,
        template="materials/assign.html",
        material=material,
        judgement=queries.judge(material, project_book(request.project)),
        filters=filters,
        page=page,
        rows=[(record, getattr(record, "piece", record)) for record in page.rows],
        name=name,
        total=listed.count(),
    )


@project_view(*ENTER_WELDS)
def choose_material(request: ProjectRequest) -> HttpResponse:
    """The pieces or welds in the address, and a material to choose for them."""
    subjects = _picked(request)
    for_welds = bool(subjects["welds"])
    return form_page(
        request,
        forms.MaterialChoiceForm(request.project, for_welds=for_welds, initial=subjects, **bound(request)),
        lambda data: services.assign(request.user, **data),
        title=_("Record a material"),
        back=_page_of(subjects) or _list_url(request),
        template="materials/use.html",
        subjects=[*subjects["pieces"], *subjects["welds"]],
        new_kind=Material.Kind.CONSUMABLE if for_welds else Material.Kind.HEAT,
    )


@project_view(*ENTER_WELDS)
def unassign(request: ProjectRequest, material_id: int) -> HttpResponse:
    material, subjects = find(request, Material, material_id), _picked(request)
    return form_page(
        request,
        forms.MaterialRemovalForm(request.project, initial=subjects, **bound(request)),
        lambda data: services.unassign(request.user, material, **data),
        title=_("Remove"),
        subject=material,
        intro=_("Only where it was recorded by mistake. The history keeps the removal."),
        back=_page_of(subjects) or material.get_absolute_url(),
        template="materials/use.html",
        subjects=[*subjects["pieces"], *subjects["welds"]],
    )


def _page_of(subjects: dict[str, list[Any]]) -> str:
    return next((records[0].get_absolute_url() for records in subjects.values() if records), "")
