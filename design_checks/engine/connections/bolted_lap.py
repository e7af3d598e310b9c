"""Two plates lapped and bolted, or one plate between two, in tension."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.inputs import count, group, length, load, require
from design_checks.engine.limit_states import bolts, plates
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.materials import Material, Plate
from design_checks.engine.quantity import Q, least
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_


class Strap(Plate):
    width: Q = length(N_("Width"), "b", most=5000)


@check(
    "bolted_lap",
    N_("Bolted lap splice"),
    "connection",
    example={
        "plate": {"width": 180, "thickness": 12, "grade": "ST37"},
        "bolt": {"grade": "8.8", "diameter": 20},
        "rows": 3,
        "columns": 2,
        "pitch": 70,
        "gauge": 90,
        "end_distance": 45,
        "Tu": 350,
    },
)
class BoltedLap(Bolting, CheckInput):
    plate: Strap = group(N_("Plate"))
    rows: int = count(N_("Bolt rows along the load"))
    columns: int = count(N_("Bolt lines across the load"))
    pitch: Q = length(N_("Bolt pitch"), "s", 0, least=0)
    gauge: Q = length(N_("Bolt gauge"), "g", 0, least=0)
    end_distance: Q = length(N_("End distance"), "L_e")
    shear_planes: int = count(N_("Shear planes"), 1, most=2)
    other_thickness: Q | None = length(
        N_("Thickness of the other plate, or of each cover"),
        "t_2",
        None,
        least=2,
        most=300,
        help=N_("Leave empty if it is as thick as the plate. Its width and steel are the plate's."),
    )
    Tu: Q = load(FORCE, N_("Tension"), "T_u")

    @property
    def side_distance(self) -> Q:
        return ((self.plate.width - (self.columns - 1) * self.gauge) / 2).named("L_s")

    def calculate(self, c: Calc) -> None:
        hole, steel = self.holes(c), self.plate.material(c)
        bolts.require_spacing(self.rows, self.pitch, hole.along, "pitch")
        bolts.require_spacing(self.columns, self.gauge, hole.across, "gauge")
        bolts.require_edge(self.end_distance, hole.along, "end_distance")
        require(self.side_distance > hole.net_across / 2, "plate.width", bolts.HOLE_OUTSIDE)

        own, other = self.plate.thickness, self.other_thickness or self.plate.thickness
        opposite = other if self.shear_planes == 1 else 2 * other
        t = own if own <= opposite else opposite.named("t")
        gross, net = self.plate.width * t, (self.plate.width - self.columns * hole.net_across) * t
        c.strength("yielding", plates.YIELDING, "J4.1", self.Tu, plates.tension_yielding(c, steel.Fy, gross))
        rupture = plates.tension_rupture(c, steel.Fu, least(net, 0.85 * gross))
        c.strength("rupture", plates.RUPTURE, "J4.1", self.Tu, rupture)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", self.Tu, self._block_shear(c, steel, t))

        plies = [Ply(own, steel.Fu, self.end_distance), Ply(opposite, steel.Fu, self.end_distance)]
        bolts.check_concentric(
            c, self, self.Tu, plies, self.rows, self.columns, self.pitch, self.shear_planes
        )
        spacings = [
            size for size, number in ((self.pitch, self.rows), (self.gauge, self.columns)) if number > 1
        ]
        bolts.check_layout(c, self, min(own, other), spacings, [self.end_distance], [self.side_distance])
        along, across = self.pitch if self.rows > 1 else None, self.gauge if self.columns > 1 else None
        bolts.check_slot_spacing(c, self, along, across)
        fields = {"rows": "rows", "columns": "columns", "edge_distance": "end_distance"}
        self.specify_bolts(
            c, "bolts", N_("Splice bolts"), self.rows * self.columns, self.end_distance, **fields
        )
        c.out_of_scope(N_("Fatigue, fillers, and the members beyond the joint."))

    def _block_shear(self, c: Calc, steel: Material, t: Q) -> Q:
        """The weakest block: between the outer lines, outside them, or from one line to the far edge."""
        hole = self.holes(c)
        gross, net = plates.bolted_shear_plane(self.end_distance, self.rows, self.pitch, hole.net_along)
        side = self.side_distance - hole.net_across / 2
        blocks = [(1, side)]
        if self.columns > 1:
            between = (self.columns - 1) * (self.gauge - hole.net_across)
            blocks = [(2, between), (2, 2 * side), (1, between + side)]
        return min(plates.block_shear(c, steel, n * gross * t, n * net * t, torn * t) for n, torn in blocks)

    def sketch(self) -> Sketch:
        s, width, t = Sketch(), self.plate.width, self.plate.thickness
        xs = [self.end_distance + row * self.pitch for row in range(self.rows)]
        ys = [self.side_distance + column * self.gauge for column in range(self.columns)]
        lap, tail = xs[-1] + self.end_distance, 0.5 * width
        s.rect(-tail, 0, tail + lap, width)
        s.rect(0, 0, lap + tail, width, "plate")
        s.line([(lap, 0), (lap, width)], "hidden")
        for x in xs:
            for y in ys:
                s.circle(x, y, self.bolt.diameter)
        s.dim_x([0, *xs, lap], width, 1)
        s.dim_y([0, *ys, width], -tail, -1)
        s.dim_y([0, width], -tail, -2)
        s.arrow(lap + tail, width / 2, 0, "Tu")

        other = self.other_thickness or t
        s.origin(0, -0.25 * width - t - other)
        s.rect(0, 0, lap + tail, t, "plate")
        levels = [-other, t][: self.shear_planes]
        for level in levels:
            s.rect(-tail, level, tail + lap, other)
        for x in xs:
            s.rect(
                x - self.bolt.diameter / 2,
                -other - 6,
                self.bolt.diameter,
                t + len(levels) * other + 12,
                "bolt",
            )
        s.dim_y([0, t], lap + tail, 1)
        return s
