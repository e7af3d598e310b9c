"""A material certificate's values against the rule book's limits. A missing value is never a pass."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any

from inspections.rules.book import RuleBook, Table
from qa_project.kit.messages import N_, Text, show_plainly

# Megapascals in one of each.
STRESS_UNITS = {"MPa": Decimal(1), "kgf/cm²": Decimal("0.0980665"), "ksi": Decimal("6.894757")}
# AWS D1.1 gives a stud's limits in both units.
_STUD_KSI = {Decimal(350): Decimal(51), Decimal(450): Decimal(65)}
BOLT_GRADES = ("A325", "A490", "8.8", "10.9", "A307", "4.6", "5.6", "6.8")
HEAT, CONSUMABLE, BOLTS, STUDS = "heat", "consumable", "bolts", "studs"
TABLES = {HEAT: "steel_limits", CONSUMABLE: "weld_metal_limits", BOLTS: "bolt_limits", STUDS: "stud_limits"}


class Outcome(StrEnum):
    FAILS = "fails"
    UNCHECKED = "unchecked"
    MEETS = "meets"
    NO_LIMITS = "no_limits"  # the rule book sets none for this kind


@dataclass(frozen=True, slots=True)
class MaterialFacts:
    kind: str
    grade: str = ""
    thickness: Decimal | None = None
    anchor_rods: bool = False
    stress_unit: str = "MPa"
    specified_fy: Decimal | None = None
    fy: Decimal | None = None
    fu: Decimal | None = None
    elongation: Decimal | None = None
    charpy_joules: Decimal | None = None
    charpy_celsius: Decimal | None = None
    warm_charpy_joules: Decimal | None = None
    warm_charpy_celsius: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Check:
    title: str
    outcome: Outcome
    found: str  # blank where the certificate gives nothing
    limit: str

    @property
    def text(self) -> Text:
        if self.outcome == Outcome.UNCHECKED:
            return Text("{what} is not shown to be {limit}", what=Text(self.title), limit=self.limit)
        return Text(
            "{what} is {found}, and must be {limit}",
            what=Text(self.title),
            found=self.found,
            limit=self.limit,
        )


def table_for(kind: str, book: RuleBook) -> Table | None:
    return book.tables.get(TABLES[kind])


def check_material(facts: MaterialFacts, book: RuleBook, *, demand_critical: bool = False) -> list[Check]:
    """`demand_critical` adds the warm Charpy test that some welds ask of their filler."""
    table = table_for(facts.kind, book)
    if table is None:
        return []
    if facts.kind == BOLTS:
        grades = table.values["grades"]
        passes = facts.grade in grades if facts.grade else None
        return [Check(N_("Grade or class"), _outcome(passes), facts.grade, " / ".join(grades))]
    limits = {name: Decimal(str(value)) for name, value in table.values.items()}
    if facts.kind == CONSUMABLE:
        checks = [_charpy(N_("Toughness"), facts, limits["cold_joules"], limits["cold_celsius"])]
        if demand_critical:
            title = N_("Toughness for moment connections")
            checks.append(_charpy(title, facts, limits["warm_joules"], limits["warm_celsius"]))
        return checks
    return list(_steel(facts, limits) if facts.kind == HEAT else _studs(facts, limits))


def outcome_of(checks: Iterable[Check]) -> Outcome:
    found = {check.outcome for check in checks}
    return next((outcome for outcome in Outcome if outcome in found), Outcome.NO_LIMITS)


def _steel(facts: MaterialFacts, limits: dict[str, Decimal]) -> Iterator[Check]:
    most = limits["most_fy_of_anchor_rods" if facts.anchor_rods else "most_fy"]
    # The limits are on the grade's specified strength. Where that is not given, the tested one stands for it.
    fy, unit = facts.specified_fy or facts.fy, facts.stress_unit
    title = N_("Specified yield strength") if facts.specified_fy else N_("Yield strength, Fy")
    yield _stress(title, fy, unit, "kgf/cm²", limits["least_fy"], most)
    if facts.specified_fy:
        yield _stress(N_("Yield strength, Fy"), facts.fy, unit, unit, facts.specified_fy)
    least = limits["least_fu_over_fy"]
    if fy and facts.fu:
        # Rounded down, so that a ratio just short of the limit is not shown as equal to it.
        ratio = (facts.fu / fy * 1000) // 1 / 1000
        yield Check("Fu / Fy", _outcome(facts.fu >= least * fy), _shown(ratio), f"≥ {_shown(least)}")
    else:
        yield Check("Fu / Fy", Outcome.UNCHECKED, "", f"≥ {_shown(least)}")
    yield _elongation(facts, limits["least_elongation"])
    if facts.thickness is None or facts.thickness > limits["charpy_over_thickness"]:
        toughness = _charpy(N_("Toughness"), facts, limits["charpy_joules"], limits["charpy_celsius"])
        if facts.thickness is None and toughness.outcome != Outcome.MEETS:
            yield Check(
                N_("Thickness"), Outcome.UNCHECKED, "", f"≤ {_shown(limits['charpy_over_thickness'], 'mm')}"
            )
        else:
            yield toughness


def _studs(facts: MaterialFacts, limits: dict[str, Decimal]) -> Iterator[Check]:
    for title, found, least in (
        (N_("Yield strength, Fy"), facts.fy, limits["least_fy"]),
        (N_("Tensile strength, Fu"), facts.fu, limits["least_fu"]),
    ):
        if facts.stress_unit == "ksi" and least in _STUD_KSI:
            yield _stress(title, found, "ksi", "ksi", _STUD_KSI[least])
        else:
            yield _stress(title, found, facts.stress_unit, "MPa", least)
    yield _elongation(facts, limits["least_elongation"])


def _elongation(facts: MaterialFacts, least: Decimal) -> Check:
    passes = None if facts.elongation is None else facts.elongation >= least
    return Check(N_("Elongation"), _outcome(passes), _shown(facts.elongation, "%"), f"≥ {_shown(least, '%')}")


def _stress(
    title: str, value: Decimal | None, unit: str, limit_unit: str, least: Decimal, most: Decimal | None = None
) -> Check:
    limit = f"{_shown(least)}–{_shown(most, limit_unit)}" if most else f"≥ {_shown(least, limit_unit)}"
    if value is None:
        return Check(title, Outcome.UNCHECKED, "", limit)
    converted = value * STRESS_UNITS[unit] / STRESS_UNITS[limit_unit]
    found = _shown(value, unit) + (
        "" if unit == limit_unit else f" = {_shown(round(converted, 1), limit_unit)}"
    )
    return Check(title, _outcome(converted >= least and (most is None or converted <= most)), found, limit)


def _charpy(title: str, facts: MaterialFacts, joules: Decimal, celsius: Decimal) -> Check:
    """Toughness rises with temperature. So a colder pass proves the limit and a warmer failure refutes it."""
    given = [
        (facts.charpy_joules, facts.charpy_celsius),
        (facts.warm_charpy_joules, facts.warm_charpy_celsius),
    ]
    tests = [(energy, heat) for energy, heat in given if energy is not None and heat is not None]
    refuting = [test for test in tests if test[0] < joules and test[1] >= celsius]
    proving = [test for test in tests if test[0] >= joules and test[1] <= celsius]
    outcome = Outcome.FAILS if refuting else Outcome.MEETS if proving else Outcome.UNCHECKED
    found = "; ".join(_test(*test) for test in refuting or proving or tests)
    return Check(title, outcome, found, f"≥ {_test(joules, celsius)}")


def _test(joules: Decimal, celsius: Decimal) -> str:
    return f"{_shown(joules, 'J')} @ {_shown(celsius, '°C')}"


def _outcome(passes: bool | None) -> Outcome:
    return Outcome.UNCHECKED if passes is None else Outcome.MEETS if passes else Outcome.FAILS


def _shown(value: Any, unit: str = "") -> str:
    return "" if value is None else f"{show_plainly(value)} {unit}".strip()
