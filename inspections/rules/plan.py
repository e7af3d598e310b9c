"""Which tests a weld needs, and why."""

from collections.abc import Sequence
from dataclasses import dataclass

from inspections.rules.book import NdtRule, RuleBook
from inspections.rules.facts import CONDITIONS, FACT_LABELS, WeldFacts
from qa_project.kit.messages import Text


@dataclass(frozen=True)
class Planned:
    """A rule that applies, or that may apply because the facts in `missing` are not recorded."""

    rule: NdtRule
    rate: int
    reducible: bool
    reason: Text
    missing: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        return self.rule.code


def plan(facts: WeldFacts, book: RuleBook) -> list[Planned]:
    return [planned for rule in book.ndt if (planned := _apply(rule, facts))]


def code_answered(planned: Sequence[Planned], method: str) -> str:
    """One result answers one test: a log's single MT column cannot vouch for two."""
    codes = [item.code for item in planned if method in item.rule.methods and not item.missing]
    return method if method in codes or not codes else codes[0]


def cannot_be_planned(missing: tuple[str, ...]) -> Text:
    return Text("Not recorded: {facts}.", facts=[Text(FACT_LABELS[fact]) for fact in missing])


def _apply(rule: NdtRule, facts: WeldFacts) -> Planned | None:
    if rule.asks_for_conditions and _nobody_has_said(rule, facts):
        return Planned(rule, rule.rate, False, cannot_be_planned(("conditions",)), ("conditions",))
    forced = bool(rule.always_when) and rule.always_when in (facts.conditions or ())
    may_be_forced = bool(rule.always_when) and facts.conditions is None
    # A forcing condition overrides the conditions that would exempt the weld, not its type or size.
    criteria = [c for c in rule.criteria if not (forced and c.fact == "conditions")]
    verdicts = [criterion.is_met(facts) for criterion in criteria]
    if False in verdicts or (rule.rate == 0 and not forced and not may_be_forced):
        return None
    unknown = [criterion.fact for criterion, met in zip(criteria, verdicts, strict=True) if met is None]
    if may_be_forced and rule.rate < 100:
        unknown.append("conditions")
    if missing := tuple(dict.fromkeys(unknown)):
        return Planned(rule, rule.rate, False, cannot_be_planned(missing), missing)
    shown = [criterion.shown_by(facts) for criterion in criteria]
    if forced:
        shown.append(Text(CONDITIONS[rule.always_when]))
    reason = Text("{facts}.", facts=shown) if shown else Text("Every weld.")
    reducible = rule.reducible and rule.rate == 100 and not forced and not may_be_forced
    return Planned(rule, 100 if forced else rule.rate, reducible, reason)


def _nobody_has_said(rule: NdtRule, facts: WeldFacts) -> bool:
    is_blank = not (facts.conditions or facts.no_conditions)
    return is_blank and all(c.is_met(facts) for c in rule.criteria if c.fact != "conditions")
