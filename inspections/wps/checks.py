"""What a WPS or a PQR can possibly say. Whether it is a good one is for `rules.wps_review`."""

from datetime import date
from typing import Any

from inspections.rules.facts import JOINTS, POSITIONS, WELD_TYPES
from inspections.welds.checks import not_in_future
from inspections.wps.models import Wps
from qa_project.kit.messages import InputError, Text

EARLIEST_DAY = date(1950, 1, 1)
WPS_FIELDS = (
    *("title", "process", "prequalified", "base_metal", "high_strength"),
    *("weld_types", "joints", "positions", "downhill", "thickness_min", "thickness_max"),
    *("groove", "groove_angle", "root_opening", "root_face", "backing", "back_gouging", "passes"),
    *("filler", "filler_diameter", "low_hydrogen", "toughness", "toughness_temperature", "toughness_warm"),
    *("gas", "gas_flow_min", "gas_flow_max", "polarity", "current_min", "current_max"),
    *("voltage_min", "voltage_max", "speed_min", "speed_max"),
    *("preheat", "preheat_by_table", "interpass", "post_heat", "note"),
)
PQR_FIELDS = (
    *("process", "tested_on", "laboratory", "base_metal", "filler", "position", "thickness"),
    *("current", "voltage", "speed", "passed", "results"),
)
LISTS = {"weld_types": WELD_TYPES, "joints": JOINTS, "positions": POSITIONS}
# Beyond these, a value is a typing error. A range's two ends share its name.
LIMITS = {
    "thickness": (0.5, 500),
    "groove_angle": (0, 120),
    "root_opening": (0, 50),
    "root_face": (0, 100),
    "filler_diameter": (0.5, 10),
    "toughness": (1, 500),
    "toughness_warm": (1, 500),
    "toughness_temperature": (-200, 100),
    "gas_flow": (1, 100),
    "current": (5, 2500),
    "voltage": (5, 80),
    "speed": (10, 5000),
    "preheat": (-50, 600),
    "interpass": (0, 800),
    "post_heat": (0, 1000),
}


def limits_of(name: str) -> tuple[float, float] | None:
    return LIMITS.get(name.removesuffix("_min").removesuffix("_max"))


def possible_sizes(values: dict[str, Any]) -> None:
    for name, value in values.items():
        if value is not None and (limits := limits_of(name)) and not limits[0] <= value <= limits[1]:
            raise InputError(
                Text("This must be from {least} to {most}.", least=limits[0], most=limits[1]), name
            )


def possible_day(day: date, today: date, field: str) -> None:
    not_in_future(day, today, field)
    if day < EARLIEST_DAY:
        raise InputError(Text("{day} is too long ago.", day=day), field)


def possible_procedure(wps: Wps) -> None:
    possible_sizes({name: getattr(wps, name) for name in WPS_FIELDS})
    for name, words in LISTS.items():
        if not getattr(wps, name) or not set(getattr(wps, name)) <= words.keys():
            raise InputError(Text("Choose at least one of: {values}.", values=list(words)), name)
    for name in ("thickness", "gas_flow", "current", "voltage", "speed"):
        low, high = getattr(wps, f"{name}_min"), getattr(wps, f"{name}_max")
        if low is not None and high is not None and high < low:
            raise InputError(
                Text("This cannot be below the start of its range, {least}.", least=low), f"{name}_max"
            )
    if wps.interpass < wps.preheat:
        raise InputError(Text("The interpass temperature cannot be below the preheat."), "interpass")
    if (wps.toughness is None) != (wps.toughness_temperature is None):
        blank = "toughness" if wps.toughness is None else "toughness_temperature"
        raise InputError(Text("Give the Charpy energy and its temperature together."), blank)
    if wps.process in ("GMAW", "GTAW", "SAW") and not wps.gas:
        raise InputError(Text("{process} needs its gas or flux named.", process=wps.process), "gas")
    if set(wps.weld_types) != {"fillet"} and not wps.groove:
        raise InputError(Text("A WPS for groove welds needs its groove."), "groove")
