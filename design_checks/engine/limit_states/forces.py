"""Flanges and webs under concentrated forces (J10). Strengths are available strengths.

`end` is the distance from the force to the member's end, or None if that is far. A box has two webs.
"""

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import length
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import Plate
from design_checks.engine.quantity import Q, given, greatest, least, sqrt
from design_checks.engine.sections import Section
from qa_project.kit.messages import N_

FLANGE_BENDING, WEB_YIELDING = N_("Flange local bending"), N_("Web local yielding")
WEB_CRIPPLING, WEB_BUCKLING = N_("Web local crippling"), N_("Web compression buckling")
PANEL_ZONE, WALL = N_("Panel zone shear"), N_("Yield lines in the wall")


def webs(section: Section) -> int:
    return 2 if section.shape == "box" else 1


def _near(end: Q | None, limit: Q) -> bool:
    return end is not None and end < limit


def flange_bending(c: Calc, s: Section, Fy: Q, end: Q | None = None) -> Q:
    """J10.1."""
    return c.available((0.5 if _near(end, 10 * s.tf) else 1) * (6.25 * Fy * s.tf**2), 0.9, 1.67)


def web_yielding(c: Calc, s: Section, Fy: Q, lb: Q, end: Q | None = None) -> Q:
    """J10.2."""
    spread = 2.5 if end is not None and end <= s.d else 5
    return c.available(webs(s) * Fy * s.tw * (spread * s.k + lb), 1.0, 1.5)


def web_crippling(c: Calc, s: Section, Fy: Q, lb: Q, end: Q | None = None) -> Q:
    """J10.3."""
    near = _near(end, s.d / 2)
    bearing = 4 * lb / s.d - 0.2 if near and lb / s.d > 0.2 else 3 * lb / s.d
    nominal = (0.4 if near else 0.8) * s.tw**2 * (1 + bearing * (s.tw / s.tf) ** 1.5)
    return c.available(webs(s) * nominal * sqrt(c.E * Fy * s.tf / s.tw), 0.75, 2.0)


def sidesway_buckling(c: Calc, s: Section, Lb: Q, restrained: bool, yielded: bool) -> Q | None:
    """J10.4, or None where it does not apply. `restrained`: the loaded flange cannot rotate."""
    ratio = (s.h / s.tw / (Lb / s.bf)).named("λ")
    if ratio > (2.3 if restrained else 1.7):
        return None
    Cr = Q(3.3e6 if yielded else 6.6e6, c.E.dimension, "C_r")
    shape = 1 + 0.4 * ratio**3 if restrained else 0.4 * ratio**3
    return c.available(Cr * s.tw**3 * s.tf / s.h**2 * shape, 0.85, 1.76)


def web_buckling(c: Calc, s: Section, Fy: Q, end: Q | None = None) -> Q:
    """J10.5, under a pair of forces."""
    factor = webs(s) * (12 if _near(end, s.d / 2) else 24)
    return c.available(factor * s.tw**3 * sqrt(c.E * Fy) / s.h, 0.9, 1.67)


def panel_zone(
    c: Calc, s: Section, Fy: Q, axial: Q, doublers: Q | None = None, beam_depth: Q | None = None
) -> Q:
    """J10.6. Give `beam_depth` only if the analysis includes the panel's inelastic deformation."""
    t = (webs(s) * s.tw + (doublers or 0)).named("t_p")
    used = (given("α", 1 if c.lrfd else 1.6) * abs(axial) / (Fy * s.A)).named("αP/P_y")
    nominal = 0.6 * Fy * s.d * t
    if beam_depth is None:
        return c.available(nominal * greatest(1.4 - used, 0) if used > 0.4 else nominal, 0.9, 1.67)
    nominal *= 1 + 3 * s.bf * s.tf**2 / (beam_depth * s.d * t)
    return c.available(nominal * greatest(1.9 - 1.2 * used, 0) if used > 0.75 else nominal, 0.9, 1.67)


def wall_yield_lines(c: Calc, s: Section, Fy: Q, plate: Q, lb: Q, axial: Q) -> Q:
    """Manual part 9: a plate of thickness `plate`, along a box, pulling on the middle of its wall."""
    used = (axial / (s.A * (Fy if c.lrfd else 0.6 * Fy))).named("U")
    Qf, open_part = sqrt(greatest(1 - used**2, 0)).named("Q_f"), 1 - plate / s.bf
    return c.available(Fy * s.tf**2 / open_part * (2 * lb / s.bf + 4 * sqrt(open_part)) * Qf, 1.0, 1.5)


def web_shear(c: Calc, s: Section, Fy: Q) -> Q:
    """G2.1, for an unstiffened I shape."""
    slenderness, nominal = s.h / s.tw, 0.6 * Fy * s.d * s.tw
    if s.rolled and slenderness <= 2.24 * sqrt(c.E / Fy):
        return c.available(nominal, 1.0, 1.5, "V_n")
    Cv = least(1.1 * sqrt(5.34 * c.E / Fy) / slenderness, 1).named("C_v1")
    return c.available(nominal * Cv, 0.9, 1.67, "V_n")


def check_web(c: Calc, s: Section, Fy: Q, force: Q, lb: Q, end: Q | None = None) -> None:
    """J10.2 and J10.3, behind a plate or a bearing of length lb."""
    c.strength("web_yielding", WEB_YIELDING, "J10.2", force, web_yielding(c, s, Fy, lb, end))
    c.strength("web_crippling", WEB_CRIPPLING, "J10.3", force, web_crippling(c, s, Fy, lb, end))


class Stiffeners(Plate):
    """A pair of full-depth plates, or the diaphragm of a box."""

    width: Q | None = length(
        N_("Width of each"), "b_s", None, help=N_("Leave empty to reach the flange tips.")
    )
    clip: Q = length(N_("Corner clip"), "c_s", 25, least=0)

    def outstand(self, s: Section) -> Q:
        return self.width or ((s.bf - s.tw) / 2).named("b_s")

    def check(
        self, c: Calc, s: Section, force: Q, loaded_width: Q, loaded_thickness: Q, sides: int = 1
    ) -> None:
        """J10.8. `force` is what the member cannot take alone, at each of `sides` flanges."""
        Fy, t = self.yield_stress(c), self.thickness.named("t_s")
        if s.shape == "box":
            contact, along = s.bf - 2 * s.tw, s.d - 2 * s.tf
        else:
            width = self.outstand(s)
            # What stands out beyond the flange's tips bears on nothing.
            contact = 2 * greatest(min(width, (s.bf - s.tw) / 2) - self.clip, 0)
            along = greatest(s.d - 2 * s.tf - 2 * self.clip, 0)
            c.at_least("width", N_("Least width"), "J10.8", width + s.tw / 2, loaded_width / 3)
            c.at_least(
                "thickness", N_("Least thickness"), "J10.8", t, greatest(loaded_thickness / 2, width / 16)
            )
            c.strength("buckling", plates.BUCKLING, "J10.8", force, self._column(c, s, Fy, width))
        c.strength("yielding", plates.YIELDING, "J10.8", force, plates.tension_yielding(c, Fy, contact * t))
        c.strength(
            "shear",
            plates.SHEAR_YIELDING,
            "J10.8",
            sides * force,
            plates.shear_yielding(c, Fy, 2 * along * t),
        )

    def _column(self, c: Calc, s: Section, Fy: Q, width: Q) -> Q:
        """The plates alone, with no strip of web, over 0.75h."""
        return plates.compression(c, Fy, 2 * width * self.thickness, 2 * width + s.tw, 0.75 * s.h)
