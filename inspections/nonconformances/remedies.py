"""The repairs and replacements that nonconformances ordered, for bolted joints, checklists and materials."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

from inspections.nonconformances.models import Nonconformance, NonconformanceStep, Remedy
from inspections.requirements.reworks import Done, Rework, reworked_since
from qa_project.kit.messages import Text

Kind = NonconformanceStep.Kind


@dataclass(frozen=True)
class Remedied:
    """Work that the contractor reported as done. Until then, the open nonconformance holds the piece."""

    nonconformance: Nonconformance
    replaces: bool
    since: datetime  # when it was raised, or last sent back
    since_day: date
    done_at: datetime


def remedies_on(piece_ids: Collection[int]) -> dict[int, list[Remedied]]:
    """By piece, those that name no weld. A withdrawal cannot undo work that was done."""
    steps = NonconformanceStep.objects.filter(
        nonconformance__piece_id__in=piece_ids, nonconformance__weld=None
    )
    found, since, replaces = defaultdict(list), {}, {}
    for step in steps.select_related("nonconformance", "project"):
        key = step.nonconformance_id
        if step.kind in (Kind.RAISED, Kind.RETURNED):
            since[key] = step.at
        elif step.kind == Kind.DECIDED:
            replaces[key] = step.remedy == Remedy.REPLACE
        elif step.kind == Kind.DONE:
            day = since[key].astimezone(ZoneInfo(step.project.time_zone)).date()
            done = Remedied(step.nonconformance, replaces[key], since[key], day, step.at)
            found[step.nonconformance.piece_id].append(done)
    return found


def of_the_piece(remedies: Iterable[Remedied]) -> list[Remedied]:
    """Those that may have touched any part of it, since they name no bolted joint either."""
    return [done for done in remedies if done.nonconformance.origin_source != "bolted-joint"]


def outdating(remedies: Iterable[Remedied], day: date, entered_at: datetime) -> Text | None:
    reworks = (Rework(one.nonconformance.number, done=Done(one.done_at, one.since_day)) for one in remedies)
    return reworked_since(reworks, day, entered_at)


def replacements_ordered(weld_ids: Collection[int]) -> dict[int, list[datetime]]:
    """By weld, when the engineer decided that it be made anew."""
    decisions = NonconformanceStep.objects.filter(
        nonconformance__weld_id__in=weld_ids, kind=Kind.DECIDED, remedy=Remedy.REPLACE
    )
    found = defaultdict(list)
    for weld_id, at in decisions.values_list("nonconformance__weld_id", "at"):
        found[weld_id].append(at)
    return found
