from collections.abc import Iterator
from typing import Any

from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language_bidi
from django.utils.translation import gettext as _

from design_checks.batches import listing, services
from design_checks.batches.forms import (
    UNCHECKED,
    AssignmentPageForm,
    BatchForm,
    FrameColumnsPageForm,
    RowFilter,
    SaveRowsForm,
)
from design_checks.editor import by_family, check_named, chosen_units, may_prepare
from design_checks.engine.registry import checks
from design_checks.models import CheckBatch
from design_checks.services import PREPARERS
from qa_project.core import attachments
from qa_project.core.pages import ProjectRequest, act, bound, find, form_page, paginate, project_view
from qa_project.kit import display
from qa_project.kit.sheets.writing import write_xlsx


def _find(request: ProjectRequest, pk: int) -> CheckBatch:
    return find(request, CheckBatch.objects.select_related("file", "job", "uploaded_by"), pk)


@project_view()
def batch_list(request: ProjectRequest) -> HttpResponse:
    batches = CheckBatch.objects.filter(project=request.project).defer("contents", "assignment", "reading")
    check, units = checks().get(request.GET.get("check", "")), chosen_units(request)
    return form_page(
        request,
        BatchForm(request.project, **bound(request)),
        lambda data: services.upload(request.user, request.project, **data),
        title=_("Design checks"),
        back=reverse("design-check-batches", args=[request.project.code]),
        template="design_checks/batches.html",
        tab="batches",
        page=paginate(request, batches.select_related("project", "file", "job")),
        families=by_family(),
        check=check,
        columns=list(listing.columns_of(check, units)) if check else [],
        may_prepare=may_prepare(request),
    )


@project_view()
def template(request: ProjectRequest, kind: str) -> HttpResponseBase:
    content = listing.template_of(check_named(kind), chosen_units(request))
    return attachments.bytes_download(content, f"{kind}.xlsx", attachments.XLSX)


@project_view()
def batch_detail(request: ProjectRequest, checkbatch_id: int) -> HttpResponse:
    batch = _find(request, checkbatch_id)
    rows = RowFilter(request.GET, batch.rows.select_related("saved_as")).qs
    counted = batch.rows.values_list("verdict").annotate(count=Count("pk")).order_by()
    context = {
        "batch": batch,
        "caveats": services.caveats_of(batch),
        "counts": {verdict or UNCHECKED: count for verdict, count in counted},
        "page": paginate(request, rows, ("rank", "pk")),
        "may_prepare": may_prepare(request),
    }
    return render(request, "design_checks/batch.html", context)


@project_view(*PREPARERS)
def assign(request: ProjectRequest, checkbatch_id: int) -> HttpResponse:
    batch = _find(request, checkbatch_id)
    if not batch.contents:
        return redirect(batch)
    return form_page(
        request,
        AssignmentPageForm(request.project, batch, **bound(request)),
        lambda data: services.assign(request.user, batch, **data),
        title=_("Assign member checks"),
        subject=batch,
        back=batch.get_absolute_url(),
        template="design_checks/assign.html",
        submit=_("Check the frames"),
    )


@project_view(*PREPARERS)
def columns(request: ProjectRequest, checkbatch_id: int) -> HttpResponse:
    batch = _find(request, checkbatch_id)
    return form_page(
        request,
        FrameColumnsPageForm(request.project, batch, **bound(request)),
        lambda data: services.read_again(request.user, batch, **data),
        title=_("Columns and units"),
        subject=batch,
        back=batch.get_absolute_url(),
        template="design_checks/frame_columns.html",
        submit=_("Read the table again"),
    )


@project_view(*PREPARERS)
def save_rows(request: ProjectRequest, checkbatch_id: int) -> HttpResponse:
    batch, form = _find(request, checkbatch_id), SaveRowsForm(request.project, request.POST)
    given = form.cleaned_data if form.is_valid() else {"rows": [], "submit": False}
    return act(
        request,
        lambda: services.save_rows(request.user, batch, **given),
        back=batch.get_absolute_url(),
        done=_("Saved."),
    )


@project_view()
def results(request: ProjectRequest, checkbatch_id: int) -> HttpResponseBase:
    batch = _find(request, checkbatch_id)

    origin = display.say(services.origin_of(batch))

    def lines() -> Iterator[list[Any]]:
        for row in batch.rows.defer("inputs").order_by("rank"):
            yield [
                *(row.mark, display.say(row.place), row.kind),
                row.get_verdict_display() or _("Not checked"),
                *(row.ratio, display.say(row.governing) if row.governing else "", row.load_case),
                " ".join(map(display.say, row.problems)),
                origin,
            ]

    headings = [_("Mark"), _("In the file"), _("Kind of check"), _("Verdict"), _("Ratio")]
    headings += [_("Governing limit state"), _("Load case"), _("Problems"), _("Note")]
    content = write_xlsx(_("Design checks"), headings, lines(), right_to_left=get_language_bidi())
    return attachments.bytes_download(content, f"design-checks-{batch.pk}.xlsx", attachments.XLSX)
