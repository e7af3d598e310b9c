"""Bolts in tension through a tee or a pair of angles, with shear and prying."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.inputs import count, group, length, load, require
from design_checks.engine.limit_states import bolts, plates
from design_checks.engine.limit_states.bolts import Bolting, Ply
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text


class Flange(Plate):
    width: Q = length(N_("Width"), "b_f", most=2000)


@check(
    "bolt_tension",
    N_("Bolts in tension and shear, with prying"),
    "component",
    example={
        **{"rows": 2, "pitch": 90, "gauge": 100, "end_distance": 45, "stem": 12, "Tu": 260, "Vu": 100},
        "bolt": {"grade": "8.8", "diameter": 20},
        "flange": {"width": 190, "thickness": 20, "grade": "ST37"},
    },
)
class BoltTension(Bolting, CheckInput):
    flange: Flange = group(N_("Flange"))
    stem: Q = length(N_("Stem thickness"), "t_s", most=300)
    rows: int = count(N_("Bolts on each side of the stem"))
    pitch: Q = length(N_("Bolt pitch"), "s", 0, least=0)
    gauge: Q = length(N_("Bolt gauge"), "g")
    end_distance: Q = length(N_("End distance"), "L_e")
    Tu: Q = load(FORCE, N_("Tension"), "T_u")
    Vu: Q = load(FORCE, N_("Shear along the stem"), "V_u", 0)

    @property
    def reach(self) -> Q:
        return (2 * self.end_distance + (self.rows - 1) * self.pitch).named("L")

    def calculate(self, c: Calc) -> None:
        hole, steel, t = self.holes(c), self.flange.material(c), self.flange.thickness
        a, b = ((self.flange.width - self.gauge) / 2).named("a"), ((self.gauge - self.stem) / 2).named("b")
        bolts.require_spacing(self.rows, self.pitch, hole.along, "pitch")
        bolts.require_edge(self.end_distance, hole.along, "end_distance")
        bolts.require_edge(a, hole.across, "flange.width")
        require(b > hole.across / 2, "gauge", Text("The holes would cut into the stem."))
        bolts.require_head_room(b, self.bolt, "gauge")
        n = given("n", 2 * self.rows)
        each = (self.Tu / n).named("T_b1")
        B = bolts.tension(c, self.bolt, shear_per_plane=self.Vu / n).named("B")
        c.strength("bolt_tension", bolts.TENSION, "J3.6, J3.7", each, B)
        share = least(2 * self.end_distance, 2 * b, *([self.pitch] if self.rows > 1 else [])).named("p")
        pried = bolts.prying(c, self.bolt, B, t, steel.Fu, a, b, share, hole)
        c.strength("prying", N_("Flange bending and prying"), "Manual 9", each, pried)
        sheared = plates.shear_yielding(c, steel.Fy, 2 * self.reach * t)
        c.strength("flange_shear", plates.SHEAR_YIELDING, "J4.2", self.Tu, sheared)
        torn = plates.shear_rupture(c, steel.Fu, 2 * (self.reach - self.rows * hole.net_along) * t)
        c.strength("flange_rupture", plates.SHEAR_RUPTURE, "J4.2", max(self.Tu, self.Vu), torn)
        if self.Vu:
            self._check_along_the_stem(c, a)
        ply = Ply(t, steel.Fu, self.end_distance)
        bolts.check_concentric(c, self, self.Vu, [ply], self.rows, 2, self.pitch, end_loaded=False)
        if self.slip_class:
            clamped = bolts.slip(c, self.bolt, self.slip_class, self.hole, n, 1, each)
            c.strength("slip_with_tension", N_("Slip with tension"), "J3.9", self.Vu, clamped)
        spacings = [self.gauge, self.pitch] if self.rows > 1 else [self.gauge]
        bolts.check_layout(c, self, t, spacings, [self.end_distance], [a])
        bolts.check_slot_spacing(c, self, self.pitch if self.rows > 1 else None, self.gauge)
        fields, tight = (
            {"rows": "rows", "edge_distance": "end_distance"},
            self.bolt.grade in bolts.STRONGEST_GRADES,
        )
        self.specify_bolts(c, "bolts", N_("Bolt group"), 2 * self.rows, self.end_distance, tight, **fields)
        c.out_of_scope(N_("The stem, the supporting flange, and fatigue."))

    def _check_along_the_stem(self, c: Calc, side: Q) -> None:
        hole, steel, t = self.holes(c), self.flange.material(c), self.flange.thickness
        gross, net = plates.bolted_shear_plane(self.end_distance, self.rows, self.pitch, hole.net_along)
        block = plates.block_shear(c, steel, 2 * gross * t, 2 * net * t, (2 * side - hole.net_across) * t)
        c.strength("block_shear", plates.BLOCK_SHEAR, "J4.3", self.Vu, block)
        sheared = plates.shear_yielding(c, steel.Fy, 2 * self.reach * t)
        c.strength("flange_shear_along", N_("Shear along the stem"), "J4.2", self.Vu, sheared)

    def sketch(self) -> Sketch:
        s, half, t, db = Sketch(), self.flange.width / 2, self.flange.thickness, self.bolt.diameter
        xs, ys = (
            [-self.gauge / 2, self.gauge / 2],
            [self.end_distance + i * self.pitch for i in range(self.rows)],
        )
        s.rect(-half, 0, 2 * half, self.reach, "plate")
        s.rect(-self.stem / 2, 0, self.stem, self.reach, "cut")
        for x in xs:
            for y in ys:
                s.circle(x, y, db)
        s.dim_x([-half, *xs, half], 0)
        s.dim_y([0, *ys, self.reach], -half, -1)
        s.origin(2.6 * half, 0)
        s.rect(-half, 0, 2 * half, t, "cut")
        s.rect(-self.stem / 2, t, self.stem, half, "cut")
        for x in xs:
            s.rect(x - db / 2, -0.5 * t, db, 2 * t, "bolt")
        s.dim_y([0, t], half)
        s.arrow(0, t + half, 90, "Tu")
        return s
