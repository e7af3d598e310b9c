"""How large a file may be, and what to say of one that is larger."""

from qa_project.kit.messages import InputError, Text

MEGABYTE = 1024 * 1024
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 500 * MEGABYTE
MOST_ROWS = 500_000
MOST_CELLS = 20_000_000
# How far down a sheet its header may be.
HEADER_DEPTH = 100


def too_large() -> InputError:
    return InputError(
        Text("The file is larger than {limit} MB. Split it into parts.", limit=MOST_BYTES // MEGABYTE)
    )


def unpacks_too_large() -> InputError:
    return InputError(
        Text(
            "The workbook unpacks to more than {limit} MB. Split it, or save the sheet as CSV.",
            limit=MOST_UNPACKED_BYTES // MEGABYTE,
        )
    )


def too_many_rows() -> InputError:
    return InputError(Text("The file has more than {limit} rows. Split it into parts.", limit=MOST_ROWS))


def too_many_cells() -> InputError:
    return InputError(
        Text(
            "The file spans more than {limit} cells. Delete stray cells far below or beside the table, "
            "or split it.",
            limit=MOST_CELLS,
        )
    )
