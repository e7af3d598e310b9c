"""What a measurement shows. A missing fact or a value outside a table never gives a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from inspections.rules.book import Table
from inspections.rules.facts import WeldFacts
from qa_project.kit.messages import Text


class Computed(StrEnum):
    """From the one that prevails."""

    REJECTED = "rejected"
    OUTSIDE = "outside_the_table"
    INCOMPLETE = "incomplete"
    ACCEPTED = "accepted"


@dataclass(frozen=True, slots=True)
class Finding:
    verdict: Computed
    text: Text
    # For a UT indication: its place in the result's list from 1, its rating in dB and its class.
    indication: int | None = None
    rating: int | None = None
    ut_class: str = ""


@dataclass(frozen=True, slots=True)
class Assessment:
    table: Table
    findings: Sequence[Finding]

    @property
    def verdict(self) -> Computed:
        found = {finding.verdict for finding in self.findings}
        return next(verdict for verdict in Computed if verdict in found)

    @property
    def faults(self) -> list[Text]:
        """The findings behind any verdict but acceptance."""
        verdict = self.verdict
        return [f.text for f in self.findings if f.verdict == verdict and verdict != Computed.ACCEPTED]


def exact(value: Any) -> Any:
    """Numbers as they were written, also within a table: 0.1 as a float is not 0.1."""
    if isinstance(value, dict):
        return {key: exact(item) for key, item in value.items()}
    if isinstance(value, list):
        return [exact(item) for item in value]
    return Decimal(str(value)) if isinstance(value, int | float) and not isinstance(value, bool) else value


def is_cyclic(facts: WeldFacts) -> bool:
    return "fatigue" in (facts.conditions or ())


def is_across_tension(facts: WeldFacts) -> bool:
    """Assumed, unless the record says otherwise."""
    return "no-transverse-tension" not in (facts.conditions or ())


def needs(what: Text, label: str) -> Finding:
    return Finding(
        Computed.INCOMPLETE, Text("{what}: cannot be judged without “{fact}”.", what=what, fact=Text(label))
    )


def at_most(what: Text, found: Decimal, limit: Decimal) -> Finding:
    if found <= limit:
        return Finding(
            Computed.ACCEPTED, Text("{what}: {found}, within {limit}.", what=what, found=found, limit=limit)
        )
    return Finding(
        Computed.REJECTED, Text("{what}: {found}, more than {limit}.", what=what, found=found, limit=limit)
    )
