"""A report in the making, as its builder sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.utils.translation import gettext

from inspections.reports.division import Division, divide
from inspections.reports.models import Report
from inspections.rules.book import RuleBook
from qa_project.core.models import Project, Role
from qa_project.kit import display, pdf
from qa_project.kit.messages import Text
from qa_project.kit.pdf import stretches

SIGNERS = (Role.QC, Role.QA, Role.ENGINEER)


@dataclass
class Draft:
    """Every query that a builder makes sees the records as they stood at `taken_at`."""

    report: Report
    title: str
    parameters: dict[str, Any]
    subject: Any
    book: RuleBook
    taken_at: datetime
    chain_head: tuple[int, str]
    progress: pdf.Progress
    # Plain JSON, kept for the kind's `still_current`.
    evidence: dict[str, Any] = field(default_factory=dict)
    unconfirmed_tables: list[str] = field(default_factory=list)
    division: Division | None = None
    # Where one document holds several reports of the same moment: records that one has read for the next.
    shared: dict[Any, Any] | None = None

    @property
    def project(self) -> Project:
        return self.report.project

    @property
    def footer(self) -> str:
        return f"{self.project.code} · {self.report.number}"

    def rests_on(self, *table_keys: str) -> None:
        """Before rendering, name the rule book's tables behind the report. It warns of unconfirmed ones."""
        for key in table_keys:
            table = self.book.tables.get(key)
            if table and not table.confirmed and key not in self.unconfirmed_tables:
                self.unconfirmed_tables.append(key)

    def render(
        self,
        template: str = "pdf/base.html",
        context: Mapping[str, Any] | None = None,
        *,
        tables: Sequence[pdf.Table] = (),
        landscape: bool = False,
        numbered: bool = True,
    ) -> bytes:
        """Render with the title block, QR code and signature boxes. `warnings` and `remarks` add to ours.

        A long report is left to other workers, so return the result as it is. To merge it, pass `numbered=False`.
        """
        own = dict(context or {})
        frame = self.frame()
        for key in ("warnings", "remarks"):
            own[key] = [*own.get(key, ()), *frame[key]]
        if numbered and stretches.cells_in(tables) > stretches.CELLS_IN_A_STRETCH:
            cut = stretches.cut(template, frame | own, tables, landscape)
            return self.leave_to(divide(cut, title=str(own.get("title", self.title)), footer=self.footer))
        return pdf.render_pdf(
            template,
            frame | own,
            tables=tables,
            landscape=landscape,
            footer=self.footer,
            numbered=numbered,
            progress=self.progress if tables else None,
        )

    def leave_to(self, division: Division) -> bytes:
        """What a builder returns in place of a PDF that parts of its job will make."""
        self.division = division
        return b""

    def frame(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "number": self.report.number,
            "project": self.project,
            "issued_on": self.taken_at,
            "qr": pdf.qr_code(self.report.verification_url),
            "signatures": [pdf.Signature(role.label) for role in SIGNERS],
            "warnings": [display.say_html(text) for text in self._warnings()],
            "remarks": [display.say_html(text) for text in self._remarks()],
        }

    def _warnings(self) -> list[Text]:
        warnings = []
        if self.report.replaces:
            warnings.append(Text("This document supersedes {number}.", number=self.report.replaces.number))
        if self.unconfirmed_tables:
            warnings.append(
                Text(
                    "† This document rests on values that have not been checked against the standard's own "
                    "text, nor confirmed by the engineer: {tables}.",
                    tables=[Text(self.book.tables[key].title) for key in self.unconfirmed_tables],
                )
            )
        return warnings

    def _remarks(self) -> list[Text]:
        sequence, digest = self.chain_head
        return [
            Text(
                "Rule book: {title}, version {version}. Records as they stood at {moment}, {zone} time.",
                title=gettext(self.book.title),
                version=self.book.version,
                moment=display.moment(self.taken_at),
                zone=self.project.time_zone,
            ),
            Text("Audit chain at entry {sequence}: {digest}", sequence=sequence, digest=digest),
            Text("To verify this document: {address}", address=self.report.verification_url),
        ]
