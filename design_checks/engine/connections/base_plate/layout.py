"""The parts of a base, and whether they fit together."""

import math
from itertools import pairwise

from design_checks.engine.inputs import Inputs, flag, group, length, number, require, stress
from design_checks.engine.limit_states import welds
from design_checks.engine.limit_states.anchors import Anchors
from design_checks.engine.materials import Plate, YieldSteel
from design_checks.engine.quantity import Q, least
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import BuiltUp, ColumnSection
from design_checks.engine.svg import Point
from qa_project.kit.messages import N_, Text

Segment = tuple[Point, Point]
_OVERHANG = Text("The plate would overhang the concrete.")
_OFF_THE_PLATE = Text("This is not within the plate.")
_NUT_RADIUS = 0.75  # to a flat, in rod diameters


class BasePlateSizes(YieldSteel):
    N: Q = length(N_("Length, along the column's depth"), "N", most=10_000)
    B: Q = length(N_("Width"), "B", most=10_000)
    t: Q = length(N_("Thickness"), "t_p", least=2, most=400)


class BaseStiffeners(Plate, YieldSteel):
    """Two at each end, in the planes of the column's sides. They reach the plate's edge, and may taper by half."""

    height: Q = length(N_("Height at the column"), "h_s", least=30, most=3000)
    leg: Q = welds.leg_field()
    both_ways: bool = flag(N_("Also two at each side, in the planes of the flanges"))


class ShearLug(Plate, YieldSteel):
    """A plate under the column's centre, square to its web."""

    width: Q = length(N_("Width"), "b_sl", most=5000)
    depth: Q = length(N_("Depth in the concrete"), "h_sl", least=25, most=2000)
    grout: Q = length(N_("Thickness of the grout"), "G", least=0, most=300)
    leg: Q | None = length(
        N_("Fillet leg"), "w", None, least=1, most=50, help=N_("Leave empty for a CJP weld.")
    )
    crossed: bool = flag(N_("A second, like plate crosses it"))

    @property
    def lever(self) -> Q:
        return (self.grout + self.depth / 2).named("l_sl")


class Base(Inputs):
    column: ColumnSection = group(N_("Column"))
    plate: BasePlateSizes = group(N_("Plate"))
    fc: Q = stress(N_("Concrete strength"), "f′_c", least=10, most=120)
    A2_over_A1: Q = number(N_("Supporting area over the plate's area"), "A₂/A₁", 1, least=1)
    anchor_offset: Q = length(N_("Plate centre to each row of rods"), "f")
    anchors: Anchors | None = group(N_("Anchor rods"), None)
    stiffeners: BaseStiffeners | None = group(N_("Stiffeners"), None)
    lug: ShearLug | None = group(N_("Shear lug"), None)

    @property
    def footprint(self) -> Section:
        """The column as the plate feels it: a built-up pair stands as one I shape or box."""
        p = self.column.props
        return p.footprint if isinstance(p, BuiltUp) else p

    @property
    def column_width(self) -> Q:
        p = self.footprint
        return p.d if p.shape == "cruciform" else p.bf

    @property
    def rod_positions(self) -> list[Point]:
        return self.anchors.positions(2 * self.anchor_offset) if self.anchors else []

    def rod_edge(self, rods: Anchors) -> Q:
        """From the rods' centres to the nearest edge of the plate."""
        return least(self.plate.N / 2 - self.anchor_offset, (self.plate.B - rods.row_width) / 2).named("l_e")

    @property
    def stiffener_lines(self) -> list[Segment]:
        """In plan. Those of an I shape run on past its flange tips, from one end to the other."""
        if not self.stiffeners:
            return []
        p, half = self.footprint, float(self.stiffeners.thickness) / 2
        x, y, end, side = (float(size) / 2 for size in (p.d, p.bf, self.plate.N, self.plate.B))
        start, level = (0, y + half) if p.shape == "I" else (x, y - half)
        quarter = [((start, level), (end, level))]
        if self.stiffeners.both_ways:
            quarter.append(((x - half, y), (x - half, side)))
        signs = [(i, j) for i in (-1, 1) for j in (-1, 1)]
        return [((i * a[0], j * a[1]), (i * b[0], j * b[1])) for a, b in quarter for i, j in signs]

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        plate, rods, smaller = self.plate, self.anchors, Text("The plate is smaller than the column.")
        depth = self.footprint.d + 2 * (self.column.cover_thickness or 0)
        require(depth <= plate.N, "plate.N", smaller)
        require(max(self.column_width, self.column.cover_width or 0) <= plate.B, "plate.B", smaller)
        hole = (rods.hole or rods.diameter + 3) if rods else 0
        require(2 * self.anchor_offset + hole < plate.N, "anchor_offset", _OFF_THE_PLATE)
        if rods:
            require(rods.row_width + hole < plate.B, "anchors.spacing", _OFF_THE_PLATE)
            apart = 2 * self.anchor_offset / ((rods.per_side or 0) + 1) > hole
            require(
                apart,
                "anchors.per_side" if rods.per_side else "anchor_offset",
                Text("The holes would overlap."),
            )
            self._refuse_overhang(rods)
            self._refuse_clashes(rods)
        if self.stiffeners:
            room, problem = 8 * self.stiffeners.leg, Text("The plate leaves no room for these stiffeners.")
            require(plate.N - depth >= room, "stiffeners", problem)
            require(
                not self.stiffeners.both_ways or plate.B - self.column_width >= room,
                "stiffeners.both_ways",
                problem,
            )
        if self.lug:
            self._refuse_lug(self.lug)

    def _refuse_overhang(self, rods: Anchors) -> None:
        along, across = 2 * (self.anchor_offset + rods.end_distance), rods.row_width + 2 * rods.side_distance
        require(along >= self.plate.N, "anchors.end_distance", _OVERHANG)
        require(across >= self.plate.B, "anchors.side_distance", _OVERHANG)
        widest = min(along / self.plate.N, across / self.plate.B) ** 2
        problem = Text("The rods' edge distances allow at most {ratio}.", ratio=widest.shown)
        require(min(self.A2_over_A1, 4) <= 1.001 * widest, "A2_over_A1", problem)

    def _refuse_clashes(self, rods: Anchors) -> None:
        p, nut = self.column.props, _NUT_RADIUS * float(rods.diameter)
        rings = [
            [(y, x) for x, y in ring] for ring in (p.outline[:1] if p.shape in ("box", "pipe") else p.outline)
        ]
        if isinstance(p, BuiltUp):  # no spanner reaches between the two
            x, y = float(p.d) / 2, float(p.centres) / 2
            rings.append([(-x, -y), (x, -y), (x, y), (-x, y)])
        for rod in self.rod_positions:
            clear = all(
                not _encloses(ring, rod) and _distance(rod, list(pairwise([*ring, ring[0]]))) >= nut
                for ring in rings
            )
            path = "anchor_offset" if abs(rod[0]) == self.anchor_offset else "anchors.per_side"
            require(clear, path, Text("A rod or its nut would run into the column."))
            if self.stiffeners:
                clear = _distance(rod, self.stiffener_lines) >= nut + self.stiffeners.thickness / 2
                require(clear, "stiffeners", Text("A rod or its nut would run into a stiffener."))

    def _refuse_lug(self, lug: ShearLug) -> None:
        half, rods = float(lug.width) / 2, self.anchors
        require(
            lug.width <= min(self.plate.B, self.plate.N if lug.crossed else math.inf),
            "lug.width",
            _OFF_THE_PLATE,
        )
        if not rods:
            return
        require(not rods.shear_by, "anchors.shear_by", Text("The shear lug carries the shear."))
        deep_enough = lug.depth < (rods.concrete_depth or rods.embedment)
        require(deep_enough, "lug.depth", Text("The lug would be outside the concrete."))
        plates = [((0.0, -half), (0.0, half)), ((-half, 0.0), (half, 0.0))][: 1 + lug.crossed]
        room = (rods.diameter + lug.thickness) / 2
        clear = all(_distance(rod, plates) > room for rod in self.rod_positions)
        require(clear, "lug.width", Text("A rod would run into the lug."))


def _distance(point: Point, segments: list[Segment]) -> float:
    def to(start: complex, end: complex) -> float:
        spot, run = complex(*point) - start, end - start
        return abs(spot - run * min(max((spot / run).real, 0), 1)) if run else abs(spot)

    return min(to(complex(*start), complex(*end)) for start, end in segments)


def _encloses(ring: list[Point], point: Point) -> bool:
    x, y = point
    crossings = (
        (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
        for (x1, y1), (x2, y2) in pairwise([*ring, ring[0]])
    )
    return sum(crossings) % 2 == 1
