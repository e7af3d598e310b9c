"""The beam that V or inverted-V braces meet at midspan."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import choice, group, length, load, number, require
from design_checks.engine.members.elements import pieces
from design_checks.engine.quantity import Q, atan, cos, greatest, hypot, least, sin
from design_checks.engine.seismic.concentric import V_LAYOUTS, DuctileBrace
from design_checks.engine.seismic.drawing import draw_bay
from design_checks.engine.seismic.frame_members import Forces, check_beam_column, lengths
from design_checks.engine.seismic.systems import CONCENTRIC, WITH_1392, Ductile, confirm_short_length, outside
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD
from qa_project.kit.messages import N_, Text


@check(
    "v_brace_beam",
    N_("Beam at V braces"),
    "seismic",
    codes=WITH_1392,
    example={
        "brace": {
            "section": {"shape": "pipe", "d": 140, "t": 6, "rolled": True},
            "grade": "ST37",
            "KLx": 4000,
            "KLy": 4000,
        },
        "beam": {"section": {"shape": "I", "d": 600, "bf": 300, "tf": 22, "tw": 12}, "grade": "ST37"},
        **{"frame": "SCBF", "span": 6000, "height": 3300, "Lb": 3000, "wu": 25, "confirmed": ["continuous"]},
    },
)
class VBraceBeam(CheckInput):
    """The beam is taken as simply supported, with no help from the braces under gravity."""

    frame: str = choice(N_("Frame"), CONCENTRIC)
    layout: str = choice(N_("Arrangement of the braces"), V_LAYOUTS, "inverted_V")
    brace: DuctileBrace = group(N_("Brace"))
    beam: Ductile = group(N_("Beam"))
    span: Q = length(N_("Span"), "L", least=1000, most=30_000)
    height: Q = length(N_("Storey height"), "h", least=1000, most=30_000)
    Lb: Q = length(N_("Spacing of the lateral braces"), "L_b", least=100)
    axial_share: Q = number(
        N_("Share of the horizontal force in one half of the beam"),
        "s",
        0.5,
        least=0.5,
        most=1,
        advanced=True,
    )
    wu: Q = load(LINE_LOAD, N_("Gravity load in the seismic combination"), "w_u")
    amplified: Q | None = load(
        FORCE,
        N_("Brace tension with overstrength"),
        "T_Ω",
        None,
        help=N_("In an ordinary frame it caps the force that the brace delivers."),
    )

    def refuse_impossible(self) -> None:
        require(self.Lb <= self.span, "Lb", Text("This is longer than the span."))
        require(self.amplified != 0, "amplified", Text("This must be greater than zero."))

    def calculate(self, c: Calc) -> None:
        special, old, p = self.frame == "SCBF", c.code == MABHAS_1392, self.beam.section.props
        clause = "341 F2.4b" if special else "341 F1.4a"
        if p.shape not in ("I", "box"):
            raise outside(c, clause, p)
        diagonal = hypot(self.span / 2, self.height).named("L_br")
        with c.part("brace", N_("Brace")):
            self.brace.check_steel(c, self.frame)
            # A wall that buckles and tears does not deliver the forces that follow.
            self.brace.check_walls(c, self.frame, self.layout)
        confirm_short_length(c, self.brace, diagonal, 0.5)
        expected = self.brace.expected(c, diagonal)
        if pieces(self.brace.section.props) == 2 and not self.brace.connectors:
            # Without them the compression brace would be taken as stronger, and the beam's load as less.
            c.not_checked(N_("Buckling between connectors (E6): give their spacing."))
        pull = expected.tension / c.alpha_s
        if special:
            cases = {
                "": (N_("Beam"), expected.buckled),
                "buckling": (N_("At first buckling"), expected.compression),
            }
        else:
            pull = pull if self.amplified is None else least(pull, self.amplified)
            modes = self.brace.compression_modes(c, self.brace.section.props, self.brace.yield_stress(c))
            cases = {"": (N_("Beam"), 0.3 * min(mode.nominal for mode in modes).named("P_n"))}
        forces = {
            id: self._forces(c, pull.named("T"), (push / c.alpha_s).named("C"), id)
            for id, (_, push) in cases.items()
        }
        for id, (title, _) in cases.items():
            with c.part(id or "beam", title):
                check_beam_column(c, p, self.beam.yield_stress(c), lengths(self.span, self.Lb), forces[id])
        if special or old:
            level = "moderate" if old else "high"
            self.beam.check_ductility(c, level, "beam", max(case.P for case in forces.values()))
        if special:
            self.beam.check_brace_spacing(c, "moderate", self.Lb)
            force = (c.data("beam_brace_force", "span") * self.beam.flange_force(c)).named("P_br")
            c.report(lateral_brace_force=force)
            c.out_of_scope(Text("The lateral braces, each of which must carry {force}.", force=force.shown))
        c.at_most(
            "midspan_brace",
            N_("Spacing that leaves a lateral brace at midspan"),
            clause,
            self.Lb,
            self.span / 2,
        )
        statement = N_(
            "The beam is continuous between the columns, and both flanges are braced where the braces meet it."
        )
        c.confirm("continuous", statement, clause)
        c.out_of_scope(
            N_("The braces, the beam's connections, and the beam under gravity alone without the braces.")
        )

    def _forces(self, c: Calc, pull: Q, push: Q, case: str) -> Forces:
        L, angle = self.span, atan(2 * self.height / self.span).named("θ")
        vertical, along = (abs(pull - push) * sin(angle)).named("Q"), ((pull + push) * cos(angle)).named("H")
        if not case:
            c.report(unbalanced_force=vertical, horizontal_force=along)
        seismic, gravity = vertical * L / 4, self.wu * L**2 / 8
        # A V lifts the beam. Gravity is not counted on to hold it down.
        moment = seismic + gravity if self.layout == "inverted_V" else greatest(seismic, gravity)
        shear = vertical / 2 + self.wu * L / 2
        return Forces((self.axial_share * along).named("P_u"), moment.named("M_u"), shear.named("V_u"))

    def sketch(self) -> Sketch:
        L, h = float(self.span), float(self.height)
        apex, feet = (h, 0.0) if self.layout == "inverted_V" else (0.0, h)
        sketch = draw_bay(L, h, [((x, feet), (L / 2, apex)) for x in (0, L)])
        depth = float(self.beam.section.props.d)
        sketch.rect(0, apex - depth / 2, L, depth)
        sketch.arrow(L / 2, apex + depth / 2, -90 if apex else 90, "Q", push=bool(apex))
        if not apex:  # the beam covers the bay's own dimension
            sketch.dim_x([0, L], h, 1, "L")
        return sketch
