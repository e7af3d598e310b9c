"""Numbers and lengths as people type them. A doubtful form is refused, never guessed."""

import math
import re
import unicodedata
from decimal import Decimal

from qa_project.kit.messages import AmbiguousInput, InputError, Text
from qa_project.kit.text import clean

MILLIMETRES_PER = {
    "mm": Decimal(1),
    "میلیمتر": Decimal(1),
    "میلی": Decimal(1),
    "cm": Decimal(10),
    "سانت": Decimal(10),
    "سانتیمتر": Decimal(10),
    "m": Decimal(1000),
    "متر": Decimal(1000),
    "in": Decimal("25.4"),
    "inch": Decimal("25.4"),
    "inches": Decimal("25.4"),
    "اینچ": Decimal("25.4"),
    '"': Decimal("25.4"),
    "″": Decimal("25.4"),
    "”": Decimal("25.4"),
    "''": Decimal("25.4"),
}
INCH = MILLIMETRES_PER["in"]
LONGEST_NUMBER = 40

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_ONE_GROUP = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_COMMA_GROUPS = re.compile(r"[+-]?[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DOT_GROUPS = re.compile(r"[+-]?[0-9]{1,3}(?:\.[0-9]{3})+,[0-9]+")
_GROUP_MARK = re.compile(r"(?<=[0-9])[٬ '’](?=[0-9]{3}(?![0-9]))")
_DECIMAL_MARK = re.compile(r"([+-]?[0-9]+)[,/٫]([0-9]+)")
_VULGAR = re.compile(r" ?([¼½¾⅛⅜⅝⅞])")
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]+)/([0-9]+)")
_WITH_UNIT = re.compile(r"(.*[0-9.])\s*([^0-9.]*)")
_INCH_DENOMINATORS = {"2", "4", "8", "16", "32", "64"}


def parse_number(value: object) -> Decimal:
    """Read `12.5`, `12٫5`, `12,5` or the Persian `12/5`. `1,200` and `3/8` are ambiguous."""
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        if isinstance(value, int) or math.isfinite(value):
            return Decimal(str(value))
        raise _not_a_number(str(value))
    typed = clean(str(value))
    text = _GROUP_MARK.sub("", typed.replace("−", "-"))
    if len(text) > LONGEST_NUMBER:
        raise _not_a_number(typed)
    if _ONE_GROUP.fullmatch(text):
        raise two_readings(typed, text.replace(",", ""), text.replace(",", "."))
    if _is_inch_fraction(text):
        raise AmbiguousInput(
            Text(
                "{value} may be a fraction of an inch or the decimal {decimal}. "
                "Add the inch mark, or write the decimal with a point.",
                value=typed,
                decimal=text.replace("/", "."),
            )
        )
    if marked := _DECIMAL_MARK.fullmatch(text):
        text = f"{marked[1]}.{marked[2]}"
    elif _COMMA_GROUPS.fullmatch(text):
        text = text.replace(",", "")
    elif _DOT_GROUPS.fullmatch(text):
        text = text.replace(".", "").replace(",", ".")
    if not _PLAIN.fullmatch(text):
        raise _not_a_number(typed)
    return Decimal(text)


def two_readings(typed: str, whole: str, decimal: str) -> AmbiguousInput:
    return AmbiguousInput(
        Text(
            "{value} may mean {whole} or {decimal}. Write one of those.",
            value=typed,
            whole=whole,
            decimal=decimal,
        )
    )


def parse_whole_number(value: object) -> int:
    number = parse_number(value)
    if number != number.to_integral_value():
        raise InputError(Text("{value} is not a whole number.", value=number))
    return int(number)


def millimetres_per(unit: str) -> Decimal | None:
    return MILLIMETRES_PER.get(re.sub("[\\s\u200c]", "", clean(unit).casefold()))


def parse_length(value: object, unit: str = "mm") -> Decimal:
    """A length in millimetres. A unit after the number overrides `unit`."""
    if isinstance(value, str):
        typed = _VULGAR.sub(_spelled_out, clean(value)).strip()
        if len(typed) <= LONGEST_NUMBER and (parts := _WITH_UNIT.fullmatch(typed)):
            value, unit = parts[1], parts[2] or unit
    factor = millimetres_per(unit)
    if factor is None:
        raise InputError(Text("{unit} is not a unit of length. Use mm, cm, m or in.", unit=unit))
    fraction = _FRACTION.fullmatch(value) if factor == INCH and isinstance(value, str) else None
    if fraction and fraction[3] in _INCH_DENOMINATORS and len(fraction[0]) <= LONGEST_NUMBER:
        if int(fraction[2]) >= int(
            fraction[3]
        ):  # 11/2" may be 1 1/2" with its space lost, or the Persian 11.2
            raise _not_a_number(fraction[0])
        return (Decimal(fraction[1] or 0) + Decimal(fraction[2]) / Decimal(fraction[3])) * INCH
    return parse_number(value) * factor


def _spelled_out(vulgar: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", vulgar[1]).replace("⁄", "/")


def _is_inch_fraction(text: str) -> bool:
    fraction = _FRACTION.fullmatch(text)
    if not fraction or fraction[1] or fraction[3] not in _INCH_DENOMINATORS:
        return False
    return 0 < int(fraction[2]) < int(fraction[3])


def _not_a_number(typed: str) -> InputError:
    return InputError(Text("{value} is not a number.", value=typed[:LONGEST_NUMBER]))
