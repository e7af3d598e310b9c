"""What a splice must carry, however it is made: the loads, and the least strengths that the codes set."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, Inputs, choice, flag, length, require
from design_checks.engine.limit_states import forces, plates
from design_checks.engine.materials import Member, SeismicMember
from design_checks.engine.quantity import Q, greatest
from qa_project.kit.messages import N_, Text

FRAMES = {
    "none": N_("Not seismic"),
    "OMF": N_("Ordinary moment frame"),
    "IMF": N_("Intermediate moment frame"),
    "SMF": N_("Special moment frame"),
}
CLEARANCE = N_("Distance to the nearest beam flange")
BEYOND = N_("Fatigue, fillers, and the members beyond the joint.")
LEAST_SHEAR = N_("Web plates, under the least shear")
_LEAST_CLEARANCE = 1200


class FlangeForces(NamedTuple):
    pull: Q
    push: Q
    web: Q  # the axial force that is left for the web, compression positive


def flange_forces(c: Calc, member: Member, moment: Q, axial: Q, arm: Q) -> FlangeForces:
    """The flanges take all the moment, and their share of the axial force."""
    p = member.section.props
    share, couple = (axial * p.bf * p.tf / p.A).named("P_f"), (moment / arm).named("F_m")
    floor = 0 * couple
    if c.code != AISC:  # 10-2-9-6: half the member's available strength, whatever the loads
        floor = (0.5 * c.available(member.yield_stress(c) * p.Zx, 0.9, 1.67, "M_n") / arm).named("F_min")
    c.step(N_("Flange forces"), "J6", share, couple, floor)
    pull, push = greatest(couple - share, floor).named("T_f"), greatest(couple + share, floor).named("C_f")
    return FlangeForces(pull, push, (axial - 2 * share).named("P_w"))


def least_web_shear(c: Calc, member: Member, shear: Q, *, seismic_beam: bool = False) -> Q | None:
    """What Mabhas 10 asks of the web plates on its own, or None if the shear that they carry is no less."""
    if c.code == AISC:
        return None
    p, Fy = member.section.props, member.yield_stress(c)
    floor = 0.6 * Fy * p.d * p.tw / c.alpha_s if seismic_beam else 0.5 * forces.web_shear(c, p, Fy)
    if floor <= shear:
        return None
    floor = floor.named("V_min")
    c.step(N_("Required shear"), "J6", floor)
    return floor


def check_section(c: Calc, member: Member, Pu: Q, Mu: Q, Muy: Q | None = None) -> None:
    p, Fy = member.section.props, member.yield_stress(c)
    axial = (abs(Pu) / c.available(Fy * p.A, 0.9, 1.67, "P_n")).named("Pr/Pc")
    bending = abs(Mu) / c.available(Fy * p.Zx, 0.9, 1.67, "M_nx").named("M_cx")
    if Muy is not None:
        bending += abs(Muy) / c.available(Fy * p.Zy, 0.9, 1.67, "M_ny").named("M_cy")
    total = plates.axial_with_bending(axial, bending)
    c.interaction("section", N_("Axial force with bending at the splice"), "H1.1", total)


class InBeam(Inputs):
    seismic: bool = flag(
        N_("It is part of a seismic frame"),
        help=N_("Give the forces that arise once the beam's hinges have formed."),
    )

    def required_moment(self, c: Calc, member: Member, Mu: Q) -> Q:
        if not self.seismic:
            return abs(Mu)
        c.confirm("outside_protected_zone", N_("The splice lies outside the protected zones."), "341 D1.3")
        if c.code == AISC:
            return abs(Mu)
        moment = greatest(abs(Mu), member.yield_stress(c) * member.section.props.Zx / c.alpha_s).named("M_r")
        c.step(N_("Required moment"), "Mabhas 10 (1401) 10-3-3-1-8", moment)
        return moment


class InFrame(Inputs):
    frame: str = choice(
        N_("Frame"),
        FRAMES,
        "none",
        help=N_("In a seismic frame, give loads that include the overstrength factor."),
    )
    storey_height: Q | None = length(N_("Storey height"), "H", None, least=1000)
    clear_height: Q | None = length(
        N_("Clear height between the beams"),
        "H_c",
        None,
        least=500,
        help=N_("Leave empty for the storey height."),
    )
    clearance: Q | None = length(CLEARANCE, "x", None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        for key in ("storey_height", "clearance"):
            require(self.frame == "none" or getattr(self, key), key, REQUIRED)
        if self.storey_height and self.clear_height:
            require(
                self.clear_height <= self.storey_height,
                "clear_height",
                Text("This cannot exceed the storey height."),
            )
        if self.clearance and (height := self.clear_height or self.storey_height):
            require(
                2 * self.clearance <= height + 1,
                "clearance",
                Text("The other beam would be nearer than this."),
            )

    @property
    def ductile(self) -> bool:
        return self.frame in ("IMF", "SMF")

    def required_moment(self, c: Calc, member: SeismicMember, Mu: Q, Z: Q) -> Q:
        """Of a splice made with plates, about the axis of the frame, whose plastic modulus is Z."""
        if not self.ductile and (self.frame == "none" or c.code == AISC):
            return abs(Mu)
        Fy = member.yield_stress(c)
        hinged = (member.expected_yield_ratio(c) * Fy if self.ductile else Fy) * Z / c.alpha_s
        moment = greatest(abs(Mu), hinged).named("M_r")
        c.step(N_("Required moment"), "341 E3.6g", moment)
        return moment

    def hinged_shear(self, c: Calc, Mpc: Q, *, both_ends: bool) -> Q:
        assert self.storey_height
        if both_ends:
            return 2 * Mpc.named("M_pc") / (c.alpha_s * (self.clear_height or self.storey_height))
        return Mpc.named("M_pc") / (c.alpha_s * self.storey_height)

    def hinges_at_both_ends(self, c: Calc, *, cjp: bool = False) -> bool:
        """Mabhas 10 asks this even of an ordinary frame's splice, unless it is made with CJP welds."""
        return self.ductile or (c.code != AISC and not cjp)

    def required_shear(self, c: Calc, Vu: Q, Mpc: Q, *, cjp: bool = False) -> Q:
        if self.frame == "none" or not (self.storey_height and self.clearance):
            return abs(Vu)
        if not cjp:  # a CJP splice may come as close as the column's depth, which the caller checks
            nearest = min(_LEAST_CLEARANCE, float(self.clear_height or self.storey_height) / 2)
            c.at_least("clearance", CLEARANCE, "341 D2.5a", self.clearance, nearest)
        hinged = self.hinged_shear(c, Mpc, both_ends=self.hinges_at_both_ends(c, cjp=cjp))
        shear = greatest(abs(Vu), hinged).named("V_r")
        c.step(N_("Required shear"), "341 D2.5c", shear)
        c.report(Vr=shear)
        return shear
