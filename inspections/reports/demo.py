"""One small report, which the worker renders once the server runs."""

from django.db.models import Max

from inspections.ndt.models import Inspection, Verdict
from inspections.reports.services import request_report
from qa_project.core.demo import Demo

ORDER = 95


def load(demo: Demo) -> None:
    rejections = Inspection.objects.filter(project=demo.project, verdict=Verdict.REJECTED)
    day = rejections.aggregate(last=Max("inspected_on"))["last"]
    request_report(demo.inspector, demo.project, "inspection", {"period": "day", "day": day})
