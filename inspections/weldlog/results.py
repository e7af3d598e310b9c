"""The results on one row. Doubt costs an acceptance its place, and never a rejection."""

import re
from dataclasses import replace
from datetime import date

from inspections.weldlog.columns import ACCEPTED, METHODS, PENDING, REJECTED, RESULTS
from inspections.weldlog.records import LoggedResult
from qa_project.kit.messages import Text
from qa_project.kit.sheets import Row
from qa_project.kit.sheets.reading import LONGEST_WORD, CellReader, is_blank

LONGEST_REPORT = 60
# The column of the result, to the prefix of its date and report.
RESULT_COLUMNS = {method.lower(): method.lower() for method in METHODS.meanings} | {"ndt_result": "ndt"}
COUNT = "ut_rejected_pieces"


def read_results(cells: CellReader, row: Row, welded_on: date | None, has_welder: bool) -> list[LoggedResult]:
    found: list[tuple[str, LoggedResult]] = []
    for name, prefix in RESULT_COLUMNS.items():
        if name in row.table.places:
            found += [(name, result) for result in _read_column(cells, row, name, prefix)]
    _count_rejected_pieces(cells, row, found)
    rejected_by = {result.method for _name, result in found if result.verdict == REJECTED}
    kept: dict[tuple[str, str, str], LoggedResult] = {}
    for name, result in found:
        stands = _date_stands(cells, result, f"{RESULT_COLUMNS[name]}_date", welded_on)
        if result.verdict == ACCEPTED and not has_welder:
            text = Text("It is accepted, but no welder is named. The result is not counted.")
            cells.note(row, name, "accepted-without-welder", text)
        elif result.verdict == ACCEPTED and result.method in rejected_by:
            text = Text("{method} is both accepted and rejected. The rejection stands.", method=result.method)
            cells.note(row, name, "conflicting-results", text)
        elif stands or result.verdict != ACCEPTED:
            same = (result.method, result.verdict, "" if result.verdict else result.written)
            kept.setdefault(same, result if stands else replace(result, day=None))
    return list(kept.values())


def _read_column(cells: CellReader, row: Row, name: str, prefix: str) -> list[LoggedResult]:
    day = cells.day(row, f"{prefix}_date")
    if is_blank(row.value(name)) or (verdict := cells.word(row, name, RESULTS) or "") == PENDING:
        return []
    written = row.text(name)[:LONGEST_WORD]
    methods = [name.upper()]
    if prefix == "ndt":
        methods = _methods(cells, row)
        if verdict == REJECTED and len(methods) > 1:
            text = Text("It is rejected, but the row does not say by which of its methods.")
            cells.note(row, "ndt_method", "result-without-method", text)
            methods = []
    report = cells.text(row, f"{prefix}_report", LONGEST_REPORT)
    if not methods:
        written = f"{row.text('ndt_method')[:LONGEST_WORD]} {written}".strip()
        return [LoggedResult(row, "", "", written, day, report, word_means=verdict)]
    return [LoggedResult(row, method, verdict, written, day, report) for method in methods]


def _methods(cells: CellReader, row: Row) -> list[str]:
    if is_blank(row.value("ndt_method")):
        text = Text("The result {word} names no method.", word=row.text("ndt_result")[:LONGEST_WORD])
        cells.note(row, "ndt_result", "result-without-method", text)
        return []
    whole = row.text("ndt_method")
    several = [cells.meaning(word, METHODS) for word in re.split("[+/,&،]", whole)]
    if len(several) > 1 and all(several) and not cells.meaning(whole, METHODS):
        return list(dict.fromkeys(filter(None, several)))
    return list(filter(None, [cells.word(row, "ndt_method", METHODS)]))


def _count_rejected_pieces(cells: CellReader, row: Row, found: list[tuple[str, LoggedResult]]) -> None:
    if not (count := cells.count(row, COUNT)):
        return
    tests = [result for _name, result in found if result.method == "UT"]
    for result in tests:
        result.rejected_pieces = count
    if all(result.verdict == ACCEPTED for result in tests):
        text = Text("{count} pieces are rejected, but the UT result is not a rejection.", count=count)
        cells.note(row, COUNT, "conflicting-results", text)
        column = row.column(COUNT)
        written = f"{row.text('ut')} ({column.heading if column else COUNT}: {count})".strip()
        found[:] = [pair for pair in found if pair[1].method != "UT"]
        found.append(("ut", LoggedResult(row, "UT", "", written)))


def _date_stands(cells: CellReader, result: LoggedResult, name: str, welded_on: date | None) -> bool:
    if cells.is_future(result.row, name, result.day):
        return False
    if welded_on and result.day and result.day < welded_on:
        text = Text(
            "The test on {tested} precedes the weld on {welded}.", tested=result.day, welded=welded_on
        )
        cells.note(result.row, name, "test-before-weld", text)
        return False
    return not (welded_on and welded_on > cells.today)
