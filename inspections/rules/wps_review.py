"""What the engineer should know about a WPS before approving it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from inspections.rules.book import RuleBook
from inspections.rules.facts import POSITIONS
from inspections.rules.inches import lower_end, twin
from inspections.rules.wps import Number, Procedure, Span, exact, least_preheat, named
from qa_project.kit.messages import N_, Text


@dataclass(frozen=True, slots=True)
class ProcedureTest:
    """What a PQR recorded."""

    number: str
    process: str
    position: str
    thickness: Decimal
    current: Decimal
    voltage: Decimal
    speed: Decimal
    passed: bool = True


@dataclass(frozen=True, slots=True)
class Point:
    """One thing that was checked, whether it holds or not."""

    title: str
    table: str
    holds: bool
    finding: Text


def review(book: RuleBook, procedure: Procedure, tests: Sequence[ProcedureTest]) -> list[Point]:
    points = [*_basis(book, procedure, tests), _preheat(book, procedure)]
    if "wps-toughness" in book.tables:
        points.append(_toughness(book, procedure))
    if "wps-interpass" in book.tables:
        highest = book.tables["wps-interpass"].values["highest"]
        text = Text(
            "The WPS allows {given} °C; the limit is {limit} °C.", given=procedure.interpass, limit=highest
        )
        points.append(
            Point(N_("Interpass temperature"), "wps-interpass", procedure.interpass <= highest, text)
        )
    return points


def _basis(book: RuleBook, procedure: Procedure, tests: Sequence[ProcedureTest]) -> list[Point]:
    def basis(holds: bool, finding: Text) -> Point:
        return Point(N_("Basis"), "pqr-electrical", holds, finding)

    if procedure.prequalified:
        if procedure.process == "GTAW":
            return [basis(False, Text("GTAW cannot be prequalified. It needs a PQR."))]
        return [
            basis(True, Text("Stated to be prequalified. Its joint details are for the engineer to check."))
        ]
    usable = [test for test in tests if test.passed and test.process == procedure.process]
    points = [
        basis(
            False,
            Text(
                "{number} is not a passed test of {process}.", number=test.number, process=procedure.process
            ),
        )
        for test in tests
        if test not in usable
    ]
    if not usable:
        return [*points, basis(False, Text("It is not prequalified, and no PQR supports it."))]
    return points + _against_tests(book, procedure, usable)


def _against_tests(book: RuleBook, procedure: Procedure, tests: Sequence[ProcedureTest]) -> list[Point]:
    points = []
    for name, title, table in (
        ("current", N_("Current (A)"), "pqr-electrical"),
        ("voltage", N_("Voltage (V)"), "pqr-electrical"),
        ("speed", N_("Travel speed (mm/min)"), "pqr-range"),
    ):
        if percent := book.tables[table].values[name].get(procedure.process):
            share = exact(percent) / 100
            values = [getattr(test, name) for test in tests]
            bands = [Span(value * (1 - share), value * (1 + share)) for value in values]
            points.append(_within(title, table, getattr(procedure, name), bands))
    limits = book.tables["pqr-range"].values
    plates = [plate_range(limits["thickness"], test.thickness) for test in tests]
    bands = list(filter(None, plates))
    points.append(
        _within(N_("Thickness (mm)"), "pqr-range", procedure.thickness, bands, Span.holds_thickness)
    )
    covered = {position for test in tests for position in limits["positions"][test.position]}
    text = _compared(named(procedure.positions, POSITIONS), named(covered, POSITIONS))
    return [*points, Point(N_("Positions"), "pqr-range", covered >= set(procedure.positions), text)]


def plate_range(limits: dict[str, float], plate: Decimal) -> Span | None:
    """The thicknesses that a test plate stands for, or None for a plate outside the table."""
    thinnest_plate = limits.get("thinnest_plate", limits["thinnest"])
    if plate < lower_end(thinnest_plate):
        return None
    if plate < exact(thinnest_plate):  # ⅜ in., which may be written as 9.5
        plate = max(plate, twin(thinnest_plate))
    is_unlimited = plate >= exact(limits["unlimited_from"])
    return Span(exact(limits["thinnest"]), None if is_unlimited else plate * exact(limits["times_the_plate"]))


def _within(
    title: str,
    table: str,
    wanted: Span,
    bands: Sequence[Span],
    has: Callable[[Span, Number], bool] = Span.__contains__,
) -> Point:
    if not bands:
        return Point(title, table, False, Text("Outside the table."))
    joined = _joined(bands)
    holds = any(
        has(band, wanted.low) and (band.high is None if wanted.high is None else has(band, wanted.high))
        for band in joined
    )
    return Point(title, table, holds, _compared(str(wanted), [str(band) for band in joined]))


def _compared(given: object, supported: object) -> Text:
    return Text("The WPS gives {given}; its PQRs support {supported}.", given=given, supported=supported)


def _joined(bands: Sequence[Span]) -> list[Span]:
    joined: list[Span] = []
    for band in sorted(bands, key=lambda band: band.low):
        if joined and band.low in joined[-1]:
            last = joined.pop()
            band = Span(
                last.low, None if last.high is None or band.high is None else max(last.high, band.high)
            )
        joined.append(band)
    return joined


def _preheat(book: RuleBook, procedure: Procedure) -> Point:
    title, table = N_("Least preheat"), "preheat-high-strength" if procedure.high_strength else "preheat"
    span = procedure.thickness
    needed = least_preheat(book, procedure, span.low if procedure.preheat_by_table else span.high)
    if needed is None:
        return Point(title, table, False, Text("Outside the table."))
    text = Text(
        "The WPS gives {given} °C; the table asks for {needed} °C.", given=procedure.preheat, needed=needed
    )
    return Point(title, table, procedure.preheat >= needed, text)


def _toughness(book: RuleBook, procedure: Procedure) -> Point:
    needed = book.tables["wps-toughness"].values["every_weld"]
    energy, temperature = procedure.toughness, procedure.toughness_temperature
    if energy is None or temperature is None:
        holds, text = False, Text("Not stated. At least {energy} J at {temperature} °C is needed.", **needed)
    else:
        holds = energy >= needed["energy"] and temperature <= needed["temperature"]
        text = Text(
            "The filler has {given} J at {tested} °C; at least {energy} J at {temperature} °C is needed.",
            given=energy,
            tested=temperature,
            **needed,
        )
    return Point(N_("Filler toughness"), "wps-toughness", holds, text)
