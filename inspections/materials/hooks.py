"""For topics that use a heat or a lot. Fill these from a topic's wiring."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from inspections.materials.models import Material
from qa_project.core.audit import FollowUp


@dataclass(frozen=True)
class Trace:
    """Records that used a material. Each has `piece`, `get_absolute_url()` and a name from `str()`."""

    key: str  # its name in the API, such as "bolted_joints"
    label: Any
    records: Callable[[Material], QuerySet[Any]]


TRACES: list[Trace] = []

# Told the ids of the materials whose certificates were corrected or withdrawn.
MATERIAL_LISTENERS: list[FollowUp] = []
