"""Nominal dimensions of rolled sections, in mm. The properties of European ones are computed, not listed."""

import re
from typing import Any

from design_checks.engine.sections.american import american_shape
from qa_project.kit.text import match_key


def _table(listing: str) -> dict[int, tuple[float, ...]]:
    entries = (entry.split() for entry in listing.split(";"))
    return {int(size): tuple(map(float, dimensions)) for size, *dimensions in entries}


# size, then d, bf, tw, tf, r
_IPE = _table(
    """80 80 46 3.8 5.2 5; 100 100 55 4.1 5.7 7; 120 120 64 4.4 6.3 7; 140 140 73 4.7 6.9 7;
    160 160 82 5 7.4 9; 180 180 91 5.3 8 9; 200 200 100 5.6 8.5 12; 220 220 110 5.9 9.2 12;
    240 240 120 6.2 9.8 15; 270 270 135 6.6 10.2 15; 300 300 150 7.1 10.7 15; 330 330 160 7.5 11.5 18;
    360 360 170 8 12.7 18; 400 400 180 8.6 13.5 21; 450 450 190 9.4 14.6 21; 500 500 200 10.2 16 21;
    550 550 210 11.1 17.2 24; 600 600 220 12 19 24"""
)
_HEB = _table(
    """100 100 100 6 10 12; 120 120 120 6.5 11 12; 140 140 140 7 12 12; 160 160 160 8 13 15;
    180 180 180 8.5 14 15; 200 200 200 9 15 18; 220 220 220 9.5 16 18; 240 240 240 10 17 21;
    260 260 260 10 17.5 24; 280 280 280 10.5 18 24; 300 300 300 11 19 27; 320 320 300 11.5 20.5 27;
    340 340 300 12 21.5 27; 360 360 300 12.5 22.5 27; 400 400 300 13.5 24 27; 450 450 300 14 26 27;
    500 500 300 14.5 28 27; 550 550 300 15 29 27; 600 600 300 15.5 30 27; 650 650 300 16 31 27;
    700 700 300 17 32 27; 800 800 300 17.5 33 30; 900 900 300 18.5 35 30; 1000 1000 300 19 36 30"""
)
_HEA = _table(
    """100 96 100 5 8 12; 120 114 120 5 8 12; 140 133 140 5.5 8.5 12; 160 152 160 6 9 15;
    180 171 180 6 9.5 15; 200 190 200 6.5 10 18; 220 210 220 7 11 18; 240 230 240 7.5 12 21;
    260 250 260 7.5 12.5 24; 280 270 280 8 13 24; 300 290 300 8.5 14 27; 320 310 300 9 15.5 27;
    340 330 300 9.5 16.5 27; 360 350 300 10 17.5 27; 400 390 300 11 19 27; 450 440 300 11.5 21 27;
    500 490 300 12 23 27; 550 540 300 12.5 24 27; 600 590 300 13 25 27; 650 640 300 13.5 26 27;
    700 690 300 14.5 27 27; 800 790 300 15 28 30; 900 890 300 16 30 30; 1000 990 300 16.5 31 30"""
)
# depth, then bf, tw, tf; the root radius is tf
_UNP = _table(
    """50 38 5 7; 65 42 5.5 7.5; 80 45 6 8; 100 50 6 8.5; 120 55 7 9; 140 60 7 10; 160 65 7.5 10.5;
    180 70 8 11; 200 75 8.5 11.5; 220 80 9 12.5; 240 85 9.5 13; 260 90 10 14; 280 95 10 15;
    300 100 10 16; 320 100 14 17.5; 350 100 14 16; 380 102 13.5 16; 400 110 14 18"""
)
# equal leg, then the root radius and the usual thicknesses
_ANGLES = _table(
    """30 5 3 4 5; 35 5 4 5; 40 6 4 5 6; 45 7 4 5; 50 7 4 5 6 7; 55 8 5 6; 60 8 5 6 8 10; 65 9 6 7 8;
    70 9 6 7 9; 75 9 6 7 8 10; 80 10 6 8 10 12; 90 11 7 8 9 10; 100 12 8 10 12 14; 110 12 10 12;
    120 13 10 11 12 15; 130 14 12 14; 140 15 13 15; 150 16 10 12 14 15 18; 160 17 15 17; 180 18 16 18 20;
    200 18 16 18 20 24"""
)
_UNEQUAL_ANGLES = {
    (60, 40): (6, 5, 6),
    (75, 50): (7, 6, 8),
    (80, 40): (7, 6, 8),
    (80, 60): (8, 7),
    (100, 50): (8, 6, 8),
    (100, 65): (10, 7, 8, 10),
    (100, 75): (10, 8, 10, 12),
    (120, 80): (11, 8, 10, 12),
    (150, 75): (12, 9, 10, 12, 15),
    (150, 90): (12, 10, 12, 15),
    (150, 100): (12, 10, 12),
    (200, 100): (15, 10, 12, 15),
    (200, 150): (15, 12, 15),
}
_ALIASES = {"heb": "ipb", "ipbl": "hea", "upn": "unp", "u": "unp"}


def _entries() -> dict[str, dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = {}
    for series, table in (("IPE", _IPE), ("IPB", _HEB), ("HEA", _HEA), ("CPE", _IPE)):
        for size, (d, bf, tw, tf, r) in table.items():
            plates = {"shape": "I", "d": d, "bf": bf, "tw": tw, "tf": tf, "r": r}
            if series != "CPE":
                entries[f"{series}{size}"] = plates
            elif size >= 140:
                entries[f"CPE{size}"] = plates | {"shape": "castellated", "d": 1.5 * d}
    for d, (bf, tw, tf) in _UNP.items():
        plates = {"d": d, "bf": bf, "tw": tw, "tf": tf, "r": tf, "slope": 0.08 if d <= 300 else 0.05}
        entries[f"UNP{d}"] = {"shape": "channel", **plates}
        entries[f"2UNP{d}"] = {"shape": "double_channel", **plates}
    angles = {(leg, leg): sizes for leg, sizes in _ANGLES.items()} | _UNEQUAL_ANGLES
    for (d, b), (r, *thicknesses) in angles.items():
        for t in thicknesses:
            name = f"L{d}x{t:g}" if d == b else f"L{d}x{b}x{t:g}"
            entries[name] = {"shape": "angle", "d": d, "b": b, "t": t, "r": r}
            entries[f"2{name}"] = entries[name] | {"shape": "double_angle"}
    return entries


CATALOGUE = _entries()
_NAMES = {name.casefold(): name for name in CATALOGUE}


def catalogue_name(typed: str) -> str | None:
    """`HEB 300`, `HE300B` and `ipb300` are all `IPB300`; `L100×100×10` is `L100x10`."""
    key = re.sub(r"[×*]", "x", match_key(typed).replace("-", ""))
    key = re.sub(r"^he(\d+)([ab])$", r"he\2\1", key)
    key = re.sub(r"^(2?l)(\d+)x\2x", r"\1\2x", key)
    metric = _NAMES.get(re.sub(r"[a-z]+", lambda word: _ALIASES.get(word[0], word[0]), key, count=1))
    return metric or (listed.name if (listed := american_shape(typed)) else None)


def catalogue_entry(typed: str) -> tuple[dict[str, Any], dict[str, float]]:
    """A named section's sizes, and whichever of its properties are listed instead of computed."""
    name = catalogue_name(typed) or ""
    listed = None if name in CATALOGUE else american_shape(name)
    return (listed.sizes, listed.tabulated) if listed else (CATALOGUE.get(name, {}), {})


def single_of(typed: str) -> str | None:
    """`IPE180` from `2IPE180`."""
    pair = re.fullmatch(r"\s*[2۲٢]\s*[x×]?(.+)", typed)
    return catalogue_name(pair[1]) if pair else None
