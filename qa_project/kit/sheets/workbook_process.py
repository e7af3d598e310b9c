"""Reads a workbook on standard input, and writes its sheets to standard output.

It is a process of its own because calamine allocates a sheet's whole rectangle at once, and aborts when it
cannot: two cells far apart in a 5 kB file would otherwise cost the server gigabytes.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

TOO_MANY_CELLS, TOO_MANY_ROWS, LOCKED = 10, 11, 12
MOST_MEMORY = 2560 * 1024 * 1024


def read(data: bytes, cells_left: int, rows_left: int) -> list[tuple[str, list[list[Any]], bool]]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        sys.exit(LOCKED)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (-1, -1)
        cells_left -= (last_row + 1) * (last_column + 1)
        if cells_left < 0:
            sys.exit(TOO_MANY_CELLS)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.end else []
        rows_left -= sum(map(any, rows))
        if rows_left < 0:
            sys.exit(TOO_MANY_ROWS)
        # A cell that is merged downwards speaks for each of its rows.
        for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
            if left <= last_column:
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        sheets.append((about.name, rows, about.visible != SheetVisibleEnum.Visible))
    return sheets


def main() -> None:
    with contextlib.suppress(ImportError, ValueError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    try:
        pickle.dump(read(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])), sys.stdout.buffer)
    except MemoryError:
        sys.exit(TOO_MANY_CELLS)


if __name__ == "__main__":
    main()
