"""What every page of a project is built from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from itertools import chain
from typing import Any, Generic, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext

from qa_project.core.access import require_role, roles_of
from qa_project.core.errors import Forbidden
from qa_project.core.middleware import chosen_language
from qa_project.core.models import Project, User
from qa_project.kit import display
from qa_project.kit.messages import InputError

Record = TypeVar("Record", bound=Model)
View = Callable[..., HttpResponseBase]

PAGE_SIZE = 50
LARGEST_PAGE = 200


class ProjectRequest(HttpRequest):
    user: User
    project: Project
    roles: frozenset[str]


def project_view(*allowed: str) -> Callable[[View], View]:
    """A page of the project in the address: 404 to outsiders, 403 to members without a role named here."""

    def decorate(view: View) -> View:
        @wraps(view)
        def in_project(request: ProjectRequest, code: str, **arguments: Any) -> HttpResponseBase:
            project = request.project = get_object_or_404(Project.objects.visible_to(request.user), code=code)
            request.roles = roles_of(request.user, project)
            language = chosen_language(request) or project.language
            with display.reading_in(language, request.user.calendar, project.time_zone):
                try:
                    if allowed:
                        require_role(request.roles, allowed)
                    return view(request, **arguments)
                except Forbidden as error:
                    return render(request, "core/error.html", {"reason": error.text}, status=403)

        return in_project

    return decorate


def find(request: ProjectRequest, records: type[Record] | QuerySet[Record], pk: int) -> Record:
    """This project's record, or 404."""
    record = get_object_or_404(records, project=request.project, pk=pk)
    setattr(record, "project", request.project)  # noqa: B010
    return record


def picked(request: ProjectRequest, records: QuerySet[Record], name: str) -> list[Record]:
    """This project's records whose ids the address gives under `name`, as a list's ticks send them."""
    ids = [_whole(typed) for typed in request.GET.getlist(name)]
    return list(records.filter(project=request.project, pk__in=ids).order_by("pk"))


def next_url(request: HttpRequest, fallback: str) -> str:
    wanted = request.POST.get("next") or request.GET.get("next") or ""
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    return wanted if is_ours else fallback


def bound(request: HttpRequest) -> dict[str, Any]:
    """Arguments that bind a form on POST and leave it blank otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def show_refusal(form: forms.BaseForm, error: InputError | ValidationError) -> None:
    """Put a service's refusal beside its field, or above the form if it has no such field."""
    refusals: dict[Any, Any]
    if isinstance(error, InputError):
        refusals = {error.field: display.say(error.text)}
    else:
        refusals = {**error.message_dict} if hasattr(error, "error_dict") else {None: error.messages}
    for name, message in refusals.items():
        form.add_error(name if name in form.fields else None, message)


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Callable[[dict[str, Any]], Any],
    *,
    title: Any,
    back: str,
    template: str = "core/form.html",
    **context: Any,
) -> HttpResponse:
    """Show a form, and on POST pass its data to `save`. A refusal keeps what was typed.

    It then goes to `?next=`, or to the page of the record that `save` returns, or to `back`.
    """
    if request.method == "POST" and form.is_valid():
        try:
            saved = save(form.cleaned_data)
        except (InputError, ValidationError) as error:
            show_refusal(form, error)
        else:
            messages.success(request, context.get("done") or gettext("Saved."))
            return redirect(next_url(request, getattr(saved, "get_absolute_url", lambda: back)()))
    return render(
        request, template, {"form": form, "title": title, "back": next_url(request, back), **context}
    )


def act(request: HttpRequest, action: Callable[[], Any], *, back: str, done: Any) -> HttpResponse:
    """Run a one-button POST and return to the page, with its outcome as a message."""
    if request.method == "POST":
        try:
            action()
            messages.success(request, done)
        except InputError as error:
            messages.error(request, display.say(error.text))
    return redirect(next_url(request, back))


@dataclass(frozen=True)
class Page(Generic[Record]):
    rows: list[Record]
    next_query: str
    first_query: str | None


def paginate(
    request: HttpRequest,
    records: QuerySet[Record],
    order: Sequence[str] = ("-pk",),
    parts: Sequence[QuerySet[Record]] | None = None,
) -> Page[Record]:
    """One page by cursor. `order` must be indexed, hold no nulls and end in a unique field; with `parts`, in `pk`.

    Where an index has that order only within `parts` of a list, a page of each is read and they are merged.
    `records` then only says how to load the rows, and `order` must ascend as it would in Python.
    """
    size = min(_whole(request.GET.get("page_size")) or PAGE_SIZE, LARGEST_PAGE)
    names = [field.lstrip("-") for field in order]
    after = _whole(request.GET.get("after"))
    onward = Q()
    if anchor := after and _cursor_values(request, records.model, after, names):
        later, equal = Q(pk__in=[]), Q()
        for field, name, value in zip(order, names, anchor, strict=True):
            later |= equal & Q(**{f"{name}__{'lt' if field[0] == '-' else 'gt'}": value})
            equal &= Q(**{name: value})
        onward = later & Q(**{f"{names[0]}__{'lte' if order[0][0] == '-' else 'gte'}": anchor[0]})
    if parts is not None:
        firsts = (part.filter(onward).order_by(*order).values_list(*names)[: size + 1] for part in parts)
        onward = Q(pk__in=[keys[-1] for keys in sorted(chain(*firsts))[: size + 1]])
    rows = list(records.filter(onward).order_by(*order)[: size + 1])
    query = request.GET.copy()
    query.pop("after", None)
    first_query = query.urlencode() if after else None
    if len(rows) <= size:
        return Page(rows, "", first_query)
    query["after"] = str(rows[size - 1].pk)
    return Page(rows[:size], query.urlencode(), first_query)


def _cursor_values(request: Any, model: type[Model], pk: int, names: list[str]) -> tuple[Any, ...] | None:
    """The cursor's record may have left the list since, so only the project narrows the search for it."""
    if names == ["pk"]:
        return (pk,)
    ours = {"project": request.project} if hasattr(request, "project") else {}
    return model._default_manager.filter(pk=pk, **ours).values_list(*names).first()


def _whole(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 18 else 0
