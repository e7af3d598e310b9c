"""What a splice must carry, however it is made: the loads, and the least strengths that the codes set."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.connections import splice_demands as demands
from design_checks.engine.connections.splice_demands import CLEARANCE
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, Inputs, choice, flag, length, require
from design_checks.engine.limit_states import forces, plates
from design_checks.engine.materials import Member, SeismicMember
from design_checks.engine.quantity import Q, greatest
from qa_project.kit.messages import N_, Text

SEISMIC_FRAMES = {
    "OMF": N_("Ordinary moment frame"),
    "IMF": N_("Intermediate moment frame"),
    "SMF": N_("Special moment frame"),
    "OCBF": N_("Ordinary concentrically braced frame"),
    "SCBF": N_("Special concentrically braced frame"),
    "EBF": N_("Eccentrically braced frame"),
}
FRAMES = {"none": N_("Not seismic"), **SEISMIC_FRAMES}
BEYOND = N_("Fatigue, fillers, and the members beyond the joint.")
LEAST_SHEAR = N_("Web plates, under the least shear")
WEB_DEVELOPED = N_("Web plates, developing the web")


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


def least_web_shear(c: Calc, member: Member, shear: Q, beam_frame: str | None = None) -> Q | None:
    """What Mabhas 10 asks of the web plates on its own, or None if the shear that they carry is no less."""
    if c.code == AISC:
        return None
    p, Fy = member.section.props, member.yield_stress(c)
    floor = demands.beam_shear(c, member, beam_frame) if beam_frame else 0.5 * forces.web_shear(c, p, Fy)
    if floor <= shear:
        return None
    floor = floor.named("V_min")
    c.step(N_("Required shear"), demands.beam_clause(beam_frame) if beam_frame else "J6", floor)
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
    frame: str | None = choice(
        N_("Frame"), SEISMIC_FRAMES, None, help=N_("Leave empty for a special moment frame, which asks most.")
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.seismic or not self.frame, "frame", Text("Only a seismic frame's splice takes this."))

    @property
    def seismic_frame(self) -> str | None:
        return (self.frame or "SMF") if self.seismic else None

    def required_moment(self, c: Calc, member: Member, Mu: Q) -> Q:
        if not self.seismic_frame:
            return abs(Mu)
        c.confirm("outside_protected_zone", N_("The splice lies outside the protected zones."), "341 D1.3")
        if c.code == AISC:
            return abs(Mu)
        moment = greatest(abs(Mu), member.yield_stress(c) * member.section.props.Zx / c.alpha_s).named("M_r")
        c.step(N_("Required moment"), demands.beam_clause(self.seismic_frame), moment)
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
        return self.frame in demands.DUCTILE_MOMENT_FRAMES

    def required_moment(self, c: Calc, member: SeismicMember, Mu: Q, Z: Q) -> Q:
        """Of a splice made with plates, about the axis of the frame, whose plastic modulus is Z."""
        if not demands.is_hinged(c, self.frame):
            return abs(Mu)
        moment = greatest(abs(Mu), demands.column_moment(c, member, self.frame, Z)).named("M_r")
        c.step(N_("Required moment"), demands.column_clause(c, self.frame), moment)
        return moment

    def hinged_shear(self, c: Calc, Mpc: Q, *, both_ends: bool) -> Q:
        assert self.storey_height
        if both_ends:
            return 2 * Mpc.named("M_pc") / (c.alpha_s * (self.clear_height or self.storey_height))
        return Mpc.named("M_pc") / (c.alpha_s * self.storey_height)

    def required_shear(self, c: Calc, member: Member, Vu: Q, *, cjp: bool = False) -> Q:
        """Also checks where the splice lies."""
        if self.frame == "none" or not (self.storey_height and self.clearance):
            return abs(Vu)
        p = member.section.props
        demands.check_position(c, p, self.clearance, self.clear_height or self.storey_height, cjp=cjp)
        hinged = self.hinged_shear(
            c, member.yield_stress(c) * p.Zx, both_ends=demands.is_hinged(c, self.frame)
        )
        shear = greatest(abs(Vu), hinged).named("V_r")
        c.step(N_("Required shear"), "341 D2.5c", shear)
        c.report(Vr=shear)
        return shear

    def required_pull(self, c: Calc, member: SeismicMember, pull: Q) -> Q:
        """A flange's tension, raised to what the frame asks of its splice plates."""
        if self.frame == "none" or (c.code == AISC and not pull):
            return pull
        p = member.section.props
        return greatest(pull, demands.plate_stress(c, member, self.frame) * p.bf * p.tf).named("T_r")

    def web_pull(self, c: Calc, member: SeismicMember) -> Q | None:
        """Mabhas 10 has each plate of the column developed on its own."""
        if self.frame == "none" or c.code == AISC:
            return None
        p = member.section.props
        return (demands.plate_stress(c, member, self.frame) * (p.d - 2 * p.tf) * p.tw).named("P_r")

    def check_laps(self, c: Calc, member: Member, flange: Q, web: Q) -> None:
        if self.frame == "none" or c.code == AISC:
            return
        p, clause = member.section.props, "Mabhas 10 (1401) 10-3-2-12-3"
        c.at_least("flange_lap", N_("Least lap of a flange plate"), clause, flange, p.bf / 2)
        c.at_least("web_lap", N_("Least lap of a web plate"), clause, web, (p.d - 2 * p.tf) / 2)
