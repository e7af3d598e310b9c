"""Welding procedures: heat input, least preheat, and whether a weld lies within one. Units are mm and °C."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from inspections.rules.book import RuleBook
from inspections.rules.facts import JOINTS, POSITIONS, WELD_TYPES
from inspections.rules.inches import limit_for, upper_end
from qa_project.kit.messages import N_, Text, show_plainly

PROCESSES = ("SMAW", "GMAW", "FCAW", "SAW", "GTAW")
Number = Decimal | int


@dataclass(frozen=True, slots=True)
class Span:
    """Both ends belong to it. `high` is None where there is no upper limit."""

    low: Number
    high: Number | None

    def __contains__(self, value: Number) -> bool:
        return self.low <= value and (self.high is None or value <= self.high)

    def holds_thickness(self, value: Number) -> bool:
        """A range that ends at 38 mm also holds 1½ in., and one that begins at 10 mm holds ⅜ in."""
        is_thick_enough = value >= limit_for(value, self.low)
        return is_thick_enough and (self.high is None or value <= limit_for(value, self.high))

    def __str__(self) -> str:
        low = show_plainly(self.low)
        return f"≥ {low}" if self.high is None else f"{low}–{show_plainly(self.high)}"


@dataclass(frozen=True, slots=True)
class Procedure:
    """The variables of one WPS revision that the rules read."""

    process: str
    weld_types: Collection[str]
    joints: Collection[str]
    positions: Collection[str]
    thickness: Span
    current: Span
    voltage: Span
    speed: Span  # mm/min
    preheat: int
    interpass: int  # the highest
    preheat_by_table: bool = False  # thicker parts take the table's value where it is higher
    low_hydrogen: bool = True
    high_strength: bool = False
    downhill: bool = False
    prequalified: bool = True
    toughness: int | None = None
    toughness_temperature: int | None = None
    toughness_warm: int | None = None  # at 21 °C


@dataclass(frozen=True, slots=True)
class Work:
    """What is welded. None or blank means that the record does not say."""

    type: str = ""
    joint: str = ""
    position: str = ""
    thickness: Decimal | None = None
    base_thickness: Decimal | None = None
    demand_critical: bool = False

    @property
    def thickest(self) -> Decimal | None:
        return max(filter(None, (self.thickness, self.base_thickness)), default=None)


def exact(value: float | Number) -> Decimal:
    return Decimal(str(value))


def heat_input(voltage: Number, current: Number, speed: Number) -> Decimal:
    """kJ/mm, from volts, amperes and mm/min."""
    return Decimal(60) * voltage * current / (1000 * speed)


def preheat_category(procedure: Procedure) -> str | None:
    """None where the table has no row for it."""
    if procedure.process == "GTAW":
        return None
    if procedure.process == "SMAW" and not procedure.low_hydrogen:
        return None if procedure.high_strength else "A"
    return "C" if procedure.high_strength else "B"


def least_preheat(book: RuleBook, procedure: Procedure, thickest: Number | None) -> Number | None:
    """By the table, or None outside it. A `thickest` of None stands for an unlimited thickness."""
    category = preheat_category(procedure)
    if category is None:
        return None
    table = book.tables["preheat-high-strength" if category == "C" else "preheat"].values
    ends = [upper_end(end) for end in table["up_to"]]
    return exact(table[category][-1 if thickest is None else bisect_left(ends, thickest)])


def required_preheat(book: RuleBook, procedure: Procedure, thickest: Number | None) -> Number:
    """What a reading must reach: the WPS's own value, or the table's where that is higher."""
    by_table = least_preheat(book, procedure, thickest)
    return procedure.preheat if by_table is None else max(exact(procedure.preheat), exact(by_table))


def is_demand_critical(stated: str, weld_type: str, connection: str) -> bool:
    """Unless the record says otherwise, a CJP weld of a beam to a column is taken to be."""
    return stated == "yes" if stated else (weld_type, connection) == ("CJP", "beam-to-column")


def suits_demand_critical(book: RuleBook, procedure: Procedure) -> bool:
    table = book.tables.get("wps-toughness")
    return table is None or (procedure.toughness_warm or 0) >= table.values["demand_critical"]["energy"]


def misfits(book: RuleBook, procedure: Procedure, work: Work) -> list[Text]:
    """Where the work lies outside the procedure. A fact that the work lacks is not judged."""
    found = [
        Text(sentence, value=Text(words[value]), allowed=named(allowed, words))
        for value, allowed, words, sentence in (
            (
                work.type,
                procedure.weld_types,
                WELD_TYPES,
                N_("The weld type is {value}; the WPS covers {allowed}."),
            ),
            (work.joint, procedure.joints, JOINTS, N_("The joint is {value}; the WPS covers {allowed}.")),
            (
                work.position,
                procedure.positions,
                POSITIONS,
                N_("The position is {value}; the WPS covers {allowed}."),
            ),
        )
        if value and value not in allowed
    ]
    if work.thickness is not None and not procedure.thickness.holds_thickness(work.thickness):
        found.append(
            Text(
                "The thickness is {value} mm; the WPS covers {span} mm.",
                value=work.thickness,
                span=str(procedure.thickness),
            )
        )
    # Within its range, the preheat was checked when the WPS was approved.
    elif work.thickest and work.thickest not in procedure.thickness and not procedure.preheat_by_table:
        needed = required_preheat(book, procedure, work.thickest)
        if needed > procedure.preheat:
            found.append(
                Text(
                    "A part of {thickest} mm needs a preheat of {needed} °C, and the WPS gives {given} °C.",
                    thickest=work.thickest,
                    needed=needed,
                    given=procedure.preheat,
                )
            )
    if work.demand_critical and not suits_demand_critical(book, procedure):
        found.append(
            Text(
                "A demand-critical weld needs filler of {energy} J at {temperature} °C.",
                **book.tables["wps-toughness"].values["demand_critical"],
            )
        )
    return found


def named(values: Collection[str], words: dict[str, str]) -> list[Text]:
    return [Text(label) for value, label in words.items() if value in values]
