"""Where a piece stands, read from its grid and its storey, which are free text."""

import re
from dataclasses import dataclass
from functools import lru_cache

from inspections.rules.facts import LONGEST_MARK
from qa_project.kit.text import match_key, natural_key

_LETTER = r"[a-z]{1,2}(?:\.\d|')?"
_NUMBER = r"\d{1,3}(?:\.\d|')?"
_LETTERS = rf"(?P<line>{_LETTER})(?:-(?P<to_line>{_LETTER}))?"
_NUMBERS = rf"(?P<cross>{_NUMBER})(?:-(?P<to_cross>{_NUMBER}))?"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"{_LETTERS}(?:[/,:-]?{_NUMBERS})?",  # A1, A/1-2, B-C/2, A
        rf"{_NUMBERS}[/,:-]?{_LETTERS}",  # 1-2/A
        rf"(?P<line>{_LETTER})[/-]?(?P<cross>{_NUMBER})-(?P<to_line>{_LETTER})[/-]?(?P<to_cross>{_NUMBER})",
    )
]
_BASEMENT = re.compile(r"(?:-|b-?|basement|زیرزمین)(\d{0,3})")
_GROUND = ("g", "gf", "ground", "groundfloor", "همکف")
_ROOFS = (("r", "rf", "roof", "بام"), ("ph", "penthouse", "خرپشته"))

# Lines that no grid can spell.
OTHER, NONE = "?", "-"


@dataclass(frozen=True)
class Position:
    """`line` is a lettered grid line, or a span such as `B-C`. `name` is one spelling for the whole place."""

    line: str
    name: str
    order: tuple[int, list[str], list[str]]


@lru_cache(maxsize=4096)
def position_of(grid: str) -> Position:
    key = match_key(grid[:LONGEST_MARK])
    if not key:
        return Position(NONE, NONE, (2, [], []))
    found = next(filter(None, (spelling.fullmatch(key) for spelling in _SPELLINGS)), None)
    if found is None:
        return Position(OTHER, f"{OTHER}{key.upper()}", (1, [], [natural_key(key)]))
    lines = sorted({found["line"], found["to_line"]} - {None}, key=_line_key)
    crosses = sorted({found["cross"], found["to_cross"]} - {None}, key=natural_key)
    line = "-".join(lines).upper()
    name = f"{line}/{'-'.join(crosses)}" if crosses else line
    return Position(line, name, (0, list(map(_line_key, lines)), list(map(natural_key, crosses))))


def _line_key(line: str) -> str:
    """AA follows Z."""
    return f"{sum(map(str.isalpha, line))}{line}"


def storey_height(storey: str) -> tuple[int, float, str]:
    """Sorts storeys from the lowest up. What has no storey comes below them all."""
    key = match_key(storey)
    if not key:
        return -1, 0, ""
    if re.fullmatch(r"[+-]?[0-9]{1,6}(\.[0-9]+)?", key):
        return 0, float(key), key
    if below := _BASEMENT.fullmatch(key):
        return 0, -int(below[1] or 1), key
    if key in _GROUND:
        return 0, 0, key
    return next((2 + rank for rank, names in enumerate(_ROOFS) if key in names), 1), 0, natural_key(key)
