"""A table's values as single cells, so that any table can be shown and corrected in one way."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from qa_project.kit.messages import InputError, Text
from qa_project.kit.numbers import parse_number

SEPARATOR = "/"


def cells_of(values: dict[str, Any]) -> dict[str, Any]:
    """By path, such as `8.8/M20`. A list of plain values is one cell."""
    return {SEPARATOR.join(map(str, path)): holder[path[-1]] for path, holder in _cells(values, ())}


def shown_cell(value: Any) -> str:
    return " ".join(map(str, _as_list(value)))


def with_cells(values: dict[str, Any], cells: dict[str, Any]) -> dict[str, Any]:
    """A copy with these cells replaced. Each keeps its kind: number, yes or no, word, or list."""
    corrected = deepcopy(values)
    places = {SEPARATOR.join(map(str, path)): (holder, path[-1]) for path, holder in _cells(corrected, ())}
    words = {word for cell in cells_of(values).values() for word in _as_list(cell) if isinstance(word, str)}
    for name, typed in cells.items():
        if name not in places:
            raise InputError(Text("The table has no cell {name}.", name=name))
        holder, key = places[name]
        try:
            holder[key] = _like(holder[key], typed, words)
        except InputError as error:
            raise InputError(error.text, name) from error
    return corrected


def changed_cells(old: dict[str, Any], new: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    before, after = cells_of(old), cells_of(new)
    changed = [name for name in before if before[name] != after[name]]
    return {name: before[name] for name in changed}, {name: after[name] for name in changed}


def _cells(holder: Any, path: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Any]]:
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict) or any(isinstance(item, dict | list) for item in _as_list(value)):
            yield from _cells(value, (*path, key))
        else:
            yield (*path, key), holder


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _like(model: Any, typed: Any, words: set[str]) -> Any:
    if isinstance(model, list):
        items = typed if isinstance(typed, list) else str(typed).replace(";", " ").split()
        if not model or isinstance(model[0], str):
            return [_like("", item, words) for item in items]
        if len(items) != len(model):
            raise InputError(Text("Give {count} values.", count=len(model)))
        return [_like(old, item, words) for old, item in zip(model, items, strict=True)]
    if isinstance(model, bool):
        return typed is True
    if isinstance(model, str):
        if not isinstance(typed, str) or typed not in words:
            raise InputError(
                Text("{value} is none of these: {values}.", value=str(typed), values=sorted(words))
            )
        return typed
    number = parse_number(typed)
    return int(number) if isinstance(model, int) and number == number.to_integral_value() else float(number)
