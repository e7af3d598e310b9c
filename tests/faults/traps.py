"""Holds a served process still at a named point of its work, so that a kill lands exactly there.

A test leaves a file named after the point. The first process to pass renames it to bear its own id, and
waits while the file exists. The points are:

    before <audit action>   the transaction that logs it has written everything, and not yet committed
    after <audit action>    it has committed, and nobody has been told
    rendering               a PDF's pages are about to be laid out
    migrated <app>          a migration's tables are made, and it is not yet recorded as applied
"""

import os
import time
from dataclasses import dataclass
from pathlib import Path

from django.apps import AppConfig
from django.conf import settings

from tests.browser.server import wait_for


@dataclass
class Trap:
    folder: Path
    point: str

    def __post_init__(self):
        (self.folder / self.point).touch()

    def caught(self):
        """Wait for a process to come by, and return its id."""
        [held] = wait_for(lambda: list(self.folder.glob(f"{self.point}.*")), 180)
        return int(held.suffix[1:])

    def release(self):
        for path in self.folder.glob(f"{self.point}*"):
            path.unlink()


def _pass(point):
    armed = settings.DATA_DIR.parent / "traps" / point
    held = armed.with_name(f"{point}.{os.getpid()}")
    try:
        armed.rename(held)
    except FileNotFoundError:
        return
    while held.exists():
        time.sleep(0.05)


def _precede(owner, name, step):
    original = getattr(owner, name)

    def preceded(*arguments, **options):
        step(*arguments, **options)
        return original(*arguments, **options)

    setattr(owner, name, preceded)


class Traps(AppConfig):
    name = "tests.faults.traps"

    def ready(self):
        from django.db import transaction
        from django.db.backends.base.base import BaseDatabaseWrapper
        from django.db.migrations.recorder import MigrationRecorder

        from qa_project.core.audit import Write
        from qa_project.kit.pdf import layout, stretches

        stretches.CELLS_IN_A_STRETCH = 300  # so that 40 welds make a report long enough to be divided

        def logged():
            return vars(transaction.get_connection()).setdefault("logged", set())

        def note(_write, action, *_subject, **_values):
            if action not in logged():
                logged().add(action)
                transaction.on_commit(lambda: _pass(f"after {action}"))

        def before_commit(_connection):
            while logged():
                _pass(f"before {logged().pop()}")

        _precede(Write, "log", note)
        _precede(BaseDatabaseWrapper, "commit", before_commit)
        _precede(BaseDatabaseWrapper, "rollback", lambda _connection: logged().clear())
        _precede(layout, "_lay_out", lambda *_html, **_options: _pass("rendering"))
        _precede(MigrationRecorder, "record_applied", lambda _recorder, app, _name: _pass(f"migrated {app}"))
