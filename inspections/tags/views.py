from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from inspections.ndt.accepting import page_that_accepts
from inspections.qualifications.models import Standing
from inspections.qualifications.queries import matrix
from inspections.qualifications.shown import Shown
from inspections.requirements.queries import most_pressing_first
from inspections.rulebook.queries import project_book
from inspections.rules.owed import OPEN
from inspections.rules.welders import TABLE_OF
from inspections.tags import sheets
from inspections.tags.forms import PrintForm, tags_download
from inspections.tags.sheets import TagKind
from inspections.welds.models import Piece, Welder
from inspections.wps.sheet import unconfirmed_warnings
from qa_project.core.pages import ProjectRequest, find, paginate, project_view
from qa_project.kit import display
from qa_project.kit.messages import InputError

MOST_ROWS = 100  # on a scanned piece's page; the work list has the rest


@project_view()
def tag_list(request: ProjectRequest, kind: TagKind) -> HttpResponseBase:
    """With `?part=` or `?ticked=`, the sheets themselves."""
    if "part" in request.GET or "ticked" in request.GET:
        try:
            return tags_download(kind, request.project, request.GET)
        except InputError as error:
            messages.error(request, display.say(error.text))
        except ValidationError as error:
            messages.error(request, " ".join(error.messages))
    filters, records = kind.filters.for_page(request, kind.records(request.project))
    count = records.count()
    starts = range(0, count, kind.in_a_part)
    context = {
        "title": kind.title,
        "kind": kind,
        "filters": filters,
        "page": paginate(request, records, [kind.order, "pk"]),
        "count": count,
        "parts": [(start + 1, min(start + kind.in_a_part, count)) for start in starts],
        "form": PrintForm(initial={"skip": request.GET.get("skip")}),
        "ticked": request.GET.getlist("ids"),
        "site_url": settings.SITE_URL,
        "is_reachable": sheets.phones_can_reach_the_site(),
    }
    return render(request, "tags/list.html", context)


@project_view()
def scanned_piece(request: ProjectRequest, piece_id: int) -> HttpResponse:
    piece = find(request, Piece, piece_id)
    rows = most_pressing_first(piece.requirements.filter(state__in=OPEN).select_related("weld"))
    shown = rows[:MOST_ROWS]
    own = [row for row in shown if row.owner in request.roles and row.state != "waiting"]
    return page_that_accepts(
        request,
        "tags/piece.html",
        piece.mark,
        piece=piece,
        owed=len(rows),
        own_rows=own,
        other_rows=[row for row in shown if row not in own],
        not_shown=len(rows) - len(shown),
    )


@project_view()
def scanned_welder(request: ProjectRequest, welder_id: int) -> HttpResponse:
    project, welder = request.project, find(request, Welder, welder_id)
    book, today = project_book(project), project.today()
    held = [Shown.of(record, book, today) for record in welder.qualifications.all()]
    holding = [
        shown
        for shown in held
        if shown.standing in (Standing.VALID, Standing.LAPSING)
        and shown.record.credential(book).holds_on(today)
    ]
    procedures, [coverage] = matrix(project, [welder])
    context = {
        "title": welder.stamp,
        "welder": welder,
        "today": today,
        "holding": holding,
        "ended": [shown for shown in held if shown not in holding],
        "procedures": list(zip(procedures, coverage, strict=True)),
        "warnings": unconfirmed_warnings(book, sorted({TABLE_OF[s.record.standard] for s in holding})),
    }
    return render(request, "tags/welder.html", context)
