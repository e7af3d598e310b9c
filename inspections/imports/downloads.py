"""The spreadsheets that an import hands out."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext

from inspections.imports.kinds import ImportKind
from inspections.imports.models import Import, Outcome
from qa_project.core.attachments import XLSX, bytes_download
from qa_project.kit import display
from qa_project.kit.sheets.writing import write_xlsx


def template(kind: ImportKind, language: str) -> FileResponse:
    fields = [
        field for field in kind.fields if field.name in kind.template_fields or not kind.template_fields
    ]
    with display.reading_in(language):
        headings = [gettext(field.label) for field in fields]
        return _download(f"{kind.name}-{language}", str(kind.label), headings, [])


def faulty_rows(batch: Import) -> FileResponse:
    """Under the file's own headings, so that they can be mended and uploaded."""
    headings = [column["heading"] for column in batch.survey.get("columns", ())]
    rows = (
        [*map((row.cells or {}).get, headings), row.sheet, row.row, " ".join(map(_plain, row.refusals))]
        for row in batch.rows.filter(outcome=Outcome.FAULTY).order_by("pk").iterator()
    )
    added = [gettext("Sheet"), gettext("Row"), gettext("Finding")]
    return _download(f"import-{batch.pk}-faulty", gettext("Faulty rows"), [*headings, *added], rows)


def findings(batch: Import) -> FileResponse:
    rows = (
        [found.sheet, found.row, found.column, found.title, _plain(found.message)]
        for found in batch.findings.order_by("pk").iterator()
    )
    headings = [gettext("Sheet"), gettext("Row"), gettext("Heading"), gettext("Kind"), gettext("Finding")]
    return _download(f"import-{batch.pk}-findings", gettext("Findings"), headings, rows)


def _plain(text: dict[str, Any]) -> str:
    return re.sub("[\u2066\u2069]", "", display.say(text))  # Excel draws these marks as boxes


def _download(name: str, title: str, headings: list[str], rows: Iterable[Sequence[object]]) -> FileResponse:
    content = write_xlsx(title, headings, rows, right_to_left=display.is_persian())
    return bytes_download(content, f"{name}.xlsx", XLSX)
