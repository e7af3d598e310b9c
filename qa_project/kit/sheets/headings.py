"""Which field each heading names."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial

from qa_project.kit import catalogs
from qa_project.kit.messages import InputError, Text
from qa_project.kit.numbers import millimetres_per
from qa_project.kit.text import match_key

LONGEST_HEADING = 120
_PUNCTUATION = re.compile(r"[-_.,:;/\\*()\[\]'\"،]")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_LAST_WORD = re.compile(r"(.+?)[ _,]+([^ _,]+)")
_REMARK = re.compile(r"[dmy]{4,9}|optional|required|jalali|شمسی|میلادی|اختیاری|الزامی")


@dataclass(frozen=True)
class Field:
    """A column that the caller wants. Its name, its label and its label's Persian are headings too."""

    name: str
    label: str
    aliases: tuple[str, ...] = ()
    required: bool = False
    # The field whose column serves when this one has none.
    stand_in: str = ""
    # Several columns may hold it, as in `Welder 1` and `Welder 2`.
    repeats: bool = False
    # A unit may follow the heading, as in `Length (cm)`.
    measured: bool = False
    # Forms come with it filled in, so a row with nothing else is not a record.
    prenumbered: bool = False
    # The vocabulary of its values, where that is not named after the field.
    words: str = ""


@dataclass(frozen=True)
class Column:
    index: int
    # Unique in its table: a second `Date` is `Date #2`.
    heading: str
    field: str = ""
    unit: str = ""
    # The field that the heading names, where another column already holds it.
    second_of: str = ""


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    return _PUNCTUATION.sub("", match_key(heading[:LONGEST_HEADING]))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@cache
def _known_headings(fields: tuple[Field, ...], language: str) -> dict[str, Field]:
    translate = catalogs.translator(language)
    known = {heading_key(translate(field.label)): field for field in fields}
    known |= {heading_key(alias): field for field in fields for alias in (field.label, *field.aliases)}
    return known | {heading_key(field.name): field for field in fields}


class Matcher:
    """`mapping` is the user's own, from heading to field. It comes first, and "" leaves a column out."""

    def __init__(self, fields: Sequence[Field], mapping: Mapping[str, str]) -> None:
        self.fields = tuple(fields)
        # Every row is asked whether it is a header, and hashing the fields for each would be slow.
        self._known = cache(partial(_known_headings, self.fields))
        self._recognise = lru_cache(maxsize=4096)(self._find_field)
        self.by_name = {field.name: field for field in fields}
        self.chosen = {heading_key(heading): name for heading, name in mapping.items()}
        for name in self.chosen.values():
            if name and name not in self.by_name:
                raise InputError(
                    Text("There is no field named {name}. Use {fields}.", name=name, fields=[*self.by_name])
                )

    def knows(self, heading: str) -> bool:
        return bool(self.chosen.get(heading_key(heading)) or self._recognise(heading)[0])

    def columns(self, headings: Sequence[str]) -> list[Column]:
        seen: Counter[str] = Counter()
        columns = []
        for index, typed in enumerate(headings):
            heading = typed[:LONGEST_HEADING] or f"({column_letter(index)})"
            field, unit = self._recognise(heading) if typed else (None, "")
            seen[heading_key(heading)] += 1
            if (count := seen[heading_key(heading)]) > 1:
                heading = f"{heading[: LONGEST_HEADING - 8]} #{count}"
            name = self.chosen.get(heading_key(heading), field.name if field else "")
            if name and not field and self.by_name[name].measured:
                unit = _length_unit(typed)
            columns.append(Column(index, heading, name, unit))
        return self._one_column_each(columns)

    def missing(self, columns: Sequence[Column]) -> list[Field]:
        found = {column.field for column in columns if column.field}
        return [field for field in self.fields if field.required and not {field.name, field.stand_in} & found]

    def _one_column_each(self, columns: list[Column]) -> list[Column]:
        def claim(column: Column) -> tuple[bool, bool]:
            key = heading_key(column.heading)
            return key not in self.chosen, key != heading_key(column.field)

        taken = set()
        for column in sorted((column for column in columns if column.field), key=claim):
            if column.field in taken and not self.by_name[column.field].repeats:
                columns[column.index] = replace(column, field="", second_of=column.field)
            taken.add(column.field)
        return columns

    def _find_field(self, heading: str) -> tuple[Field | None, str]:
        heading = heading[:LONGEST_HEADING]
        if field := self._look_up(heading):
            return field, ""
        if (parts := _BRACKETED.fullmatch(heading)) and (field := self._look_up(parts[1])):
            if self._look_up(parts[2]) is field or _REMARK.fullmatch(heading_key(parts[2])):
                return field, ""
            if field.measured:
                return field, parts[2].strip()
        parts = _LAST_WORD.fullmatch(heading)
        if parts and millimetres_per(parts[2]) and (field := self._look_up(parts[1])) and field.measured:
            return field, parts[2]
        # One heading in two languages.
        latin = self._look_up(re.sub(r"[^ -~]", "", heading))
        if latin and not heading.isascii() and latin is self._look_up(re.sub(r"[!-~]", "", heading)):
            return latin, ""
        return None, ""

    def _look_up(self, heading: str) -> Field | None:
        key = heading_key(heading)
        known = self._known("en" if key.isascii() else "fa")
        numbered = known.get(key.rstrip("0123456789").removesuffix("#"))
        return known.get(key) or (numbered if numbered and numbered.repeats else None)


def _length_unit(heading: str) -> str:
    parts = _BRACKETED.fullmatch(heading) or _LAST_WORD.fullmatch(heading)
    return parts[2] if parts and millimetres_per(parts[2]) else ""
