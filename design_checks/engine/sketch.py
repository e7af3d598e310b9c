"""To-scale drawings. Coordinates are mm with y up; lettering and dimension lines keep their size."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal

from pydantic import BaseModel, PrivateAttr

from design_checks.engine import svg, units
from design_checks.engine.svg import Point
from design_checks.engine.units import System

Style = Literal["steel", "plate", "cut", "concrete", "bolt", "void", "hidden", "axis", "line", "weld", "zone"]
_PAINT: dict[str, dict[str, object]] = {
    "steel": {"fill": "#e8edf3", "stroke": svg.INK, "stroke_width": 1.0},
    "plate": {"fill": "#c7dbf5", "fill_opacity": 0.8, "stroke": svg.INK, "stroke_width": 1.0},
    "cut": {"fill": "#94a3b8", "stroke": svg.INK, "stroke_width": 0.8},
    "concrete": {"fill": "#efece6", "stroke": svg.FAINT, "stroke_width": 1.0},
    "bolt": {"fill": "#475569", "stroke": svg.INK, "stroke_width": 0.8},
    "void": {"fill": "#fff", "stroke": svg.INK, "stroke_width": 0.8},
    "hidden": {"fill": "none", "stroke": svg.FAINT, "stroke_width": 0.9, "stroke_dasharray": "5 3"},
    "axis": {"fill": "none", "stroke": svg.FAINT, "stroke_width": 0.7, "stroke_dasharray": "12 3 2 3"},
    "line": {"fill": "none", "stroke": svg.INK, "stroke_width": 1.2},
    "weld": {"fill": "none", "stroke": svg.WELD, "stroke_width": 3.5},
    "zone": {"fill": "#fbbf24", "fill_opacity": 0.2, "stroke": "none"},
}
_WIDTH, _HEIGHT, _LANE, _ARROW = 480, 340, 22, 42


class Mark(BaseModel):
    type: Literal["area", "line", "circle", "dim_x", "dim_y", "arrow", "label"]
    rings: list[list[Point]]
    style: Style = "line"
    size: float = 0  # a circle's diameter, a dimension's lane, an arrow's direction
    text: str = ""


class Sketch(BaseModel):
    """Later marks cover earlier ones. Text is symbols and figures only, never words to translate."""

    marks: list[Mark] = []
    _origin: Point = PrivateAttr((0.0, 0.0))

    def origin(self, x: float, y: float) -> None:
        """Draw what follows about this point: a second view, to the same scale."""
        self._origin = float(x), float(y)

    def area(self, rings: Iterable[Sequence[Point]], style: Style = "steel") -> None:
        """Closed outlines; one inside another is a hole."""
        self._add("area", rings, style=style)

    def polygon(self, points: Sequence[Point], style: Style = "steel") -> None:
        self.area([points], style)

    def rect(self, x: float, y: float, width: float, height: float, style: Style = "steel") -> None:
        x, y, right, top = float(x), float(y), float(x) + float(width), float(y) + float(height)
        self.polygon([(x, y), (right, y), (right, top), (x, top)], style)

    def line(self, points: Sequence[Point], style: Style = "line") -> None:
        self._add("line", [points], style=style)

    def circle(self, x: float, y: float, diameter: float, style: Style = "bolt") -> None:
        self._add("circle", [[(x, y)]], style=style, size=float(diameter))

    def dim_x(self, stations: Sequence[float], y: float, lane: int = -1, name: str = "") -> None:
        """A chain of horizontal dimensions, `lane` rows above the level `y` (below, if negative)."""
        self._add("dim_x", [[(x, y) for x in sorted(stations)]], size=lane, text=name)

    def dim_y(self, stations: Sequence[float], x: float, lane: int = 1, name: str = "") -> None:
        """A chain of vertical dimensions, `lane` rows to the right of `x` (left, if negative)."""
        self._add("dim_y", [[(x, y) for y in sorted(stations)]], size=lane, text=name)

    def arrow(self, x: float, y: float, direction: float, name: str = "", *, push: bool = False) -> None:
        """A force pointing `direction` degrees from +x. It starts at the point, or ends there if `push`."""
        self._add("arrow", [[(x, y)]], size=float(direction), text=name, style="cut" if push else "line")

    def label(self, x: float, y: float, text: str) -> None:
        self._add("label", [[(x, y)]], text=text)

    def _add(self, type: str, rings: Iterable[Sequence[Point]], **more: object) -> None:
        left, bottom = self._origin
        moved = [
            [(round(float(x) + left, 2), round(float(y) + bottom, 2)) for x, y in ring] for ring in rings
        ]
        self.marks.append(Mark.model_validate({"type": type, "rings": moved, **more}))

    def svg(self, system: System = "si") -> str:
        """Dimensions are in the system's unit of length. Empty if nothing was drawn."""
        points = [
            (x + side * reach, y + side * reach)
            for mark in self.marks
            for reach in [mark.size / 2 if mark.type == "circle" else 0]
            for ring in mark.rings
            for x, y in ring
            for side in (-1, 1)
        ]
        if not points:
            return ""
        width, height = (max(max(axis) - min(axis), 1) for axis in zip(*points, strict=True))
        canvas = _Canvas(min(_WIDTH / width, _HEIGHT / height), system)
        for mark in self.marks:
            canvas.draw(mark)
        return canvas.finish()


class _Canvas:
    def __init__(self, scale: float, system: System) -> None:
        self.scale, self.system = scale, system
        self.parts: list[str] = []
        self.extent: list[Point] = []

    def draw(self, mark: Mark) -> None:
        rings = [[(x * self.scale, -y * self.scale) for x, y in ring] for ring in mark.rings]
        self.extent += [point for ring in rings for point in ring]
        paint, (x, y) = _PAINT[mark.style], rings[0][0]
        if mark.type in ("area", "line"):
            data = "".join(svg.path_data(ring, closed=mark.type == "area") for ring in rings)
            paint = paint | ({"fill_rule": "evenodd"} if mark.type == "area" else {"fill": "none"})
            self.parts.append(svg.element("path", d=data, **paint))
        elif mark.type == "circle":
            radius = mark.size * self.scale / 2
            self.extent += [(x - radius, y - radius), (x + radius, y + radius)]
            self.parts.append(svg.element("circle", cx=x, cy=y, r=radius, **paint))
        elif mark.type == "arrow":
            self._arrow(mark, x, y)
        elif mark.type == "label":
            self._text((x, y + 4), mark.text)
        else:
            self._dimensions(mark, rings[0])

    def _text(self, at: Point, words: str, colour: str = svg.INK, upright: bool = False) -> None:
        words = units.restated(words, self.system)
        (x, y), half = at, len(words) * svg.LETTER_WIDTH / 2
        self.extent += (
            [(x - 12, y - half), (x + 4, y + half)] if upright else [(x - half, y - 12), (x + half, y + 4)]
        )
        self.parts.append(svg.label(at, words, colour, upright=upright))

    def _arrow(self, mark: Mark, x: float, y: float) -> None:
        dx, dy = math.cos(math.radians(mark.size)), -math.sin(math.radians(mark.size))

        def along(distance: float, aside: float = 0) -> Point:
            return x + dx * distance - dy * aside, y + dy * distance + dx * aside

        push = mark.style == "cut"
        tail, tip = (-_ARROW, 0) if push else (0, _ARROW)
        head = svg.path_data([along(tip), along(tip - 11, 4), along(tip - 11, -4)], closed=True)
        self.parts.append(svg.stroke([along(tail), along(tip - 8)], svg.ACCENT, 1.8))
        self.parts.append(svg.element("path", d=head, fill=svg.ACCENT))
        left, top = along(tail - 13 if push else tip + 13)
        self._text((left, top + 4), mark.text, svg.ACCENT)

    def _dimensions(self, mark: Mark, points: list[Point]) -> None:
        upright = mark.type == "dim_y"

        def at(along: float, across: float) -> Point:
            return (across, along) if upright else (along, across)

        stations, base = [point[upright] for point in points], points[0][not upright]
        level = base + mark.size * _LANE * (1 if upright else -1)
        outward = math.copysign(3, level - base)
        self.parts.append(svg.stroke([at(stations[0], level), at(stations[-1], level)]))
        for station in stations:
            self.extent.append(at(station, level + outward))
            self.parts.append(
                svg.stroke([at(station, base + outward), at(station, level + outward)], width=0.5)
            )
            self.parts.append(
                svg.stroke([at(station - 3, level + 3), at(station + 3, level - 3)], svg.INK, 1.1)
            )
        sizes = [point[upright] for point in mark.rings[0]]
        for index, (start, end) in enumerate(pairwise(stations)):
            if not (size := sizes[index + 1] - sizes[index]):
                continue
            words = units.figure(round(units.convert(size, units.LENGTH.dimension, self.system)[0], 3))
            words = f"{mark.text} = {words}" if mark.text else words
            middle, room = (start + end) / 2, len(words) * svg.LETTER_WIDTH
            if room > abs(end - start) - 2 and index in (0, len(stations) - 2):
                # Too tight for its figure: write it beyond the end of the chain.
                near, far = (start, end) if index == len(stations) - 2 else (end, start)
                middle = far + math.copysign(room / 2 + 4, far - near)
            self._text(at(middle, level - 4), words, upright=upright)

    def finish(self) -> str:
        xs, ys = zip(*self.extent, strict=True)
        return svg.document(
            self.parts, min(xs) - 8, min(ys) - 8, max(xs) - min(xs) + 16, max(ys) - min(ys) + 16
        )
