"""Stress blocks over the outlines of a composite section, bent so that its top is compressed.

Everything here is in plain N and mm. A block is given per unit of its greatest stress, so that the
sheet can show each material's moment as a stress times a modulus.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from design_checks.engine.sections import Section, geometry
from design_checks.engine.svg import Point

Outline = tuple[tuple[Point, ...], ...]
Distribution = Literal["plastic", "yield", "buckling"]


class Layout(NamedTuple):
    """Hashable, so that load cases share one solution. `concrete` has the steel as its hole."""

    steel: Outline
    concrete: Outline
    bars: tuple[float, ...]  # their levels
    bar_area: float  # of one
    steel_scale: float  # a tabulated area over the outline's


class Block(NamedTuple):
    """Per unit stress: the force, compression positive, and its moment about the neutral axis."""

    area: float
    modulus: float


class Solution(NamedTuple):
    depth: float  # of the neutral axis below the top
    steel: Block
    concrete: Block
    bars: Block


def _bisect(falling: Callable[[float], float], low: float, high: float) -> float:
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return (low + high) / 2


def depth_of_area(section: Section, area: float) -> float:
    """From the top of the section to the centroid of its topmost `area`."""
    top = float(section.y_bar)

    def part(level: float) -> geometry.Moments:
        return geometry.moments(geometry.above(section.outline, level))

    found = part(_bisect(lambda level: part(level).A - area, top - float(section.d), top))
    return top - found.Qx / found.A if found.A > 1e-3 else 0


def _block(outline: Outline, axis: float, reach: float, side: int = 1) -> Block:
    """Unit stress above (`side` 1) or below (−1) the axis, rising from zero over `reach`."""
    rings = [[(side * x, side * (y - axis)) for x, y in ring] for ring in outline]
    full = geometry.moments(geometry.above(rings, reach))
    if not reach:
        return Block(full.A, full.Qx)
    whole = geometry.moments(geometry.above(rings, 0))
    return Block(full.A + (whole.Qx - full.Qx) / reach, full.Qx + (whole.Ix - full.Ix) / reach)


def _of_bars(layout: Layout, axis: float, stress: Callable[[float], float]) -> Block:
    forces = [(stress(level - axis) * layout.bar_area, level - axis) for level in layout.bars]
    return Block(sum(force for force, _ in forces), sum(force * lever for force, lever in forces))


def _top(outline: Sequence[Sequence[Point]]) -> float:
    return max(y for ring in outline for _, y in ring)


def blocks(layout: Layout, axis: float, kind: Distribution = "plastic", buckled: float = 1) -> Solution:
    """The blocks for a neutral axis at this level. `buckled` is Fcr/Fy.

    `yield`: linear up to Fy at the top, and yielded in tension beyond the same strain.
    `buckling`: linear up to Fcr at the top and up to Fy at the bottom. Both leave the bars out.
    """
    top, elastic = _top((*layout.steel, *layout.concrete)), kind != "plastic"
    pushed = _block(layout.steel, axis, top - axis if elastic else 0)
    reach = {"plastic": 0, "yield": top - axis, "buckling": top + axis}[kind]
    pulled, scale = _block(layout.steel, axis, reach, -1), layout.steel_scale
    steel = Block(
        scale * (buckled * pushed.area - pulled.area), scale * (buckled * pushed.modulus + pulled.modulus)
    )
    concrete = _block(layout.concrete, axis, max(_top(layout.concrete) - axis, 0) if elastic else 0)
    if elastic:
        return Solution(top - axis, steel, concrete, Block(0, 0))
    displaced = _of_bars(layout, axis, lambda lever: lever > 0)
    concrete = Block(concrete.area - displaced.area, concrete.modulus - displaced.modulus)
    return Solution(top - axis, steel, concrete, _of_bars(layout, axis, lambda lever: 1 if lever > 0 else -1))


@lru_cache(maxsize=256)
def pure_bending(
    layout: Layout, Fy: float, fc: float, bar_Fy: float, kind: Distribution = "plastic", buckled: float = 1
) -> Solution:
    """The blocks whose forces balance. `fc` is the concrete's greatest stress."""

    def force(axis: float) -> float:
        found = blocks(layout, axis, kind, buckled)
        return Fy * found.steel.area + fc * found.concrete.area + bar_Fy * found.bars.area

    top = _top((*layout.steel, *layout.concrete))
    return blocks(layout, _bisect(force, -top, top), kind, buckled)
