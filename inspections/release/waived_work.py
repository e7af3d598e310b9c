"""The steel behind a waived blocker, which can change while the blocker's words stay the same."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, Tightening
from inspections.bolting.records import JOINT_FACTS
from inspections.checklists.models import IN_FORCE, ChecklistRecord
from inspections.checklists.rows import PIECE_SOURCE
from inspections.checklists.seen import change_since, facts_of
from inspections.ndt.models import ProposedResult, Repair, Verdict
from inspections.requirements.doubts import IMPORTED_RESULT
from inspections.requirements.models import WELD, Requirement
from inspections.rules.changed_facts import WATCHED, as_they_were, asks_more
from inspections.rules.checklists import BOLTING_STAGES, Stage
from inspections.welds.models import Weld

# The subject's `facts`, and under `events` the work and the findings that bear on the row.
Saw = dict[str, Any]
_ANY_TEST = "*"


class WaivedWork:
    """What is on record today behind these rows."""

    def __init__(self, rows: Sequence[Requirement]) -> None:
        self._welds = Weld.objects.in_bulk({row.subject_id for row in rows if row.source == WELD})
        self._joints = BoltedJoint.objects.in_bulk({row.subject_id for row in rows if row.source == JOINT})
        self._events = _events({row.piece_id for row in rows})

    def behind(self, row: Requirement) -> Saw:
        facts: dict[str, Any] = {}
        if row.source == WELD:
            weld = self._welds[row.subject_id]
            facts = facts_of(weld, set(WATCHED) - {"conditions"}) | {"conditions": weld.conditions}
        elif row.source == JOINT:
            facts = facts_of(self._joints[row.subject_id], JOINT_FACTS)
        events = self._events[row.source, row.subject_id, _ANY_TEST if row.method else row.code]
        return {"facts": facts, "events": sorted(events)}

    def has_changed(self, row: Requirement, saw: Saw) -> bool:
        """Filling in a blank fact, and a finding that is gone, change nothing."""
        if not set(self.behind(row)["events"]) <= set(saw["events"]):
            return True
        if row.source == WELD:
            now = self._welds[row.subject_id].facts
            return asks_more(as_they_were(now, saw["facts"]), now)
        return row.source == JOINT and bool(
            change_since(saw["facts"], self._joints[row.subject_id], JOINT_FACTS)
        )


def _events(piece_ids: Collection[int]) -> dict[tuple[str, int, str], set[str]]:
    """By a row's source, subject and code."""
    found = defaultdict(set)
    of_welds, of_joints = {"weld__piece_id__in": piece_ids}, {"joint__piece_id__in": piece_ids}
    for repair in Repair.objects.filter(**of_welds, kind=Repair.Kind.WELDED):
        for code in (_ANY_TEST, Stage.OTHER.value):
            found[WELD, repair.weld_id, code].add(f"repair {repair.pk}")
    for proposal in ProposedResult.objects.filter(**of_welds, state=ProposedResult.State.WAITING):
        if not (proposal.verdict == Verdict.ACCEPTED and proposal.method):
            found[WELD, proposal.weld_id, IMPORTED_RESULT].add(f"proposal {proposal.pk}")
    for record in ChecklistRecord.objects.filter(IN_FORCE, piece_id__in=piece_ids):
        if record.failed:
            source = WELD if record.weld_id else PIECE_SOURCE
            found[source, record.weld_id or record.piece_id or 0, record.stage].add(f"fault {record.pk}")
    for tightening in Tightening.objects.filter(IN_FORCE, **of_joints):
        for stage in BOLTING_STAGES:
            found[JOINT, tightening.joint_id, stage.value].add(f"tightening {tightening.number}")
    for check in JointCheck.objects.filter(IN_FORCE, **of_joints):
        if check.failed:
            found[JOINT, check.joint_id, check.stage].add(f"fault {check.pk}")
    return found
