from typing import Any

from qa_project.core.access import INSPECTORS
from qa_project.core.navigation import PANELS, Panel


def _is_inspector(request: Any) -> bool:
    return any(role in INSPECTORS for role in getattr(request, "roles", ()))


PANELS["top-bar"].append(
    Panel(10, "offline/unsent.html", lambda request, _subject: {"is_inspector": _is_inspector(request)})
)
PANELS["work-actions"].append(
    Panel(20, "offline/work_action.html", lambda request, _subject: {} if _is_inspector(request) else None)
)
