"""What a bolt must reach: its pretension, the verification of its lot, and the turn of its nut."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from inspections.rules.book import RuleBook
from qa_project.kit.messages import N_, Text

TURN_OF_NUT, CALIBRATED_WRENCH, SNUG = "turn-of-nut", "calibrated-wrench", "snug-tight"
PRETENSIONING = {
    TURN_OF_NUT: N_("Turn of nut"),
    CALIBRATED_WRENCH: N_("Calibrated wrench"),
    "indicator-washers": N_("Tension indicator washers"),
    "twist-off": N_("Twist-off bolts"),
}
TIGHTENING_METHODS = PRETENSIONING | {SNUG: N_("Snug tight only")}
PRETENSION_TABLES = ("bolt_pretension", "bolt_pretension_iso")
VERIFICATION_TABLE, TURN_TABLE = "bolt_verification", "bolt_turn"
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
    """In degrees from snug tight."""

    nominal: Decimal
    least: Decimal
    most: Decimal

    def allows(self, degrees: Decimal | int) -> bool:
        return self.least <= degrees <= self.most


@dataclass(frozen=True, slots=True)
class Target:
    """A value is None where it does not apply, a fact is `missing`, or the bolt is `outside` the table."""

    pretension: Decimal | None = None
    test_tension: Decimal | None = None
    turn: Turn | None = None
    missing: tuple[str, ...] = ()
    outside: Text | None = None
    tables: tuple[str, ...] = ()


def size_name(diameter: Decimal | int) -> str:
    return f"M{Decimal(diameter).normalize():f}"


def target(book: RuleBook, bolt: BoltFacts) -> Target:
    needed = ["grade", "diameter", "method", *(["length"] if bolt.method == TURN_OF_NUT else [])]
    missing = tuple(fact for fact in needed if not getattr(bolt, fact))
    if bolt.method == SNUG or not bolt.grade or not bolt.diameter:
        return Target(missing=missing)
    size = size_name(bolt.diameter)
    table = next(
        (key for key in PRETENSION_TABLES if size in book.tables[key].values.get(bolt.grade, ())), ""
    )
    if not table:
        outside = Text("Outside the table: no pretension is given for {bolt}.", bolt=f"{size} {bolt.grade}")
        return Target(missing=missing, outside=outside)
    pretension = _exact(book.tables[table].values[bolt.grade][size])
    test_tension = pretension * _exact(book.tables[VERIFICATION_TABLE].values["times_pretension"])
    tables = (table, VERIFICATION_TABLE)
    if bolt.method != TURN_OF_NUT or not bolt.length:
        return Target(pretension, test_tension, missing=missing, tables=tables)
    turn = _turn(book, bolt.diameter, bolt.length, bolt.sloped_faces)
    too_long = Text(
        "Outside the table: the turn for {bolt} must be found by test.",
        bolt=f"{size}×{bolt.length.normalize():f}",
    )
    return Target(pretension, test_tension, turn, missing, None if turn else too_long, (*tables, TURN_TABLE))


def _turn(book: RuleBook, diameter: Decimal, length: Decimal, sloped_faces: int) -> Turn | None:
    values = book.tables[TURN_TABLE].values
    for diameters, degrees in zip(values["up_to_diameters"], values["degrees"], strict=True):
        if length <= _exact(diameters) * diameter:
            nominal = _exact(degrees) + sloped_faces * _exact(values["per_sloped_face"])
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
