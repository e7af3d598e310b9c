"""Required documents that are kept as records of their own, and so need not be uploaded again."""

from typing import Any

from django.db.models import QuerySet

from inspections.credentials.models import Calibration, InspectorCertificate
from inspections.materials.models import Material
from inspections.qualifications.models import Qualification
from inspections.reports.models import ReportSnapshot
from inspections.submittals.hooks import Register
from inspections.wps.models import Wps
from qa_project.core.models import Project


def _has_inspection_report(project: Project) -> bool:
    issued = ReportSnapshot.objects.filter(report__project=project, report__withdrawal=None)
    return issued.filter(report__kind="inspection").exists()


def _with_copies(url_name: str, records: QuerySet[Any]) -> Register:
    """Complete once it has records, and each has a copy of its certificate."""

    def is_complete(project: Project) -> bool:
        own = records.filter(project=project)
        return own.exists() and not own.filter(scan=None).exists()

    return Register(url_name, is_complete)


def _test_reports(kind: Material.Kind) -> Register:
    return _with_copies("materials", Material.objects.filter(kind=kind, withdrawal_reason=""))


def _has_approved_wps(project: Project) -> bool:
    return Wps.objects.filter(project=project, status=Wps.Status.APPROVED).exists()


def _has_welder_records(project: Project) -> bool:
    held = Qualification.objects.filter(project=project, revoked_from=None)
    return held.exists() and not held.filter(report=None).exists()


KEPT_ELSEWHERE = {
    "wps": Register("wps-list", _has_approved_wps),
    "steel-tests": _test_reports(Material.Kind.HEAT),
    "bolt-tests": _test_reports(Material.Kind.BOLTS),
    "stud-tests": _test_reports(Material.Kind.STUDS),
    "consumable-tests": _test_reports(Material.Kind.CONSUMABLE),
    "ndt-certificates": _with_copies("inspectors", InspectorCertificate.objects.filter(revoked_from=None)),
    "welder-records": Register("qualifications", _has_welder_records),
    "calibration-records": _with_copies("equipment-list", Calibration.objects.filter(revoked_from=None)),
    "inspection-reports": Register("reports", _has_inspection_report),
    # A project that has had no nonconformance owes no report of one.
    "nonconformance-reports": Register("nonconformances", lambda _project: True),
}
