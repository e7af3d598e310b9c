"""CSV and its relatives: the encoding and the delimiter come from the content."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from qa_project.kit.messages import InputError, Text
from qa_project.kit.sheets import limits
from qa_project.kit.sheets.cells import Cell, Sheet

DELIMITERS = ",;\t|،؛"
SAMPLE = 200_000  # bytes or characters
MOST_LINES = 2**20 + 1  # Excel may write out every empty row of a sheet
MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.I)
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta|head)", re.I)
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_PERSIAN_WORD = re.compile("[\u0600-\u06ff\u200c-\u200f\xa0«»×°–…]+")


def read_delimited(data: bytes, encoding: str = "") -> Sheet:
    encoding = encoding or _detect_encoding(data)
    text = _decode(data, encoding).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(Text("The file is neither text nor a spreadsheet. Use XLSX, XLS, ODS or CSV."))
    if _MARKUP.match(text):
        raise InputError(Text("The file is a web page or XML. Open it in Excel and save it as XLSX."))
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda candidate: _regularity(text[:SAMPLE], candidate))
    if text.count(delimiter) > limits.MOST_CELLS:
        raise limits.too_many_cells()
    return Sheet("", _split(text, delimiter), encoding=encoding)


def _detect_encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:SAMPLE]
    if head.count(0) > len(head) // 20:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    # Text in a code page is almost never valid UTF-8, so a few bad bytes among good ones are damage.
    if broken <= len(text) - len(text.encode("ascii", "ignore")) - broken:
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    """Persian letters come as whole words, and Western accents stand nearly alone among ASCII letters."""
    runs = [run[0] for run in islice(_HIGH_RUN.finditer(data), 10_000)]
    words = [run.decode("windows-1256") for run in runs if len(run) > 1]
    in_persian = sum(len(word) for word in words if _PERSIAN_WORD.fullmatch(word))
    if in_persian > len(runs) - len(words) and in_persian >= 0.9 * sum(map(len, words)):
        return "windows-1256"
    if sum(len(run) for run in runs if len(run.strip(b"\xa0")) > 3) <= len(runs) / 10:
        return "windows-1252"
    raise InputError(
        Text("The file's encoding is not known. Name it, or save the file as CSV UTF-8."), "encoding"
    )


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            Text(
                "Line {line} is not valid {encoding}. Name the file's encoding, or save it as CSV UTF-8.",
                line=str(data.count(b"\n", 0, error.start) + 1),
                encoding=encoding,
            ),
            "encoding",
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(Text("There is no encoding named {name}.", name=encoding), "encoding") from error


def _regularity(sample: str, delimiter: str) -> int:
    """How many delimiters lie in rows of the commonest width."""
    try:
        rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 300))
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if row)
    return max(((width - 1) * count for width, count in widths.items()), default=0)


def _split(text: str, delimiter: str) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    filled = lines_read = 0
    source = io.StringIO(text.replace("\r\r\n", "\n"), newline=None)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if reader.line_num > lines_read + 1 and _swallowed_rows(row, delimiter, rows):
                raise csv.Error
            lines_read = reader.line_num
            rows.append(list(row) if any(row) else [])
            filled += bool(rows[-1])
            if filled > limits.MOST_ROWS + limits.HEADER_DEPTH or len(rows) > MOST_LINES:
                raise limits.too_many_rows()
    except csv.Error as error:
        raise InputError(
            Text(
                "Line {line} opens a quotation mark that does not close, or holds an enormous cell.",
                line=str(lines_read + 1),
            )
        ) from error
    return rows


def _swallowed_rows(row: list[str], delimiter: str, above: list[list[Cell]]) -> bool:
    """Whether a cell of several lines holds whole rows, as it does after a stray quotation mark."""
    width = max(map(len, above[-5:]), default=0)
    return width > 1 and any("\n" in cell and cell.count(delimiter) >= width - 1 for cell in row)
