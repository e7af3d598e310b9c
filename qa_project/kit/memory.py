import ctypes
import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import connection

SMALL_PAGE_CACHE_KIB = 4000


def collect_rarely(**_signal: object) -> None:
    """For a process that does bulk work. Python's default rescans its many small objects far too often."""
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


@contextmanager
def collecting_afterwards() -> Iterator[None]:
    """For work whose objects refer to each other and all live to its end, as WeasyPrint's boxes do."""
    try:
        with not_collecting():
            yield
    finally:
        gc.collect()


@contextmanager
def not_collecting() -> Iterator[None]:
    """For work whose many objects live to its end, as an import's rows do."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def give_back(**_signal: object) -> None:
    """Python and the C libraries each keep what they free, where the other cannot use it."""
    gc.collect()
    with suppress(AttributeError):  # another C library
        ctypes.CDLL(None).malloc_trim(0)


@contextmanager
def small_page_cache() -> Iterator[None]:
    """For reading many records once each, with which SQLite would fill its whole cache to no purpose."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA cache_size").fetchone()
        cursor.execute(f"PRAGMA cache_size=-{SMALL_PAGE_CACHE_KIB}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA cache_size={usual}")
