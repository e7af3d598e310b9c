"""What a bolt must reach: its pretension, the verification of its lot, and the turn of its nut."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from inspections.rules.book import RuleBook
from qa_project.kit.messages import N_, Text, show_plainly
from qa_project.kit.numbers import INCH

TURN_OF_NUT, CALIBRATED_WRENCH, SNUG = "turn-of-nut", "calibrated-wrench", "snug-tight"
COMBINED = "combined"
PRETENSIONING = {
    TURN_OF_NUT: N_("Turn of nut"),
    CALIBRATED_WRENCH: N_("Calibrated wrench"),
    "indicator-washers": N_("Tension indicator washers"),
    "twist-off": N_("Twist-off bolts"),
    COMBINED: N_("Combined method"),
}
# These need a wrench, and the torque that it was set to.
TORQUED = (CALIBRATED_WRENCH, COMBINED)
TIGHTENING_METHODS = PRETENSIONING | {SNUG: N_("Snug tight only")}
PRETENSION_TABLES = ("bolt_pretension", "bolt_pretension_mabhas", "bolt_pretension_iso")
INCH_TABLE, KN_PER_KIP = "bolt_pretension_inch", Decimal("4.448222")
VERIFICATION_TABLE, TURN_TABLE = "bolt_verification", "bolt_turn"
TURN_TABLES = {TURN_OF_NUT: TURN_TABLE, COMBINED: "bolt_turn_combined"}
BOLT_FACT_LABELS = {
    "grade": N_("Bolt grade"),
    "diameter": N_("Bolt diameter"),
    "length": N_("Bolt length"),
    "method": N_("Tightening method"),
}


@dataclass(frozen=True, slots=True)
class BoltFacts:
    grade: str = ""
    diameter: Decimal | None = None
    length: Decimal | None = None
    method: str = ""
    sloped_faces: int = 0


@dataclass(frozen=True, slots=True)
class Turn:
    """In degrees from snug tight, or for the combined method from the initial torque."""

    nominal: Decimal
    least: Decimal
    most: Decimal

    def allows(self, degrees: Decimal | int) -> bool:
        """`most` guides the crew. Turning past it is no cause for rejection (RCSC 9.2.1 and 9.2.5)."""
        return degrees >= self.least


@dataclass(frozen=True, slots=True)
class Target:
    """A value is None where it does not apply, a fact is `missing`, or the bolt is `outside` the table."""

    pretension: Decimal | None = None
    test_tension: Decimal | None = None
    turn: Turn | None = None
    missing: tuple[str, ...] = ()
    outside: Text | None = None
    tables: tuple[str, ...] = ()


def inch_size(diameter: Decimal | int) -> Decimal | None:
    """In inches, for a diameter that is a whole number of eighths to the nearest tenth of a millimetre."""
    eighths = round(diameter * 8 / INCH)
    is_near = abs(diameter - eighths * INCH / 8) <= Decimal("0.05")
    return Decimal(eighths) / 8 if is_near and diameter % 1 else None


def size_name(diameter: Decimal | int) -> str:
    """Such as `M24` or `1-1/8"`."""
    inches = inch_size(diameter)
    return _in_inches(inches) if inches else f"M{Decimal(diameter).normalize():f}"


def bolt_name(diameter: Decimal, length: Decimal | None) -> str:
    """Such as `M24×90` or `3/4"×2-1/2"`."""
    if not length:
        return size_name(diameter)
    inches = inch_size(diameter) and inch_size(length)
    return f"{size_name(diameter)}×{_in_inches(inches) if inches else show_plainly(length)}"


def _in_inches(inches: Decimal) -> str:
    return "-".join(str(part) for part in divmod(Fraction(inches), 1) if part) + '"'


def target(book: RuleBook, bolt: BoltFacts) -> Target:
    turn_table = TURN_TABLES.get(bolt.method)
    needed = ["grade", "diameter", "method", *(["length"] if turn_table else [])]
    missing = tuple(fact for fact in needed if not getattr(bolt, fact))
    if bolt.method == SNUG or not bolt.grade or not bolt.diameter:
        return Target(missing=missing)
    found = _pretensions(book, bolt.grade, bolt.diameter)
    if not found:
        name = f"{size_name(bolt.diameter)} {bolt.grade}"
        outside = Text("Outside the table: no pretension is given for {bolt}.", bolt=name)
        return Target(missing=missing, outside=outside)
    table = max(found, key=lambda key: found[key])
    pretension = found[table]
    test_tension = pretension * _exact(book.tables[VERIFICATION_TABLE].values["times_pretension"])
    if table == INCH_TABLE:
        pretension, test_tension = round(pretension, 2), round(test_tension, 2)
    tables = (table, VERIFICATION_TABLE)
    if not turn_table or not bolt.length:
        return Target(pretension, test_tension, missing=missing, tables=tables)
    turn = _turn(book.tables[turn_table].values, bolt.diameter, bolt.length, bolt.sloped_faces)
    by_test = Text(
        "Outside the table: the turn for {bolt} must be found by test.",
        bolt=bolt_name(bolt.diameter, bolt.length),
    )
    return Target(pretension, test_tension, turn, missing, None if turn else by_test, (*tables, turn_table))


def _pretensions(book: RuleBook, grade: str, diameter: Decimal) -> dict[str, Decimal]:
    """In kN, by the table that gives it."""
    if inches := inch_size(diameter):
        kips = book.tables[INCH_TABLE].values.get(grade, {}).get(show_plainly(inches))
        return {INCH_TABLE: _exact(kips) * KN_PER_KIP} if kips else {}
    return {
        key: _exact(value)
        for key in PRETENSION_TABLES
        if key in book.tables and (value := book.tables[key].values.get(grade, {}).get(size_name(diameter)))
    }


def _turn(values: dict[str, Any], diameter: Decimal, length: Decimal, sloped_faces: int) -> Turn | None:
    if sloped_faces and "per_sloped_face" not in values:
        return None
    if inches := inch_size(diameter):
        diameter, length = inches * INCH, (inch_size(length) or 0) * INCH or length
    for diameters, degrees in zip(values["up_to_diameters"], values["degrees"], strict=True):
        if length <= _exact(diameters) * diameter:
            nominal = _exact(degrees) + sloped_faces * _exact(values.get("per_sloped_face", 0))
            under, over = _exact(values["tolerance_under"]), _exact(values["tolerance_over"])
            return Turn(nominal, nominal - under, nominal + over)
    return None


def assemblies_needed(book: RuleBook) -> int:
    return max(1, book.tables[VERIFICATION_TABLE].values["assemblies"])


def shortfall(book: RuleBook, test_tension: Decimal, tensions: Sequence[float | Decimal]) -> Text | None:
    """Why these measured tensions do not verify a lot, or None if they do."""
    if low := [tension for tension in map(_exact, tensions) if tension < test_tension]:
        return Text("An assembly reached {found} kN, below {least} kN.", found=min(low), least=test_tension)
    if len(tensions) < assemblies_needed(book):
        return Text("Test at least {count} assemblies.", count=assemblies_needed(book))
    return None


def _exact(value: float | Decimal) -> Decimal:
    return Decimal(str(value))
