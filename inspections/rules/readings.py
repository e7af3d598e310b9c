"""Readings taken during welding, against the WPS and the limits on weather and electrodes."""

import re
from dataclasses import dataclass
from decimal import Decimal

from inspections.rules.book import RuleBook
from inspections.rules.wps import Procedure, Span, exact, required_preheat
from qa_project.kit.messages import N_, Text, show_plainly

WEATHER_TABLE, EXPOSURE_TABLE = "welding_weather", "electrode_exposure"
# The label, and the least and most that an instrument can really show.
QUANTITIES = {
    "current": (N_("Current (A)"), 1, 2500),
    "voltage": (N_("Voltage (V)"), 1, 100),
    "speed": (N_("Travel speed (mm/min)"), 1, 5000),
    "preheat": (N_("Preheat (°C)"), -60, 800),
    "interpass": (N_("Interpass temperature (°C)"), -60, 800),
    "wind": (N_("Wind (km/h)"), 0, 200),
    "air": (N_("Air temperature (°C)"), -60, 70),
    "exposure": (N_("Electrode exposure (h)"), 0, 1000),
}
OUTSIDE_THE_TABLE = Text("Outside the table")
_ELECTRODE = re.compile(r"\b(E\d{2,3})\d\d", re.I)
_MOISTURE_RESISTANT = re.compile(r"(H\d+|\d[ -]?)R\b", re.I)


@dataclass(frozen=True, slots=True)
class Compared:
    """`within` is None where there is no limit to compare with, and `limit` then says why."""

    name: str
    value: Decimal
    limit: Text | str
    within: bool | None

    @property
    def label(self) -> Text:
        return Text(QUANTITIES[self.name][0])

    @property
    def text(self) -> Text:
        if self.within is None:
            return Text("{fact}: {value} ({limit})", fact=self.label, value=self.value, limit=self.limit)
        return Text("{fact}: {value}, allowed {limit}", fact=self.label, value=self.value, limit=self.limit)


def compare(
    book: RuleBook,
    values: dict[str, Decimal],
    procedure: Procedure | None,
    filler: str = "",
    thickest: Decimal | None = None,
) -> list[Compared]:
    weather = book.tables[WEATHER_TABLE].values
    limits: dict[str, Span | Decimal | Text] = {"air": Span(exact(weather["least_air"]), None)}
    if procedure:
        limits |= {
            "current": procedure.current,
            "voltage": procedure.voltage,
            "speed": procedure.speed,
            "preheat": Span(required_preheat(book, procedure, thickest), None),
            "interpass": exact(procedure.interpass),
            # A WPS does not say whether its FCAW is self-shielded, so the limit holds for all of it.
            "wind": Text("No limit") if procedure.process in ("SMAW", "SAW") else exact(weather["most_wind"]),
            "exposure": _exposure_limit(book, procedure, filler),
        }
    return [
        _compared(name, value, limits.get(name, Text("No WPS in force"))) for name, value in values.items()
    ]


def _compared(name: str, value: Decimal, limit: Span | Decimal | Text) -> Compared:
    if isinstance(limit, Text):
        return Compared(name, value, limit, None)
    if isinstance(limit, Span):
        return Compared(name, value, str(limit), value in limit)
    return Compared(name, value, f"≤ {show_plainly(limit)}", value <= limit)


def _exposure_limit(book: RuleBook, procedure: Procedure, filler: str) -> Decimal | Text:
    if procedure.process != "SMAW" or not procedure.low_hydrogen:
        return Text("No limit")
    hours = book.tables[EXPOSURE_TABLE].values
    classes = [name.upper() for name in _ELECTRODE.findall(filler)]
    if not classes or not hours.keys() >= set(classes):
        return OUTSIDE_THE_TABLE
    if len(classes) == 1 and _MOISTURE_RESISTANT.search(filler):
        return exact(hours["R"])
    return exact(min(hours[name] for name in classes))
