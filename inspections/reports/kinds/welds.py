"""The welds that a report covers, each with its results and with what those results count for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from inspections.ndt.models import Inspection, Repair
from inspections.reports import hooks
from inspections.reports.draft import Draft
from inspections.requirements.models import WELD, Requirement
from inspections.requirements.records import WeldRecord, load_records
from inspections.rules import ultrasonic, visual
from inspections.rules.facts import DEFECTS
from inspections.rules.owed import State
from inspections.welds.models import STATE_LABELS, Weld, Welder
from qa_project.core.access import label_text
from qa_project.core.models import Project, User
from qa_project.core.signers import name_at
from qa_project.kit.batches import batches
from qa_project.kit.messages import Text

WELDS_AT_ONCE = 500
# Among a dossier's reports. Memory sets the bound; the rest are read by each.
MOST_WELDS_SHARED = 5000


@dataclass(frozen=True)
class Effect:
    """`clears` only where this very result settles a requirement; `is_open` while work is owed for it."""

    clears: bool
    is_open: bool
    remark: Text | None = None


@dataclass
class Reviewed:
    record: WeldRecord
    rows: dict[str, Requirement]
    # Stamps, by repair number; 0 is the weld itself.
    crews: dict[int, list[str]]

    def effect_of(self, result: Inspection) -> Effect:
        row = self.rows.get(result.code)
        if result.is_rejection:
            return self._effect_of_rejection(result, row)
        if objection := self.record.objections.get(result.pk):
            return Effect(False, bool(row and row.is_open), objection)
        if row is None:
            return Effect(False, False, Text("No rule asks for this test, so it clears nothing."))
        if row.state != State.ACCEPTED:
            return Effect(False, row.is_open, standing_text(row))
        retests = [other.repair for other in self.record.inspections if other.code == result.code]
        if max(retests) > result.repair:
            return Effect(
                False, False, Text("Tested again after repair {repair}.", repair=f"R{max(retests)}")
            )
        return Effect(True, False)

    def _effect_of_rejection(self, result: Inspection, row: Requirement | None) -> Effect:
        if result.pk in self.record.excused:
            return Effect(False, False, Text("Rejected; the engineer decided to use it as is."))
        repair = f"R{len(self.record.repairs)}"
        if result.repair >= len(self.record.repairs):
            return Effect(False, True, Text("Not repaired yet."))
        if row and row.state == State.ACCEPTED:
            return Effect(False, False, Text("Repaired as {repair}, and accepted.", repair=repair))
        if row and row.state == State.DISPOSED:
            return Effect(False, False, standing_text(row))
        return Effect(False, True, Text("Repaired as {repair}, and not accepted yet.", repair=repair))


class Scope:
    """The storey and the location that the report's parameters name."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.area = {
            name: draft.parameters[name] for name in ("storey", "location") if draft.parameters[name]
        }

    def welds(self) -> QuerySet[Weld]:
        in_area = {f"piece__{name}": value for name, value in self.area.items()}
        return Weld.objects.filter(project=self.draft.project, **in_area)

    def reviewed(self, welds: QuerySet[Weld]) -> Iterator[Reviewed]:
        """In the register's order, a few at a time, so that memory does not grow with the project."""
        in_order = list(welds.order_by("sort_key", "pk").values_list("pk", flat=True))
        for ids in batches(in_order, WELDS_AT_ONCE):
            found = self._shared_or_read(tuple(ids))
            for tables_behind in hooks.TABLES_BEHIND:
                self.draft.rests_on(*tables_behind(self.draft.project, [one.record for one in found]))
            yield from found

    def _shared_or_read(self, ids: tuple[int, ...]) -> list[Reviewed]:
        shared = self.draft.shared
        if shared is None:
            return self._read(ids)
        found: list[Reviewed] = shared.get(ids) or self._read(ids)
        if len(shared) < MOST_WELDS_SHARED // WELDS_AT_ONCE:
            shared[ids] = found
        return found

    def _read(self, ids: Sequence[int]) -> list[Reviewed]:
        records = load_records(self.draft.project, self.draft.book, ids)
        rows: dict[Any, dict[str, Requirement]] = defaultdict(dict)
        for row in Requirement.objects.filter(source=WELD, subject_id__in=ids).order_by("pk"):
            rows[row.subject_id][row.code] = row
        crews = {pk: {0: [self._stamps[welder] for welder in records[pk].welder_ids]} for pk in ids}
        repairers = Repair.welders.through.objects.filter(repair__weld_id__in=ids).order_by("pk")
        for pk, number, welder in repairers.values_list("repair__weld_id", "repair__number", "welder_id"):
            crews[pk].setdefault(number, []).append(self._stamps[welder])
        return [Reviewed(records[pk], rows[pk], crews[pk]) for pk in ids]

    @cached_property
    def inspectors(self) -> dict[int, str]:
        """As they are named today."""
        return {pk: str(user) for pk, user in self._inspectors.items()}

    def inspector_of(self, result: Inspection) -> str:
        """As named when the result was entered."""
        user = self._inspectors[result.inspector_id]
        return name_at(user, result.entered_at) or user.username

    @cached_property
    def _inspectors(self) -> dict[int, User]:
        ids = Inspection.objects.filter(project=self.draft.project).values("inspector_id")
        return {user.pk: user for user in User.objects.filter(pk__in=ids)}

    @cached_property
    def _stamps(self) -> dict[int, str]:
        return dict(Welder.objects.filter(project=self.draft.project).values_list("pk", "stamp"))


def acceptance_tables(project: Project, records: Sequence[WeldRecord]) -> Iterator[str]:
    """The tables by which measured results were judged."""
    for record in records:
        for result in record.inspections:
            if result.readings:
                yield visual.TABLE
            if any(found.get("gain") is not None for found in result.indications):
                yield ultrasonic.TABLE


def standing_text(row: Requirement) -> Text:
    why = row.note or (row.reason if row.state == State.UNPLANNED else None)
    state = label_text(STATE_LABELS[row.state])
    return sentences(Text("{facts}.", facts=state), Text.from_json(why) if why else None)


def findings_of(result: Inspection) -> Text:
    """A rejection must give the defect's place and the criterion, so their absence is printed too."""
    parts = [Text("{facts}.", facts=Text(DEFECTS[result.defect]))] if result.defect else []
    if result.is_partial:
        parts.append(Text("Tested part: {stretch} mm.", stretch=result.stretch_label))
    parts += [_indication(found) for found in result.indications]
    if result.is_rejection and not any(start is not None for start, _length in result.rejectable_spans):
        parts.append(Text("The defect's place is not recorded."))
    if result.criterion:
        parts.append(Text("Criterion: {criterion}.", criterion=result.criterion))
    elif result.is_rejection:
        parts.append(Text("The criterion is not recorded."))
    if result.note:
        parts.append(Text("Note: {note}", note=result.note))
    return sentences(*parts)


def sentences(*parts: Text | None) -> Text:
    given = [part for part in parts if part and part.template]
    if len(given) < 2:
        return given[0] if given else Text("")
    half = len(given) // 2
    return Text("{first} {second}", first=sentences(*given[:half]), second=sentences(*given[half:]))


def _indication(found: dict[str, Any]) -> Text:
    size = {
        name: Decimal(str(found[name]))
        for name in ("start", "length", "depth")
        if found.get(name) is not None
    }
    wording = {
        "start": Text("at {size}", size=size.get("start")),
        "length": Text("length {size}", size=size.get("length")),
        "depth": Text("depth {size}", size=size.get("depth")),
    }
    sizes: Any = [wording[name] for name in size] or "—"
    if found["rejectable"]:
        return Text("Rejectable indication: {sizes}.", sizes=sizes)
    return Text("Acceptable indication: {sizes}.", sizes=sizes)
