"""A beam or a brace that must stay elastic while the braces or the link yield."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.members.beams import check_interaction
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.flexure import check_flexure
from design_checks.engine.members.shear import check_shear
from design_checks.engine.members.stability import member_amplifier
from design_checks.engine.quantity import PI, Q, given
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_


class Forces(NamedTuple):
    P: Q
    M: Q
    V: Q


def lengths(in_plane: Q, Lb: Q) -> Buckling:
    """Of a beam whose lateral braces also stop it twisting."""
    return Buckling.model_construct(KLx=in_plane, KLy=Lb, KLz=Lb)


def check_beam_column(c: Calc, p: Section, Fy: Q, buckling: Buckling, forces: Forces) -> None:
    """Bending is about x, with Cb and Cm taken as 1."""
    P, M, V = forces
    c.step(N_("Required strengths"), "341 B2", *forces)
    c.report(P=P, M=M, V=V)
    axial = P / buckling.check_compression(c, p, Fy, P).named("P_c")
    if not M:
        return
    if p.shape == "angle":
        c.not_checked(N_("Combined stresses of a single angle about its principal axes (H2)."))
        return
    check_shear(c, p, Fy, V)
    if B1 := member_amplifier(c, P, (PI**2 * c.E * p.Ix / buckling.KLx**2).named("P_e1")):
        # The earthquake reverses, so a section with unequal faces is taken at its weaker.
        moment = (B1 * M).named("M_r")
        _, available = check_flexure(c, p, Fy, "x", moment, buckling.KLy, given("C_b", 1))
        if not (p.doubly_symmetric or p.shape == "channel"):
            with c.part("reversed", N_("Reversed")):
                available = min(
                    available, check_flexure(c, p, Fy, "x", -moment, buckling.KLy, given("C_b", 1))[1]
                )
        check_interaction(c, axial, moment / available.named("M_c"))
