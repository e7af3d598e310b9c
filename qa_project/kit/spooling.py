import pickle
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile
from typing import TypeVar

from qa_project.kit.batches import batches

Item = TypeVar("Item")
KEPT_IN_MEMORY_BYTES = 4 * 2**20


def spooled(items: Iterable[Item]) -> Iterator[Item]:
    """Takes all the items now, and gives them back later. Meanwhile many wait in a private temporary file."""

    def filled_then_read() -> Iterator[list[Item]]:
        with SpooledTemporaryFile(KEPT_IN_MEMORY_BYTES) as file:
            count = 0
            for batch in batches(items, 500):
                pickle.dump(batch, file)
                count += 1
            yield []
            file.seek(0)
            for _batch in range(count):
                yield pickle.load(file)

    stored = filled_then_read()
    next(stored)
    return (item for batch in stored for item in batch)
