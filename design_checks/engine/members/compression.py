"""Chapter E: the buckling modes of a member in compression."""

import math

from design_checks.engine.calc import Calc
from design_checks.engine.edition import MABHAS_1392
from design_checks.engine.inputs import Inputs, choice, group, length
from design_checks.engine.members.elements import compression_elements, effective_area, pieces
from design_checks.engine.members.modes import (
    Mode,
    limit_slenderness,
    note_design_wall,
    record,
    require_within,
    uncovered,
)
from design_checks.engine.quantity import PI, Q, given, greatest, hypot, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.sections.built_up import BuiltUp
from design_checks.engine.units import STRESS
from qa_project.kit.messages import N_

ANGLE_ENDS = {
    "concentric": N_("Through the centroid"),
    "planar": N_("By one leg: a lone member, or in a plane truss"),
    "space": N_("By one leg: in a box or space truss"),
}
_TITLES = {
    "buckling_x": N_("Flexural buckling about x"),
    "buckling_y": N_("Flexural buckling about y"),
    "buckling": N_("Flexural buckling"),
    "torsional_buckling": N_("Torsional buckling"),
    "flexural_torsional_buckling": N_("Flexural-torsional buckling"),
}
_CONNECTOR_FACTOR = {"double_angle": 0.5, "double_channel": 0.75}  # Ki of E6; otherwise 0.86
# E5: where the branches meet; each branch's constant and slope; the short leg's penalty and floor.
_ONE_LEG = {"planar": (80, (72, 0.75), (32, 1.25), 4, 0.95), "space": (75, (60, 0.8), (45, 1), 6, 0.82)}


class Connectors(Inputs):
    spacing: Q = length(N_("Spacing of the connectors"), "a")
    type: str = choice(
        N_("Type of connector"),
        {"welded": N_("Welded or pretensioned"), "snug": N_("Snug-tight bolts")},
        "welded",
    )


class AngleEnds(Inputs):
    loading: str = choice(N_("How the angle is loaded"), ANGLE_ENDS)
    leg: str = choice(N_("Connected leg"), {"long": N_("Long leg"), "short": N_("Short leg")}, "long")


def euler_stress(c: Calc, slenderness: Q, symbol: str = "F_e") -> Q:
    return (PI**2 * c.E / slenderness**2).named(symbol)


def buckling_stress(Fy: Q, Fe: Q) -> Q:
    """E3, for the elastic stress of any mode."""
    return (0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe).named("F_cr")


class Buckling(Inputs):
    """A member's lengths in compression. Mix it into a check."""

    KLx: Q = length(N_("Effective length about x"), "L_cx")
    KLy: Q = length(N_("Effective length about y"), "L_cy")
    KLz: Q | None = length(
        N_("Effective length for twisting"),
        "L_cz",
        None,
        help=N_("Leave empty for the longer of the other two."),
    )
    connectors: Connectors | None = group(N_("Connectors of a pair of sections"), None)
    angle_ends: AngleEnds | None = group(N_("Ends of a single angle"), None)

    @property
    def stitches(self) -> Connectors | None:
        """What joins a pair at intervals."""
        return self.connectors

    def slenderness(self, p: Section) -> dict[str, Q]:
        """Of each flexural mode, by its id."""
        if p.shape == "angle":
            return {"buckling": self._angle_slenderness(p)}
        about_y = (self.KLy / p.ry).named("λ_y")
        if pieces(p) == 2 and self.stitches:
            single = self.stitches.spacing / p.ri
            if self.stitches.type == "snug":
                about_y = hypot(about_y, single).named("λ_m")
            elif single > 40:
                Ki = given("K_i", _CONNECTOR_FACTOR.get(p.shape, 0.86))
                about_y = hypot(about_y, Ki * single).named("λ_m")
        return {"buckling_x": (self.KLx / p.rx).named("λ_x"), "buckling_y": about_y}

    def elastic_stresses(self, c: Calc, p: Section, Fy: Q) -> dict[str, Q]:
        slenderness = self.slenderness(p)
        stresses = {id: euler_stress(c, ratio, f"F_e{id[9:]}") for id, ratio in slenderness.items()}
        twisting = self.KLz or self._longest
        # Plates or battens close a built-up pair, so it is taken as open only where it is freer to twist.
        if p.shape in ("box", "pipe") or (isinstance(p, BuiltUp) and twisting <= self._longest):
            return stresses
        if p.shape == "plate" and twisting <= (self.KLy if p.ry <= p.rx else self.KLx):
            return stresses
        stiffness = c.G * p.J
        if p.shape not in ("tee", "double_angle"):
            Cw = (p.A**3 / 144).named("C_w") if p.shape == "plate" else p.Cw
            stiffness += PI**2 * c.E * Cw / twisting**2
        Fez = (stiffness / (p.A * p.ro**2)).named("F_ez")
        if p.shape == "angle":
            if max(p.d, p.b) / p.t > 0.71 * sqrt(c.E / Fy):
                stresses["flexural_torsional_buckling"] = _unsymmetric(c, p, self._longest, Fez)
        elif p.doubly_symmetric:
            stresses["torsional_buckling"] = Fez
        else:
            coupled = stresses["buckling_x" if p.shape == "channel" else "buckling_y"]
            stresses["flexural_torsional_buckling"] = _coupled(p, coupled, Fez).named("F_e")
        return stresses

    def compression_modes(self, c: Calc, p: Section, Fy: Q) -> list[Mode]:
        slender = any(element.ratio > element.limit for element in compression_elements(c, p, Fy))
        if slender and c.code == MABHAS_1392:
            raise uncovered(c, "E3", p)
        modes, stresses = [], self.elastic_stresses(c, p, Fy)
        for id, Fe in stresses.items():
            Fcr = buckling_stress(Fy, Fe)
            if "torsional" in id and c.code == MABHAS_1392 and p.shape in ("tee", "double_angle"):
                Fcry = buckling_stress(Fy, stresses["buckling_y"]).named("F_cry")
                Fcr = _coupled(p, Fcry, (c.G * p.J / (p.A * p.ro**2)).named("F_crz")).named("F_cr")
            clause = "E4" if "torsional" in id else "E5" if self._by_one_leg(p) else "E3"
            nominal = Fcr * effective_area(c, p, Fy, Fcr)
            modes.append(Mode(id, _TITLES[id], f"{clause}, E7" if slender else clause, nominal))
        return modes

    def check_compression(self, c: Calc, p: Section, Fy: Q, Pu: Q) -> Q:
        """Record every mode, and return the available strength."""
        note_design_wall(c, p)
        modes = self.compression_modes(c, p, Fy)
        nominal, available = record(c, modes, Pu, "P_n")
        if not self.KLz and self.KLx > self.KLy and "torsional" in min(modes, key=lambda m: m.nominal).id:
            self._warn_of_twisting(c, p)
        slenderness, Fe = max(self.slenderness(p).values()), min(self.elastic_stresses(c, p, Fy).values())
        c.report(Pn=nominal, phi_Pn=available, Fe=Fe, Fcr=buckling_stress(Fy, Fe), KL_r=slenderness)
        if pieces(p) == 2 and not (isinstance(p, BuiltUp) and p.cover):
            self._check_stitches(c, p, slenderness)
        if p.shape == "angle" and not self.angle_ends:
            c.not_checked(N_("The eccentricity at a single angle's ends (E5): say how it is loaded."))
        if self._by_one_leg(p):
            require_within(c, "E5", slenderness, 200)
            require_within(c, "E5", (max(p.d, p.b) / min(p.d, p.b)).named("b_l/b_s"), 1.7 - 1e-9)
            statement = N_(
                "Both ends are loaded through the same leg, by welds or at least two bolts, with no load between."
            )
            c.confirm("angle_ends", statement, "E5")
        limit_slenderness(c, "compression", slenderness)
        return available

    def _warn_of_twisting(self, c: Calc, p: Section) -> None:
        if p.shape not in ("tee", "angle", "double_angle"):  # their length does not affect their twisting
            warning = N_(
                "Twisting over the longer length governs. If the braces about y also stop it, give the "
                "effective length for twisting."
            )
            c.warn(warning)

    def _check_stitches(self, c: Calc, p: Section, slenderness: Q) -> None:
        if not self.stitches:
            c.not_checked(N_("Buckling between connectors (E6): give their spacing."))
            return
        single = (self.stitches.spacing / p.ri).named("a/r_i")
        c.at_most("connectors", N_("Slenderness between connectors"), "E6.2", single, 0.75 * slenderness)
        if self.stitches.type == "snug":
            ends = N_(
                "At its ends the pair is joined by welds, or by pretensioned bolts on class A or B faces."
            )
            c.confirm("pair_ends", ends, "E6.1")
        if self.connectors:
            c.out_of_scope(N_("The strength of the connectors, and the end connection that joins the pair."))

    @property
    def _longest(self) -> Q:
        return max(self.KLx, self.KLy)

    def _by_one_leg(self, p: Section) -> bool:
        return p.shape == "angle" and self.angle_ends is not None and self.angle_ends.loading in _ONE_LEG

    def _angle_slenderness(self, p: Section) -> Q:
        L, ends = self._longest, self.angle_ends
        if not ends or ends.loading not in _ONE_LEG:
            return (L / p.rz).named("L_c/r")
        meet, stocky, slim, penalty, floor = _ONE_LEG[ends.loading]
        # About the axis parallel to the connected leg.
        ratio = L / (min if ends.leg == "long" else max)(p.rx, p.ry).named("r_a")
        constant, slope = stocky if ratio <= meet else slim
        slenderness = constant + slope * ratio
        if ends.leg == "short" and p.d != p.b:
            slenderness += penalty * ((max(p.d, p.b) / min(p.d, p.b)) ** 2 - 1)
            slenderness = greatest(slenderness, floor * L / p.rz)
        return slenderness.named("L_c/r")


def _coupled(p: Section, flexural: Q, torsional: Q) -> Q:
    both = flexural + torsional
    return both / (2 * p.H) * (1 - sqrt(1 - 4 * flexural * torsional * p.H / both**2))


def _unsymmetric(c: Calc, p: Section, KL: Q, Fez: Q) -> Q:
    """The lowest root of equation E4-4, about the principal axes."""
    major, minor, twist = (float(F) for F in (euler_stress(c, KL / p.rw), euler_stress(c, KL / p.rz), Fez))
    turn, x, y = math.radians(p.alpha), float(p.xo / p.ro), float(p.yo / p.ro)
    w, z = x * math.cos(turn) + y * math.sin(turn), y * math.cos(turn) - x * math.sin(turn)
    low, high = 0.0, min(major, minor, twist)
    for _ in range(50):
        F = (low + high) / 2
        residue = (F - major) * (F - minor) * (F - twist) - F**2 * ((F - minor) * w**2 + (F - major) * z**2)
        low, high = (F, high) if residue < 0 else (low, F)
    return given("F_e", low, STRESS)
