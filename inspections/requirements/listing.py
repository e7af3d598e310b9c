"""One page of the work list and the counts on its tabs, at the same cost in a project of any size."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from inspections.requirements.filters import OTHER_METHOD, STATE_GROUPS, RequirementFilter
from inspections.requirements.models import Requirement
from inspections.requirements.queries import work_of
from inspections.tallies.models import AWAITS_QC, ROWS, Tally
from inspections.tallies.queries import tallies, totals_by
from qa_project.core.models import Project, Role
from qa_project.core.pages import Page, ProjectRequest, paginate

ORDER = ("sort_key", "pk")
TALLIED = {"actor", "state", "owner", "storey", "location", "method"}
MOST_COUNTED = 2000


@dataclass(frozen=True)
class Listing:
    page: Page[Requirement]
    # By method. None where there are more than MOST_COUNTED, and no tally of them.
    counts: Counter[str] | None


def listing(request: ProjectRequest, rows: QuerySet[Requirement], wanted: dict[str, Any]) -> Listing:
    """`rows` are filtered by all that is `wanted` but the method."""
    method = wanted.get("method")
    methods = {"method": "" if method == OTHER_METHOD else method} if method else {}
    if {name for name, value in wanted.items() if value not in (None, "", False)} <= TALLIED:
        groups = totals_by(_tallies(request.project, wanted), "state", "owner", "method")
        counts = Counter[str]()
        for (_state, _owner, name), count in groups.items():
            counts[name] += count
        # The index has the list's order within each of these. A second condition on the state would hide that.
        area = {name: wanted.get(name) for name in ("storey", "location")}
        here = RequirementFilter(area, Requirement.objects.filter(project=request.project)).qs
        here = here.filter(awaits_qc=True) if wanted.get("actor") == Role.QC else here
        parts = [
            here.filter(state=state, owner=owner, method=name)
            for state, owner, name in groups
            if name == methods.get("method", name)
        ]
        return Listing(_page(request, parts), counts)
    found = list(rows.values_list("pk", "method")[: MOST_COUNTED + 1])
    if len(found) > MOST_COUNTED:
        return Listing(_page(request, [rows.filter(**methods)]), None)
    ids = [pk for pk, name in found if name == methods.get("method", name)]
    return Listing(
        _page(request, [Requirement.objects.filter(pk__in=ids)]), Counter(name for _pk, name in found)
    )


def _page(request: ProjectRequest, parts: list[QuerySet[Requirement]]) -> Page[Requirement]:
    return paginate(request, Requirement.objects.select_related("piece", "weld"), ORDER, parts)


def _tallies(project: Project, wanted: dict[str, Any]) -> QuerySet[Tally]:
    same = {name: wanted[name] for name in ("owner", "storey", "location") if wanted.get(name)}
    counted = tallies(project, ROWS).filter(**same)
    if actor := wanted.get("actor"):
        counted = counted.filter(Q(detail=AWAITS_QC) if actor == Role.QC else work_of(actor))
    if state := wanted.get("state"):
        counted = counted.filter(state__in=STATE_GROUPS.get(state, [state]))
    return counted
