"""The project menu, and the places on pages where other topics add their own parts."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qa_project.core.middleware import upload_refusal
from qa_project.core.models import Notice
from qa_project.kit import display

GROUPS = {
    "work": "",
    "register": _("Register"),
    "quality": _("Quality records"),
    "documents": _("Documents"),
    "project": _("Project"),
}


@dataclass(frozen=True)
class MenuItem:
    group: str
    order: int
    label: Any
    url_name: str


@dataclass(frozen=True)
class Panel:
    """A template shown at `{% panels "slot" subject %}`. `context` answers None to stay away."""

    order: int
    template: str
    context: Callable[[Any, Any], dict[str, Any] | None]


MENU: list[MenuItem] = []
PANELS: dict[str, list[Panel]] = defaultdict(list)


def page_context(request: HttpRequest) -> dict[str, Any]:
    project = getattr(request, "project", None)
    if project is None:
        return {}
    links = [
        (item, reverse(item.url_name, args=[project.code])) for item in sorted(MENU, key=lambda i: i.order)
    ]
    home = project.get_absolute_url()
    # Every address starts with the home page's, so that one must match whole.
    within = [
        url for _item, url in links if request.path == url or (url != home and request.path.startswith(url))
    ]
    current = max(within, key=len, default="")
    menu = [
        (title, [(item.label, url, url == current) for item, url in links if item.group == group])
        for group, title in GROUPS.items()
    ]
    unread = Notice.objects.filter(project=project, user=request.user.pk, read_at=None)
    return {
        "project": project,
        "upload_limit": settings.MAX_UPLOAD_BYTES,
        "upload_refusal": display.say(upload_refusal()),
        "roles": getattr(request, "roles", ()),
        "menu": [(title, items) for title, items in menu if items],
        "unread_notices": unread[:100].count,  # shown as 99+
    }
