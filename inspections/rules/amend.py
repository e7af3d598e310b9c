"""A project's own changes to its rule book. They can only make it stricter."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from inspections.rules.book import NdtRule, ReductionRule, RuleBook
from inspections.rules.criteria import Criterion, Size, read_criteria
from qa_project.kit.messages import N_, InputError, Text


@dataclass(frozen=True)
class Amendments:
    # By rule code: `rate`, `reducible`, and a size limit under the name of its fact.
    tightened: dict[str, dict[str, Any]] = field(default_factory=dict)
    # `least_pieces`, `percent` and `lowest_rate`.
    reduction: dict[str, Any] = field(default_factory=dict)
    # Each has `code`, `method`, `rate` and `clause`, and may have `type` and `connection`.
    own_rules: list[dict[str, Any]] = field(default_factory=list)
    # By table key: the `values` that the engineer confirmed.
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)
    left_to_qc: list[str] = field(default_factory=list)


def amend(book: RuleBook, amendments: Amendments) -> RuleBook:
    """Where the book is itself the stricter, as after a change of risk category, the book holds."""
    return replace(
        book,
        ndt=(
            *(_tightened(rule, amendments.tightened.get(rule.code, {})) for rule in book.ndt),
            *map(_own_rule, amendments.own_rules),
        ),
        reduction=_tightened_reduction(book.reduction, amendments.reduction),
        tables={
            key: replace(
                table, confirmed=True, values=_with_new_cells(amendments.tables[key]["values"], table.values)
            )
            if key in amendments.tables
            else table
            for key, table in book.tables.items()
        },
        left_to_qc=frozenset(amendments.left_to_qc),
    )


def _with_new_cells(confirmed: Any, published: Any) -> Any:
    """A table that was confirmed under an earlier version of the book gains the cells added since."""
    if not isinstance(confirmed, dict) or not isinstance(published, dict):
        return confirmed
    return published | {key: _with_new_cells(cell, published.get(key)) for key, cell in confirmed.items()}


def size_limits(rule: NdtRule) -> dict[str, Size]:
    return {criterion.fact: criterion for criterion in rule.criteria if isinstance(criterion, Size)}


def refuse_looser_rule(rule: NdtRule, changes: dict[str, Any]) -> None:
    if changes.get("rate", rule.rate) < rule.rate:
        raise _looser("rate", rule.rate)
    for fact, size in size_limits(rule).items():
        if Decimal(str(changes.get(fact, size.limit))) > size.limit:
            raise _looser(fact, size.limit)


def refuse_looser_reduction(rule: ReductionRule, changes: dict[str, Any]) -> None:
    for name in ("least_pieces", "lowest_rate"):
        if changes.get(name, getattr(rule, name)) < getattr(rule, name):
            raise _looser(name, getattr(rule, name))
    if Fraction(str(changes.get("percent", rule.percent))) > rule.percent:
        raise _looser("percent", float(rule.percent))


def _looser(name: str, value: object) -> InputError:
    return InputError(
        Text("A project may only tighten a rule. The rule book says {value}.", value=value), name
    )


def _tightened(rule: NdtRule, changes: dict[str, Any]) -> NdtRule:
    def lowered(criterion: Criterion) -> Criterion:
        if isinstance(criterion, Size) and criterion.fact in changes:
            return replace(criterion, limit=min(criterion.limit, Decimal(str(changes[criterion.fact]))))
        return criterion

    return replace(
        rule,
        rate=max(rule.rate, changes.get("rate", 0)),
        reducible=rule.reducible and changes.get("reducible", True),
        criteria=tuple(map(lowered, rule.criteria)),
    )


def _tightened_reduction(rule: ReductionRule, changes: dict[str, Any]) -> ReductionRule:
    return replace(
        rule,
        least_pieces=max(rule.least_pieces, changes.get("least_pieces", 0)),
        lowest_rate=max(rule.lowest_rate, changes.get("lowest_rate", 0)),
        percent=min(rule.percent, Fraction(str(changes.get("percent", rule.percent)))),
    )


def _own_rule(data: dict[str, Any]) -> NdtRule:
    return NdtRule(
        code=data["code"],
        title=N_("The project's own rule"),
        clause=data["clause"],
        methods=(data["method"],),
        rate=data["rate"],
        criteria=read_criteria({fact: [data[fact]] for fact in ("type", "connection") if data.get(fact)}),
        is_projects_own=True,
    )
