"""A spreadsheet with a column for each input. Rows that share a mark are the load cases of one check."""

import re
from collections.abc import Iterator
from typing import Any

from design_checks.batches.items import MOST_ITEMS, Item, left_out, place_of
from design_checks.controls import CASES, Control, Layout, with_unit
from design_checks.engine.check import Check
from design_checks.engine.registry import checks
from design_checks.engine.units import System
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.sheets import Field, Row, cell_text, find_tables, read_sheets
from qa_project.kit.sheets.writing import write_xlsx
from qa_project.kit.text import match_key

# The shared reader matches headings loosely, but `plate.B` and `plate.b` are two inputs. So it only finds
# the table, and takes all of those columns as `input`.
FIELDS = (
    Field("mark", N_("Mark"), required=True),
    Field("check", N_("Kind of check"), required=True),
    Field("load_case", N_("Load case")),
    Field("note", N_("Note"), ("Notes", "Remarks")),
    Field("input", "input", repeats=True),
)
_HEADING = re.compile(r"(.*?)(?:\s*[(\[](.*)[)\]])?(?: #\d+)?")
_DEEPEST = 8


def read_listing(content: bytes) -> tuple[list[Item], list[Text]]:
    sheets = read_sheets(content)
    found = find_tables(sheets, FIELDS)
    found.require_columns()
    others = {
        column.heading: "input" for table in found.tables for column in table.columns if not column.field
    }
    tables = find_tables(sheets, FIELDS, others)
    marked: dict[object, list[Row]] = {}
    for row in tables.rows():
        marked.setdefault(match_key(row.text("mark")) or row, []).append(row)
    if not marked:
        raise InputError(Text("The file has a header, but no rows under it."))
    if len(marked) > MOST_ITEMS:
        raise InputError(Text("At most {most} entries are taken.", most=MOST_ITEMS))
    items = []
    for rows in marked.values():
        item = Item(rows[0].text("mark"), place_of(rows[0], tables), rows=[row.number for row in rows])
        try:
            item.inputs = _inputs(rows)
        except InputError as error:
            item.problems.append(error.text)
        items.append(item)
    return items, left_out(tables)


def _cells(row: Row) -> dict[str, Any]:
    """By dotted path, each with the unit of its heading."""
    cells: dict[str, Any] = {"check": row.text("check")} if row.text("check") else {}
    for column in row.table.places.get("input", ()):
        if (text := cell_text(cell := row.cell(column))) and (parts := _HEADING.fullmatch(column.heading)):
            if parts[1] in cells:
                raise InputError(Text("Two columns hold {field}.", field=parts[1]))
            # A number that the file holds as one has no second reading, as 1.200 has in text.
            is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
            cells[parts[1] or column.heading] = (
                cell if is_number and not parts[2] else with_unit(text, parts[2] or "")
            )
    return cells


def _inputs(rows: list[Row]) -> dict[str, Any]:
    if not rows[0].text("mark"):
        raise InputError(Text("This row has no mark."))
    shared, cases = _cells(rows[0]), []
    named = match_key(str(shared.get("check", "")))
    check = next((check for check in checks().values() if match_key(check.name) == named), None)
    loads = [spec.path for spec in check.loads] if check else []
    for row in rows if check else ():
        cells = _cells(row)
        cases.append(
            {"name": row.text("load_case")} | {path: cells.pop(path) for path in loads if path in cells}
        )
        for path, value in cells.items():
            if shared.get(path) != value:
                text = Text("Row {row} has the same mark but another {field}.", row=row.number, field=path)
                raise InputError(text)
    if "confirmed" in shared:
        shared["confirmed"] = re.split(r"[\s,،;]+", str(shared["confirmed"]))
    if len(cases) > 1 or (cases and cases[0]["name"]):
        shared = {path: value for path, value in shared.items() if path not in loads} | {CASES: cases}
    return _nested(shared)


def _nested(cells: dict[str, Any]) -> dict[str, Any]:
    inputs: dict[str, Any] = {}
    # Longer paths first, so that a section's name can join its tabulated properties.
    for path in sorted(cells, key=lambda path: -path.count(".")):
        *groups, name = path.split(".", _DEEPEST)
        place = inputs
        for group in groups:
            place = place.setdefault(group, {})
        if name not in place:
            place[name] = cells[path]
        elif place[name].setdefault("name", cells[path]) != cells[path]:
            raise InputError(Text("Two columns hold {field}.", field=path))
    return {name: _listed(value) for name, value in inputs.items()}


def _listed(value: Any) -> Any:
    """`braces.0.A` and `braces.1.A` are rows of a list."""
    if not isinstance(value, dict):
        return value
    if all(key.isdecimal() for key in value):
        return [_listed(value[key]) for key in sorted(value, key=int)]
    return {name: _listed(inner) for name, inner in value.items()}


def columns_of(check: Check, units: System) -> Iterator[tuple[str, Control, list[str], Any]]:
    """Each input's heading, its control, the labels of the groups around it, and the example's value."""
    layout = Layout(check, check.example, units)

    def visit(
        control: Control, around: list[str], present: bool
    ) -> Iterator[tuple[str, Control, list[str], Any]]:
        if control.widget in ("group", "list"):
            for child in control.children:
                labels = [*around, control.spec.label] if control.widget == "group" else around
                yield from visit(child, labels, present and control.present)
        elif control.path != f"{CASES}.0.name" and (control.value or not control.spec.advanced):
            path = control.path.removeprefix(f"{CASES}.0.")
            heading = f"{path} ({control.unit})" if control.unit else path
            yield heading, control, around, control.value if present and not control.hidden else ""

    for top in (layout.fields, *layout.cases.children[:1]):
        for control in top.children:
            yield from visit(control, [], True)


def template_of(check: Check, units: System) -> bytes:
    """A sheet to fill in, with the check's example as its first row."""
    columns = list(columns_of(check, units))
    headings = [
        "mark",
        "check",
        "code",
        "method",
        "load_case",
        *(column[0] for column in columns),
        "confirmed",
    ]
    code = check.example.get("code", check.codes[0])
    basis = ["Example", check.name, code, check.example.get("method", check.methods[code][0]), ""]
    values = [_as_cell(control, value) for _heading, control, _around, value in columns]
    return write_xlsx(check.name, headings, [[*basis, *values]])


def _as_cell(control: Control, value: Any) -> Any:
    return float(value) if value and control.spec.type in ("quantity", "count") else value
