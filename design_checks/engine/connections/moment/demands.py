"""What a beam puts on the column: the forces of its plastic hinge, and how its flanges meet the face."""

from dataclasses import dataclass

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import length, quantity
from design_checks.engine.materials import SeismicMember
from design_checks.engine.quantity import Q, greatest, least
from design_checks.engine.units import FORCE, LINE_LOAD, MOMENT
from qa_project.kit.messages import N_

_AS_THE_FIRST = N_("Leave empty to take the first beam's.")


@dataclass(frozen=True)
class Hinge:
    """Forces are at the level of the method's loads."""

    Sh: Q  # from the column face
    M: Q
    sway_shear: Q
    Vh: Q
    Mf: Q
    Vf: Q

    def moment_at(self, distance: Q, *, hogging: bool = True) -> Q:
        """Carried `distance` towards the column. Gravity adds to a hogging moment, and relieves a sagging one."""
        return self.M + (self.Vh if hogging else 2 * self.sway_shear - self.Vh) * distance


@dataclass(frozen=True)
class FlangeLoad:
    """How the beam's flange, or its plate, meets the column."""

    lever: Q
    width: Q
    thickness: Q
    welded_web: bool = False
    end_plate: Q | None = None  # its thickness
    bolted_flange: Q | None = None  # what the column's flange can take from an end plate's bolts
    reinforcing_leg: Q | None = None  # of the fillet over a flange's weld to an end plate


@dataclass(frozen=True)
class Side:
    """One beam at the joint."""

    hinge: Hinge
    flange: FlangeLoad
    depth: Q
    web_depth: Q


def hardening(c: Calc, beam: SeismicMember) -> Q:
    steel = beam.material(c)
    ratio = (steel.Fy + steel.Fu) / (2 * steel.Fy)
    return greatest(least(ratio, float(c.data("Cpr", "most"))), float(c.data("Cpr", "least")))


def plastic_hinge(c: Calc, Mpr: Q, Sh: Q, span: Q, wu: Q, Vg: Q, tag: str = "") -> Hinge:
    """`tag` ends each symbol, to tell a second beam's from the first's."""
    M, Sh = Mpr if c.lrfd else (Mpr / c.alpha_s).named(f"M_h{tag}"), Sh.named(f"S_h{tag}")
    Lh = (span - 2 * Sh).named(f"L_h{tag}")
    sway = (2 * M / Lh).named(f"V_E{tag}")
    Vh = (sway + wu * Lh / 2 + (Vg or 0)).named(f"V_h{tag}")
    return Hinge(Sh, M, sway, Vh, (M + Vh * Sh).named(f"M_f{tag}"), (Vh + wu * Sh).named(f"V_u{tag}"))


class OtherBeam(SeismicMember):
    """An unlike beam on the column's far face, with the same type of connection."""

    clear_span: Q | None = length(N_("Clear span"), "L_cf2", None, most=100_000, help=_AS_THE_FIRST)
    wu: Q | None = quantity(
        LINE_LOAD,
        N_("Gravity load on the beam, in the seismic combination"),
        "w_u2",
        None,
        least=0,
        help=_AS_THE_FIRST,
    )
    Vg: Q | None = quantity(
        FORCE, N_("End shear from point loads"), "V_g2", None, least=0, help=_AS_THE_FIRST
    )
    hinge: Q | None = length(N_("From the column face to the hinge"), "S_h2", None, least=0)
    cut: Q | None = length(N_("Depth of the cut"), "c_2", None, help=N_("For a reduced beam section."))
    plate_width: Q | None = length(N_("Width of the beam's flange plate, if any"), "b_p2", None)
    plate_thickness: Q | None = length(N_("Thickness of the beam's flange plate, if any"), "t_p2", None)
    Mu: Q | None = quantity(
        MOMENT, N_("Moment"), "M_u2", None, least=0, help=N_("For a joint outside a seismic frame.")
    )

    @property
    def plastic_modulus(self) -> Q:
        p = self.section.props.tagged("2")
        return (p.Zx - 2 * self.cut * p.tf * (p.d - p.tf)).named("Z_RBS2") if self.cut else p.Zx

    def side(self, hinge: Hinge, welded_web: bool) -> Side:
        p, t = self.section.props.tagged("2"), self.plate_thickness
        flange = FlangeLoad(p.d + t if t else p.ho, self.plate_width or p.bf, t or p.tf, welded_web)
        return Side(hinge, flange, p.d, p.d - 2 * p.tf)
