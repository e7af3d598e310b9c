from collections.abc import Iterator

from inspections.ndt.models import Inspection
from qa_project.core.models import AuditEntry, Project
from qa_project.kit.messages import Text
from qa_project.kit.pairing import paired
from qa_project.kit.snapshot import one_moment

_RECORDING = ("inspection.recorded", "inspection.corrected")


def altered_results(project: Project) -> Iterator[Text]:
    """Results that the audit chain does not vouch for, and entries whose result is gone."""
    entries = AuditEntry.objects.filter(project=project, action__in=_RECORDING).order_by(
        "after__inspection_id"
    )
    results = Inspection.objects.filter(project=project).order_by("pk")
    columns = ("pk", "weld_id", "code", "verdict", "inspected_on")
    with one_moment():
        chained = (
            (
                after["inspection_id"],
                weld_id,
                after.get("code"),
                after.get("verdict"),
                after.get("inspected_on"),
            )
            for weld_id, after in entries.values_list("subject_id", "after").iterator()
            if isinstance(after.get("inspection_id"), int)
        )
        stored = (
            (*values, day and day.isoformat()) for *values, day in results.values_list(*columns).iterator()
        )
        for number, vouched, found in paired(chained, stored):
            if vouched != found:
                yield Text("Result {number} does not match the audit trail.", number=number)
