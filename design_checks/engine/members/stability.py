"""Chapter C and Appendices 7 and 8: effective length, notional loads, and second-order amplification."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import (
    REQUIRED,
    Inputs,
    choice,
    flag,
    group,
    length,
    load,
    number,
    quantity,
    require,
    rows,
)
from design_checks.engine.materials import YieldSteel
from design_checks.engine.members.axial import SectionCheck
from design_checks.engine.members.elements import effective_area
from design_checks.engine.quantity import PI, Q, given, greatest, sqrt
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_MORE_THAN_THE_STOREY = Text("This cannot exceed the whole storey's load.")


def load_level(c: Calc) -> Q:
    """α, which brings loads to the level at which the frame buckles."""
    return given("α", 1 if c.lrfd else 1.6)


def member_amplifier(c: Calc, Pr: Q, Pe1: Q, Cm: float = 1) -> Q | None:
    """B1. None, with a failed limit state, if the member buckles."""
    buckles = (load_level(c) * greatest(Pr, 0)).named("αP_r")
    c.strength("elastic_buckling", N_("Elastic buckling in the plane of bending"), "App. 8.2.1", buckles, Pe1)
    if buckles >= Pe1:
        c.not_checked(N_("The amplified forces, since the load reaches the elastic buckling load."))
        return None
    return greatest(Cm / (1 - buckles / Pe1), 1).named("B_1")


def chart_factor(GA: float, GB: float, sway: bool) -> float:
    """K from the equations behind the alignment charts. Each rises through one root in π/K."""

    def residue(x: float) -> float:
        if sway:
            return (GA * GB * x**2 - 36) / 6 - (GA + GB) * x / math.tan(x)
        return GA * GB * x**2 / 4 + (GA + GB) / 2 * (1 - x / math.tan(x)) + 2 * math.tan(x / 2) / x - 1

    low, high = (0, math.pi) if sway else (math.pi, 2 * math.pi)
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if residue(middle) < 0 else (low, middle)
    return math.pi / high


class Leaning(Inputs):
    column_load: Q = quantity(FORCE, N_("Load on this column"), "P_r")
    storey_load: Q = quantity(FORCE, N_("Load on all the storey's columns"), "P_story")
    stiffness_share: Q = number(
        N_("This column's share of the storey's buckling load"),
        "s",
        1,
        most=1,
        help=N_("Its I/(KL)² over the sum for the columns that resist sway."),
    )

    def refuse_impossible(self) -> None:
        require(self.column_load <= self.storey_load, "column_load", _MORE_THAN_THE_STOREY)


@check(
    "effective_length",
    N_("Effective length of a column"),
    "member",
    example={
        **{"length": 3500, "sway": True, "GA": 1, "GB": 2.4},
        "leaning": {"column_load": 800, "storey_load": 4500, "stiffness_share": 0.25},
    },
)
class EffectiveLength(CheckInput):
    length: Q = length(N_("Storey height"), "L", least=100)
    sway: bool = flag(N_("The frame is free to sway"), True)
    GA: Q | None = number(
        N_("Column to beam stiffness at the foot"),
        "G_A",
        None,
        least=0,
        most=1000,
        help=N_("Take 1 for a fixed base and 10 for a pinned one."),
    )
    GB: Q | None = number(N_("Column to beam stiffness at the head"), "G_B", None, least=0, most=1000)
    K: Q | None = number(N_("Effective length factor, if known"), "K_n", None, least=0.5, most=30)
    leaning: Leaning | None = group(N_("Leaning columns"), None)

    def refuse_impossible(self) -> None:
        for key in ("GA", "GB"):
            require(self.K or getattr(self, key) is not None, key, REQUIRED)
            require(
                not self.K or getattr(self, key) is None, key, Text("Give K or the stiffnesses, not both.")
            )
        require(
            self.sway or not self.leaning,
            "leaning",
            Text("Leaning columns matter only in a frame that sways."),
        )
        require(
            not (self.sway and self.K) or (self.K or 0) >= 1,
            "K",
            Text("K is at least 1 in a frame that sways."),
        )

    def calculate(self, c: Calc) -> None:
        K = alone = self.K or given("K_n", chart_factor(float(self.GA or 0), float(self.GB or 0), self.sway))
        if storey := self.leaning:
            shared = alone * sqrt(storey.stiffness_share * storey.storey_load / storey.column_load)
            K = greatest(shared, sqrt(Q(5) / 8) * alone, 1).named("K")
        KL = (K * self.length).named("L_c")
        c.step(N_("Effective length"), "App. 7.2", KL)
        c.report(K_chart=alone, K=K, KL=KL)
        if K < 1 and c.code != AISC:
            c.warn(N_("Mabhas 10 takes K as 1 in a braced frame."))
        c.out_of_scope(N_("The method holds only while B2 is at most 1.5."))

    def sketch(self) -> Sketch:
        sketch, L = Sketch(), float(self.length)
        sketch.line([(0, 0), (0, L)])
        turns = [step / 16 for step in range(17)]
        bow = [(1 - math.cos(math.pi * t)) / 2 if self.sway else math.sin(math.pi * t) for t in turns]
        sketch.line([(L / 7 * x, L * t) for x, t in zip(bow, turns, strict=True)], "hidden")
        for y, name in ((0, "A"), (L, "B")):
            sketch.line([(-L / 3, y), (L / 3, y)])
            sketch.label(0.4 * L, y, name)
        sketch.arrow(0, L, -90, "P", push=True)
        sketch.dim_y([0, L], -L / 3, -1, "L")
        return sketch


class Level(Inputs):
    gravity: Q = quantity(FORCE, N_("Gravity load at this level"), "Y")


@check(
    "notional_loads",
    N_("Notional loads"),
    "member",
    example={"levels": [{"gravity": 5200}, {"gravity": 5200}, {"gravity": 3900}], "tau_b_fixed": True},
)
class NotionalLoads(CheckInput):
    levels: list[Level] = rows(N_("Levels, from the lowest"), most=100)
    tau_b_fixed: bool = flag(N_("τb is held at 1"))

    def refuse_impossible(self) -> None:
        require(self.levels, "levels", REQUIRED)

    def calculate(self, c: Calc) -> None:
        ratio = Q(0.002) + 0.001 if self.tau_b_fixed else Q(0.002)
        loads = [
            (ratio * load_level(c) * level.gravity.named(f"Y_{index}")).named(f"N_{index}")
            for index, level in enumerate(self.levels, 1)
        ]
        total = sum(loads[1:], loads[0]).named("V_b")
        c.step(N_("Notional loads"), "C2.2b", *loads, total)
        c.report(ratio=ratio, base_shear=total, **{f"N{index}": N for index, N in enumerate(loads, 1)})
        if not c.lrfd:
            c.note(N_("These go with the ASD loads times 1.6, and the results are divided by 1.6."))

    def sketch(self) -> Sketch:
        sketch, storey = Sketch(), 3000
        for index in range(len(self.levels)):
            low, high = index * storey, (index + 1) * storey
            sketch.line([(0, low), (0, high), (2 * storey, high), (2 * storey, low)])
            if index in (0, len(self.levels) - 1) or len(self.levels) <= 10:
                sketch.arrow(0, high, 0, f"N{index + 1}", push=True)
        return sketch


class Storey(Inputs):
    load: Q = quantity(FORCE, N_("Load on all the storey's columns"), "P_story")
    frame_load: Q | None = quantity(
        FORCE,
        N_("Load on its moment-frame columns"),
        "P_mf",
        None,
        least=0,
        help=N_("Leave empty for all of it."),
    )
    shear: Q = quantity(FORCE, N_("Storey shear"), "H")
    drift: Q = length(N_("First-order drift under that shear"), "Δ_H", least=0.001)
    height: Q = length(N_("Storey height"), "L", least=100)

    def refuse_impossible(self) -> None:
        require((self.frame_load or 0) <= self.load, "frame_load", _MORE_THAN_THE_STOREY)

    def amplifier(self, c: Calc) -> Q | None:
        RM = (1 - 0.15 * (self.load if self.frame_load is None else self.frame_load) / self.load).named("R_M")
        Pe, P = (RM * self.shear * self.height / self.drift).named("P_e,story"), load_level(c) * self.load
        c.strength("storey_buckling", N_("Sway buckling of the storey"), "App. 8.2.2", P, Pe)
        if Pe <= P:
            c.not_checked(N_("The amplified forces, since the load reaches the elastic buckling load."))
            return None
        return (1 / (1 - P / Pe)).named("B_2")


@check(
    "second_order",
    N_("Second-order amplification, B1 and B2"),
    "member",
    example={
        **{"section": "IPB300", "grade": "ST37", "length": 4000, "end_moment_ratio": -0.8},
        "storey": {"load": 18_000, "frame_load": 9000, "shear": 900, "drift": 12, "height": 4000},
        **{"Pnt": 1200, "Plt": 150, "Mnt": 60, "Mlt": 90},
    },
)
class SecondOrder(YieldSteel, SectionCheck):
    axis: str = choice(N_("Axis of bending"), {"x": "x", "y": "y"}, "x")
    length: Q = length(N_("Length in the plane of bending"), "L_c1", least=100)
    analysis: str = choice(
        N_("Method of analysis"),
        {"direct": N_("Direct analysis"), "effective_length": N_("Effective length")},
        "direct",
        help=N_("In direct analysis, give the drift of the frame with reduced stiffness."),
    )
    end_moment_ratio: Q | None = number(
        N_("Smaller end moment over the larger"),
        "M₁/M₂",
        None,
        least=-1,
        most=1,
        help=N_("Positive in double curvature. Leave empty if there is load between the ends."),
    )
    storey: Storey | None = group(N_("Storey that sways"), None)
    Pnt: Q = load(FORCE, N_("Compression with sway prevented"), "P_nt")
    Mnt: Q = load(MOMENT, N_("Moment with sway prevented"), "M_nt", signed=True)
    Plt: Q = load(FORCE, N_("Compression from sway"), "P_lt", 0, signed=True)
    Mlt: Q = load(MOMENT, N_("Moment from sway"), "M_lt", 0, signed=True)

    def calculate(self, c: Calc) -> None:
        require(
            self.storey or not (self.Plt or self.Mlt), "storey", Text("Forces from sway need the storey.")
        )
        require(not self.storey or self.Pnt <= self.storey.load, "Pnt", _MORE_THAN_THE_STOREY)
        p, B2 = self.section.props, self.storey.amplifier(c) if self.storey else given("B_2", 1)
        if B2 is None:
            return
        Pr, EI = (self.Pnt + B2 * self.Plt).named("P_r"), c.E * (p.Ix if self.axis == "x" else p.Iy)
        if self.analysis == "direct":
            Fy = self.yield_stress(c)
            area = p.A if p.shape in ("custom", "castellated") else effective_area(c, p, Fy, Fy)
            used = load_level(c) * Pr / (Fy * area)
            tau = greatest(4 * used * (1 - used), 0).named("τ_b") if used > 0.5 else given("τ_b", 1)
            EI = (0.8 * tau * EI).named("EI*")
            c.report(tau_b=tau)
        else:
            c.at_most("sway_limit", N_("Greatest B2 for the effective length method"), "App. 7.2.1", B2, 1.5)
        ends = self.end_moment_ratio
        Cm = given("C_m", 1) if ends is None else (0.6 - 0.4 * ends).named("C_m")
        if B1 := member_amplifier(c, Pr, (PI**2 * EI / self.length**2).named("P_e1"), Cm):
            Mr = (B1 * self.Mnt + B2 * self.Mlt).named("M_r")
            c.step(N_("Amplified forces"), "App. 8.2", Pr, Mr)
            c.report(Cm=Cm, B1=B1, B2=B2, Pr=Pr, Mr=Mr)
        c.out_of_scope(N_("The member's strength."))
