"""Accepting with one tap: on the work list, a map or a scanned tag."""

from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.utils.translation import gettext as _

from inspections.ndt.forms import AcceptanceForm, SittingForm, acceptances
from inspections.ndt.services import record_results
from qa_project.core.pages import ProjectRequest, form_page
from qa_project.kit import clock


def sitting_key(request: ProjectRequest) -> str:
    return f"sitting-{request.project.pk}-{request.project.today()}"


def page_that_accepts(request: ProjectRequest, template: str, title: Any, **context: Any) -> HttpResponse:
    """The day, the report number and the equipment stay for the next rows of the sitting."""
    data = request.POST.copy()
    if "accept" in data:  # one row's own button, whatever else is ticked
        data.setlist("requirements", [data.get("accept", "")])
    initial = request.session.get(sitting_key(request), {}) | {
        "client_id": uuid4(),
        "shown_at": clock.now().isoformat(),
    }
    form = AcceptanceForm(request.project, data if request.method == "POST" else None, initial=initial)

    def accept(cleaned: dict[str, Any]) -> None:
        record_results(request.user, request.project, acceptances(**cleaned))
        request.session[sitting_key(request)] = {name: data.get(name, "") for name in SittingForm.base_fields}

    return form_page(
        request,
        form,
        accept,
        title=title,
        back=request.get_full_path(),
        template=template,
        done=_("Recorded as accepted."),
        sitting_fields=[form[name] for name in SittingForm.base_fields],
        ticked=data.getlist("requirements"),
        **context,
    )
