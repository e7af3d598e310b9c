"""Applying an approved design check to pieces, and taking it off again."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from design_checks.models import DesignCheck
from inspections.bolting import register as bolting
from inspections.bolting.models import JOINT, BoltedJoint
from inspections.bolting.owed import refresh_joints
from inspections.checklists.models import DeclaredTask
from inspections.checklists.services import declare_tasks
from inspections.plans import owed, queries, selection
from inspections.plans.models import TASK_OF, PartKind, PlannedConnection, PlannedPart
from inspections.plans.preview import EndPreview, Outcome, Preview, Site, Step, preview_of
from inspections.requirements.refresh import pieces_changed
from inspections.requirements.store import Subject, rows_changed, store_owed
from inspections.rules.bolting import PRETENSIONING
from inspections.welds import services as register
from inspections.welds.models import Piece, Weld
from qa_project.core.audit import Write, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Role, User
from qa_project.core.notices import notify
from qa_project.kit import catalogs, clock
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text

APPLY = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER)
REMOVE = (Role.QA, Role.ENGINEER)
_LONGEST_PLACE = 120


def preview(
    record: DesignCheck,
    *,
    pieces: Collection[Piece] = (),
    ends: str = selection.BOTH,
    superseded: bool = False,
    **span: str,
) -> Preview:
    """For `pieces`, for a `span` (see PieceRange), or for every end that rests on a `superseded` revision."""
    revision = queries.applicable_revision(record)
    found = selection.targets(record, pieces, selection.PieceRange(**span), ends, superseded)
    return preview_of(revision, found)


def apply(
    user: User,
    record: DesignCheck,
    *,
    seen: str = "",
    connection: str = "",
    method: str = "",
    bolt_length: Decimal | None = None,
    **where: Any,
) -> Preview:
    """`where` is what `preview` takes, and `seen` its digest. The rest fill what the check leaves open."""
    with writing(user, record.project, *APPLY) as write:
        if method not in ("", *PRETENSIONING):
            raise InputError(Text("Choose a method of pretensioning."), "method")
        plan = preview(record, **where)
        if seen not in ("", plan.digest):
            raise Conflict(
                Text("Something has changed since this preview. Nothing was saved; look at it again.")
            )
        # The engineer enters no welds, but these are the approved check's. QC's powers stop at inspected work.
        write.roles = frozenset([Role.QC])
        touched = [end for end in plan.ends if _store_connection(write, plan, end)]
        steps = [(end, step) for end in touched for step in end.steps]
        defaults = {
            PartKind.WELD.value: {"connection": connection},
            PartKind.BOLTS.value: {"method": method, "length": bolt_length},
        }
        _store_parts(write, steps)
        _add_records(write, plan, [(end, step) for end, step in steps if step.is_new], defaults)
        _change_records(write, plan, [step for _end, step in steps if not step.is_new], method)
        gone = [step.part for _end, step in steps if step.part and step.outcome == Outcome.REMOVED]
        _remove_parts(write, gone, str(plan.revision))
        pieces_changed(write, {end.piece.pk for end in touched})
        _announce(write, plan, touched)
    return plan


def _store_connection(write: Write, plan: Preview, end: EndPreview) -> bool:
    """False where this end stands just as the revision asks."""
    applied = {"revision": plan.revision, "applied_by": write.actor, "applied_at": clock.now()}
    before = {"sequence": end.connection.revision.sequence} if end.connection else {}
    if end.connection is None:
        end.connection = PlannedConnection.objects.create(
            project=write.project,
            design_check=plan.revision.design_check,
            piece=end.piece,
            piece_end=end.end,
            **applied,
        )
    elif end.connection.revision_id != plan.revision.pk or any(step.is_new for step in end.steps):
        PlannedConnection.objects.filter(pk=end.connection.pk).update(**applied)
    else:
        return False
    after = {"sequence": plan.revision.sequence, "piece_end": end.end}
    write.log("plan.applied", end.connection, before=before, after=after)
    return True


def _store_parts(write: Write, steps: Sequence[tuple[EndPreview, Step]]) -> None:
    new, changed = [], []
    for end, step in steps:
        stated = {
            "title": step.title.to_json(),
            "specified": step.wanted.facts if step.wanted else None,
            "built_to": step.built_to,
        }
        if step.part is None and step.wanted:
            which = {"kind": step.wanted.kind, "key": step.wanted.key, "ordinal": step.wanted.ordinal}
            step.part = PlannedPart(project=write.project, connection_id=_id_of(end), **which, **stated)
            new.append(step.part)
        elif step.part and any(getattr(step.part, name) != value for name, value in stated.items()):
            vars(step.part).update(stated)
            changed.append(step.part)
    PlannedPart.objects.bulk_create(new, batch_size=500)
    PlannedPart.objects.bulk_update(changed, ["title", "specified", "built_to"], batch_size=100)
    write.later(refresh_joints, [part.joint_id for part in changed if part.joint_id])


def _id_of(end: EndPreview) -> int:
    assert end.connection
    return end.connection.pk


def _add_records(
    write: Write, plan: Preview, steps: Sequence[tuple[EndPreview, Step]], defaults: dict[str, Any]
) -> None:
    translate, source = catalogs.translator(write.project.language), str(plan.revision)
    welds, joints, tasks, lacking = {}, {}, [], queries.tasks_lacking(write.project)
    for end, step in steps:
        assert step.part
        place = Text("{value}", value=[step.title, end.end_title]).render(translate)[:_LONGEST_PLACE]
        values = defaults.get(step.part.kind, {}) | step.values | {"place": place}
        if step.part.kind == PartKind.WELD:
            welds[step.part] = register.WeldDraft(end.piece, step.number, values)
        elif step.part.kind == PartKind.BOLTS:
            joints[step.part] = bolting.JointDraft(end.piece, step.number, values | {"source": source})
        elif TASK_OF[step.part.kind] not in lacking:
            tasks.append((end.piece, TASK_OF[step.part.kind]))
    for part, weld in zip(welds, register.add_welds(write, list(welds.values())), strict=True):
        part.weld = weld
    for part, joint in zip(joints, bolting.add_joints(write, list(joints.values())), strict=True):
        part.joint = joint
    PlannedPart.objects.bulk_update([*welds, *joints], ["weld", "joint"], batch_size=100)
    declare_tasks(write, tasks, plan.revision.design_check.number)


def _change_records(write: Write, plan: Preview, steps: Sequence[Step], method: str) -> None:
    welds, joints, current, source = [], [], [], str(plan.revision)
    for step in steps:
        record = step.part.record if step.part else None
        if isinstance(record, Weld) and step.values:
            welds.append((record, step.values))
        elif isinstance(record, BoltedJoint):
            newly_pretensioned = {"method": method} if step.values.get("method") == "" else {}
            joints += [(record, step.values | newly_pretensioned)] if step.values else []
            current += [record.pk] if step.outcome != Outcome.FLAGGED else []
    register.change_welds(write, welds, source)
    bolting.change_joints(write, joints, source)
    for ids in batches(current):
        BoltedJoint.objects.filter(pk__in=ids).update(source=source)


def _remove_parts(write: Write, parts: Sequence[PlannedPart], reason: str) -> None:
    """For parts on which no work is recorded."""
    for batch in batches(parts):
        PlannedPart.objects.filter(pk__in=[part.pk for part in batch]).delete()
        Weld.objects.filter(pk__in=[part.weld_id for part in batch if part.weld_id]).delete()
        BoltedJoint.objects.filter(pk__in=[part.joint_id for part in batch if part.joint_id]).delete()
        store_owed(
            write, JOINT, [Subject(p.joint_id, p.connection.piece, "", []) for p in batch if p.joint_id]
        )
    for part in parts:
        piece, why = part.connection.piece, {"reason": reason}
        if part.record:
            action = "weld.removed" if part.weld else "joint.removed"
            write.log(action, piece, before={"number": part.record.number}, after=why)
        elif part.kind in TASK_OF and _withdraw_task(part):
            write.log("task.withdrawn", piece, before={"task": TASK_OF[part.kind]}, after=why)
    write.later(rows_changed, {part.connection.piece_id for part in parts})


def _withdraw_task(part: PlannedPart) -> bool:
    """Unless another plan needs it, or a person declared it."""
    piece = part.connection.piece
    if PlannedPart.objects.filter(connection__piece=piece, kind=part.kind).exists():
        return False
    checks = DesignCheck.objects.filter(project=piece.project_id).values("number")
    return bool(
        DeclaredTask.objects.filter(piece=piece, task=TASK_OF[part.kind], source__in=checks).delete()[0]
    )


def _announce(write: Write, plan: Preview, touched: Sequence[EndPreview]) -> None:
    record = plan.revision.design_check
    if touched:
        write.log("plan.applied", record, after={"sequence": plan.revision.sequence, "ends": len(touched)})
    if flagged := sum(step.outcome == Outcome.FLAGGED for end in touched for step in end.steps):
        text = Text(
            "{number} was applied, and work that does not match it is flagged: {count}.",
            number=record.number,
            count=flagged,
        )
        notify(write, text, record.get_absolute_url(), roles=[Role.ENGINEER])


def remove(user: User, connection: PlannedConnection, *, reason: str) -> Piece:
    """For a plan applied by mistake. Not for the contractor, whose duties it would take away."""
    with writing(user, connection.project, *REMOVE) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        site = Site(write.project, {connection.piece_id})
        for found in site.connections[connection.piece_id, connection.piece_end]:
            if found != connection:
                continue
            parts = list(found.parts.all())
            if worked := [part.name for part in parts if site.is_worked(part)]:
                raise Conflict(Text("The plan stays, since work is recorded on: {parts}.", parts=worked))
            _remove_parts(write, parts, reason)
            store_owed(write, owed.SOURCE, [Subject(found.pk, found.piece, "", [])])
            said = {"design_check": found.design_check, "piece_end": found.piece_end}
            write.log("plan.removed", found.piece, before=said, after={"reason": reason})
            found.delete()
            pieces_changed(write, [connection.piece_id])
    return connection.piece
