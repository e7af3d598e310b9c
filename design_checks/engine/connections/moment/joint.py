"""What every moment connection shares: its input, the hinge's demands, and the members.

AISC 358 is written for LRFD. In ASD the hinge's moment is divided by αs = 1.5, and Ω = 1.5/φ.
"""

from contextlib import AbstractContextManager, nullcontext
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.connections import drawing
from design_checks.engine.connections.moment.demands import Hinge, OtherBeam, Side, hardening, plastic_hinge
from design_checks.engine.connections.moment.limits import SHORT_SPAN, FramedBeam
from design_checks.engine.connections.moment.stiffening import ContinuityPlates
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, count, flag, group, length, load, require
from design_checks.engine.limit_states import ductility, forces, plates, welds
from design_checks.engine.limit_states.welds import Welding
from design_checks.engine.materials import Plate, SeismicMember, YieldSteel
from design_checks.engine.quantity import Q, constant, given, greatest, least
from design_checks.engine.result import ProtectedZone
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, LINE_LOAD, MOMENT
from qa_project.kit.messages import N_, Text

__all__ = ["CONFIRMED", "DUCTILE", "NONDUCTILE", "Hinge", "MomentJoint"]

DUCTILE, NONDUCTILE = 1.0, 0.9  # φd and φn
CONFIRMED = ["bracing", "seismic_welds", "continuity_welds"]
DESIGN_GUIDE = "AISC Design Guide 4"  # for end plates that are not prequalified
NOT_USED = Text("This is not used for this connection and frame.")
_NO_DOUBLER = Text("Give the doublers' thickness too.")
# Access holes are cut at least this high, and need not be higher than this (J1.6).
_ACCESS_HOLE = 19, 50
_SIZES_IN_A_LINE = 5


def in_one(*sentences: str) -> Text:
    first = Text(sentences[0])
    return Text("{first} {rest}", first=first, rest=in_one(*sentences[1:])) if sentences[1:] else first


class MomentJoint(Welding, FramedBeam):
    reduced: ClassVar[bool] = False  # the hinge is at a cut
    plated: ClassVar[bool] = False  # the flanges meet the column through plates

    wu: Q = load(LINE_LOAD, N_("Gravity load on the beam, in the seismic combination"), "w_u", 0)
    Vg: Q = load(FORCE, N_("End shear from point loads"), "V_g", 0)
    Pu: Q | None = load(FORCE, N_("Column compression, with overstrength"), "P_r", None)
    Muy: Q | None = load(
        MOMENT,
        N_("Column moment about its other axis"),
        "M_ry",
        None,
        advanced=True,
        help=N_("Where a second frame crosses at this column."),
    )
    panel_moment: Q | None = load(
        MOMENT,
        N_("Sum of the beams' moments from analysis"),
        "ΣM_u",
        None,
        advanced=True,
        help=N_(
            "For the panel zone of an ordinary frame, or an intermediate one under AISC. "
            "Leave empty to use the beams' own moments."
        ),
    )
    beams: int = count(
        N_("Beams at the joint, in the frame's plane"),
        1,
        most=2,
        help=N_("A second beam is taken to be like the first, unless it is described."),
    )
    other_beam: OtherBeam | None = group(N_("Unlike beam on the far side"), None)
    roof: bool = flag(N_("The column ends at this joint"))
    storey_height: Q | None = length(
        N_("Storey height"),
        "H",
        None,
        least=1000,
        help=N_("Leave empty to neglect the column's shear, which is safe."),
    )
    continuity: ContinuityPlates | None = group(N_("Continuity plates"), None)
    doubler: Q | None = length(N_("Thickness of each doubler"), "t_d", None, most=100)
    doublers: int = count(N_("Doublers"), 1, most=2)
    doubler_leg: Q | None = length(
        N_("Fillet leg of the doublers"),
        "w_d",
        None,
        least=1,
        most=50,
        advanced=True,
        help=N_("On all four edges. Leave empty to be told the size, and to confirm the welds."),
    )
    doubler_steel: YieldSteel | None = group(N_("Steel of the doublers"), None, advanced=True)
    panel_modelled: bool = flag(
        N_("The analysis includes the panel zone's inelastic deformation"), advanced=True
    )
    least_hardening: bool = flag(
        N_("An intermediate frame takes 1.1·Ry·Mp at the hinge"),
        advanced=True,
        help=N_("Mabhas 10 allows this in place of Cpr·Ry·Mp."),
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.doubler or not self.doubler_leg, "doubler_leg", _NO_DOUBLER)
        require(self.doubler or not self.doubler_steel, "doubler_steel", _NO_DOUBLER)
        require(self.frame == "IMF" or not self.least_hardening, "least_hardening", NOT_USED)
        if other := self.other_beam:
            p = other.section.props
            require(self.reduced or not other.cut, "other_beam.cut", NOT_USED)
            require(2 * (other.cut or 0) < p.bf - p.tw, "other_beam.cut", Text("The cut is too deep."))
            for key in ("plate_width", "plate_thickness"):
                require(
                    bool(getattr(other, key)) == self.plated,
                    f"other_beam.{key}",
                    REQUIRED if self.plated else NOT_USED,
                )
            require(
                (other.Mu is None) == self.seismic, "other_beam.Mu", NOT_USED if self.seismic else REQUIRED
            )

    @property
    def sides(self) -> int:
        return 2 if self.other_beam else self.beams

    @property
    def lever(self) -> Q:
        """Between the flange forces."""
        return self.beam.section.props.ho

    @property
    def seismic_chapter(self) -> str:
        return {"OMF": "341 E1", "IMF": "341 E2", "SMF": "341 E3"}[self.frame]

    @property
    def continuity_clause(self) -> str:
        return self.clause("341 E3.6f", "J10.8")

    def clause(self, prequalified: str, general: str) -> str:
        return prequalified if self.ductile else general

    def factor(self, c: Calc, phi: float) -> AbstractContextManager[None]:
        """φd and φn belong to prequalified connections. Any other keeps the usual factors."""
        return c.resistance_factor(phi) if self.ductile else nullcontext()

    def start(self, c: Calc, type: str) -> None:
        self.check_limits(c, type)
        self.beam.section.props.require_shape("I")
        self.column.section.props.require_shape("I", "box", "cruciform")
        if not self.seismic:
            return
        self.check_steels(c)
        title = N_("Least filler metal strength in a seismic frame")
        c.at_least("seismic_filler", title, "341 A3.4", self.filler(c), c.data("seismic_filler"))
        if not self.model_fields_set & {"wu", "Vg"}:
            c.confirm("no_gravity", N_("The beam carries no gravity load: none was given."), "358 2.4")

    def check_plate_steel(self, c: Calc, plate: Plate, clause: str) -> None:
        if self.ductile and c.code == AISC:
            most = c.data("seismic_Fy_most", "ductile")
            ductility.check_greatest_Fy(c, "steel", clause, plate.nominal_yield_stress(c), most)

    def _hardening(self, c: Calc, beam: SeismicMember, own: Q | None = None) -> Q:
        if self.least_hardening:
            require(c.code != AISC, "least_hardening", NOT_USED)
        if self.frame == "OMF" or self.least_hardening:
            return given("C_pr", 1.1)
        if self.frame == "IMF" and c.code != AISC:
            c.note(N_("Cpr is taken as in a special frame. Mabhas 10 lets an intermediate frame take 1.1."))
        return own or hardening(c, beam).named("C_pr")

    def own_hardening(self, c: Calc) -> Q | None:
        """Cpr, if the type has its own."""
        return None

    def hinge(self, c: Calc, clause: str, Sh: Q, Z: Q | None = None, Cpr: Q | None = None) -> Hinge:
        steel, Ry = self.beam.material(c), self.beam.expected_yield_ratio(c)
        require(2 * Sh < self.clear_span, "clear_span", SHORT_SPAN)
        Cpr = self._hardening(c, self.beam, Cpr or self.own_hardening(c))
        if self.frame == "OMF":
            # An ordinary frame's connection takes the beam's moment at the face.
            Sh, clause = Sh if self.reduced else constant(0, "mm"), "341 E1.6b"
        Mpr = (Cpr * Ry * steel.Fy * (Z or self.beam.section.props.Zx)).named("M_pr")
        hinge = plastic_hinge(c, Mpr, Sh, self.clear_span, self.wu, self.Vg)
        c.step(N_("Demands from the plastic hinge"), clause, hinge.Mf, hinge.Vf)
        c.report(Z=self.beam.section.props.Zx, Cpr=Cpr, Ry=Ry, Mpr=Mpr, Sh=Sh, Lh=self.clear_span - 2 * Sh)
        c.report(Vh=hinge.Vh, Mf=hinge.Mf, Mu=hinge.Mf, Vu=hinge.Vf)
        return hinge

    def other_side(self, c: Calc, first: Side) -> Side:
        if not (other := self.other_beam):
            return first
        other.section.props.require_shape("I")
        c.out_of_scope(N_("The other beam's own connection: run this check again with the beams exchanged."))
        with c.part("other_beam", N_("Other beam")):
            side = other.side(self.other_hinge(c, other, first.hinge), first.flange.welded_web)
        if self.continuity and abs(side.flange.lever - first.flange.lever) > self.continuity.thickness:
            statement = N_("Each flange of both beams has its own continuity plates, level or sloped.")
            c.confirm("unlike_depths", statement, self.continuity_clause)
        return side

    def panel_sides(self, c: Calc, sides: list[Side]) -> list[Side]:
        """The beams as they load the panel zone."""
        return sides

    def other_hinge(self, c: Calc, other: OtherBeam, first: Hinge) -> Hinge:
        require(other.hinge or not first.Sh, "other_beam.hinge", REQUIRED)
        Sh, span = other.hinge or constant(0, "mm"), other.clear_span or self.clear_span
        require(max(2 * Sh, other.section.props.d) < span, "other_beam.clear_span", SHORT_SPAN)
        ductility.check_steel(c, other, self.frame)
        Cpr = self._hardening(c, other, self.own_hardening(c)).named("C_pr2")
        expected = other.expected_yield_ratio(c).named("R_y2") * other.yield_stress(c).named("F_y2")
        Mpr = (Cpr * expected * other.plastic_modulus).named("M_pr2")
        wu, Vg = self.wu if other.wu is None else other.wu, self.Vg if other.Vg is None else other.Vg
        hinge = plastic_hinge(c, Mpr, Sh, span, wu, Vg, "2")
        c.step(N_("Demands from the plastic hinge"), "358 2.4", hinge.Mf)
        c.report(Mpr=Mpr, Mf=hinge.Mf)
        return hinge

    def _weld_details(self, c: Calc) -> Text:
        beam, column = self.beam.section.props, self.column.section.props
        sentences = [
            N_(
                "Access holes, backing, weld tabs and filler toughness are detailed as the connection requires."
            )
        ]
        if self.ductile and not (beam.rolled and column.rolled):
            sentences.append(N_("Near the joint, built-up members have the seam welds that it requires."))
        if self.ductile and c.code != AISC and column.tf >= 30:
            sentences.append(
                N_("The column's flange has certified through-thickness properties and toughness.")
            )
        return in_one(*sentences)

    def check_beam(self, c: Calc, hinge: Hinge, protected: Q, **fields: str) -> None:
        p, Fy = self.beam.section.props, self.beam.yield_stress(c)
        shear = forces.web_shear(c, p, Fy)
        if self.seismic and p.rolled and c.code != AISC:
            shear = (self.beam.expected_yield_ratio(c) * shear).named("V_e")
        c.strength("beam_shear", N_("Beam shear"), "G2.1", hinge.Vf, shear)
        c.out_of_scope(N_("The members' strength under the load combinations, and the storey drift."))
        if not self.seismic:
            return
        c.confirm("seismic_welds", self._weld_details(c), f"{self.seismic_chapter}.6")
        if not self.ductile:
            return
        c.out_of_scope(N_("Axial force in the beam."))
        bracing = [N_("The beam is braced as a ductile member, and at the hinge unless a slab braces it.")]
        if self.frame == "SMF":
            bracing.append(N_("The column's flanges are braced at the joint."))
        c.confirm("bracing", in_one(*bracing), "341 D1.2")
        c.report(protected_zone=protected)
        c.found.protected_zones.append(
            ProtectedZone(id="hinge", title=Text("Protected zone of the beam"), end=protected, fields=fields)
        )

    def check_compactness(self, c: Calc, beam_flange: Q | None = None) -> None:
        if not (self.ductile or (self.seismic and c.code != AISC)):
            return
        for id, title, member, axial, flange in (
            ("beam", N_("Beam"), self.beam, None, beam_flange),
            ("column", N_("Column"), self.column, self.Pu, None),
        ):
            p, Fy, crossed = member.section.props, member.yield_stress(c), bool(self.Muy)
            with c.part(id, title):
                if self.ductile:
                    level, expected = (
                        "high" if self.frame == "SMF" else "moderate",
                        member.expected_yield_ratio(c) * Fy,
                    )
                    ductility.check_compactness(c, p, level, expected, axial, flange, both_axes=crossed)
                else:
                    ductility.check_compact_flanges(c, p, Fy, both_axes=crossed)

    def specify_cjp(
        self, c: Calc, id: str, title: str, t: Q, reach: Q, number: int = 1, *, critical: bool = True
    ) -> None:
        about = {
            "length": reach,
            "count": number,
            "demand_critical": critical and self.seismic,
            "transverse_tension": critical,
        }
        self.specify_weld(c, id, title, "CJP", "tee", t, **about)

    def check_welded_flanges(self, c: Calc, access_hole: Q, width: Q | None = None) -> Q:
        """They are CJP welded straight to the column. Returns the web's length between the access holes."""
        p = self.beam.section.props
        web = (p.d - 2 * (p.tf + access_hole)).named("l_w")
        require(web > 0, "access_hole", Text("This does not fit within the beam's web."))
        lowest = least(greatest(p.tw, _ACCESS_HOLE[0]), _ACCESS_HOLE[1])
        c.at_least("access_hole", N_("Least access hole height"), "J1.6", access_hole, lowest)
        welds.check_matching(c, self.filler(c), self.beam.material(c), p.tf)
        self.specify_cjp(c, "flange_welds", N_("Beam flanges to the column"), p.tf, width or p.bf, 2)
        return web

    def check_welded_beam(self, c: Calc, hinge: Hinge, access_hole: Q, width: Q | None = None) -> None:
        """Flanges and web are CJP welded straight to the column. `width` is the flanges' there."""
        tw, web = self.beam.section.props.tw, self.check_welded_flanges(c, access_hole, width)
        strength = plates.shear_yielding(c, self.beam.yield_stress(c), web * tw)
        c.strength("web_weld", N_("Web between the access holes"), "J4.2", hinge.Vf, strength)
        self.specify_cjp(c, "web_weld", N_("Beam web to the column"), tw, web)

    def with_sizes(self, s: Sketch, **own: Q | None) -> Sketch:
        """Writes the connection's `own` thicknesses and legs below the drawing, then those of the column's plates."""
        column = {"td": self.doubler, "wd": self.doubler_leg}
        if plates := self.continuity:
            column = {"tc": plates.thickness, "wcf": plates.flange_leg, "wcw": plates.web_leg} | column
        sizes = [(name, size) for name, size in (own | column).items() if size]
        for start in range(0, len(sizes), _SIZES_IN_A_LINE):
            drawing.sizes(s, **dict(sizes[start : start + _SIZES_IN_A_LINE]))
        return s

    def draw_joint(self, reach: float, start: float = 0, lever: float = 0, end: float = 0) -> Sketch:
        """The column and the beam in elevation. `lever` is between the flange forces, if not the flanges."""
        s, beam, column = Sketch(), self.beam.section.props, self.column.section.props
        end, half, clear = (
            end or float(reach) + 0.3 * beam.d,
            (lever or beam.ho) / 2,
            column.d - 2 * column.tf,
        )
        drawing.column(s, column, 0, -beam.d, beam.d * (0.6 if self.roof else 1))
        if self.doubler:
            s.rect(column.tf - column.d, -half, clear, 2 * half, "plate")
        if self.continuity:
            t = self.continuity.thickness
            for level in (-half, half):
                s.rect(
                    column.tf - column.d,
                    level - t / 2,
                    clear,
                    t,
                    "hidden" if column.shape == "box" else "cut",
                )
        if self.sides == 2:
            # The beams' tops are level.
            other = (self.other_beam or self.beam).section.props
            s.origin(0, (beam.d - other.d) / 2)
            drawing.beam(s, other, -column.d, -column.d - 0.5 * beam.d)
            s.dim_y([-other.d / 2, other.d / 2], -column.d - 0.5 * beam.d, -1)
            s.origin(0, 0)
        drawing.beam(s, beam, start, end)
        if self.ductile:
            s.rect(0, -beam.d / 2, reach, beam.d, "zone")
        s.dim_y([-beam.d / 2, beam.d / 2], end)
        s.dim_x([-column.d, 0], -beam.d)
        return s
