from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from itertools import groupby
from operator import itemgetter
from typing import Any

Row = Sequence[Any]


def paired(left: Iterable[Row], right: Iterable[Row]) -> Iterator[tuple[Any, list[Row], list[Row]]]:
    """Each key with its rows from either side, without holding them all. Both must be sorted by `row[0]`."""
    tagged = merge(((row[0], 0, row) for row in left), ((row[0], 1, row) for row in right), key=itemgetter(0))
    for key, group in groupby(tagged, key=itemgetter(0)):
        sides: tuple[list[Row], list[Row]] = ([], [])
        for _key, side, row in group:
            sides[side].append(row)
        yield key, *sides
