"""The conditions of a rule. Each is met, not met, or unknown for want of a fact."""

import operator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from inspections.rules.facts import CONDITIONS, FACT_LABELS, VOCABULARY, WeldFacts
from qa_project.kit.messages import Text

COMPARISONS = {"at_least": ("≥", operator.ge), "above": (">", operator.gt)}


@dataclass(frozen=True)
class OneOf:
    fact: str
    values: tuple[str, ...]
    wanted: bool = True

    def is_met(self, facts: WeldFacts) -> bool | None:
        value = getattr(facts, self.fact)
        return None if value is None else (value in self.values) == self.wanted

    def stated(self) -> Text:
        words = [Text(VOCABULARY[self.fact][value]) for value in self.values]
        label = Text(FACT_LABELS[self.fact])
        if self.wanted:
            return Text("{fact}: {values}", fact=label, values=words)
        return Text("{fact}: not {values}", fact=label, values=words)

    def shown_by(self, facts: WeldFacts) -> Text:
        return Text(VOCABULARY[self.fact][getattr(facts, self.fact)])


@dataclass(frozen=True)
class Size:
    fact: str
    comparison: str
    limit: Decimal
    # The same limit in inches, where its metric figure is rounded up: 5/16 in. is 7.9 mm, not 8.
    in_inches: Decimal | None = None

    def is_met(self, facts: WeldFacts) -> bool | None:
        value = getattr(facts, self.fact)
        return None if value is None else COMPARISONS[self.comparison][1](value, self._limit_for(value))

    def _limit_for(self, value: Decimal) -> Decimal:
        return min(self.limit, self.in_inches) if self.in_inches and value < self.limit else self.limit

    def stated(self) -> Text:
        return self._with_size(f"{COMPARISONS[self.comparison][0]} {self.limit.normalize():f} mm")

    def shown_by(self, facts: WeldFacts) -> Text:
        sign, value = COMPARISONS[self.comparison][0], getattr(facts, self.fact)
        return self._with_size(f"{value.normalize():f} {sign} {self._limit_for(value).normalize():f} mm")

    def _with_size(self, size: str) -> Text:
        return Text("{fact} {size}", fact=Text(FACT_LABELS[self.fact]), size=size)


@dataclass(frozen=True)
class HasCondition:
    condition: str
    wanted: bool = True
    fact: str = "conditions"

    def is_met(self, facts: WeldFacts) -> bool | None:
        return None if facts.conditions is None else (self.condition in facts.conditions) == self.wanted

    def stated(self) -> Text:
        label = Text(CONDITIONS[self.condition])
        return label if self.wanted else Text("not marked “{condition}”", condition=label)

    def shown_by(self, facts: WeldFacts) -> Text:
        return self.stated()


Criterion = OneOf | Size | HasCondition


def read_criteria(when: dict[str, Any]) -> tuple[Criterion, ...]:
    """A rule's `when` table. A key that starts with `not_` turns its test round."""
    criteria: list[Criterion] = []
    for key, value in when.items():
        fact, wanted = key.removeprefix("not_"), not key.startswith("not_")
        if fact == "condition":
            criteria.append(HasCondition(value, wanted))
        elif fact in VOCABULARY:
            criteria.append(OneOf(fact, tuple(value), wanted))
        else:
            limits = {name: Decimal(str(limit)) for name, limit in value.items()}
            in_inches = limits.pop("in_inches", None)
            criteria += [Size(fact, comparison, limit, in_inches) for comparison, limit in limits.items()]
    return tuple(criteria)
