"""What waits for each role on its home page. Topics add to WAITING in their wiring."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from qa_project.core.models import Project, User


@dataclass(frozen=True)
class Waiting:
    roles: Collection[str]
    label: Any
    count: Callable[[Project, User], int]
    url: Callable[[Project], str]


WAITING: list[Waiting] = []


def waiting_for(user: User, project: Project, roles: Collection[str]) -> list[dict[str, Any]]:
    mine = [item for item in WAITING if any(role in roles for role in item.roles)]
    counted = [(item, item.count(project, user)) for item in mine]
    return [
        {"label": str(item.label), "count": count, "url": item.url(project)}
        for item, count in counted
        if count
    ]
