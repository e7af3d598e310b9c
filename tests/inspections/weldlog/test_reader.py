from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspections.weldlog.columns import FIELDS, VOCABULARIES
from qa_project.kit import catalogs
from qa_project.kit.sheets import read_tables
from tests.inspections.weldlog.logs import ORDINARY, read
from tests.spreadsheets import as_csv, as_xlsx

HEADINGS = {
    "piece": ["Piece mark", "Assembly", "کد قطعه", "شماره قطعه"],
    "weld": ["Weld #", "Weld no.", "Joint no.", "شماره جوش", "شماره جوینت"],
    "type": ["Weld type", "نوع جوش"],
    "joint": ["Joint type", "نوع درز"],
    "connection": ["نوع اتصال"],
    "thickness": ["Thk", "ضخامت"],
    "length": ["طول", "Length (cm)"],
    "welder": ["Stamp", "Welder stencil", "Welder 1", "کد جوشکار"],
    "weld_date": ["Date welded", "تاريخ جوش"],
    "grid": ["محور"],
    "storey": ["طبقه"],
    "vt": ["Visual"],
    "ut": ["UT result", "نتیجه UT"],
    "ut_report": ["UT Report No."],
    "ndt_method": ["Type of NDE", "نوع تست"],
    "ndt_result": ["NDE result"],
}


def results(welding):
    return [(result.method, result.verdict) for result in welding.results]


def fields_of(headings):
    return [column.field for column in read_tables(as_csv([headings]), FIELDS).tables[0].columns]


@pytest.mark.parametrize(("name", "heading"), [(n, h) for n, all_of in HEADINGS.items() for h in all_of])
def test_headings(name, heading):
    assert fields_of([heading, *({"piece", "weld"} - {name})])[0] == name


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_label_names_its_own_field_or_value(language):
    translate = catalogs.translator(language)
    assert fields_of([translate(field.label) for field in FIELDS]) == [field.name for field in FIELDS]
    for vocabulary in VOCABULARIES:
        labels = vocabulary.meanings.values()
        assert [vocabulary.meaning(translate(label)) for label in labels] == list(vocabulary.meanings)


def test_marks_stay_text_and_equal_spellings_are_one_weld():
    welds, found = read({"piece": "007"}, {"piece": "تير ۱", "weld": "W٢"}, {"piece": "تیر‌1", "weld": "w2"})
    assert [(weld.piece, weld.weld) for weld in welds] == [("007", "1"), ("تیر 1", "W2")]
    assert found == [(4, "weld", "duplicate")]


def test_only_a_row_with_no_usable_name_is_left_out():
    bad = {"type": "BW", "thickness": "-3", "length": "long", "weld_date": "1404/12/30", "wps": "w" * 61}
    welds, found = read({"weld": ""}, {"piece": "-"}, {"piece": "x" * 61}, {"piece": "x" * 60}, bad)
    assert [weld.weld for weld in welds] == ["4", "5"]
    assert (welds[1].facts.type, welds[1].facts.thickness, welds[1].original.day) == (None, None, None)
    assert set(found) == {
        *[(2, "weld", "missing-key"), (3, "piece", "missing-key"), (4, "piece", "too-long")],
        *[(6, "type", "unknown-word"), (6, "thickness", "bad-number"), (6, "length", "bad-number")],
        *[(6, "weld_date", "bad-date"), (6, "wps", "too-long")],
    }


@pytest.mark.parametrize(
    ("typed", "choices", "size"),
    [
        *((typed, {}, "12.5") for typed in ("12٫5", "12,5", "۱۲/۵")),
        ('1/2"', {}, "12.7"),
        ("3/8", {"fractions": "inch"}, "9.525"),
        ("3/8", {"fractions": "decimal"}, "3.8"),
        ("1,200", {"separator": "decimal"}, "1.2"),
        ("500", {}, "500"),
    ],
)
def test_sizes(typed, choices, size):
    (weld,), found = read({"thickness": typed}, choices=choices)
    assert (weld.facts.thickness, found) == (Decimal(size), [])


@pytest.mark.parametrize("typed", ["1/2", "3/8", "1,200"])
def test_an_ambiguous_size_stays_unknown(typed):
    (weld,), found = read({"thickness": typed})
    assert (weld.facts.thickness, found) == (None, [(2, "thickness", "ambiguous-number")])


def test_a_point_may_part_thousands_where_such_a_size_exists():
    row = {"length": "3.100", "thickness": "9.525"}
    (weld,), found = read(row)
    assert (weld.facts.thickness, found) == (Decimal("9.525"), [(2, "length", "ambiguous-number")])
    assert read(row, choices={"separator": "thousands"})[0][0].facts.length == 3100


@pytest.mark.parametrize(("typed", "marks"), [(["1.0", "2.0"], ["1", "2"]), (["1.0", "1.1"], ["1.0", "1.1"])])
def test_a_column_of_whole_numbers_written_with_a_point(typed, marks):
    assert [weld.weld for weld in read(*({"weld": mark} for mark in typed))[0]] == marks


def test_a_unit_in_the_heading():
    assert read({"Throat (cm)": "1.2"})[0][0].facts.throat == 12


@pytest.mark.parametrize(
    ("typed", "conditions"),
    [
        ("", set()),
        ("K-Area tab-removed", {"k-area", "tab-removed"}),
        ("thermal cut; rbs-repair,through-thickness", {"thermal-cut", "rbs-repair", "through-thickness"}),
        ("k-area karea2", None),
    ],
)
def test_conditions(typed, conditions):
    assert read({"conditions": typed})[0][0].facts.conditions == conditions


@pytest.mark.parametrize("typed", ["1403/12/30", "۱۴۰۳/۱۲/۳۰", "2025-03-20", "2025.03.20", 45736])
def test_dates(typed):
    assert read({"weld_date": typed})[0][0].original.day == date(2025, 3, 20)


@pytest.mark.parametrize(
    ("others", "choices", "day"),
    [
        ([], {}, None),
        (["20/03/2025"], {}, date(2025, 4, 3)),
        (["03/20/2025"], {"date_order": "day-first"}, date(2025, 3, 4)),
        (["20/03/2025", "03/20/2025"], {}, None),
        ([], {"date_order": "month-first"}, date(2025, 3, 4)),
    ],
)
def test_the_column_or_the_user_settles_the_order(others, choices, day):
    welds, found = read(*({"weld_date": typed} for typed in ["03/04/2025", *others]), choices=choices)
    assert (welds[0].original.day, found) == (day, [] if day else [(2, "weld_date", "ambiguous-date")])


def test_cells_that_excel_changed():
    day = date(2025, 1, 2)
    rows = [{"piece": "007", "weld": 12.0, "weld_date": "20/03/2025"}, {"piece": 7}, {"weld": day}]
    welds, found = read(*rows, {"thickness": day, "welder": day, "weld_date": day}, save=as_xlsx)
    assert [weld.weld for weld in welds] == ["12", "2", "2025-01-02", "4"]
    assert (welds[3].facts.thickness, welds[3].original.welders, welds[3].original.day) == (None, (), None)
    assert {code for *_place, code in found} == {"changed-by-excel"}
    assert sorted(place[:2] for place in found) == [
        *[(3, "piece"), (4, "weld"), (5, "thickness"), (5, "weld_date"), (5, "welder")]
    ]


@pytest.mark.parametrize(
    ("word", "verdict"),
    [
        *((word, "accepted") for word in ("ACC", "Accepted", "ok", "Pass", "√", "قبول", "تایید", "تأييد")),
        *(
            (word, "rejected")
            for word in ("REJ.", "Rejected", "Fail", "رد", "مردود", "غیر قابل قبول", "Not OK")
        ),
        *((word, "") for word in ("R", "A", "x", "OK?", "قبول مشروط", "ACC/REJ", "合格", "0")),
    ],
)
def test_result_words(word, verdict):
    (weld,), found = read({"ut": word})
    assert results(weld.original) == [("UT", verdict)]
    assert found == ([] if verdict else [(2, "ut", "unknown-word")])


@pytest.mark.parametrize("word", ["", "-", "N/A", "pending"])
def test_words_for_no_result(word):
    (weld,), found = read({"ut": word})
    assert (weld.original.results, found) == ([], [])


def test_taught_words_match_whole():
    welds, _found = read({"ut": "合格"}, {"ut": "不合格"}, words={"result": {"合格": "accepted"}})
    assert [results(weld.original) for weld in welds] == [[("UT", "accepted")], [("UT", "")]]


@pytest.mark.parametrize(
    ("row", "kept", "code"),
    [
        ({"ndt_method": "X-ray", "ndt_result": "OK"}, [("RT", "accepted")], None),
        ({"ndt_method": "UT+MT", "ndt_result": "OK"}, [("UT", "accepted"), ("MT", "accepted")], None),
        ({"ndt_method": "UT+MT", "ndt_result": "REJ"}, [("", "")], "result-without-method"),
        ({"ndt_result": "REJ"}, [("", "")], "result-without-method"),
        ({"ndt_method": "DR", "ndt_result": "OK"}, [("", "")], "unknown-word"),
        ({"ut": "OK", "ndt_method": "UT", "ndt_result": "REJ"}, [("UT", "rejected")], "conflicting-results"),
        ({"ut": "OK", "ut_rejected_pieces": "1"}, [("UT", "")], "conflicting-results"),
        ({"ut": "OK", "welder": ""}, [], "accepted-without-welder"),
        ({"ut": "REJ", "welder": ""}, [("UT", "rejected")], None),
        ({"ut": "OK", "ut_date": "2025-03-20"}, [("UT", "accepted")], None),
        ({"ut": "OK", "ut_date": "2025-03-19"}, [], "test-before-weld"),
        ({"ut": "REJ", "ut_date": "2025-03-19"}, [("UT", "rejected")], "test-before-weld"),
        ({"ut": "OK", "ut_date": "2025-06-01"}, [("UT", "accepted")], None),
        ({"ut": "OK", "ut_date": "2025-06-02"}, [], "future-date"),
        ({"ut": "REJ", "ut_date": "2025-06-02"}, [("UT", "rejected")], "future-date"),
        ({"ut": "OK", "weld_date": "2025-06-02"}, [], "future-date"),
        ({"ut": "OK", "ut_date": "20226.06.23"}, [("UT", "accepted")], "bad-date"),
        ({"ut": "OK", "Second look": "REJ"}, [("UT", "accepted")], "rejection-not-read"),
    ],
)
def test_doubt_costs_an_acceptance_and_never_a_rejection(row, kept, code):
    (weld,), found = read(row)
    assert results(weld.original) == kept
    assert [code for *_place, code in found] == ([code] if code else [])


def test_a_duplicate_row_gives_up_all_but_its_rejections():
    (weld,), found = read({"ut": "OK"}, {"weld": "1", "ut": "REJ", "mt": "OK", "vt": "?", "thickness": "9"})
    assert (results(weld.original), weld.facts.thickness) == ([("VT", ""), ("UT", "rejected")], 20)
    assert (3, "weld", "duplicate") in found


def test_a_rejection_with_no_weld_number_is_reported():
    assert (2, "ut", "rejection-not-read") in read({"weld": "", "ut": "REJ"})[1]


@pytest.mark.parametrize(
    ("typed", "stamps"),
    [
        *(
            (typed, ("W1", "W2"))
            for typed in ("W1/W2", "W1, W2", "W1+W2", "W1 W2", "W1-W2", "W1 و W2", "W1\nW2")
        ),
        ("WD-129/132", ("WD-129", "WD-132")),
        ("129/132", ("129", "132")),
        ("WD 129", ("WD 129",)),
        ("W1/w1", ("W1",)),
        ("134.0", ("134",)),
    ],
)
def test_stamps(typed, stamps):
    assert read({"welder": typed})[0][0].original.welders == stamps


def test_two_welder_columns():
    assert read({"welder": "", "Welder 1": "W1", "Welder 2": "W2"})[0][0].original.welders == ("W1", "W2")


@pytest.mark.parametrize(
    ("one", "other", "similar"),
    [("134", "WD-134", True), ("W1", "W-01", True), ("A1", "B1", False), ("W1A", "W1B", False)],
)
def test_similar_stamps_stay_apart(one, other, similar):
    welds, found = read({"welder": one}, {"welder": other})
    assert [weld.original.welders for weld in welds] == [(one,), (other,)]
    assert found == [(3, "welder", "similar-stamps")] * similar


@pytest.mark.parametrize("name", ["W3R1", "W3-R1", "w3 r1", "W3(R1)"])
def test_a_repair_may_stand_above_its_weld(name):
    (weld,), found = read({"weld": name, "welder": "B2", "ut": "OK"}, {"weld": "W3", "ut": "REJ"})
    assert (weld.weld, found) == ("W3", [])
    assert [(r.number, r.welders, results(r)) for r in weld.repairs] == [(1, ("B2",), [("UT", "accepted")])]


@pytest.mark.parametrize(
    ("rows", "welds", "codes"),
    [
        ([{"ut": "REJ"}, {"weld": "1R1", "ut": "REJ"}, {"weld": "1R2", "ut": "OK"}], 1, []),
        ([{"ut": "OK"}, {"weld": "1R1"}], 1, ["repair-without-rejection"]),
        ([{"ut": "REJ"}, {"weld": "1R2"}], 1, ["repair-out-of-order"]),
        ([{"ut": "REJ"}, {"weld": "1R1", "weld_date": "2025-03-19"}], 1, ["repair-out-of-order"]),
        ([{"ut": "REJ"}, {"weld": "1R1"}, {"weld": "1-R1"}], 1, ["duplicate"]),
        ([{}, {"piece": "C2", "weld": "1R1"}], 2, ["repair-without-weld"]),
        ([{"weld": "BR1"}, {"weld": "R1"}], 2, []),
    ],
)
def test_repairs(rows, welds, codes):
    read_welds, found = read(*rows)
    assert (len(read_welds), [code for *_place, code in found]) == (welds, codes)


CELLS = st.sampled_from(
    ["", "-", "OK", "1", "1R1", "3/8", "1e99", "03/04/2025", "2099-01-01", "UT", "W1/", "²"]
)
COLUMNS = st.sampled_from(
    [*ORDINARY, "conditions", "ut_date", "ut_rejected_pieces", "ndt_method", "ndt_result"]
)


@given(st.lists(st.dictionaries(COLUMNS, CELLS, max_size=5), min_size=1, max_size=5), st.data())
def test_no_mess_hides_a_rejection(rows, data):
    index = data.draw(st.integers(0, len(rows) - 1))
    rows[index] |= {"ut": "REJ"}
    welds, found = read(*rows)
    kept = any(("UT", "rejected") in results(welding) for weld in welds for welding in weld.weldings)
    assert kept or (index + 2, "ut", "rejection-not-read") in found
