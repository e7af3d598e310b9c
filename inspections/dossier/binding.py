"""Renders or reuses each section, and binds them behind a cover and the contents."""

from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from django.utils.translation import gettext as _

from inspections.dossier import cover
from inspections.dossier.registry import CHAPTERS, Dossier
from inspections.dossier.sections import Made, Section, Sheet, digest_of, lay_out, prepare
from inspections.dossier.store import SectionStore
from inspections.dossier.uploads import fetch_upload
from inspections.reports.draft import Draft
from inspections.submittals.pages import as_pdf
from qa_project.core.models import Attachment
from qa_project.kit import display, pdf
from qa_project.kit.messages import Text
from qa_project.kit.pdf.assembly import Binder
from qa_project.kit.pdf.layout import Bookmark


@dataclass(frozen=True)
class Entry:
    """A line of the contents. `page` counts from the first page after them; an empty chapter has none."""

    level: int
    title: str
    page: int | None


class Binding:
    def __init__(self, draft: Draft) -> None:
        self.dossier = Dossier(draft, draft.parameters["storey"])
        self.store = SectionStore(draft.project)
        self.unreadable: list[str] = []
        self.entries: list[Entry] = []
        self.parts: list[tuple[bytes, list[Entry]]] = []
        self.pages = 0

    def add_chapters(self) -> None:
        chapters = sorted(CHAPTERS, key=lambda chapter: chapter.order)
        planned = [(chapter, list(chapter.sections(self.dossier))) for chapter in chapters]
        total, done = sum(len(sections) for _chapter, sections in planned), count(1)
        for number, (chapter, sections) in enumerate(planned, 1):
            heading = f"{display.digits(number)}. {chapter.title}"
            opening = [Entry(1, heading, self.pages if sections else None)]
            if not sections:
                self.entries += opening
            for section in sections:
                self._add(section, heading, opening)
                opening = []
                self.dossier.draft.progress(next(done), total + 1)

    def _add(self, section: Section, heading: str, opening: list[Entry]) -> None:
        content = self._pages_of(section, heading)
        entries = opening + ([Entry(2, section.title, self.pages)] if section.title else [])
        self.entries += entries
        self.parts.append((content, entries))
        self.pages += pdf.page_count(content)

    def _pages_of(self, section: Section, heading: str) -> bytes:
        content = section.content
        if isinstance(content, Sheet):
            return self._sheet(content, heading)
        if isinstance(content, Attachment):
            content = Made("upload", partial(as_pdf, content), content)
        if content.source is None:
            return self.store.fetch(digest_of(content.facts), content.make)
        if pages := fetch_upload(self.store, content):
            return pages
        self.unreadable.append(content.source.name)
        context = {"title": section.title or content.source.name, "unreadable": content.source}
        return self._sheet(Sheet(context), heading)

    def _sheet(self, sheet: Sheet, heading: str) -> bytes:
        shared = {"project": self.dossier.project, "chapter": heading}
        prepared = prepare(replace(sheet, context={**shared, **sheet.context}))
        return self.store.fetch(prepared.digest, partial(lay_out, prepared))

    def contents(self, pages_before: int) -> bytes:
        """Their own length moves every page number, so they are laid out until it holds."""
        length = 1
        while True:
            first = pages_before + length + 1
            lines = [(entry, None if entry.page is None else first + entry.page) for entry in self.entries]
            content = self._sheet(
                Sheet({"title": _("Contents"), "lines": lines}, template="dossier/contents.html"), ""
            )
            if (taken := pdf.page_count(content)) == length:
                return content
            length = taken


def build(draft: Draft) -> bytes:
    binding = Binding(draft)
    binding.add_chapters()
    if binding.unreadable:
        binding.dossier.gaps.append(
            Text("Files that could not be read: {names}.", names=cover.few(binding.unreadable))
        )
    front = cover.render(binding.dossier)
    contents = binding.contents(pdf.page_count(front))
    draft.evidence |= {"rendered": binding.store.rendered, "reused": binding.store.reused}
    with closing(Binder()) as binder:
        binder.add(front, [Bookmark(1, draft.title, 0)])
        binder.add(contents, [Bookmark(1, _("Contents"), 0)])
        for content, entries in binding.parts:
            binder.add(content, [Bookmark(entry.level, entry.title, 0) for entry in entries])
        binder.number_pages(draft.footer, at_edge=True)
        return binder.finish(f"{draft.title} {draft.footer}")
