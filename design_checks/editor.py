"""The catalogue of checks, and the form that calculates as the engineer types."""

from collections.abc import Callable, Mapping
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from design_checks import queries, services
from design_checks.engine.check import FAMILIES, Check
from design_checks.engine.edition import AISC
from design_checks.engine.registry import InvalidInput, checks
from design_checks.engine.result import Result
from design_checks.engine.sections import american
from design_checks.engine.sections.catalogue import CATALOGUE
from design_checks.engine.units import SYSTEMS, System
from design_checks.forms import RecordForm
from design_checks.input_form import InputForm
from design_checks.models import BatchRow, CheckRevision, DesignCheck
from design_checks.printing import system_named
from design_checks.services import PREPARERS
from qa_project.core.pages import ProjectRequest, bound, find, picked, project_view, show_refusal
from qa_project.kit.messages import InputError


def may_prepare(request: ProjectRequest) -> bool:
    return not request.roles.isdisjoint(PREPARERS)


def chosen_units(request: ProjectRequest) -> System:
    """The reader's last choice holds for every check."""
    chosen = request.POST.get("units") or request.GET.get("units")
    if chosen in SYSTEMS and chosen != request.session.get("design_units", "si"):
        request.session["design_units"] = chosen
    return system_named(request.session.get("design_units"))


def check_named(name: str) -> Check:
    if name not in checks():
        raise Http404
    return checks()[name]


def by_family() -> list[tuple[str, list[Check]]]:
    listed = [
        (label, [c for c in checks().values() if c.family == family]) for family, label in FAMILIES.items()
    ]
    return [(_(label), members) for label, members in listed if members]


def example_for(check: Check, rulebook: str) -> dict[str, Any]:
    """The check's example, in the edition that the project works to if it names none."""
    return ({"code": AISC} if rulebook.startswith("aisc") and AISC in check.codes else {}) | check.example


@project_view()
def catalogue(request: ProjectRequest) -> HttpResponse:
    return render(request, "design_checks/catalogue.html", {"families": by_family(), "tab": "new"})


@project_view()
def new(request: ProjectRequest, kind: str) -> HttpResponse:
    """Anyone may calculate. It starts from the example, a saved revision or a row of a spreadsheet."""
    check = check_named(kind)
    copied = picked(request, CheckRevision.objects.filter(design_check__kind=kind), "copy")
    rows = picked(request, BatchRow.objects.filter(kind=kind).exclude(inputs=None), "row")
    sources: list[Any] = [revision.inputs for revision in copied] + [row.inputs for row in rows if row.inputs]
    start = sources[0] if sources else example_for(check, request.project.rulebook)
    inputs: dict[str, Any] = {**start, "confirmed": []}
    details = RecordForm(request.project, **bound(request), initial={"title": rows[0].mark if rows else ""})

    def save(revision: None, **given: Any) -> DesignCheck:
        return services.create(request.user, request.project, **given)

    return _edit(request, check, inputs, details, save, is_example=not sources and request.method == "GET")


@project_view(*PREPARERS)
def revise(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    record = find(request, queries.listed_checks(), designcheck_id)
    initial = {"title": record.title, "revision": record.current.sequence}
    details = RecordForm(request.project, **bound(request), initial=initial)

    def save(**given: Any) -> DesignCheck:
        return services.revise(request.user, record, **given)

    return _edit(request, check_named(record.kind), record.current.inputs, details, save, record=record)


@project_view()
def preview(request: ProjectRequest, kind: str) -> HttpResponse:
    """The result alone. The form is never sent back, so what is being typed stays as it is."""
    form = InputForm.posted(check_named(kind), request.POST)
    context = {"form": form, "result": _calculated(request, form), "units": form.units}
    return render(request, "design_checks/preview.html", context)


def _calculated(request: ProjectRequest, form: InputForm) -> Result | None:
    try:
        return queries.calculate(form.inputs, queries.project_values(request.project))
    except InvalidInput as invalid:
        form.show_errors(invalid.errors)
        return None


def _suggested_sections(form: InputForm) -> list[str]:
    if form.code != AISC and form.units != "us":
        return list(CATALOGUE)
    return [*(shape.name for shape in american.shapes().values() if shape.name[0] != "2"), *CATALOGUE]


def _edit(
    request: ProjectRequest,
    check: Check,
    inputs: Mapping[str, Any],
    details: RecordForm,
    save: Callable[..., DesignCheck],
    **context: Any,
) -> HttpResponse:
    units, action = chosen_units(request), request.POST.get("do")
    form = (
        InputForm.posted(check, request.POST) if request.method == "POST" else InputForm(check, inputs, units)
    )
    result = _calculated(request, form)
    if result and action in ("save", "submit") and details.is_valid():
        try:
            record = save(inputs=form.inputs, submit=action == "submit", **details.cleaned_data)
        except InputError as error:
            show_refusal(details, error)
        else:
            messages.success(request, _("Saved."))
            return redirect(record)
    context |= {
        "form": form,
        "details": details,
        "result": result,
        "units": form.units,
        "systems": SYSTEMS,
        "sections": _suggested_sections(form),
        "title": _(check.title),
        "may_prepare": may_prepare(request),
        "unsaved": action in ("save", "submit"),
    }
    template = "unsaved_sheet.html" if result and action == "sheet" else "editor.html"
    return render(request, f"design_checks/{template}", context)
