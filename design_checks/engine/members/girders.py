"""F2 to F5: I shapes and channels bent about their strong axis."""

from design_checks.engine.calc import Calc
from design_checks.engine.members.elements import Slenderness, flange_restraint, flexural_elements, outstand
from design_checks.engine.members.modes import Mode, between, require_within, uncovered
from design_checks.engine.quantity import PI, Q, given, greatest, least, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_

YIELDING, LATERAL = N_("Flexural yielding"), N_("Lateral-torsional buckling")
FLANGE_BUCKLING, WEB_BUCKLING = N_("Flange local buckling"), N_("Web local buckling")


def lateral_torsional(c: Calc, clause: str, Lb: Q, Lp: Q, Lr: Q, inelastic: Q, elastic: Q, most: Q) -> Mode:
    c.report(Lp=Lp, Lr=Lr)
    c.step(N_("Limiting unbraced lengths"), clause, Lp, Lr)
    return Mode("ltb", LATERAL, clause, most if Lb <= Lp else least(inelastic if Lb <= Lr else elastic, most))


def _elastic_range(c: Calc, r: Q, twist: Q, FL: Q, Lb: Q, Cb: Q) -> tuple[Q, Q]:
    """Lr and Fcr. `twist` is J·c/(Sx·ho)."""
    Lr = 1.95 * r * c.E / FL * sqrt(twist + sqrt(twist**2 + 6.76 * (FL / c.E) ** 2))
    ratio = (Lb or Lr) / r
    Fcr = Cb * PI**2 * c.E / ratio**2 * sqrt(1 + 0.078 * twist * ratio**2)
    return Lr.named("L_r"), Fcr.named("F_cr")


def _flange_buckling(
    c: Calc, p: Section, clause: str, flange: Slenderness, top: Q, low: Q, S: Q
) -> list[Mode]:
    if flange.compact:
        return []
    elastic = 0.9 * c.E * flange_restraint(p) * S / flange.ratio**2
    nominal = elastic if flange.slender else between(top, low, *flange.span)
    return [Mode("flange_buckling", FLANGE_BUCKLING, clause, nominal)]


def open_section_modes(c: Calc, p: Section, Fy: Q, Lb: Q, Cb: Q, sagging: bool) -> list[Mode]:
    flange, web = flexural_elements(c, p, Fy).values()
    if p.shape == "I" and not (p.doubly_symmetric and web.compact):
        return Girder(c, p, Fy, sagging).modes(Lb, Cb)
    ry, rts, torsion = p.ry, p.rts, p.J
    if p.shape != "I":
        if not (flange.compact and web.compact):
            raise uncovered(c, "F2", p)
        # Each channel of a pair is taken to buckle alone.
        ry = p.ri if p.shape == "double_channel" else p.ry
        Iy = ry**2 * p.A
        rts = sqrt(sqrt(Iy * p.Cw) / p.Sx).named("r_ts")
        torsion = p.J * (p.ho / 2 * sqrt(Iy / p.Cw)).named("c")
    Mp, Mr = (Fy * p.Zx).named("M_p"), 0.7 * Fy * p.Sx
    Lp = (1.76 * ry * sqrt(c.E / Fy)).named("L_p")
    Lr, Fcr = _elastic_range(c, rts, torsion / (p.Sx * p.ho), 0.7 * Fy, Lb, Cb)
    return [
        Mode("yielding", YIELDING, "F2.1", Mp),
        lateral_torsional(c, "F2.2", Lb, Lp, Lr, Cb * between(Mp, Mr, Lb, Lp, Lr), Fcr * p.Sx, Mp),
        *_flange_buckling(c, p, "F3.2", flange, Mp, Mr, p.Sx),
    ]


def bend_buckling_factor(c: Calc, Fy: Q, aw: Q, web: Q) -> Q:
    return least(1 - aw / (1200 + 300 * aw) * (web - 5.7 * sqrt(c.E / Fy)), 1).named("R_pg")


class Girder:
    """An I shape with unequal flanges, or with a web that is not compact."""

    def __init__(self, c: Calc, p: Section, Fy: Q, sagging: bool) -> None:
        self.c, self.p, self.Fy = c, p, Fy
        top, bottom = (p.bf, p.tf, p.Sx_top), (p.bf_bottom, p.tf_bottom, p.Sx_bottom)
        (bfc, tfc, Sxc), (_, _, Sxt) = (top, bottom) if sagging else (bottom, top)
        self.Sxc, self.Sxt = Sxc.named("S_xc"), Sxt.named("S_xt")
        centroid, plastic = (p.y_bar, p.yp) if sagging else (p.d - p.y_bar, p.d - p.yp)
        hc, hp = (2 * (centroid - tfc - p.r)).named("h_c"), (2 * (plastic - tfc - p.r)).named("h_p")
        self.share = (tfc * bfc**3 / 12 / p.Iy).named("I_yc/I_y")
        if hc <= 0 or not 0.1 <= self.share <= 0.9:
            raise uncovered(c, "F13.2", p)
        self.Mp = least(Fy * p.Zx, 1.6 * Fy * p.Sx).named("M_p")
        root = sqrt(c.E / Fy)
        compact = 3.76 * root if p.doubly_symmetric else 5.7 * root
        if not p.doubly_symmetric and hp > 0:
            compact = least(hc / hp * root / (0.54 * self.Mp / (Fy * p.Sx) - 0.09) ** 2, compact)
        self.web = Slenderness.of(hc / p.tw, compact, 5.7 * root, "w")
        lopsided = self.Sxt / self.Sxc < 0.7 and not self.web.slender
        self.FL = (greatest(Fy * self.Sxt / self.Sxc, 0.5 * Fy) if lopsided else 0.7 * Fy).named("F_L")
        self.flange = outstand(c, p, Fy, bfc / (2 * tfc), self.FL)
        self.aw = (hc * p.tw / (bfc * tfc)).named("a_w")
        self.rt = (bfc / sqrt(12 * (1 + self.aw / 6))).named("r_t")

    def modes(self, Lb: Q, Cb: Q) -> list[Mode]:
        c, p, Fy, S = self.c, self.p, self.Fy, self.Sxc
        Lp = (1.1 * self.rt * sqrt(c.E / Fy)).named("L_p")
        if self.web.slender:
            require_within(c, "F13.2", self.aw, 10)
            part, S = "F5", bend_buckling_factor(c, Fy, self.aw, self.web.ratio) * S
            top, tension = Fy * S, Fy * self.Sxt
            Lr = (PI * self.rt * sqrt(c.E / self.FL)).named("L_r")
            Fcr = (Cb * PI**2 * c.E / ((Lb or Lr) / self.rt) ** 2).named("F_cr")
        else:
            part = "F4"
            top, tension = self._plastified((Fy * S).named("M_yc"), "R_pc"), Fy * self.Sxt
            tension = self._plastified(tension.named("M_yt"), "R_pt")
            twist = p.J / (S * p.ho) if self.share > 0.23 else Q(0)
            Lr, Fcr = _elastic_range(c, self.rt, twist, self.FL, Lb, Cb)
        low = self.FL * S
        modes = [
            Mode("yielding", N_("Compression flange yielding"), f"{part}.1", top),
            lateral_torsional(c, f"{part}.2", Lb, Lp, Lr, Cb * between(top, low, Lb, Lp, Lr), Fcr * S, top),
            *_flange_buckling(c, p, f"{part}.3", self.flange, top, low, S),
        ]
        if self.Sxt < 0.9999 * self.Sxc:
            modes.append(Mode("tension_flange", N_("Tension flange yielding"), f"{part}.4", tension))
        return modes

    def _plastified(self, My: Q, symbol: str) -> Q:
        if self.share <= 0.23:
            return given(symbol, 1) * My
        full = self.Mp / My
        factor = full if self.web.compact else least(between(full, Q(1), *self.web.span), full)
        return factor.named(symbol) * My
