"""Welded seats: a plain angle, or a seat plate on a stiffener (Manual part 10)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.beam_end import BeamEnd
from design_checks.engine.connections.double_angle import TOO_WIDE, Angle
from design_checks.engine.inputs import group, length, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, constant, greatest, hypot, least, sqrt
from design_checks.engine.sections import geometry
from design_checks.engine.sketch import Sketch
from qa_project.kit.messages import N_, Text

_MEMBERS = {"beam": {"section": "IPE300", "grade": "ST37"}, "support": {"section": "IPB300", "grade": "ST37"}}
_AT_THE_END = constant(0, "mm")
UNDERRUN = 6  # a beam may be cut this much short


class Seated(Welding, BeamEnd):
    leg: Q = welds.leg_field()

    def check_beam(self, c: Calc, seat: Q) -> Q:
        """Returns the length over which the beam bears."""
        p, Fy = self.beam.section.props, self.beam.yield_stress(c)
        bearing = (seat - self.setback - UNDERRUN).named("l_b")
        require(bearing > 0, "setback", Text("The beam does not reach the seat."))
        self.check_members(c)
        with c.part("beam", N_("Beam")):
            c.strength("shear", plates.SHEAR_YIELDING, "G2.1", self.Vu, forces.web_shear(c, p, Fy))
            forces.check_web(c, p, Fy, self.Vu, bearing, _AT_THE_END)
            c.at_least("bearing_length", N_("Least bearing length"), "J10.2", bearing, p.k)
        c.confirm(
            "top_angle",
            N_("A top angle holds the beam upright, and the beam is fastened to the seat."),
            "Manual 10",
        )
        return bearing

    def middle_of(self, bearing: Q) -> Q:
        """From the support to the middle of a length of bearing that starts at the beam's end."""
        return self.setback + UNDERRUN + bearing / 2

    def check_welds(self, c: Calc, worth: Q, t: Q, height: Q, edge: Q | None) -> None:
        wall = self.support.thickness
        c.strength("weld", welds.WELD, "Manual 10", self.Vu, welds.fillet(c, self.filler(c), self.leg, worth))
        c.strength(
            "base_metal",
            welds.BASE_METAL,
            "J4.2",
            self.Vu,
            welds.base_metal(c, self.support.material(c), wall, worth),
        )
        welds.check_fillet_size(c, self.leg, min(t, wall), height, edge)
        welds.check_overmatching(c, self.filler(c), self.support.material(c), self.beam.material(c))
        sizes = {"size": self.leg, "length": height, "count": 2, "fields": {"size": "leg"}}
        self.specify_weld(
            c, "seat_welds", N_("Seat to the support"), "fillet", "lap" if edge else "tee", t, **sizes
        )


@check(
    "seat",
    N_("Seat angle"),
    "connection",
    example={
        **_MEMBERS,
        "angle": {"section": "L150x15", "grade": "ST37"},
        **{"seat_width": 200, "leg": 8, "Vu": 110, "confirmed": ["top_angle"]},
    },
)
class Seat(Seated):
    """The angle's leg d is welded down both ends, and the beam rests on its leg b."""

    angle: Angle = group(N_("Seat angle"))
    seat_width: Q = length(N_("Width of the seat"), "L")

    def calculate(self, c: Calc) -> None:
        angle, Fy = self.angle.section.props, self.angle.yield_stress(c)
        require(self.support.has_room(self.seat_width + 2 * self.leg, angle.d), "seat_width", TOO_WIDE)
        bearing = self.check_beam(c, angle.b)
        needed = self._needed_bearing(c, bearing)
        # The seat may bend until the reaction moves in, but the welds must hold before it does.
        e, e_weld = self.middle_of(needed).named("e"), self.middle_of(bearing).named("e_w")
        c.step(N_("Where the reaction acts"), "Manual 10", e, e_weld)
        c.report(bearing_required=needed, e=e, e_weld=e_weld)
        # The load spreads at 45° from the beam's flange, so a wider seat is no stronger.
        width = least(self.seat_width, self.beam.section.props.bf_bottom + 2 * e_weld).named("L_e")
        moment = (self.Vu * greatest(e - angle.t - 10, 0)).named("M_u")
        bending = c.available(Fy * width * angle.t**2 / 4, 0.9, 1.67, "M_n")
        c.strength("flexure", N_("Bending of the seat"), "F11", moment, bending)
        c.strength(
            "shear",
            plates.SHEAR_YIELDING,
            "J4.2",
            self.Vu,
            plates.shear_yielding(c, Fy, width * angle.t),
        )
        worth = (2 * angle.d / sqrt(1 + 20.25 * (e_weld / angle.d) ** 2)).named("l_eq")
        self.check_welds(c, worth, angle.t, angle.d, angle.t)
        c.note(N_("Each weld returns over the top of the seat for at least twice its leg."))

    def _needed_bearing(self, c: Calc, available: Q) -> Q:
        """J10.2 and J10.3 turned round. Both strengths grow in a straight line with the bearing length."""
        p, Fy = self.beam.section.props, self.beam.yield_stress(c)
        yielding = self.Vu / c.available(Fy * p.tw, 1.0, 1.5, "r_n") - 2.5 * p.k
        bare = c.available(0.4 * p.tw**2 * sqrt(c.E * Fy * p.tf / p.tw), 0.75, 2.0)
        crippling = (self.Vu / bare - 1) * p.d / 3 * (p.tf / p.tw) ** 1.5
        return least(greatest(yielding.named("l_b1"), crippling.named("l_b2"), p.k), available).named(
            "l_b,req"
        )

    def sketch(self) -> Sketch:
        angle, under = self.angle.section.props, -self.beam.section.props.d / 2
        s = self.draw_members(angle.b)
        s.area(geometry.moved(angle.outline, float(angle.x_bar), float(under - angle.y_bar)), "cut")
        s.line([(0, under), (0, under - angle.d)], "weld")
        s.dim_y([under - angle.d, under], 0, -2)
        s.dim_x([0, self.setback, angle.b], under - angle.d)
        drawing.sizes(s, t=angle.t, w=self.leg)
        return s


class SeatStiffener(Plate):
    width: Q = length(N_("Width"), "W", most=1000)
    height: Q = length(N_("Height"), "L", most=3000)


@check(
    "stiffened_seat",
    N_("Stiffened seat"),
    "connection",
    example={
        **_MEMBERS,
        "stiffener": {"thickness": 15, "width": 140, "height": 280, "grade": "ST37"},
        **{"leg": 7, "Vu": 170, "confirmed": ["top_angle", "seat_plate"]},
    },
)
class StiffenedSeat(Seated):
    stiffener: SeatStiffener = group(N_("Stiffener"))

    def calculate(self, c: Calc) -> None:
        t, W, L, steel = (
            self.stiffener.thickness,
            self.stiffener.width,
            self.stiffener.height,
            self.stiffener.material(c),
        )
        require(self.support.has_room(t + 0.4 * L, L), "stiffener.height", TOO_WIDE)
        # The Manual puts the reaction at 0.8W for the welds. The stiffener's top takes it where the beam bears.
        middle = self.middle_of(self.check_beam(c, W)).named("e_b")
        e = (0.8 * W).named("e") if middle <= 0.8 * W else middle.named("e")
        with c.part("stiffener", N_("Stiffener")):
            bearing = c.available(1.8 * steel.Fy * t * W**2 / (6 * middle - 2 * W), 0.75, 2.0)
            c.strength("bearing", N_("Bearing"), "J7", self.Vu, bearing)
            c.strength(
                "shear", plates.SHEAR_YIELDING, "J4.2", self.Vu, plates.shear_yielding(c, steel.Fy, L * t)
            )
            c.strength("flexure", plates.FLEXURE, "F11", self.Vu * e, plates.flexure(c, steel.Fy, L, t, W))
            c.at_most("slenderness", N_("Width to thickness"), "B4.1", W / t, 0.56 * sqrt(c.E / steel.Fy))
            web = self.beam.section.props.tw * greatest(self.beam.yield_stress(c) / steel.Fy, 1)
            c.at_least("thickness", N_("Least thickness"), "Manual 10", t, web)
        worth = (2.4 * L**2 / hypot(4 * e, L)).named("l_eq")
        with c.part("stiffener", N_("Stiffener")):
            c.strength(
                "base_metal", welds.BASE_METAL, "J4.2", self.Vu, welds.base_metal(c, steel, t, worth / 2)
            )
        self.check_welds(c, worth, t, L, None)
        c.confirm(
            "seat_plate",
            N_("The seat plate bears on the stiffener, and is welded to the support for 0.2L on each side."),
            "Manual 10",
        )
        if self.support.flexible:
            c.not_checked(N_("Bending of the web or box wall behind the stiffener."))
            return
        with c.part("support", N_("Supporting member")):
            pressed = (4 * self.Vu * e / L).named("N_e")
            forces.check_web(c, self.support.section.props, self.support.yield_stress(c), pressed, L)

    def sketch(self) -> Sketch:
        t, W, L = self.stiffener.thickness, self.stiffener.width, self.stiffener.height
        s, top = self.draw_members(W), -self.beam.section.props.d / 2 - t
        s.rect(-self.support.thickness, top - 1.1 * L, self.support.thickness, 1.1 * L, "cut")
        s.rect(0, top, W, t, "cut")
        s.rect(0, top - L, W, L, "plate")
        s.line([(0, top), (0, top - L)], "weld")
        s.dim_y([top - L, top], 0, -2)
        s.dim_x([0, W], top - L)
        drawing.sizes(s, t=t, w=self.leg)
        return s
