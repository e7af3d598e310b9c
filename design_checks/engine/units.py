"""Kinds of quantity: how each is typed and shown. Calculations run in N, mm, degrees and kg."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from qa_project.kit.messages import InputError, Text
from qa_project.kit.numbers import LONGEST_NUMBER, MILLIMETRES_PER, parse_length, parse_number
from qa_project.kit.text import clean

Dimension = tuple[float, float, float, float]  # powers of force, length, angle and mass
System = Literal["si", "mks", "us"]
SYSTEMS: dict[System, str] = {"si": "kN, mm, MPa", "mks": "tonf, cm, kgf/cm²", "us": "kip, in, ksi"}

KGF = 9.80665
LBF = 4.4482216152605
POUND = 0.45359237  # kg
INCH, FOOT = 25.4, 304.8
_LENGTHS = {name: float(size) for name, size in MILLIMETRES_PER.items() if name.isalpha()}
_LENGTHS |= dict.fromkeys(("ft", "foot", "feet"), FOOT)
_FORCES = {
    **dict.fromkeys(("n", "نیوتن"), 1.0),
    **dict.fromkeys(("kn", "کیلونیوتن"), 1e3),
    **dict.fromkeys(("kgf", "kg", "کیلوگرم"), KGF),
    **dict.fromkeys(("tonf", "tf", "ton", "t", "تن"), 1e3 * KGF),
    **dict.fromkeys(("lbf", "lb", "lbs"), LBF),
    **dict.fromkeys(("kip", "kips", "k"), 1e3 * LBF),
}
_PSI = LBF / 25.4**2
_STRESSES = {"mpa": 1, "مگاپاسکال": 1, "gpa": 1e3, "kpa": 1e-3, "psi": _PSI, "ksi": 1e3 * _PSI}
_STRESSES |= {"psf": _PSI / 144, "ksf": 1e3 * _PSI / 144}
_UNIT_SPELLING = str.maketrans("²³⁴⁶", "2346", " ·.*-^\u200c")
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[0-9.][0-9.,/٫٬' ]*(?:[eE][-+]?[0-9]+)?)\s*(.*)")
_INCH_MARK = r"""(?:"|″|”|''|in\.?|inch|inches)"""
_INCHES = re.compile(rf"([-+−]?)(.*[0-9.¼½¾⅛⅜⅝⅞]) ?{_INCH_MARK}", re.I)
_FEET = re.compile(
    rf"([-+−]?)([0-9.]+) ?(?:['′’]|ft\.?|feet)(?:[ -]{{0,3}}((?:[0-9]{{1,2}}(?![0-9])|[¼½¾⅛⅜⅝⅞]).*?) ?{_INCH_MARK}?)?",
    re.I,
)
_SHOWN = re.compile(r"(-?[0-9.]+(?:e-[0-9]+)?)(?:×10([⁰¹²³⁴⁵⁶⁷⁸⁹]+))?\u00a0([A-Za-z·/²³⁴⁶]+)")
_DIGITS, _RAISED = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"


def _spelling(unit: str) -> str:
    return unit.casefold().translate(_UNIT_SPELLING)


@dataclass(frozen=True, eq=False)
class Kind:
    """`si` is also the unit of a plain number. `largest`, in that unit, is where input turns absurd."""

    name: str
    dimension: Dimension
    si: str
    mks: str
    largest: float
    units: dict[str, float]
    us: str = ""

    def unit(self, system: System = "si") -> str:
        return {"si": self.si, "mks": self.mks, "us": self.us or self.si}[system]

    def size(self, unit: str) -> float:
        """One `unit` in N and mm."""
        if (size := self.units.get(_spelling(unit))) is None:
            if not self.si:
                raise InputError(Text("This is a plain number and takes no unit."))
            units = list(dict.fromkeys(map(self.unit, SYSTEMS)))
            raise InputError(
                Text("{unit} does not fit here. Use a unit like {units}.", unit=unit, units=units)
            )
        return size

    def parse(self, typed: object) -> float:
        """A plain number, or text with a unit, in N and mm."""
        if isinstance(typed, bool) or not isinstance(typed, int | float | str):
            raise InputError(Text("Give a number."))
        if isinstance(typed, int) and abs(typed) > 10**LONGEST_NUMBER:
            raise InputError(Text("This number is too large."))
        if self is LENGTH and isinstance(typed, str) and (size := _feet_and_inches(typed[:200])) is not None:
            return size
        unit = self.si
        if isinstance(typed, str) and (parts := _NUMBER_AND_UNIT.fullmatch(clean(typed[:200]))):
            if self is LENGTH and MILLIMETRES_PER.get(parts[2].casefold()):
                return float(parse_length(typed))
            typed, unit = parts[1], parts[2] or unit
        return float(parse_number(typed)) * self.size(unit)


def _feet_and_inches(typed: str) -> float | None:
    """`3/4 in.`, `1-1/4"` or `28'-6"` in mm; None for any other way of writing a length."""

    def inches(number: str) -> float:
        return float(parse_length(f'{number}"'))

    if parts := _FEET.fullmatch(clean(typed)):
        over = inches(parts[3]) if parts[3] else 0
        if over >= FOOT - 1e-9 or (over and "." in parts[2]):
            raise InputError(Text("Give whole feet, and fewer than 12 inches."))
        size = float(parse_number(parts[2])) * FOOT + over
    elif parts := _INCHES.fullmatch(clean(typed)):
        size = inches(parts[2])
    else:
        return None
    return -size if parts[1] in ("-", "−") else size


def _powers(power: int) -> dict[str, float]:
    return {f"{name}{power}": size**power for name, size in _LENGTHS.items()}


def _forces_with(sign: str, lengths: dict[str, float]) -> dict[str, float]:
    return {
        f"{force}{sign}{length}": newtons / size if sign else newtons * size
        for force, newtons in _FORCES.items()
        for length, size in lengths.items()
    }


_MOMENTS = _forces_with("", _LENGTHS) | {
    f"{length}{force}": _LENGTHS[length] * _FORCES[force]
    for length in ("ft", "foot", "in", "inch")
    for force in ("k", "kip", "kips", "lb", "lbs", "lbf")
}
_LINE_LOADS = _forces_with("/", _LENGTHS) | {"klf": 1e3 * LBF / FOOT, "plf": LBF / FOOT}
_LINE_MASSES = {"kg/m": 1e-3, "lb/ft": POUND / FOOT}
_DENSITIES = {"kg/m3": 1e-9, "t/m3": 1e-6, **dict.fromkeys(("lb/ft3", "pcf"), POUND / FOOT**3)}
_STRESSES |= _forces_with("/", _powers(2))

NUMBER = Kind("number", (0, 0, 0, 0), "", "", 1e6, {"": 1})
LENGTH = Kind("length", (0, 1, 0, 0), "mm", "cm", 1e6, _LENGTHS, "in")
AREA = Kind("area", (0, 2, 0, 0), "mm²", "cm²", 1e9, _powers(2), "in²")
MODULUS = Kind("modulus", (0, 3, 0, 0), "mm³", "cm³", 1e12, _powers(3), "in³")
INERTIA = Kind("inertia", (0, 4, 0, 0), "mm⁴", "cm⁴", 1e15, _powers(4), "in⁴")
WARPING = Kind("warping", (0, 6, 0, 0), "mm⁶", "cm⁶", 1e21, _powers(6), "in⁶")
FORCE = Kind("force", (1, 0, 0, 0), "kN", "tonf", 1e7, _FORCES, "kip")
MOMENT = Kind("moment", (1, 1, 0, 0), "kN·m", "tonf·m", 1e7, _MOMENTS, "kip·ft")
STRESS = Kind("stress", (1, -2, 0, 0), "MPa", "kgf/cm²", 1e6, _STRESSES, "ksi")
LINE_LOAD = Kind("line_load", (1, -1, 0, 0), "kN/m", "tonf/m", 1e7, _LINE_LOADS, "kip/ft")
RIGIDITY = Kind("rigidity", (1, 2, 0, 0), "kN·m²", "tonf·m²", 1e12, _forces_with("", _powers(2)), "kip·in²")
ANGLE = Kind("angle", (0, 0, 1, 0), "°", "°", 360, {"°": 1, "deg": 1, "درجه": 1, "rad": math.degrees(1)})
LINE_MASS = Kind("line_mass", (0, -1, 0, 1), "kg/m", "kg/m", 1e5, _LINE_MASSES, "lb/ft")
DENSITY = Kind("density", (0, -3, 0, 1), "kg/m³", "kg/m³", 2e4, _DENSITIES, "lb/ft³")

KINDS = (
    *(NUMBER, LENGTH, AREA, MODULUS, INERTIA, WARPING, FORCE, MOMENT),
    *(STRESS, LINE_LOAD, RIGIDITY, ANGLE, LINE_MASS, DENSITY),
)
_BY_DIMENSION = {kind.dimension: kind for kind in KINDS}
_BY_SI_UNIT = {kind.si: kind for kind in KINDS}
# For a dimension that has no kind: the units of force and length, and their sizes.
_BASES = {
    "si": (("N", "mm"), (1.0, 1.0)),
    "mks": (("kgf", "cm"), (KGF, 10.0)),
    "us": (("kip", "in"), (1e3 * LBF, INCH)),
}


def kind_of_unit(unit: str) -> Kind:
    for kind in KINDS:
        if unit in (kind.si, kind.mks):
            return kind
    return next(kind for kind in KINDS if _spelling(unit) in kind.units)


def convert(value: float, dimension: Dimension, system: System = "si") -> tuple[float, str]:
    """A value in N and mm as the number and unit that `system` shows."""
    if kind := _BY_DIMENSION.get(dimension):
        return float(value) / kind.size(kind.unit(system)), kind.unit(system)
    names, sizes = _BASES[system]
    powers = zip((*names, "°", "kg"), dimension, strict=True)
    unit = "·".join(name if power == 1 else f"{name}^{power:g}" for name, power in powers if power)
    return float(value) / (sizes[0] ** dimension[0] * sizes[1] ** dimension[1]), unit


def figure(number: float) -> str:
    """Four significant figures, whole numbers in full, and powers of ten in threes from a million."""
    size = abs(number)
    if size < 1e-9:
        return "0"
    if size >= 1e6:
        power = int(math.log10(size)) // 3 * 3
        return f"{number / 10**power:.4g}×10" + str(power).translate(str.maketrans(_DIGITS, _RAISED))
    return f"{number:.0f}" if size >= 1000 else f"{number:.4g}"


def format_quantity(value: float, dimension: Dimension, system: System = "si") -> str:
    number, unit = convert(value, dimension, system)
    return figure(number) + (unit if unit in ("", "°") else f"\u00a0{unit}")


def restated(words: str, system: System) -> str:
    """`words` with each quantity that `format_quantity` wrote in SI put in the units of `system`."""

    def convert_one(shown: re.Match[str]) -> str:
        if not (kind := _BY_SI_UNIT.get(shown[3])):
            return shown[0]
        power = int((shown[2] or "0").translate(str.maketrans(_RAISED, _DIGITS)))
        value = float(shown[1]) * 10**power * kind.size(kind.si)
        if kind is not LENGTH:  # it was rounded to four figures, so the fourth of its conversion may be wrong
            size = kind.size(kind.unit(system))
            value = float(f"{value / size:.3g}") * size
        return format_quantity(value, kind.dimension, system)

    return words if system == "si" else _SHOWN.sub(convert_one, words)
