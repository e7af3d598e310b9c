"""Reads all that a dossier prints, at one moment, and names the sections that workers must render."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, TypedDict

from django.utils.translation import gettext as _

from inspections.dossier import cover
from inspections.dossier.registry import CHAPTERS, Dossier
from inspections.dossier.sections import Section, Sheet, Stamped, digest_of
from inspections.dossier.store import SectionStore
from inspections.reports.division import Division
from inspections.reports.draft import Draft
from qa_project.core import attachments
from qa_project.core.errors import Conflict
from qa_project.core.jobs import Part
from qa_project.core.models import Attachment
from qa_project.kit import display
from qa_project.kit.pdf import stretches
from qa_project.kit.pdf.stretches import Stretch

SHEET_JOB, UPLOAD_JOB, BINDING_JOB = "dossier-sheet", "dossier-upload", "dossier-binding"


class Leaf(TypedDict, total=False):
    """Some pages of a section. An upload has its `file` name, and a `notice` in case it proves damaged."""

    digest: str
    file: str
    notice: Stretch


class Entry(TypedDict):
    """A chapter (level 1) or a section. With no title it has no line in the contents."""

    level: int
    title: str
    leaves: list[Leaf]


class Plan(TypedDict):
    title: str
    footer: str
    # These two lack what is known only once the rest is rendered: the verdict, and the page numbers.
    cover: Stretch
    contents: Stretch
    entries: list[Entry]
    unreadable: list[str]


class Planner:
    def __init__(self, draft: Draft) -> None:
        self.dossier = Dossier(draft, draft.parameters["storey"])
        self.stored = SectionStore(draft.project).digests()
        self.unreadable: list[str] = []
        # By digest, each with a measure of the work.
        self.parts: dict[str, tuple[int, Part]] = {}

    def entries(self) -> list[Entry]:
        found = []
        for number, chapter in enumerate(sorted(CHAPTERS, key=lambda chapter: chapter.order), 1):
            heading = f"{display.digits(number)}. {chapter.title}"
            found.append(Entry(level=1, title=heading, leaves=[]))
            for section in chapter.sections(self.dossier):
                found.append(Entry(level=2, title=str(section.title), leaves=self._leaves(section, heading)))
        return found

    def cut(self, sheet: Sheet, heading: str) -> list[Stretch]:
        context = {"project": self.dossier.project, "chapter": heading, **sheet.context}
        return list(stretches.cut(sheet.template, context, sheet.tables, sheet.landscape))

    def _leaves(self, section: Section, heading: str) -> list[Leaf]:
        content = section.content
        if isinstance(content, Sheet):
            return [self._sheet(stretch) for stretch in self.cut(content, heading)]
        file = content if isinstance(content, Attachment) else content.file
        notice = Sheet({"title": section.title or file.name, "unreadable": file})
        if attachments.is_intact(file):
            with suppress(Conflict):  # it is no longer the file that was approved
                return [
                    self._upload(file, content if isinstance(content, Stamped) else None, notice, heading)
                ]
        self.unreadable.append(file.name)
        return self._leaves(replace(section, content=notice), heading)

    def _sheet(self, stretch: Stretch) -> Leaf:
        digest = digest_of(stretch)
        if digest not in self.stored:
            work = sum(line.weight for line in stretch["lines"])
            self.parts[digest] = work, Part.of(SHEET_JOB, {"digest": digest, "stretch": stretch})
        return Leaf(digest=digest)

    def _upload(self, file: Attachment, stamped: Stamped | None, notice: Sheet, heading: str) -> Leaf:
        digest = digest_of([file.sha256, stamped and stamped.facts])
        if digest in self.stored:
            return Leaf(digest=digest)
        given: dict[str, Any] = {"digest": digest, "file": file.pk, "stamp": stamped and stamped.stamp()}
        self.parts[digest] = 0, Part.of(UPLOAD_JOB, given)
        return Leaf(digest=digest, file=file.name, notice=self.cut(notice, heading)[0])


def build(draft: Draft) -> bytes:
    draft.shared = {}
    planner = Planner(draft)
    entries = planner.entries()
    plan = Plan(
        title=draft.title,
        footer=draft.footer,
        cover=cover.frame(planner.dossier),
        contents=planner.cut(Sheet({"title": _("Contents")}), "")[0],
        entries=entries,
        unreadable=planner.unreadable,
    )
    sections = sorted({leaf["digest"] for entry in entries for leaf in entry["leaves"]})
    rendered = len(planner.parts)
    draft.evidence |= {"sections": sections, "rendered": rendered, "reused": len(sections) - rendered}
    # The longest first, so that the workers finish together.
    parts = [part for _work, part in sorted(planner.parts.values(), key=lambda item: -item[0])]
    return draft.leave_to(Division(parts, BINDING_JOB, plan))
