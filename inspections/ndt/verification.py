from collections.abc import Iterator
from typing import Any

from inspections.ndt.models import Inspection
from qa_project.core.models import AuditEntry, Project
from qa_project.kit.messages import Text
from qa_project.kit.snapshot import one_moment

_RECORDING = ("inspection.recorded", "inspection.corrected")


def altered_results(project: Project) -> Iterator[Text]:
    """Results that the audit chain does not vouch for, and entries whose result is gone."""
    with one_moment():
        entries = AuditEntry.objects.filter(project=project, action__in=_RECORDING).values_list(
            "subject_id", "after"
        )
        chained = {
            (after["inspection_id"], weld_id, after["code"], after["verdict"], after.get("inspected_on"))
            for weld_id, after in entries.iterator()
        }
        results = Inspection.objects.filter(project=project).values_list(
            "pk", "weld_id", "code", "verdict", "inspected_on"
        )
        stored = {(*values, day and day.isoformat()) for *values, day in results.iterator()}
    differing: set[Any] = {values[0] for values in chained ^ stored}
    for number in sorted(differing):
        yield Text("Result {number} does not match the audit trail.", number=number)
