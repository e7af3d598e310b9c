"""Work on stored projects that needs today's rules, and so cannot be a migration.

It runs once for each project, after the last migration and in the same transaction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qa_project.core.audit import Write, system_writing
from qa_project.core.models import DATA_VERSION, Project
from qa_project.core.upgrading import due_migrations

# The order of the step that judges everything again. What it must see comes before it.
JUDGING = 50


@dataclass(frozen=True)
class Step:
    data_version: int  # it runs for projects stored under a lower one
    order: int
    run: Callable[[Write], None]


# Filled from a topic's wiring.
STEPS: list[Step] = []


def upgrade_projects(**_signal: Any) -> None:
    if due_migrations():  # a restore stops at the backup's own migrations first
        return
    for project in Project.objects.filter(data_version__lt=DATA_VERSION).order_by("pk"):
        with system_writing(project) as write:
            for step in sorted(STEPS, key=lambda step: step.order):
                if project.data_version < step.data_version:
                    step.run(write)
                    write.settle()
            write.change("project.upgraded", project, {"data_version": DATA_VERSION})
