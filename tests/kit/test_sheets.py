import io
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qa_project.kit.messages import InputError
from qa_project.kit.sheets import Field, find_tables, limits, read_sheets, read_tables
from qa_project.kit.sheets.writing import write_xlsx
from tests.spreadsheets import as_csv, as_ods, as_xls, as_xlsx, rows_of, saved

FIELDS = (
    Field("piece", "Piece", ("کد قطعه",), required=True, stand_in="drawing"),
    Field("weld", "Weld", ("Weld no.", "شماره جوش"), required=True, prenumbered=True),
    Field("drawing", "Drawing"),
    Field("length", "Length", measured=True),
    Field("welder", "Welder", repeats=True),
    Field("ut", "UT result"),
    Field("ut_date", "UT date"),
)
HEADER = ["piece", "weld", "length", "ut_date"]
ROWS = [HEADER, ["007", 1, 12.5, date(2025, 3, 20)], ["C1", "W2", "", ""]]
READ = [("007", "1", "12.5", "2025-03-20"), ("C1", "W2", "", "")]


def texts(data, names=HEADER, **options):
    return [tuple(map(row.text, names)) for row in read_tables(data, FIELDS, **options).rows()]


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        read_tables(data, FIELDS, **options)
    return str(caught.value.text)


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_each_format_is_known_by_content_and_keeps_row_numbers(save):
    data = save([[], ["Weld log"], *ROWS])
    assert texts(data) == READ
    assert [row.number for row in read_tables(data, FIELDS).rows()] == [4, 5]


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1256"])
def test_encodings_and_delimiters(encoding, delimiter):
    rows = [["Tower, block A, shop"], ["كد قطعه", "شماره جوش", "length"], ["تير 1", "1", "12,5"]]
    assert texts(as_csv(rows, delimiter, encoding), HEADER[:3]) == [("تیر 1", "1", "12,5")]


def test_western_accents_are_not_read_as_persian():
    data = as_csv([HEADER, ["Träger Ø20", "1"]], encoding="cp1252")
    assert texts(data, ["piece"]) == [("Träger Ø20",)]


@pytest.mark.parametrize(("mark", "encoding"), [("Колонна", "cp1251"), ("消防管线", "gbk")])
def test_another_code_page_is_not_guessed(mark, encoding):
    assert "encoding is not known" in refusal(as_csv([HEADER, [mark, "1"]], encoding=encoding))


def test_a_named_encoding_wins():
    assert texts(as_csv([HEADER, ["梁", "1"]], encoding="gbk"), ["piece"], encoding="gbk") == [("梁",)]
    assert "no encoding named" in refusal(as_csv(ROWS), encoding="rot13")


def test_excels_delimiter_line_and_old_line_ends():
    assert texts(b"sep=;\rpiece;weld\rC1;1,2,3,4\r", HEADER[:2]) == [("C1", "1,2,3,4")]


def test_rows_that_are_not_records_are_counted():
    titles = [["Project", "Tower"], ["Drawing", "S-101"], *[["Note"]] * 14]
    rest = [[], ["Storey 2"], HEADER, ["C2", 1], ["", 2], ["", 3], ["Total", 3, 12.5], ["Prepared by:", "QC"]]
    tables = read_tables(as_csv([*titles, *ROWS, *rest]), FIELDS)
    assert [row.number for row in tables.rows()] == [18, 19, 23]
    assert tables.skipped == {"title": 18, "empty": 1, "header": 1, "prenumbered": 2, "total": 1}


def test_a_record_is_not_mistaken_for_a_total_or_a_header():
    rows = [["client", *HEADER], ["Total", "C1", "1"], ["", "SUM-1", "2"], ["", "Piece", "3"]]
    assert texts(as_csv(rows), ["weld"]) == [("1",), ("2",), ("3",)]


def test_a_second_header_may_move_the_columns():
    data = as_csv([["piece", "weld"], ["C1", "1"], ["weld", "piece"], ["2", "C2"]])
    assert texts(data, HEADER[:2]) == [("C1", "1"), ("C2", "2")]


@pytest.mark.parametrize("save", [as_csv, as_ods, lambda rows: as_xlsx(rows, ["A1:A2", "B1:B2", "D1:E1"])])
def test_two_row_header(save):
    rows = [
        ["Piece", "Weld no.", "Length", "UT", ""],
        ["", "", "cm", "Result", "Date"],
        ["C1", 1, 3, "OK", 9],
    ]
    (row,) = read_tables(save(rows), FIELDS).rows()
    assert (row.text("ut"), row.text("ut_date"), row.column("length").unit) == ("OK", "9", "cm")


def test_a_cell_merged_downwards_fills_its_rows():
    data = as_xlsx([HEADER, ["C1", 1], ["", 2]], ["A2:A3"])
    assert texts(data, HEADER[:2]) == [("C1", "1"), ("C1", "2")]


def test_every_visible_sheet_with_the_columns_is_read():
    data = as_xlsx(ROWS, hidden=["Old"], Sums=[["a", "b"]], Site=[["weld", "piece"], [9, "B1"]], Old=ROWS)
    tables = read_tables(data, FIELDS)
    assert [(row.table.sheet, row.text("weld")) for row in tables.rows()][1:] == [
        ("Log", "W2"),
        ("Site", "9"),
    ]
    assert tables.skipped_sheets == ["Sums", "Old"]


@pytest.mark.parametrize(
    ("heading", "field", "unit"),
    [
        ("LENGTH (cm)", "length", "cm"),
        ("length_mm", "length", "mm"),
        ("Length [ft]", "length", "ft"),
        ("Welder 2", "welder", ""),
        ("جوشکار", "welder", ""),
        ("Welder / جوشکار", "welder", ""),
        ("UT date (dd/mm/yyyy)", "ut_date", ""),
        ("UT (%)", "", ""),
        ("UT 2", "", ""),
    ],
)
def test_headings(heading, field, unit):
    column = read_tables(as_csv([["piece", "weld", heading]]), FIELDS).tables[0].columns[2]
    assert (column.field, column.unit) == (field, unit)


def test_the_users_mapping_comes_first():
    data = as_csv([["Line", "piece", "weld", "Date", "Date"], ["L1", "C1", "1", "a", "b"]])
    mapping = {"line": "piece", "Date #2": "ut_date"}
    assert texts(data, ["piece", "ut_date"], mapping=mapping) == [("L1", "b")]
    assert read_tables(data, FIELDS, mapping).tables[0].columns[1].second_of == "piece"
    assert "no field named colour" in refusal(data, mapping={"Line": "colour"})


def test_a_drawing_stands_in_for_the_piece():
    assert texts(b"drawing,weld\nS-1,4\n", ["piece", "drawing"]) == [("S-1", "S-1")]


def test_unknown_headings_are_offered_for_mapping():
    data = as_csv([["Drawing", "S-1"], ["line", "seam", "size"], ["L1", "1", "3"]])
    (table,) = find_tables(read_sheets(data), FIELDS).tables
    assert (table.header_row, len(table.rows)) == (2, 1)
    assert refusal(data) == "No column was found for piece, weld. The headings are: line, seam, size."


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"piece,weld\n" * 9 + b"\x00\x01\n", "neither text"),
        (b'piece,weld\nC1,1\n"C2,2\nC3,3\n', "Line 3 opens a quotation mark"),
        ("piece,weld\nستون,1\n".encode() + b"\xd8,2", "Line 3 is not valid utf-8"),
    ],
)
def test_an_unreadable_file_gets_its_cause(data, cause):
    assert cause in refusal(data)


def test_a_cell_may_hold_line_breaks():
    assert texts(b'piece,weld,note\nC1,1,"one\ntwo"\nC1,2,\n', ["weld"]) == [("1",), ("2",)]


def test_size_limit():
    assert "larger than 50 MB" in refusal(bytes(50 * 1024 * 1024 + 1))


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_row_limit(save, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 5)
    assert len(texts(save([HEADER, *[["C1", 1]] * 5]))) == 5
    for count in (6, 200):
        assert "more than 5 rows" in refusal(save([HEADER, *[["C1", 1]] * count]))


def test_unpacked_size_limit(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MEGABYTE)
    packed = io.BytesIO(as_xlsx(ROWS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/image1.bmp", bytes(limits.MEGABYTE))
    assert "unpacks to more than 1 MB" in refusal(packed.getvalue())


@pytest.mark.parametrize("corner", ["XFD1048576", "CQ1048576"])
def test_a_stray_cell_in_the_far_corner_is_refused(corner):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active[corner] = "x"
    assert "stray cells" in refusal(saved(workbook))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.binary(max_size=60) | st.text('pw1,;"\n\r\t ', max_size=60).map(str.encode), st.booleans())
def test_any_text_is_read_or_refused(tail, headed):
    try:
        rows = list(read_tables((b"piece,weld\n" if headed else b" ") + tail, FIELDS).rows())
    except InputError:
        return
    assert all(row.number > 1 for row in rows)


def test_written_cells_keep_their_kind():
    moment = datetime(2025, 3, 20, 8, 30, tzinfo=UTC)
    row = ["=1+1", "007", "<r>&</r>", -5, Decimal("12.5"), date(2025, 3, 20), moment, None]
    data = write_xlsx("Log: 1403/12", list("abcdefgh"), iter([row]), right_to_left=True)
    assert rows_of(data)[1] == [
        *("=1+1", "007", "<r>&</r> ", -5, 12.5),
        *(datetime(2025, 3, 20), datetime(2025, 3, 20, 8, 30), None),
    ]
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert (sheet["A2"].data_type, sheet.freeze_panes, sheet.sheet_view.rightToLeft) == ("s", "A2", True)
