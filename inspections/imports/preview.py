"""Reads an import's file, and stores what committing it would do."""

import hashlib
import json
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from inspections.imports.kinds import Plan, Reading
from inspections.imports.models import Import, ImportFinding, ImportRow, Outcome
from qa_project.kit.batches import batches
from qa_project.kit.bulk import insert_rows
from qa_project.kit.sheets import Tables, cell_text, find_tables, read_sheets
from qa_project.kit.sheets.findings import Finding
from qa_project.kit.sheets.reading import Answers, CellReader

# The mapping page has one field for each, and Django takes 1,000 fields at most.
MOST_WORDS = 200
MOST_HEADINGS = 400


class NewRow(NamedTuple):
    """An ImportRow before it is stored. The commit needs only their digest."""

    sheet: str
    row: int
    label: str
    outcome: str
    changes: list[Any]
    refusals: list[Any]
    cells: dict[str, str] | None = None


@dataclass
class Preview:
    cells: CellReader
    # None while a required column is not mapped.
    plan: Plan | None
    rows: list[NewRow]

    @property
    def digest(self) -> str:
        digest, shown = hashlib.sha256(), dict[int, str]()
        for row in self.rows:
            digest.update(json.dumps([row.sheet, row.row, row.outcome, row.refusals]).encode())
            # Many rows share the same stored Text, which is written out once.
            for change in row.changes:
                if id(change) not in shown:
                    shown[id(change)] = json.dumps(change)
            digest.update("".join([shown[id(change)] for change in row.changes]).encode())
        return digest.hexdigest()


def read_file(batch: Import) -> Tables:
    answers = Answers(**batch.answers)
    sheets = read_sheets(batch.file.read(), answers.encoding)
    return find_tables(sheets, batch.import_kind.fields, answers.columns)


def make_preview(batch: Import, tables: Tables, roles: frozenset[str]) -> Preview:
    cells = CellReader(tables, Answers(**batch.answers), batch.project.today())
    if tables.missing:
        return Preview(cells, None, [])
    reading = Reading(batch.project, batch.uploaded_by, roles, cells, batch.file.name, batch.reason)
    plan = batch.import_kind.plan(reading)
    rows = [
        NewRow(
            sheet=line.row.table.sheet,
            row=line.row.number,
            label=line.label,
            outcome=line.outcome.value,
            changes=[text.to_json() for text in line.changes],
            refusals=[text.to_json() for text in line.refusals],
        )
        for line in plan.lines
    ]
    rows += _faulty_rows(batch, cells)
    sheets = [table.sheet for table in tables.tables]
    return Preview(cells, plan, sorted(rows, key=lambda row: (sheets.index(row.sheet), row.row)))


def _faulty_rows(batch: Import, cells: CellReader) -> list[NewRow]:
    faults: dict[tuple[str, int], list[Finding]] = defaultdict(list)
    for finding in cells.findings:
        if finding.faulty:
            faults[finding.sheet, finding.row].append(finding)
    keys = [field.name for field in batch.import_kind.fields if field.required]
    return [
        NewRow(
            sheet=row.table.sheet,
            row=row.number,
            label="/".join(row.text(key)[:60] or "…" for key in keys),
            outcome=Outcome.FAULTY.value,
            changes=[],
            refusals=[finding.placed().to_json() for finding in found],
            cells={column.heading: cell_text(row.cell(column)) for column in row.table.columns},
        )
        for row in cells.tables.rows()
        if (found := faults.get((row.table.sheet, row.number)))
    ]


def store(batch: Import, preview: Preview) -> None:
    batch.rows.all().delete()
    batch.findings.all().delete()
    for rows in batches(preview.rows):
        insert_rows(ImportRow, ["batch", *NewRow._fields], ((batch.pk, *row) for row in rows))
    for findings in batches(preview.cells.sorted_findings()):
        ImportFinding.objects.bulk_create(
            ImportFinding(
                batch_id=batch.pk,
                sheet=finding.sheet,
                row=finding.row,
                column=finding.column,
                code=finding.code,
                message=finding.text.to_json(),
                faulty=finding.faulty,
            )
            for finding in findings
        )
    batch.survey, batch.digest = survey(preview), preview.digest
    batch.stage = Import.State.PREVIEWED if preview.plan else Import.State.UNMAPPED
    batch.save(update_fields=["survey", "digest", "stage"])


def survey(preview: Preview) -> dict[str, Any]:
    cells, tables = preview.cells, preview.cells.tables
    # Words still unexplained come first, so that each round of mapping offers new ones.
    words = sorted(cells.own_words.most_common(), key=lambda item: bool(cells.taught(*item[0])))
    return {
        "columns": [
            {"heading": heading, "field": column.field, "unit": column.unit, "examples": values}
            for heading, (column, values) in list(tables.examples().items())[:MOST_HEADINGS]
        ],
        "missing": [field.name for field in tables.missing],
        "words": [
            {"vocabulary": name, "word": word, "rows": count, "meaning": cells.taught(name, word)}
            for (name, word), count in words[:MOST_WORDS]
        ],
        "questions": [
            {"name": name, "example": example, "answer": cells.answers.choices.get(name, "")}
            for name, example in cells.asked.items()
        ],
        "sheets": list(dict.fromkeys(table.sheet for table in tables.tables)),
        "skipped": dict(tables.skipped),
        "skipped_sheets": tables.skipped_sheets,
        "encoding": tables.encoding,
        "outcomes": Counter(row.outcome for row in preview.rows),
        "findings": Counter(finding.code for finding in cells.findings),
        "remarks": [text.to_json() for text in preview.plan.remarks] if preview.plan else [],
    }
