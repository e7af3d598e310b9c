from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.maps import progress, queries
from qa_project.core.pages import ProjectRequest, paginate, project_view
from qa_project.kit.text import clean


def _shown(picture: progress.Picture) -> dict[str, Any]:
    return {"picture": picture, "legend": queries.legend(picture.statuses)}


@project_view()
def building(request: ProjectRequest) -> HttpResponse:
    line = clean(request.GET.get("line", ""))
    picture = progress.picture_of(request.project, by_line=request.GET.get("by") == "line", line=line)
    context = {"title": _("Building progress"), "line": progress.grid_label(line), **_shown(picture)}
    return render(request, "maps/progress.html", context)


@project_view()
def cell(request: ProjectRequest) -> HttpResponse:
    """The pieces of `?storey=` on the grid `?line=`, or at the position `?grid=`."""
    storey, line, grid = (clean(request.GET.get(name, "")) for name in ("storey", "line", "grid"))
    pieces = progress.pieces_in(request.project, storey, line or grid, by_line=bool(line))
    context = {
        "title": _("Building progress"),
        "storey": storey,
        "grid": progress.grid_label(line or grid),
        "page": paginate(request, pieces, ["sort_key", "pk"]),
    }
    return render(request, "maps/cell.html", context)


def dashboard_panel(request: ProjectRequest, _subject: None) -> dict[str, Any] | None:
    picture = progress.picture_of(request.project, by_line=True)
    return _shown(picture) if picture.rows else None
