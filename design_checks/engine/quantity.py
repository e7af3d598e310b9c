"""Numbers that remember their dimension and the formula they came from.

A formula is written once, as Python arithmetic on `Q`s. The sheet is printed from the same objects
that hold the result. Adding a length to a force raises, so a wrong formula seldom gets far.
"""

import math
from collections.abc import Callable

from design_checks.engine import units
from design_checks.engine.units import Dimension, Kind

PLAIN = units.NUMBER.dimension


class Q(float):
    """A float in N and mm. A bare number added to it, or set beside it in `least`, takes its dimension."""

    __slots__ = ("dimension", "operands", "operator", "symbol")
    dimension: Dimension
    operands: "tuple[Q, ...]"
    operator: str
    symbol: str

    def __new__(
        cls,
        value: float,
        dimension: Dimension = PLAIN,
        symbol: str = "",
        operator: str = "",
        operands: "tuple[Q, ...]" = (),
    ) -> "Q":
        self = super().__new__(cls, value)
        if not math.isfinite(self):
            raise OverflowError(symbol or operator)
        self.dimension, self.symbol, self.operator, self.operands = dimension, symbol, operator, operands
        return self

    def named(self, symbol: str) -> "Q":
        """Make this a line of the sheet. `_` starts the subscript: `M_pr`."""
        if not self.operator:
            return Q(self, self.dimension, symbol)
        return Q(self, self.dimension, symbol, "=", self.operands if self.operator == "=" else (self,))

    def number_in(self, unit: str) -> "Q":
        """The bare number in `unit`, for an empirical formula such as 435/√Fy."""
        kind = units.kind_of_unit(unit)
        _same_dimension(self, Q(0, kind.dimension))
        return Q(float(self) / kind.size(unit), PLAIN, self.symbol)

    @property
    def si(self) -> float:
        """In the units of plain input: mm, MPa, kN, kN·m, kN/m."""
        return units.convert(self, self.dimension)[0]

    @property
    def shown(self) -> str:
        """With its SI unit, for a slot of a `Text`."""
        return units.format_quantity(self, self.dimension)

    def __add__(self, other: float) -> "Q":
        return self if _is_bare(other, 0) else _alike("+", float(self) + float(other), self, other)

    def __radd__(self, other: float) -> "Q":
        return self if other == 0 else _alike("+", float(other) + float(self), other, self)

    def __sub__(self, other: float) -> "Q":
        return self if _is_bare(other, 0) else _alike("−", float(self) - float(other), self, other)

    def __rsub__(self, other: float) -> "Q":
        return _alike("−", float(other) - float(self), other, self)

    def __mul__(self, other: float) -> "Q":
        return self if _is_bare(other, 1) else _product("·", self, as_q(other))

    def __rmul__(self, other: float) -> "Q":
        return self if other == 1 else _product("·", as_q(other), self)

    def __truediv__(self, other: float) -> "Q":
        return self if _is_bare(other, 1) else _product("/", self, as_q(other))

    def __rtruediv__(self, other: float) -> "Q":
        return _product("/", as_q(other), self)

    def __pow__(self, power: float) -> "Q":  # type: ignore[override]
        dimension = _combine(PLAIN, self.dimension, float(power))
        return Q(math.pow(self, power), dimension, "", "^", (self, as_q(power)))

    def __rpow__(self, base: float) -> "Q":  # type: ignore[override]
        return as_q(base) ** self

    def __neg__(self) -> "Q":
        return Q(-float(self), self.dimension, "", "neg", (self,))

    def __abs__(self) -> "Q":
        return self if self >= 0 else Q(-float(self), self.dimension, "", "abs", (self,))


def as_q(value: float, dimension: Dimension = PLAIN) -> Q:
    return value if isinstance(value, Q) else Q(value, dimension)


def given(symbol: str, value: float, kind: Kind = units.NUMBER) -> Q:
    """A symbol with no formula: a count, a factor, or a solver's answer in N and mm."""
    return Q(value, kind.dimension, symbol)


def constant(value: float, unit: str) -> Q:
    """A figure of the standard with its unit: `constant(10, "mm")`."""
    kind = units.kind_of_unit(unit)
    return Q(value * kind.size(unit), kind.dimension)


def _is_bare(value: float, number: int) -> bool:
    return not isinstance(value, Q) and value == number


def _combine(left: Dimension, right: Dimension, power: float) -> Dimension:
    if right == PLAIN:
        return left
    force, length, angle, mass = (round(a + b * power, 6) for a, b in zip(left, right, strict=True))
    return force, length, angle, mass


def _product(operator: str, left: Q, right: Q) -> Q:
    value = float(left) * float(right) if operator == "·" else float(left) / float(right)
    dimension = _combine(left.dimension, right.dimension, 1 if operator == "·" else -1)
    return Q(value, dimension, "", operator, (left, right))


def _same_dimension(*values: float) -> Dimension:
    dimensions = {value.dimension for value in values if isinstance(value, Q)}
    if len(dimensions) > 1:
        raise TypeError(f"Mixed dimensions: {[as_q(value).shown for value in values]}")
    return dimensions.pop() if dimensions else PLAIN


def alike(*values: float) -> tuple[Q, ...]:
    """The values as quantities of their one dimension."""
    dimension = _same_dimension(*values)
    return tuple(as_q(value, dimension) for value in values)


def _alike(operator: str, value: float, *operands: float) -> Q:
    terms = alike(*operands)
    return Q(value, terms[0].dimension, "", operator, terms)


def least(*values: float) -> Q:
    return _alike("min", min(values), *values) if len(values) > 1 else as_q(values[0])


def greatest(*values: float) -> Q:
    return _alike("max", max(values), *values) if len(values) > 1 else as_q(values[0])


def sqrt(value: float) -> Q:
    operand = as_q(value)
    return Q(math.sqrt(operand), _combine(PLAIN, operand.dimension, 0.5), "", "√", (operand,))


def hypot(first: Q, second: Q) -> Q:
    return sqrt(first**2 + second**2)


def _of_degrees(function: Callable[[float], float]) -> Callable[[float], Q]:
    def apply(angle: float) -> Q:
        operand = as_q(angle, units.ANGLE.dimension)
        return Q(function(math.radians(angle)), PLAIN, "", function.__name__, (operand,))

    return apply


sin, cos, tan = _of_degrees(math.sin), _of_degrees(math.cos), _of_degrees(math.tan)


def atan(ratio: Q) -> Q:
    return Q(math.degrees(math.atan(ratio)), units.ANGLE.dimension, "", "atan", (ratio,))


PI = given("π", math.pi)
