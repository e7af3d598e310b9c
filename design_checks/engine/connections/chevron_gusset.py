"""Two braces of a V or an inverted V on one gusset, welded to the beam's flange (Manual part 13)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.connections import drawing
from design_checks.engine.connections.gussets import FOLDS, SEISMIC_LOADS, Gusseted, GussetPlate
from design_checks.engine.inputs import flag, group, length, load, require
from design_checks.engine.limit_states import forces, plates, welds
from design_checks.engine.materials import Member
from design_checks.engine.quantity import Q, cos, greatest, least, sin, tan
from design_checks.engine.sketch import Sketch
from design_checks.engine.svg import Point
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text


class ChevronPlate(GussetPlate):
    leg: Q = welds.leg_field()


@check(
    "chevron_gusset",
    N_("Chevron gusset"),
    "connection",
    example={
        "brace": {"section": "2UNP120", "grade": "ST37"},
        "beam": {"section": "IPE400", "grade": "ST37"},
        "gusset": {"thickness": 15, "width": 1100, "height": 340, "leg": 7, "grade": "ST37"},
        "welded": {"leg": 6, "lap": 220},
        **{"angle": 45, "clearance": 160, "Tu": 600, "Pu": 400, "confirmed": ["beam_braced"]},
    },
)
class ChevronGusset(Gusseted):
    """The braces are alike, and their axes meet on the beam's. The origin is the middle of the welded edge."""

    gusset: ChevronPlate = group(N_("Gusset"))
    beam: Member = group(N_("Beam"))
    clearance: Q = length(N_("Brace end to the beam, along its axis"), "L_1")
    folds: bool = flag(FOLDS)
    Tu: Q = load(
        FORCE, N_("Tension in one brace"), "T_u", signed=True, help=N_("Negative if both braces push.")
    )
    Pu: Q = load(FORCE, N_("Compression in the other brace"), "P_u", signed=True)
    beam_shear: Q = load(
        FORCE,
        N_("Other shear in the beam at the gusset"),
        "V_g",
        0,
        help=N_("From gravity and frame action, without the braces' forces."),
    )

    @property
    def tip(self) -> Point:
        (along, up), eb = self.axis, float(self.beam.section.props.d) / 2
        distance = eb / up + float(self.clearance)
        return distance * along, distance * up - eb

    @property
    def bounds(self) -> tuple[Point, Point]:
        return (0, 0), (float(self.gusset.width) / 2, float(self.gusset.height))

    def refuse_clash(self, x: float, y: float) -> None:
        require(x >= 0 and y >= 0, "clearance", Text("The brace would run into the beam or the other brace."))

    def calculate(self, c: Calc) -> None:
        beam, g = self.beam.section.props.tagged("b"), self.gusset
        beam.require_shape("I")
        pull, push = greatest(self.Tu, -self.Pu, 0).named("T"), greatest(self.Pu, -self.Tu, 0).named("P")
        self.check_brace_end(c, pull, push, self.clearance + self.end.start, seismic=self.folds)
        if self.folds:
            self.check_fold(c, self.bounds[0], (self.bounds[1][0], 0))
        eb, both, net = (beam.d / 2).named("e_b"), self.Tu + self.Pu, self.Tu - self.Pu
        V, N = (both * cos(self.angle)).named("V"), (net * sin(self.angle)).named("N")
        M = (V * eb).named("M")
        # Each half of the edge takes half of N, and the moment as a force at its middle.
        half_edge = (abs(N) / 2 + 2 * abs(M) / g.width).named("N_h")
        c.step(N_("Forces on the gusset's edges"), "Manual 13", V, N, M, half_edge)
        c.report(V=V, N=N, M=M)
        with c.part("beam", N_("Gusset to the beam")):
            self.check_edge(
                c, "beam", N_("Gusset to the beam"), self.beam, g.leg, g.width, abs(V), 2 * half_edge
            )
            Fy = self.beam.yield_stress(c)
            forces.check_web(c, beam, Fy, half_edge, g.width / 2)
            # The beam's own shear changes by a half edge's force between the gusset's end and its middle.
            local = (half_edge + self.beam_shear).named("V_u")
            c.strength(
                "shear", N_("Beam shear over the gusset"), "G2.1", local, forces.web_shear(c, beam, Fy)
            )
        shear, normal = both * sin(self.angle) / 2 - 2 * M / g.width, (net * cos(self.angle) / 2).named("N′")
        moment = normal * (eb + g.height / 2) - N * g.width / 8
        self._check_middle(c, normal, abs(shear).named("V′"), moment.named("M′"))
        c.confirm(
            "beam_braced", N_("Both of the beam's flanges are braced sideways at the gusset."), "341 F2.4b"
        )
        c.out_of_scope(N_("The beam's bending and axial force, and the braces' own buckling."))
        c.out_of_scope(SEISMIC_LOADS)
        c.out_of_scope(
            N_("A special frame also needs a load case in which the compressed brace has buckled.")
        )

    def _check_middle(self, c: Calc, normal: Q, shear: Q, moment: Q) -> None:
        """The section between the braces, whose free edge spans from one to the other."""
        g, steel, h = self.gusset, self.gusset.material(c), self.gusset.height
        span = least((self.beam.section.props.d + 2 * h) / tan(self.angle), g.width).named("L_e")
        with c.part("middle", N_("Gusset between the braces")):
            c.report(N=normal, V=shear, M=moment)
            plates.check_in_plane(
                c, steel, h, g.thickness, 0.65 * span, normal, shear, moment, pushed=normal < 0
            )
            Cv = plates.shear_buckling_factor(c, steel.Fy, h / g.thickness, 1.2)
            strength = c.available(0.6 * steel.Fy * h * g.thickness * Cv, 0.9, 1.67, "V_n")
            c.strength("shear_buckling", plates.SHEAR_BUCKLING, "G3", shear, strength)

    def sketch(self) -> Sketch:
        s, g, beam = Sketch(), self.gusset, self.beam.section.props
        half, height = float(g.width) / 2, float(g.height)
        s.rect(-half, -height, g.width, height, "plate")
        for side, name in ((1, "Tu"), (-1, "Pu")):
            far = self.draw_brace(s, 0.5 * height, (side, -1))
            s.line([(0, beam.d / 2), far], "axis")
            s.arrow(*far, -side * float(self.angle), name, push=side < 0)
        s.origin(0, beam.d / 2)
        drawing.beam(s, beam, -1.2 * half, 1.2 * half)
        s.origin(0, 0)
        s.line([(-half, 0), (half, 0)], "weld")
        s.dim_x([-half, half], beam.d, 1)
        s.dim_y([-height, 0, beam.d], 1.2 * half)
        self.draw_sizes(s, w=g.leg)
        return s
