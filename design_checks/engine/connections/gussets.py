"""What every gusset shares: a brace's end on the plate, and the plate's edge welded to a flange."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput
from design_checks.engine.connections import drawing
from design_checks.engine.connections.brace_end import BoltedEnd, Brace, WeldedEnd
from design_checks.engine.inputs import group, length, number, quantity, require
from design_checks.engine.limit_states import plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Member, Plate
from design_checks.engine.quantity import Q, atan, given, hypot
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import ANGLE, LENGTH
from qa_project.kit.messages import N_, Text

OFF_THE_GUSSET = Text("The brace's end does not lie within the gusset.")
FOLDS = N_("The gusset must fold as the brace buckles")
SEISMIC_LOADS = N_(
    "In a seismic frame, the loads must be the brace's expected strengths or include overstrength."
)


class GussetPlate(Plate):
    """A rectangle. K is that of a plate free to sway, unless a subclass knows better."""

    width: Q = length(N_("Width"), "L_x", least=50, most=5000)
    height: Q = length(N_("Height"), "L_y", least=50, most=5000)
    K: Q = number(N_("Effective length factor"), "K", 1.2, least=0.5, most=2.1)


class Gusseted(Welding, CheckInput):
    """The brace rises to the right, in coordinates that the subclass chooses."""

    brace: Brace = group(N_("Brace"))
    gusset: GussetPlate = group(N_("Gusset"))
    welded: WeldedEnd | None = group(N_("Welded brace"), None)
    bolted: BoltedEnd | None = group(N_("Bolted brace"), None)
    angle: Q = quantity(ANGLE, N_("Angle of the brace from the horizontal"), "θ", least=15, most=75)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(
            bool(self.welded) != bool(self.bolted),
            "welded",
            Text("Give either the welded or the bolted brace end."),
        )
        self.brace.refuse_misfit(self.gusset.thickness)
        right, top = self.bounds[1]
        for x, y in self.end_corners:
            self.refuse_clash(x, y)
            require(x <= right, "gusset.width", OFF_THE_GUSSET)
            require(y <= top, "gusset.height", OFF_THE_GUSSET)

    @property
    def tip(self) -> Point:
        """Where the brace's axis meets its end."""
        raise NotImplementedError

    @property
    def bounds(self) -> tuple[Point, Point]:
        """The lower left and upper right corners of the plate that this brace may count on."""
        raise NotImplementedError

    def refuse_clash(self, x: float, y: float) -> None:
        """Refuse a corner of the brace that lies in another member."""
        raise NotImplementedError

    @property
    def end(self) -> WeldedEnd | BoltedEnd:
        end = self.welded or self.bolted
        assert end
        return end

    @property
    def axis(self) -> Point:
        return math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))

    @property
    def end_corners(self) -> list[Point]:
        half = float(self.brace.section.props.d) / 2
        return [self.at(along, side * half) for along in (0, float(self.end.reach)) for side in (-1, 1)]

    def at(self, along: float, aside: float = 0) -> Point:
        """Measured from the brace's end, along it and to its left."""
        (x, y), (cos, sin) = self.tip, self.axis
        return x + along * cos - aside * sin, y + along * sin + aside * cos

    def whitmore_width(self) -> Q:
        """As far as it lies on the gusset."""
        (x, y), (cos, sin), ((left, bottom), (right, top)) = (
            self.at(float(self.end.start)),
            self.axis,
            self.bounds,
        )
        half = plates.whitmore_width(self.end.spread(self.brace.section.props), self.end.length) / 2
        room = {
            "b_1": min((x - left) / sin, (top - y) / cos),
            "b_2": min((y - bottom) / cos, (right - x) / sin),
        }
        one, other = (min(half, given(symbol, size, LENGTH)) for symbol, size in room.items())
        return (one + other).named("L_w")

    def check_brace_end(self, c: Calc, pull: Q, push: Q, free: Q, *, seismic: bool = False) -> None:
        """`free` is the length of gusset that may buckle beyond the fasteners."""
        g, steel, p = self.gusset, self.gusset.material(c), self.brace.section.props
        with c.part("brace", N_("Brace")):
            self.end.check(c, self, self.brace, g, pull, max(pull, push), seismic=seismic)
        with c.part("gusset", N_("Gusset")):
            width = self.whitmore_width()
            area = width * g.thickness
            c.strength("whitmore", plates.WHITMORE, "J4.1", pull, plates.tension_yielding(c, steel.Fy, area))
            self.end.check_gusset(c, p, g, area, pull)
            buckling = plates.compression(c, steel.Fy, area, g.thickness, g.K * free)
            c.strength("buckling", plates.BUCKLING, "J4.4", push, buckling)
            if push and self.brace.one_sided:
                self._check_lap_bending(c, push, buckling, width)

    def _check_lap_bending(self, c: Calc, push: Q, buckling: Q, width: Q) -> None:
        """A brace on one face pushes off the gusset's centre, and the two plies share the moment."""
        t = self.gusset.thickness
        moment = (push * ((t + self.brace.section.props.tw) / 2).named("e") / 2).named("M_u")
        bending = c.available(self.gusset.yield_stress(c) * width * t**2 / 4, 0.9, 1.67, "M_n")
        total = plates.axial_with_bending(push / buckling, moment / bending)
        c.interaction("lap_bending", N_("Compression with bending out of the plane"), "H1.1", total)

    def check_fold(self, c: Calc, *held: Point) -> None:
        """The fold line is square to the brace, through the farthest of the points where the gusset is held."""
        (x, y), (cos, sin) = self.tip, self.axis
        free = given("L_f", min((x - a) * cos + (y - b) * sin for a, b in held), LENGTH)
        with c.part("gusset", N_("Gusset")):
            title = N_("Clear length before the fold line")
            c.at_least("fold", title, "341 F2.6c", free, 2 * self.gusset.thickness)

    def check_edge(
        self, c: Calc, id: str, title: str, member: Member, leg: Q, reach: Q, shear: Q, normal: Q
    ) -> None:
        """An edge with a fillet each side. `normal` includes the equivalent of any moment."""
        t, steel, p = self.gusset.thickness, self.gusset.material(c), member.section.props
        require(t + 2 * leg <= p.bf, "gusset.leg", welds.NO_ROOM)
        pulled = plates.tension_yielding(c, steel.Fy, reach * t).named("N_d")
        sheared = plates.shear_yielding(c, steel.Fy, reach * t).named("V_d")
        c.interaction(
            "yielding", N_("Tension with shear"), "J4.1, J4.2", hypot(normal / pulled, shear / sheared)
        )
        c.strength(
            "rupture", plates.SHEAR_RUPTURE, "J4.2", shear, plates.shear_rupture(c, steel.Fu, reach * t)
        )
        # The Manual's 1.25 lets the weld share out stresses that are not uniform.
        force = (1.25 * hypot(shear, normal)).named("R_u")
        direction = atan(normal / shear).named("θ_w") if shear else 90
        c.strength(
            "weld", welds.WELD, "J2.4", force, welds.fillet(c, self.filler(c), leg, 2 * reach, direction)
        )
        welds.check_fillet_size(c, leg, min(t, p.tf), reach)
        welds.check_overmatching(c, self.filler(c), steel, member.material(c))
        sizes = {"size": leg, "length": reach, "count": 2, "fields": {"size": "gusset.leg"}}
        self.specify_weld(c, f"{id}_welds", title, "fillet", "tee", t, **sizes)

    def draw_brace(self, s: Sketch, beyond: float, flip: Point = (1, 1)) -> Point:
        """Mirrored by `flip`. Returns the end of the drawn brace's axis, `beyond` past its fasteners."""
        half, lap = float(self.brace.section.props.d) / 2, float(self.end.reach)

        def at(along: float, aside: float = 0) -> Point:
            x, y = self.at(along, aside)
            return flip[0] * x, flip[1] * y

        s.polygon([at(0, -half), at(lap + beyond, -half), at(lap + beyond, half), at(0, half)])
        if self.bolted:
            for along in drawing.stations(self.bolted.end_distance, self.bolted.rows, self.bolted.pitch):
                for aside in drawing.centred(self.bolted.lines, self.bolted.gauge):
                    s.circle(*at(along, aside), self.bolted.bolt.diameter)
        else:
            for side in (-half, half):
                s.line([at(0, side), at(lap, side)], "weld")
        return at(lap + beyond)

    def draw_sizes(self, s: Sketch, **more: Q) -> None:
        brace = {"w1": self.welded.leg, "l1": self.welded.lap} if self.welded else {}
        drawing.sizes(s, t=self.gusset.thickness, **brace, **more)
