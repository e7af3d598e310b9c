"""Eccentrically loaded bolt and weld groups, elastically and by the instantaneous centre (Manual parts 7, 8).

Coordinates are about the group's centroid. A load is (Fx, Fy, M), anticlockwise positive, of any size.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from design_checks.engine.calc import OutOfRange
from design_checks.engine.quantity import Q, given
from design_checks.engine.svg import Point
from design_checks.engine.units import LENGTH
from qa_project.kit.messages import Text

Vector = tuple[float, float, float]
Segment = tuple[Point, Point]
Response = Callable[[list[Point]], list[float]]  # each element's movement → the size of its force

BOLT_DEFORMATION = 0.34  # inches, as the curve is written
WELD_ELEMENTS = 120
TOLERANCE = 1e-7


class Solution(NamedTuple):
    """The group carries `factor` times the load. `forces` act at `points`, and add up to that.

    Forces are in strengths of one bolt, or in mm of longitudinally loaded weld.
    """

    factor: float
    points: Sequence[Point]
    forces: list[Point]
    centre: Point | None  # None if the group does not turn


def eccentric_load(eccentricity: float, angle: float = 0) -> Vector:
    """A unit load through (eccentricity, 0): downwards, turned `angle` degrees towards +x."""
    down = math.cos(math.radians(angle))
    return math.sin(math.radians(angle)), -down, -down * float(eccentricity)


def bolt_grid(rows: int, columns: int, pitch: float, gauge: float) -> list[Point]:
    return [
        ((column - (columns - 1) / 2) * float(gauge), (row - (rows - 1) / 2) * float(pitch))
        for column in range(columns)
        for row in range(rows)
    ]


def centred(segments: Sequence[Segment]) -> list[Segment]:
    total = sum(math.dist(*segment) for segment in segments)
    cx, cy = (sum(math.dist(a, b) * (a[i] + b[i]) / 2 for a, b in segments) / total for i in (0, 1))
    return [((a[0] - cx, a[1] - cy), (b[0] - cx, b[1] - cy)) for a, b in segments]


def weld_shape(shape: str, height: float, width: float) -> list[Segment]:
    """`parallel`, `C`, `L` (its leg on top) or `rectangle`. The legs point to +x from the first line."""
    h, w = float(height), float(width)
    left, right, top, bottom = ((0, 0), (0, h)), ((w, 0), (w, h)), ((0, h), (w, h)), ((0, 0), (w, 0))
    shapes: dict[str, list[Segment]] = {
        "parallel": [left, right],
        "C": [left, top, bottom],
        "L": [left, top],
        "rectangle": [left, right, top, bottom],
    }
    return centred(shapes[shape])


def _elastic(points: Sequence[Point], size: float, polar: float, load: Vector) -> float:
    Fx, Fy, M = load
    if abs(M) > 1e-9 and not polar:
        return 0
    twist = M / polar if polar else 0
    return 1 / max(math.hypot(Fx / size - twist * y, Fy / size + twist * x) for x, y in points)


def elastic_bolts(points: Sequence[Point], load: Vector) -> float:
    """The multiple of the load at which the worst bolt reaches its strength."""
    return _elastic(points, len(points), sum(x * x + y * y for x, y in points), load)


def elastic_welds(segments: Sequence[Segment], load: Vector) -> float:
    lengths = [math.dist(*segment) for segment in segments]
    polar = sum(
        size * (size**2 / 12 + ((a[0] + b[0]) ** 2 + (a[1] + b[1]) ** 2) / 4)
        for size, (a, b) in zip(lengths, segments, strict=True)
    )
    return _elastic([end for segment in segments for end in segment], sum(lengths), polar, load)


def solve_bolts(points: Sequence[Point], load: Vector) -> Solution:
    if len(points) == 1 or abs(load[2]) < 1e-9:
        # With no rotation every bolt reaches its full strength; one bolt alone resists no moment.
        share = 1 / math.hypot(*load[:2]) if abs(load[2]) < 1e-9 else 0
        return Solution(share * len(points), points, [(load[0] * share, load[1] * share)] * len(points), None)

    def respond(movements: list[Point]) -> list[float]:
        sizes = [math.hypot(*movement) for movement in movements]
        scale = -10 * BOLT_DEFORMATION / max(sizes)
        return [(1 - math.exp(scale * size)) ** 0.55 for size in sizes]

    return _Group(points, [1] * len(points), respond, load).solve()


def solve_welds(segments: Sequence[Segment], load: Vector) -> Solution:
    total = sum(math.dist(*segment) for segment in segments)
    points, lengths, axes = [], [], []
    for (x0, y0), (x1, y1) in segments:
        size = math.hypot(x1 - x0, y1 - y0)
        pieces = max(round(WELD_ELEMENTS * size / total), 4)
        points += [
            (x0 + (x1 - x0) * (i + 0.5) / pieces, y0 + (y1 - y0) * (i + 0.5) / pieces) for i in range(pieces)
        ]
        lengths += [size / pieces] * pieces
        axes += [((x1 - x0) / size, (y1 - y0) / size)] * pieces

    def respond(movements: list[Point]) -> list[float]:
        state = [
            (math.hypot(u, v), math.degrees(math.atan2(abs(u * ay - v * ax), abs(u * ax + v * ay))))
            for (u, v), (ax, ay) in zip(movements, axes, strict=True)
        ]
        scale = min(min(1.087 * (angle + 6) ** -0.65, 0.17) / size for size, angle in state if size)
        forces = []
        for (size, angle), length in zip(state, lengths, strict=True):
            p = size * scale / (0.209 * (angle + 2) ** -0.32)
            forces.append(
                length * (1 + 0.5 * math.sin(math.radians(angle)) ** 1.5) * (p * (1.9 - 0.9 * p)) ** 0.3
            )
        return forces

    return _Group(points, lengths, respond, load).solve()


def c_weld_length(height: Q, lap: Q, reach: Q) -> Q:
    """What a C-shaped weld is worth, in length loaded along its axis, under a shear `reach` from its back."""
    centroid = lap**2 / (height + 2 * lap)
    solution = solve_welds(weld_shape("C", height, lap), eccentric_load(reach - centroid))
    return given("l_eq", solution.factor, LENGTH)


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@dataclass
class _Group:
    """Seeks the rigid movement whose resisting forces line up with the load.

    With rotation scaled by the polar radius, the elastic movement is parallel to the load. The unknowns
    are the two departures from it, which stay finite even when the centre is at infinity.
    """

    points: Sequence[Point]
    weights: Sequence[float]
    respond: Response
    load: Vector

    def __post_init__(self) -> None:
        polar = sum(w * (x * x + y * y) for w, (x, y) in zip(self.weights, self.points, strict=True))
        self.radius = math.sqrt(polar / sum(self.weights))
        Fx, Fy, turning = self.load[0], self.load[1], self.load[2] / self.radius
        self.size = math.hypot(Fx, Fy, turning)
        heading, rise = math.atan2(Fy, Fx), math.asin(turning / self.size)
        cos, sin = math.cos(heading), math.sin(heading)
        self.along = Fx / self.size, Fy / self.size, turning / self.size
        self.aside = (-sin, cos, 0.0), (-cos * math.sin(rise), -sin * math.sin(rise), math.cos(rise))

    def state(self, a: float, b: float) -> tuple[Point, Solution]:
        """How far the resultant is out of line with the load, and the forces, for one movement."""
        u, v, turn = (n + a * p + b * q for n, p, q in zip(self.along, *self.aside, strict=True))
        turn /= self.radius
        movements = [(u - turn * y, v + turn * x) for x, y in self.points]
        forces, Fx, Fy, M = [], 0.0, 0.0, 0.0
        for (x, y), (dx, dy), force in zip(self.points, movements, self.respond(movements), strict=True):
            share = force and force / math.hypot(dx, dy)
            forces.append((dx * share, dy * share))
            Fx, Fy, M = Fx + dx * share, Fy + dy * share, M + (x * dy - y * dx) * share
        resultant = Fx, Fy, M / self.radius
        size = math.hypot(*resultant)
        centre = (-v / turn, u / turn) if abs(turn) * self.radius > 1e-6 else None
        solution = Solution(_dot(resultant, self.along) / self.size, self.points, forces, centre)
        return (_dot(resultant, self.aside[0]) / size, _dot(resultant, self.aside[1]) / size), solution

    def solve(self) -> Solution:
        for search in (self._newton, self._bracket):
            error, solution = self.state(*search())
            if math.hypot(*error) < 100 * TOLERANCE and solution.factor > 0:
                return solution
        raise OutOfRange(Text("The instantaneous centre was not found. Use the elastic method."))

    def _newton(self) -> Point:
        a = b = 0.0
        error, nudge = self.state(a, b)[0], 1e-7
        for _ in range(25):
            if math.hypot(*error) < TOLERANCE:
                break
            (p, r), (q, s) = (
                [(moved - now) / nudge for moved, now in zip(self.state(*at)[0], error, strict=True)]
                for at in ((a + nudge, b), (a, b + nudge))
            )
            if not (determinant := p * s - q * r):
                break
            da, db = (q * error[1] - s * error[0]) / determinant, (r * error[0] - p * error[1]) / determinant
            for step in (0.5**halvings for halvings in range(12)):
                trial = self.state(a + step * da, b + step * db)[0]
                if math.hypot(*trial) < (1 - step / 4) * math.hypot(*error):
                    a, b, error = a + step * da, b + step * db, trial
                    break
            else:
                break
        return a, b

    def _bracket(self) -> Point:
        """Slower, but not upset by the kink where the centre passes through an element."""

        def best_a(b: float) -> float:
            return _root(lambda a: self.state(a, b)[0][0])

        b = _root(lambda b: self.state(best_a(b), b)[0][1])
        return best_a(b), b


def _root(rising: Callable[[float], float]) -> float:
    """By the Illinois form of false position."""
    low, high = -4.0, 4.0
    below, above = rising(low), rising(high)
    for _ in range(60):
        if below * above >= 0 or abs(above) < TOLERANCE / 10:
            break
        middle = high - above * (high - low) / (above - below)
        value = rising(middle)
        low, below = (high, above) if value * above < 0 else (low, below / 2)
        high, above = middle, value
    return high
