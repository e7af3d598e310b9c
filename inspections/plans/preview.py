"""What applying a revision would do, part by part. The preview shows these steps and the write takes them."""

import copy
import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from design_checks.models import CheckRevision
from inspections.bolting.models import BoltedJoint
from inspections.checklists.models import IN_FORCE, ChecklistRecord
from inspections.plans import facts, queries
from inspections.plans.models import PIECE_ENDS, TASK_OF, PartKind, PlannedConnection, PlannedPart
from inspections.plans.specification import Facts, Wanted, parts_of
from inspections.rules.bolting import SNUG
from inspections.welds.models import Piece, Weld
from qa_project.core.models import Project
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key

_PREFIXES = {
    ("start", PartKind.WELD.value): "A",
    ("end", PartKind.WELD.value): "B",
    ("start", PartKind.BOLTS.value): "JA",
    ("end", PartKind.BOLTS.value): "JB",
}


class Outcome(models.TextChoices):
    ADDED = "added", pgettext_lazy("plan", "Added")
    CHANGED = "changed", pgettext_lazy("plan", "Changed")
    REMOVED = "removed", _("No longer specified")
    FLAGGED = "flagged", _("Kept, and flagged")
    SAME = "same", pgettext_lazy("plan", "Unchanged")


@dataclass
class Step:
    outcome: Outcome
    title: Text
    number: str = ""
    wanted: Wanted | None = None
    part: PlannedPart | None = None
    built_to: Facts = field(default_factory=dict)
    # For the part's weld or joint.
    values: dict[str, Any] = field(default_factory=dict)
    detail: Text | None = None
    is_new: bool = False


@dataclass
class EndPreview:
    piece: Piece
    end: str
    connection: PlannedConnection | None
    steps: list[Step]
    warnings: list[Text]

    @property
    def end_title(self) -> Text:
        return Text(PIECE_ENDS[self.end])


@dataclass
class Preview:
    revision: CheckRevision
    ends: list[EndPreview]

    @property
    def steps(self) -> list[Step]:
        return [step for end in self.ends for step in end.steps]

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(step.outcome for step in self.steps)
        return {outcome.value: counted[outcome] for outcome in Outcome}

    @property
    def digest(self) -> str:
        """Sent back as `seen`, so that nothing is applied but what was shown."""
        shown = [
            (end.piece.pk, end.end, step.outcome.value, step.number, str(step.detail))
            for end in self.ends
            for step in end.steps
        ]
        return hashlib.sha256(repr([self.revision.pk, shown]).encode()).hexdigest()[:32]

    @property
    def groups(self) -> list[list[EndPreview]]:
        """The ends to which the same would happen."""
        alike = defaultdict(list)
        for end in self.ends:
            steps = [(step.outcome, step.number, str(step.title), str(step.detail)) for step in end.steps]
            alike[end.end, *steps, *map(str, end.warnings)].append(end)
        return list(alike.values())


class Site:
    """What stands on some pieces already, read in a fixed number of queries."""

    def __init__(self, project: Project, piece_ids: set[int]) -> None:
        self.connections: dict[tuple[int, str], list[PlannedConnection]] = defaultdict(list)
        parts: list[PlannedPart] = []
        for connection in queries.with_parts().filter(piece_id__in=piece_ids).order_by("pk"):
            self.connections[connection.piece_id, connection.piece_end].append(connection)
            parts += connection.parts.all()
        self.declared = queries.declared_on(project, piece_ids)
        self.taken: set[tuple[str, int, str]] = set()
        self.entered: Counter[int] = Counter()
        for kind, model in ((PartKind.WELD.value, Weld), (PartKind.BOLTS.value, BoltedJoint)):
            rows = model._default_manager.filter(piece_id__in=piece_ids)
            for piece_id, key, part_id in rows.values_list("piece_id", "key", "planned_part"):
                self.taken.add((kind, piece_id, key))
                self.entered[piece_id] += part_id is None
        looks = ChecklistRecord.objects.filter(IN_FORCE, piece_id__in=piece_ids, weld=None)
        self.inspected = {(look.piece_id, task) for look in looks for task in (*look.passed, *look.failed)}
        self._measured = queries.in_evidence(PlannedPart, [part.pk for part in parts])
        self._welds = queries.in_evidence(Weld, [part.weld_id for part in parts if part.weld_id])
        self._joints = queries.in_evidence(BoltedJoint, [part.joint_id for part in parts if part.joint_id])

    def is_worked(self, part: PlannedPart) -> bool:
        return (
            part.pk in self._measured
            or part.weld_id in self._welds
            or part.joint_id in self._joints
            or bool(part.weld and part.weld.completed_at)
            or (part.connection.piece_id, TASK_OF.get(part.kind)) in self.inspected
        )

    def next_number(self, piece: Piece, end: str, kind: str) -> str:
        if not (prefix := _PREFIXES.get((end, kind))):
            return ""
        serial = 1
        while (slot := (str(kind), piece.pk, match_key(f"{prefix}{serial}"))) in self.taken:
            serial += 1
        self.taken.add(slot)
        return f"{prefix}{serial}"


def preview_of(revision: CheckRevision, targets: Sequence[tuple[Piece, str]]) -> Preview:
    wanted, site = parts_of(revision), Site(revision.project, {piece.pk for piece, _end in targets})
    ends = []
    for piece, end in targets:
        there = site.connections[piece.pk, end]
        ours = next((one for one in there if one.design_check_id == revision.design_check_id), None)
        parts = {(part.kind, part.key, part.ordinal): part for part in (ours.parts.all() if ours else ())}
        steps = []
        for item in wanted:
            part = parts.pop((item.kind, item.key, item.ordinal), None)
            if part and not facts.is_missing(part, site.declared):
                steps.append(_revised(site, part, item))
            else:
                steps.append(_added(site, piece, end, part, item))
        steps += [_dropped(site, part) for part in parts.values()]
        warnings = [] if ours else list(_warnings(site, piece, there))
        ends.append(EndPreview(piece, end, ours, steps, warnings))
    return Preview(revision, ends)


def _warnings(site: Site, piece: Piece, others: list[PlannedConnection]) -> Iterable[Text]:
    if site.entered[piece.pk]:
        yield Text("People have entered welds or joints here. They stay; see that none is planned twice.")
    if others:
        numbers = [other.design_check.number for other in others]
        yield Text("This end also has the plan of {numbers}.", numbers=numbers)
    if piece.released_at:
        yield Text("The piece is released, and will owe inspections again.")


def _added(site: Site, piece: Piece, end: str, part: PlannedPart | None, item: Wanted) -> Step:
    number, detail = site.next_number(piece, end, item.kind), facts.summary(item.facts)
    values = {name: item.facts[name] for name in facts.REGISTERED.get(item.kind, ()) if name in item.facts}
    if item.facts.get("tightening") == "snug":
        values["method"] = SNUG
    step = Step(Outcome.ADDED, item.title, number, item, part, item.facts, values, detail, is_new=True)
    # These inspections are recorded for a whole piece, so an earlier one must not vouch for a new part.
    if (piece.pk, TASK_OF.get(item.kind)) in site.inspected:
        step.built_to = part.built_to if part else {}
        if found := facts.departure(step.built_to, item.facts):
            step.outcome, step.detail = Outcome.FLAGGED, found
    return step


def _revised(site: Site, part: PlannedPart, item: Wanted) -> Step:
    record, old = part.record, part.built_to
    step = Step(Outcome.SAME, item.title, record.number if record else "", item, part, old)
    if not site.is_worked(part) and old != item.facts:
        step.outcome, step.built_to = Outcome.CHANGED, item.facts
        names = [name for name in facts.LABELS if old.get(name) != item.facts.get(name)]
        changes = facts.contrast(names, N_("{fact}: from {first} to {second}"), old, item.facts)
        step.detail = Text("{facts}.", facts=changes)
        if record:
            step.values, record = _new_values(part, record, item.facts), copy.copy(record)
            vars(record).update(step.values)
    if found := facts.departure(facts.as_it_stands(part.kind, step.built_to, record), item.facts):
        step.detail = Text("{first} {second}", first=step.detail, second=found) if step.detail else found
        step.outcome = Outcome.FLAGGED
    return step


def _new_values(part: PlannedPart, record: Weld | BoltedJoint, new: Facts) -> dict[str, Any]:
    """Only what still stands as the plan wrote it: a person's entry is never overwritten."""
    old = part.built_to
    values: dict[str, Any] = {}
    for name in (name for name in facts.REGISTERED[part.kind] if old.get(name) != new.get(name)):
        current = facts.recorded(record, name)
        if name == "conditions":
            was, now = set(old.get(name, ())), set(new.get(name, ()))
            values[name] = sorted(set(current or ()) - (was - now) | (now - was))
        elif current == old.get(name):
            values[name] = new.get(name)
    if isinstance(record, BoltedJoint) and record.method == SNUG and old["tightening"] != new["tightening"]:
        values["method"] = SNUG if new["tightening"] == "snug" else ""
    return values


def _dropped(site: Site, part: PlannedPart) -> Step:
    number = part.record.number if part.record else ""
    step = Step(Outcome.REMOVED, Text.from_json(part.title), number, None, part, part.built_to)
    if site.is_worked(part):
        step.outcome, step.detail = Outcome.FLAGGED, facts.departure(part.built_to, None)
    return step
