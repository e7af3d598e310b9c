"""Beams welded straight to the column: the reduced beam section, and WUF-W (AISC 358 chapters 5 and 8)."""

import math
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections.moment.column_side import FlangeLoad, check_column
from design_checks.engine.connections.moment.joint import CONFIRMED, DUCTILE, Hinge, MomentJoint
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import welds
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, constant, least
from design_checks.engine.result import FlangeCut
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

BOX_COLUMN_JOINT = {
    "beam": {"section": {"shape": "I", "d": 500, "bf": 250, "tf": 20, "tw": 10}, "grade": "ST37"},
    "column": {"section": {"shape": "box", "d": 450, "b": 450, "t": 25}, "grade": "ST37"},
    "continuity": {"thickness": 25, "grade": "ST37"},
    **{"frame": "SMF", "clear_span": 7000, "wu": 30, "Pu": 2000, "confirmed": CONFIRMED},
}


class WeldedBeam(MomentJoint):
    access_hole: Q = length(N_("Height of the access holes"), "h_a", 30, most=100)

    @property
    def flange_load(self) -> FlangeLoad:
        p = self.beam.section.props
        return FlangeLoad(p.ho, p.bf.named("b_bf"), p.tf.named("t_bf"), welded_web=True)

    def draw_welds(self, s: Sketch, *, web: bool = True) -> None:
        p = self.beam.section.props
        for side in (-1, 1):
            s.rect(0, side * (p.d / 2 - p.tf), 1.5 * self.access_hole, -side * self.access_hole, "void")
            s.line([(0, side * p.d / 2), (0, side * (p.d / 2 - p.tf))], "weld")
        if web:
            half = p.d / 2 - p.tf - self.access_hole
            s.line([(0, -half), (0, half)], "weld")


@check(
    "rbs",
    N_("Reduced beam section (RBS)"),
    "moment_connection",
    example=BOX_COLUMN_JOINT | {"a": 150, "b": 380, "c": 50},
)
class ReducedBeamSection(WeldedBeam):
    reduced: ClassVar[bool] = True

    a: Q = length(N_("Column face to the cut"), "a")
    b: Q = length(N_("Length of the cut"), "b")
    c: Q = length(N_("Depth of the cut"), "c")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        p = self.beam.section.props
        require(2 * self.c < min(p.bf - p.tw, self.b), "c", Text("The cut is too deep."))

    @property
    def radius(self) -> Q:
        return ((4 * self.c**2 + self.b**2) / (8 * self.c)).named("R")

    def calculate(self, c: Calc) -> None:
        self.start(c, "RBS")
        p = self.beam.section.props
        for name, title, size, low, high, whole in (
            ("a", N_("Column face to the cut"), self.a, 0.5, 0.75, p.bf),
            ("b", N_("Length of the cut"), self.b, 0.65, 0.85, p.d),
            ("c", N_("Depth of the cut"), self.c, 0.1, 0.25, p.bf),
        ):
            c.at_least(
                f"{name}_least", Text("{size}, least", size=Text(title)), "358 5.8 (1)", size, low * whole
            )
            c.at_most(
                f"{name}_most", Text("{size}, greatest", size=Text(title)), "358 5.8 (1)", size, high * whole
            )
        Z, radius = (p.Zx - 2 * self.c * p.tf * (p.d - p.tf)).named("Z_RBS"), self.radius
        c.step(N_("The cut"), "358 5.8 (1)", radius, Z)
        hinge = self.hinge(c, "358 2.4", self.a + self.b / 2, Z)
        c.report(R=radius, Z_rbs=Z, V_rbs=hinge.Vh)
        expected = (self.beam.expected_yield_ratio(c) * self.beam.yield_stress(c) * p.Zx).named("M_pe")
        c.strength(
            "face_moment",
            N_("Moment at the column face"),
            "358 5.8",
            hinge.Mf,
            c.available(expected, DUCTILE, 1.5),
        )
        self._check_span(c, hinge, expected)
        self.check_beam(c, hinge, self.a + self.b, start="a", length="b")
        self.check_welded_beam(c, hinge, self.access_hole)
        # The flange may be measured at the ends of the cut's central two thirds (5.3.1).
        self.check_compactness(
            c, (p.bf - 2 * (self.c - radius + (radius**2 - (self.b / 3) ** 2) ** 0.5)).named("b_f,RBS")
        )
        check_column(c, self, hinge, self.flange_load)
        if self.ductile:
            c.note(N_("The web's weld is backed by a single plate at least 10 mm thick."))
        sizes = {"a": self.a, "b": self.b, "c": self.c, "radius": radius}
        c.found.flange_cuts.append(
            FlangeCut(
                id="rbs", title=Text("Cut of the beam flanges"), fields={key: key for key in "abc"}, **sizes
            )
        )

    def _check_span(self, c: Calc, hinge: Hinge, expected: Q) -> None:
        """Where gravity outweighs sway, the sagging moment goes on rising beyond the cut."""
        rising = hinge.Vh - 2 * hinge.sway_shear
        if rising > 0:
            # The peak is where the shear has fallen to zero, and no further than midspan.
            half = self.clear_span / 2 - hinge.Sh
            x = (least(rising / self.wu, half) if self.wu else half).named("x")
            peak = (hinge.M + rising * x - self.wu * x**2 / 2).named("M_max")
            strength = c.available(expected, 0.9, 1.67)
            c.strength("span_moment", N_("Moment between the cuts"), "358 2.4", peak, strength)

    def sketch(self) -> Sketch:
        p, column, reach = self.beam.section.props, self.column.section.props, self.a + self.b
        s, half, radius = self.draw_joint(reach), float(p.bf) / 2, float(self.radius)
        self.draw_welds(s)
        s.origin(0, 1.15 * p.d + max(column.bf, p.bf) / 2)
        offsets = [float(self.b) * (step / 20 - 0.5) for step in range(21)]
        cut = [
            (self.a + self.b / 2 + x, half - self.c + radius - math.sqrt(max(radius**2 - x**2, 0)))
            for x in offsets
        ]
        edge = [(0, half), *cut, (reach + 0.3 * p.d, half)]
        s.rect(-column.d, -column.bf / 2, column.d, column.bf)
        s.polygon([*edge, *((x, -y) for x, y in reversed(edge))])
        s.line([(0, -half), (0, half)], "weld")
        s.dim_x([0, self.a, reach], max(column.bf / 2, half), 1)
        s.dim_y([half - self.c, half], reach + 0.3 * p.d, 1, "c")
        s.dim_y([-half, half], -column.d, -1)
        return self.with_sizes(s, R=self.radius)


class ShearPlate(Plate):
    width: Q = length(N_("Width"), "b_p", 120, most=1000)
    leg: Q = length(N_("Fillet leg on the web"), "w", least=1, most=50)


@check(
    "wuf_w",
    N_("Welded unreinforced flange, welded web (WUF-W)"),
    "moment_connection",
    example=BOX_COLUMN_JOINT
    | {"shear_plate": {"thickness": 10, "leg": 8, "grade": "ST37"}, "confirmed": [*CONFIRMED, "web_share"]},
)
class WeldedUnreinforcedFlange(WeldedBeam):
    shear_plate: ShearPlate | None = group(N_("Shear plate"), None)

    @property
    def plate_height(self) -> Q:
        """It laps each access hole by 10 mm; 8.6 asks for 6 to 12."""
        p = self.beam.section.props
        return p.d - 2 * (p.tf + self.access_hole - 10)

    def own_hardening(self, c: Calc) -> Q:
        return c.data("Cpr", "WUF-W")

    def calculate(self, c: Calc) -> None:
        self.start(c, "WUF-W")
        p = self.beam.section.props
        hinge = self.hinge(c, "358 8.7", constant(0, "mm"))
        self.check_beam(c, hinge, p.d)
        self.check_welded_beam(c, hinge, self.access_hole)
        self.check_compactness(c)
        if plate := self.shear_plate:
            with c.part("shear_plate", N_("Shear plate")):
                c.at_least("thickness", N_("Least thickness"), "358 8.6", plate.thickness, p.tw)
                c.at_least("fillet", N_("Least fillet size"), "358 8.6", plate.leg, plate.thickness - 2)
                c.at_least("width", N_("Least width"), "358 8.6", plate.width, 1.5 * self.access_hole + 50)
                welds.check_fillet_size(
                    c, plate.leg, min(plate.thickness, p.tw), plate.width, plate.thickness
                )
            c.report(shear_plate_height=self.plate_height)
            self.specify_cjp(
                c,
                "plate_weld",
                N_("Shear plate to the column"),
                plate.thickness,
                self.plate_height,
                critical=False,
            )
            sizes = {"size": plate.leg, "fields": {"size": "shear_plate.leg"}}
            self.specify_weld(
                c,
                "plate_fillet",
                N_("Shear plate to the web"),
                "fillet",
                "lap",
                min(plate.thickness, p.tw),
                **sizes,
            )
        else:
            c.not_checked(N_("The shear plate: it is not given."))
        check_column(c, self, hinge, self.flange_load)

    def sketch(self) -> Sketch:
        d, half = self.beam.section.props.d, self.plate_height / 2
        s = self.draw_joint(d)
        if self.shear_plate:
            width = self.shear_plate.width
            slope = min(0.3 * width, half)
            outer = [(0.4 * width, half), (width, half - slope), (width, slope - half), (0.4 * width, -half)]
            s.polygon([(0, half), *outer, (0, -half)], "plate")
            s.line(outer, "weld")
        self.draw_welds(s)
        s.dim_x([0, *([self.shear_plate.width] if self.shear_plate else []), d], -d)
        plate = self.shear_plate
        return self.with_sizes(s, **({"tp": plate.thickness, "w": plate.leg} if plate else {}))
