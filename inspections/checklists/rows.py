"""The requirement row of a checklist's stage."""

from collections.abc import Sequence

from inspections.checklists.models import ReadyCall
from inspections.rules import checklists as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import Stage, Standing, Task
from inspections.rules.owed import CONTRACTOR, Owed, State
from qa_project.kit.messages import N_, Text

PIECE_SOURCE = "piece-checklist"
ROW_TITLES = {Stage.BEFORE_WELDING: N_("Checks before welding"), Stage.OTHER: N_("Other inspections")}
NOT_WELDED = Standing(State.WAITING, CONTRACTOR, Text("Not welded yet."))


def reason_for(tasks: Sequence[Task]) -> Text:
    return rules.listed([task.code for task in tasks]) if tasks else Text("An inspector found a fault.")


def stage_row(
    book: RuleBook,
    stage: Stage,
    reason: Text,
    standing: Standing,
    link: str = "",
    call: ReadyCall | None = None,
    tasks: Sequence[Task] = (),
) -> Owed:
    return Owed(
        code=stage.value,
        title=ROW_TITLES[stage],
        state=standing.state,
        owner=standing.owner,
        clause=rules.clause_of(book, stage, tasks),
        reason=reason,
        note=standing.note,
        link=link,
        wanted_on=call.called_on if call else None,
    )
