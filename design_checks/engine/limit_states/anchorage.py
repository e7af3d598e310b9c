"""Cast-in rods in normal-weight cracked concrete, by ACI 318-19 chapter 17.

x runs across the two rows and y along them, both from the centre of the concrete.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.quantity import Q, constant, given, greatest, least, sqrt
from design_checks.engine.units import FORCE, LENGTH

_NEWTON = constant(0.001, "kN")


class Pull(NamedTuple):
    """The tension in one rod. The most loaded corner has the greatest x and y."""

    x: float
    y: float
    T: float


class Line(NamedTuple):
    """Rods side by side: how many, how far apart, and how far the end ones are from the concrete's edges."""

    rods: int
    spacing: Q
    near: Q
    far: Q

    @property
    def length(self) -> Q:
        return (self.rods - 1) * self.spacing

    def projected(self, reach: Q) -> Q:
        ends = least(self.near, reach) + least(self.far, reach)
        return ends + (self.rods - 1) * least(self.spacing, 2 * reach) if self.rods > 1 else ends

    def outermost(self) -> "Line":
        """Its last rod alone."""
        return Line(1, self.spacing, self.near, self.far + self.length)


def design_strength(c: Calc, nominal: Q, phi: float = 0.7) -> Q:
    """ACI 318 has no allowable strengths, so ASD takes the design strength over 1.6."""
    return c.available(nominal, phi, 1.6 / phi)


def edge_breakout(root: Q, edge: Q, flanks: Q, depth: Q, area: Q, factor: Q | float, parallel: bool) -> Q:
    """17.7.2, for shear towards an edge or `parallel` to it. `area` is the wedge's face."""
    reach = 1.5 * edge
    Vb = (factor * root * edge.number_in("mm") ** 1.5 * _NEWTON).named("V_b")
    beside = 2 if parallel else least(0.7 + 0.3 * flanks / reach, 1).named("ψ_ed")
    thin = sqrt(greatest(reach / depth, 1)).named("ψ_h")
    return (area.named("A_Vc") / (4.5 * edge**2) * beside * thin * Vb).named("V_cbg")


@dataclass(frozen=True)
class Anchorage:
    """Nominal strengths. `along` runs in x and `across` in y."""

    fc: Q
    diameter: Q
    embedment: Q
    depth: Q
    along: Line
    across: Line

    @property
    def root(self) -> Q:
        return sqrt(self.fc.number_in("MPa"))

    @property
    def one_row(self) -> Q:
        return self.cone(self.along.outermost(), self.across)

    @property
    def one_side(self) -> Q:
        return self.cone(self.along, self.across.outermost())

    def cone(self, along: Line, across: Line, eccentricities: Sequence[Q] = ()) -> Q:
        """17.6.2."""
        hef, edges = self.embedment, (along.near, along.far, across.near, across.far)
        near = [edge for edge in edges if edge < 1.5 * hef]
        if len(near) >= 3:  # 17.6.2.1.2: a narrow pedestal
            gaps = [line.spacing / 3 for line in (along, across) if line.rods > 1]
            hef = least(greatest(max(near) / 1.5, *gaps), hef).named("h′_ef")
        reach = 1.5 * hef
        area = (along.projected(reach) * across.projected(reach)).named("A_Nc")
        edge = least(0.7 + 0.3 * least(along.near, across.near) / reach, 1).named("ψ_ed")
        Nb = (10 * self.root * hef.number_in("mm") ** 1.5 * _NEWTON).named("N_b")
        strength = area / (9 * hef**2) * edge * Nb
        for eccentricity in eccentricities:
            strength *= (1 / (1 + eccentricity / reach)).named(f"ψ_ec{eccentricity.symbol[-1]}")
        return strength.named("N_cbg")

    def worst_cone(self, pulls: Sequence[Pull]) -> tuple[Q, Q]:
        """The tension and the strength of whichever is worst: all rods, a row, a side or the corner rod."""
        x, y = max(pull.x for pull in pulls), max(pull.y for pull in pulls)
        found = []
        for along, across in (
            (along, across)
            for along in (self.along, self.along.outermost())
            for across in (self.across, self.across.outermost())
        ):
            rods = [p for p in pulls if (along.rods > 1 or p.x == x) and (across.rods > 1 or p.y == y)]
            total = sum(rod.T for rod in rods)
            offsets = [
                given(symbol, sum(rod.T * rod[axis] for rod in rods) / total, LENGTH)
                for axis, (symbol, line) in enumerate((("e′_x", along), ("e′_y", across)))
                if line.rods > 1
            ]
            eccentricities = [offset for offset in offsets if offset > 1e-6]
            found.append((given("N_ua", total, FORCE), self.cone(along, across, eccentricities)))
        return max(found, key=lambda pair: pair[0] / pair[1])

    def blowouts(self, head_area: Q, whole_side: bool) -> list[Q]:
        """17.6.4: what a row can take, by each edge that is close enough to burst."""
        found, per_row = [], self.across.rods
        side = self.along if whole_side else self.along.outermost()
        for line, edge in ((self.across, self.along.near), (side, self.across.near)):
            if self.embedment > 2.5 * edge:
                corner = least((1 + greatest(line.near / edge, 1)) / 4, 1)
                single = 13 * edge.number_in("mm") * sqrt(head_area.number_in("mm²")) * self.root * corner
                together = least(1 + line.length / (6 * edge), line.rods) * (per_row / line.rods)
                found.append((together * (single * _NEWTON).named("N_sb")).named("N_sbg"))
        return found

    def shear_breakout(self, front: Line, behind: Line) -> Q:
        """The `front` line of rods takes it all: towards the edge before it, or along the edge beside it."""
        da = self.diameter
        factor = least(0.6 * (least(self.embedment, 8 * da) / da) ** 0.2 * sqrt(da.number_in("mm")), 3.7)

        def towards(edge: Q, line: Line, parallel: bool) -> Q:
            if max(line.near, self.depth) < 1.5 * edge:  # 17.7.2.1.2: narrow and thin
                narrow = greatest(line.near / 1.5, self.depth / 1.5, front.spacing / 3)
                edge = least(narrow, edge).named("c′_a1")
            area = line.projected(1.5 * edge) * least(self.depth, 1.5 * edge)
            return edge_breakout(self.root, edge, line.near, self.depth, area, factor, parallel)

        corner = Line(1, front.spacing, behind.near, behind.near)
        return min(towards(behind.near, front, False), front.rods * towards(front.near, corner, True))
