from dataclasses import replace
from decimal import Decimal as D

import pytest

from inspections.rules.book import load_book
from inspections.rules.wps import Procedure, Span, Work, heat_input, least_preheat, misfits, required_preheat
from inspections.rules.wps_review import ProcedureTest, review

BOOK, AISC = load_book("ir-seismic"), load_book("aisc-360")
SOUND = Procedure(
    process="FCAW",
    weld_types=["CJP"],
    joints=["butt", "tee"],
    positions=["F", "H"],
    thickness=Span(8, 38),
    current=Span(200, 200),
    voltage=Span(30, 30),
    speed=Span(400, 400),
    preheat=10,
    interpass=300,
    toughness=27,
    toughness_temperature=-29,
    toughness_warm=54,
)
TEST = ProcedureTest("PQR-1", "FCAW", "H", D(25), D(200), D(30), D(400))


def failing(tests=(), book=BOOK, **changes):
    procedure = replace(SOUND, prequalified=not tests, **changes)
    return [point.title for point in review(book, procedure, tests) if not point.holds]


def test_heat_input_by_hand():
    assert heat_input(25, 200, 300) == 1
    assert heat_input(28, 250, 240) == D("1.75")


@pytest.mark.parametrize(
    ("thickest", "a", "b", "c"),
    [
        ("20", 0, 0, 10),
        ("20.1", 65, 10, 65),
        ("38", 65, 10, 65),
        ("38.2", 110, 65, 110),
        ("65", 110, 65, 110),
        ("65.1", 150, 110, 150),
    ],
)
def test_least_preheat(thickest, a, b, c):
    rows = (replace(SOUND, process="SMAW", low_hydrogen=False), SOUND, replace(SOUND, high_strength=True))
    assert [least_preheat(BOOK, procedure, D(thickest)) for procedure in rows] == [a, b, c]


@pytest.mark.parametrize(
    "outside", [{"process": "GTAW"}, {"process": "SMAW", "low_hydrogen": False, "high_strength": True}]
)
def test_preheat_outside_the_table_never_holds(outside):
    [point] = [
        p for p in review(BOOK, replace(SOUND, preheat=200, **outside), []) if p.title == "Least preheat"
    ]
    assert (point.holds, str(point.finding)) == (False, "Outside the table.")


def test_a_reading_must_reach_the_higher_of_the_wps_and_the_table():
    assert [required_preheat(BOOK, SOUND, size) for size in (20, 39)] == [10, 65]


def test_a_draft_is_preheated_for_its_thickest_part():
    assert failing() == []
    assert failing(preheat=9) == failing(thickness=Span(8, 39)) == ["Least preheat"]
    assert failing(thickness=Span(8, None), preheat=109) == ["Least preheat"]
    assert failing(thickness=Span(8, None), preheat=110) == []
    assert failing(thickness=Span(8, None), preheat=0, preheat_by_table=True) == []


@pytest.mark.parametrize("short", [{"toughness": 26}, {"toughness_temperature": -28}, {"toughness": None}])
def test_toughness_is_asked_by_the_seismic_book_alone(short):
    assert failing(**short) == ["Filler toughness"]
    assert failing(book=AISC, **short) == []


def test_interpass():
    assert failing(interpass=301) == ["Interpass temperature"]


@pytest.mark.parametrize(
    ("process", "name", "low", "high"),
    [
        *((process, "current", "180", "220") for process in ("FCAW", "GMAW", "SAW")),
        ("GTAW", "current", "150", "250"),
        *((process, "voltage", "27.9", "32.1") for process in ("FCAW", "GMAW", "SAW", "SMAW", "GTAW")),
        *((process, "speed", "300", "500") for process in ("FCAW", "GMAW", "SMAW")),
        ("SAW", "speed", "340", "460"),
        ("GTAW", "speed", "200", "600"),
    ],
)
def test_bands_around_the_pqr(process, name, low, high):
    def faults(below="0", above="0"):
        span = Span(D(low) - D(below), D(high) + D(above))
        return len(
            set(failing([replace(TEST, process=process)], process=process, **{name: span}))
            - {"Least preheat"}
        )

    assert (faults(), faults(below="0.01"), faults(above="0.01")) == (0, 1, 1)


def test_the_current_of_smaw_is_not_tied_to_the_pqr():
    assert failing([replace(TEST, process="SMAW")], process="SMAW", current=Span(90, 300)) == []


def test_two_pqrs_support_a_range_only_without_a_gap():
    assert failing([TEST, replace(TEST, current=D(240))], current=Span(180, 264)) == []
    assert failing([TEST, replace(TEST, current=D(250))], current=Span(180, 264)) == ["Current (A)"]


@pytest.mark.parametrize(
    ("plate", "span", "holds"),
    [
        ("19", Span(3, 38), True),
        ("18.9", Span(3, 38), False),
        ("19", Span(D("2.9"), 38), False),
        ("24.9", Span(3, None), False),
        ("25", Span(3, None), True),
        ("2.9", Span(3, 4), False),
    ],
)
def test_thickness_that_a_pqr_supports(plate, span, holds):
    assert (failing([replace(TEST, thickness=D(plate))], thickness=span, preheat=110) == []) is holds


@pytest.mark.parametrize(("tested", "covered"), [("F", "F"), ("H", "F H"), ("V", "V"), ("OH", "OH")])
def test_positions_that_a_pqr_supports(tested, covered):
    tests = [replace(TEST, position=tested)]
    assert [p for p in ("F", "H", "V", "OH") if not failing(tests, positions=[p])] == covered.split()


def test_a_failed_or_foreign_pqr_supports_nothing():
    assert (
        set(failing([replace(TEST, passed=False)]))
        == set(failing([replace(TEST, process="SAW")]))
        == {"Basis"}
    )
    assert not review(BOOK, replace(SOUND, prequalified=False), [])[0].holds
    assert "Basis" in failing(process="GTAW")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"thickness": D(8)}, []),
        ({"thickness": D(38)}, []),
        ({"thickness": D("7.9")}, ["The thickness is 7.9 mm; the WPS covers 8–38 mm."]),
        ({"thickness": D("38.2")}, ["The thickness is 38.2 mm; the WPS covers 8–38 mm."]),
        ({"position": "V"}, ["The position is Vertical; the WPS covers Flat, Horizontal."]),
        ({"type": "PJP"}, ["The weld type is PJP; the WPS covers CJP."]),
        ({"joint": "corner"}, ["The joint is Corner; the WPS covers Butt, Tee."]),
        ({"base_thickness": D(38)}, []),
        ({"base_thickness": D(39)}, ["A part of 39 mm needs a preheat of 65 °C, and the WPS gives 10 °C."]),
    ],
)
def test_a_weld_against_its_procedure(change, said):
    assert list(map(str, misfits(BOOK, SOUND, replace(Work("CJP", "tee", "F", D(20)), **change)))) == said


def test_demand_critical_welds_need_54_joules():
    work, short = Work(demand_critical=True), replace(SOUND, toughness_warm=53)
    assert misfits(BOOK, SOUND, work) == misfits(BOOK, short, Work()) == misfits(AISC, short, work) == []
    assert "54 J at 21 °C" in str(misfits(BOOK, short, work)[0])
