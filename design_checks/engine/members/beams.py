"""Members in bending: beams, their webs, and beam-columns."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.inputs import group, load, number, require
from design_checks.engine.limit_states import plates
from design_checks.engine.materials import YieldSteel
from design_checks.engine.members import shear
from design_checks.engine.members.axial import MEMBER_CODES, MemberCheck
from design_checks.engine.members.compression import Buckling
from design_checks.engine.members.flexure import check_flexure, principal_modes
from design_checks.engine.members.gradient import Unbraced
from design_checks.engine.members.modes import confirm_second_order, limit_slenderness, record, uncovered
from design_checks.engine.members.shear import Stiffeners
from design_checks.engine.quantity import Q, given, greatest, hypot, sqrt
from design_checks.engine.sections import Section, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_, Text

_COMBINED = N_("Axial force with bending")
_LEFT_TO_OTHERS = N_("Deflection, vibration, concentrated forces and holes in the flanges.")


def combined_ratio(axial: Q, bending: Q) -> Q:
    """H1.1, from Pr/Pc and the sum of Mr/Mc."""
    return axial + Q(8) / 9 * bending if axial >= 0.2 else axial / 2 + bending


def check_interaction(c: Calc, axial: Q, bending: Q) -> None:
    total = combined_ratio(axial, bending)
    c.interaction("interaction", _COMBINED, "H1.1", total)
    c.report(interaction=total)


class Web(YieldSteel, MemberCheck):
    stiffeners: Stiffeners | None = group(N_("Transverse stiffeners"), None)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        open_web = self.section.props.shape in ("I", "channel")
        require(
            open_web or not self.stiffeners, "stiffeners", Text("Only an I shape or a channel takes these.")
        )

    def check_web(self, c: Calc, Fy: Q, Vu: Q) -> Q:
        p = self.profile
        if p.shape == "I" and not p.rolled:
            # A girder's web is a plate of its own, which thick flanges do not weaken.
            Fy = self.yield_stress(c, p.tw)
        nominal, available = shear.check_shear(c, p, Fy, Vu, self.stiffeners)
        c.report(Vn=nominal, phi_Vn=available)
        return available

    def sketch(self) -> Sketch:
        p = self.section.props
        sketch = draw_section(p)
        if s := self.stiffeners:
            left, bottom, height = p.bf + p.d / 2, p.y_bar - p.d, p.d - p.tf - p.tf_bottom
            sketch.origin(left, bottom)
            sketch.rect(0, 0, s.spacing + p.d, p.d)
            sketch.rect(0, p.tf_bottom, s.spacing + p.d, height)
            for x in (p.d / 2 - s.thickness, p.d / 2 + s.spacing):
                sketch.rect(x, p.tf_bottom, s.thickness, height, "cut")
            sketch.dim_x([p.d / 2, p.d / 2 + s.spacing], 0, -1, "a")
        return sketch


@check(
    "web_shear",
    N_("Web shear and stiffeners"),
    "member",
    codes=MEMBER_CODES,
    example={
        "section": {"shape": "I", "d": 740, "bf": 300, "tf": 10, "tw": 6},
        "stiffeners": {"spacing": 1500, "width": 100, "thickness": 8, "tension_field": True},
        **{"grade": "S235", "Vu": 350},
    },
)
class WebShear(Web):
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)

    def calculate(self, c: Calc) -> None:
        if self.section.props.shape not in shear.WEBBED:
            raise uncovered(c, "G2.1", self.section.props)
        Fy = self.yield_stress(c)
        shear.check_web_proportion(c, self.profile, Fy, self.stiffeners)
        self.check_web(c, Fy, self.Vu)
        self.check_joining(c)


class Bending(Unbraced, Web):
    Mu: Q = load(MOMENT, N_("Moment about x, positive with the top in compression"), "M_ux", signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)
    Muy: Q = load(MOMENT, N_("Moment about y"), "M_uy", 0, signed=True)
    Vuy: Q = load(FORCE, N_("Shear along the flanges"), "V_uy", 0, signed=True)
    torque: Q = load(MOMENT, N_("Torsion"), "T_u", 0, signed=True)

    @property
    def bends_sideways(self) -> bool:
        return bool(self.Muy or self.Vuy)

    def check_bending(self, c: Calc, Fy: Q, axial: Q | None = None) -> None:
        """Everything but the axial force, whose Pr/Pc is `axial`, and then the combinations."""
        p, bending, shears = self.profile, [], []
        # A beam reports its strengths even without a load; a strut needs no formula for bending.
        if self.Mu or axial is None:
            bending.append(self._check_strong_axis(c, p, Fy))
        if self.Mu or self.Vu or axial is None:
            shear.check_web_proportion(c, p, Fy, self.stiffeners)
        if self.Vu or axial is None:
            shears.append(abs(self.Vu) / self.check_web(c, Fy, self.Vu).named("V_c"))
        with c.part("weak", N_("About y")):
            if self.Muy:
                nominal, available = check_flexure(c, p, Fy, "y", self.Muy, self.Lb, given("C_b", 1))
                c.report(Mn=nominal, phi_Mn=available)
                bending.append(abs(self.Muy) / available.named("M_cy"))
        with c.part("weak", N_("Along the flanges")):
            if self.Vuy:
                nominal, available = shear.check_weak_shear(c, p, Fy, self.Vuy)
                c.report(Vn=nominal, phi_Vn=available)
                shears.append(abs(self.Vuy) / available.named("V_cy"))
        sheared = greatest(*shears) if shears else Q(0)
        if p.shape in ("pipe", "plate") and len(shears) == 2:
            sheared = hypot(*shears)
            c.interaction("resultant_shear", N_("Resultant shear"), "G1", sheared)
        self._combine(c, Fy, axial, bending, sheared)

    def _check_strong_axis(self, c: Calc, p: Section, Fy: Q) -> Q:
        """Returns Mr/Mc."""
        Cb = self.gradient_factor(c, p)
        if self.moment_diagram and self.moment_diagram.peak > 1.01 * abs(self.Mu):
            c.warn(N_("The diagram's peak is above the moment checked. Only the diagram's shape counts."))
        nominal, available = check_flexure(c, p, Fy, "x", self.Mu, self.Lb, Cb)
        c.report(Mn=nominal, phi_Mn=available)
        used = abs(self.Mu) / available.named("M_cx")
        if self.Mu and (share := self.reversed_share(p)):
            with c.part("reversed", N_("Reversed")):
                moment = (-self.Mu * share).named("M_r")
                used = max(used, abs(moment) / check_flexure(c, p, Fy, "x", moment, self.Lb, Cb)[1])
        if p.shape == "channel" and self.Lb and not self.torque:
            c.warn(
                N_(
                    "The channel is taken as loaded through its shear centre, or held against twist at its loads."
                )
            )
        if p.shape in ("I", "box") and not p.rolled:
            c.out_of_scope(N_("The welds between the flanges and the web."))
        return used

    def _combine(self, c: Calc, Fy: Q, axial: Q | None, bending: list[Q], sheared: Q) -> None:
        p, bent = self.profile, sum(bending[1:], bending[0]) if bending else Q(0)
        twisting = shear.check_torsion(c, p, Fy, self.torque) if self.torque else None
        if twisting and abs(self.torque) > 0.2 * twisting:
            total = (axial or 0) + bent + (sheared + abs(self.torque) / twisting) ** 2
            c.interaction("torsion_interaction", N_("Torsion with the other forces"), "H3.2", total)
        if sum(map(bool, (axial, self.Mu, self.Muy))) > 1:
            if p.shape == "angle":
                self._combine_on_an_angle(c, Fy, axial)
            else:
                check_interaction(c, axial or Q(0), bent)

    def _combine_on_an_angle(self, c: Calc, Fy: Q, axial: Q | None) -> None:
        """H2. The angle's orientation is not known, so the moments add on both principal axes."""
        moment, total = ((abs(self.Mu) + abs(self.Muy)) / sqrt(2)).named("M_r"), axial or Q(0)
        for axis, title in (
            ("w", N_("About the major principal axis")),
            ("z", N_("About the minor principal axis")),
        ):
            with c.part(axis, title):
                modes = principal_modes(c, self.profile, Fy, axis, self.Lb, self.Cb)
                total += moment / record(c, modes, moment, "M_n")[1].named(f"M_c{axis}")
        c.interaction("interaction", _COMBINED, "H2", total)
        c.report(interaction=total)


@check(
    "beam",
    N_("Beam or plate girder"),
    "member",
    codes=MEMBER_CODES,
    example={"section": "IPE300", "grade": "ST37", "Lb": 3000, "Cb": 1.14, "Mu": 100, "Vu": 90},
)
class Beam(Bending):
    def calculate(self, c: Calc) -> None:
        self.check_bending(c, self.yield_stress(c))
        self.check_joining(c)
        c.out_of_scope(_LEFT_TO_OTHERS)


@check(
    "beam_column",
    N_("Member under combined forces"),
    "member",
    codes=MEMBER_CODES,
    example={
        **{"section": "IPB300", "grade": "ST37", "KLx": 4000, "KLy": 4000, "Lb": 4000},
        **{"Pu": 1200, "Mu": 140, "Muy": 25, "Vu": 70, "Vuy": 12, "confirmed": ["second_order"]},
    },
)
class BeamColumn(Buckling, Bending):
    net_ratio: Q | None = number(
        N_("Effective net area over the gross area"),
        "A_e/A_g",
        None,
        most=1,
        help=N_("For rupture in tension."),
    )
    Pu: Q = load(FORCE, N_("Axial force, compression positive"), "P_u", signed=True)
    Mu: Q = load(MOMENT, N_("Moment about x, positive with the top in compression"), "M_ux", 0, signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", 0, signed=True)

    def calculate(self, c: Calc) -> None:
        p, Fy, axial, Pc = self.profile, self.yield_stress(c), None, None
        if self.Pu > 0:
            if self.Mu or self.Muy:
                confirm_second_order(c)
            Pc = self.check_compression(c, p, Fy, self.Pu).named("P_c")
            axial = self.Pu / Pc
        elif self.Pu < 0:
            with c.part("tension", N_("Tension")):
                axial = abs(self.Pu) / self._check_tension(c, p, Fy).named("P_c")
        self.check_bending(c, Fy, axial)
        self.check_joining(c, Pc)
        c.out_of_scope(_LEFT_TO_OTHERS)

    def _check_tension(self, c: Calc, p: Section, Fy: Q) -> Q:
        strengths = [plates.tension_yielding(c, Fy, p.A)]
        c.strength("yielding", plates.YIELDING, "D2", self.Pu, strengths[0])
        if not self.net_ratio:
            c.not_checked(
                N_("Rupture at holes or at the end connection: give the net area, or 1 if it is whole.")
            )
        if self.grade or self.Fu:
            strengths.append(plates.tension_rupture(c, self.material(c).Fu, (self.net_ratio or 1) * p.A))
            c.strength("rupture", plates.RUPTURE, "D2", self.Pu, strengths[1])
        else:
            c.not_checked(N_("Tensile rupture (D2): give a steel grade or the tensile strength."))
        ratio = self._longest / p.rz if p.shape == "angle" else max(self.KLx / p.rx, self.KLy / p.ry)
        limit_slenderness(c, "tension", ratio.named("L/r"))
        return min(strengths)
