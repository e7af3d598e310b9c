"""The dashboard's figures, counted from the stored rows."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet

from inspections.requirements.models import Requirement
from inspections.rules.facts import METHODS
from inspections.rules.owed import CLEARED, OPEN, State
from inspections.welds.models import STATUS_CHOICES, Weld, Welder
from qa_project.core.models import Project
from qa_project.kit.text import natural_key

WELDERS_SHOWN = 12


@dataclass(frozen=True)
class Coverage:
    """One method. `required` is what is known to need the test now; sampled welds count once drawn."""

    method: str
    accepted: int
    rejected: int
    due: int
    in_lot: int
    passed_over: int
    waiting: int
    unplanned: int
    flagged: int
    disposed: int

    @property
    def required(self) -> int:
        return self.accepted + self.rejected + self.due + self.flagged + self.disposed

    @property
    def percent(self) -> float | None:
        """Rounded down, so that 100 means all."""
        return 1000 * self.accepted // self.required / 10 if self.required else None


@dataclass(frozen=True)
class StoreyProgress:
    storey: str
    welds: int
    cleared: int
    rejected: int


def coverage(rows: QuerySet[Requirement]) -> list[Coverage]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for method, state, count in rows.exclude(method="").values_list("method", "state").annotate(Count("pk")):
        counts[method][state] = count
    return [
        Coverage(method, **{state.value: counts[method][state] for state in State})
        for method in METHODS
        if method in counts
    ]


def dashboard(project: Project) -> dict[str, Any]:
    rows = Requirement.objects.filter(project=project)
    storeys: dict[str, Counter[str]] = defaultdict(Counter)
    statuses: Counter[str] = Counter()
    welds = Weld.objects.filter(project=project).values_list("piece__storey", "status").annotate(Count("pk"))
    for storey, status, count in welds:
        storeys[storey][status] = count
        statuses[status] += count
    tested = Welder.objects.filter(project=project, tested__gt=0)
    return {
        "welds": statuses.total(),
        "statuses": {status: statuses[status] for status, _label in STATUS_CHOICES},
        "coverage": coverage(rows),
        "outstanding": list(
            rows.filter(state__in=OPEN)
            .values("owner", "state")
            .annotate(count=Count("pk"))
            .order_by("owner", "state")
        ),
        "welders": sorted(tested, key=lambda welder: -welder.rejected / welder.tested)[:WELDERS_SHOWN],
        "storeys": [
            StoreyProgress(name, storeys[name].total(), storeys[name][CLEARED], storeys[name][State.REJECTED])
            for name in sorted(storeys, key=natural_key, reverse=True)
        ],
    }
