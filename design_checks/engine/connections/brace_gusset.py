"""A brace on a corner gusset that is welded to the beam and the column, by the uniform force method."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.gussets import FOLDS, SEISMIC_LOADS, Gusseted, GussetPlate
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import flag, group, length, load, number, require
from design_checks.engine.limit_states import forces, welds
from design_checks.engine.materials import Member
from design_checks.engine.quantity import Q, constant, hypot, tan
from design_checks.engine.sections.built_up import BuiltUp, MemberSection
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text


class Gusset(GussetPlate):
    width: Q = length(N_("Length along the beam"), "L_x", least=50, most=5000)
    height: Q = length(N_("Length along the column"), "L_y", least=50, most=5000)
    K: Q = number(N_("Effective length factor"), "K", 0.65, least=0.5, most=2.1)
    leg: Q = welds.leg_field()


class GussetColumn(Member):
    section: MemberSection = group(N_("Section"))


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
class BraceGusset(Gusseted):
    """The brace's axis passes through the crossing of the beam's and the column's. The origin is the corner."""

    gusset: Gusset = group(N_("Gusset"))
    beam: Member = group(N_("Beam"))
    column: GussetColumn = group(N_("Column"))
    clearance: Q = length(N_("Brace end to the beam or column, along its axis"), "L_1")
    folds: bool = flag(FOLDS)
    Tu: Q = load(FORCE, N_("Tension"), "T_u")
    Pu: Q = load(FORCE, N_("Compression"), "P_u", 0)
    column_Pu: Q | None = load(FORCE, N_("Axial force in a box column"), "P_r", None)

    @property
    def tip(self) -> Point:
        (cos, sin), ec, eb = (
            self.axis,
            float(self.column.section.props.d) / 2,
            float(self.beam.section.props.d) / 2,
        )
        distance = max(ec / cos, eb / sin) + float(self.clearance)
        return distance * cos - ec, distance * sin - eb

    @property
    def bounds(self) -> tuple[Point, Point]:
        return (0, 0), (float(self.gusset.width), float(self.gusset.height))

    def refuse_clash(self, x: float, y: float) -> None:
        require(x >= 0 and y >= 0, "clearance", Text("The brace would run into the beam or the column."))

    def calculate(self, c: Calc) -> None:
        self.beam.section.props.require_shape("I")
        self.column.section.props.require_shape("I", "box", "double_I", "double_toe_channel")
        self.check_brace_end(c, self.Tu, self.Pu, self.clearance + self.end.start, seismic=self.folds)
        if self.Pu and self.gusset.K < 1 and c.code != AISC:
            c.warn(
                N_(
                    "Mabhas 10 generally takes K as 1 for a gusset. A lower K counts on both of its edges being held."
                )
            )
        if self.folds:
            right, top = self.bounds[1]
            self.check_fold(c, (right, 0), (0, top))
        self._check_edges(c, max(self.Tu, self.Pu))
        c.out_of_scope(
            N_(
                "The beam's connection to the column, which must also carry Hc and Vb, and the members' own strength."
            )
        )
        c.out_of_scope(SEISMIC_LOADS)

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
            self.check_edge(c, "beam", N_("Gusset to the beam"), self.beam, g.leg, g.width, Hb, normal)
            forces.check_web(c, beam, self.beam.yield_stress(c), normal, g.width, g.width / 2)
        with c.part("column", N_("Gusset to the column")):
            self.check_edge(c, "column", N_("Gusset to the column"), self.column, g.leg, g.height, Vc, Hc)
            if isinstance(column, BuiltUp):
                c.not_checked(
                    N_("The plate that carries the gusset on a built-up column, and the webs behind it.")
                )
                return
            if column.shape == "I":
                forces.check_web(c, column, self.column.yield_stress(c), Hc, g.height)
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

    def sketch(self) -> Sketch:
        s, g, beam, column = Sketch(), self.gusset, self.beam.section.props, self.column.section.props
        drawing.column(s, column, 0, -1.2 * beam.d, 1.3 * g.height)
        s.rect(0, 0, g.width, g.height, "plate")
        s.line([(0, g.height), (0, 0), (g.width, 0)], "weld")
        far = self.draw_brace(s, 0.5 * float(g.width))
        s.origin(0, -beam.d / 2)
        drawing.beam(s, beam, 0, 1.4 * g.width)
        s.origin(0, 0)
        s.line([(-column.d / 2, -beam.d / 2), far], "axis")
        s.arrow(*far, self.angle, "Tu")
        s.dim_x([-column.d, 0, g.width], -1.2 * beam.d)
        s.dim_y([-beam.d, 0, g.height], -column.d, -1)
        self.draw_sizes(s, w=g.leg)
        return s
