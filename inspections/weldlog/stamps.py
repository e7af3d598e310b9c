"""Welders' stamps: several in one cell, and one welder under two spellings."""

import re
from collections.abc import Iterable, Iterator

from qa_project.kit.text import clean, clean_lines, match_key

_SEPARATOR = re.compile(r"[/\\,،;؛+&|\n]| و | and ", re.I)
_LETTERS_THEN_DIGITS = re.compile(r"[^\W\d_]+-?[0-9]+")
_PARTS = re.compile(r"([^0-9]*)([0-9]+)([^0-9]*)")


def split_stamps(cell: str) -> list[str]:
    """`WD-129/132` is WD-129 and WD-132. A space or a dash parts only whole stamps, as in `W1 W2`."""
    stamps: list[str] = []
    for part in filter(None, map(clean, _SEPARATOR.split(clean_lines(cell)))):
        part = re.sub(r"^([0-9]+)\.0$", r"\1", part)  # the stamp 134, exported as a number
        before = _PARTS.fullmatch(stamps[-1]) if stamps else None
        if before and part[0].isdigit():
            part = before[1] + part
        words = re.split(r" - | |(?<=[0-9])-", part)
        stamps += words if all(map(_LETTERS_THEN_DIGITS.fullmatch, words)) else [part]
    return stamps


def similar_stamps(stamps: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs with one number that differ by punctuation, zeros, or a prefix or suffix that one lacks."""
    first_of: dict[tuple[str, str, str], str] = {}
    for stamp in stamps:
        if parts := _PARTS.fullmatch(match_key(stamp)):
            prefix, suffix = (re.sub(r"[\W_]", "", parts[group]) for group in (1, 3))
            first = first_of.setdefault((prefix, parts[2].lstrip("0"), suffix), stamp)
            if match_key(first) != match_key(stamp):
                yield first, stamp
    for (prefix, number, suffix), stamp in first_of.items():
        for shorter in dict.fromkeys([("", number, suffix), (prefix, number, "")]):
            if first_of.get(shorter, stamp) != stamp:
                yield first_of[shorter], stamp
