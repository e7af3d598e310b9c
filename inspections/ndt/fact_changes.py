"""Keeps what a weld's facts were, for `requirements.weighing` to hold its results to."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django.db.models import Max

from inspections.ndt.models import FactChange, Inspection
from inspections.rules.changed_facts import WATCHED
from inspections.welds.models import Weld
from qa_project.core.audit import Write
from qa_project.core.models import AuditEntry
from qa_project.kit.batches import batches


def keep_earlier_facts(write: Write, changes: Iterable[tuple[int, dict[str, Any]]]) -> None:
    """`changes` are weld ids, each with the values that were just replaced."""
    watched = [(weld_id, kept) for weld_id, before in changes if (kept := _watched(before))]
    if not watched:
        return
    results = Inspection.objects.filter(weld_id__in=[weld_id for weld_id, _kept in watched])
    last = dict(results.values_list("weld_id").annotate(Max("pk")))
    FactChange.objects.bulk_create(
        FactChange(project=write.project, weld_id=weld_id, last_result_id=last.get(weld_id, 0), before=kept)
        for weld_id, kept in watched
    )


def read_from_the_trail(write: Write) -> None:
    """For a project stored by 0.1.0, which kept earlier facts only there."""
    entries = AuditEntry.objects.filter(project=write.project, subject_type=Weld._meta.label_lower)
    edits = entries.filter(action="weld.changed").values_list("subject_id", "before")
    edited = {weld_id for weld_id, before in edits.iterator() if _watched(before)}
    for ids in batches(sorted(edited)):
        last: dict[int, int] = {}
        found = []
        for entry in entries.filter(subject_id__in=ids).order_by("sequence"):
            weld_id = entry.subject_id
            if entry.action == "inspection.recorded":
                last[weld_id] = entry.after["inspection_id"]
            elif entry.action == "weld.changed" and weld_id in last and (kept := _watched(entry.before)):
                values = {"last_result_id": last[weld_id], "before": kept, "changed_at": entry.at}
                found.append(FactChange(project=write.project, weld_id=weld_id, **values))
        FactChange.objects.bulk_create(found)


def _watched(before: dict[str, Any]) -> dict[str, Any]:
    return {
        name: str(old) if isinstance(old, Decimal) else old
        for name, old in before.items()
        if name in WATCHED and old not in (None, "")
    }
