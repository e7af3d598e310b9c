"""From bytes to sheets. A file's name is never trusted to tell its format."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.sheets import limits, workbook_process
from qa_project.kit.sheets.cells import Sheet
from qa_project.kit.sheets.delimited import read_delimited

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
OTHER_FORMATS = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7z",
    b"\x1f\x8b": "gzip",
}
LONGEST_WAIT = 180  # seconds
_NO_ROOM = re.compile(b"Cell limit exceeded|memory allocation")  # calamine's own words
DAMAGED = N_("The file is damaged, or is not a spreadsheet. Save it again as XLSX or CSV.")


def load_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise InputError(Text("Cannot read {file}: {cause}.", file=path, cause=error.strerror)) from error


def read_sheets(data: bytes, encoding: str = "") -> list[Sheet]:
    """`encoding` overrides the detection for a text file."""
    if len(data) > limits.MOST_BYTES:
        raise limits.too_large()
    for signature, name in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(Text("This is a {format} file. Use XLSX, XLS, ODS or CSV.", format=name))
    if data.startswith(ZIP):
        _check_unpacked_size(data)
        sheets = _read_workbook(data)
    elif data.startswith(OLD_OFFICE):
        sheets = _read_workbook(data)
    else:
        sheets = [read_delimited(data, encoding)]
    if not any(any(row) for sheet in sheets for row in sheet.rows):
        raise InputError(Text("The file is empty."))
    return sheets


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(Text(DAMAGED)) from error
    if unpacked > limits.MOST_UNPACKED_BYTES:
        raise limits.unpacks_too_large()


def _read_workbook(data: bytes) -> list[Sheet]:
    most_rows = limits.MOST_ROWS + limits.HEADER_DEPTH
    command = [sys.executable, "-P", workbook_process.__file__, str(limits.MOST_CELLS), str(most_rows)]
    try:
        finished = subprocess.run(command, input=data, capture_output=True, timeout=LONGEST_WAIT, check=False)
    except subprocess.TimeoutExpired as error:
        raise InputError(Text("The workbook takes too long to read. Save the sheet as CSV.")) from error
    if finished.returncode == 0:
        return [Sheet(*sheet) for sheet in pickle.loads(finished.stdout)]
    if finished.returncode == workbook_process.TOO_MANY_CELLS or _NO_ROOM.search(finished.stderr):
        raise limits.too_many_cells()
    if finished.returncode == workbook_process.TOO_MANY_ROWS:
        raise limits.too_many_rows()
    if finished.returncode == workbook_process.LOCKED or "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(Text("The workbook has a password. Save a copy without it."))
    raise InputError(Text(DAMAGED))
