from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal as D

import pytest

from inspections.rules.book import load_book
from inspections.rules.tables import with_cells
from inspections.rules.welders import (
    Confirmed,
    Credential,
    Task,
    Use,
    keep_alive,
    objections,
    range_of,
    start_afresh,
)
from inspections.rules.wps import Work

BOOK, DAY, TESTED = load_book(), timedelta(1), date(2025, 1, 15)


def held(test="3G+4G", plate="25", on=TESTED, book=BOOK, downhill=False, **more):
    credential = Credential(1, "SMAW", test, range_of(book, test, D(plate), downhill), on, on, on, **more)
    start_afresh(book, credential)
    return credential


def task(kind="CJP", position="F", thickness="10", process="SMAW"):
    return Task(process, Work(kind, "", position.removesuffix("D"), D(thickness)), position == "VD")


def positions(credential, kind):
    return " ".join(p for p in ("F", "H", "V", "VD", "OH") if credential.covers(task(kind, p)))


@pytest.mark.parametrize(
    ("test", "groove", "fillet"),
    [
        ("1G", "F", "F H"),
        ("2G", "F H", "F H"),
        ("3G", "F H V", "F H V"),
        ("4G", "F OH", "F H OH"),
        ("3G+4G", "F H V OH", "F H V OH"),
        ("1F", "", "F"),
        ("2F", "", "F H"),
        ("3F", "", "F H V"),
        ("4F", "", "F H OH"),
        ("3F+4F", "", "F H V OH"),
        ("BW-PA", "F", ""),
        ("BW-PC", "F H", ""),
        ("BW-PE", "F H OH", ""),
        ("BW-PF", "F V", ""),
        ("BW-PG", "VD", ""),
        ("FW-PA", "", "F"),
        ("FW-PB", "", "F H"),
        ("FW-PC", "", "F H"),
        ("FW-PD", "", "F H OH"),
        ("FW-PE", "", "F H OH"),
        ("FW-PF", "", "F H V"),
        ("FW-PG", "", "VD"),
    ],
)
def test_positions(test, groove, fillet):
    assert [positions(held(test), kind) for kind in ("CJP", "PJP", "fillet")] == [groove, groove, fillet]


def test_a_downhill_test_does_not_qualify_uphill():
    assert positions(held("3G", downhill=True), "CJP") == "F H VD"


@pytest.mark.parametrize(
    ("test", "plate", "low", "high"),
    [
        ("1G", "10", "3", "20"),
        ("1G", "24.9", "3", "49.8"),
        ("1G", "25", "3", None),
        ("BW-PA", "1", "1", "3"),
        ("BW-PA", "2.9", "2.9", "5.8"),
        ("BW-PA", "3", "3", "6"),
        ("BW-PA", "11.9", "3", "23.8"),
        ("BW-PA", "12", "3", None),
        ("FW-PA", "3", "3", None),
    ],
)
def test_thickness(test, plate, low, high):
    kind, step = "fillet" if test.startswith("FW") else "CJP", D("0.01")
    sizes = (D(low) - step, D(low), D(high or 499), D(high or 499) + step)
    assert [held(test, plate).covers(task(kind, thickness=size)) for size in sizes] == [
        False,
        True,
        True,
        not high,
    ]


@pytest.mark.parametrize(("test", "plate"), [("1G", "9.4"), ("FW-PA", "2.9")])
def test_a_plate_outside_the_table_qualifies_nothing(test, plate):
    [said] = objections([held(test, plate)], task("fillet", thickness="4"), TESTED)
    assert "outside the table" in str(said)


def test_the_engineer_may_lift_the_thickness_limit_of_fillets():
    table = BOOK.tables["welder-d11"]
    lifted = replace(table, values=with_cells(table.values, {"thickness/any_for_fillet_and_pjp": True}))
    for book, covered in (
        (BOOK, [False, False, True]),
        (replace(BOOK, tables=BOOK.tables | {table.key: lifted}), [False, True, True]),
    ):
        credential = held("1G", "10", book=book)
        assert [credential.covers(task(kind, thickness="30")) for kind in ("CJP", "PJP", "fillet")] == covered


@pytest.mark.parametrize("test", ["1G", "BW-PA"])
@pytest.mark.parametrize(
    ("tested", "last"),
    [
        ("2025-01-15", "2025-07-15"),
        ("2025-08-31", "2026-02-28"),
        ("2023-08-31", "2024-02-29"),
        ("2025-06-30", "2025-12-30"),
    ],
)
def test_six_months_to_the_day(test, tested, last):
    tested, last = date.fromisoformat(tested), date.fromisoformat(last)
    credential = held(test, on=tested)
    assert [credential.holds_on(day) for day in (tested - DAY, tested, last, last + DAY)] == [
        False,
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("test", "event", "until"),
    [
        ("2G", Use(date(2025, 7, 15), task(), 1), "2026-01-15"),
        ("2G", Use(date(2025, 7, 16), task(), 1), "2025-07-15"),
        ("2G", Use(date(2025, 5, 1), task(position="OH"), 1), "2025-07-15"),
        ("2G", Use(date(2025, 5, 1), task(position=""), 1), "2025-07-15"),
        ("2G", Use(date(2025, 5, 1), task(process="FCAW"), 1), "2025-07-15"),
        ("2G", Confirmed(date(2025, 7, 15), "SMAW"), "2026-01-15"),
        ("2G", Confirmed(date(2025, 7, 16), "SMAW"), "2025-07-15"),
        ("2G", Confirmed(date(2025, 5, 1), "FCAW"), "2025-07-15"),
        ("BW-PA", Use(date(2025, 5, 1), task(), 1), "2025-07-15"),
        ("BW-PA", Confirmed(date(2025, 7, 15), "SMAW"), "2026-01-15"),
    ],
)
def test_what_keeps_a_qualification(test, event, until):
    credential = held(test)
    keep_alive(BOOK, [credential], [event])
    assert str(credential.valid_until) == until


def test_continuity_is_kept_per_process_not_per_test():
    groove, fillet = held("4G"), held("3F")
    keep_alive(BOOK, [groove, fillet], [Use(date(2025, 7, 1), task("fillet", "V"), 1)])
    assert groove.valid_until == fillet.valid_until == date(2026, 1, 1)


@pytest.mark.parametrize(
    ("by_tested_welds", "revalidated", "until"),
    [
        (False, None, "2028-01-15"),
        (False, date(2027, 1, 15), "2028-01-15"),
        (True, None, "2027-01-15"),
        (True, date(2027, 1, 15), "2029-01-15"),
        (True, date(2027, 1, 16), "2027-01-15"),
    ],
)
def test_iso_expires_however_often_it_is_confirmed(by_tested_welds, revalidated, until):
    credential = held("BW-PA", by_tested_welds=by_tested_welds)
    events = [Confirmed(TESTED + timedelta(150 * n), "SMAW") for n in range(12)]
    keep_alive(BOOK, [credential], events + ([Confirmed(revalidated, "SMAW", True)] if revalidated else []))
    assert str(credential.valid_until) == until
    assert "expired after" in str(credential.why_not_on(credential.valid_until + DAY))


def test_two_tests_do_not_add_up_to_a_wider_one():
    said = objections([held("4G", "10"), held("1G", "25")], task(position="OH", thickness="30"), TESTED)
    assert list(map(str, said)) == [
        "The thickness is 30 mm; the test SMAW 4G covers 3–20 mm.",
        "The position is Overhead; the test SMAW 1G covers Flat.",
    ]
