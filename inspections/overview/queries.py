"""The dashboard's figures, from the tallies."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from django.db.models import F, FloatField
from django.db.models.functions import Cast

from inspections.rules.facts import METHODS
from inspections.rules.owed import CLEARED, OPEN, State
from inspections.tallies.models import ROWS, WELDS
from inspections.tallies.queries import tallies, totals_by
from inspections.welds.models import STATUS_CHOICES, Welder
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
    def at_most(self) -> int:
        return self.required + self.unplanned

    @property
    def percent(self) -> float | None:
        """Rounded down, and with the welds that may need the test, so that 100 means all."""
        return 1000 * self.accepted // self.at_most / 10 if self.at_most else None


@dataclass(frozen=True)
class StoreyProgress:
    storey: str
    welds: int
    cleared: int
    rejected: int


def coverage(rows: Counter[tuple[str, str, str]]) -> list[Coverage]:
    """`rows` are counted by method, owner and state."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (method, _owner, state), count in rows.items():
        counts[method][state] += count
    return [
        Coverage(method, **{state.value: counts[method][state] for state in State})
        for method in METHODS
        if method in counts
    ]


def dashboard(project: Project) -> dict[str, Any]:
    rows = totals_by(tallies(project, ROWS), "method", "owner", "state")
    outstanding: Counter[tuple[str, str]] = Counter()
    for (_method, owner, state), count in rows.items():
        if state in OPEN:
            outstanding[owner, state] += count
    storeys: dict[str, Counter[str]] = defaultdict(Counter)
    statuses: Counter[str] = Counter()
    for storey, status, count in tallies(project, WELDS).values_list("storey", "state", "count"):
        storeys[storey][status] = count
        statuses[status] += count
    reject_rate = Cast("rejected", FloatField()) / F("tested")
    tested = Welder.objects.filter(project=project, tested__gt=0).order_by(reject_rate.desc(), "key")
    return {
        "welds": statuses.total(),
        "statuses": {status: statuses[status] for status, _label in STATUS_CHOICES},
        "coverage": coverage(rows),
        "outstanding": [
            {"owner": owner, "state": state, "count": count}
            for (owner, state), count in sorted(outstanding.items())
        ],
        "welders": list(tested[:WELDERS_SHOWN]),
        "storeys": [
            StoreyProgress(name, storeys[name].total(), storeys[name][CLEARED], storeys[name][State.REJECTED])
            for name in sorted(storeys, key=natural_key, reverse=True)
        ],
    }
