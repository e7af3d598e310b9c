"""Welds that were made with no before-welding record, as those of an imported log are."""

from datetime import date

from django.db.models import Q, QuerySet

from inspections.requirements.models import WELD, Disposition, Requirement
from inspections.requirements.refresh import welds_changed
from inspections.requirements.store import fingerprint
from inspections.rules.checklists import NEVER_RECORDED, Stage
from inspections.rules.owed import State
from qa_project.core.audit import writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit.messages import InputError, Text

MOST_DECIDED_AT_ONCE = 5000
UNRECORDED = Q(state=State.FLAGGED, source=WELD, code=Stage.BEFORE_WELDING, note__text=NEVER_RECORDED)


def unrecorded_rows(
    project: Project, storey: str = "", welded_until: date | None = None
) -> QuerySet[Requirement]:
    """A rejected, late or uncertified fit-up is not among them: each of those needs its own decision."""
    rows = Requirement.objects.filter(UNRECORDED, project=project)
    rows = rows.filter(piece__storey=storey) if storey else rows
    return rows.filter(weld__weld_date__lte=welded_until) if welded_until else rows


def dispose_unrecorded(
    user: User,
    project: Project,
    *,
    reason: str,
    count: int,
    storey: str = "",
    welded_until: date | None = None,
) -> int:
    """Let them stand, and return how many. `count` is how many the engineer saw."""
    with writing(user, project, Role.ENGINEER) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        rows = unrecorded_rows(project, storey, welded_until)
        if (found := rows.count()) != count:
            raise Conflict(
                Text("There are now {count} such welds. Look at them again.", count=found), "count"
            )
        flags = list(rows.select_related("weld__piece").order_by("sort_key", "pk")[:MOST_DECIDED_AT_ONCE])
        Disposition.objects.bulk_create(
            Disposition(
                project=project,
                source=WELD,
                subject_id=flag.subject_id,
                code=flag.code,
                fingerprint=fingerprint(flag.reason, flag.note),
                piece_id=flag.piece_id,
                reason=reason,
                decided_by=user,
            )
            for flag in flags
        )
        decision = {"finding": Text(NEVER_RECORDED), "reason": reason}
        for flag in flags:
            write.log("requirement.disposed", flag.weld or flag.piece, after=decision)
        welds_changed(write, [flag.subject_id for flag in flags])
    return len(flags)
