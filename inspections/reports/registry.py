"""The kinds of report. A topic adds its own in its wiring, with `register(ReportKind(…))`."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from django.db.models import Model

from inspections.reports.draft import Draft
from inspections.reports.models import ReportSnapshot
from qa_project.core.access import WORKING_ROLES
from qa_project.core.forms import ProjectBoundForm
from qa_project.kit.messages import InputError, Text


@dataclass(frozen=True)
class ReportKind:
    key: str
    # Numbers run per project and prefix: NDT-0001, NDT-0002.
    prefix: str
    title: Any
    # Returns the PDF, from `draft.render(…)` or `kit.pdf.merge`. It reads, and never writes.
    build: Callable[[Draft], bytes]
    description: Any = ""
    # Its cleaned data reach the builder as `draft.parameters`.
    form: type[ProjectBoundForm] = ProjectBoundForm
    roles: Collection[str] = WORKING_ROLES
    # The model of the one record that it is about. That record's page has {% panels "reports" record %}.
    subject: type[Model] | None = None
    # False once what it printed no longer holds. The builder leaves what this needs in `draft.evidence`.
    still_current: Callable[[ReportSnapshot], bool] | None = None
    # What the verification page then says, in place of its general sentence.
    outdated_note: Any = ""
    order: int = 50

    def is_open_to(self, roles: Collection[str]) -> bool:
        return any(role in roles for role in self.roles)


KINDS: dict[str, ReportKind] = {}


def register(kind: ReportKind) -> None:
    KINDS[kind.key] = kind


def kind_named(key: str) -> ReportKind:
    if key not in KINDS:
        text = Text("There is no such kind of report. The kinds are: {kinds}.", kinds=sorted(KINDS))
        raise InputError(text, "kind")
    return KINDS[key]


def kinds_in_order() -> list[ReportKind]:
    return sorted(KINDS.values(), key=lambda kind: (kind.order, kind.key))


def title_of(key: str) -> str:
    return str(KINDS[key].title) if key in KINDS else key
