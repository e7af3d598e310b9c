"""A plot of curves and load points, such as an interaction diagram. Values are in N and mm."""

import math

from pydantic import BaseModel

from design_checks.engine import svg, units
from design_checks.engine.svg import Point
from design_checks.engine.units import Dimension, System

_WIDTH, _HEIGHT = 440.0, 300.0
_COLOURS = (svg.ACCENT, svg.WELD, "#047857", svg.FAINT)


class Curve(BaseModel):
    name: str  # symbols only
    points: list[Point]
    dashed: bool = False


class Plot(BaseModel):
    title: str  # marked with N_, and shown beside the SVG
    x_symbol: str
    y_symbol: str
    x_dimension: Dimension
    y_dimension: Dimension
    curves: list[Curve]
    points: list[Point] = []

    def with_points_of(self, others: "list[Plot]") -> "Plot":
        """This plot with the load points that other load cases put on it."""
        more = [point for other in others if other.title == self.title for point in other.points]
        return self.model_copy(update={"points": [*self.points, *more]})

    def svg(self, system: System = "si") -> str:
        x_size, x_unit = units.convert(1, self.x_dimension, system)
        y_size, y_unit = units.convert(1, self.y_dimension, system)
        every = [*self.points, *(point for curve in self.curves for point in curve.points)]
        xs, ys = _ticks([x * x_size for x, _ in every]), _ticks([y * y_size for _, y in every])

        def at(x: float, y: float) -> Point:
            return (x - xs[0]) / (xs[-1] - xs[0]) * _WIDTH, (ys[-1] - y) / (ys[-1] - ys[0]) * _HEIGHT

        parts = []
        for x in xs:
            parts.append(svg.stroke([at(x, ys[0]), at(x, ys[-1])], "#e2e8f0" if x else svg.INK))
            parts.append(svg.label((at(x, 0)[0], _HEIGHT + 18), units.figure(x)))
        for y in ys:
            parts.append(svg.stroke([at(xs[0], y), at(xs[-1], y)], "#e2e8f0" if y else svg.INK))
            parts.append(svg.label((-6, at(0, y)[1] + 4), units.figure(y), anchor="end"))
        for index, curve in enumerate(self.curves):
            colour, dashes = _COLOURS[index % len(_COLOURS)], "6 4" if curve.dashed else "none"
            points = [at(x * x_size, y * y_size) for x, y in curve.points]
            key = [(_WIDTH + 12, 10 + 20 * index), (_WIDTH + 36, 10 + 20 * index)]
            parts += [svg.stroke(line, colour, 1.8, stroke_dasharray=dashes) for line in (points, key)]
            parts.append(svg.label((_WIDTH + 42, 14 + 20 * index), curve.name, anchor="start"))
        for x, y in self.points:
            left, top = at(x * x_size, y * y_size)
            parts.append(svg.element("circle", cx=left, cy=top, r=4, fill="#b91c1c"))
        parts.append(svg.label((_WIDTH / 2, _HEIGHT + 38), _axis(self.x_symbol, x_unit)))
        parts.append(svg.label((-58, _HEIGHT / 2), _axis(self.y_symbol, y_unit), upright=True))
        legend = 50 + svg.LETTER_WIDTH * max((len(curve.name) for curve in self.curves), default=0)
        return svg.document(parts, -76, -12, _WIDTH + 76 + legend, _HEIGHT + 60)


def _axis(symbol: str, unit: str) -> str:
    return f"{symbol} ({unit})" if unit else symbol


def _ticks(values: list[float]) -> list[float]:
    low, high = min([0, *values]), max([0, *values])
    span = high - low or 1
    power = 10 ** math.floor(math.log10(span / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if span / (power * factor) <= 7)
    first = math.floor(low / step)
    return [step * index for index in range(first, max(math.ceil(high / step), first + 1) + 1)]
