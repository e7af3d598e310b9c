"""A release that 0.1.0 stored has no basis. The trail tells whether what it rested on has changed since."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import QuerySet

from inspections.bolting.models import BoltedJoint
from inspections.materials.models import Material
from inspections.release.basis import PARTS, piece_changes
from inspections.release.models import ReleasedPiece
from inspections.welds.models import Piece, Weld
from qa_project.core.models import AuditEntry
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

# The part of the basis that each action changes. A drawing's new revision already affected a release in 0.1.0.
PART_CHANGED_BY = {
    **dict.fromkeys(("weld.added", "weld.changed", "weld.removed"), "welds"),
    **dict.fromkeys(("joint.added", "joint.changed", "joint.removed"), "joints"),
    **dict.fromkeys(("joint.tightened", "tightening.corrected"), "tightenings"),
    **dict.fromkeys(("material.corrected", "material.unassigned"), "materials"),
    "repair.recorded": "repairs",
    "inspection.corrected": "results",
    "checklist.corrected": "checklists",
    "reading.corrected": "readings",
    "joint-check.corrected": "joint-checks",
    "plan.removed": "plans",
}
_EDITS = ("weld.changed", "joint.changed", "material.corrected")
_REMARKS = {"place", "maker", "scan"}


def changes_since(lines: Sequence[ReleasedPiece]) -> dict[int, list[Text]]:
    """For one batch of lines, by id."""
    by_piece: dict[int, list[AuditEntry]] = defaultdict(list)
    for piece_id, entry in _entries({line.piece_id for line in lines}):
        by_piece[piece_id].append(entry)
    return {line.pk: list(dict.fromkeys(_changes(line, by_piece[line.piece_id]))) for line in lines}


def _changes(line: ReleasedPiece, entries: list[AuditEntry]) -> Iterator[Text]:
    number = line.release.number
    made = [e.sequence for e in entries if e.action == "piece.released" and e.after.get("number") == number]
    if not made:
        yield Text("The audit trail has no entry for this release.")
        return
    for entry in sorted(entries, key=lambda entry: entry.sequence):
        if entry.sequence <= made[0] or (entry.action in _EDITS and entry.before.keys() <= _REMARKS):
            continue
        if entry.action == "piece.changed":
            yield from piece_changes(entry.before, entry.after)
        elif entry.action in PART_CHANGED_BY:
            yield Text(PARTS[PART_CHANGED_BY[entry.action]].finding)


def _entries(piece_ids: set[int]) -> Iterator[tuple[int, AuditEntry]]:
    joints, materials = BoltedJoint.objects.filter(piece_id__in=piece_ids), Material.objects.all()
    subjects: list[tuple[Any, QuerySet[Any, Any]]] = [
        (Piece, Piece.objects.filter(pk__in=piece_ids).values_list("pk", "pk")),
        (Weld, Weld.objects.filter(piece_id__in=piece_ids).values_list("pk", "piece")),
        (BoltedJoint, joints.values_list("pk", "piece")),
        (Material, joints.filter(lot__isnull=False).values_list("lot", "piece")),
        (Material, materials.filter(pieces__in=piece_ids).values_list("pk", "pieces")),
        (Material, materials.filter(welds__piece__in=piece_ids).values_list("pk", "welds__piece")),
    ]
    wanted = AuditEntry.objects.filter(action__in=[*PART_CHANGED_BY, "piece.changed", "piece.released"])
    for model, pairs in subjects:
        pieces_of = defaultdict(set)
        for subject_id, piece_id in pairs:
            pieces_of[subject_id].add(piece_id)
        for ids in batches(pieces_of):
            for entry in wanted.filter(subject_type=model._meta.label_lower, subject_id__in=ids):
                yield from ((piece_id, entry) for piece_id in pieces_of[entry.subject_id])
