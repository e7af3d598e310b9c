"""A document's number and revision, as drawing offices write them in a file's name."""

import re
from dataclasses import dataclass

from qa_project.kit.text import clean

_EXTENSION = re.compile(r"\.(pdf|jpe?g|png|webp)$", re.IGNORECASE)
_LABEL = r"(?P<revision>[A-Z]\d{0,2}|\d{1,3}[A-Z]?)"
_TITLE = r"(?:[ _-]+(?P<title>.*))?"
# From the plainest to the weakest sign. A bare "-2" or "_101" is part of the number.
_FORMS = [
    re.compile(f"(?P<number>.+?){marker}{_TITLE}", re.IGNORECASE)
    for marker in (
        rf"[ _.-]+[(\[]?(?:revision|rev|ویرایش|بازنگری)[ _.-]*{_LABEL}[)\]]?",
        r"(?<=\d)[ _.-]+R(?P<revision>\d{1,2})",
        rf" ?[(\[]{_LABEL}[)\]]",
        r"(?<=\d)_(?P<revision>[A-Z])",
    )
]


@dataclass(frozen=True)
class Reading:
    number: str
    revision: str = ""
    title: str = ""


def read_name(file_name: str) -> Reading:
    """The revision stays blank where the name does not give one."""
    stem = _EXTENSION.sub("", clean(file_name))
    for form in _FORMS:
        if found := form.fullmatch(stem):
            number, _dash, title = found["number"].partition(" - ")
            return Reading(number, found["revision"].upper(), (found["title"] or title).replace("_", " "))
    number, _dash, title = stem.partition(" - ")
    return Reading(number, title=title)
