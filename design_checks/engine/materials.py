"""Steels and electrodes, by grade or by strength."""

from dataclasses import dataclass
from typing import ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.inputs import REQUIRED, Inputs, choice, group, length, number, require, stress
from design_checks.engine.quantity import Q
from design_checks.engine.sections import Section, SectionInput
from qa_project.kit.messages import N_, Text

GRADES = {grade: grade for grade in ("ST37", "ST52", "S235", "S275", "S355", "A36", "A572-50", "A992")}
ELECTRODES = {name: name for name in ("E60", "E70", "E80")}


@dataclass(frozen=True)
class Material:
    Fy: Q
    Fu: Q


class Steel(Inputs):
    """A grade, or strengths, which override the grade's. Mix it into any input that has one steel."""

    needs_Fu: ClassVar[bool] = True

    grade: str | None = choice(N_("Steel grade"), GRADES, None, help=N_("Or give the strengths."))
    Fy: Q | None = stress(N_("Yield stress"), "F_y", None, least=150, most=800)
    Fu: Q | None = stress(N_("Tensile strength"), "F_u", None, least=250, most=1000)

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.grade or self.Fy, "Fy", Text("Give a steel grade, or this strength."))
        require(
            self.grade or self.Fu or not self.needs_Fu, "Fu", Text("Give a steel grade, or this strength.")
        )
        if self.Fy and self.Fu:
            require(self.Fu >= self.Fy, "Fu", Text("The tensile strength cannot be below the yield stress."))

    def yield_stress(self, c: Calc) -> Q:
        return self.Fy or c.data("steel_Fy", self.grade or "")

    def material(self, c: Calc) -> Material:
        require(self.grade or self.Fu, "Fu", REQUIRED)
        Fy, Fu = self.yield_stress(c), self.Fu or c.data("steel_Fu", self.grade or "")
        if Fu < Fy:
            c.not_checked(Text("The tensile strength cannot be below the yield stress."))
        return Material(Fy, Fu)


class YieldSteel(Steel):
    """For a check that needs no tensile strength."""

    needs_Fu: ClassVar[bool] = False


class Plate(Steel):
    thickness: Q = length(N_("Thickness"), "t", least=2, most=300)


class Member(Steel):
    section: SectionInput = group(N_("Section"))


class SeismicMember(Member):
    Ry: Q | None = number(
        N_("Expected yield ratio"), "R_y", None, least=1, most=2, help=N_("Leave empty for the code's value.")
    )

    def expected_yield_ratio(self, c: Calc) -> Q:
        return self.Ry or expected_yield_ratio(c, self.section.props, self.yield_stress(c))


def _product_form(c: Calc, table: str, section: Section | None, Fy: Q) -> Q:
    form = "plate"
    if section and section.rolled:
        form = "hollow" if section.shape in ("box", "pipe") else "rolled"
    # AISC gives other ratios for steels like A36 than for those of 345 MPa.
    return c.data(table, f"{form}_mild" if Fy < 290 and c.has(table, f"{form}_mild") else form)


def expected_yield_ratio(c: Calc, section: Section | None, Fy: Q) -> Q:
    """Ry of a section, or of plate if there is none."""
    return _product_form(c, "Ry", section, Fy)


def expected_tensile_ratio(c: Calc, section: Section | None, Fy: Q) -> Q:
    return _product_form(c, "Rt", section, Fy)
