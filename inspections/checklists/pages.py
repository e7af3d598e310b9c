"""The pages that checklists and bolting both need."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext as _

from inspections.checklists.forms import FAILED, PASSED
from inspections.checklists.models import Entry
from inspections.rules.checklists import STAGE_TITLES, Task
from qa_project.core.audit import snapshot
from qa_project.core.pages import ProjectRequest, bound, form_page


def task_page(
    request: ProjectRequest,
    form: forms.Form,
    tasks: Iterable[Task],
    save: Callable[[dict[str, Any]], Any],
    template: str = "checklists/tasks.html",
    **context: Any,
) -> HttpResponse:
    """A form on which each task is marked as in order, not in order or not seen."""
    marks = {code: mark for mark in (PASSED, FAILED) for code in form[mark].value() or ()}
    groups = [
        (_(STAGE_TITLES[stage]), [(task, _(task.title), marks.get(task.code, "")) for task in own])
        for stage, own in groupby(tasks, key=lambda task: task.stage)
    ]
    return form_page(request, form, save, template=template, groups=groups, **context)


def current_values(form_class: type[forms.Form], entry: Entry) -> dict[str, Any]:
    """What a correction starts from."""
    return snapshot(entry, [name for name in form_class.base_fields if name in entry.STATED])


def correction_page(
    request: ProjectRequest,
    original: Any,
    form_class: Any,
    correct: Callable[..., Any],
    tasks: Iterable[Task] | None = None,
) -> HttpResponse:
    form = form_class(request.project, initial=current_values(form_class, original), **bound(request))

    def save(data: dict[str, Any]) -> Any:
        return correct(request.user, original, **data)

    context = {
        "title": _("Correct a record"),
        "subject": original,
        "intro": _("The first record stays, marked as superseded."),
        "back": original.get_absolute_url(),
    }
    if tasks is None:
        return form_page(request, form, save, **context)
    return task_page(request, form, tasks, save, **context)
