"""What every file format is read into."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from qa_project.kit.text import clean

Cell = str | int | float | bool | date | time | timedelta


@dataclass
class Sheet:
    """`rows[0]` is row 1 as a spreadsheet shows it. An empty cell is "", and rows may differ in length."""

    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    # Set for a text file, which does not always say what it is written in.
    encoding: str = ""


def cell_text(cell: Cell) -> str:
    """The cell as cleaned text. Excel keeps the mark 12 as 12.0, and only 15 digits of any number."""
    if isinstance(cell, str):
        return clean(cell) if cell else ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)
