"""Lists of reports, and whether an issued one still stands."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Model, QuerySet, TextChoices
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.reports import parameters
from inspections.reports.models import Report, ReportSnapshot
from inspections.reports.registry import KINDS, ReportKind, kinds_in_order, title_of
from qa_project.core import attachments
from qa_project.core.errors import Conflict
from qa_project.core.models import Attachment, Project
from qa_project.kit.messages import Text


class Standing(TextChoices):
    CURRENT = "current", pgettext_lazy("report", "Current")
    OUTDATED = "outdated", _("Records changed since")
    SUPERSEDED = "superseded", pgettext_lazy("report", "Superseded")
    WITHDRAWN = "withdrawn", pgettext_lazy("report", "Withdrawn")


def reports() -> QuerySet[Report]:
    return Report.objects.select_related(
        "project", "job", "requested_by", "snapshot__attachment", "withdrawal", "replacement__snapshot"
    ).defer("snapshot__evidence", "replacement__snapshot__evidence")


def issued_reports(project: Project) -> QuerySet[Report]:
    """Those that are neither withdrawn nor superseded. `report.snapshot.attachment` is the PDF."""
    return reports().filter(
        project=project, snapshot__isnull=False, withdrawal=None, replacement__snapshot=None
    )


def kinds_about(record: Model) -> list[ReportKind]:
    return [kind for kind in kinds_in_order() if kind.subject and isinstance(record, kind.subject)]


def snapshot_of(report: Report | None) -> ReportSnapshot | None:
    return getattr(report, "snapshot", None)


def set_aside_as(report: Report) -> Standing | None:
    """What people did to it. Unlike `standing_of`, this makes no query on one of `reports()`."""
    if hasattr(report, "withdrawal"):
        return Standing.WITHDRAWN
    return Standing.SUPERSEDED if snapshot_of(getattr(report, "replacement", None)) else None


def standing_of(report: Report) -> Standing | None:
    """None until it is issued."""
    snapshot = snapshot_of(report)
    if snapshot is None:
        return None
    if set_aside := set_aside_as(report):
        return set_aside
    kind = KINDS.get(report.kind)
    holds = kind is not None and (kind.still_current is None or kind.still_current(snapshot))
    return Standing.CURRENT if holds else Standing.OUTDATED


def issued_file(report: Report) -> Attachment:
    snapshot = snapshot_of(report)
    if snapshot is None:
        raise Conflict(Text("This report is not issued yet."))
    if not attachments.is_intact(snapshot.attachment):
        raise Conflict(
            Text("The stored file is missing or no longer matches its hash. Restore it from a backup.")
        )
    return snapshot.attachment


@dataclass(frozen=True)
class Listed:
    report: Report
    title: str
    scope: list[tuple[str, Any]]
    set_aside: Standing | None


def listed(report: Report) -> Listed:
    return Listed(report, title_of(report.kind), parameters.described(report), set_aside_as(report))
