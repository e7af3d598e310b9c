"""Steels and electrodes, by grade or by strength."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar

from design_checks.engine.calc import Calc
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import (
    LONGEST_TEXT,
    REQUIRED,
    Inputs,
    choice,
    group,
    length,
    number,
    require,
    stress,
)
from design_checks.engine.quantity import Q
from design_checks.engine.sections import Section, SectionInput
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key

GRADES = {
    grade: grade
    for grade in (
        *("ST37", "ST52", "S235", "S275", "S355", "A36", "A572-50", "A992"),
        *("A913-50", "A913-60", "A913-65", "A913-70", "A500-B", "A500-C", "A53-B"),
    )
}
ROD_GRADES = {grade: grade for grade in ("F1554-36", "F1554-55", "F1554-105")}
ELECTRODES = {name: name for name in ("E60", "E70", "E80")}
# The thicknesses, in mm, over which an edition may have a table such as `steel_Fy_over_40`.
THICKNESS_STEPS = (16, 40, 63, 80, 100)
# A strength typed in other units, or rounded as the sources do, is still the grade's.
_SAME_STRENGTH = 1.03
_ABOVE_GRADE = {
    "Fy": N_("The yield stress given, {Fy}, is above the {own} of {grade} at this thickness."),
    "Fu": N_("The tensile strength given, {Fu}, is above the {own} of {grade} at this thickness."),
}


@dataclass(frozen=True)
class Material:
    Fy: Q
    Fu: Q


def _grade_key(typed: str) -> str:
    return re.sub(r"^astm|grade|gr|[-.,]", "", match_key(typed[:LONGEST_TEXT]))


_GRADE_NAMES = {_grade_key(grade): grade for grade in (*GRADES, *ROD_GRADES)}


def grade_name(typed: str) -> str:
    """`ASTM A500 Gr. C` is `A500-C`. What names no grade is returned as it is."""
    return _GRADE_NAMES.get(_grade_key(typed), typed)


def grade_strength(c: Calc, strength: str, grade: str, thickness: float = 0) -> Q:
    """The least "Fy" or "Fu" that a grade's product standard promises at this thickness."""
    steps = [f"steel_{strength}_over_{step}" for step in THICKNESS_STEPS if thickness > step + 1e-6]
    tables = [table for table in steps if c.has(table, grade)]
    table, in_ksi = tables[-1] if tables else f"steel_{strength}", f"steel_{strength}_ksi"
    if c.inch_pound and c.has(in_ksi, grade) and not c.is_corrected(table, grade):
        table = in_ksi
    return c.data(table, grade)


def rod_material(c: Calc, grade: str) -> Material:
    return Material(grade_strength(c, "Fy", grade), grade_strength(c, "Fu", grade))


class Steel(Inputs):
    """A grade, or strengths, which override the grade's. Mix it into any input that has one steel."""

    needs_Fu: ClassVar[bool] = True

    grade: str | None = choice(N_("Steel grade"), GRADES, None, help=N_("Or give the strengths."))
    Fy: Q | None = stress(N_("Yield stress"), "F_y", None, least=150, most=800)
    Fu: Q | None = stress(N_("Tensile strength"), "F_u", None, least=250, most=1000)

    @classmethod
    def expand(cls, typed: Any) -> Any:
        typed = super().expand(typed)
        if isinstance(typed, dict) and isinstance(typed.get("grade"), str):
            return typed | {"grade": grade_name(typed["grade"])}
        return typed

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        require(self.grade or self.Fy, "Fy", Text("Give a steel grade, or this strength."))
        require(
            self.grade or self.Fu or not self.needs_Fu, "Fu", Text("Give a steel grade, or this strength.")
        )
        if self.Fy and self.Fu:
            require(self.Fu >= self.Fy, "Fu", Text("The tensile strength cannot be below the yield stress."))

    @property
    def thickest(self) -> float:
        """The thickness that sets the grade's strengths: of the `section`, or the field `thickness` or `t`."""
        if section := getattr(self, "section", None):
            p, cover = section.props, getattr(section, "cover_thickness", None) or 0
            return float(min(p.d, p.t) if p.shape == "plate" else max(p.tf, p.tf_bottom, p.tw, cover))
        return float(getattr(self, "thickness", None) or getattr(self, "t", None) or 0)

    def nominal_yield_stress(self, c: Calc) -> Q:
        """At any thickness: for a rule on which grades may be used."""
        return self.Fy or grade_strength(c, "Fy", self.grade or "")

    def yield_stress(self, c: Calc, thickness: float | None = None) -> Q:
        """Of its thickest part, or of a plate of this thickness."""
        if self.Fy:
            self._compare_with_grade(c, "Fy", self.Fy)
        else:
            self._require_listed_thickness(c)
        Fy = self.Fy or grade_strength(c, "Fy", self.grade or "", thickness or self.thickest)
        if Fy > (most := c.data("steel_most_Fy")):
            problem = N_("The code covers steel up to a yield stress of {most}, and this one has {Fy}.")
            c.not_checked(Text(problem, most=most.shown, Fy=Fy.shown))
        return Fy

    def _require_listed_thickness(self, c: Calc) -> None:
        grade, section = self.grade or "", getattr(self, "section", None)
        rolled_shape = (
            section and section.props.rolled and section.props.shape not in ("box", "pipe", "plate")
        )
        listed = c.edition.data.get(f"steel_thickest.{grade}")
        if not listed or self.thickest <= listed.value + 1e-6 or (rolled_shape and grade == "A572-50"):
            return
        if self.thickest > (most := c.data("steel_thickest", grade)) + 1e-6:
            problem = N_("{grade} has no listed strength over {most} thick. Give its yield stress.")
            c.not_checked(Text(problem, grade=grade, most=most.shown))

    def _compare_with_grade(self, c: Calc, strength: str, typed: Q) -> None:
        """The shop buys the grade, so a higher strength needs the engineer's word."""
        # Looked up aside, since the result does not rest on the grade's figure.
        own = grade_strength(Calc(c.edition), strength, self.grade, self.thickest) if self.grade else None
        if own and typed > _SAME_STRENGTH * own:
            c.warn(Text(_ABOVE_GRADE[strength], own=own.shown, grade=self.grade, **{strength: typed.shown}))
            statement = N_("The steel is specified with the strengths given, which are above its grade's.")
            c.confirm("stated_strength", statement, "A3.1")

    def material(self, c: Calc) -> Material:
        require(self.grade or self.Fu, "Fu", REQUIRED)
        Fy, Fu = self.yield_stress(c), self.Fu or grade_strength(c, "Fu", self.grade or "", self.thickest)
        if self.Fu:
            self._compare_with_grade(c, "Fu", self.Fu)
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
        self.confirm_low_Ry(c)
        return self.Ry or expected_yield_ratio(c, self.section.props, self.yield_stress(c))

    def confirm_low_Ry(self, c: Calc) -> None:
        if not self.Ry:
            return
        # AISC's ratios go by a grade that the input may not name, and none is below 1.1.
        aside = Calc(c.edition)
        listed = expected_yield_ratio(aside, self.section.props, self.yield_stress(aside))
        if (1.1 if c.code == AISC else listed) > self.Ry + 1e-9:
            statement = N_("Tests of this steel justify an expected yield ratio below the code's.")
            c.confirm("tested_Ry", statement, "341 A3.2")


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
