"""The concrete of a composite member, and the materials that chapter I covers."""

from design_checks.engine import units
from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC, MABHAS_1392, MABHAS_1401
from design_checks.engine.inputs import Inputs, quantity, stress
from design_checks.engine.quantity import Q, constant, sqrt
from qa_project.kit.messages import N_, Text

CODES = (MABHAS_1401, AISC, MABHAS_1392)
_LIGHTWEIGHT_BELOW = constant(2150, "kg/m³")


def outside(c: Calc, clause: str, what: str) -> Text:
    """The reason for `incomplete`. `what` is marked with N_."""
    return Text("Outside the scope of {clause}: {what}", clause=c.edition.cite(clause), what=Text(what))


class Concrete(Inputs):
    fc: Q = stress(N_("Concrete strength"), "f′_c", least=10, most=120)
    density: Q = quantity(units.DENSITY, N_("Density of the concrete"), "w_c", 2400, least=1440, most=2560)

    @property
    def lightweight(self) -> bool:
        return self.density < _LIGHTWEIGHT_BELOW

    def concrete_modulus(self, c: Calc) -> Q:
        w, fc = self.density.number_in("kg/m³"), self.fc.number_in("MPa")
        return (c.data("concrete_modulus") * w**1.5 * sqrt(fc) * constant(1, "MPa")).named("E_c")

    def check_materials(self, c: Calc, Fy: Q | None = None, bar_Fy: Q | None = None) -> None:
        strongest = c.data("composite_materials", "most_light_fc" if self.lightweight else "most_fc")
        if not c.data("composite_materials", "least_fc") <= self.fc <= strongest:
            c.not_checked(outside(c, "I1.3", N_("the strength of the concrete.")))
        if Fy and Fy > c.data("composite_materials", "most_Fy"):
            c.not_checked(outside(c, "I1.3", N_("the yield stress of the steel.")))
        if bar_Fy and bar_Fy > c.data("composite_materials", "most_bar_Fy"):
            c.not_checked(outside(c, "I1.3", N_("the yield stress of the bars.")))
