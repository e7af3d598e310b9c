"""A member's flange and web under a concentrated force, with stiffeners and the panel zone."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.inputs import count, flag, group, length, load, require
from design_checks.engine.limit_states import forces, plates
from design_checks.engine.limit_states.forces import Stiffeners
from design_checks.engine.materials import YieldSteel
from design_checks.engine.quantity import Q, greatest, least
from design_checks.engine.sections import SectionInput, draw_section
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE
from qa_project.kit.messages import N_, Text


@check(
    "concentrated_force",
    N_("Concentrated force on a flange"),
    "component",
    example={"section": "IPB300", "grade": "ST37", "bearing_length": 20, "Tu": 400, "Pu": 400, "Vu": 350},
)
class ConcentratedForce(YieldSteel, CheckInput):
    section: SectionInput = group(N_("Section"))
    bearing_length: Q = length(N_("Bearing length"), "l_b", least=0)
    end_distance: Q | None = length(
        N_("Distance to the member's end"), "x", None, least=0, help=N_("Leave empty if it is far.")
    )
    both_flanges: bool = flag(N_("An equal force presses on the other flange"))
    unbraced_length: Q | None = length(
        N_("Unbraced length of the flanges"),
        "L_b",
        None,
        help=N_("Leave empty if both flanges are braced at the force."),
    )
    stiffeners: Stiffeners | None = group(N_("Stiffeners"), None)
    doubler: Q | None = length(N_("Total doubler thickness"), "t_d", None, most=200)
    doubler_plates: int = count(N_("Plates that make up this thickness"), 1, most=2, advanced=True)
    Tu: Q = load(FORCE, N_("Pull on the flange"), "T_u", 0)
    Pu: Q = load(FORCE, N_("Push on the flange"), "P_u", 0)
    Vu: Q = load(FORCE, N_("Panel zone shear"), "V_u", 0)
    axial: Q = load(FORCE, N_("Axial force in the member"), "P_r", 0)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.Tu or self.Pu or self.Vu, "Pu", Text("Give at least one load."))

    def calculate(self, c: Calc) -> None:
        s, Fy, lb, end = self.section.props, self.yield_stress(c), self.bearing_length, self.end_distance
        s.require_shape("I")
        found = [
            (
                "web_yielding",
                forces.WEB_YIELDING,
                "J10.2",
                max(self.Tu, self.Pu),
                forces.web_yielding(c, s, Fy, lb, end),
            )
        ]
        if self.Tu:
            found.append(
                (
                    "flange_bending",
                    forces.FLANGE_BENDING,
                    "J10.1",
                    self.Tu,
                    forces.flange_bending(c, s, Fy, end),
                )
            )
        if self.Pu:
            found.append(
                (
                    "web_crippling",
                    forces.WEB_CRIPPLING,
                    "J10.3",
                    self.Pu,
                    forces.web_crippling(c, s, Fy, lb, end),
                )
            )
        if self.Pu and self.both_flanges:
            found.append(
                ("web_buckling", forces.WEB_BUCKLING, "J10.5", self.Pu, forces.web_buckling(c, s, Fy, end))
            )
        if self.stiffeners:
            excess = greatest(
                *(demand - capacity.named(f"R_{clause}") for *_, clause, demand, capacity in found), 0
            )
            c.report(**{id: capacity for id, *_, capacity in found})
            with c.part("stiffener", N_("Stiffeners")):
                self.stiffeners.check(c, s, excess.named("R_st"), s.bf, least(lb, s.tf))
            c.confirm("stiffener_welds", N_("The stiffeners' welds develop the plates."), "J10.8")
        else:
            for state in found:
                c.strength(*state)
        # Stiffeners do not help a flange that is free to rotate, and nothing says that it is not.
        if (
            self.Pu
            and self.unbraced_length
            and (sway := forces.sidesway_buckling(c, s, self.unbraced_length, False, True))
        ):
            c.strength("sidesway_buckling", N_("Web sidesway buckling"), "J10.4", self.Pu, sway)
        if self.Vu:
            c.strength(
                "panel_zone",
                forces.PANEL_ZONE,
                "J10.6",
                self.Vu,
                forces.panel_zone(c, s, Fy, self.axial, self.doubler),
            )
            self._check_panel_buckling(c, Fy)
        self._check_end(c)
        if self.doubler:
            c.confirm(
                "doubler_welds",
                N_("The doublers are of the member's steel, and their welds develop them."),
                "J10.9",
            )
        c.out_of_scope(N_("The member's own bending, shear and axial strength."))

    def _check_panel_buckling(self, c: Calc, Fy: Q) -> None:
        """J10.6 takes the panel to yield, which a slender web or doubler does not (J10.9)."""
        s = self.section.props
        plies = [
            (s.tw, s.tw),
            *([(self.doubler, self.doubler / self.doubler_plates)] if self.doubler else []),
        ]
        factors = [plates.shear_buckling_factor(c, Fy, s.h / each, 5.34) for _, each in plies]
        if min(factors) < 1:
            worth = sum(Cv * total for Cv, (total, _) in zip(factors, plies, strict=True))
            strength = c.available(0.6 * Fy * s.d * worth, 0.9, 1.67, "V_n")
            c.strength("panel_buckling", plates.SHEAR_BUCKLING, "J10.9", self.Vu, strength)

    def _check_end(self, c: Calc) -> None:
        if self.end_distance is None:
            c.note(
                N_(
                    "The force is taken to be more than the member's depth, and 10 flange thicknesses, from its end."
                )
            )
        elif self.Pu and self.end_distance < self.section.props.d / 2 and not self.stiffeners:
            c.confirm("end_restrained", N_("The member's end is held against twisting."), "J10.7")
        if self.Pu and not self.unbraced_length:
            c.note(N_("Both flanges are taken to be braced at the force."))

    def sketch(self) -> Sketch:
        s, p, half = Sketch(), self.section.props, self.bearing_length / 2
        left = -(min(self.end_distance, 2 * p.d) if self.end_distance is not None else p.d)
        s.rect(left, -p.d / 2, p.d - left, p.d)
        s.rect(left, p.tf - p.d / 2, p.d - left, p.d - 2 * p.tf, "line")
        if self.stiffeners:
            s.rect(
                -self.stiffeners.thickness / 2,
                p.tf - p.d / 2,
                self.stiffeners.thickness,
                p.d - 2 * p.tf,
                "cut",
            )
        s.rect(-half, p.d / 2, 2 * half, p.d / 8, "plate")
        s.arrow(0, 0.625 * p.d, -90 if self.Pu else 90, "Pu" if self.Pu else "Tu", push=bool(self.Pu))
        s.dim_x([-half, half], -p.d / 2, -1, "lb")
        if self.end_distance and self.end_distance <= 2 * p.d:
            s.dim_x([left, 0], -p.d / 2, -2)
        return draw_section(p, s, 1.5 * p.d + p.bf / 2)
