"""The lines of a calculation sheet: taken from evaluated quantities, stored as JSON, shown in any units."""

import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

from pydantic import BaseModel

from design_checks.engine import units
from design_checks.engine.quantity import PLAIN, Q
from design_checks.engine.units import Dimension, System

_BINDING = {"+": 1, "−": 1, "neg": 1, "·": 2, "/": 2, "^": 3}
_RAISE, _LOWER = "^{", "}"


class Amount(BaseModel):
    """A value in N and mm, and its symbol if it has one."""

    symbol: str = ""
    value: float
    dimension: Dimension = PLAIN

    @classmethod
    def of(cls, quantity: Q) -> "Amount":
        return cls(symbol=quantity.symbol, value=float(quantity), dimension=quantity.dimension)

    def number(self, system: System = "si") -> float:
        return units.convert(self.value, self.dimension, system)[0]

    def unit(self, system: System = "si") -> str:
        return units.convert(self.value, self.dimension, system)[1]

    def text(self, system: System = "si") -> str:
        return units.format_quantity(self.value, self.dimension, system)


class Rendered(NamedTuple):
    """`symbol = formula = numbers = result`. A part that would only repeat its neighbour is empty."""

    symbol: str
    formula: str
    numbers: str
    result: str

    def __str__(self) -> str:
        return " = ".join(part for part in self if part)


class Line(BaseModel):
    result: Amount
    tokens: list[str | Amount]

    def html(self, system: System = "si") -> Rendered:
        """Escaped HTML with `sub` and `sup`, to be wrapped in `<bdi dir="ltr">`."""
        return self._render(system, markup=True)

    def text(self, system: System = "si") -> Rendered:
        return self._render(system, markup=False)

    def _render(self, system: System, markup: bool) -> Rendered:
        name = symbol_html if markup else str
        signs = {_RAISE: "<sup>", _LOWER: "</sup>"} if markup else {_RAISE: "^(", _LOWER: ")"}
        formula, numbers = "", ""
        for token, following in zip(self.tokens, [*self.tokens[1:], ""], strict=True):
            if isinstance(token, str):
                sign = signs.get(token) or (escape(token) if markup else token)
                formula += sign
                numbers += {"·": " × ", "/": " / "}.get(token, sign)
                continue
            number = token.text(system)
            if token.value < 0 or (following == _RAISE and not number.replace(".", "").isdigit()):
                number = f"({number})"
            formula += name(token.symbol) or number
            numbers += number
        result = self.result.text(system)
        if not any(isinstance(token, Amount) and token.symbol for token in self.tokens):
            formula = ""
        return Rendered(name(self.result.symbol), formula, "" if numbers == result else numbers, result)


def symbol_html(symbol: str) -> str:
    return re.sub(r"_([^/·)\s]+)", r"<sub>\1</sub>", escape(symbol))


def lines_of(quantities: Iterable[Q], shown: dict[int, Q]) -> list[Line]:
    """The lines that lead to `quantities`, each after those it uses. Adds to, and skips, `shown`."""
    lines: list[Line] = []

    def visit(quantity: Q, wanted: bool = False) -> None:
        if not quantity.operator or id(quantity) in shown:
            return
        shown[id(quantity)] = quantity
        for operand in quantity.operands:
            visit(operand)
        if quantity.symbol or wanted:
            formula = quantity.operands[0] if quantity.symbol else quantity
            line = Line(result=Amount.of(quantity), tokens=_tokens(formula))
            if line not in lines:
                lines.append(line)

    for quantity in quantities:
        visit(quantity, wanted=True)
    return lines


def _tokens(quantity: Q, binding: int = 0) -> list[str | Amount]:
    operator, operands = quantity.operator, quantity.operands
    if quantity.symbol or not operator:
        return [Amount.of(quantity)]
    if operator == "abs":
        return ["|", *_tokens(operands[0]), "|"]
    if operator not in _BINDING:
        listed = [token for operand in operands for token in (", ", *_tokens(operand))]
        return [f"{operator}(", *listed[1:], ")"]
    own = _BINDING[operator]
    if operator == "neg":
        tokens = ["−", *_tokens(operands[0], 2)]
    elif operator == "^":
        tokens = [*_tokens(operands[0], 4), _RAISE, *_tokens(operands[1]), _LOWER]
    else:
        # a/b·c is easily misread, so a quotient inside a product keeps its brackets.
        left, right = (own + (operator == "·" and operand.operator == "/") for operand in operands)
        sign = f" {operator} " if own == 1 else operator
        tokens = [*_tokens(operands[0], left), sign, *_tokens(operands[1], right + (operator in "−/"))]
    return ["(", *tokens, ")"] if own < binding else tokens
