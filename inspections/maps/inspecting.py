"""Accepting from a map or a scanned tag, as on the work list. The template is `maps/sitting.html`."""

from typing import Any
from uuid import uuid4

from django.http import HttpResponse
from django.utils.translation import gettext as _

from inspections.ndt.forms import AcceptanceForm, SittingForm, acceptances
from inspections.ndt.services import record_results
from inspections.requirements.views import SITTING
from qa_project.core.pages import ProjectRequest, bound, form_page


def page_that_accepts(request: ProjectRequest, template: str, title: Any, **context: Any) -> HttpResponse:
    """The day, the report number and the equipment are shared with the work list's sitting."""
    sitting_key = f"{SITTING}-{request.project.pk}-{request.project.today()}"
    initial = request.session.get(sitting_key, {}) | {"client_id": uuid4()}
    form = AcceptanceForm(request.project, initial=initial, **bound(request))

    def accept(cleaned: dict[str, Any]) -> None:
        record_results(request.user, request.project, acceptances(**cleaned))
        request.session[sitting_key] = {name: request.POST.get(name, "") for name in SittingForm.base_fields}

    return form_page(
        request,
        form,
        accept,
        title=title,
        back=request.get_full_path(),
        template=template,
        done=_("Recorded as accepted."),
        sitting_fields=[form[name] for name in SittingForm.base_fields],
        **context,
    )
