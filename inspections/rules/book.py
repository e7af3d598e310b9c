"""Rule books: TOML files in `books/`, with the tables in `books/parts/` that name them."""

import tomllib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from inspections.rules.criteria import Criterion, read_criteria
from qa_project.kit.messages import InputError, Text

BOOKS_DIR = Path(__file__).parent / "books"
DEFAULT_BOOK = "ir-seismic"


@dataclass(frozen=True)
class NdtRule:
    code: str
    title: str
    clause: str
    methods: tuple[str, ...]
    rate: int
    criteria: tuple[Criterion, ...]
    reducible: bool = False
    # A weld with this condition is tested in full, whatever the rate or reduction.
    always_when: str = ""
    is_projects_own: bool = False
    # Where all else is known to be met, somebody must say whether its condition applies.
    asks_for_conditions: bool = False


@dataclass(frozen=True)
class RateLimit:
    """A reject rate that must hold over some least number of tested pieces."""

    clause: str
    least_pieces: int
    percent: Fraction
    limit_passes: bool

    def holds(self, rejected: int, tested: int) -> bool:
        found, allowed = 100 * rejected, self.percent * tested
        return found <= allowed if self.limit_passes else found < allowed


@dataclass(frozen=True)
class ReductionRule(RateLimit):
    lowest_rate: int
    whole_up_to: int
    thin_throat: float
    thin_piece: int
    thick_piece: int
    # A project of so many welds or fewer has no reduction.
    none_up_to_welds: int = 0


@dataclass(frozen=True)
class IncreaseRule(RateLimit):
    pieces_to_return: int


@dataclass(frozen=True)
class Table:
    """Values that rules look up. `confirmed` is false until checked against the standard's own text."""

    key: str
    title: str
    clause: str
    confirmed: bool
    values: dict[str, Any]
    note: str = ""


@dataclass(frozen=True)
class RuleBook:
    name: str
    version: str
    title: str
    risk_category: str
    risk_categories: tuple[str, ...]
    ndt: tuple[NdtRule, ...]
    reduction: ReductionRule
    increase: IncreaseRule | None
    repairs_without_approval: int
    clauses: dict[str, str]
    tables: dict[str, Table]
    # Tasks that the engineer has consented to leave to QC.
    left_to_qc: frozenset[str] = frozenset()

    def rule(self, code: str) -> NdtRule | None:
        return next((rule for rule in self.ndt if rule.code == code), None)


def book_names() -> list[str]:
    return sorted((path.stem for path in BOOKS_DIR.glob("*.toml")), key=lambda name: name != DEFAULT_BOOK)


@cache
def load_book(name: str = DEFAULT_BOOK, risk_category: str = "") -> RuleBook:
    if name not in book_names():
        raise InputError(Text("There is no rule book named {name}.", name=name), "rulebook")
    data = _read(BOOKS_DIR / f"{name}.toml")
    categories = tuple(data.get("risk_categories", ()))
    if risk_category and risk_category not in categories:
        raise InputError(
            Text("This rule book has no risk category {name}.", name=risk_category), "risk_category"
        )
    category = risk_category or data.get("default_risk_category", "")
    increase = data.get("increase")
    return RuleBook(
        name=name,
        version=data["version"],
        title=data["title"],
        risk_category=category,
        risk_categories=categories,
        ndt=tuple(_ndt_rule(rule, category) for rule in data["ndt"]),
        reduction=ReductionRule(**_limit(data["reduction"])),
        increase=IncreaseRule(**_limit(increase))
        if increase and category == increase["risk_category"]
        else None,
        repairs_without_approval=data["repair"]["without_approval"],
        clauses=data["clauses"],
        tables=_tables(name),
    )


def _read(path: Path) -> dict[str, Any]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _ndt_rule(data: dict[str, Any], category: str) -> NdtRule:
    return NdtRule(
        code=data["code"],
        title=data["title"],
        clause=data["clause"],
        methods=tuple(data["methods"]),
        rate=data["rate"][category] if isinstance(data["rate"], dict) else data["rate"],
        criteria=read_criteria(data.get("when", {})),
        reducible=data.get("reducible", False),
        always_when=data.get("always_when", ""),
        asks_for_conditions=data.get("asks_for_conditions", False),
    )


def _limit(data: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key != "risk_category"} | {
        "percent": Fraction(str(data["percent"]))
    }


def _tables(book: str) -> dict[str, Table]:
    """A part lists the `books` that it serves. A table's `clause` is one string, or one for each book."""
    tables = {}
    for part in map(_read, sorted((BOOKS_DIR / "parts").glob("*.toml"))):
        if book in part["books"]:
            for key, table in part["tables"].items():
                clause = table["clause"][book] if isinstance(table["clause"], dict) else table["clause"]
                tables[key] = Table(key=key, **(table | {"clause": clause}))
    return tables
