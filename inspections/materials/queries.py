from dataclasses import dataclass, fields
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext

from inspections.materials import hooks
from inspections.materials.models import Material
from inspections.rulebook.queries import project_book
from inspections.rules.book import RuleBook
from inspections.rules.findings import exact
from inspections.rules.materials import Check, MaterialFacts, Outcome, check_material, outcome_of, table_for
from inspections.rules.wps import is_demand_critical
from inspections.welds.models import Piece, Weld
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
    checks = check_material(
        MaterialFacts(**exact(snapshot(material, FACTS))), book, demand_critical=demand_critical
    )
    table = table_for(material.kind, book)
    clause = table.clause if table else "SteelQA"
    if material.withdrawal_reason:
        text = Text("The certificate of {number} is withdrawn.", number=material.number)
        return Judgement(Outcome.FAILS, checks, clause, text)
    faults = [check.text for check in checks if check.outcome != Outcome.MEETS]
    objection = Text("{number}: {faults}.", number=material.number, faults=faults) if faults else None
    return Judgement(outcome_of(checks), checks, clause, objection)


def needs_warm_test(weld: Weld) -> bool:
    """A type or a connection that is not recorded never excuses it."""
    return is_demand_critical(weld.demand_critical, weld.type or "CJP", weld.connection or "beam-to-column")


def welds_of(material: Material) -> QuerySet[Weld]:
    """The welds made with a consumable, or those on the pieces of a heat."""
    if material.kind == Material.Kind.HEAT:
        return Weld.objects.filter(piece__materials=material)
    return material.welds.all()


def pieces_of(material: Material) -> QuerySet[Piece]:
    """Those that it went into directly, or through a weld or another topic's record."""
    users = [material.welds.all(), *(trace.records(material) for trace in hooks.TRACES)]
    reached = Q(pk__in=material.pieces.values("pk"))
    for records in users:
        reached |= Q(pk__in=records.values("piece_id"))
    return Piece.objects.filter(reached)


def traces_of(material: Material) -> dict[str, tuple[Any, QuerySet[Any]]]:
    """Everything that used it, with a label, by the name that it has in the API."""
    return {
        "pieces": (gettext("Pieces"), pieces_of(material)),
        "welds": (gettext("Welds"), welds_of(material).select_related("piece")),
        **{
            trace.key: (trace.label, trace.records(material).select_related("piece"))
            for trace in hooks.TRACES
        },
    }


def panel(request: Any, subject: Piece | Weld) -> dict[str, Any]:
    book, is_weld = project_book(request.project), isinstance(subject, Weld)
    warm = isinstance(subject, Weld) and needs_warm_test(subject)
    return {
        "used": [
            (item, judge(item, book, demand_critical=warm)) for item in subject.materials.order_by("pk")
        ],
        "subject_query": f"{'welds' if is_weld else 'pieces'}={subject.pk}",
    }
