"""`steelqa audit`: the import's reader and the rules, with no database."""

import io
import json
import sys
from argparse import ArgumentParser, Namespace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from inspections.rules.book import DEFAULT_BOOK, book_names, load_book
from inspections.weldlog import summary
from inspections.weldlog.audit import audit
from inspections.weldlog.columns import FIELDS, VOCABULARIES
from inspections.weldlog.reader import read_welds
from qa_project.kit import catalogs, clock
from qa_project.kit.dates import format_date
from qa_project.kit.messages import InputError, Text, show_plainly
from qa_project.kit.sheets import find_tables, heading_key, load_file, read_sheets
from qa_project.kit.sheets.reading import QUESTIONS, Answers, CellReader

# With no project there is no time zone, so today is the latest date anywhere.
EASTERNMOST = timedelta(hours=14)
EXAMPLES = {"date_order": "03/04/2025", "fractions": "3/8", "separator": "1,200 or 1.200"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", type=Path, help="a CSV, TSV, XLSX, XLS or ODS file")
    parser.add_argument("--rulebook", default=DEFAULT_BOOK, metavar="NAME", help=" or ".join(book_names()))
    parser.add_argument("--risk-category", default="", metavar="CATEGORY", help="I to IV, for aisc-360")
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="HEADING=FIELD",
        help=f"read a column as one of: {', '.join(field.name for field in FIELDS)}; with no FIELD, skip it",
    )
    parser.add_argument(
        "--value",
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help=f"read a word as one of: {', '.join(_meanings())}",
    )
    for name, question in QUESTIONS.items():
        parser.add_argument(
            f"--{name.replace('_', '-')}", choices=question.options, help=f"how to read {EXAMPLES[name]}"
        )
    parser.add_argument("--encoding", default="", help="of a text file, where the detected one is wrong")
    parser.add_argument("--language", choices=("en", "fa"), default="en")
    parser.add_argument("--json", action="store_true", help="print every weld and finding as JSON")
    parser.add_argument("--strict", action="store_true", help="exit 1 if there is a finding")


def run(options: Namespace) -> int:
    translate = catalogs.translator(options.language)

    def show(value: Any) -> str:
        is_jalali = isinstance(value, date) and options.language == "fa"
        return format_date(value, "jalali") if is_jalali else show_plainly(value)

    def say(text: Text) -> str:
        return text.render(translate, show)

    try:
        book = load_book(options.rulebook, options.risk_category.upper())
        cells = _open(options.log, _answers(options))
    except InputError as error:
        raise InputError(Text("{cause}", cause=say(error.text))) from error
    result = audit(cells, read_welds(cells), book)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console cannot show every mark
        sys.stdout.reconfigure(encoding="utf-8" if options.json else None, errors="replace")
    if options.json:
        print(json.dumps(summary.as_json(result, cells, say), ensure_ascii=False, indent=1))
    else:
        print(summary.as_text(result, cells, say))
    return 1 if options.strict and cells.findings else 0


def _open(path: Path, answers: Answers) -> CellReader:
    tables = find_tables(read_sheets(load_file(path), answers.encoding), FIELDS, answers.columns)
    try:
        tables.require_columns()
    except InputError as error:
        raise InputError(
            Text("{cause} Name the column with --map HEADING=FIELD.", cause=error.text)
        ) from error
    headings = [column.heading for table in tables.tables for column in table.columns]
    for heading in answers.columns:
        if heading_key(heading) not in map(heading_key, headings):
            raise InputError(
                Text("No column is headed {heading}. The headings are: {all}.", heading=heading, all=headings)
            )
    if next(tables.rows(), None) is None:
        raise InputError(Text("The file has a header, but no rows under it."))
    return CellReader(tables, answers, (clock.now() + EASTERNMOST).date())


def _answers(options: Namespace) -> Answers:
    answers = Answers(
        columns={heading: name.lower() for heading, name in map(_pair, options.map)},
        choices={name: getattr(options, name) for name in QUESTIONS if getattr(options, name)},
        encoding=options.encoding,
    )
    for word, meaning in map(_pair, options.value):
        vocabulary = next((v for v in VOCABULARIES if v.meaning(meaning)), None)
        if vocabulary is None:
            raise InputError(Text("{value} is none of these: {values}.", value=meaning, values=_meanings()))
        answers.words.setdefault(vocabulary.name, {})[word] = vocabulary.meaning(meaning) or ""
    answers.check(FIELDS, VOCABULARIES)
    return answers


def _pair(option: str) -> tuple[str, str]:
    left, _equals, right = option.rpartition("=")
    if not left.strip():
        raise InputError(Text("Write {option} as two parts with = between them.", option=option))
    return left.strip(), right.strip()


def _meanings() -> list[str]:
    return [meaning for vocabulary in VOCABULARIES for meaning in vocabulary.meanings]
