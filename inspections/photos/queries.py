from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse

from inspections.bolting.models import BoltedJoint
from inspections.checklists.models import IN_FORCE
from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.photos.models import Result, ResultPhoto
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Role
from qa_project.core.pages import ProjectRequest
from qa_project.kit import display


def caption_of(result: Result) -> str:
    day = result.inspected_on if isinstance(result, Inspection) else result.day
    test = (
        f"{result.code} {result.repair_label}".strip()
        if isinstance(result, Inspection)
        else result.get_stage_display()
    )
    parts = [test, Verdict(result.verdict).label, day and display.day(day), result.capacity.upper()]
    return " · ".join(f"\u2068{part}\u2069" for part in parts if part)


def open_to_photos(subject: Weld | BoltedJoint, roles: Collection[str]) -> QuerySet[Any]:
    """Its standing results to which these roles may add."""
    results: QuerySet[Any] = (
        subject.inspections.filter(STANDING)
        if isinstance(subject, Weld)
        else subject.jointchecks.filter(IN_FORCE)
    )
    return results if Role.QA in roles else results.filter(capacity__in=list(roles))


def panel(request: ProjectRequest, subject: Weld | BoltedJoint) -> dict[str, Any] | None:
    if isinstance(subject, Weld):
        page, shown = "weld-photos", _shown(inspection__weld=subject)
    else:
        page, shown = "joint-photos", _shown(joint_check__joint=subject)
    may_add = open_to_photos(subject, request.roles).exists()
    add_url = reverse(page, args=[request.project.code, subject.pk]) if may_add else ""
    return {"result_photos": shown, "add_url": add_url} if shown or may_add else None


def piece_panel(_request: ProjectRequest, piece: Piece) -> dict[str, Any] | None:
    """The photos of its bolted joints."""
    shown = _shown(joint_check__joint__piece=piece)
    return {"result_photos": shown, "add_url": ""} if shown else None


def _shown(**of: Any) -> list[tuple[ResultPhoto, str, bool]]:
    photos = ResultPhoto.objects.filter(**of).select_related(
        "attachment__stored_by",
        "inspection__superseded_by",
        "joint_check__superseded_by",
        "joint_check__joint__piece",
    )
    return [(photo, caption_of(photo.result), hasattr(photo.result, "superseded_by")) for photo in photos]
