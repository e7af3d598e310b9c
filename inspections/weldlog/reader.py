"""From the rows of a weld log to welds, repairs and results."""

import re
from collections.abc import Mapping
from datetime import date, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from inspections.rules.facts import LARGEST, LONGEST_MARK, MOST_WELDERS, WeldFacts
from inspections.weldlog import columns
from inspections.weldlog.columns import ACCEPTED, NO_CONDITION, REJECTED, RESULTS
from inspections.weldlog.records import Key, LoggedWeld, Welding, weld_key
from inspections.weldlog.results import RESULT_COLUMNS, read_results
from inspections.weldlog.stamps import similar_stamps, split_stamps
from qa_project.kit.messages import Text
from qa_project.kit.sheets import Row, cell_text
from qa_project.kit.sheets.findings import Finding
from qa_project.kit.sheets.reading import CellReader, changed_by_excel, is_blank
from qa_project.kit.text import match_key

LONGEST_PLACE = 120
_REPAIR = re.compile(r"(.*?[^-/_. (])[-/_. (]*R-?([1-9][0-9]?)\)?", re.I)


class Registered(NamedTuple):
    """What a project already knows of a weld, so that a later log need not repeat it."""

    has_welder: bool
    day: date | None
    was_rejected: bool = False


@lru_cache(maxsize=4096)
def _stamps_in(cell: str) -> tuple[str, ...]:
    return tuple(split_stamps(cell))


def read_welds(cells: CellReader, register: Mapping[Key, Registered] | None = None) -> list[LoggedWeld]:
    """The welds in the order of the file. What is odd goes to `cells.findings`."""
    return _LogReader(cells, register or {}).read()


class _LogReader:
    def __init__(self, cells: CellReader, register: Mapping[Key, Registered]) -> None:
        self.cells = cells
        self.register = register
        self.welds: dict[Key, LoggedWeld] = {}
        # Each stamp as it is first spelled, and where.
        self.stamps: dict[str, tuple[str, Row]] = {}

    def read(self) -> list[LoggedWeld]:
        named = []
        for row in self.cells.tables.rows():
            piece, weld = (self.cells.mark(row, name, LONGEST_MARK) for name in ("piece", "weld"))
            if piece and weld:
                named.append((row, piece, weld))
            else:
                self._note_lost_rejections(row)
        listed = {weld_key(piece, weld) for _row, piece, weld in named}
        for row, piece, weld in named:
            self._add(row, piece, *self._original_of(row, piece, weld, listed))
        for logged in self.welds.values():
            logged.repairs.sort(key=lambda repair: repair.number)
            self._check_repairs(logged)
        self._compare_stamps()
        self._compare_pieces()
        self._look_in_unread_columns()
        return list(self.welds.values())

    def _original_of(self, row: Row, piece: str, weld: str, listed: set[Key]) -> tuple[str, int]:
        """`W3R1` is repair 1 of `W3` where that weld exists, and otherwise a weld of its own."""
        repair = _REPAIR.fullmatch(weld)
        if not repair or weld_key(piece, weld) in self.register:
            return weld, 0
        original = weld_key(piece, repair[1])
        if original in listed or original in self.register:
            return repair[1], int(repair[2])
        if repair[1][-1].isdigit():
            text = Text(
                "{repair} looks like a repair, but {weld} is not listed. It is read as a weld of its own.",
                repair=weld,
                weld=repair[1],
            )
            self.cells.note(row, "weld", "repair-without-weld", text)
        return weld, 0

    def _add(self, row: Row, piece: str, weld: str, number: int) -> None:
        key = weld_key(piece, weld)
        logged = self.welds.setdefault(key, LoggedWeld(piece, weld))
        welding = self._welding(row, number, None if number else self.register.get(key))
        if first := next((other for other in logged.weldings if other.number == number), None):
            self._keep_doubts(first, welding)
        elif number:
            logged.repairs.append(welding)
        else:
            logged.original, logged.weld = welding, weld
            self._read_facts(row, logged)

    def _keep_doubts(self, first: Welding, duplicate: Welding) -> None:
        """A duplicate row is left out, all but its rejections and its unread results."""
        row, earlier = duplicate.row, str(first.row.number)
        if first.row.table.sheet != row.table.sheet:
            earlier = f"{earlier} ({first.row.table.sheet})"
        name = f"{row.text('piece')} / {row.text('weld')}"
        text = Text("{weld} is already in row {row}.", weld=name, row=earlier)
        self.cells.note(row, "weld", "duplicate", text, faulty=True)
        for result in duplicate.results:
            alike = [other for other in first.results if other.method == result.method]
            if result.verdict == ACCEPTED or any(other.verdict == result.verdict for other in alike):
                continue
            if result.verdict == REJECTED:
                first.results = [r for r in first.results if not (r in alike and r.verdict == ACCEPTED)]
                text = Text(
                    "This duplicate is rejected by {method}. The rejection is kept for the weld in row {row}.",
                    method=result.method,
                    row=earlier,
                )
                self.cells.note(row, "weld", "conflicting-results", text)
            first.results.append(result)

    def _welding(self, row: Row, number: int, registered: Registered | None) -> Welding:
        cells = self.cells
        welders, day = self._welders(row), cells.day(row, "weld_date")
        has_welder = bool(welders or (registered and registered.has_welder))
        return Welding(
            row=row,
            number=number,
            welders=welders,
            day=None if cells.is_future(row, "weld_date", day) else day,
            wps=cells.text(row, "wps", LONGEST_MARK),
            position=cells.word(row, "position", columns.POSITIONS) or "",
            results=read_results(cells, row, day or (registered.day if registered else None), has_welder),
        )

    def _welders(self, row: Row) -> tuple[str, ...]:
        stamps: list[str] = []
        for cell in map(row.cell, row.table.places.get("welder", ())):
            if is_blank(cell):
                continue
            if isinstance(cell, date | time | timedelta) or (isinstance(cell, float) and cell % 1):
                self.cells.note(row, "welder", "changed-by-excel", changed_by_excel(cell_text(cell)))
                return ()
            stamps += _stamps_in(cell if isinstance(cell, str) else cell_text(cell))
        if len(stamps) > MOST_WELDERS or any(len(stamp) > LONGEST_MARK for stamp in stamps):
            text = Text(
                "A weld has at most {count} stamps, of at most {limit} characters each.",
                count=MOST_WELDERS,
                limit=LONGEST_MARK,
            )
            self.cells.note(row, "welder", "too-long", text)
            return ()
        spelled = (self.stamps.setdefault(match_key(s), (s, row))[0] for s in stamps if not is_blank(s))
        return tuple(dict.fromkeys(spelled))

    def _read_facts(self, row: Row, logged: LoggedWeld) -> None:
        cells = self.cells
        written = [row.cell(column) for column in row.table.places.get("conditions", ())]
        conditions = ";".join(cell_text(cell) for cell in written if not is_blank(cell))
        stated = self._conditions(row, conditions)
        logged.facts = WeldFacts(
            type=cells.word(row, "type", columns.TYPES),
            joint=cells.word(row, "joint", columns.JOINTS),
            connection=cells.word(row, "connection", columns.CONNECTIONS),
            conditions=stated,
            no_conditions=bool(conditions) and stated == frozenset(),
            **{name: cells.length(row, name, largest) for name, largest in LARGEST.items()},
        )
        logged.states_conditions = bool(conditions)
        logged.place = cells.text(row, "place", LONGEST_PLACE)
        if answer := cells.word(row, "off_drawing", columns.YES_OR_NO):
            logged.off_drawing = answer == "yes"
        said = {name: cells.text(row, name, LONGEST_MARK) for name in ("drawing", "grid", "storey")}
        said["location"] = cells.word(row, "location", columns.LOCATIONS) or ""
        logged.piece_facts = {name: value for name, value in said.items() if value}

    def _conditions(self, row: Row, text: str) -> frozenset[str] | None:
        words = []
        for phrase in filter(None, map(str.strip, re.split("[;,،؛+/|]", text))):
            each_is_known = all(self.cells.meaning(word, columns.CONDITIONS) for word in phrase.split())
            words += phrase.split() if each_is_known else [phrase]
        meanings = [self.cells.word(row, "conditions", columns.CONDITIONS, word) for word in words]
        return frozenset(filter(None, meanings)) - {NO_CONDITION} if all(meanings) else None

    def _check_repairs(self, logged: LoggedWeld) -> None:
        """Only where the log tells the weld's story from the start. The register judges the rest."""
        if logged.original is None or logged.key in self.register:
            return
        for before, repair in zip(logged.weldings, logged.repairs, strict=False):
            name = repair.row.text("weld")
            if repair.number != before.number + 1:
                text = Text("{repair} is listed without R{number}.", repair=name, number=repair.number - 1)
                self.cells.note(repair.row, "weld", "repair-out-of-order", text)
            elif not before.was_rejected:
                text = Text(
                    "{repair} is a repair, but row {row} records no rejection.",
                    repair=name,
                    row=str(before.row.number),
                )
                self.cells.note(repair.row, "weld", "repair-without-rejection", text)
            if before.day and repair.day and repair.day < before.day:
                text = Text("{repair} is dated before the weld that it repairs.", repair=name)
                self.cells.note(repair.row, "weld_date", "repair-out-of-order", text)
                repair.day = None

    def _compare_stamps(self) -> None:
        for one, other in similar_stamps(stamp for stamp, _row in self.stamps.values()):
            row = max((self.stamps[match_key(stamp)][1] for stamp in (one, other)), key=lambda r: r.number)
            text = Text("{one} and {other} may be one welder. They are counted apart.", one=one, other=other)
            self.cells.note(row, "welder", "similar-stamps", text)

    def _compare_pieces(self) -> None:
        """Opening a CSV file in Excel turns 007 into 7."""
        padded = {key[0].lstrip("0"): key[0] for key in (*self.register, *self.welds) if key[0][:1] == "0"}
        for (piece, _weld), logged in self.welds.items():
            if piece.isdigit() and (other := padded.pop(piece, None)):
                text = Text("{one} may be {other} with its zeros lost.", one=logged.piece, other=other)
                self.cells.note(logged.row, "piece", "changed-by-excel", text)

    def _is_rejection(self, text: str) -> bool:
        return bool(text) and self.cells.meaning(text, RESULTS) == REJECTED

    def _note_lost_rejections(self, row: Row) -> None:
        for name in RESULT_COLUMNS:
            if self._is_rejection(row.text(name)):
                text = Text("This row holds a rejection, but does not name its weld.")
                self.cells.note(row, name, "rejection-not-read", text)

    def _look_in_unread_columns(self) -> None:
        accounted_for = {
            welding.row
            for key, logged in self.welds.items()
            for welding in logged.weldings
            if welding.was_rejected or (key in self.register and self.register[key].was_rejected)
        }
        for table in self.cells.tables.tables:
            rows = [row for row in table.rows if row not in accounted_for]
            for column in (column for column in table.columns if not column.field):
                words = {cell for row in rows if isinstance(cell := row.cell(column), str)}
                words = set(filter(self._is_rejection, words))
                rejections = [row for row in rows if row.cell(column) in words] if words else []
                text = Text("This looks like a rejection, but its column is not mapped to a result.")
                self.cells.findings += [
                    Finding(table.sheet, row.number, column.heading, "rejection-not-read", text)
                    for row in rejections
                ]
