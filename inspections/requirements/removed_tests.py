"""Shows QA each test that a change by the contractor's side takes away, whichever way the change came in."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from django.urls import reverse

from inspections.rules.checklists import Stage
from inspections.rules.owed import QA, QC, State
from inspections.welds.models import Piece
from qa_project.core.audit import Write
from qa_project.core.models import Role
from qa_project.core.notices import notify
from qa_project.kit.messages import Text

if TYPE_CHECKING:
    from inspections.requirements.store import Row

ACTION = "tests.removed"
_STAGES = {stage.value for stage in Stage}
# Inspections that have no method, and may wait for the contractor before they are an inspector's.
_CHECKS = {*_STAGES, "bolt-verification"}
_SAMPLED = (State.IN_LOT, State.PASSED_OVER)


def show_to_qa(write: Write, rows: Iterable[tuple["Row", "Row | None"]]) -> None:
    """`rows` are each stored row with what replaces it, if anything does."""
    if write.roles.isdisjoint([Role.CONTRACTOR, Role.QC]) or Role.QA in write.roles:
        return
    lost = defaultdict(list)
    for old, new in rows:
        for title in _taken_away(old, new):
            lost[old.piece_id].append(Text("{item}: {finding}", item=old.subject_label, finding=title))
    for piece in Piece.objects.filter(pk__in=lost).order_by("pk"):
        write.log(ACTION, piece, after={"tests": lost[piece.pk]})
    write.later(_tell, lost, last=True)


def _taken_away(old: "Row", new: "Row | None") -> Iterator[Text]:
    if not (old.method or old.code in _CHECKS or old.owner in (QA, QC)):
        return
    if new is None:
        yield Text(old.title)
    elif old.state == State.DUE and new.state in _SAMPLED and old.method:
        yield Text("{test}, left to sampling", test=Text(old.title))
    elif old.code in _STAGES:
        yield from map(Text, sorted(_tasks_in(old.reason) - _tasks_in(new.reason)))


def _tasks_in(reason: Any) -> set[str]:
    """A checklist's reason lists its tasks, each as a sentence with no values."""
    parts = [part for part in reason["params"].values() if isinstance(part, dict) and "params" in part]
    return {task for part in parts for task in (_tasks_in(part) if part["params"] else [part["text"]])}


def _tell(write: Write, piece_ids: set[int]) -> None:
    first, name = Piece.objects.get(pk=min(piece_ids)), write.actor.username
    if len(piece_ids) == 1:
        text = Text("A change by {name} has removed tests from {mark}.", name=name, mark=first.mark)
    else:
        text = Text(
            "A change by {name} has removed tests from {count} pieces, {mark} among them.",
            name=name,
            count=len(piece_ids),
            mark=first.mark,
        )
    notify(
        write, text, f"{reverse('audit-trail', args=[write.project.code])}?action={ACTION}", roles=[Role.QA]
    )
