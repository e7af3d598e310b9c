from collections.abc import Callable
from typing import Any

from django import forms as django_forms
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.rulebook import forms, queries, services
from inspections.rules.tables import cells_of, shown_cell
from qa_project.core.forms import ReasonForm
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest, bound, form_page, project_view


@project_view()
def rules(request: ProjectRequest) -> HttpResponse:
    book, settings = queries.project_book(request.project), queries.settings_of(request.project)
    published = queries.published_book(settings)
    context = {
        "book": book,
        "settings": settings,
        "rules": [(rule, published.rule(rule.code) not in (None, rule)) for rule in book.ndt],
        "reduction": queries.reduction_settings(book),
        "tables": [(table, settings.tables.get(key)) for key, table in book.tables.items()],
        "left_to_qc": [forms.SHARED_TASKS.get(task, task) for task in sorted(book.left_to_qc)],
    }
    return render(request, "rulebook/rules.html", context)


def _setting(
    request: ProjectRequest,
    form: django_forms.Form,
    service: Callable[..., Any],
    *arguments: str,
    **context: Any,
) -> HttpResponse:
    context.setdefault("intro", _("Every weld of the project is judged again when you save."))
    return form_page(
        request,
        form,
        lambda data: service(request.user, request.project, *arguments, **data),
        back=reverse("rules", args=[request.project.code]),
        **context,
    )


@project_view(Role.ENGINEER)
def risk_category(request: ProjectRequest) -> HttpResponse:
    form = forms.RiskCategoryForm(request.project, queries.project_book(request.project), **bound(request))
    return _setting(request, form, services.set_risk_category, title=_("Risk category"))


@project_view(Role.ENGINEER)
def tighten_rule(request: ProjectRequest, rule_code: str) -> HttpResponse:
    form = forms.TightenRuleForm(
        request.project, *queries.rule_pair(request.project, rule_code), **bound(request)
    )
    return _setting(request, form, services.tighten_rule, rule_code, title=_("Tighten"), subject=rule_code)


@project_view(Role.ENGINEER)
def tighten_reduction(request: ProjectRequest) -> HttpResponse:
    initial = queries.reduction_settings(queries.project_book(request.project))
    form = forms.ReductionRuleForm(request.project, initial=initial, **bound(request))
    return _setting(request, form, services.tighten_reduction, title=_("UT reduction"))


@project_view(Role.ENGINEER)
def add_rule(request: ProjectRequest) -> HttpResponse:
    form = forms.OwnRuleForm(request.project, **bound(request))
    return _setting(request, form, services.add_rule, title=_("Add a rule"))


@project_view(Role.ENGINEER)
def remove_rule(request: ProjectRequest, rule_code: str) -> HttpResponse:
    form = ReasonForm(request.project, **bound(request))
    return _setting(request, form, services.remove_rule, rule_code, title=_("Remove"), subject=rule_code)


@project_view(Role.ENGINEER)
def consent(request: ProjectRequest) -> HttpResponse:
    initial = {"tasks": sorted(queries.project_book(request.project).left_to_qc)}
    form = forms.ConsentForm(request.project, initial=initial, **bound(request))
    intro = _("For the tasks ticked here, QC's acceptance is enough and QA owes nothing.")
    return _setting(request, form, services.leave_to_qc, title=_("Left to QC"), intro=intro)


@project_view()
def table(request: ProjectRequest, table_key: str) -> HttpResponse:
    project = request.project
    shown = queries.project_book(project).tables.get(table_key)
    if shown is None:
        raise Http404

    def confirm(*arguments: Any, source: str, **cells: Any) -> None:
        services.confirm_table(*arguments, source=source, cells=cells)

    is_published_fact = queries.published_book(queries.settings_of(project)).tables[table_key].confirmed
    return _setting(
        request,
        forms.TableForm(project, shown, **bound(request)),
        confirm,
        table_key,
        title=_(shown.title),
        template="rulebook/table.html",
        table=shown,
        cells={name: shown_cell(value) for name, value in cells_of(shown.values).items()},
        may_confirm=Role.ENGINEER in request.roles and not is_published_fact,
    )
