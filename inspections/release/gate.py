"""May this piece be released, and if not, who must do what, under which clause?"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, Q

from inspections.bolting.models import JOINT
from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.release.models import ReleasedPiece, WaivedBlocker
from inspections.requirements.models import WELD, Requirement
from inspections.requirements.queries import most_pressing_first
from inspections.requirements.store import fingerprint
from inspections.rules.owed import CONTRACTOR, OPEN, SETTLED, State
from inspections.welds.models import Piece
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text

# The sources whose rows show that a piece has something to be judged by.
JOINT_SOURCES = (WELD, JOINT)
NOTHING_ON_RECORD = "nothing-on-record"


@dataclass(frozen=True)
class Blocker:
    row: Requirement
    fingerprint: str
    waived: WaivedBlocker | None

    def as_json(self) -> dict[str, Any]:
        row = self.row
        return {
            "subject": row.subject_label,
            "title": Text(row.title).to_json(),
            **{name: getattr(row, name) for name in ("code", "state", "owner", "clause", "reason", "note")},
        }


@dataclass
class Readiness:
    piece: Piece
    blockers: list[Blocker] = field(default_factory=list)
    settled: int = 0
    line: ReleasedPiece | None = None  # of its latest release

    @property
    def holding(self) -> list[Blocker]:
        return [blocker for blocker in self.blockers if blocker.waived is None]

    @property
    def waived(self) -> list[WaivedBlocker]:
        return [blocker.waived for blocker in self.blockers if blocker.waived]

    @property
    def is_released(self) -> bool:
        """Released, and no finding since."""
        return self.line is not None and self.line.affected_at is None

    @property
    def is_affected(self) -> bool:
        return self.line is not None and self.line.affected_at is not None

    @property
    def may_be_released(self) -> bool:
        return not self.holding

    @property
    def standing(self) -> str:
        if self.line:
            return "released" if self.is_released else "affected"
        return "held" if self.holding else "ready"


def readiness_of(pieces: Iterable[Piece]) -> list[Readiness]:
    """Reads the stored rows, so inside a write call `write.settle()` first."""
    return [found for batch in batches(pieces) for found in _readiness(batch)]


def _readiness(pieces: list[Piece]) -> list[Readiness]:
    found = {piece.pk: Readiness(piece) for piece in pieces}
    rows = Requirement.objects.filter(piece_id__in=list(found))
    with_joints = set()
    for piece_id, settled, joints in rows.values_list("piece_id").annotate(
        settled=Count("pk", Q(state__in=SETTLED)), joints=Count("pk", Q(source__in=JOINT_SOURCES))
    ):
        found[piece_id].settled = settled
        with_joints |= {piece_id} if joints else set()
    owed = [_nothing_on_record(piece) for piece in pieces if piece.pk not in with_joints]
    owed += most_pressing_first(rows.filter(state__in=OPEN))
    live = WaivedBlocker.objects.filter(waiver__piece_id__in=list(found), lapsed_at=None)
    waived = {blocker.fingerprint: blocker for blocker in live.select_related("waiver__granted_by")}
    rejections = _rejections(list(found))
    for row in owed:
        # A second rejection leaves a rejected row's words as they were, yet it is a new finding.
        results = rejections.get((row.weld_id, row.code), [])
        key = [row.piece_id, row.source, row.subject_id, row.code, row.state, row.clause, row.reason, results]
        digest = fingerprint(key, row.note)
        found[row.piece_id].blockers.append(Blocker(row, digest, waived.get(digest)))
    for line in (
        ReleasedPiece.objects.filter(piece_id__in=list(found), is_latest=True)
        .defer("basis")
        .select_related("release__released_by")
    ):
        found[line.piece_id].line = line
    return list(found.values())


def _rejections(piece_ids: list[int]) -> dict[tuple[int | None, str], list[int]]:
    standing = Inspection.objects.filter(STANDING, weld__piece_id__in=piece_ids, verdict=Verdict.REJECTED)
    found: dict[tuple[int | None, str], list[int]] = defaultdict(list)
    for weld_id, code, pk in standing.order_by("pk").values_list("weld_id", "code", "pk"):
        found[weld_id, code].append(pk)
    return found


def _nothing_on_record(piece: Piece) -> Requirement:
    """Never stored: the absence of rows is itself the blocker."""
    return Requirement(
        piece=piece,
        source=NOTHING_ON_RECORD,
        subject_id=piece.pk,
        subject_label=piece.mark,
        code=NOTHING_ON_RECORD,
        title=N_("Enter the welds or bolted joints"),
        state=State.UNPLANNED.value,
        owner=CONTRACTOR,
        clause="SteelQA",
        reason=Text(
            "The piece has no weld and no bolted joint on record, so there is nothing to judge by."
        ).to_json(),
    )


@dataclass(frozen=True)
class Task:
    """Blockers that ask the same of the same role."""

    rows: list[Requirement]

    @property
    def first(self) -> Requirement:
        return self.rows[0]

    @property
    def said(self) -> Any:
        """Where they stand, or else why they apply, if all say the same."""
        texts = [row.note or row.reason for row in self.rows]
        return texts[0] if all(text == texts[0] for text in texts) else None


def tasks_by_owner(blockers: Sequence[Blocker]) -> list[tuple[str, list[Task]]]:
    """The role with the most pressing task comes first."""
    urgency = {state.value: rank for rank, state in enumerate(State)}
    grouped: dict[str, dict[tuple[str, ...], Task]] = defaultdict(dict)
    for row in sorted((blocker.row for blocker in blockers), key=lambda row: urgency[row.state]):
        grouped[row.owner].setdefault((row.title, row.clause, row.state), Task([])).rows.append(row)
    return [(owner, list(tasks.values())) for owner, tasks in grouped.items()]
