"""Welds and the metal beside them. Strengths are available strengths."""

import math
from typing import Any

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC, MABHAS_1392
from design_checks.engine.inputs import Inputs, choice, length, require, stress
from design_checks.engine.limit_states.twin_units import SIXTEENTH, SLACK, is_up_to, lower_limit
from design_checks.engine.materials import ELECTRODES, Material
from design_checks.engine.quantity import PI, Q, constant, greatest, least, sin
from design_checks.engine.result import Weld
from qa_project.kit.messages import N_, Text

WELD, BASE_METAL = N_("Weld metal"), N_("Base metal at the weld")
# Table J2.3: the thinner part up to this thickness, and the least throat.
_LEAST_PJP_THROAT = ((6, 3), (13, 5), (19, 6), (38, 8), (57, 10), (152.4, 13))
_MABHAS_PJP_THROAT = ((6, 3), (12, 5), (20, 6), (40, 8), *_LEAST_PJP_THROAT[4:])
_STRENGTH_LEVELS = ("E60", "E70", "E80", "E90")
NO_ROOM = Text("There is no room for the welds.")


def leg_field(label: str = N_("Fillet leg"), default: Any = ...) -> Any:
    return length(label, "w", default, least=1, most=50)


class Welding(Inputs):
    """The filler metal. Mix it into a check's input."""

    electrode: str = choice(N_("Electrode"), ELECTRODES, "E70")
    Fexx: Q | None = stress(
        N_("Electrode strength"),
        "F_EXX",
        None,
        least=300,
        most=900,
        advanced=True,
        help=N_("Leave empty for the code's value."),
    )

    def filler(self, c: Calc) -> Q:
        # E70 is the default, so beside a typed strength it may mean only that no class was chosen.
        if self.Fexx and self.electrode != "E70":
            named = c.edition.data[f"electrode.{self.electrode}"].value
            problem = Text("This is not the strength of an {electrode} electrode.", electrode=self.electrode)
            require(abs(self.Fexx / named - 1) <= 0.1, "Fexx", problem)
        in_ksi = c.inch_pound and c.code == AISC and not c.is_corrected("electrode", self.electrode)
        return self.Fexx or c.data("electrode_ksi" if in_ksi else "electrode", self.electrode)

    def specify_weld(
        self, c: Calc, id: str, title: str, type: str, joint: str, thickness: Q, **more: Any
    ) -> None:
        """List a weld for inspection; `more` are the other attributes of `Weld`."""
        electrode = f"FEXX {self.Fexx.shown}" if self.Fexx else self.electrode
        about = {"id": id, "title": Text(title), "type": type, "joint": joint, "thickness": thickness}
        plain = {
            key: float(value) if isinstance(value, Q) else value for key, value in (about | more).items()
        }
        c.found.welds.append(Weld.model_validate(plain | {"electrode": electrode}))


def nominal_fillet(c: Calc, Fexx: Q, leg: Q, angle: float = 0, inspection: str = "tested") -> Q:
    """J2.4, per unit length, loaded at `angle` degrees to its axis."""
    strength = 0.6 * Fexx * (0.707 * leg).named("t_e")
    if c.code == MABHAS_1392:
        strength = c.data("weld_quality", inspection) * strength
    return (strength * (1 + 0.5 * sin(angle) ** 1.5) if angle else strength).named("r_n")


def fillet(c: Calc, Fexx: Q, leg: Q, length: Q, angle: float = 0, inspection: str = "tested") -> Q:
    return c.available(nominal_fillet(c, Fexx, leg, angle, inspection) * length, 0.75, 2.0)


def effective_length(leg: Q, length: Q) -> Q:
    """J2.2b, for an end-loaded fillet."""
    if length <= 100 * leg:
        return length
    return (180 * leg if length > 300 * leg else (1.2 - 0.002 * length / leg) * length).named("l_e")


def side_and_end_fillets(c: Calc, Fexx: Q, leg: Q, sides: Q, end: Q | None) -> Q:
    """J2.4(b)(2): a concentric group. `sides` is the total effective length along the load."""
    per_length = nominal_fillet(c, Fexx, leg)
    along = (per_length * sides).named("R_nwl")
    if end is None:
        return c.available(along, 0.75, 2.0)
    across = (per_length * end).named("R_nwt")
    return c.available(greatest(along + across, 0.85 * along + 1.5 * across), 0.75, 2.0)


def base_metal(c: Calc, steel: Material, t: Q, length: Q) -> Q:
    """J2.4 and J4.2: shear rupture along a weld."""
    return c.available(0.6 * steel.Fu * t * length, 0.75, 2.0)


def pjp_tension(c: Calc, Fexx: Q, area: Q) -> Q:
    """Table J2.5, normal to the weld's axis."""
    return c.available(0.6 * Fexx * area.named("A_we"), 0.8, 1.88)


def pjp_compression(c: Calc, Fexx: Q, area: Q) -> Q:
    """Table J2.5, in a joint not finished to bear."""
    return c.available(0.9 * Fexx * area.named("A_we"), 0.8, 1.88)


def weld_shear(c: Calc, Fexx: Q, area: Q) -> Q:
    """Table J2.5: a PJP weld on its throat, or a plug or slot weld on its faying area."""
    return c.available(0.6 * Fexx * area.named("A_we"), 0.75, 2.0)


def plug(c: Calc, Fexx: Q, diameter: Q, count: int = 1) -> Q:
    return weld_shear(c, Fexx, count * PI * diameter**2 / 4)


def least_fillet(c: Calc, thinner: Q) -> Q:
    """Table J2.4."""
    row = next((row for row in "123" if is_up_to(c, thinner, c.data("least_fillet_up_to", row))), "4")
    return c.data("least_fillet", row).named("w_min")


def check_fillet_size(c: Calc, leg: Q, thinner: Q, length: Q, edge: Q | None = None) -> None:
    """J2.2b. `edge` is the thickness of a part along whose edge the fillet runs."""
    smallest = least(lower_limit(c, leg, least_fillet(c, thinner)), thinner)
    c.at_least("least_fillet", N_("Least fillet size"), "Table J2.4", leg, smallest)
    if edge is not None:
        shoulder = lower_limit(c, edge - leg, constant(2, "mm"))
        largest = (edge if edge < 6 else edge - shoulder).named("w_max")
        c.at_most("greatest_fillet", N_("Greatest fillet size along an edge"), "J2.2b", leg, largest)
    c.at_least("fillet_length", N_("Least fillet length"), "J2.2b", length, 4 * leg)


def check_pjp_throat(c: Calc, throat: Q, thinner: Q) -> None:
    table = _LEAST_PJP_THROAT if c.code == AISC else _MABHAS_PJP_THROAT
    smallest = constant(next((size for limit, size in table if is_up_to(c, thinner, limit)), 16), "mm")
    c.at_least("least_throat", N_("Least PJP throat"), "Table J2.3", throat, lower_limit(c, throat, smallest))


def _least_plug(c: Calc, diameter: Q, t: Q) -> Q:
    """AISC rounds the hole up to an even millimetre, or to an odd sixteenth."""
    if c.code != AISC:
        return (t + 8).named("d_min")
    even = constant(2 * math.ceil(float(t + 8) / 2 - SLACK), "mm").named("d_min")
    odd = 2 * math.ceil((float(t) / SIXTEENTH + 4) / 2 - SLACK) + 1
    return lower_limit(c, diameter, even, odd / 16)


def check_plug_size(c: Calc, diameter: Q, depth: Q, t: Q, spacing: Q | None) -> None:
    """J2.3b. `t` is the part with the hole, and `depth` is how far it is filled."""
    smallest = _least_plug(c, diameter, t)
    c.at_least("least_plug", N_("Least plug diameter"), "J2.3b", diameter, smallest)
    largest = greatest(smallest + (2 * SIXTEENTH if c.code == AISC else 3), 2.25 * depth)
    c.at_most("greatest_plug", N_("Greatest plug diameter"), "J2.3b", diameter, largest)
    filled = t if t <= 16 else greatest(t / 2, lower_limit(c, depth, constant(16, "mm")))
    c.at_least("plug_depth", N_("Least plug depth"), "J2.3b", depth, filled)
    if spacing is not None:
        c.at_least("plug_spacing", N_("Least plug spacing"), "J2.3b", spacing, 4 * diameter)


def check_lap(c: Calc, lap: Q, thinner: Q) -> None:
    """J2.2b, for a lap with side welds. They keep it from opening, so Mabhas 10 sets it no least length."""
    if c.code == AISC:
        c.at_least("lap", N_("Least lap"), "J2.2b", lap, greatest(5 * thinner, 25))


def _matching_level(c: Calc, steel: Material, thin: bool) -> str | None:
    levels = _STRENGTH_LEVELS if thin else _STRENGTH_LEVELS[1:]
    return next((level for level in levels if steel.Fy <= c.data("filler_matches_Fy", level)), None)


def check_matching(c: Calc, Fexx: Q, steel: Material, thickness: Q | None = None) -> None:
    """J2.6: a CJP weld is as strong as the base metal only with matching filler.

    Give the weaker steel, and the thickest plate of it that is welded: E60 matches thin mild steel only.
    A steel of unusual Fu also needs filler within 8% of that, as E70 is of 520 MPa.
    """
    thin = thickness is None or is_up_to(c, thickness, c.data("filler_E60_thickness"))
    level = _matching_level(c, steel, thin)
    needed = greatest(c.data("filler_level", level), 0.92 * steel.Fu) if level else steel.Fu
    c.at_least("matching_filler", N_("Matching filler metal"), "J2.6", Fexx, needed)
    if thickness is None and level == "E60" and Fexx < c.data("filler_level", "E70"):
        c.not_checked(N_("Whether the steel is thin enough for E60 filler to match it."))


def check_overmatching(c: Calc, Fexx: Q, *steels: Material) -> None:
    """Table J2.5, note b: filler may be one level stronger than matching. Up to E80 it always is."""
    level = _matching_level(c, max(steels, key=lambda steel: steel.Fy), thin=False)
    if level and Fexx >= c.data("filler_level", "E90"):
        # Each level is 70 MPa above the last, and is sold up to 10 MPa above its least strength.
        most = c.data("filler_level", level) + 80
        c.at_most("overmatching_filler", N_("Greatest filler metal strength"), "Table J2.5", Fexx, most)
