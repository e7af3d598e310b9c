from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qa_project.core.navigation import PANELS, Panel
from qa_project.core.pages import ProjectRequest


def _button(url_name: str, label: Any) -> Panel:
    """On a record's page it prints that record's tag. On a list it keeps the list's filters."""

    def context(request: ProjectRequest, record: Any) -> dict[str, Any]:
        query = f"ticked=1&ids={record.pk}" if record else request.GET.urlencode()
        return {"tags_url": f"{reverse(url_name, args=[request.project.code])}?{query}", "tags_label": label}

    return Panel(70, "tags/button.html", context)


PANELS["pieces-actions"].append(_button("piece-tags", _("Piece labels")))
PANELS["piece-actions"].append(_button("piece-tags", _("QR label")))
PANELS["welders-actions"].append(_button("welder-tags", _("Welder cards")))
PANELS["welder-actions"].append(_button("welder-tags", _("QR card")))
