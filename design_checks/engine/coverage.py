"""What each check does about each clause of its standard: every `coverage*.toml` under the engine, merged."""

import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict

Basis = Literal["text", "second_hand", "memory"]  # the best first


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Row(_Entry):
    clause: str
    what: str
    treatment: Literal["evaluated", "confirmed", "out_of_scope"]
    basis: Basis
    ids: tuple[str, ...] = ()  # with or without the prefix of their part; `*` stands for any letters
    codes: tuple[str, ...] = ()  # where the row holds for some editions only


class Reversal(_Entry):
    """Ratios that the code itself lets fall as these fields get worse."""

    fields: tuple[str, ...]
    ids: tuple[str, ...]
    reason: str
    demand_only: bool = False  # the demand may fall, but the strength may not rise

    def excuses(self, path: str, id: str, strength_rose: bool) -> bool:
        named = _matches(self.fields, path) and _matches(self.ids, id)
        return named and not (strength_rose and self.demand_only)


class Coverage(_Entry):
    compared_with: str = ""
    clauses: tuple[Row, ...] = ()
    exceptions: tuple[Reversal, ...] = ()

    def basis(self, code: str, *ids: str) -> Basis | None:
        """The weakest basis among the rows that carry one of `ids`; None if no row does."""
        rows = [row for row in self.clauses if code in (row.codes or [code]) and _matches(row.ids, *ids)]
        return max((row.basis for row in rows), key=get_args(Basis).index, default=None)


def _matches(patterns: tuple[str, ...], *names: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns for name in names)


@cache
def tables() -> dict[str, dict[str, Any]]:
    """By name, as written. A name that starts with `_` is no check, but rows that several checks `use`."""
    merged: dict[str, dict[str, Any]] = {}
    for path in sorted(Path(__file__).parent.rglob("coverage*.toml")):
        for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
            _extend(merged.setdefault(name, {}), table)
    return merged


def _extend(table: dict[str, Any], more: dict[str, Any]) -> None:
    for key, value in more.items():
        table[key] = [*table.get(key, ()), *value] if isinstance(value, list) else table.get(key) or value


@cache
def coverage(check: str) -> Coverage:
    table = dict(tables().get(check, {}))
    for shared in table.pop("uses", ()):
        if shared not in tables():
            raise KeyError(f"{check} uses {shared}, which no coverage table defines")
        _extend(table, coverage(shared).model_dump(mode="json"))
    return Coverage.model_validate(table)
