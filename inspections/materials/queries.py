from dataclasses import dataclass, fields

from inspections.materials.models import Material
from inspections.rules.book import RuleBook
from inspections.rules.materials import Check, MaterialFacts, Outcome, check_material, outcome_of, table_for
from qa_project.core.audit import snapshot
from qa_project.kit.messages import Text

FACTS = tuple(field.name for field in fields(MaterialFacts))


@dataclass(frozen=True)
class Judgement:
    outcome: Outcome
    checks: list[Check]
    clause: str
    objection: Text | None  # why what was made of it must be flagged


def judge(material: Material, book: RuleBook, *, demand_critical: bool = False) -> Judgement:
    """Makes no query."""
    checks = check_material(MaterialFacts(**snapshot(material, FACTS)), book, demand_critical=demand_critical)
    table = table_for(material.kind, book)
    clause = table.clause if table else "SteelQA"
    if material.withdrawal_reason:
        text = Text("The certificate of {number} is withdrawn.", number=material.number)
        return Judgement(Outcome.FAILS, checks, clause, text)
    faults = [check.text for check in checks if check.outcome != Outcome.MEETS]
    objection = Text("{number}: {faults}.", number=material.number, faults=faults) if faults else None
    return Judgement(outcome_of(checks), checks, clause, objection)
