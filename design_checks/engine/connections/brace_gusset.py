"""A brace on a corner gusset that is welded to the beam and the column, by the uniform force method."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.brace_end import BoltedEnd, Brace, WeldedEnd
from design_checks.engine.inputs import flag, group, length, load, number, quantity, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Member, Plate
from design_checks.engine.quantity import Q, atan, constant, given, hypot, tan
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import ANGLE, FORCE, LENGTH
from qa_project.kit.messages import N_, Text

_OFF_THE_GUSSET = Text("The brace's end does not lie within the gusset.")


class Gusset(Plate):
    width: Q = length(N_("Length along the beam"), "L_x", least=50, most=5000)
    height: Q = length(N_("Length along the column"), "L_y", least=50, most=5000)
    leg: Q = welds.leg_field()
    K: Q = number(N_("Effective length factor"), "K", 0.65, least=0.5, most=2.1)


@check(
    "brace_gusset",
    N_("Brace gusset"),
    "connection",
    example={
        "brace": {"section": "2UNP120", "grade": "ST37"},
        "beam": {"section": "IPE300", "grade": "ST37"},
        "column": {"section": "IPB240", "grade": "ST37"},
        "gusset": {"thickness": 15, "width": 480, "height": 380, "leg": 7, "grade": "ST37"},
        "welded": {"leg": 6, "lap": 220},
        **{"angle": 40, "clearance": 180, "Tu": 600, "Pu": 400},
    },
)
class BraceGusset(Welding, CheckInput):
    """The brace's axis passes through the crossing of the beam's and the column's."""

    brace: Brace = group(N_("Brace"))
    beam: Member = group(N_("Beam"))
    column: Member = group(N_("Column"))
    gusset: Gusset = group(N_("Gusset"))
    welded: WeldedEnd | None = group(N_("Welded brace"), None)
    bolted: BoltedEnd | None = group(N_("Bolted brace"), None)
    angle: Q = quantity(ANGLE, N_("Angle of the brace from the horizontal"), "θ", least=15, most=75)
    clearance: Q = length(N_("Brace end to the beam or column, along its axis"), "L_1")
    folds: bool = flag(N_("The gusset must fold as the brace buckles"))
    Tu: Q = load(FORCE, N_("Tension"), "T_u")
    Pu: Q = load(FORCE, N_("Compression"), "P_u", 0)
    column_Pu: Q | None = load(FORCE, N_("Axial force in a box column"), "P_r", None)

    def refuse_impossible(self) -> None:
        require(
            bool(self.welded) != bool(self.bolted),
            "welded",
            Text("Give either the welded or the bolted brace end."),
        )
        half, g = float(self.brace.section.props.d) / 2, self.gusset
        for x, y in (
            self._at(along, side * half) for along in (0, float(self.end.reach)) for side in (-1, 1)
        ):
            require(x >= 0 and y >= 0, "clearance", Text("The brace would run into the beam or the column."))
            require(x <= g.width, "gusset.width", _OFF_THE_GUSSET)
            require(y <= g.height, "gusset.height", _OFF_THE_GUSSET)

    @property
    def end(self) -> WeldedEnd | BoltedEnd:
        end = self.welded or self.bolted
        assert end
        return end

    @property
    def _axis(self) -> Point:
        return math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))

    def _at(self, along: float, aside: float = 0) -> Point:
        """From the brace's end, in the gusset's coordinates: its corner is the origin."""
        (cos, sin), ec, eb = (
            self._axis,
            float(self.column.section.props.d) / 2,
            float(self.beam.section.props.d) / 2,
        )
        distance = max(ec / cos, eb / sin) + float(self.clearance) + along
        return distance * cos - aside * sin - ec, distance * sin + aside * cos - eb

    def _whitmore(self) -> Q:
        """The Whitmore width, as far as it lies on the gusset."""
        (x, y), (cos, sin), g = self._at(float(self.end.start)), self._axis, self.gusset
        half = plates.whitmore_width(self.end.spread(self.brace.section.props), self.end.length) / 2
        room = (min(x / sin, (float(g.height) - y) / cos), min(y / cos, (float(g.width) - x) / sin))
        left, right = (
            min(half, given(symbol, size, LENGTH)) for symbol, size in zip(("b_1", "b_2"), room, strict=True)
        )
        return (left + right).named("L_w")

    def calculate(self, c: Calc) -> None:
        self.beam.section.props.require_shape("I")
        self.column.section.props.require_shape("I", "box")
        g, steel, force = self.gusset, self.gusset.material(c), max(self.Tu, self.Pu)
        with c.part("brace", N_("Brace")):
            self.end.check(c, self, self.brace, g, self.Tu, force)
        with c.part("gusset", N_("Gusset")):
            area = self._whitmore() * g.thickness
            c.strength(
                "whitmore", plates.WHITMORE, "J4.1", self.Tu, plates.tension_yielding(c, steel.Fy, area)
            )
            self.end.check_gusset(c, self.brace.section.props, g, area, self.Tu)
            buckling = plates.compression(
                c, steel.Fy, area, g.thickness, g.K * (self.clearance + self.end.start)
            )
            c.strength("buckling", plates.BUCKLING, "J4.4", self.Pu, buckling)
            if self.folds:
                (x, y), (cos, sin) = self._at(0), self._axis
                free = min((x - float(g.width)) * cos + y * sin, x * cos + (y - float(g.height)) * sin)
                c.at_least(
                    "fold",
                    N_("Clear length before the fold line"),
                    "341 F2.6c",
                    given("L_f", free, LENGTH),
                    2 * g.thickness,
                )
        self._check_edges(c, force)
        c.out_of_scope(
            N_(
                "The beam's connection to the column, which must also carry Hc and Vb, and the members' own strength."
            )
        )
        c.out_of_scope(
            N_(
                "In a seismic frame, the loads must be the brace's expected strengths or include overstrength."
            )
        )

    def _check_edges(self, c: Calc, force: Q) -> None:
        beam, column, g = (
            self.beam.section.props.tagged("b"),
            self.column.section.props.tagged("c"),
            self.gusset,
        )
        eb, ec, beta = (beam.d / 2).named("e_b"), (column.d / 2).named("e_c"), (g.height / 2).named("β")
        alpha = ((eb + beta) / tan(self.angle) - ec).named("α")
        r = hypot(alpha + ec, beta + eb).named("r")
        Hb, Vb = (abs(alpha) / r * force).named("H_b"), (eb / r * force).named("V_b")
        Hc, Vc = (ec / r * force).named("H_c"), (beta / r * force).named("V_c")
        Mb = (Vb * abs(alpha - g.width / 2)).named("M_b")
        c.step(N_("Forces on the gusset's edges"), "Manual 13", Hb, Vb, Hc, Vc, Mb)
        c.report(Hb=Hb, Vb=Vb, Hc=Hc, Vc=Vc, Mb=Mb)
        with c.part("beam", N_("Gusset to the beam")):
            normal = (Vb + 4 * Mb / g.width).named("N_e")
            self._check_edge(c, "beam", N_("Gusset to the beam"), beam.tf, g.width, Hb, normal)
            self._check_web(c, self.beam, normal, g.width, g.width / 2)
        with c.part("column", N_("Gusset to the column")):
            self._check_edge(c, "column", N_("Gusset to the column"), column.tf, g.height, Vc, Hc)
            if column.shape == "I":
                self._check_web(c, self.column, Hc, g.height, None)
                return
            steel = self.column.material(c)
            c.strength(
                "punching",
                welds.BASE_METAL,
                "J4.2",
                hypot(Hc, Vc),
                welds.base_metal(c, steel, column.tf, 2 * g.height),
            )
            wall = forces.wall_yield_lines(
                c, column, steel.Fy, g.thickness, g.height, self.column_Pu or constant(0, "kN")
            )
            c.strength("wall", forces.WALL, "Manual 9", Hc, wall)
            if self.column_Pu is None:
                c.not_checked(N_("The effect of the column's axial force: it is not given."))

    def _check_edge(self, c: Calc, id: str, title: str, flange: Q, reach: Q, shear: Q, normal: Q) -> None:
        g, steel = self.gusset, self.gusset.material(c)
        pulled = plates.tension_yielding(c, steel.Fy, reach * g.thickness).named("N_d")
        sheared = plates.shear_yielding(c, steel.Fy, reach * g.thickness).named("V_d")
        c.interaction(
            "yielding", N_("Tension with shear"), "J4.1, J4.2", hypot(normal / pulled, shear / sheared)
        )
        c.strength(
            "rupture",
            plates.SHEAR_RUPTURE,
            "J4.2",
            shear,
            plates.shear_rupture(c, steel.Fu, reach * g.thickness),
        )
        # The Manual's 1.25 lets the weld share out stresses that are not uniform.
        force, direction = (
            (1.25 * hypot(shear, normal)).named("R_u"),
            atan(normal / shear).named("θ_w") if shear else 90,
        )
        c.strength(
            "weld", welds.WELD, "J2.4", force, welds.fillet(c, self.filler(c), g.leg, 2 * reach, direction)
        )
        welds.check_fillet_size(c, g.leg, min(g.thickness, flange), reach)
        sizes = {"size": g.leg, "length": reach, "count": 2, "fields": {"size": "gusset.leg"}}
        self.specify_weld(c, f"{id}_welds", title, "fillet", "tee", g.thickness, **sizes)

    def _check_web(self, c: Calc, member: Member, normal: Q, reach: Q, end: Q | None) -> None:
        p, Fy = member.section.props, member.yield_stress(c)
        c.strength(
            "web_yielding", forces.WEB_YIELDING, "J10.2", normal, forces.web_yielding(c, p, Fy, reach, end)
        )
        c.strength(
            "web_crippling", forces.WEB_CRIPPLING, "J10.3", normal, forces.web_crippling(c, p, Fy, reach, end)
        )

    def sketch(self) -> Sketch:
        s, g, beam, column = Sketch(), self.gusset, self.beam.section.props, self.column.section.props
        half, lap = float(self.brace.section.props.d) / 2, float(self.end.reach)
        tip = lap + 0.5 * float(g.width)
        drawing.column(s, column, 0, -1.2 * beam.d, 1.3 * g.height)
        s.rect(0, 0, g.width, g.height, "plate")
        s.line([(0, g.height), (0, 0), (g.width, 0)], "weld")
        s.polygon([self._at(0, -half), self._at(tip, -half), self._at(tip, half), self._at(0, half)])
        if self.bolted:
            for along in drawing.stations(self.bolted.end_distance, self.bolted.rows, self.bolted.pitch):
                for aside in drawing.centred(self.bolted.lines, self.bolted.gauge):
                    s.circle(*self._at(along, aside), self.bolted.bolt.diameter)
        else:
            for side in (-half, half):
                s.line([self._at(0, side), self._at(lap, side)], "weld")
        s.origin(0, -beam.d / 2)
        drawing.beam(s, beam, 0, 1.4 * g.width)
        s.origin(0, 0)
        s.line([(-column.d / 2, -beam.d / 2), self._at(tip)], "axis")
        s.arrow(*self._at(tip), self.angle, "Tu")
        s.dim_x([-column.d, 0, g.width], -1.2 * beam.d)
        s.dim_y([-beam.d, 0, g.height], -column.d, -1)
        return s
