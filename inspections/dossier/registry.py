"""The dossier's chapters. A topic adds one with `CHAPTERS.append(Chapter(…))` in its wiring."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models import QuerySet

from inspections.dossier.sections import Section, Sheet
from inspections.reports import parameters
from inspections.reports.draft import Draft
from inspections.reports.models import Report
from inspections.reports.registry import kind_named
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Attachment, Project
from qa_project.kit import pdf
from qa_project.kit.messages import Text


@dataclass
class Dossier:
    """One in the making, as its chapters see it. Like any report, it sees the records of one moment."""

    draft: Draft
    storey: str
    # Sentences for the first page. Any one of them makes the dossier incomplete.
    gaps: list[Text] = field(default_factory=list)
    without_file: list[str] = field(default_factory=list)

    @property
    def project(self) -> Project:
        return self.draft.project

    def within(self, records: QuerySet[Any], piece: str = "piece__") -> QuerySet[Any]:
        """The project's records, on the dossier's storey if it has one."""
        on_storey = {f"{piece}storey": self.storey} if self.storey else {}
        return records.filter(project=self.project, **on_storey)

    @property
    def pieces(self) -> QuerySet[Piece]:
        return self.within(Piece.objects.all(), "")

    @property
    def welds(self) -> QuerySet[Weld]:
        return self.within(Weld.objects.all())

    def scans(self, named: Iterable[tuple[str, Attachment | None]]) -> list[Section]:
        """A section for each record's document. A record that lacks its document is a gap."""
        given = list(named)
        self.without_file += [title for title, scan in given if scan is None]
        return [Section(title, scan) for title, scan in given if scan]

    def tables_of(self, kind_key: str, **given: Any) -> Sequence[pdf.Table]:
        """The tables that a report of this kind would print now."""
        kind, given = kind_named(kind_key), parameters.stored(given)
        report = Report(
            project=self.project, kind=kind_key, parameters=given, language=self.draft.report.language
        )
        asked = parameters.restored(kind, self.project, given)
        unprinted = _Unprinted(**vars(replace(self.draft, report=report, parameters=asked, evidence={})))
        kind.build(unprinted)
        self.draft.evidence.setdefault("kinds", {})[kind_key] = unprinted.evidence
        return unprinted.tables


class _Unprinted(Draft):
    tables: Sequence[pdf.Table] = ()

    def render(self, template: str = "", context: Mapping[str, Any] | None = None, **options: Any) -> bytes:
        self.tables = options.get("tables", ())
        return b""


def register_sheet(title: str, *tables: pdf.Table, landscape: bool = False) -> Section:
    return Section(title, Sheet({"title": title}, tables, landscape))


@dataclass(frozen=True)
class Chapter:
    order: int
    title: Any
    sections: Callable[[Dossier], Iterable[Section]]


CHAPTERS: list[Chapter] = []
