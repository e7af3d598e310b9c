"""What can be imported. A topic adds its own kind in its wiring, and gets the pages and the API with it.

    KINDS["welders"] = ImportKind("welders", _("Welder list"), FIELDS, plan_welders, ENTER_WELDS, "welders")

The plan function reads the rows through `reading.cells`, compares them with the project, and writes nothing.
It runs for the preview, and again inside the commit's write, which then calls the plan's `apply`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from inspections.imports.models import Outcome
from qa_project.core.audit import Write
from qa_project.core.models import Project, User
from qa_project.kit.messages import N_, Text
from qa_project.kit.sheets import Field, Row
from qa_project.kit.sheets.findings import FINDING_TITLES
from qa_project.kit.sheets.reading import CellReader, Vocabulary

Progress = Callable[[int, int], None]

FINDING_TITLES["refused"] = N_("Changes that are refused")


@dataclass(frozen=True)
class Reading:
    """One file, as one member imports it."""

    project: Project
    user: User
    roles: frozenset[str]
    cells: CellReader
    file_name: str
    # Given by the importer, for changes that need one.
    reason: str = ""

    def source(self, row: Row) -> str:
        """Where a record came from, in at most 200 characters."""
        sheet = f" [{row.table.sheet[:31]}]" if row.table.sheet else ""
        return f"{self.file_name[:150]}{sheet}:{row.number}"

    def refuse(self, line: "Line", text: Text, name: str = "", row: Row | None = None) -> None:
        """Say that part of a line will not be stored. `name` is the field at fault."""
        line.refusals.append(text)
        self.cells.note(row or line.row, name, "refused", text)


@dataclass(slots=True)
class Line:
    """What the import does to one record. A faulty row has a faulty finding, and no line."""

    row: Row
    label: str
    is_new: bool
    # What will be stored; see `stated` and `changed`.
    changes: list[Text] = field(default_factory=list)
    refusals: list[Text] = field(default_factory=list)

    @property
    def outcome(self) -> Outcome:
        if self.is_new:
            return Outcome.NEW
        if self.refusals:
            return Outcome.REFUSED
        return Outcome.CHANGED if self.changes else Outcome.UNCHANGED


@dataclass(frozen=True)
class Plan:
    lines: list[Line]
    # Stores the lines through the topic's own services. It reports (done, total) as it goes.
    apply: Callable[[Write, Progress], None]
    # Shown above the preview.
    remarks: Sequence[Text] = ()


@dataclass(frozen=True)
class ImportKind:
    name: str
    label: Any
    fields: tuple[Field, ...]
    plan: Callable[[Reading], Plan]
    roles: tuple[str, ...]
    # The URL name of the page that lists the imported records.
    list_page: str
    vocabularies: tuple[Vocabulary, ...] = ()
    # The template's columns, where it should not have every field.
    template_fields: tuple[str, ...] = ()


KINDS: dict[str, ImportKind] = {}


def stated(label: str, value: Any) -> Text:
    """`label` is marked with N_, and `value` is anything that a Text can hold."""
    return Text("{fact}: {values}", fact=Text(label), values=_or_dash(value))


def changed(label: str, before: Any, after: Any) -> Text:
    return Text(
        "{fact}: {before} → {after}", fact=Text(label), before=_or_dash(before), after=_or_dash(after)
    )


def _or_dash(value: Any) -> Any:
    return "—" if value in (None, "", [], ()) else value
