"""Code editions as data: every `editions/<code>.toml` under the engine, merged."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from design_checks.engine import units
from design_checks.engine.quantity import Q
from qa_project.kit.messages import InputError, Text

MABHAS_1401, AISC, MABHAS_1392, GUIDELINE = "mabhas10-1401", "aisc360-16", "mabhas10-1392", "ir-seismic"
CODES = (MABHAS_1401, AISC, MABHAS_1392, GUIDELINE)
DEFAULT_CODE = MABHAS_1401


@dataclass(frozen=True)
class Datum:
    """One figure of an edition. `confirmed` is false until checked against the standard's own text."""

    key: str
    title: str
    value: Q
    confirmed: bool
    kind: units.Kind

    def corrected(self, typed: object) -> Q:
        """The engineer's value for this figure, typed like any input."""
        value = Q(self.kind.parse(typed), self.kind.dimension, self.value.symbol)
        if self.value and not 0.1 <= float(value) / float(self.value) <= 10:
            raise InputError(Text("This is too far from {value}. Check its unit.", value=self.value.shown))
        return value


@dataclass(frozen=True)
class Edition:
    code: str
    title: str
    methods: tuple[str, ...]
    documents: Mapping[str, str]
    clauses: Mapping[str, str]
    data: Mapping[str, Datum]

    def cite(self, clause: str) -> str:
        """`J3.6`, `341 E3.4a` or `358 5.8` in full, or the edition's own clause where it is known."""
        if clause in self.clauses:
            return self.clauses[clause]
        document, _, rest = clause.partition(" ")
        if rest and document in self.documents:
            return f"{self.documents[document]} {rest}"
        if re.match(r"(Table |App\. )?[A-N]?[0-9]+(?![0-9]*-)", clause):
            return f"{self.documents['360']} {clause}"
        if clause[:1].isdigit() and "own" in self.documents:
            return f"{self.documents['own']} {clause}"
        return clause


@cache
def _tables(code: str) -> dict[str, Any]:
    own: dict[str, Any] = {}
    for path in sorted(Path(__file__).parent.rglob(f"editions/{code}.toml")):
        for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
            if name in own and name not in ("clauses", "documents"):
                raise ValueError(f"{path} defines {name} again")
            own[name] = own.get(name, {}) | table
    parent = own["edition"].get("extends")
    merged = dict(_tables(parent)) if parent else {}
    merged.pop("clauses", None)  # clause numbers belong to one edition
    for name, table in own.items():
        inherited = {key: value for key, value in merged.get(name, {}).items() if key != "unconfirmed"}
        merged[name] = inherited | table
    return merged


@cache
def edition(code: str) -> Edition:
    tables = dict(_tables(code))
    about, documents, clauses = tables.pop("edition"), tables.pop("documents"), tables.pop("clauses", {})
    data = {}
    for name, table in tables.items():
        unit, doubted = table.get("unit", ""), table.get("unconfirmed", False)
        kind = units.kind_of_unit(unit)
        for row, number in (table["values"] if "values" in table else {"": table["value"]}).items():
            key = f"{name}.{row}" if row else name
            value = Q(number * kind.size(unit), kind.dimension, table.get("symbol", ""))
            confirmed = row not in doubted if isinstance(doubted, list) else not doubted
            data[key] = Datum(key, table["title"], value, confirmed, kind)
    return Edition(code, about["title"], tuple(about["methods"]), documents, clauses, data)
