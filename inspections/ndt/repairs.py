"""Writes of repairs. Pages, the API and imports all come here."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from inspections.ndt.models import Repair
from inspections.requirements.records import WeldRecord, load_record, load_records, record_of
from inspections.rulebook.queries import project_book
from inspections.welds.checks import ENTER_WELDS, not_in_future
from inspections.welds.models import Weld
from inspections.welds.services import ensure_welders, weld_work_changed
from qa_project.core.access import require_role
from qa_project.core.audit import Write, filled, snapshot, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Role, User
from qa_project.core.notices import notify
from qa_project.kit.bulk import insert_records, insert_rows
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

STATED = ("kind", "repaired_on", "wps", "note")


@dataclass
class RepairDraft:
    weld: Weld
    welders: Sequence[str] = ()
    repaired_on: date | None = None
    wps: str = ""
    note: str = ""
    kind: str = Repair.Kind.WELDED


def record_repair(user: User, weld: Weld, **values: Any) -> Repair:
    """After a rejection, or under a nonconformance of the weld or its piece."""
    with writing(user, weld.project, *ENTER_WELDS) as write:
        record, draft = load_record(weld), RepairDraft(weld, **values)
        if not (record.awaits_repair or record.reworks):
            raise Conflict(Text("Weld {weld} has no rejection to repair.", weld=str(weld)))
        _refuse_before_rejection(draft.repaired_on, record, len(record.repairs) + 1)
        [repair] = add_repairs(write, [draft])
        text = Text(
            "Repair {repair} of weld {weld} is ready for inspection.", repair=str(repair), weld=str(weld)
        )
        notify(write, text, weld.get_absolute_url(), roles=[Role.QA])
    return repair


def add_repairs(write: Write, drafts: Sequence[RepairDraft]) -> list[Repair]:
    """Each becomes its weld's next repair."""
    require_role(write.roles, ENTER_WELDS)
    if not drafts:
        return []
    records = load_records(write.project, project_book(write.project), {draft.weld.pk for draft in drafts})
    welders = ensure_welders(write, (stamp for draft in drafts for stamp in draft.welders))
    repairs, crews = [], []
    for draft in drafts:
        record = record_of(draft.weld, records)
        repair = Repair(
            project=write.project,
            weld=record.weld,
            number=len(record.repairs) + 1,
            replaces=any(rework.replaces for rework in record.reworks),
            entered_by=write.actor,
            **{name: getattr(draft, name) for name in STATED},
        )
        _check(repair, draft.welders, record)
        crews.append(dict.fromkeys(welders[match_key(stamp)].pk for stamp in draft.welders))
        record.repairs.append(repair)
        record.reworks = []
        repairs.append(repair)
        recorded = {"repair": str(repair), "welders": list(draft.welders), **filled(repair, STATED)}
        write.log(
            "repair.recorded", record.weld, after=recorded | ({"replaces": True} if repair.replaces else {})
        )
    insert_records(repairs)
    links = [
        (repair.pk, welder_id) for repair, crew in zip(repairs, crews, strict=True) for welder_id in crew
    ]
    insert_rows(Repair.welders.through, ["repair", "welder"], links)
    weld_work_changed(write, records)
    return repairs


def values_of(repair: Repair) -> dict[str, Any]:
    return snapshot(repair, STATED) | {"welders": [welder.stamp for welder in repair.welders.all()]}


def correct_repair(user: User, repair: Repair, *, reason: str, **values: Any) -> Repair:
    """Set `welders` and any of STATED. The earlier values stay in the audit trail."""
    with writing(user, repair.project, *ENTER_WELDS) as write:
        record = _to_mend(repair, reason)
        repair = record.repairs[repair.number - 1]
        stored = values_of(repair)
        after = {name: new for name, new in values.items() if not _is_same(stored[name], new)}
        if not after:
            return repair
        before = {name: stored[name] for name in after}
        _refuse_unless_qa(write, record, repair, before)
        for name in after.keys() & STATED:
            setattr(repair, name, after[name])
        crew = (stored | after)["welders"]
        _check(repair, crew, record)
        if "repaired_on" in after:
            _refuse_before_rejection(repair.repaired_on, record, repair.number)
            _refuse_after_next(repair, record)
        repair.save(update_fields=STATED)
        repair.welders.set(ensure_welders(write, crew).values())
        write.log("repair.corrected", record.weld, before=before, after=after | _about(repair, reason))
        weld_work_changed(write, [repair.weld_id])
    return repair


def withdraw_repair(user: User, repair: Repair, *, reason: str) -> None:
    """For one that never happened. The rejection before it binds again."""
    with writing(user, repair.project, Role.QA) as write:
        record = _to_mend(repair, reason)
        if repair.number < len(record.repairs) or _is_inspected(record, repair):
            raise Conflict(Text("Only the last repair can be withdrawn, and only once its results are void."))
        write.log("repair.withdrawn", record.weld, before=values_of(repair), after=_about(repair, reason))
        Repair.objects.filter(pk=repair.pk).delete()
        weld_work_changed(write, [repair.weld_id])


def _to_mend(repair: Repair, reason: str) -> WeldRecord:
    if not reason.strip():
        raise InputError(Text("Give a reason."), "reason")
    record = load_record(repair.weld)
    if repair not in record.repairs:
        raise Conflict(Text("This repair was withdrawn."))
    return record


def _about(repair: Repair, reason: str) -> dict[str, str]:
    return {"repair": str(repair), "reason": reason}


def _is_same(old: Any, new: Any) -> bool:
    return set(map(match_key, old)) == set(map(match_key, new)) if isinstance(old, list) else old == new


def _is_inspected(record: WeldRecord, repair: Repair) -> bool:
    results: list[Any] = [*record.inspections, *record.disputed, *record.proposals]
    return any(result.repair >= repair.number for result in results)


def _refuse_unless_qa(write: Write, record: WeldRecord, repair: Repair, before: dict[str, Any]) -> None:
    """As with a weld's facts, anyone may fill a gap, or own up to welding."""
    if Role.QA in write.roles:
        return
    if before.get("kind") == Repair.Kind.WELDED:
        raise InputError(
            Text("Grinding owes fewer tests than welding, so only a QA inspector may say this."), "kind"
        )
    recorded = [name for name, old in before.items() if old and name not in ("note", "kind")]
    if recorded and _is_inspected(record, repair):
        raise InputError(
            Text("The repair is inspected, so only a QA inspector may change this."), recorded[0]
        )


def _check(repair: Repair, crew: Sequence[str], record: WeldRecord) -> None:
    if repair.kind not in Repair.Kind.values:
        raise InputError(Text("Say whether the repair was welded or only ground."), "kind")
    if repair.replaces and not repair.is_welded:
        raise InputError(Text("The engineer decided that this weld is replaced, not ground."), "kind")
    if crew and not repair.is_welded:
        raise InputError(Text("A repair that was only ground has no welder."), "welders")
    not_in_future(repair.repaired_on, record.weld.project.today(), "repaired_on")
    made_on = record.made_on(repair.number - 1)
    if made_on and repair.repaired_on and repair.repaired_on < made_on:
        text = Text("Weld {weld} was not welded until {day}.", weld=str(record.weld), day=made_on)
        raise InputError(text, "repaired_on")


def _refuse_before_rejection(day: date | None, record: WeldRecord, number: int) -> None:
    answered = [rejection.inspected_on for rejection in record.rejections if rejection.repair < number]
    if day and any(day < rejected_on for rejected_on in answered if rejected_on):
        raise InputError(Text("A repair cannot be dated before its rejection."), "repaired_on")


def _refuse_after_next(repair: Repair, record: WeldRecord) -> None:
    for later in record.repairs[repair.number :]:
        if repair.repaired_on and later.repaired_on and later.repaired_on < repair.repaired_on:
            raise InputError(
                Text("It cannot be dated after repair {repair}.", repair=str(later)), "repaired_on"
            )
