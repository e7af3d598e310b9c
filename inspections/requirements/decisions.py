"""The engineer's decisions that still hold. One on a weld's work holds only for the weld as it then was."""

from collections import defaultdict
from collections.abc import Collection

from inspections.ndt.models import FactChange
from inspections.requirements.models import WELD, Disposition
from inspections.requirements.weighing import facts_before
from inspections.rules.changed_facts import asks_more
from inspections.rules.schedule import REPAIR_APPROVAL

# These are about a record or a further repair, whatever the weld's facts.
_OF_ANY_WELD = ("withdrawn-", "dismissed-", "readings-", "shared-", REPAIR_APPROVAL)


def decisions_on(source: str, subject_ids: Collection[int]) -> dict[tuple[int, str, str], Disposition]:
    """By subject, code and fingerprint."""
    decided = list(Disposition.objects.filter(source=source, subject_id__in=subject_ids).order_by("pk"))
    changes = defaultdict(list)
    if source == WELD and decided:
        since = FactChange.objects.filter(weld_id__in={one.subject_id for one in decided})
        for change in since.select_related("weld"):
            changes[change.weld_id].append(change)
    return {
        (one.subject_id, one.code, one.fingerprint): one
        for one in decided
        if not _is_outdated(one, changes[one.subject_id])
    }


def _is_outdated(decision: Disposition, changes: list[FactChange]) -> bool:
    since = [change for change in changes if change.changed_at > decision.decided_at]
    if not since or decision.code.startswith(_OF_ANY_WELD):
        return False
    now = since[0].weld.facts
    return asks_more(facts_before(now, since), now)
