"""An invented frame of any number of welds, built over 400 days. The same size always gives the same frame.

Of the pieces, the first 80% are welded and inspected, bar a few; the next 10% wait for inspection; the rest
are not welded. A larger frame has more welders, and each has a longer record.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

WELDS_ON_A_PIECE = 10
PIECES_ON_A_DRAWING = 5
STOREYS, LINES, DAYS = 20, "ABCDEFGH", 400
INSPECTED, WELDED = 0.8, 0.9
MISSED, REJECTED = 0.004, 0.03
CJP_WPS, FILLET_WPS = "WPS-01", "WPS-02"

_GROOVE = {
    "type": "CJP",
    "thickness": 20,
    "base_thickness": 30,
    "length": 250,
    "position": "F",
    "wps": CJP_WPS,
}
_FILLET = {"type": "fillet", "thickness": 10, "length": 300, "position": "H", "wps": FILLET_WPS}
_FLANGE = _GROOVE | {"joint": "tee", "connection": "beam-to-column", "place": "Flange"}
_SPLICE = _GROOVE | {"joint": "butt", "connection": "splice", "place": "Splice"}
_STIFFENER = _FILLET | {"joint": "tee", "connection": "stiffener", "place": "Stiffener"}
_WELDS = [_FLANGE] * 2 + [_SPLICE] * 3 + [_STIFFENER] * 5


@dataclass(frozen=True)
class InventedWeld:
    number: str
    values: dict[str, Any]
    # Method and verdict, on the day after the welding.
    results: list[tuple[str, str]]


@dataclass(frozen=True)
class InventedPiece:
    mark: str
    values: dict[str, str]
    is_inspected: bool
    welds: list[InventedWeld]


@dataclass(frozen=True)
class Frame:
    welds: int
    first_day: date

    @property
    def pieces(self) -> int:
        return self.welds // WELDS_ON_A_PIECE

    @property
    def stamps(self) -> list[str]:
        """20 at 10,000 welds, and 200 at a million."""
        return [f"W{number:03}" for number in range(1, max(round(math.sqrt(self.welds) / 5), 1) + 1)]

    def piece(self, index: int) -> InventedPiece:
        chance, stamps, done = random.Random(index), self.stamps, index / self.pieces
        day = self.first_day + timedelta(days=int(done / WELDED * DAYS))
        values = {
            "storey": str(int(done * STOREYS) + 1),
            "grid": f"{chance.choice(LINES)}/{chance.randint(1, 12)}",
            "location": chance.choice(["shop", "field"]),
            "drawing": f"SD-{index // PIECES_ON_A_DRAWING + 10001}",
        }
        welding = {"welders": [chance.choice(stamps)], "weld_date": day} if done < WELDED else {}
        welds = [
            InventedWeld(
                str(number), facts | welding, list(_results(chance, facts)) if done < INSPECTED else []
            )
            for number, facts in enumerate(_WELDS, 1)
        ]
        return InventedPiece(f"{chance.choice('BCV')}{index + 100001}", values, done < INSPECTED, welds)


def _results(chance: random.Random, facts: dict[str, Any]) -> Iterator[tuple[str, str]]:
    if chance.random() >= MISSED:
        yield "VT", "accepted"
        if facts["type"] == "CJP":
            yield "UT", "rejected" if chance.random() < REJECTED else "accepted"
