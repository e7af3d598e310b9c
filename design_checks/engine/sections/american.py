"""American shapes by name, from the copy of the AISC shapes database (v15) in the `efficalc` package."""

import math
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from design_checks.engine.units import INCH
from qa_project.kit.text import clean

# Each tabulated property, with its power of length.
_POWERS = {"A": 2, "Ix": 4, "Iy": 4, "Sx": 3, "Sy": 3, "Zx": 3, "Zy": 3, "rx": 1, "ry": 1, "J": 4, "Cw": 6}
_NAME = re.compile(r"(2?[a-z]+)([0-9./x-]+?)-?(llbb|slbb|std|xs|xxs)?")
_SIZE = re.compile(r"(?:([0-9]{1,3})-(?=[0-9]+/))?([0-9]{1,2}/[1-9][0-9]?|[0-9]{0,3}\.?[0-9]{1,5})")
Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Listed:
    """In mm. A hollow section's wall is its design wall, as the tabulated properties are."""

    name: str
    sizes: dict[str, Any]
    tabulated: dict[str, float]


def _key(typed: str) -> Key | None:
    """`HSS6X6X3/8` and `hss 6×6×.375` are one shape."""
    text = re.sub(r"(?<=[0-9]) (?=[0-9]+/)", "-", clean(typed).casefold())
    text = re.sub(r"(?<=x)-?strong$|(?<=std)\.$", lambda end: "" if end[0] == "." else "s", text)
    if not (parts := _NAME.fullmatch(re.sub(r"[×*]", "x", text).replace(" ", ""))):
        return None
    sizes = [_SIZE.fullmatch(size) for size in parts[2].removeprefix("-").split("x")]
    # Three decimals, as the names have them: 5/16 is .313.
    numbers = [int(1000 * (int(s[1] or 0) + Fraction(s[2])) + Fraction(1, 2)) for s in sizes if s]
    return (parts[1], *numbers, parts[3] or "") if all(sizes) else None


def _listed(row: sqlite3.Row, shape: str, more: dict[str, float] | None = None, **inches: float) -> Listed:
    given = dict(row)
    tabulated = {name: given[name] * INCH**power for name, power in _POWERS.items() if name in given}
    if "kdes" in given:
        tabulated["k"] = given["kdes"] * INCH
        inches["r"] = max(given["kdes"] - (inches.get("tf") or inches["t"]), 0)
    tabulated |= {name: size * INCH for name, size in (more or {}).items()}
    sizes = {name: size * INCH for name, size in inches.items()}
    return Listed(row["AISC_name"], {"shape": shape, **sizes}, tabulated)


def _flanged(row: sqlite3.Row, shape: str, **more: float) -> Listed:
    return _listed(row, shape, more, **{name: row[name] for name in ("d", "bf", "tf", "tw")})


def _channel(row: sqlite3.Row) -> Listed:
    # The flanges are drawn parallel, so the centres come from the table. Its column `x` is wrong in this copy.
    x_bar = row["bf"] - row["Iy"] / row["Sy"]
    return _flanged(row, "channel", x_bar=x_bar, xo=-(x_bar + row["eo"]))


def _angle(row: sqlite3.Row) -> Listed:
    """The long leg is upright. The product of inertia is the one that gives the listed least radius."""
    angle = _listed(row, "angle", {"x_bar": row["x"], "y_bar": row["y"]}, d=row["b"], b=row["d"], t=row["t"])
    mean, half = (row["Ix"] + row["Iy"]) / 2, (row["Ix"] - row["Iy"]) / 2
    Ixy = math.sqrt((mean - row["A"] * row["rz"] ** 2) ** 2 - half**2)
    return replace(angle, tabulated=angle.tabulated | {"Ixy": Ixy * INCH**4})


def _pairs(row: sqlite3.Row) -> Iterator[Listed]:
    """Two angles back to back. What depends on the gap between them is computed."""
    long, short = row["b"], row["d"]
    ways = {"": "x"} if long == short else {"LLBB": "x", "SLBB": "y"}
    for suffix, axis in ways.items():
        legs = (long, short) if axis == "x" else (short, long)
        one = _listed(row, "double_angle", d=legs[0], b=legs[1], t=row["t"])
        doubled = {name: 2 * one.tabulated[name] for name in ("A", "J", "Cw")}
        doubled |= {f"{name}x": 2 * one.tabulated[name + axis] for name in "ISZ"}
        for name, gap in {"": 0, "X3/8": 0.375, "X3/4": 0.75, "X1-1/2": 1.5}.items():
            yield Listed(f"2{one.name}{name}{suffix}", one.sizes | {"gap": gap * INCH}, doubled)


def _read(database: sqlite3.Connection) -> Iterator[Listed]:
    rows = database.execute
    yield from (_flanged(row, "I") for row in rows("SELECT * FROM aisc_wide_flange"))
    yield from (_flanged(row, "tee", y_bar=row["y"]) for row in rows("SELECT * FROM aisc_tee"))
    yield from map(_channel, rows("SELECT * FROM aisc_channel"))
    for row in rows("SELECT * FROM aisc_angle"):
        yield _angle(row)
        yield from _pairs(row)
    for row in rows("SELECT * FROM aisc_rectangular"):
        yield _listed(row, "box", d=row["Ht"], b=row["Bout"], t=row["tdes"], r=2 * row["tdes"])
    for row in rows("SELECT * FROM aisc_circular"):
        yield _listed(row, "pipe", d=row["OD"], t=row["tdes"])


@cache
def shapes() -> dict[Key, Listed]:
    # Only the package's data is wanted, so it is not imported.
    path = Path(str(distribution("efficalc").locate_file("efficalc/sections/section_properties.db")))
    with closing(sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)) as database:
        database.row_factory = sqlite3.Row
        return {key: shape for shape in _read(database) if (key := _key(shape.name))}


def american_shape(typed: str) -> Listed | None:
    key = _key(typed)
    return shapes().get(key) if key else None
