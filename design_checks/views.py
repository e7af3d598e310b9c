"""Saved checks: the list, a revision with its sheet, the review, and the project's † values."""

from collections import defaultdict
from typing import Any

from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from design_checks import printing, queries, services
from design_checks.editor import chosen_units, may_prepare
from design_checks.engine.edition import AISC, CODES, Datum, edition
from design_checks.engine.units import SYSTEMS
from design_checks.forms import CheckFilter, ReviewForm, SeenForm, ValueTableForm
from design_checks.models import CheckRevision, CheckSheet, DesignCheck, DesignValue, Status
from design_checks.services import PREPARERS
from qa_project.core.access import WORKING_ROLES
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view


@project_view()
def check_list(request: ProjectRequest) -> HttpResponse:
    filters = CheckFilter(request.GET, queries.listed_checks().filter(project=request.project))
    page = paginate(request, filters.qs if filters.is_valid() else DesignCheck.objects.none())
    latest = [record.current for record in page.rows if record.status != Status.WITHDRAWN]
    outdated = queries.outdated_among(latest, queries.project_values(request.project))
    context = {"filters": filters.form, "page": page, "outdated": outdated, "tab": "records"}
    return render(request, "design_checks/list.html", context)


@project_view()
def check_detail(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    return _show(request, find(request, queries.listed_checks(), designcheck_id).current)


@project_view()
def revision_detail(request: ProjectRequest, checkrevision_id: int) -> HttpResponse:
    return _show(request, find(request, queries.listed_revisions(), checkrevision_id))


def _show(request: ProjectRequest, revision: CheckRevision) -> HttpResponse:
    record, is_engineer = revision.design_check, Role.ENGINEER in request.roles
    is_open = revision.pk == record.latest_id and record.status != Status.WITHDRAWN
    is_own = request.user.pk in (revision.prepared_by_id, record.submitted_by_id)
    in_review = is_open and record.status == Status.IN_REVIEW
    context = {
        **_sheet_of(request, revision),
        "revisions": record.revisions.select_related("project", "prepared_by")
        .defer("stored_result")
        .order_by("-pk"),
        "systems": SYSTEMS,
        "may_revise": is_open and may_prepare(request),
        "may_review": in_review and is_engineer and not is_own,
        "needs_another_engineer": in_review and is_engineer and is_own,
        "may_withdraw": is_open
        and (is_engineer or (may_prepare(request) and is_own and not record.in_force_id)),
        "may_print": not request.roles.isdisjoint(WORKING_ROLES),
        "sheets": revision.sheets.exclude(file=None).select_related("file").order_by("-pk")[:4],
    }
    return render(request, "design_checks/record.html", context)


def _sheet_of(request: ProjectRequest, revision: CheckRevision) -> dict[str, Any]:
    return {
        "record": revision.design_check,
        "revision": revision,
        "result": revision.result,
        "units": chosen_units(request),
        "drift": queries.drift_of(revision, queries.project_values(request.project)),
    }


@project_view()
def revision_inputs(request: ProjectRequest, checkrevision_id: int) -> HttpResponse:
    """What `steelqa check` takes."""
    revision = find(request, queries.listed_revisions(), checkrevision_id)
    disposition = f'attachment; filename="{revision.design_check.number}-r{revision.sequence}.json"'
    return JsonResponse(
        revision.inputs, json_dumps_params={"indent": 1}, headers={"Content-Disposition": disposition}
    )


@project_view(*PREPARERS)
def submit(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    record, seen = find(request, DesignCheck, designcheck_id), SeenForm(request.project, request.POST)
    revision = seen.cleaned_data["revision"] if seen.is_valid() else 0
    return act(
        request,
        lambda: services.submit_for_review(request.user, record, revision=revision),
        back=record.get_absolute_url(),
        done=_("Submitted for review."),
    )


@project_view(Role.ENGINEER)
def review(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    record = find(request, queries.listed_checks(), designcheck_id)
    initial = {"revision": record.current.sequence}
    return form_page(
        request,
        ReviewForm(request.project, record.current, **bound(request), initial=initial),
        lambda data: services.review(request.user, record, **data),
        title=_("Review the design check"),
        back=record.get_absolute_url(),
        template="design_checks/review.html",
        subject=record.current,
        **_sheet_of(request, record.current),
    )


@project_view(*PREPARERS)
def withdraw(request: ProjectRequest, designcheck_id: int) -> HttpResponse:
    record = find(request, DesignCheck, designcheck_id)
    return form_page(
        request,
        ReasonForm(request.project, **bound(request)),
        lambda data: services.withdraw(request.user, record, **data),
        title=_("Withdraw"),
        back=record.get_absolute_url(),
        subject=record,
        intro=_("Its revisions are kept, but none of them stays in force. This cannot be undone."),
    )


@project_view(*WORKING_ROLES)
def print_sheet(request: ProjectRequest, checkrevision_id: int) -> HttpResponse:
    revision = find(request, CheckRevision, checkrevision_id)
    if request.method != "POST":
        return redirect(revision)
    return redirect(
        printing.request_sheet(
            request.user, revision, language=get_language() or "en", units=chosen_units(request)
        )
    )


@project_view()
def sheet_detail(request: ProjectRequest, checksheet_id: int) -> HttpResponse:
    sheet = find(request, CheckSheet.objects.select_related("job", "file", "revision"), checksheet_id)
    return render(request, "design_checks/printed.html", {"sheet": sheet, "title": _("Calculation sheet")})


def _chosen_code(request: ProjectRequest) -> str:
    usual = AISC if request.project.rulebook.startswith("aisc") else CODES[0]
    return code if (code := request.GET.get("edition", "")) in CODES else usual


def _doubted_tables(code: str, decided: dict[tuple[str, str], DesignValue]) -> dict[str, list[Datum]]:
    tables = defaultdict(list)
    for key, datum in edition(code).data.items():
        if not datum.confirmed or (code, key) in decided:
            tables[key.partition(".")[0]].append(datum)
    return tables


@project_view()
def value_list(request: ProjectRequest) -> HttpResponse:
    code, decided = _chosen_code(request), queries.decided_values(request.project)
    tables = []
    for name, data in _doubted_tables(code, decided).items():
        cells = [(datum.key.partition(".")[2], datum, decided.get((code, datum.key))) for datum in data]
        words = [word for _row, _datum, word in cells if word]
        tables.append(
            {
                "name": name,
                "title": _(data[0].title),
                "cells": cells,
                "is_confirmed": len(words) == len(cells),
                "last": max(words, key=lambda word: word.pk, default=None),
            }
        )
    context = {"code": code, "codes": CODES, "tables": tables, "tab": "values"}
    return render(request, "design_checks/values.html", context)


@project_view(Role.ENGINEER)
def value_table(request: ProjectRequest, table: str) -> HttpResponseBase:
    code, decided = _chosen_code(request), queries.decided_values(request.project)
    if not (data := _doubted_tables(code, decided).get(table)):
        raise Http404
    in_force = queries.project_values(request.project)[code]
    initial = {datum.key: f"{in_force.get(datum.key, datum.value.si):.12g}" for datum in data}

    def save(typed: dict[str, Any]) -> None:
        values = {datum.key: typed[datum.key] or None for datum in data}
        services.decide_values(
            request.user, request.project, code=code, values=values, source=typed["source"]
        )

    return form_page(
        request,
        ValueTableForm(request.project, data, **bound(request), initial=initial),
        save,
        title=_(data[0].title),
        subject=_(edition(code).title),
        back=f"{reverse('design-values', args=[request.project.code])}?edition={code}",
        intro=_(
            "Compare each value with the standard, and correct it where it differs. An empty box stays "
            "unconfirmed. Saved checks keep their numbers, and are marked outdated if theirs would change."
        ),
        submit=_("Confirm these values"),
    )
