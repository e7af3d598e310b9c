"""The allowable stresses that the guideline takes from Mabhas 10, which follow AISC's 1989 rules.

Cb and Cm are 1, and there is no one-third increase (4-1).
"""

from design_checks.engine.calc import Calc
from design_checks.engine.guideline.rules import is_within, kgf, stop
from design_checks.engine.members.compression import Buckling, Connectors
from design_checks.engine.members.modes import uncovered
from design_checks.engine.quantity import PI, Q, constant, greatest, least, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_

COMPRESSION, TENSION = N_("Axial compression"), N_("Axial tension")
_KGF = constant(1, "kgf/cm2")


def lengths(KLx: Q, KLy: Q, stitches: Connectors | None = None) -> Buckling:
    return Buckling.model_construct(KLx=KLx, KLy=KLy, connectors=stitches)


def _euler(c: Calc, slenderness: Q) -> Q:
    return c.data("allowable_stress", "buckling") * PI**2 * c.E / slenderness**2


def compression(c: Calc, s: Section, Fy: Q, buckling: Buckling) -> Q:
    """Fa. A torsional mode enters by its equivalent slenderness."""
    Fe = min(buckling.elastic_stresses(c, s, Fy).values())
    slenderness, Cc = (PI * sqrt(c.E / Fe)).named("λ_e"), (PI * sqrt(2 * c.E / Fy)).named("C_c")
    elastic = _euler(c, slenderness)  # read in both ranges, so that the sheet flags the formula
    if slenderness > Cc:
        return elastic.named("F_a")
    ratio = (slenderness / Cc).named("β")
    return ((1 - ratio**2 / 2) * Fy / (Q(5) / 3 + 3 * ratio / 8 - ratio**3 / 8)).named("F_a")


def tension(c: Calc, s: Section, Fy: Q) -> Q:
    return (c.data("allowable_stress", "tension") * Fy * s.A).named("T_a")


def shear(c: Calc, s: Section, Fy: Q, clause: str, axis: str = "x") -> Q:
    """With bending about `axis`."""
    if s.shape == "pipe":
        area, slenderness = s.A / 2, s.d / s.t / 4
    elif axis == "y" and s.shape != "cruciform":
        area, slenderness = 2 * s.bf * s.tf, s.bf / s.tf
    else:
        area, slenderness = (2 if s.shape == "box" else 1) * s.d * s.tw, s.h / s.tw
    if slenderness > c.data("noncompact_slenderness", "web_shear") / sqrt(kgf(Fy)):
        c.not_checked(stop(c, clause, N_("a web that buckles in shear.")).reason)
    return (c.data("allowable_stress", "shear") * Fy * area.named("A_w")).named("V_a")


def bending(c: Calc, s: Section, Fy: Q, compact: bool, Lb: Q | None = None) -> Q:
    """Fb about x, or about y if there is no unbraced length."""
    braced = True
    if Lb and s.shape == "I":
        braced = Lb <= least(635 * s.bf / sqrt(kgf(Fy)), 1.4e6 * s.bf * s.tf / (s.d * kgf(Fy)))
    elif Lb and s.shape == "box":
        braced = Lb <= 84_000 * s.bf / kgf(Fy)
    Fb = c.data("allowable_stress", "compact" if compact and braced else "bending") * Fy
    if braced or not Lb or s.shape != "I":
        return Fb
    slenderness = (Lb / s.rts).named("λ_T")
    if slenderness**2 * kgf(Fy) <= 3.586e7:
        warping = (Q(2) / 3 - kgf(Fy) * slenderness**2 / 1.075e8) * Fy
    else:
        warping = 1.195e7 * _KGF / slenderness**2
    return least(Fb, greatest(warping, 844_000 * _KGF * s.bf * s.tf / (Lb * s.d)))


def check_beam_column(
    c: Calc,
    s: Section,
    Fy: Q,
    clause: str,
    buckling: Buckling,
    P: Q,
    Mx: Q,
    My: Q | None = None,
    Lb: Q | None = None,
) -> Q:
    """Compression with bending. Returns the allowable compression. `Lb` is KLy unless given."""
    Fa = compression(c, s, Fy, buckling)
    capacity = (Fa * s.A).named("P_a")
    c.strength("compression", COMPRESSION, clause, P, capacity)
    c.report(Fa=Fa)
    if not is_within(c, s, Fy, "noncompact", P):
        raise stop(c, clause, N_("a section with slender elements."))
    if not (Mx or My):
        return capacity
    if s.shape not in ("I", "box", "pipe", "cruciform") or not s.doubly_symmetric or s.d > 6 * s.bf:
        raise uncovered(c, clause, s)
    compact, fa = is_within(c, s, Fy, "compact", P), (P / s.A).named("f_a")
    total = fa / Fa
    axes = (
        ("x", Mx, s.Sx, buckling.KLx / s.rx, Lb or buckling.KLy),
        ("y", My, s.Sy, buckling.KLy / s.ry, None),
    )
    for axis, M, S, slenderness, unbraced in axes:
        if not M:
            continue
        Fb = bending(c, s, Fy, compact, unbraced).named(f"F_b{axis}")
        if fa > 0.15 * Fa:
            Fb *= greatest(1 - fa / _euler(c, slenderness).named(f"F′_e{axis}"), 0.01)
        total += (abs(M) / S).named(f"f_b{axis}") / Fb
    c.interaction("interaction", N_("Compression with bending"), clause, total)
    return capacity


def check_tension(c: Calc, s: Section, Fy: Q, clause: str, T: Q, Mx: Q, My: Q) -> None:
    """Tension with bending. Lateral buckling is left to `check_beam_column`."""
    capacity = tension(c, s, Fy)
    c.strength("tension", TENSION, clause, T, capacity)
    if Mx or My:
        stress = abs(Mx) / s.Sx + abs(My) / s.Sy
        total = T / capacity + stress / (c.data("allowable_stress", "bending") * Fy)
        c.interaction("tension_interaction", N_("Tension with bending"), clause, total)
