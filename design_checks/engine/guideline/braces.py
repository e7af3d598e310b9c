"""Braces of special and ordinary concentric frames, and the beam over V braces: chapters 11 and 12."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline import allowable as stresses
from design_checks.engine.guideline.drawing import bay
from design_checks.engine.guideline.rules import (
    BARE_ZONE,
    CODES,
    CONCENTRIC_FRAMES,
    GuidelineMember,
    Item,
    allowable,
    check_compact,
    confirm_all,
    flange_brace_force,
    ids,
    kgf,
    must_carry,
    refuse_low_amplified,
)
from design_checks.engine.inputs import choice, flag, group, length, load, number, quantity, require
from design_checks.engine.members.compression import Connectors
from design_checks.engine.members.elements import pieces
from design_checks.engine.quantity import Q, given, hypot, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.seismic.systems import confirm_large_area
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import AREA, FORCE, LINE_LOAD, MOMENT
from qa_project.kit.messages import N_, Text

_LAYOUTS = {
    "diagonal": N_("Diagonal"),
    "X": N_("X bracing"),
    "V": N_("V or inverted V"),
    "K": N_("K bracing"),
}
_SLENDERNESS = N_("Slenderness")
_PATH: Item = (
    "load_path",
    N_("The joint, the beam and the collectors carry the brace's force, with no brittle failure."),
    "11-4-3",
)
_CROSSING: Item = (
    "crossing",
    N_("The braces are joined where they cross, and the cut one is made continuous."),
    "11-2-3",
)
_STITCHES: Item = (
    "stitches",
    N_(
        "Evenly spaced stitches together carry one section's tension, and none in the middle quarter is bolted."
    ),
    "11-2-5",
)
_STITCH_PLATES: Item = (
    "stitch_plates",
    N_("The end stitches are as long as the brace is wide, and no stitch is thinner than 1/40 of its span."),
    "11-2-5",
)


@check(
    "guideline_brace",
    N_("Guideline: concentric brace"),
    "guideline",
    codes=CODES,
    example={
        "frame": "SCBF",
        "layout": "X",
        "section": {"shape": "box", "d": 120, "b": 120, "t": 8},
        "grade": "ST37",
        "span": 6000,
        "Pu": 300,
        "Tu": 300,
        "net_area": 3300,
        "tension_share": 50,
        "gusset_folds": True,
        "allowable_tension": 680,
        "allowable_compression": 480,
        "confirmed": [*ids(_PATH, _CROSSING, BARE_ZONE), "gusset_folds"],
    },
)
class Brace(GuidelineMember, CheckInput):
    """The section's y axis lies in the plane of the frame."""

    frame: str = choice(N_("Braced frame"), CONCENTRIC_FRAMES)
    layout: str = choice(N_("Bracing layout"), _LAYOUTS)
    span: Q = length(
        N_("Full length of the brace"), "L", most=40_000, help=N_("It buckles about x in the frame's plane.")
    )
    Pu: Q = load(FORCE, N_("Compression under 4-2"), "P")
    Tu: Q = load(FORCE, N_("Tension under 4-2"), "T")
    P_amplified: Q | None = load(FORCE, N_("Compression under 4-3"), "P_Ω", None)
    T_amplified: Q | None = load(FORCE, N_("Tension under 4-3"), "T_Ω", None)
    system_limit: Q | None = quantity(
        FORCE, N_("Greatest force that the structure can deliver to it"), "P_lim", None
    )
    net_area: Q | None = quantity(AREA, N_("Effective net area, with any reinforcement"), "A_e", None)
    stitches: Connectors | None = group(N_("Connectors of a pair of sections"), None)
    stitches_unsheared: bool = flag(N_("Buckling puts no shear in the stitches"), advanced=True)
    tension_share: Q | None = number(
        N_("Percent of the line's shear carried in tension"), "T/V", None, least=0, most=100
    )
    tension_only: bool = flag(N_("Designed for tension only, in an ordinary frame"))
    strong_columns: bool = flag(N_("The columns carry the braces' expected forces"))
    gusset_folds: bool = flag(N_("The gusset can fold out of plane"))
    allowable_tension: Q | None = allowable(FORCE, N_("Allowable tension of the connection"), "T_a")
    allowable_compression: Q | None = allowable(FORCE, N_("Allowable compression of the connection"), "P_a")
    allowable_moment: Q | None = allowable(MOMENT, N_("Allowable moment of the connection"), "M_a")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        refuse_low_amplified(self.Tu, self.T_amplified, "T_amplified")
        if not self.tension_only:
            refuse_low_amplified(self.Pu, self.P_amplified, "P_amplified")

    @property
    def special(self) -> bool:
        return self.frame == "SCBF"

    def _capped(self, force: Q, amplified: Q | None = None) -> Q:
        caps = (self.system_limit, None if self.special else amplified)
        return least(force, *(cap for cap in caps if cap))

    def calculate(self, c: Calc) -> None:
        s, Fy, clause = self.section.props, self.checked_yield(c), "11-2" if self.special else "12-2"
        c.rule("no_k_bracing", N_("The bracing is not K-shaped"), f"{clause}-1", self.layout != "K")
        symmetric = s.shape not in ("angle", "channel")
        c.rule("symmetric", N_("The brace is symmetric about the frame's plane"), f"{clause}-1", symmetric)
        if self.tension_only:
            title = N_("Tension-only braces are in an ordinary frame, and are not V-shaped")
            c.rule("tension_only", title, "12-3", not self.special and self.layout != "V")
        if not (self.special or (self.T_amplified and (self.P_amplified or self.tension_only))):
            c.not_checked(N_("An ordinary frame's brace also carries the forces of 4-3 (12-2-1): give them."))
        self._check_tension(c, s, Fy, clause)
        confirm_all(c, [_PATH, *[_CROSSING] * (self.layout == "X"), *[BARE_ZONE] * self.special])
        if self.system_limit:
            c.confirm(
                "system_limit", N_("An analysis shows that no greater force can reach the brace."), "11-4-1"
            )
        if self.tension_only:
            slenderness = max(stresses.lengths(*self._lengths).slenderness(s).values())
            c.at_most("slenderness", _SLENDERNESS, "12-3", slenderness, c.data("guideline_tie_slenderness"))
        else:
            self._check_compression(c, s, Fy, clause)

    @property
    def _lengths(self) -> tuple[Q, Q]:
        Kx, Ky = (0.5, 0.7) if self.layout == "X" else (1, 1)
        return given("K_x", Kx) * self.span, given("K_y", Ky) * self.span

    def _check_tension(self, c: Calc, s: Section, Fy: Q, clause: str) -> None:
        force = self.Tu if self.special else max(self.Tu, self.T_amplified or self.Tu)
        c.strength("tension", stresses.TENSION, f"{clause}-1", force, stresses.tension(c, s, Fy))
        expected = (self.Ry(c) * Fy * s.A).named("T_exp")
        if self.special:
            force = max(force, self._capped(expected / 1.67).named("T_es"))
        title, net = N_("Rupture of the net section"), None
        confirm_large_area(c, self.net_area, self.section.props, "11-2-4" if self.special else "12-2-1")
        if self.net_area:
            net = (c.data("allowable_stress", "net_section") * self.material(c).Fu * self.net_area).named(
                "T_an"
            )
        must_carry(c, "net_section", title, "11-2-4" if self.special else "12-2-1", force, net)
        demand = self._capped(expected / 1.5, self.T_amplified).named("T_con")
        clause = "11-4-1" if self.special else "12-4-1"
        must_carry(
            c,
            "connection_tension",
            N_("Tension on the connection"),
            clause,
            max(demand, self.Tu),
            self.allowable_tension,
        )

    def _check_compression(self, c: Calc, s: Section, Fy: Q, clause: str) -> None:
        check_compact(c, s, Fy, self.special, None)
        KLx, KLy = self._lengths
        slenderness = stresses.lengths(KLx, KLy).slenderness(s)
        worst = max(slenderness.values())
        self._check_slenderness(c, Fy, worst)
        if pieces(s) == 2:
            self._check_stitches(c, s, worst)
        Fa = stresses.compression(c, s, Fy, stresses.lengths(KLx, KLy, self.stitches))
        capacity = (Fa * s.A).named("P_a")
        force = self.Pu if self.special else max(self.Pu, self.P_amplified or self.Pu)
        c.strength("compression", stresses.COMPRESSION, f"{clause}-1", force, capacity)
        c.report(Fa=Fa, KL_r=worst)
        demand = 1.92 * capacity / c.data("guideline_FS", "brace_compression")
        demand = max(self._capped(demand, self.P_amplified).named("P_con"), self.Pu)
        title, clause = N_("Compression on the connection"), "11-4-1" if self.special else "12-4-1"
        must_carry(c, "connection_compression", title, clause, demand, self.allowable_compression)
        if self.special:
            self._check_share(c, capacity)
            self._check_end_hinge(
                c, s, Fy, in_plane=slenderness.get("buckling_x", 0) > slenderness.get("buckling_y", 0)
            )

    def _check_slenderness(self, c: Calc, Fy: Q, slenderness: Q) -> None:
        limit, clause = (
            least(5800 / sqrt(kgf(Fy)), 200).named("λ_max"),
            "11-2-2" if self.special else "12-2-2",
        )
        if self.special and self.strong_columns and slenderness > limit:
            c.confirm("strong_columns", N_("The columns carry the braces' expected forces"), clause)
            limit = Q(200)
        elif not self.special and self.layout != "V":
            limit = Q(200)
        c.at_most("slenderness", _SLENDERNESS, clause, slenderness, limit)

    def _check_stitches(self, c: Calc, s: Section, slenderness: Q) -> None:
        title, clause = N_("Slenderness between connectors"), "11-2-5" if self.special else "12-2-5"
        if not self.stitches:
            c.not_checked(Text("{title}: it is not given.", title=Text(title)))
            return
        strict = self.special and not self.stitches_unsheared
        c.at_most(
            "stitches", title, clause, self.stitches.spacing / s.ri, (0.4 if strict else 0.75) * slenderness
        )
        c.at_most(
            "two_stitches",
            N_("At least two stitches between the ends"),
            clause,
            self.stitches.spacing,
            self.span / 3,
        )
        if self.special:
            confirm_all(c, (_STITCHES, _STITCH_PLATES))
        if self.special and not strict:
            c.confirm("stitches_unsheared", N_("Buckling puts no shear in the stitches"), clause)

    def _check_share(self, c: Calc, capacity: Q) -> None:
        share, title = self.tension_share, N_("Percent of the line's shear carried in tension")
        balanced = share is not None and 30 <= share <= 70
        if self.P_amplified and self.P_amplified <= capacity and not balanced:
            c.strength(
                "amplified_compression", N_("Amplified compression"), "11-3", self.P_amplified, capacity
            )
            c.confirm("whole_line", N_("Every brace of this line carries its amplified compression."), "11-3")
        elif share is None:
            c.not_checked(Text("{title}: it is not given.", title=Text(title)))
        else:
            c.at_least("least_share", title, "11-3", share, 30)
            c.at_most("most_share", title, "11-3", share, 70)

    def _check_end_hinge(self, c: Calc, s: Section, Fy: Q, in_plane: bool) -> None:
        if self.gusset_folds and not in_plane:
            c.confirm(
                "gusset_folds", N_("The brace stops two gusset thicknesses short of the fold line."), "11-4-2"
            )
            return
        if self.gusset_folds:
            c.note(
                N_(
                    "The brace buckles in the frame's plane, so a folding gusset does not relieve the connection."
                )
            )
        moment = (1.1 * self.Ry(c) * Fy * (s.Zx if in_plane else s.Zy) / 1.5).named("M_con")
        must_carry(
            c, "connection_moment", N_("Moment on the connection"), "11-4-2", moment, self.allowable_moment
        )

    def sketch(self) -> Sketch:
        span = float(self.span)
        across, up = {"V": (1.3, 0.76), "K": (0.94, 0.68)}.get(self.layout, (0.83, 0.56))
        sketch = bay(across * span, up * span, self.layout)
        sketch.label(across * span / 2, (up + 0.05) * span, f"L = {self.span.shown}")
        return sketch


_V_BEAM: tuple[Item, ...] = (
    (
        "continuous",
        N_("The beam is continuous between the columns, with both flanges braced where the braces meet it."),
        "11-5-2",
    ),
    (
        "beam_web",
        N_("The web is joined continuously to the flanges, and any hole is reinforced to the full section."),
        "11-5-1",
    ),
)


@check(
    "guideline_v_brace_beam",
    N_("Guideline: beam over V braces"),
    "guideline",
    codes=CODES,
    example={
        "frame": "SCBF",
        "beam": {"section": {"shape": "I", "d": 650, "bf": 300, "tf": 25, "tw": 12}, "grade": "ST37"},
        "brace": {"section": {"shape": "box", "d": 120, "b": 120, "t": 8}, "grade": "ST37"},
        "span": 6000,
        "height": 3500,
        "w": 25,
        "brace_spacing": 3000,
        "brace_strength": 30,
        "confirmed": ids(*_V_BEAM),
    },
)
class VBraceBeam(CheckInput):
    frame: str = choice(N_("Braced frame"), CONCENTRIC_FRAMES)
    beam: GuidelineMember = group(N_("Beam"))
    brace: GuidelineMember = group(N_("Brace"))
    stitches: Connectors | None = group(N_("Connectors of a pair of sections"), None)
    span: Q = length(N_("Span between supports"), "L", least=500, most=40_000)
    height: Q = length(N_("Storey height"), "h_s", least=500, most=30_000)
    w: Q = load(LINE_LOAD, N_("Uniform gravity load"), "w_G")
    Pu: Q = load(FORCE, N_("Further axial force, as a collector"), "P_c", 0)
    brace_spacing: Q = length(N_("Spacing of the lateral braces"), "L_b")
    brace_strength: Q | None = allowable(FORCE, N_("Allowable force of a lateral brace"), "P_a")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.brace_spacing <= self.span, "brace_spacing", Text("This cannot exceed the span."))

    def _unbalanced(self, c: Calc) -> tuple[Q, Q]:
        """The braces' net vertical and horizontal forces on the beam."""
        with c.part("brace", N_("Brace")):
            s, Fy = self.brace.section.props.tagged("br"), self.brace.checked_yield(c)
        if pieces(s) == 2 and not self.stitches:
            # Without them the compression brace would be taken as stronger, and the beam's load as less.
            c.not_checked(Text("{title}: it is not given.", title=Text("Slenderness between connectors")))
        diagonal = hypot(self.span / 2, self.height).named("L_br")
        Fa = stresses.compression(c, s, Fy, stresses.lengths(diagonal, diagonal, self.stitches))
        T, C = (self.brace.Ry(c) * Fy * s.A / 1.67).named("T"), (0.3 * 1.92 * Fa * s.A / 1.67).named("C")
        vertical = ((T - C) * self.height / diagonal).named("Q_v")
        horizontal = ((T + C) * self.span / (2 * diagonal)).named("Q_h")
        c.step(N_("Unbalanced force of the braces"), "11-5-2", vertical, horizontal)
        c.report(T=T, C=C, Q_vertical=vertical, Q_horizontal=horizontal)
        return vertical, horizontal

    def calculate(self, c: Calc) -> None:
        clause = "11-5-2" if self.frame == "SCBF" else "12-5"
        s, Fy = self.beam.symmetric(c, clause, "I", "box"), self.beam.checked_yield(c)
        vertical, horizontal = self._unbalanced(c)
        P, M = (
            (horizontal / 2 + self.Pu).named("P"),
            (vertical * self.span / 4 + self.w * self.span**2 / 8).named("M"),
        )
        c.report(P=P, M=M)
        check_compact(c, s, Fy, self.frame == "SCBF", P)
        c.at_most(
            "braced_at_middle", N_("Spacing of the lateral braces"), clause, self.brace_spacing, self.span / 2
        )
        must_carry(
            c, "brace", N_("Force on a lateral brace"), clause, flange_brace_force(s, Fy), self.brace_strength
        )
        shear = (vertical / 2 + self.w * self.span / 2).named("V")
        c.strength("shear", N_("Shear of the beam's web"), clause, shear, stresses.shear(c, s, Fy, clause))
        stresses.check_beam_column(c, s, Fy, clause, stresses.lengths(self.span, self.brace_spacing), P, M)
        confirm_all(c, _V_BEAM)
        c.note(N_("The beam is taken as simply supported, with no support from the braces."))

    def sketch(self) -> Sketch:
        span, height = float(self.span), float(self.height)
        sketch = bay(span, height, "V")
        sketch.arrow(span / 2, height, -90, "Qv", push=True)
        sketch.label(span / 4 - span / 20, height / 2, "T")
        sketch.label(3 * span / 4 + span / 20, height / 2, "C")
        sketch.dim_x([0, span], 0, -1)
        sketch.dim_y([0, height], span, 2)
        return sketch
