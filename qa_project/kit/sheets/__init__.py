"""Spreadsheets as people keep them: CSV, TSV, XLSX, XLS and ODS, told apart by content.

    fields = (Field("stamp", N_("Stamp"), ("Stencil",), required=True), Field("name", N_("Name")))
    for row in read_tables(data, fields).rows():
        row.number, row.text("stamp"), row.value("name")

`read_sheets` gives the bare cells, and `find_tables` finds the headers in them.
"""

from collections.abc import Mapping, Sequence

from qa_project.kit.sheets.cells import Cell, Sheet, cell_text
from qa_project.kit.sheets.files import load_file, read_sheets
from qa_project.kit.sheets.headings import Column, Field, heading_key
from qa_project.kit.sheets.tables import SKIP_REASONS, Row, Table, Tables, find_tables

__all__ = [
    "SKIP_REASONS",
    "Cell",
    "Column",
    "Field",
    "Row",
    "Sheet",
    "Table",
    "Tables",
    "cell_text",
    "find_tables",
    "heading_key",
    "load_file",
    "read_sheets",
    "read_tables",
]


def read_tables(
    data: bytes, fields: Sequence[Field], mapping: Mapping[str, str] | None = None, encoding: str = ""
) -> Tables:
    """The tables in a file, or an InputError that says why it has none."""
    tables = find_tables(read_sheets(data, encoding), fields, mapping)
    tables.require_columns()
    return tables
