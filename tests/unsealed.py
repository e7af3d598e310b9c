"""Notices code that changes a sealed table outside a write, which `verify` would report as a forgery."""

import sys
from contextlib import contextmanager
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connections

from qa_project.core.sealing.touches import open_writes

ROOT = Path(__file__).parent.parent
OURS = tuple(f"{ROOT / folder}/" for folder in ("qa_project", "inspections", "design_checks", "tests"))
PASSING_ON = (str(ROOT / "qa_project/kit"), str(ROOT / "qa_project/core/sealing"), __file__)
# One seals what it stores, and the other loads rows with their seals.
ALLOWED = ("create_project", "_load_table")


class Stray:
    """Stands in for an open write, so it is told of the touches that no write hears. On SQLite only."""

    project_id = None

    def __init__(self):
        self.found = set()

    def added(self, table, _row):
        frame = sys._getframe()
        while frame:
            name = frame.f_code.co_filename
            if name.startswith(OURS) and not name.startswith(PASSING_ON) and frame.f_code.co_name != "save":
                if not name.startswith(OURS[-1]) and frame.f_code.co_name not in ALLOWED:
                    self.found.add(f"{table} in {name}:{frame.f_lineno}")
                return
            frame = frame.f_back

    leaving = added


@contextmanager
def noting_strays():
    writes, stray = open_writes(connections[DEFAULT_DB_ALIAS]), Stray()
    writes.append(stray)
    try:
        yield stray.found
    finally:
        writes.remove(stray)
