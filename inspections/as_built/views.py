from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from design_checks import queries as checks
from design_checks.editor import chosen_units
from inspections.as_built import queries, services
from inspections.as_built.calculation import QUANTITIES, measurable
from inspections.as_built.forms import SizesForm
from inspections.as_built.models import AsBuiltCalculation
from inspections.nonconformances.models import Nonconformance
from inspections.plans import facts
from inspections.plans.models import PlannedConnection, PlannedPart
from qa_project.core.access import INSPECTORS
from qa_project.core.pages import ProjectRequest, bound, find, form_page, project_view
from qa_project.kit import display
from qa_project.kit.messages import Text


@project_view(*INSPECTORS)
def measure(request: ProjectRequest, plannedpart_id: int) -> HttpResponse:
    part = find(request, PlannedPart, plannedpart_id)
    form, specified = SizesForm(request.project, **bound(request)), measurable(part)
    for name in QUANTITIES:
        if name in specified:
            asked = Text("Specified: {value}", value=facts.shown(name, specified[name]))
            form.fields[name].help_text = display.say_html(asked)
        else:
            del form.fields[name]
    return form_page(
        request,
        form,
        lambda data: services.measure(request.user, part, **data)[-1],
        title=_("Measure as built"),
        subject=part.connection.piece.mark,
        back=reverse("plan", args=[request.project.code, part.connection_id]),
        template="as_built/measure.html",
        intro=_("Enter what is out of tolerance. It raises a nonconformance, or joins this joint's own."),
        part=part,
    )


def _shown(request: ProjectRequest, calculation: AsBuiltCalculation) -> dict[str, Any]:
    revision = calculation.revision
    rows = queries.side_by_side(revision.result, calculation.result)
    return {
        "calculation": calculation,
        "revision": revision,
        "measurements": queries.listed().filter(pk__in=calculation.measurements),
        "major": [row for row in rows if not row.is_minor],
        "minor": [row for row in rows if row.is_minor],
        "units": chosen_units(request),
        "drift": not calculation.pk and checks.drift_of(revision, checks.project_values(request.project)),
    }


def nonconformance_panel(request: ProjectRequest, nonconformance: Nonconformance) -> dict[str, Any] | None:
    connection = queries.connection_of(nonconformance)
    if connection is None:
        return None
    calculation = queries.calculation_of(nonconformance)
    context = {
        "connection": connection,
        "measurements": queries.listed().filter(nonconformance=nonconformance),
        "earlier": nonconformance.as_built_calculations.exclude(pk=(calculation and calculation.pk) or 0)
        .select_related("decision")
        .order_by("pk"),
    }
    return context | (_shown(request, calculation) if calculation else {})


@project_view()
def sheet(request: ProjectRequest, nonconformance_id: int) -> HttpResponse:
    """The whole working. `?stored=` names a calculation kept with an earlier decision."""
    nonconformance = find(request, Nonconformance, nonconformance_id)
    stored = {str(one.pk): one for one in nonconformance.as_built_calculations.all()}
    calculation = stored.get(request.GET.get("stored", "")) or queries.calculation_of(nonconformance)
    if calculation is None:
        raise Http404
    context = {"nonconformance": nonconformance, "result": calculation.result}
    return render(request, "as_built/sheet.html", context | _shown(request, calculation))


def part_action(request: ProjectRequest, part: PlannedPart) -> dict[str, Any] | None:
    return {"part": part} if measurable(part) and any(role in request.roles for role in INSPECTORS) else None


def plan_panel(_request: ProjectRequest, connection: PlannedConnection) -> dict[str, Any] | None:
    standing = queries.standing_on(connection.pk)
    return {"measurements": standing} if standing else None
