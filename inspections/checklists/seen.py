"""The facts that a record saw. Its acceptance holds only while they stay as they were."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.db.models import Model, QuerySet

from inspections.rules.facts import FACT_LABELS
from qa_project.core import evidence_guard
from qa_project.core.models import AuditEntry
from qa_project.kit.batches import batches
from qa_project.kit.bulk import update_rows
from qa_project.kit.messages import Text, show_plainly

Seen = dict[str, str]
OF_A_WELD = {name: FACT_LABELS[name] for name in ("type", "joint", "thickness", "base_thickness", "length")}


def facts_of(subject: Model, names: Collection[str]) -> Seen:
    return facts_before(subject, names, ())


def facts_before(subject: Model, names: Collection[str], befores: Iterable[Mapping[str, Any]]) -> Seen:
    """`befores` are what the audit trail keeps of each change to undo, the latest first."""
    values = {name: getattr(subject, name) for name in names}
    for before in befores:
        values |= {name: old for name, old in before.items() if name in names}
    return {name: show_plainly(value) for name, value in values.items() if value not in (None, "")}


def change_since(
    seen: Seen | None, subject: Model, labels: Mapping[str, str], needed: Collection[str] = ()
) -> Text | None:
    """Filling a gap changes nothing, unless the fact is `needed` to judge by."""
    if seen is None:
        return Text("The facts that this record saw are not known. Inspect it again.")
    now = facts_of(subject, labels)
    changed = [
        name for name in labels if (name in seen or name in needed) and seen.get(name) != now.get(name)
    ]
    if not changed:
        return None
    return Text("Changed since it was inspected: {facts}.", facts=[Text(labels[name]) for name in changed])


def change_of_weld(seen: Seen | None, weld: Any) -> Text | None:
    """Whoever saw a longer weld saw this one."""
    if seen and weld.length and weld.length < Decimal(seen.get("length", 0)):
        seen = {name: value for name, value in seen.items() if name != "length"}
    return change_since(seen, weld, OF_A_WELD)


def fill_from_trail(
    records: QuerySet[Any],
    relation: str,
    names: Collection[str],
    action: str,
    read: Callable[[dict[str, Any]], dict[str, Any]] = dict,
) -> None:
    """For records of 0.1.0: the subject's facts of today, less the changes logged since the record."""
    ids = list(records.filter(facts_seen__isnull=True).order_by("pk").values_list("pk", flat=True))
    if not ids:
        return
    evidence_guard.lift()
    for some in batches(ids):
        found = list(records.model.objects.filter(pk__in=some).select_related(relation))
        subjects = [getattr(record, relation) for record in found]
        changes = defaultdict(list)
        for change in AuditEntry.objects.filter(
            subject_type=subjects[0]._meta.label_lower,
            subject_id__in={one.pk for one in subjects},
            action=action,
        ).order_by("-sequence"):
            changes[change.subject_id].append(change)
        for record, subject in zip(found, subjects, strict=True):
            since = (change for change in changes[subject.pk] if change.at > record.entered_at)
            record.facts_seen = facts_before(subject, names, (read(change.before) for change in since))
        update_rows(found, ["facts_seen"])
    evidence_guard.install()
