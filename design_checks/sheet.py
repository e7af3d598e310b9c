"""The calculation sheet as a PDF. Its body is the template that the page shows."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext

from design_checks.engine.edition import edition
from design_checks.engine.result import Result
from design_checks.engine.units import SYSTEMS, System
from qa_project.kit import display
from qa_project.kit.pdf import Signature, render_pdf

TEMPLATE = "design_checks/pdf.html"


def sheet_pdf(result: Result, units: System, project_name: str = "", **frame: Any) -> bytes:
    project = frame["project"].name if frame.get("project") else project_name
    footer = " · ".join(filter(None, (frame.get("number"), display.say(result.title), project)))
    return render_pdf(TEMPLATE, sheet_context(result, units, **frame), footer=footer)


def unsaved_frame(project: str, mark: str) -> dict[str, Any]:
    """For a sheet that belongs to no record: whatever is not given is left to be filled in by hand."""
    return {
        "project_name": project,
        "issued_on": date.today(),
        "facts": [
            (gettext("Project"), display.ltr(project) if project else " "),
            (gettext("Mark"), display.ltr(mark) if mark else " "),
        ],
        "signatures": [Signature(gettext("Prepared by")), Signature(gettext("Supervising engineer"))],
    }


def sheet_context(
    result: Result, units: System, facts: Sequence[tuple[Any, Any]] = (), **frame: Any
) -> dict[str, Any]:
    """In the active language. `frame` is what `pdf/base.html` takes: the project, number and signatures."""
    basis = [
        (gettext("Code edition"), gettext(edition(result.code).title)),
        (gettext("Design method"), display.ltr(result.method)),
        (gettext("Units"), display.ltr(SYSTEMS[units])),
        (gettext("Engine version"), display.ltr(result.engine_version)),
    ]
    return {
        "title": gettext("Calculation sheet"),
        "subtitle": display.say_html(result.title),
        "facts": [*basis, *facts],
        "result": result,
        "units": units,
        **frame,
    }
