"""The parts of a dossier's job: each renders a section, and the last binds them behind a cover and contents."""

from collections.abc import Iterator
from contextlib import closing
from itertools import islice, zip_longest
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from inspections.dossier import cover
from inspections.dossier.planning import Entry, Leaf, Plan
from inspections.dossier.sections import digest_of
from inspections.dossier.store import SectionStore
from inspections.dossier.uploads import pages_of_upload
from inspections.reports.division import PartsLost
from qa_project.core.jobs import Run
from qa_project.core.models import Attachment
from qa_project.kit.messages import Text
from qa_project.kit.pdf import stretches
from qa_project.kit.pdf.assembly import Binder
from qa_project.kit.pdf.layout import Bookmark
from qa_project.kit.pdf.stretches import Pages, Stretch

# Of the contents. Only a first guess at their length rests on it.
LINES_ON_A_PAGE = 46


def render_sheet(run: Run) -> None:
    given, store = run.given(), SectionStore(run.job.project)
    if not store.get(given["digest"]):  # an earlier attempt, or another dossier, may have made it since
        store.put(given["digest"], stretches.lay_out(given["stretch"]))


def render_upload(run: Run) -> None:
    """Leaves the digest of a file that cannot be read for `bind`."""
    given, store = run.given(), SectionStore(run.job.project)
    if store.get(given["digest"]):
        return
    if pages := pages_of_upload(Attachment.objects.get(pk=given["file"]), given["stamp"]):
        store.put(given["digest"], pages)
    else:
        run.finish(given["digest"].encode())


def bind(run: Run, plan: Plan, evidence: dict[str, Any]) -> bytes:
    store, damaged = SectionStore(run.job.project), {made.decode() for made in run.made_by_parts()}
    leaves = [leaf for entry in plan["entries"] for leaf in entry["leaves"]]
    found = [_pages_of(leaf, store, damaged) for leaf in leaves]
    body = [pages for pages in found if pages]
    if len(body) < len(leaves):
        raise PartsLost
    if names := [*plan["unreadable"], *(leaf["file"] for leaf in leaves if leaf["digest"] in damaged)]:
        evidence["gaps"].append(
            Text("Files that could not be read: {names}.", names=cover.few(names)).to_json()
        )
    front = stretches.lay_out(_filled(plan["cover"], "dossier/verdict.html", gaps=evidence["gaps"]))
    lines = list(_lines(plan["entries"], body))
    contents = _contents(plan["contents"], lines, front.count, store, evidence)
    with closing(Binder()) as binder:
        binder.add(front.pdf, [Bookmark(1, plan["title"], 0)])
        binder.add(contents.pdf, [Bookmark(1, _("Contents"), 0)])
        binder.bookmarks += [
            Bookmark(entry["level"], entry["title"], binder.pages + page)
            for entry, page in lines
            if page is not None
        ]
        for pages in body:
            binder.add(pages.pdf)
        binder.number_pages(plan["footer"], at_edge=True)
        return binder.finish(f"{plan['title']} {plan['footer']}")


def _pages_of(leaf: Leaf, store: SectionStore, damaged: set[str]) -> Pages | None:
    return stretches.lay_out(leaf["notice"]) if leaf["digest"] in damaged else store.get(leaf["digest"])


def _lines(entries: list[Entry], body: list[Pages]) -> Iterator[tuple[Entry, int | None]]:
    """The contents. Pages count from 0, the first after them; an empty chapter has none."""
    page, lengths = 0, (pages.count for pages in body)
    for entry, following in zip_longest(entries, entries[1:]):
        is_empty = entry["level"] == 1 and (following is None or following["level"] == 1)
        if entry["title"]:
            yield entry, None if is_empty else page
        page += sum(islice(lengths, len(entry["leaves"])))


def _contents(
    frame: Stretch,
    lines: list[tuple[Entry, int | None]],
    pages_before: int,
    store: SectionStore,
    evidence: dict[str, Any],
) -> Pages:
    """Their own length moves every page number, so they are laid out until it holds."""
    length = 1 + len(lines) // LINES_ON_A_PAGE
    while True:
        first = pages_before + length + 1
        numbered = [(entry, None if page is None else first + page) for entry, page in lines]
        stretch = _filled(frame, "dossier/contents.html", lines=numbered)
        digest = digest_of(stretch)
        stored = store.get(digest)
        pages = stored or stretches.lay_out(stretch)
        if not stored:
            store.put(digest, pages)
        evidence["sections"].append(digest)
        evidence["reused" if stored else "rendered"] += 1
        if pages.count == length:
            return pages
        length = pages.count


def _filled(frame: Stretch, template: str, **context: Any) -> Stretch:
    filled = frame.copy()
    filled["opening"] += render_to_string(template, context)
    return filled
