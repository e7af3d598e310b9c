from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.requirements.models import Requirement
from inspections.rulebook.queries import project_book
from inspections.rules.owed import State
from inspections.rules.reduction import UT
from inspections.rules.sampling import sample_size
from inspections.sampling import queries, services
from inspections.sampling.chart import rate_chart
from inspections.sampling.forms import LotFilter, ReductionForm
from inspections.sampling.lots import draw_replays, is_too_small
from inspections.sampling.models import Lot
from inspections.sampling.standing import is_reducible, standing_of
from inspections.welds.filters import WelderFilter
from inspections.welds.models import Welder
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view

TESTS_SHOWN = 15


@project_view()
def welder_list(request: ProjectRequest) -> HttpResponse:
    filters, welders = WelderFilter.for_page(request, queries.listed_welders())
    book = project_book(request.project)
    context = {
        "filters": filters,
        "page": paginate(request, welders, ["key"]),
        "book": book,
        "is_reducible": is_reducible(book),
    }
    return render(request, "sampling/welders.html", context)


def _evidence(request: ProjectRequest, welder: Welder) -> dict[str, Any]:
    book = project_book(request.project)
    tests = list(welder.first_tests.select_related("weld__piece"))
    changes = list(welder.rate_changes.select_related("approved_by"))
    return {
        "welder": welder,
        "book": book,
        "is_reducible": is_reducible(book),
        "standing": standing_of(welder, book),
        "running": queries.running_change(welder),
        "changes": changes[::-1],
        "chart": rate_chart(tests, changes, book),
        "latest_tests": tests[: -TESTS_SHOWN - 1 : -1],
        "rejected_tests": [test for test in tests if test.rejected],
    }


@project_view()
def welder_detail(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    context = _evidence(request, welder) | {
        "lots": queries.listed_lots().filter(welder=welder).order_by("-pk")[:8],
        "released_untested": Requirement.objects.filter(weld__welders=welder, code=UT, state=State.FLAGGED),
    }
    return render(request, "sampling/welder.html", context)


@project_view(Role.ENGINEER)
def approve_reduction(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    evidence = _evidence(request, welder)
    return form_page(
        request,
        ReductionForm(
            request.project, initial={"rate": evidence["book"].reduction.lowest_rate}, **bound(request)
        ),
        lambda data: services.approve_reduction(request.user, welder, **data),
        title=_("Approve a UT reduction"),
        subject=welder,
        back=welder.get_absolute_url(),
        template="sampling/approve.html",
        submit=_("Approve"),
        is_too_small=is_too_small(request.project, evidence["book"]),
        **evidence,
    )


@project_view(Role.ENGINEER)
def suspend_reduction(request: ProjectRequest, welder_id: int) -> HttpResponse:
    welder = find(request, Welder, welder_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.suspend_reduction(request.user, welder, **data),
        title=_("Suspend the reduction"),
        subject=welder,
        intro=_("Unreleased welds that sampling passed over become due again."),
        back=welder.get_absolute_url(),
    )


@project_view()
def lot_list(request: ProjectRequest) -> HttpResponse:
    filters, lots = LotFilter.for_page(request, queries.listed_lots())
    return render(request, "sampling/lots.html", {"filters": filters, "page": paginate(request, lots)})


@project_view()
def lot_detail(request: ProjectRequest, lot_id: int) -> HttpResponse:
    lot = find(request, Lot.objects.select_related("welder", "reduction"), lot_id)
    members = list(lot.members.select_related("weld__piece").order_by("pk"))
    rows = {row.weld_id: row for row in Requirement.objects.filter(weld__lot_places__lot=lot, code=lot.code)}
    context = {
        "lot": lot,
        "members": [(member, rows.get(member.weld_id)) for member in members],
        "sample_size": sample_size(lot.rate, len(members)),
        "replays": lot.closed_at and draw_replays(request.project, lot),
    }
    return render(request, "sampling/lot.html", context)


@project_view(Role.QA)
def close_lot(request: ProjectRequest, lot_id: int) -> HttpResponse:
    lot = find(request, Lot, lot_id)
    done = _("The lot is closed and its sample is drawn.")
    return act(request, lambda: services.close_lot(request.user, lot), back=lot.get_absolute_url(), done=done)
