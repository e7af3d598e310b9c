"""What the readers of spreadsheets hand to the job."""

from dataclasses import dataclass, field
from typing import Any

from qa_project.kit.messages import Text
from qa_project.kit.sheets import SKIP_REASONS, Row, Tables

MOST_ITEMS = 5000


@dataclass
class Item:
    """One connection or member. With no `inputs` it cannot be checked; with `problems` it cannot pass."""

    mark: str
    place: Text
    inputs: dict[str, Any] | None = None
    problems: list[Text] = field(default_factory=list)
    # The row of each load case, to place the engine's errors.
    rows: list[int] = field(default_factory=list)


def place_of(row: Row, tables: Tables) -> Text:
    if len({table.sheet for table in tables.tables}) > 1:
        return Text("Row {row} of {sheet}", row=row.number, sheet=row.table.sheet)
    return Text("Row {row}", row=row.number)


def left_out(tables: Tables) -> list[Text]:
    notes = [
        Text("Rows left out: {count} ({reason}).", count=count, reason=Text(SKIP_REASONS[reason]))
        for reason, count in tables.skipped.items()
        if count and reason != "empty"
    ]
    if tables.skipped_sheets:
        notes.append(Text("Sheets left out: {sheets}.", sheets=tables.skipped_sheets))
    return notes
