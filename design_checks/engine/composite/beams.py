"""Encased and filled beams, bent about x (I3.3, I3.4, I4.1)."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.composite.concrete import CODES
from design_checks.engine.composite.connectors import ConnectorGroup
from design_checks.engine.composite.cross_section import CompositeSection, EncasedSection
from design_checks.engine.composite.strength import Strengths
from design_checks.engine.inputs import group, load
from design_checks.engine.members.shear import check_shear
from design_checks.engine.quantity import Q
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_


@check(
    "filled_beam",
    N_("Concrete-filled beam"),
    "composite",
    codes=CODES,
    example={
        "section": {"shape": "box", "d": 400, "b": 250, "t": 8},
        "grade": "ST37",
        "fc": 30,
        "Mu": 280,
        "Vu": 200,
    },
)
class FilledBeam(CompositeSection, CheckInput):
    Mu: Q = load(MOMENT, N_("Moment about x"), "M_u", signed=True)
    Vu: Q = load(FORCE, N_("Shear"), "V_u", signed=True)

    def calculate(self, c: Calc) -> None:
        clause = "I3.4" if self.filled else "I3.3"
        self.check_scope(c, clause)
        self.check_reinforcement(c)
        section = Strengths(c, self)
        check_shear(c, section.steel, section.Fy, self.Vu)
        Mn = self.nominal_moment(c, section)
        strength = c.available(Mn, 0.9, 1.67)
        c.strength("flexure", N_("Flexural strength of the composite section"), clause, self.Mu, strength)
        c.report(Mn=Mn, phi_Mn=strength)
        c.out_of_scope(N_("Deflection, and the steel beam before the concrete hardens."))

    def nominal_moment(self, c: Calc, section: Strengths) -> Q:
        return section.moment("x")

    def sketch(self) -> Sketch:
        return self.draw()


@check(
    "encased_beam",
    N_("Concrete-encased beam"),
    "composite",
    codes=CODES,
    example={
        "section": "IPE400",
        "grade": "ST37",
        "fc": 30,
        "encasement": {"width": 400, "depth": 600, "tie_diameter": 10, "tie_spacing": 200},
        "bars": {"number": 4, "diameter": 20, "edge": 55},
        "connectors": {"diameter": 16, "height": 80, "spacing": 200, "number": 32},
        "Mu": 460,
        "Vu": 260,
        "confirmed": ["reinforcement", "connector_layout", "no_breakout"],
    },
)
class EncasedBeam(EncasedSection, FilledBeam):
    connectors: ConnectorGroup | None = group(
        N_("Connectors between the greatest and zero moment"),
        None,
        help=N_("Without them, only the steel section's plastic moment counts."),
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        if self.connectors:
            self.connectors.refuse_misfit(self)

    def nominal_moment(self, c: Calc, section: Strengths) -> Q:
        if not self.connectors:
            return (section.Fy * section.steel.Zx).named("M_n")
        force = c.available(section.steel_force("x"), 0.9, 1.67, "V′_n")
        strength = self.connectors.group_strength(c, self)
        c.strength("connectors", N_("Shear connectors"), "I8.3", force, strength)
        return section.moment("x")
