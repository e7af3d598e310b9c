"""Encased and filled sections as they are typed: their geometry, detailing and sketch."""

import math
from functools import cached_property
from typing import ClassVar

from design_checks.engine import units
from design_checks.engine.calc import Calc, OutOfRange
from design_checks.engine.composite.concrete import Concrete, outside
from design_checks.engine.composite.stress_blocks import Layout
from design_checks.engine.inputs import Inputs, count, group, length, require, stress
from design_checks.engine.materials import YieldSteel
from design_checks.engine.quantity import PI, Q, given, greatest, least
from design_checks.engine.sections import SectionInput, draw_section, geometry
from design_checks.engine.sections.geometry import Ring
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from qa_project.kit.messages import N_, Text

FILLED_EXAMPLE = {"section": {"shape": "box", "d": 400, "b": 400, "t": 12}, "grade": "ST37", "fc": 30}
ENCASED_EXAMPLE = {
    "section": "IPB300",
    "grade": "ST37",
    "fc": 30,
    "encasement": {"width": 550, "depth": 550, "tie_diameter": 10, "tie_spacing": 200},
    "bars": {"number": 12, "diameter": 25, "edge": 60, "spacing": 90},
}
_BARS_DO_NOT_FIT = Text("The bars do not fit in the concrete.")


class Bars(Inputs):
    number: int = count(
        N_("Number of bars"), least=4, most=64, help=N_("In a rectangle, a multiple of four.")
    )
    diameter: Q = length(N_("Bar diameter"), "d_b", least=6, most=60)
    Fy: Q = stress(N_("Yield stress"), "F_ysr", 400, least=200, most=800)
    edge: Q = length(N_("From the concrete's face to a bar's centre"), "c")
    spacing: Q | None = length(
        N_("Spacing of bars gathered at the corners"),
        "s_b",
        None,
        help=N_("Leave empty to spread them evenly."),
    )

    def centres(self, width: float, depth: float, circular: bool) -> list[Point]:
        x, y = width / 2 - float(self.edge), depth / 2 - float(self.edge)
        if circular:
            angles = (math.tau * (index + 0.5) / self.number for index in range(self.number))
            return [(x * math.cos(angle), x * math.sin(angle)) for angle in angles]
        between = self.number // 4 - 1

        def along(half: float) -> list[float]:
            step = float(self.spacing or 2 * half / (between + 1))
            near_corner = [half - step * (index + 1) for index in range(between // 2)]
            return [*near_corner, *[0.0] * (between % 2), *(-place for place in near_corner)]

        rows = [(place, side * y) for place in (-x, *along(x), x) for side in (-1, 1)]
        return [*rows, *((side * x, place) for place in along(y) for side in (-1, 1))]


class Encasement(Inputs):
    width: Q = length(N_("Width"), "b_c", most=5000)
    depth: Q = length(N_("Overall depth"), "h_c", most=5000)
    tie_diameter: Q = length(N_("Tie diameter"), "d_t", least=4, most=32)
    tie_spacing: Q = length(N_("Tie spacing"), "s_t")


class CompositeSection(Concrete, YieldSteel):
    """A filled box or pipe. `EncasedSection` puts the concrete outside."""

    filled: ClassVar[bool] = True

    section: SectionInput = group(N_("Section"))
    bars: Bars | None = group(N_("Longitudinal bars"), None)

    @property
    def covered(self) -> bool:
        s = self.section.props
        return s.doubly_symmetric and s.shape in (("box", "pipe") if self.filled else ("I", "cruciform"))

    @property
    def circular(self) -> bool:
        return self.section.props.shape == "pipe"

    @property
    def least_size(self) -> Q:
        s = self.section.props
        return s.d if self.circular else least(s.d, s.b)

    @property
    def core(self) -> tuple[float, float]:
        """The concrete's width and depth."""
        s = self.section.props
        return float(s.bf - 2 * s.tw), float(s.d - 2 * s.tf)

    @cached_property
    def concrete_outline(self) -> list[Ring]:
        return [self.section.props.outline[1][::-1]]

    @cached_property
    def bar_centres(self) -> list[Point]:
        return self.bars.centres(*self.core, self.circular) if self.bars else []

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        if not (self.bars and self.covered):
            return
        bars, centres = self.bars, self.bar_centres
        if self.circular:
            require(
                bars.number % 2 == 0, "bars.number", Text("This must be a multiple of {number}.", number=2)
            )
        else:
            require(
                bars.number % 4 == 0, "bars.number", Text("This must be a multiple of {number}.", number=4)
            )
        require(bars.diameter / 2 <= bars.edge < min(self.core) / 2, "bars.edge", _BARS_DO_NOT_FIT)
        gathered = float(bars.spacing or 0) * ((bars.number // 4 - 1) // 2)
        require(gathered < min(self.core) / 2 - float(bars.edge), "bars.spacing", _BARS_DO_NOT_FIT)
        closest = min(math.dist(one, other) for index, one in enumerate(centres) for other in centres[:index])
        require(closest >= float(bars.diameter) - 1e-6, "bars", _BARS_DO_NOT_FIT)

    @property
    def room_for_connectors(self) -> float:
        """The greatest height of one that stands on the steel."""
        return max(self.core) / 2

    def check_scope(self, c: Calc, clause: str) -> None:
        if not self.covered:
            raise OutOfRange(outside(c, clause, N_("a section of this shape.")))
        self.check_materials(c, self.yield_stress(c), self.bars.Fy if self.bars else None)

    @cached_property
    def Asr(self) -> Q:
        if not self.bars:
            return given("A_sr", 0, units.AREA)
        return (given("n", self.bars.number) * PI * self.bars.diameter**2 / 4).named("A_sr")

    @cached_property
    def As(self) -> Q:
        return self.section.props.A.named("A_s")

    @cached_property
    def Ag(self) -> Q:
        return given("A_g", geometry.moments(self.concrete_outline).A + float(self.As), units.AREA)

    @cached_property
    def Ac(self) -> Q:
        return (self.Ag - self.As - self.Asr).named("A_c")

    def inertias(self, axis: str) -> tuple[Q, Q, Q]:
        """Of the steel, the bars and the concrete."""
        layout, s = self.layout(axis), self.section.props
        own = float(self.bars.diameter) ** 2 / 16 if self.bars else 0
        bars = sum(layout.bar_area * (level**2 + own) for level in layout.bars)
        concrete = geometry.moments([list(ring) for ring in layout.concrete]).Ix - bars
        steel = (s.Ix if axis == "x" else s.Iy).named(f"I_s{axis}")
        return steel, given(f"I_sr{axis}", bars, units.INERTIA), given(f"I_c{axis}", concrete, units.INERTIA)

    def layout(self, axis: str) -> Layout:
        s = self.section.props
        steel, concrete = (
            tuple(map(tuple, rings if axis == "x" else geometry.turned(rings, 90)))
            for rings in (s.outline, self.concrete_outline)
        )
        levels = tuple(centre[axis == "x"] for centre in self.bar_centres)
        bar_area = float(self.Asr) / max(len(levels), 1)
        return Layout(steel, concrete, levels, bar_area, float(s.A) / geometry.moments(s.outline).A)

    def check_reinforcement(self, c: Calc) -> None:
        clause = "I2.2a" if self.filled else "I2.1a"
        c.at_least("steel_ratio", N_("Steel area over the gross area"), clause, self.As / self.Ag, 0.01)

    def draw(self) -> Sketch:
        sketch = Sketch()
        if self.covered:
            sketch.area(self.concrete_outline, "concrete")
        draw_section(self.section.props, sketch, dimensions=self.filled)
        for x, y in self.bar_centres if self.covered else ():
            sketch.circle(x, y, self.bars.diameter if self.bars else 0)
        return sketch


class EncasedSection(CompositeSection):
    filled: ClassVar[bool] = False

    bars: Bars = group(N_("Longitudinal bars"))
    encasement: Encasement = group(N_("Concrete encasement"))

    @property
    def least_size(self) -> Q:
        return least(self.encasement.width, self.encasement.depth)

    @property
    def core(self) -> tuple[float, float]:
        return float(self.encasement.width), float(self.encasement.depth)

    @property
    def room_for_connectors(self) -> float:
        s, (width, depth) = self.section.props, self.core
        return max(width - float(s.tw), depth - float(s.d)) / 2

    @cached_property
    def concrete_outline(self) -> list[Ring]:
        return [geometry.rectangle(*self.core), *(ring[::-1] for ring in self.section.props.outline)]

    def refuse_impossible(self) -> None:
        if not self.covered:
            return super().refuse_impossible()
        x, y = (max(axis) for axis in zip(*self.section.props.outline[0], strict=True))
        sticks_out = Text("The steel section does not fit in the concrete.")
        require(2 * x < self.core[0], "encasement.width", sticks_out)
        require(2 * y < self.core[1], "encasement.depth", sticks_out)
        super().refuse_impossible()
        tied = self.bars.edge >= self.bars.diameter / 2 + self.encasement.tie_diameter
        require(tied, "bars.edge", Text("The ties do not fit outside the bars."))
        around = all(abs(bar_x) > x or abs(bar_y) > y for bar_x, bar_y in self.bar_centres)
        require(
            around and self._bar_clearance >= 0,
            "bars.edge",
            Text("The bars must lie around the steel section."),
        )
        return None

    @cached_property
    def _bar_clearance(self) -> float:
        ring = self.section.props.outline[0]
        edges = list(zip(ring, [*ring[1:], ring[0]], strict=True))
        nearest = min(_distance(centre, *edge) for centre in self.bar_centres for edge in edges)
        return nearest - float(self.bars.diameter) / 2

    def check_reinforcement(self, c: Calc) -> None:
        super().check_reinforcement(c)
        ties = self.encasement
        c.at_least("bar_ratio", N_("Bar area over the gross area"), "I2.1a", self.Asr / self.Ag, 0.004)
        c.at_most("most_bars", N_("Bar area over the gross area"), "I1.1", self.Asr / self.Ag, 0.08)
        smallest = c.data("composite_detailing", "small_tie")
        c.at_least("tie_diameter", N_("Tie diameter"), "I2.1a", ties.tie_diameter, smallest)
        size = "large" if ties.tie_diameter >= c.data("composite_detailing", "large_tie") else "small"
        most = least(c.data("composite_detailing", f"{size}_tie_spacing"), self.least_size / 2)
        c.at_most("tie_spacing", N_("Tie spacing"), "I2.1a", ties.tie_spacing, most)
        needed = greatest(1.5 * self.bars.diameter, c.data("composite_detailing", "bar_clearance"))
        clear = given("s_c", self._bar_clearance, units.LENGTH)
        c.at_least("bar_clearance", N_("Clear space between the steel and the bars"), "I2.1e", clear, needed)
        c.confirm("reinforcement", N_("The bars' cover, splices and ties meet the concrete code."), "I1.1")

    def draw(self) -> Sketch:
        sketch, s = super().draw(), self.section.props
        x, y = (size / 2 for size in self.core)
        tie = float(self.bars.edge - self.bars.diameter / 2)
        sketch.rect(tie - x, tie - y, 2 * (x - tie), 2 * (y - tie), "hidden")
        sketch.dim_x([-x, x], -y, -1)
        sketch.dim_y([-y, y], -x, -1)
        sketch.dim_x([-float(s.bf) / 2, float(s.bf) / 2], y, 1)
        sketch.dim_y([-float(s.d) / 2, float(s.d) / 2], x, 1)
        return sketch


def _distance(point: Point, start: Point, end: Point) -> float:
    """From a point to a line segment."""
    here, run = complex(*point) - complex(*start), complex(*end) - complex(*start)
    return abs(here - run * min(max((here / run).real, 0), 1)) if run else abs(here)
