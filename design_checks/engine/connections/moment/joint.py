"""What every seismic moment connection shares: its input, the hinge's demands, and the members.

AISC 358 is written for LRFD. In ASD the hinge's moment is divided by αs = 1.5, and Ω = 1.5/φ.
"""

from dataclasses import dataclass

from design_checks.engine.calc import Calc
from design_checks.engine.connections import drawing
from design_checks.engine.connections.moment.limits import FramedBeam
from design_checks.engine.inputs import count, flag, group, length, load, require
from design_checks.engine.limit_states import ductility, forces, plates, welds
from design_checks.engine.limit_states.forces import Stiffeners
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.quantity import Q, given, greatest, least
from design_checks.engine.result import ProtectedZone
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD, MOMENT
from qa_project.kit.messages import N_, Text

DUCTILE, NONDUCTILE = 1.0, 0.9  # φd and φn
CONFIRMED = ["bracing", "seismic_welds", "continuity_welds"]


@dataclass(frozen=True)
class Hinge:
    """Forces are at the level of the method's loads."""

    Sh: Q  # from the column face
    M: Q
    sway_shear: Q
    Vh: Q
    Mf: Q
    Vf: Q


class MomentJoint(Welding, FramedBeam):
    wu: Q = load(LINE_LOAD, N_("Gravity load on the beam, in the seismic combination"), "w_u", 0)
    Vg: Q = load(FORCE, N_("End shear from point loads"), "V_g", 0)
    Pu: Q | None = load(FORCE, N_("Column compression, with overstrength"), "P_r", None)
    panel_moment: Q | None = load(
        MOMENT,
        N_("Sum of the beams' moments from analysis"),
        "ΣM_u",
        None,
        advanced=True,
        help=N_(
            "For the panel zone of an ordinary or intermediate frame. Leave empty to use the hinges' moments."
        ),
    )
    beams: int = count(
        N_("Beams at the joint, in the frame's plane"),
        1,
        most=2,
        help=N_("A second beam is taken to be like the first."),
    )
    roof: bool = flag(N_("The column ends at this joint"))
    storey_height: Q | None = length(
        N_("Storey height"),
        "H",
        None,
        least=1000,
        help=N_("Leave empty to neglect the column's shear, which is safe."),
    )
    continuity: Stiffeners | None = group(N_("Continuity plates"), None)
    doubler: Q | None = length(N_("Thickness of each doubler"), "t_d", None, most=100)
    doublers: int = count(N_("Doublers"), 1, most=2)
    panel_modelled: bool = flag(
        N_("The analysis includes the panel zone's inelastic deformation"), advanced=True
    )

    @property
    def seismic_chapter(self) -> str:
        return {"OMF": "341 E1", "IMF": "341 E2", "SMF": "341 E3"}[self.frame]

    def start(self, c: Calc, type: str) -> None:
        self.check_limits(c, type)
        self.beam.section.props.require_shape("I")
        self.column.section.props.require_shape("I", "box", "cruciform")

    def hinge(self, c: Calc, clause: str, Sh: Q, Z: Q | None = None, Cpr: Q | None = None) -> Hinge:
        steel, Ry = self.beam.material(c), self.beam.expected_yield_ratio(c)
        require(2 * Sh < self.clear_span, "clear_span", Text("The span is too short for this beam."))
        if self.frame == "OMF":
            Cpr, clause = given("C_pr", 1.1), "341 E1.6b"
        elif Cpr is None:
            hardening = (steel.Fy + steel.Fu) / (2 * steel.Fy)
            Cpr = greatest(
                least(hardening, float(c.data("Cpr", "most"))), float(c.data("Cpr", "least"))
            ).named("C_pr")
        Mpr = (Cpr * Ry * steel.Fy * (Z or self.beam.section.props.Zx)).named("M_pr")
        M, Sh = Mpr if c.lrfd else (Mpr / c.alpha_s).named("M_h"), Sh.named("S_h")
        Lh = (self.clear_span - 2 * Sh).named("L_h")
        sway = (2 * M / Lh).named("V_E")
        Vh = (sway + self.wu * Lh / 2 + (self.Vg or 0)).named("V_h")
        Mf, Vf = (M + Vh * Sh).named("M_f"), (Vh + self.wu * Sh).named("V_u")
        c.step(N_("Demands from the plastic hinge"), clause, Mf, Vf)
        c.report(
            Z=self.beam.section.props.Zx, Cpr=Cpr, Ry=Ry, Mpr=Mpr, Sh=Sh, Lh=Lh, Vh=Vh, Mf=Mf, Mu=Mf, Vu=Vf
        )
        return Hinge(Sh, M, sway, Vh, Mf, Vf)

    def check_beam(self, c: Calc, hinge: Hinge, protected: Q, **fields: str) -> None:
        shear = forces.web_shear(c, self.beam.section.props, self.beam.yield_stress(c))
        c.strength("beam_shear", N_("Beam shear"), "G2.1", hinge.Vf, shear)
        details = N_(
            "Access holes, backing, weld tabs and filler toughness are detailed as the connection requires."
        )
        c.confirm("seismic_welds", details, f"{self.seismic_chapter}.6")
        c.out_of_scope(N_("The members' strength under the load combinations, and the storey drift."))
        if self.frame == "OMF":
            return
        bracing = N_("The beam is braced as a ductile member, and at the hinge unless a slab braces it.")
        c.confirm("bracing", bracing, "341 D1.2")
        c.report(protected_zone=protected)
        c.found.protected_zones.append(
            ProtectedZone(id="hinge", title=Text("Protected zone of the beam"), end=protected, fields=fields)
        )

    def check_compactness(self, c: Calc, beam_flange: Q | None = None) -> None:
        if self.frame == "OMF":
            return
        for id, title, member, axial, flange in (
            ("beam", N_("Beam"), self.beam, None, beam_flange),
            ("column", N_("Column"), self.column, self.Pu, None),
        ):
            expected = member.expected_yield_ratio(c) * member.yield_stress(c)
            with c.part(id, title):
                level = "high" if self.frame == "SMF" else "moderate"
                ductility.check_compactness(c, member.section.props, level, expected, axial, flange)

    def specify_cjp(
        self, c: Calc, id: str, title: str, t: Q, reach: Q, number: int = 1, *, critical: bool = True
    ) -> None:
        about = {
            "length": reach,
            "count": number,
            "demand_critical": critical,
            "transverse_tension": critical,
        }
        self.specify_weld(c, id, title, "CJP", "tee", t, **about)

    def check_welded_beam(self, c: Calc, hinge: Hinge, access_hole: Q) -> None:
        """Flanges and web are CJP welded straight to the column."""
        p, steel = self.beam.section.props, self.beam.material(c)
        web = (p.d - 2 * (p.tf + access_hole)).named("l_w")
        require(web > 0, "access_hole", Text("This does not fit within the beam's web."))
        c.strength(
            "web_weld",
            N_("Web between the access holes"),
            "J4.2",
            hinge.Vf,
            plates.shear_yielding(c, steel.Fy, web * p.tw),
        )
        c.at_least(
            "access_hole", N_("Least access hole height"), "J1.6", access_hole, least(greatest(p.tw, 19), 50)
        )
        welds.check_matching(c, self.filler(c), steel)
        self.specify_cjp(c, "flange_welds", N_("Beam flanges to the column"), p.tf, p.bf, 2)
        self.specify_cjp(c, "web_weld", N_("Beam web to the column"), p.tw, web)

    def draw_joint(self, reach: float, start: float = 0, lever: float = 0) -> Sketch:
        """The column and the beam in elevation. `lever` is between the flange forces, if not the flanges."""
        s, beam, column = Sketch(), self.beam.section.props, self.column.section.props
        end, half = float(reach) + 0.3 * beam.d, (lever or beam.ho) / 2
        drawing.column(s, column, 0, -beam.d, beam.d * (0.6 if self.roof else 1))
        if self.doubler:
            s.rect(column.tf - column.d, -half, column.d - 2 * column.tf, 2 * half, "plate")
        if self.continuity:
            t = self.continuity.thickness
            for level in (-half, half):
                s.rect(
                    column.tf - column.d,
                    level - t / 2,
                    column.d - 2 * column.tf,
                    t,
                    "hidden" if column.shape == "box" else "cut",
                )
        drawing.beam(s, beam, start, end)
        if self.frame != "OMF":
            s.rect(0, -beam.d / 2, reach, beam.d, "zone")
        s.dim_y([-beam.d / 2, beam.d / 2], end)
        s.dim_x([-column.d, 0], -beam.d)
        return s
