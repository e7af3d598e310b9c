from django import forms
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control

from inspections.credentials.sitting import work_panel
from inspections.offline import shell
from inspections.offline.forms import WorkAreaForm
from inspections.welds.filters import storeys_of
from qa_project.core.access import INSPECTORS
from qa_project.core.forms import ANY
from qa_project.core.pages import ProjectRequest, project_view


@project_view(*INSPECTORS)
def download_page(request: ProjectRequest) -> HttpResponse:
    form = WorkAreaForm(request.project, initial=request.GET.dict())
    storeys = [(name, name) for name in storeys_of(request.project)]
    form.fields["storey"].widget = forms.Select(choices=[*ANY, *storeys])
    context = {"title": _("Work offline"), "form": form, **(work_panel(request, None) or {})}
    return render(request, "offline/download.html", context)


@cache_control(no_cache=True)
def offline_page(request: HttpRequest) -> HttpResponse:
    language = request.GET.get("language", "")
    if language not in dict(settings.LANGUAGES):
        language = translation.get_language() or settings.LANGUAGE_CODE
    return HttpResponse(shell.page(language))


@login_not_required
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.service_worker(), content_type="text/javascript; charset=utf-8")


@login_not_required
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {
            "src": static(f"steelqa/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": "any maskable",
        }
        for size in (192, 512)
    ]
    described = {
        "id": "/",
        "name": "SteelQA",
        "short_name": "SteelQA",
        "description": _("Quality assurance and inspection for structural steel"),
        "start_url": reverse("start"),
        "scope": "/",
        "display": "standalone",
        "theme_color": "#1b2a3a",
        "background_color": "#f3f5f7",
        "icons": icons,
        "shortcuts": [{"name": _("Work offline"), "url": reverse("offline")}],
    }
    return JsonResponse(described, content_type="application/manifest+json")
