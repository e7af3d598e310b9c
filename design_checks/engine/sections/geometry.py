"""Integrals over outlines. A solid ring runs anticlockwise, and a hole clockwise."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from design_checks.engine.svg import Point

Ring = list[Point]
_ARC_STEPS = 12


class Moments(NamedTuple):
    """Area, and first and second moments about the origin."""

    A: float
    Qx: float
    Qy: float
    Ix: float
    Iy: float
    Ixy: float


def _edges(ring: Ring) -> "zip[tuple[Point, Point]]":
    return zip(ring, [*ring[1:], *ring[:1]], strict=True)


def moments(rings: Sequence[Ring]) -> Moments:
    A = Qx = Qy = Ix = Iy = Ixy = 0.0
    for ring in rings:
        for (x0, y0), (x1, y1) in _edges(ring):
            cross = x0 * y1 - x1 * y0
            A += cross / 2
            Qx += cross * (y0 + y1) / 6
            Qy += cross * (x0 + x1) / 6
            Ix += cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12
            Iy += cross * (x0 * x0 + x0 * x1 + x1 * x1) / 12
            Ixy += cross * (x0 * y1 + 2 * x0 * y0 + 2 * x1 * y1 + x1 * y0) / 24
    return Moments(A, Qx, Qy, Ix, Iy, Ixy)


def above(rings: Sequence[Ring], level: float) -> list[Ring]:
    """The part of the outlines above y = level."""
    parts = []
    for ring in rings:
        part = []
        for (x0, y0), (x1, y1) in _edges(ring):
            if y0 >= level:
                part.append((x0, y0))
            if (y0 >= level) != (y1 >= level):
                part.append((x0 + (x1 - x0) * (level - y0) / (y1 - y0), level))
        parts.append(part)
    return parts


def plastic(rings: Sequence[Ring]) -> tuple[float, float]:
    """The plastic modulus about a horizontal axis, and the level of that axis."""
    whole, levels = moments(rings), [y for ring in rings for _, y in ring]
    low, high = min(levels), max(levels)
    for _ in range(40):
        level = (low + high) / 2
        top = moments(above(rings, level))
        if abs(2 * top.A - whole.A) < 1e-9 * whole.A:
            break
        low, high = (level, high) if 2 * top.A > whole.A else (low, level)
    return 2 * top.Qx - whole.Qx - level * (2 * top.A - whole.A), level


def moved(rings: Sequence[Ring], dx: float, dy: float) -> list[Ring]:
    return [[(x + dx, y + dy) for x, y in ring] for ring in rings]


def turned(rings: Sequence[Ring], degrees: float) -> list[Ring]:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [[(x * cos - y * sin, x * sin + y * cos) for x, y in ring] for ring in rings]


def mirrored(ring: Ring) -> Ring:
    """About the y axis, still running the same way round."""
    return [(-x, y) for x, y in reversed(ring)]


def rounded(corners: Sequence[tuple[float, float, float]]) -> Ring:
    """An outline from corners (x, y, radius)."""
    ring = []
    for index, (x, y, radius) in enumerate(corners):
        if not radius:
            ring.append((x, y))
            continue
        before, after = corners[index - 1], corners[(index + 1) % len(corners)]
        arriving = math.atan2(y - before[1], x - before[0])
        turn = math.remainder(math.atan2(after[1] - y, after[0] - x) - arriving, math.tau)
        setback, signed = radius * math.tan(abs(turn) / 2), math.copysign(radius, turn)
        cx = x - setback * math.cos(arriving) - signed * math.sin(arriving)
        cy = y - setback * math.sin(arriving) + signed * math.cos(arriving)
        headings = (arriving + turn * step / _ARC_STEPS for step in range(_ARC_STEPS + 1))
        ring += [(cx + signed * math.sin(heading), cy - signed * math.cos(heading)) for heading in headings]
    return ring


def rectangle(width: float, height: float, radius: float = 0) -> Ring:
    x, y = width / 2, height / 2
    return rounded([(-x, -y, radius), (x, -y, radius), (x, y, radius), (-x, y, radius)])


def circle(diameter: float, sides: int = 96) -> Ring:
    """A polygon with the circle's area."""
    step = math.tau / sides
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    return [(radius * math.cos(step * index), radius * math.sin(step * index)) for index in range(sides)]
