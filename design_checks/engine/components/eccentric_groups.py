"""A bolt group or a weld group under an eccentric load in its own plane."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.inputs import choice, count, flag, group, length, load, quantity
from design_checks.engine.limit_states import bolts, groups, welds
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.limit_states.twin_units import SLACK
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, given
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import ANGLE, FORCE, LENGTH
from qa_project.kit.messages import N_

ANALYSES = {"instantaneous_centre": N_("Instantaneous centre"), "elastic": N_("Elastic")}
WELD_SHAPES = {
    "parallel": N_("Two vertical lines"),
    "C": N_("C shape"),
    "L": N_("L shape, leg on top"),
    "rectangle": N_("Rectangle"),
}
_PARTS = N_("The connected parts away from the fasteners: their bending, shear and block shear.")


class EccentricLoad(CheckInput):
    eccentricity: Q = length(N_("Eccentricity from the centroid"), "e", least=-1e5, most=1e5)
    angle: Q = quantity(ANGLE, N_("Angle of the load from the vertical"), "θ", 0, least=-180, most=180)
    analysis: str = choice(N_("Method of analysis"), ANALYSES, "instantaneous_centre")
    Pu: Q = load(FORCE, N_("Load"), "P_u")

    @property
    def unit_load(self) -> groups.Vector:
        return groups.eccentric_load(self.eccentricity, self.angle)

    def report_centre(self, c: Calc, solution: groups.Solution) -> None:
        if solution.centre:
            x, y = solution.centre
            c.report(centre_x=given("x_o", x, LENGTH), centre_y=given("y_o", y, LENGTH))

    def draw_load(self, s: Sketch, bottom: float) -> None:
        s.line([(0, bottom), (0, 0), (self.eccentricity, 0)], "axis")
        s.arrow(self.eccentricity, 0, float(self.angle) - 90, "Pu", push=True)
        s.dim_x([0, self.eccentricity], bottom, -1, "e")


class BoltedPly(Plate):
    edge_distance: Q = length(N_("Least edge distance"), "L_e")


@check(
    "bolt_group",
    N_("Eccentric bolt group"),
    "component",
    example={
        **{"rows": 4, "columns": 2, "pitch": 75, "gauge": 80, "eccentricity": 200, "Pu": 200},
        "bolt": {"grade": "8.8", "diameter": 20},
        "plate": {"thickness": 12, "grade": "ST37", "edge_distance": 40},
    },
)
class BoltGroup(EccentricLoad, Bolting):
    rows: int = count(N_("Bolt rows"), most=30)
    columns: int = count(N_("Bolt columns"), most=12)
    pitch: Q = length(N_("Bolt pitch"), "s", 0, least=0)
    gauge: Q = length(N_("Bolt gauge"), "g", 0, least=0)
    shear_planes: int = count(N_("Shear planes"), 1, most=2)
    plate: BoltedPly | None = group(N_("Weakest ply"), None)

    def calculate(self, c: Calc) -> None:
        hole = self.holes(c)
        bolts.require_spacing(self.rows, self.pitch, hole.along, "pitch")
        bolts.require_spacing(self.columns, self.gauge, hole.across, "gauge")
        spacings = [
            size for size, number in ((self.pitch, self.rows), (self.gauge, self.columns)) if number > 1
        ]
        plies = []
        if self.plate:
            bolts.require_edge(self.plate.edge_distance, max(hole.along, hole.across), "plate.edge_distance")
            plies = [Ply(self.plate.thickness, self.plate.material(c).Fu, self.plate.edge_distance)]
            edges = [self.plate.edge_distance]
            bolts.check_layout(c, self, self.plate.thickness, spacings, edges, edges)
        else:
            c.not_checked(N_("Bearing, tearout and edge distances: no ply is given."))
            if spacings:
                closest = c.data("bolt_spacing", "least") * self.bolt.diameter
                c.at_least("least_spacing", N_("Least bolt spacing"), "J3.3", min(spacings), closest)
        along, across = self.pitch if self.rows > 1 else None, self.gauge if self.columns > 1 else None
        bolts.check_slot_spacing(c, self, along, across)
        points = groups.bolt_grid(self.rows, self.columns, self.pitch, self.gauge)
        C = given("C", groups.elastic_bolts(points, self.unit_load))
        c.report(C_elastic=C)
        if self.analysis != "elastic":
            solution = groups.solve_bolts(points, self.unit_load)
            C = given("C", solution.factor)
            self.report_centre(c, solution)
        c.report(C=C)
        bolts.check_eccentric(c, self, self.Pu, C, plies, min(spacings, default=None), self.shear_planes)
        edge = self.plate.edge_distance if self.plate else None
        fields = {"rows": "rows", "columns": "columns"} | (
            {"edge_distance": "plate.edge_distance"} if edge else {}
        )
        self.specify_bolts(c, "bolts", N_("Bolt group"), len(points), edge, **fields)
        c.out_of_scope(_PARTS)

    def sketch(self) -> Sketch:
        s, points = Sketch(), groups.bolt_grid(self.rows, self.columns, self.pitch, self.gauge)
        xs, ys = (sorted(set(axis)) for axis in zip(*points, strict=True))
        edge = float(self.plate.edge_distance if self.plate else 2 * self.bolt.diameter)
        s.rect(
            xs[0] - edge,
            ys[0] - edge,
            2 * (xs[-1] + edge),
            2 * (ys[-1] + edge),
            "plate" if self.plate else "hidden",
        )
        for x, y in points:
            s.circle(x, y, self.bolt.diameter)
        s.dim_y(ys, xs[0] - edge, -1)
        s.dim_x(xs, ys[-1] + edge, 1)
        self.draw_load(s, ys[0] - edge)
        return s


@check(
    "weld_group",
    N_("Eccentric weld group"),
    "component",
    example={
        **{"shape": "C", "height": 300, "width": 120, "eccentricity": 220, "leg": 8, "Pu": 250},
        "plate": {"thickness": 12, "grade": "ST37"},
    },
)
class WeldGroup(EccentricLoad, Welding):
    shape: str = choice(N_("Shape"), WELD_SHAPES)
    height: Q = length(N_("Height"), "l", least=10, most=10_000)
    width: Q = length(N_("Width"), "b", least=1, most=10_000)
    leg: Q = welds.leg_field()
    plate: Plate | None = group(N_("Thinner connected part"), None)
    along_edge: bool = flag(N_("The welds run along this part's edges"), True)

    def calculate(self, c: Calc) -> None:
        segments = groups.weld_shape(self.shape, self.height, self.width)
        per_length = welds.nominal_fillet(c, self.filler(c), self.leg)
        elastic = worth = given("l_eq", groups.elastic_welds(segments, self.unit_load), LENGTH)
        if self.analysis != "elastic":
            solution = groups.solve_welds(segments, self.unit_load)
            worth = given("l_eq", solution.factor, LENGTH)
            self.report_centre(c, solution)
        Rn = (per_length * worth).named("R_n")
        c.report(Rn=Rn, Rn_elastic=per_length * elastic)
        c.strength("weld", welds.WELD, "J2.4", self.Pu, c.available(Rn, 0.75, 2.0))
        c.out_of_scope(_PARTS)
        if not self.plate:
            c.not_checked(N_("Base metal and fillet size limits: no connected part is given."))
            return
        t, shortest = self.plate.thickness, min(math.dist(*segment) for segment in segments)
        # The base metal is taken to gain with direction as the weld does (Manual part 9).
        # Lines no farther apart than the plate is thick lie on its two faces, and share it.
        shared = self.shape in ("parallel", "rectangle") and self.width <= t + SLACK
        base = welds.base_metal(c, self.plate.material(c), t, worth / 2 if shared else worth)
        welds.check_overmatching(c, self.filler(c), self.plate.material(c))
        c.strength("base_metal", welds.BASE_METAL, "J4.2", self.Pu, base)
        welds.check_fillet_size(c, self.leg, t, given("l", shortest, LENGTH), t if self.along_edge else None)
        total = sum(math.dist(*segment) for segment in segments)
        self.specify_weld(
            c,
            "weld",
            N_("Weld group"),
            "fillet",
            "lap",
            t,
            size=self.leg,
            length=total,
            fields={"size": "leg"},
        )

    def sketch(self) -> Sketch:
        s, segments = Sketch(), groups.weld_shape(self.shape, self.height, self.width)
        left, bottom = segments[0][0]
        s.rect(left, bottom, self.width, self.height, "plate")
        for segment in segments:
            s.line(segment, "weld")
        s.dim_y([bottom, bottom + self.height], left, -1)
        s.dim_x([left, left + self.width], bottom + self.height, 1)
        self.draw_load(s, bottom)
        return s
