"""Columns, their splices and their bases: 6-4 to 6-8, and what each system's chapter adds."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.guideline import allowable as stresses
from design_checks.engine.guideline.rules import (
    BRACED_FRAMES,
    CODES,
    MOMENT_FRAMES,
    GuidelineMember,
    Item,
    allowable,
    check_compact,
    confirm_all,
    ids,
    must_carry,
    refuse_low_amplified,
)
from design_checks.engine.inputs import Inputs, choice, flag, group, length, load, number, quantity, require
from design_checks.engine.quantity import Q, constant, given, greatest, least
from design_checks.engine.sections import Section, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import AREA, FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_SHEAR = N_("Shear from the column's plastic moment")
_NONLINEAR = N_("K comes from a geometrically nonlinear analysis.")
_NEITHER = N_("Leave both empty for a gravity column.")
_AXIAL, _ALLOWED_SHEAR = N_("Allowable axial force"), N_("Allowable shear")


class FrameColumn(GuidelineMember):
    moment_frame: str | None = choice(N_("Moment frame"), MOMENT_FRAMES, None, help=_NEITHER)
    braced_frame: str | None = choice(N_("Braced frame"), BRACED_FRAMES, None, help=_NEITHER)
    height: Q = length(N_("Storey height"), "h_s", least=500, most=30_000)
    axis: str = choice(N_("The frame bends it about"), {"x": "x", "y": "y"}, "x")

    @property
    def seismic(self) -> bool:
        return bool(self.moment_frame or self.braced_frame)

    def shape(self, c: Calc, clause: str) -> Section:
        return self.symmetric(c, clause, "I", "box", "pipe", "cruciform")

    @property
    def Z(self) -> Q:
        s = self.section.props
        return (s.Zx if self.axis == "x" else s.Zy).named("Z_c")

    def least_shear(self, Fy: Q) -> Q:
        Mpc = (self.Z * Fy).named("M_pc")
        return ((2 if self.moment_frame else 1) * Mpc / (1.5 * self.height)).named("V_c")

    def elevation(self, bottom: float, top: float) -> tuple[Sketch, float]:
        """The column between two levels, and half its width."""
        sketch, s = Sketch(), self.section.props
        half = float(s.d if self.axis == "x" else s.bf) / 2
        sketch.rect(-half, bottom, 2 * half, top - bottom)
        sketch.line([(0, bottom), (0, top)], "axis")
        return sketch, half


class Storey(Inputs):
    weight: Q = quantity(FORCE, N_("Total gravity load on the storey"), "ΣP_s")
    shear: Q = quantity(FORCE, N_("Seismic shear of the storey"), "V_s")
    drift: Q = length(N_("Storey drift under the design earthquake"), "δ_s")


_COLUMN: tuple[Item, ...] = (
    (
        "no_holes",
        N_("The column has no holes, except a reinforced access hole in its middle third."),
        "6-4-3",
    ),
    ("joined", N_("The column's plates are joined continuously, for the flow of this shear."), "6-4-2"),
)


@check(
    "guideline_column",
    N_("Guideline: column"),
    "guideline",
    codes=CODES,
    example={
        "section": {"shape": "box", "d": 400, "b": 400, "t": 25},
        "grade": "ST37",
        "moment_frame": "SMF",
        "height": 3500,
        "storey": {"weight": 20000, "shear": 2500, "drift": 10},
        "area_above": 30400,
        "Pu": 2200,
        "Mux": 250,
        "P_amplified": 3100,
        "confirmed": ids(*_COLUMN),
    },
)
class Column(FrameColumn, CheckInput):
    continuous: bool = flag(N_("It is continuous or fixed at both ends"), True)
    storey: Storey | None = group(N_("Storey, for K = 1 in a moment frame"), None)
    K: Q | None = number(N_("Effective length factor in the frame's plane"), "K", None, least=0.5, most=10)
    K_across: Q = number(N_("Effective length factor across it"), "K_o", 1, least=0.5, most=10)
    area_above: Q | None = quantity(
        AREA, N_("Area of the column above, or 0 at the top"), "A_above", None, least=0
    )
    Pu: Q = load(FORCE, N_("Compression under 4-2"), "P")
    Tu: Q = load(FORCE, N_("Tension under 4-2"), "T", 0)
    Mux: Q = load(MOMENT, N_("Moment about x"), "M_x", 0, signed=True)
    Muy: Q = load(MOMENT, N_("Moment about y"), "M_y", 0, signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V", 0, signed=True)
    P_amplified: Q | None = load(FORCE, N_("Compression under 4-3"), "P_Ω", None)
    T_amplified: Q | None = load(FORCE, N_("Tension under 4-3"), "T_Ω", None)
    P_limit: Q | None = quantity(FORCE, N_("Most compression that 4-4 or the footing allows"), "P_lim", None)
    T_limit: Q | None = quantity(FORCE, N_("Most tension that 4-4 or the footing allows"), "T_lim", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        refuse_low_amplified(self.Pu, self.P_amplified, "P_amplified")
        refuse_low_amplified(self.Tu, self.T_amplified, "T_amplified")

    def calculate(self, c: Calc) -> None:
        s, Fy = self.shape(c, "6-4"), self.checked_yield(c)
        if self.seismic:
            check_compact(c, s, Fy, self.moment_frame == "SMF" or self.braced_frame == "SCBF", self.Pu)
            self._check_size(c, s)
        clause = "6-4-2" if self.seismic else "6-8"
        shear = self.least_shear(Fy)
        c.strength(
            "shear",
            _SHEAR,
            clause,
            greatest(shear, abs(self.Vu)),
            stresses.shear(c, s, Fy, clause, self.axis),
        )
        in_plane, across = self._length_factor(c, s, Fy) * self.height, self.K_across * self.height
        KLx, KLy = (in_plane, across) if self.axis == "x" else (across, in_plane)
        buckling = stresses.lengths(KLx.named("KL_x"), KLy.named("KL_y"))
        c.at_most("slenderness", N_("Slenderness"), "6-4", max(buckling.slenderness(s).values()), 200)
        c.report(V_required=shear)
        Pa = stresses.check_beam_column(c, s, Fy, "6-4-1", buckling, self.Pu, self.Mux, self.Muy, self.height)
        if self.Tu:
            stresses.check_tension(c, s, Fy, "6-4-1", self.Tu, self.Mux, self.Muy)
        if self.seismic:
            self._check_amplified(c, Pa, stresses.tension(c, s, Fy))
        confirm_all(c, _COLUMN if self.seismic else _COLUMN[1:])
        if self.braced_frame == "OCBF":
            c.confirm("amplified_cases", N_("The load cases here include the combinations of 4-3."), "12-6")
        if self.braced_frame == "EBF":
            c.confirm("link_cases", N_("The load cases here include the links' forces of 4-4."), "13-7")
        c.out_of_scope(N_("Splices, the base, and the ratio of column to beam strength."))

    def _check_size(self, c: Calc, s: Section) -> None:
        title = N_("Area against the column above")
        if self.area_above is None:
            c.not_checked(Text("{title}: it is not given.", title=Text(title)))
        else:
            c.at_least("area", title, "6-4-3", s.A, self.area_above)

    def _length_factor(self, c: Calc, s: Section, Fy: Q) -> Q:
        unity = not self.moment_frame
        if self.moment_frame and self.storey:
            theta = (self.storey.weight * self.storey.drift / (self.storey.shear * self.height)).named("θ")
            c.step(N_("Stability index of the storey"), "6-5", theta)
            c.report(theta=theta)
            unity = self.continuous and self.Pu <= 0.4 * Fy * s.A and theta < 0.04 - 1e-12
        if self.K and (self.K < 1 or not unity):
            c.confirm("length_factor", _NONLINEAR, "6-5")
        elif not unity:
            c.not_checked(
                N_("K = 1 (6-5) needs a continuous column, fa ≤ 0.4Fy and θ < 0.04. Give the storey, or K.")
            )
        if self.K_across < 1:
            c.confirm("length_factor", _NONLINEAR, "6-5")
        K = self.K or given("K", 1)
        c.report(K=K)
        return K

    def _check_amplified(self, c: Calc, Pa: Q, Ta: Q) -> None:
        if self.Pu <= 0.4 * Pa and self.Tu <= 0.4 * Ta:
            return
        senses = (
            ("compression", N_("Amplified compression"), self.Pu, Pa, self.P_amplified, self.P_limit),
            ("tension", N_("Amplified tension"), self.Tu, Ta, self.T_amplified, self.T_limit),
        )
        for id, title, force, capacity, amplified, limit in senses:
            if amplified is not None:
                demand = least(amplified, limit) if limit else amplified
                if demand < amplified:
                    statement = N_("An analysis shows that no greater force can reach the column.")
                    c.confirm("force_limit", statement, "6-4-1")
                c.strength(f"amplified_{id}", title, "6-4-1", demand, capacity)
            elif force:
                c.not_checked(
                    Text(
                        "{title} (6-4-1): the stress ratio is over 0.4, so give this force.",
                        title=Text(title),
                    )
                )

    def sketch(self) -> Sketch:
        return draw_section(self.section.props)


_SPLICES = {
    "cjp": N_("CJP butt weld"),
    "pjp": N_("PJP butt weld"),
    "plates": N_("Cover plates or end plates"),
}
_SPLICE: tuple[Item, ...] = (
    ("one_fastener", N_("Each side of the splice has one kind of fastener, placed symmetrically."), "6-6-4"),
    (
        "solid_at_splice",
        N_("Each column is joined solid for its larger dimension beyond the splice."),
        "6-6-5",
    ),
)


@check(
    "guideline_column_splice",
    N_("Guideline: column splice"),
    "guideline",
    codes=CODES,
    example={
        "section": "IPB240",
        "grade": "ST37",
        "moment_frame": "IMF",
        "height": 3500,
        "type": "plates",
        "distance": 1300,
        "allowable_axial": 1700,
        "allowable_shear": 150,
        "allowable_moment": 250,
        "confirmed": [*ids(*_SPLICE), "fillers"],
    },
)
class Splice(FrameColumn, CheckInput):
    """The section is the smaller of the two columns."""

    type: str = choice(N_("Splice"), _SPLICES, help=N_("Give the section of the smaller column."))
    distance: Q = length(N_("From the nearest beam flange"), "a", least=0, most=30_000)
    allowable_axial: Q | None = allowable(FORCE, _AXIAL, "P_a")
    allowable_shear: Q | None = allowable(FORCE, _ALLOWED_SHEAR, "V_a")
    allowable_moment: Q | None = allowable(MOMENT, N_("Allowable moment"), "M_a")

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(
            2 * self.distance <= self.height, "distance", Text("This is more than half the storey height.")
        )

    def calculate(self, c: Calc) -> None:
        s, Fy = self.shape(c, "6-6"), self.checked_yield(c)
        shear = self.least_shear(Fy)
        clause = "6-6-2" if self.moment_frame else "6-4-2" if self.seismic else "6-8"
        if self.moment_frame == "SMF":
            c.rule(
                "butt_weld", N_("A butt splice in a special moment frame is CJP"), "8-8", self.type != "pjp"
            )
        confirm_all(c, _SPLICE)
        if self.type == "cjp":
            c.note(N_("A CJP splice develops the smaller column."))
            must_carry(c, "shear", _SHEAR, clause, shear, stresses.shear(c, s, Fy, clause, self.axis))
            return
        title = N_("From the nearest beam flange")
        c.at_least(
            "distance", title, "6-6-3" if self.seismic else "6-8-2", self.distance, constant(1200, "mm")
        )
        must_carry(c, "shear", _SHEAR, clause, shear, self.allowable_shear)
        if self.seismic:
            axial = stresses.tension(c, s, Fy).named("P_c")
            must_carry(
                c, "axial", N_("Axial strength of the smaller column"), "6-6-1", axial, self.allowable_axial
            )
        if self.moment_frame:
            clause = {"SMF": "8-8", "IMF": "9-7", "OMF": "10-6"}[self.moment_frame]
            moment = (self.Ry(c) * Fy * self.Z / 1.67).named("M_s")
            must_carry(
                c,
                "moment",
                N_("Expected moment of the smaller column"),
                clause,
                moment,
                self.allowable_moment,
            )
            c.confirm(
                "fillers",
                N_("Any change of size is packed with fillers that carry this moment's force."),
                clause,
            )

    def sketch(self) -> Sketch:
        level = float(self.distance)
        sketch, half = self.elevation(-500, level + 600)
        sketch.rect(half, -400, 900, 400)
        if self.type == "plates":
            for x in (-half - 25, half):
                sketch.rect(x, level - 250, 25, 500, "plate")
        sketch.line([(-half, level), (half, level)], "line" if self.type == "plates" else "weld")
        sketch.dim_y([0, level], half + 25, 2)
        return sketch


_BASE: tuple[Item, ...] = (
    (
        "base_design",
        N_("The base also carries the design combinations, with the rods' tension reduced for shear."),
        "6-7",
    ),
    (
        "solid_at_base",
        N_("The column is joined solid for 1.5 times its larger dimension above the base."),
        "6-7",
    ),
)


@check(
    "guideline_column_base",
    N_("Guideline: column base"),
    "guideline",
    codes=CODES,
    example={
        "section": "IPB240",
        "grade": "ST37",
        "braced_frame": "SCBF",
        "height": 3500,
        "P_dead": 500,
        "Pu": 1300,
        "brace_shear": 400,
        "allowable_axial": 1600,
        "allowable_shear": 600,
        "allowable_moment": 240,
        "confirmed": [*ids(*_BASE), "column_to_base"],
    },
)
class Base(FrameColumn, CheckInput):
    P_dead: Q = quantity(FORCE, N_("Compression from dead load"), "P_D", least=0)
    Pu: Q = load(FORCE, N_("The column's axial force by 6-4-1"), "P")
    Tu: Q | None = load(FORCE, N_("The column's tension by 6-4-1"), "T", None)
    brace_shear: Q = quantity(
        FORCE,
        N_("Horizontal part of the braces' greatest forces"),
        "H_br",
        0,
        least=0,
        help=N_("At the service level."),
    )
    allowable_axial: Q | None = allowable(FORCE, _AXIAL, "P_a")
    allowable_shear: Q | None = allowable(FORCE, _ALLOWED_SHEAR, "V_a")
    allowable_moment: Q | None = allowable(MOMENT, N_("Allowable moment"), "M_a")
    allowable_tension: Q | None = allowable(FORCE, N_("Allowable tension of the connection"), "T_a")

    def calculate(self, c: Calc) -> None:
        s, Fy = self.shape(c, "6-7"), self.checked_yield(c)
        must_carry(c, "axial", N_("Axial force on the base"), "6-7", self.Pu, self.allowable_axial)
        if self.Tu:
            must_carry(c, "tension", N_("Tension on the connection"), "6-7", self.Tu, self.allowable_tension)
        confirm_all(c, _BASE)
        if not self.seismic:
            must_carry(c, "shear", _SHEAR, "6-8-3", self.least_shear(Fy), self.allowable_shear)
            return
        factor = c.data("guideline_Cp", "base") * self.Ry(c)
        c.at_most("dead_load", N_("Compression from dead load"), "6-7", self.P_dead, Fy * s.A)
        moment = factor * self.Z / c.data("guideline_FS", "base") * (Fy - self.P_dead / (factor * s.A))
        moment = greatest(moment, 0).named("M_max")
        must_carry(c, "moment", N_("Moment on the base"), "6-7", moment, self.allowable_moment)
        shear = (2 * moment / (0.9 * self.height) + self.brace_shear).named("V_base")
        must_carry(c, "shear", N_("Shear on the base"), "6-7", shear, self.allowable_shear)
        if self.braced_frame and not self.brace_shear:
            c.confirm("no_brace", N_("No brace meets this base."), "6-7")
        c.confirm("column_to_base", N_("The column's joint to the base develops the column."), "6-7")

    def sketch(self) -> Sketch:
        top = 3 * float(self.section.props.d)
        sketch, half = self.elevation(0, top)
        sketch.rect(-3.2 * half, -2 * half, 6.4 * half, 1.75 * half, "concrete")
        sketch.rect(-2.2 * half, -half / 4, 4.4 * half, half / 4, "plate")
        for x in (-1.7 * half, 1.55 * half):
            sketch.rect(x, -1.7 * half, 0.15 * half, 2 * half, "bolt")
        sketch.arrow(0, top, -90, "P", push=True)
        sketch.arrow(-half, half, 0, "V", push=True)
        return sketch
