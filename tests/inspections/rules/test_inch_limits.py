"""A limit that a standard gives in both units holds in both. Sizes are read as a form reads them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.rules import checklists
from inspections.rules.amend import Amendments, amend
from inspections.rules.bolting import BoltFacts, bolt_name, target
from inspections.rules.book import load_book
from inspections.rules.checklists import Stage
from inspections.rules.facts import WeldFacts
from inspections.rules.findings import exact
from inspections.rules.materials import MaterialFacts, check_material, outcome_of
from inspections.rules.ultrasonic import assess_ultrasonic, ut_class
from inspections.rules.visual import assess_visual
from inspections.rules.welders import Credential, Task, range_of
from inspections.rules.wps import Procedure, Span, Work, least_preheat, misfits
from inspections.rules.wps_review import ProcedureTest, review
from qa_project.kit.numbers import parse_length

IR, AISC, DAY = load_book("ir-seismic"), load_book("aisc-360"), date(2025, 1, 1)
SMAW = Procedure(
    "SMAW", ["CJP"], ["butt"], ["F"], Span(8, 38), Span(150, 150), Span(24, 24), Span(150, 150), 20, 250
)
FILLET = WeldFacts(type="fillet", joint="tee", thickness=Decimal(12), length=Decimal(400))


def mm(size):
    return round(parse_length(size), 3)


def highest_a(thickness):
    values = exact(AISC.tables["ut_classes"].values)
    return max(
        (d for d in range(-9, 9) if ut_class(d, mm(thickness), 70, False, values) == "A"), default=None
    )


@pytest.mark.parametrize(
    ("inside", "beyond", "ratings"),
    [
        ('5/16"', '9/32"', (5, None)),
        ('3/4"', '13/16"', (5, 2)),
        ('1 1/2"', '1 9/16"', (2, -2)),
        ('2 1/2"', '2 9/16"', (-2, -5)),
        ('4"', '4 1/16"', (-5, -7)),
        ('8"', '8 1/16"', (-7, None)),
    ],
)
def test_ut_bands(inside, beyond, ratings):
    assert (highest_a(inside), highest_a(beyond)) == ratings


@pytest.mark.parametrize(
    ("d", "longest", "longer"), [(6, '3/4"', '13/16"'), (7, '2"', '2 1/16"'), (7, "50", "50.1")]
)
def test_ut_lengths(d, longest, longer):
    weld = WeldFacts(type="CJP", joint="butt", thickness=mm('3/4"'), length=Decimal(1000))
    echo = {"start": 400, "angle": 70, "gain": 40 + d, "reference_gain": 40, "sound_path": 25.4}
    verdicts = [
        assess_ultrasonic([echo | {"length": mm(size)}], weld, AISC).verdict for size in (longest, longer)
    ]
    assert verdicts == ["accepted", "rejected"]


def seen(facts=FILLET, **readings):
    return assess_visual({name: mm(size) for name, size in readings.items()}, facts, AISC).verdict


# A leg of 3/16 may lack 1/16, one of 1/4 may lack 3/32, and one of 5/16 or more 1/8.
@pytest.mark.parametrize(
    ("leg", "least", "less"),
    [
        ('3/16"', '1/8"', '7/64"'),
        ('1/4"', '5/32"', '9/64"'),
        ('5/16"', '3/16"', '11/64"'),
        ('1/2"', '3/8"', '23/64"'),
    ],
)
def test_fillet_undersize(leg, least, less):
    verdicts = [seen(leg_specified=leg, leg_measured=size, undersize_length="40") for size in (least, less)]
    assert verdicts == ["accepted", "rejected"]


@pytest.mark.parametrize(
    ("facts", "within", "beyond"),
    [
        (FILLET, ('1/32"', '12"'), ('1/16"', '12"')),
        (FILLET, ('1/16"', '2"'), ('1/16"', '2 1/16"')),
        (replace(FILLET, thickness=mm('1"')), ('1/16"', '12"'), ('3/32"', '1"')),
        (replace(FILLET, conditions=frozenset({"fatigue"})), ('0.01"', '1"'), ('0.011"', '1"')),
    ],
)
def test_undercut(facts, within, beyond):
    verdicts = [
        seen(facts, undercut_depth=depth, undercut_length=length) for depth, length in (within, beyond)
    ]
    assert verdicts == ["accepted", "rejected"]


def test_porosity():
    assert seen(pores_in_25='3/8"', pores_in_300='3/4"') == "accepted"
    assert seen(pores_in_25='7/16"', pores_in_300='3/4"') == "rejected"
    assert seen(pores_in_25='3/8"', pores_in_300='13/16"') == "rejected"


@pytest.mark.parametrize(
    ("thickness", "celsius"),
    [('3/4"', 0), ('13/16"', 10), ('1 1/2"', 10), ('1 9/16"', 65), ('2 1/2"', 65), ('2 9/16"', 110)],
)
def test_preheat(thickness, celsius):
    assert least_preheat(AISC, SMAW, mm(thickness)) == celsius


def covers(test, plate, kind, thickness, book=AISC):
    held = Credential(1, "SMAW", test, range_of(book, test, mm(plate)), DAY, DAY, DAY)
    return held.covers(Task("SMAW", Work(kind, "", "F", mm(thickness))))


@pytest.mark.parametrize("plate", ['3/8"', "9.5"])
def test_a_three_eighths_plate_qualifies_an_eighth_to_three_quarters(plate):
    sizes = ('3/32"', '1/8"', '3/4"', '13/16"')
    assert [covers("1G", plate, "CJP", size) for size in sizes] == [False, True, True, False]


def test_other_test_plates():
    assert not covers("1G", '5/16"', "CJP", '1/4"')
    assert (covers("1G", '1"', "CJP", '8"'), covers("1G", '15/16"', "CJP", '2"')) == (True, False)
    assert not covers("BW-PA", "5", "CJP", '7/16"')


def test_only_a_groove_test_to_d11_qualifies_fillets_of_any_thickness():
    assert [covers(test, '3/8"', "fillet", '4"') for test in ("1G", "1F", "BW-PA")] == [True, False, False]
    assert not covers("1G", '3/8"', "PJP", '4"')


@given(st.integers(30, 300), st.integers(1, 600))
def test_a_thicker_plate_never_qualifies_less(plate, thickness):
    if covers("1G", plate / 10, "CJP", thickness / 10):
        assert covers("1G", (plate + 1) / 10, "CJP", thickness / 10)


@pytest.mark.parametrize(
    ("thickness", "fits"),
    [('1/4"', False), ('5/16"', True), ('1 1/2"', True), ("38.2", False), ("7.8", False)],
)
def test_a_wps_of_8_to_38(thickness, fits):
    assert (not misfits(AISC, SMAW, Work("CJP", "butt", "F", mm(thickness)))) == fits


@pytest.mark.parametrize(
    ("plate", "most", "holds"), [("19", '1 1/2"', True), ('3/8"', '3/4"', True), ('3/8"', "20", False)]
)
def test_a_pqr_supports_twice_its_plate(plate, most, holds):
    wps = replace(SMAW, prequalified=False, thickness=Span(mm('1/8"'), mm(most)))
    points = review(AISC, wps, [ProcedureTest("Q", "SMAW", "F", mm(plate), *map(Decimal, (150, 24, 150)))])
    assert [point.holds for point in points if point.title == "Thickness (mm)"] == [holds]


@pytest.mark.parametrize(("thickness", "heavy"), [('2"', False), ('2 1/16"', True)])
def test_a_heavy_shape_exceeds_two_inches(thickness, heavy):
    facts = WeldFacts(thickness=mm(thickness), conditions=frozenset({"thermal-cut"}))
    assert (
        "heavy-access-holes" in [t.code for t in checklists.weld_tasks(AISC, Stage.OTHER, facts)]
    ) == heavy


@pytest.mark.parametrize(("thickness", "outcome"), [('1 9/16"', "meets"), ('1 5/8"', "unchecked")])
def test_the_guidelines_charpy_limit_is_40_mm_in_any_unit(thickness, outcome):
    heat = MaterialFacts(
        "heat", thickness=mm(thickness), fy=Decimal(250), fu=Decimal(400), elongation=Decimal(25)
    )
    assert outcome_of(check_material(heat, IR)) == outcome  # 39.7 and 41.3 mm


@pytest.mark.parametrize(
    ("fy", "fu", "outcome"), [("51", "65", "meets"), ("50.9", "65", "fails"), ("51", "64.9", "fails")]
)
def test_studs_in_ksi(fy, fu, outcome):
    stud = MaterialFacts("studs", stress_unit="ksi", fy=Decimal(fy), fu=Decimal(fu), elongation=Decimal(20))
    assert outcome_of(check_material(stud, AISC)) == outcome


def bolt(diameter, length='2"', grade="A325", method="turn-of-nut", sloped=0):
    return target(AISC, BoltFacts(grade, mm(diameter), mm(length), method, sloped))


@pytest.mark.parametrize(("grade", "ksi"), [("A325", 120), ("A490", 150)])
def test_inch_pretension_is_seven_tenths_of_the_tensile_strength(grade, ksi):
    for eighths, threads in zip(range(4, 13), (13, 11, 10, 9, 8, 7, 7, 6, 6), strict=True):
        area = 0.7854 * (eighths / 8 - 0.9743 / threads) ** 2  # in²
        kips = float(bolt(f"{eighths / 8} in", grade=grade).pretension) / 4.448222
        assert kips == pytest.approx(0.7 * ksi * area, abs=0.6)  # the table rounds to whole kips


def test_an_inch_bolt_is_named_and_judged_in_inches():
    assert (bolt('3/4"').pretension, bolt('3/4"').test_tension) == (Decimal("124.55"), Decimal("130.78"))
    assert bolt("22.2").pretension == bolt('7/8"').pretension
    assert bolt_name(mm('1 1/8"'), mm('4 1/2"')) == '1-1/8"×4-1/2"'
    assert [bolt(size).pretension for size in ('3/8"', '1 5/8"', "19")] == [None] * 3


@pytest.mark.parametrize("diameter", ['7/8"', "22.2"])
@pytest.mark.parametrize(
    ("length", "degrees"),
    [('3 1/2"', 120), ('3 3/4"', 180), ('7"', 180), ('7 1/4"', 240), ('10 1/2"', 240), ('10 3/4"', None)],
)
def test_turn_of_an_inch_bolt(diameter, length, degrees):
    turn = bolt(diameter, length).turn
    assert (turn and turn.nominal) == degrees


@pytest.mark.parametrize(
    ("length", "sloped", "degrees"),
    [('4"', 0, 90), ('4 1/4"', 0, 120), ('8"', 0, 120), ('8 1/4"', 0, None), ('4"', 1, None)],
)
def test_the_combined_method(length, sloped, degrees):
    found = bolt('1"', length, method="combined", sloped=sloped)
    assert (found.turn and found.turn.nominal, found.outside is None) == (degrees, degrees is not None)


def test_tables_confirmed_under_the_first_books_keep_their_cells_and_gain_the_new_ones():
    confirmed = {
        "other_tasks": {"values": {"other-inspections": {"studs": {"QC": "P", "QA": "O"}}}},
        "bolt_pretension_iso": {"values": {"8.8": {"M20": 137, "M24": 210}}},
    }
    tasks = {t.code: t for t in checklists.tasks_of(amend(AISC, Amendments(tables=confirmed)), Stage.OTHER)}
    assert (tasks["studs"].qa, tasks["anchor-rods"].owner(AISC)) == ("O", "qa")
    assert checklists.clause_of(AISC, Stage.OTHER, [tasks["galvanized"], tasks["studs"]]) == "N5.4, N5.7"
    book = amend(IR, Amendments(tables=confirmed))
    assert [target(book, BoltFacts("8.8", Decimal(size))).pretension for size in (20, 24)] == [142, 210]
