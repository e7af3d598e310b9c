"""Reads the frame forces that ETABS and SAP2000 export: a title row, a header row and a row of units."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from design_checks.batches.items import MOST_ITEMS, left_out, place_of
from design_checks.engine.units import FORCE, LENGTH, MOMENT, Kind
from qa_project.kit.messages import N_, InputError, Text
from qa_project.kit.numbers import parse_number
from qa_project.kit.sheets import Field, Row, Sheet, Table, Tables, find_tables, heading_key, read_sheets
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
    Field("step", "Step Type"),
    Field("section", "Section", _SECTION_HEADINGS),
    Field("station", "Station", ("Loc",), measured=True),
    *(Field(name, name, measured=True) for name in COMPONENTS),
)
# What the user may say that a column holds.
MEANINGS = {
    "frame": N_("Frame label"),
    "story": N_("Storey"),
    "case": N_("Load case or combination"),
    "case_type": N_("Type of the case"),
    "step": N_("Max or Min"),
    "section": N_("Section"),
    "station": N_("Distance along the frame"),
    "P": N_("P: axial force, tension positive"),
    "V2": N_("V2: shear along the web"),
    "V3": N_("V3: shear along the flanges"),
    "T": N_("T: torsion"),
    "M2": N_("M2: weak-axis moment"),
    "M3": N_("M3: strong-axis moment"),
}
# What the user may choose for a column that has no unit, by the name of its kind.
UNITS = {
    FORCE.name: ("kN", "N", "tonf", "kgf", "kip", "lb"),
    MOMENT.name: ("kN-m", "kN-mm", "N-m", "N-mm", "tonf-m", "tonf-cm", "kgf-m", "kgf-cm", "kip-ft", "kip-in"),
    LENGTH.name: ("m", "cm", "mm", "ft", "in"),
}
_JOINT_FORCES = {"f1", "fx"}
_BOUNDS = {"max", "min"}
_BOUND_IN_NAME = re.compile(r"(.*[^ _(-])[ _(-]+(max|min)\)?", re.I)
_UNIT_IN_HEADING = re.compile(r".+[(\[]([^()\[\]]+)[)\]]")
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
    # Of each case that is an envelope, which of "max" and "min" the table gives.
    bounds: dict[str, set[str]] = field(default_factory=dict)
    absent: set[str] = field(default_factory=set)  # components that its table has no column for

    @property
    def name(self) -> str:
        return f"{self.story} {self.label}".strip()


@dataclass
class FrameTable:
    frames: list[Frame]
    # Whether each output case is a combination. Where the table does not say, all are taken to be.
    cases: dict[str, bool]
    notes: list[Text]
    bounds: list[str] = field(default_factory=list)  # names like `COMB Max`, which are read as `COMB`

    def contents(self) -> dict[str, Any]:
        sections = Counter(frame.section for frame in self.frames)
        return {
            "sections": sorted(sections.items(), key=lambda pair: natural_key(pair[0])),
            "frames": [[frame.name, frame.label] for frame in self.frames],
            "cases": list(self.cases.items()),
            "bounds": self.bounds,
        }


def paired_name(case: str) -> str:
    """Older exports write the two bounds of `COMB` as `COMB Max` and `COMB Min`."""
    parts = _BOUND_IN_NAME.fullmatch(case)
    return parts[1] if parts else case


class FrameFile:
    """`columns` says what a heading holds, and `units` what a column without one is in."""

    def __init__(
        self, content: bytes, columns: Mapping[str, str] | None = None, units: Mapping[str, str] | None = None
    ) -> None:
        self.sheets, self.units = read_sheets(content), units or {}
        self.tables = find_tables(self.sheets, _FORCE_FIELDS, columns)
        self._frames: dict[tuple[str, str], Frame] = {}
        self._cases: dict[str, bool] = {}
        self._bounds: set[str] = set()

    def headings(self) -> list[list[Any]]:
        """Each heading that has values, with what it is read as and its first few."""
        examples = self.tables.examples().items()
        return [[heading, column.field, values] for heading, (column, values) in examples if values]

    def read(self) -> FrameTable:
        tables = self.tables
        tables.require_columns()
        _leave_out_other_tables(tables)
        sections, section_sheets = _sections(self.sheets)
        for table in tables.tables:
            sizes, rows = _unit_sizes(table, self.units)
            for row in rows:
                self._add_row(row, sizes, sections)
        if not self._frames:
            raise InputError(Text("The file has a header, but no rows under it."))
        tables.skipped_sheets = [name for name in tables.skipped_sheets if name not in section_sheets]
        tables.skipped["title"] -= min(tables.skipped["title"], len(tables.tables))  # each has one
        frames, notes = list(self._frames.values()), left_out(tables)
        if unmeasured := [frame.name for frame in frames if not frame.length]:
            note = N_("The table gives no length for {frames}. Compare their KL and Lb with the drawings.")
            notes.append(Text(note, frames=unmeasured[:5] + ["…"] * (len(unmeasured) > 5)))
        return FrameTable(frames, self._cases, notes, sorted(self._bounds - self._cases.keys()))

    def _add_row(self, row: Row, sizes: dict[str, float], sections: dict[tuple[str, str], str]) -> None:
        key, (case, bound) = (row.text("story")[:80], row.text("frame")[:80]), _case_and_bound(row)
        if not (key[1] and case):
            place = place_of(row, self.tables)
            raise InputError(Text("{place} names no frame or no load case.", place=place))
        if key not in self._frames:
            self._frames[key] = Frame(*key, (row.text("section") or sections.get(key, ""))[:80])
        self._cases.setdefault(case, match_key(row.text("case_type")) in ("", "combination"))
        if len(self._frames) > MOST_ITEMS or len(self._cases) > MOST_COMBINATIONS:
            text = N_("At most {frames} frames and {cases} load cases are taken.")
            raise InputError(Text(text, frames=MOST_ITEMS, cases=MOST_COMBINATIONS))
        frame = self._frames[key]
        frame.absent |= COMPONENTS.keys() - sizes.keys()
        if bound in _BOUNDS:
            frame.bounds.setdefault(case, set()).add(bound)
            self._bounds.add(row.text("case")[:90])
        try:
            _add_station(frame, case, row, sizes)
        except InputError as error:
            place = place_of(row, self.tables)
            frame.problems.append(Text("{field}: {problem}", field=place, problem=error.text))


def read_frames(content: bytes) -> FrameTable:
    return FrameFile(content).read()


def _case_and_bound(row: Row) -> tuple[str, str]:
    case = row.text("case")[:90]
    if not row.column("step") and (parts := _BOUND_IN_NAME.fullmatch(case)):
        return parts[1], parts[2].casefold()
    return case, match_key(row.text("step"))


def _leave_out_other_tables(tables: Tables) -> None:
    """Reactions, displacements and joint forces also go by label and case."""

    def holds_frame_forces(table: Table) -> bool:
        unread = {
            heading_key(column.heading.partition("(")[0]) for column in table.columns if not column.field
        }
        return bool(COMPONENTS.keys() & table.places.keys()) and not unread & _JOINT_FORCES

    if not (kept := list(filter(holds_frame_forces, tables.tables))):
        tables.missing = [wanted for wanted in _FORCE_FIELDS if wanted.name in COMPONENTS]
        tables.require_columns()
    tables.skipped_sheets += dict.fromkeys(table.sheet for table in tables.tables if table not in kept)
    tables.tables = kept


def _sections(sheets: list[Sheet]) -> tuple[dict[tuple[str, str], str], set[str]]:
    """From a sheet of section assignments, if the workbook has one."""
    tables = find_tables(sheets, _SECTION_FIELDS)
    if tables.missing:
        return {}, set()
    found = {(row.text("story"), row.text("frame")): row.text("section") for row in tables.rows()}
    return found, {table.sheet for table in tables.tables}


def _unit_sizes(table: Table, chosen: Mapping[str, str]) -> tuple[dict[str, float], list[Row]]:
    """What one of each column's units is in kN, kN·m or mm, and the rows under the units."""
    # SAP2000 writes "Text" under its labels, so the shared reader takes its units for a record.
    first = next((row for row in table.rows[:1] if _is_row_of_units(row)), None)
    kinds: dict[str, Kind] = {**COMPONENTS, "station": LENGTH}
    sizes = {}
    for name in (name for name in kinds if name in table.places):
        column, kind = table.places[name][0], kinds[name]
        bracketed = _UNIT_IN_HEADING.fullmatch(column.heading)
        written = column.unit or (first.text(name) if first else "") or (bracketed[1] if bracketed else "")
        if not (unit := written or chosen.get(kind.name)):
            raise InputError(Text("The column {heading} has no unit under its heading.", heading=name))
        sizes[name] = kind.size(unit) / kind.size(kind.si)
    return sizes, table.rows[1:] if first else table.rows


def _is_row_of_units(row: Row) -> bool:
    has_number = any(re.search("[0-9]", row.text(name)) for name in COMPONENTS)
    return match_key(row.text("frame")) in ("text", "") and not has_number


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
