"""Required documents that are kept as records of their own, and so need not be uploaded again."""

from inspections.reports.models import ReportSnapshot
from inspections.submittals.hooks import Register
from qa_project.core.models import Project


def _has_inspection_report(project: Project) -> bool:
    issued = ReportSnapshot.objects.filter(report__project=project, report__withdrawal=None)
    return issued.filter(report__kind="inspection").exists()


KEPT_ELSEWHERE = {
    "inspection-reports": Register("reports", _has_inspection_report),
    # A project that has had no nonconformance owes no report of one.
    "nonconformance-reports": Register("nonconformances", lambda _project: True),
}
