"""Encased and filled columns under axial force, bending and shear (I2, I4, I5)."""

from typing import NamedTuple

from design_checks.engine.calc import Calc
from design_checks.engine.check import CheckInput, check
from design_checks.engine.composite.concrete import CODES, outside
from design_checks.engine.composite.cross_section import (
    ENCASED_EXAMPLE,
    FILLED_EXAMPLE,
    CompositeSection,
    EncasedSection,
)
from design_checks.engine.composite.strength import Strengths, with_length
from design_checks.engine.inputs import choice, length, load
from design_checks.engine.members.beams import combined_ratio
from design_checks.engine.members.modes import confirm_second_order, note_design_wall
from design_checks.engine.members.shear import check_shear, check_weak_shear
from design_checks.engine.plot import Curve, Plot
from design_checks.engine.quantity import Q, least
from design_checks.engine.sketch import Sketch
from design_checks.engine.units import FORCE, MOMENT
from qa_project.kit.messages import N_

_METHODS = {"simple": N_("Simple (chapter H)"), "plastic": N_("Plastic stress distribution")}
_WITH_COMPRESSION = N_("Compression with bending")


class _Available(NamedTuple):
    compression: Q
    tension: Q
    Mx: Q
    My: Q


@check(
    "filled_column",
    N_("Concrete-filled column"),
    "composite",
    codes=CODES,
    example={
        **FILLED_EXAMPLE,
        "KLx": 4000,
        "KLy": 4000,
        "Pu": 3200,
        "Mux": 260,
        "Muy": 60,
        "Vux": 150,
        "confirmed": ["second_order"],
    },
)
class FilledColumn(CompositeSection, CheckInput):
    KLx: Q = length(N_("Effective length about x"), "KL_x", most=100_000)
    KLy: Q = length(N_("Effective length about y"), "KL_y", most=100_000)
    interaction: str | None = choice(
        N_("Interaction method"),
        _METHODS,
        None,
        help=N_("Leave empty for the plastic method where the section allows it."),
    )
    Pu: Q = load(FORCE, N_("Compression"), "P_u")
    Tu: Q = load(FORCE, N_("Tension"), "T_u", 0)
    Mux: Q = load(MOMENT, N_("Moment about x"), "M_ux", 0, signed=True)
    Muy: Q = load(MOMENT, N_("Moment about y"), "M_uy", 0, signed=True)
    Vux: Q = load(FORCE, N_("Shear with bending about x"), "V_ux", 0, signed=True)
    Vuy: Q = load(FORCE, N_("Shear with bending about y"), "V_uy", 0, signed=True)

    def calculate(self, c: Calc) -> None:
        clause = "I2.2" if self.filled else "I2.1"
        self.check_scope(c, clause)
        self.check_reinforcement(c)
        note_design_wall(c, self.section.props)
        section = Strengths(c, self)
        Pno, _ = section.squash_load()
        Pe = least(section.euler_load("x", self.KLx), section.euler_load("y", self.KLy)).named("P_e")
        Pn = with_length(Pno, Pe).named("P_n")
        c.step(N_("Axial strength of the composite section"), f"{clause}b", Pn)
        Pc = c.available(Pn, 0.75, 2.0).named("P_c")
        Tc = c.available(section.tension(), 0.9, 1.67, "T_n").named("T_c")
        c.strength("compression", N_("Axial compression"), f"{clause}b", self.Pu, Pc)
        if self.Tu:
            c.strength("tension", N_("Axial tension"), f"{clause}c", self.Tu, Tc)
        c.report(Pno=Pno, Pe=Pe, Pn=Pn, phi_Pn=Pc)
        if self.Vux:
            with c.part("x", N_("Steel section, with bending about x")):
                check_shear(c, section.steel, section.Fy, self.Vux)
        if self.Vuy:
            with c.part("y", N_("Steel section, with bending about y")):
                check_weak_shear(c, section.steel, section.Fy, self.Vuy)
        Mnx, Mny = section.moment("x"), section.moment("y")
        c.step(N_("Flexural strength of the composite section"), "I3.4b" if self.filled else "I3.3", Mnx, Mny)
        c.report(Mnx=Mnx, Mny=Mny)
        Mcx, Mcy = c.available(Mnx, 0.9, 1.67).named("M_cx"), c.available(Mny, 0.9, 1.67).named("M_cy")
        available = _Available(Pc, Tc, Mcx, Mcy)
        curves = [self._simple_curve(available)]
        point_C = None
        if section.compact:
            PC = (section.C2 * self.fc * self.Ac).named("P_C")
            # One slenderness factor for all points: with its own, C would reach A in a long column.
            PnC = (PC * Pn / Pno).named("P_nC")
            point_C, MD = c.available(PnC, 0.75, 2.0).named("P_cC"), section.balanced_moment("x")
            c.report(PC=PC, Pn_C=PnC, MD=MD)
            curves.append(Curve(name="A–C–B", points=[(0, Pc), (Mcx, point_C), (Mcx, 0)]))
            nominal = [(0, Pno), (Mnx, PC), (MD, PC / 2), (Mnx, 0)]
            curves.append(Curve(name="Rn, KL = 0", points=nominal, dashed=True))
        self._check_interaction(c, available, point_C)
        self._plot(c, available, curves)
        confirm_second_order(c)
        c.out_of_scope(
            N_("Load transfer between steel and concrete, the construction stage, and seismic detailing.")
        )

    def _check_interaction(self, c: Calc, available: _Available, point_C: Q | None) -> None:
        if not (self.Mux or self.Muy):
            return
        bending = abs(self.Mux) / available.Mx + abs(self.Muy) / available.My
        simple = combined_ratio(self.Pu / available.compression, bending)
        c.report(ratio_simple=simple)
        if point_C:
            beyond = (self.Pu - point_C) / (available.compression - point_C)
            plastic = beyond + bending if self.Pu > point_C else bending
            c.report(ratio_plastic=plastic)
        elif self.interaction == "plastic":
            c.not_checked(outside(c, "I5", N_("the plastic method for a section that is not compact.")))
        if point_C and self.interaction != "simple":
            c.interaction("interaction", _WITH_COMPRESSION, "I5", plastic)
        else:
            c.interaction("interaction", _WITH_COMPRESSION, "H1.1", simple)
        if self.Tu:
            total = combined_ratio(self.Tu / available.tension, bending)
            c.interaction("tension_interaction", N_("Tension with bending"), "H1.2", total)

    def _simple_curve(self, available: _Available) -> Curve:
        P, T, M, _ = available
        points = [(0, P), (0.9 * M, 0.2 * P), (M, 0), (0.9 * M, -0.2 * T), (0, -T)]
        return Curve(name="H1", points=points)

    def _plot(self, c: Calc, available: _Available, curves: list[Curve]) -> None:
        # Both methods add the two moment ratios, so one equivalent moment places a biaxial load exactly.
        moment = abs(self.Mux) + abs(self.Muy) * available.Mx / available.My
        forces = [self.Pu] if not self.Tu else [-self.Tu, *([self.Pu] if self.Pu else [])]
        plot = Plot(
            title=N_("Axial force and moment interaction"),
            x_symbol="Mx + My·Mcx/Mcy",
            y_symbol="P",
            x_dimension=MOMENT.dimension,
            y_dimension=FORCE.dimension,
            curves=curves,
            points=[(moment, force) for force in forces],
        )
        c.found.plots.append(plot)

    def sketch(self) -> Sketch:
        return self.draw()


@check(
    "encased_column",
    N_("Concrete-encased column"),
    "composite",
    codes=CODES,
    example={
        **ENCASED_EXAMPLE,
        "KLx": 4200,
        "KLy": 4200,
        "Pu": 5200,
        "Mux": 380,
        "Muy": 80,
        "Vux": 180,
        "confirmed": ["reinforcement", "second_order"],
    },
)
class EncasedColumn(EncasedSection, FilledColumn):
    pass
