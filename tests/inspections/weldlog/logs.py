"""Small weld logs, made from rows that state only what differs from an ordinary weld."""

from datetime import date

from inspections.weldlog.columns import FIELDS
from inspections.weldlog.reader import read_welds
from qa_project.kit.sheets import read_tables
from qa_project.kit.sheets.reading import Answers, CellReader
from tests.spreadsheets import as_csv

TODAY = date(2025, 6, 1)
ORDINARY = {
    **{"piece": "C1", "weld": "1", "type": "CJP", "joint": "butt", "connection": "splice"},
    **{"thickness": "20", "length": "300", "welder": "A1", "weld_date": "2025-03-20"},
}


def table(*rows):
    """Welds are numbered from 1 unless a row says otherwise."""
    filled = [ORDINARY | {"weld": str(number)} | row for number, row in enumerate(rows, 1)]
    headings = list(dict.fromkeys(name for row in filled for name in row))
    return [headings, *([row.get(name, "") for name in headings] for row in filled)]


def read(*rows, save=as_csv, **answers):
    """The welds, and each finding as (row, column, code)."""
    cells = CellReader(read_tables(save(table(*rows)), FIELDS), Answers(**answers), TODAY)
    welds = read_welds(cells)
    return welds, [(finding.row, finding.column, finding.code) for finding in cells.sorted_findings()]
