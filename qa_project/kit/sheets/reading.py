"""From cells to values. A value that cannot be read becomes a finding and stays unknown."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cache, lru_cache

from qa_project.kit import catalogs
from qa_project.kit.dates import DayOrder, day_order, needs_order, parse_date
from qa_project.kit.messages import N_, AmbiguousInput, InputError, Text
from qa_project.kit.numbers import millimetres_per, parse_length, parse_whole_number, two_readings
from qa_project.kit.sheets.cells import Cell, cell_text
from qa_project.kit.sheets.findings import Finding
from qa_project.kit.sheets.headings import Field, heading_key
from qa_project.kit.sheets.tables import Row, Table, Tables
from qa_project.kit.text import match_key

LONGEST_WORD = 100
PLACEHOLDERS = {"", "n/a", "na", "nil", "null", "ندارد"}
_ONE_POINT_GROUP = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_DIGITS_AND_POINTS = re.compile(r"[0-9.]+")
_PADDED = re.compile(r"([0-9]+)\.0+")
_ROUNDED = re.compile(r"[0-9](?:\.[0-9]+)?e\+[0-9]+", re.I)


@dataclass(frozen=True)
class Question:
    label: str
    options: dict[str, str]


QUESTIONS = {
    "date_order": Question(
        N_("Order of day and month"), {"day-first": N_("Day first"), "month-first": N_("Month first")}
    ),
    "fractions": Question(
        N_("Meaning of a slash in a size"),
        {"inch": N_("Fraction of an inch"), "decimal": N_("Decimal mark")},
    ),
    "separator": Question(
        N_("Meaning of a comma or point before three digits"),
        {"thousands": N_("Thousands separator"), "decimal": N_("Decimal mark")},
    ),
}


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The values of a column. A value's name, its label and its label's Persian are words for it too."""

    name: str
    label: str
    meanings: Mapping[str, str]
    words: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def meaning(self, word: str) -> str | None:
        key = word_key(word)
        return _known_words(self, "en" if key.isascii() else "fa").get(key)


@dataclass
class Answers:
    """What the user has said about a file. A project stores this as JSON."""

    # Heading to field.
    columns: dict[str, str] = field(default_factory=dict)
    # Vocabulary to word to meaning.
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    # One of QUESTIONS to one of its options.
    choices: dict[str, str] = field(default_factory=dict)
    encoding: str = ""

    def updated(self, newer: "Answers") -> "Answers":
        """These answers under newer ones. An empty meaning or choice withdraws the old one."""

        def merged(old: dict[str, str], new: dict[str, str], key: Callable[[str], str]) -> dict[str, str]:
            return dict({key(name): (name, value) for name, value in (old | new).items()}.values())

        def answered(values: dict[str, str]) -> dict[str, str]:
            return {name: value for name, value in values.items() if value}

        words = {
            name: answered(merged(self.words.get(name, {}), newer.words.get(name, {}), word_key))
            for name in self.words | newer.words
        }
        return Answers(
            merged(self.columns, newer.columns, heading_key),
            words,
            answered(self.choices | newer.choices),
            newer.encoding,
        )

    def listed(self) -> list[str]:
        groups = (self.columns, *self.words.values(), self.choices)
        return [f"{name}={value}" for group in groups for name, value in group.items()]

    def check(self, fields: Sequence[Field], vocabularies: Sequence[Vocabulary]) -> None:
        """Raises InputError. A known word keeps its meaning, so that nobody can teach REJ to mean accepted."""
        by_name = {vocabulary.name: vocabulary for vocabulary in vocabularies}
        for name in filter(None, self.columns.values()):
            _one_of(name, [wanted.name for wanted in fields], "columns")
        for question, answer in self.choices.items():
            _one_of(question, QUESTIONS, "choices")
            _one_of(answer, QUESTIONS[question].options, "choices")
        for name, words in self.words.items():
            _one_of(name, by_name, "words")
            for word, meaning in words.items():
                _one_of(meaning, by_name[name].meanings, "words")
                if (known := by_name[name].meaning(word)) not in (None, meaning):
                    raise InputError(
                        Text("{word} always means {meaning}.", word=word, meaning=known), "words"
                    )


def _one_of(value: str, allowed: Collection[str], name: str) -> None:
    if value not in allowed:
        raise InputError(Text("{value} is none of these: {values}.", value=value, values=list(allowed)), name)


@lru_cache(maxsize=4096)
def word_key(word: str) -> str:
    return re.sub("[-_.\ufe0f]", "", match_key(word[:LONGEST_WORD]))


def is_blank(cell: Cell) -> bool:
    """Also a dash or `N/A`, and the midnight that a date formula makes of an empty cell."""
    if isinstance(cell, str):
        return not cell or (len(cell) < LONGEST_WORD and word_key(cell) in PLACEHOLDERS)
    return cell == time()


@cache
def _known_words(vocabulary: Vocabulary, language: str) -> dict[str, str]:
    translate = catalogs.translator(language)
    return {
        word_key(word): meaning
        for meaning, label in vocabulary.meanings.items()
        for word in (translate(label), label, meaning, *vocabulary.words.get(meaning, ()))
    }


class CellReader:
    """Reads the cells of one file, and collects its findings and what the user should be asked."""

    def __init__(self, tables: Tables, answers: Answers, today: date) -> None:
        self.tables = tables
        self.answers = answers
        self.today = today
        self.findings: list[Finding] = []
        # (vocabulary, word) to rows, for words that only the user can explain, whether they have or not.
        self.own_words: Counter[tuple[str, str]] = Counter()
        # A question that the file raises, to the first value that raised it.
        self.asked: dict[str, str] = {}
        self._taught = {
            name: {word_key(word): meaning for word, meaning in words.items()}
            for name, words in answers.words.items()
        }
        # A column holds few different sizes and dates. `typed` keeps the number 1 apart from TRUE.
        self._length = lru_cache(maxsize=4096, typed=True)(self._read_length)
        self._date = lru_cache(maxsize=4096, typed=True)(parse_date)
        self._padded_columns: dict[tuple[Table, str], bool] = {}
        self._spellings: dict[tuple[str, str], str] = {}
        self._date_columns: dict[tuple[Table, str], tuple[DayOrder | None, bool]] = {}
        for table in tables.tables:
            for column in table.columns:
                if column.second_of and any(not is_blank(row.cell(column)) for row in table.rows):
                    text = Text("Another column already holds {field}.", field=column.second_of)
                    self.findings.append(
                        Finding(table.sheet, table.header_row, column.heading, "second-column", text)
                    )

    def note(self, row: Row, name: str, code: str, text: Text, *, faulty: bool = False) -> None:
        column = row.column(name)
        heading = column.heading if column else ""
        self.findings.append(Finding(row.table.sheet, row.number, heading, code, text, faulty))

    def sorted_findings(self) -> list[Finding]:
        sheets = list(dict.fromkeys(table.sheet for table in self.tables.tables))
        return sorted(self.findings, key=lambda finding: (sheets.index(finding.sheet), finding.row))

    def taught(self, vocabulary: str, word: str) -> str:
        """The meaning that the user gave this word, or ""."""
        return self._taught.get(vocabulary, {}).get(word_key(word), "")

    def mark(self, row: Row, name: str, longest: int) -> str:
        """A name that identifies the row's record. Without it the row is faulty, and this is ""."""
        cell, text = row.value(name), row.text(name)
        if not word_key(text):
            self.note(row, name, "missing-key", Text("This cell must be filled in."), faulty=True)
            return ""
        if len(text) > longest:
            self.note(row, name, "too-long", _too_long(text, longest), faulty=True)
            return ""
        if isinstance(cell, date | time | timedelta) or _ROUNDED.fullmatch(text):
            self.note(row, name, "changed-by-excel", changed_by_excel(text))
        # Some programs write a whole column of numbers as 1.0, 2.0, 3.0.
        padded = _PADDED.fullmatch(text)
        return padded[1] if padded and self._has_padded_numbers(row.table, name) else text

    def text(self, row: Row, name: str, longest: int) -> str:
        text = "" if is_blank(row.value(name)) else row.text(name)
        if len(text) > longest:
            self.note(row, name, "too-long", _too_long(text, longest))
            return ""
        return text

    def meaning(self, word: str, vocabulary: Vocabulary) -> str | None:
        """Whole words only: one for "rejected" can contain the one for "accepted"."""
        taught = self.taught(vocabulary.name, word)
        return vocabulary.meaning(word) or (taught if taught in vocabulary.meanings else None)

    def word(self, row: Row, name: str, vocabulary: Vocabulary, word: str | None = None) -> str | None:
        """The meaning of the cell, or of one `word` in it."""
        if word is None and is_blank(row.value(name)):
            return None
        word = (word or row.text(name))[:LONGEST_WORD]
        if known := vocabulary.meaning(word):
            return known
        meaning, key = self.meaning(word, vocabulary), word_key(word)
        self.own_words[vocabulary.name, self._spellings.setdefault((vocabulary.name, key), word)] += 1
        if meaning is None:
            meanings = [Text(label) for label in vocabulary.meanings.values()]
            text = Text("Say which of these {word} means: {meanings}.", word=word, meanings=meanings)
            self.note(row, name, "unknown-word", text)
        return meaning

    def length(self, row: Row, name: str, largest: int) -> Decimal | None:
        """Millimetres, above zero."""
        cell, column = row.value(name), row.column(name)
        if column is None or is_blank(cell):
            return None
        if isinstance(cell, date | time | timedelta):
            self.note(row, name, "changed-by-excel", changed_by_excel(cell_text(cell)))
            return None
        try:
            size = self._length(cell, column.unit or "mm", largest)
        except InputError as error:
            code = "ambiguous-number" if isinstance(error, AmbiguousInput) else "bad-number"
            self.note(row, name, code, error.text)
            return None
        if 0 < size <= largest and (size := round(size, 3)):
            return size
        text = Text("{value} must be above 0 and at most {limit} mm.", value=cell_text(cell), limit=largest)
        self.note(row, name, "bad-number", text)
        return None

    def count(self, row: Row, name: str) -> int | None:
        if is_blank(row.value(name)):
            return None
        try:
            number = parse_whole_number(row.value(name))
        except InputError as error:
            self.note(row, name, "bad-number", error.text)
            return None
        if number < 0:
            self.note(row, name, "bad-number", Text("{value} is below zero.", value=number))
            return None
        return number

    def day(self, row: Row, name: str) -> date | None:
        """Any real date. The caller decides whether it may lie after `today`."""
        cell = row.value(name)
        if is_blank(cell):
            return None
        order, excel_swapped = self._date_column(row.table, name)
        if excel_swapped and isinstance(cell, date) and cell.day != cell.month:
            text = Text(
                "The spreadsheet may have swapped the day and the month of {value}, since it left other "
                "dates in this column as text. Retype the column with the year first.",
                value=cell_text(cell),
            )
            self.note(row, name, "changed-by-excel", text)
            return None
        if order is None and isinstance(cell, str) and needs_order(cell):
            self.asked.setdefault("date_order", cell_text(cell))
            answer = self.answers.choices.get("date_order")
            order = "day-first" if answer == "day-first" else "month-first" if answer else None
        try:
            return self._date(cell, order)
        except InputError as error:
            code = "ambiguous-date" if isinstance(error, AmbiguousInput) else "bad-date"
            self.note(row, name, code, error.text)
            return None

    def is_future(self, row: Row, name: str, day: date | None) -> bool:
        if day is None or day <= self.today:
            return False
        self.note(row, name, "future-date", Text("{value} is in the future.", value=row.text(name)))
        return True

    def _read_length(self, cell: Cell, unit: str, largest: int) -> Decimal:
        text = cell_text(cell)
        try:
            # As text, 3.100 may be a European 3100, unless no such size exists.
            is_grouped = isinstance(cell, str) and _ONE_POINT_GROUP.fullmatch(text)
            if is_grouped and millimetres_per(unit) == 1 and int(text.replace(".", "")) <= largest:
                raise two_readings(text, text.replace(".", ""), f"{text}0")
            return parse_length(cell, unit)
        except AmbiguousInput:
            question = "separator" if re.search("[.,][0-9]{3}", text) else "fractions"
            self.asked.setdefault(question, text)
            match self.answers.choices.get(question):
                case "inch":
                    return parse_length(text, "in")
                case "thousands":
                    return parse_length(re.sub("[.,]", "", text), unit)
                case "decimal":
                    return parse_length(re.sub("[,/]", ".", text), unit)
            raise

    def _has_padded_numbers(self, table: Table, name: str) -> bool:
        if (table, name) not in self._padded_columns:
            numbers = filter(_DIGITS_AND_POINTS.fullmatch, (row.text(name) for row in table.rows))
            self._padded_columns[table, name] = all(map(_PADDED.fullmatch, numbers))
        return self._padded_columns[table, name]

    def _date_column(self, table: Table, name: str) -> tuple[DayOrder | None, bool]:
        """The order that the column proves, and whether a spreadsheet set the other way read half of it."""
        if (table, name) not in self._date_columns:
            cells = {row.value(name) for row in table.rows}
            orders = {order for cell in cells if isinstance(cell, str) and (order := day_order(cell))}
            days = [cell.day for cell in cells if isinstance(cell, date)]
            swapped = bool(orders and days) and max(days) <= 12
            self._date_columns[table, name] = (orders.pop() if len(orders) == 1 else None, swapped)
        return self._date_columns[table, name]


def changed_by_excel(text: str) -> Text:
    return Text(
        "The spreadsheet has turned what was typed into {value}. Format the column as text and retype it.",
        value=text,
    )


def _too_long(text: str, longest: int) -> Text:
    return Text("{value}… is longer than {limit} characters.", value=text[:20], limit=longest)
