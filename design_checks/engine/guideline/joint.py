"""The column at a moment connection: panel zone, continuity plates and strong column (8-4 to 8-6)."""

from design_checks.engine.calc import Calc
from design_checks.engine.guideline.rules import GuidelineMember, check_compact, kgf, stop
from design_checks.engine.inputs import Inputs, choice, count, flag, group, length, load, quantity
from design_checks.engine.limit_states import forces
from design_checks.engine.quantity import Q, greatest, least, sqrt
from design_checks.engine.sections import Section
from design_checks.engine.units import FORCE, MODULUS
from qa_project.kit.messages import N_

_EXCEPTIONS = {
    "top": N_("One-storey building, or top storey"),
    "minor": N_("Columns with a small share of the shear"),
    "strong_storey": N_("A storey much stronger than the one above"),
}
_EXCEPTED = {
    "top": N_("The column is in a one-storey building, or in the top storey."),
    "minor": N_(
        "The excepted columns have at most 20% of the storey's shear strength, and 33% of their line's."
    ),
    "strong_storey": N_(
        "The storey's ratio of shear strength to demand is 50% above that of the storey over it."
    ),
}


class Doublers(Inputs):
    thickness: Q = length(N_("Thickness of each doubler"), "t_d", most=100)
    plug_welded: bool = flag(N_("They are plug welded or bolted to the web"))


class ContinuityPlates(Inputs):
    """Of the column's steel."""

    thickness: Q = length(N_("Thickness"), "t_s", most=200)
    width: Q | None = length(
        N_("Width of each"), "b_s", None, help=N_("Leave empty to reach the flange tips.")
    )
    flange_width: Q | None = length(N_("Width of the beam's flange plate, if any"), "b_p", None)
    flange_thickness: Q | None = length(N_("Thickness of the beam's flange plate, if any"), "t_p", None)


class Joint(Inputs):
    column: GuidelineMember = group(N_("Column"))
    Pu: Q = load(FORCE, N_("Compression in the column"), "P_c")
    beams: int = count(N_("Like beams at the joint, in this plane"), 1, most=2)
    columns: int = count(N_("Columns at the joint: below, or below and above"), 2, most=2)
    Z_above: Q | None = quantity(MODULUS, N_("Plastic modulus of the column above, if smaller"), "Z_ca", None)
    doublers: Doublers | None = group(N_("A pair of doublers"), None)
    continuity: ContinuityPlates | None = group(N_("Continuity plates"), None)
    exception: str | None = choice(N_("Exception to the strong-column rule"), _EXCEPTIONS, None)

    @property
    def column_depth(self) -> Q:
        return self.column.section.props.d.named("d_c")

    def check_column_section(self, c: Calc, seismic: bool) -> None:
        with c.part("column", N_("Column")):
            check_compact(c, self.column.section.props, self.column.yield_stress(c), seismic, self.Pu)

    def check_joint(
        self, c: Calc, beam: Section, Fyb: Q, force: Q, panel: str, continuity: str, optional: bool
    ) -> None:
        """`force` is the sum of the flange forces. `optional`: plates only if the column needs them."""
        s = self.column.symmetric(c, panel, "I", "box", "cruciform").tagged("c")
        with c.part("column", N_("Column")):
            Fy = self.column.checked_yield(c).named("F_yc")
        if s.shape == "box" and beam.bf > s.bf:
            c.not_checked(N_("A beam's flange that is wider than the column's face."))
        self._check_panel(c, s, Fy, beam, force, panel)
        if self.continuity:
            with c.part("continuity", N_("Continuity plates")):
                self._check_plates(c, self.continuity, s, Fy, beam, force, continuity)
        elif optional and s.shape != "box":
            self._check_without_plates(c, s, Fy, beam, Fyb)
        else:
            c.rule("continuity", N_("The joint has continuity plates"), continuity, False)

    def _check_panel(self, c: Calc, s: Section, Fy: Q, beam: Section, force: Q, clause: str) -> None:
        webs, added = forces.webs(s), self.doublers
        t = (webs * s.tw + (2 * added.thickness if added else 0)).named("t_cw")
        flanges = 3 * s.bf * s.tf**2 / (beam.d * s.d * t)
        Fv = (c.data("guideline_rebuilt", "panel_zone") * Fy * (1 + flanges)).named("F_v")
        c.strength("panel_zone", N_("Panel zone shear"), f"{clause}-1", (force / (s.d * t)).named("f_v"), Fv)
        if self.Pu > 0.5 * Fy * s.A:
            c.not_checked(stop(c, f"{clause}-1", N_("a panel zone with an axial stress over 0.5Fy.")).reason)
        thinnest = s.tw
        if added:
            thinnest = t / webs if added.plug_welded else least(s.tw, added.thickness)
            welds = N_(
                "The doublers are welded to the flanges and continuity plates for their share of the shear."
            )
            c.confirm("doubler_welds", welds, f"{clause}-2")
        needed = (((beam.d - 2 * beam.tf).named("d_z") + (s.d - 2 * s.tf).named("w_z")) / 90).named("t_z,min")
        c.at_least("panel_thickness", N_("Least panel zone thickness"), f"{clause}-3", thinnest, needed)

    def _check_plates(
        self, c: Calc, plates: ContinuityPlates, s: Section, Fy: Q, beam: Section, force: Q, clause: str
    ) -> None:
        t, box = plates.thickness, s.shape == "box"
        room = s.bf - 2 * s.tw if box else (s.bf - s.tw) / 2
        width = (least(plates.width, room) if plates.width else room).named("b_s")
        c.at_least(
            "thickness", N_("Thickness"), clause, t, greatest(beam.tf, plates.flange_thickness or beam.tf)
        )
        if box:
            c.at_least("width", N_("Width"), clause, width, room)
        else:
            c.at_least("width", N_("Width"), clause, 2 * width, plates.flange_width or beam.bf)
        limit = ((2150 if box else 800) / sqrt(kgf(Fy))).named("λ_max")
        c.at_most("slenderness", N_("Width to thickness"), clause, width / t, limit)
        strength = (c.data("allowable_stress", "shear") * Fy * 2 * t * (s.d - 2 * s.tf)).named("V_a")
        c.strength("shear", N_("Shear along the column's web"), clause, force, strength)
        welds = N_("The continuity plates fill the column's depth, and their welds carry the flange forces.")
        c.confirm("continuity_welds", welds, clause)

    def _check_without_plates(self, c: Calc, s: Section, Fy: Q, beam: Section, Fyb: Q) -> None:
        force = (1.8 * beam.bf * beam.tf * Fyb).named("P_bf")
        end = None if self.columns == 2 else 0 * s.d
        # 10-4 sets Pbf against nominal strengths, and this factor makes Ω 1.
        with c.resistance_factor(1.5):
            c.strength(
                "flange_bending",
                N_("Flange local bending"),
                "10-4",
                force,
                forces.flange_bending(c, s, Fy, end),
            )
            c.strength(
                "web_yielding",
                N_("Web local yielding"),
                "10-4",
                force,
                forces.web_yielding(c, s, Fy, beam.tf, end),
            )
            c.strength(
                "web_buckling",
                N_("Web compression buckling"),
                "10-4",
                force,
                forces.web_buckling(c, s, Fy, end),
            )

    def check_strong_column(self, c: Calc, beams: Q) -> None:
        s, Fy = self.column.section.props.tagged("c"), self.column.yield_stress(c).named("F_yc")
        fa = (self.Pu / s.A).named("f_a")
        above = least(self.Z_above or s.Zx, s.Zx) if self.columns == 2 else 0
        columns = ((s.Zx + above) * greatest(Fy - fa, 0)).named("ΣM*_pc")
        c.report(column_beam_ratio=columns / beams)
        excepted = self.exception == "strong_storey" or (self.exception and fa < 0.2 * Fy)
        if self.exception and excepted and columns < beams:
            c.confirm("strong_column_exception", _EXCEPTED[self.exception], "8-6")
            return
        if self.exception and not excepted:
            c.note(N_("The exception does not apply, because fa is not below 0.2Fy."))
        c.strength("strong_column", N_("Strong column, weak beam"), "8-6", beams, columns)
