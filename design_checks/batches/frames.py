"""Reads the frame forces that ETABS and SAP2000 export: a title row, a header row and a row of units."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from design_checks.batches.items import MOST_ITEMS, left_out, place_of
from design_checks.engine.units import FORCE, LENGTH, MOMENT
from qa_project.kit.messages import InputError, Text
from qa_project.kit.numbers import parse_number
from qa_project.kit.sheets import Field, Row, Sheet, Table, find_tables, read_sheets
from qa_project.kit.text import match_key, natural_key

# About the frame's local axes. P is positive in tension, and 3 is the strong axis.
COMPONENTS = {"P": FORCE, "V2": FORCE, "V3": FORCE, "T": MOMENT, "M2": MOMENT, "M3": MOMENT}
MOST_COMBINATIONS = 2000
_SECTION_HEADINGS = ("Section Property", "AnalSect", "Analysis Section", "DesignSect", "Design Section")
_FRAME = (
    Field("frame", "Frame", ("Column", "Beam", "Brace", "Label"), required=True),
    Field("story", "Story", ("Storey",)),
)
_SECTION_FIELDS = (*_FRAME, Field("section", "Section", _SECTION_HEADINGS, required=True))
_FORCE_FIELDS = (
    *_FRAME,
    Field("case", "Output Case", ("Load Case/Combo", "Combo", "Load", "Load Case"), required=True),
    Field("case_type", "Case Type"),
    Field("section", "Section", _SECTION_HEADINGS),
    Field("station", "Station", ("Loc",), measured=True),
    *(Field(name, name, required=True, measured=True) for name in COMPONENTS),
)
# The least and the greatest value of each component, in kN and kN·m.
Envelope = dict[str, tuple[float, float]]


@dataclass
class Frame:
    story: str
    label: str
    section: str
    length: float = 0  # the last station, in mm
    cases: dict[str, Envelope] = field(default_factory=dict)
    problems: list[Text] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.story} {self.label}".strip()


@dataclass
class FrameTable:
    frames: list[Frame]
    # Whether each output case is a combination. Where the table does not say, all are taken to be.
    cases: dict[str, bool]
    notes: list[Text]

    def contents(self) -> dict[str, Any]:
        sections = Counter(frame.section for frame in self.frames)
        return {
            "sections": sorted(sections.items(), key=lambda pair: natural_key(pair[0])),
            "frames": [[frame.name, frame.label] for frame in self.frames],
            "cases": list(self.cases.items()),
        }


def read_frames(content: bytes) -> FrameTable:
    sheets = read_sheets(content)
    tables = find_tables(sheets, _FORCE_FIELDS)
    tables.require_columns()
    sections, section_sheets = _sections(sheets)
    frames: dict[tuple[str, str], Frame] = {}
    cases: dict[str, bool] = {}
    for table in tables.tables:
        sizes, rows = _unit_sizes(table)
        for row in rows:
            key, case = (row.text("story")[:80], row.text("frame")[:80]), row.text("case")[:90]
            if not (key[1] and case):
                raise InputError(Text("{place} names no frame or no load case.", place=place_of(row, tables)))
            if key not in frames:
                frames[key] = Frame(*key, (row.text("section") or sections.get(key, ""))[:80])
            cases.setdefault(case, match_key(row.text("case_type")) in ("", "combination"))
            if len(frames) > MOST_ITEMS or len(cases) > MOST_COMBINATIONS:
                text = Text(
                    "At most {frames} frames and {cases} load cases are taken.",
                    frames=MOST_ITEMS,
                    cases=MOST_COMBINATIONS,
                )
                raise InputError(text)
            try:
                _add_station(frames[key], case, row, sizes)
            except InputError as error:
                frames[key].problems.append(
                    Text("{field}: {problem}", field=place_of(row, tables), problem=error.text)
                )
    if not frames:
        raise InputError(Text("The file has a header, but no rows under it."))
    tables.skipped_sheets = [name for name in tables.skipped_sheets if name not in section_sheets]
    tables.skipped["title"] -= min(tables.skipped["title"], len(tables.tables))  # each has one
    return FrameTable(list(frames.values()), cases, left_out(tables))


def _sections(sheets: list[Sheet]) -> tuple[dict[tuple[str, str], str], set[str]]:
    """From a sheet of section assignments, if the workbook has one."""
    tables = find_tables(sheets, _SECTION_FIELDS)
    if tables.missing:
        return {}, set()
    found = {(row.text("story"), row.text("frame")): row.text("section") for row in tables.rows()}
    return found, {table.sheet for table in tables.tables}


def _unit_sizes(table: Table) -> tuple[dict[str, float], list[Row]]:
    """What one of each column's units is in kN, kN·m or mm, and the rows under the units."""
    # SAP2000 writes "Text" under its labels, so the shared reader takes its units for a record.
    first = table.rows[0] if table.rows and match_key(table.rows[0].text("frame")) == "text" else None
    sizes = {}
    for name, kind in {**COMPONENTS, "station": LENGTH}.items():
        if name in table.places:
            if not (unit := table.places[name][0].unit or (first.text(name) if first else "")):
                raise InputError(Text("The column {heading} has no unit under its heading.", heading=name))
            sizes[name] = kind.size(unit) / kind.size(kind.si)
    return sizes, table.rows[1:] if first else table.rows


def _add_station(frame: Frame, case: str, row: Row, sizes: dict[str, float]) -> None:
    values = {name: _number(row, name) * size for name, size in sizes.items()}
    frame.length = max(frame.length, values.pop("station", 0))
    envelope = frame.cases.setdefault(case, {})
    for name, value in values.items():
        least, greatest = envelope.get(name, (value, value))
        envelope[name] = min(least, value), max(greatest, value)


def _number(row: Row, name: str) -> float:
    """A program wrote it, so 1.250 is no thousand. A comma comes from a spreadsheet, and may be either."""
    text = row.text(name)
    try:
        if abs(number := float(parse_number(text) if "," in text else text)) < 1e15:
            return number
    except ValueError:
        pass
    raise InputError(Text("{field}: {problem}", field=name, problem=Text("Give a number.")))
