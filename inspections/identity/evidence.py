"""What has been recorded about a piece or a weld, and would pass to other steel with its mark or number."""

from collections import Counter
from collections.abc import Collection
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Count, Min, QuerySet

from inspections.bolting.models import JointCheck, Tightening
from inspections.changes.models import Change
from inspections.checklists.models import ChecklistRecord, WeldingReading
from inspections.ndt.models import Inspection, ProposedResult
from inspections.nonconformances.models import Nonconformance
from inspections.release.models import ReleasedPiece, Waiver
from inspections.requirements.models import Disposition, Requirement
from inspections.rules.owed import State
from inspections.sampling.models import LotMember
from qa_project.kit.batches import batches


class Kind(NamedTuple):
    """Records, with the paths to their piece, their weld and the time of their entry, where they have one."""

    records: QuerySet[Any]
    piece: str
    weld: str = ""
    time: str = ""


KINDS = [
    Kind(Inspection.objects.all(), "weld__piece", "weld", "entered_at"),
    Kind(ProposedResult.objects.all(), "weld__piece", "weld"),
    Kind(ChecklistRecord.objects.all(), "piece", "weld", "entered_at"),
    Kind(WeldingReading.objects.all(), "weld__piece", "weld", "entered_at"),
    Kind(LotMember.objects.filter(lot__closed_at__isnull=False), "weld__piece", "weld"),
    Kind(Tightening.objects.all(), "joint__piece", time="entered_at"),
    Kind(JointCheck.objects.all(), "joint__piece", time="entered_at"),
    Kind(Nonconformance.objects.all(), "piece", "weld", "raised_at"),
    Kind(Change.objects.all(), "pieces", "welds"),
    Kind(Disposition.objects.all(), "piece", "piece__welds", "decided_at"),
    Kind(Waiver.objects.all(), "piece", "piece__welds", "granted_at"),
    Kind(ReleasedPiece.objects.all(), "piece", "piece__welds"),
    Kind(Requirement.objects.filter(source="materials", state=State.FLAGGED), "piece"),
]


def on_pieces(piece_ids: Collection[int]) -> Counter[int]:
    return _count([(kind.records, kind.piece) for kind in KINDS], piece_ids)


def on_welds(weld_ids: Collection[int]) -> Counter[int]:
    return _count([(kind.records, kind.weld) for kind in KINDS if kind.weld], weld_ids)


def _count(paths: list[tuple[QuerySet[Any], str]], subject_ids: Collection[int]) -> Counter[int]:
    counts: Counter[int] = Counter()
    for ids in batches(subject_ids):
        for records, path in paths:
            found = records.filter(**{f"{path}__in": ids}).order_by().values_list(path)
            counts.update(dict(found.annotate(Count("pk"))))
    return counts


def first_entered(piece_ids: Collection[int]) -> dict[int, datetime]:
    first: dict[int, datetime] = {}
    for ids in batches(piece_ids):
        for kind in (kind for kind in KINDS if kind.time):
            found = kind.records.filter(**{f"{kind.piece}__in": ids}).order_by().values_list(kind.piece)
            for piece_id, moment in found.annotate(Min(kind.time)):
                first[piece_id] = min(moment, first.get(piece_id, moment))
    return first
