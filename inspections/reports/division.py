"""A long report, shared among the workers. Its records are read once, by the job that divides it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from qa_project.core.jobs import Part, Run
from qa_project.kit.pdf import document, stretches

PAGES_JOB, BINDING_JOB = "report-pages", "report-binding"

# Given the closing part's run, the plan and the report's evidence, returns the PDF. It reads no record.
Bind = Callable[[Run, Any, dict[str, Any]], bytes]


class PartsLost(Exception):
    """What a part stored is gone, so the report must be made again."""


@dataclass(frozen=True)
class Division:
    """The handler of `binding_job` is `issuing.issue_bound` with a `Bind`. `plan` is plain JSON for that."""

    parts: list[Part]
    binding_job: str
    plan: Any


def divide(cut: Iterable[stretches.Stretch], *, title: str, footer: str) -> Division:
    parts = [Part.of(PAGES_JOB, stretch) for stretch in cut]
    return Division(parts, BINDING_JOB, {"title": title, "footer": footer})


def lay_out_part(run: Run) -> None:
    run.finish(stretches.lay_out(run.given()).to_bytes())


def bind(run: Run, plan: dict[str, str], evidence: dict[str, Any]) -> bytes:
    pages = map(stretches.Pages.from_bytes, run.made_by_parts())
    return document.bind(pages, title=plan["title"], footer=plan["footer"])
