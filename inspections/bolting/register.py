"""Writes to the register of bolted joints. Pages, the API, imports and design checks all come here."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db.models import ProtectedError

from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, Tightening
from inspections.bolting.owed import refresh_joints
from inspections.checklists.corrections import WITHDRAWN_CHECK
from inspections.checklists.entries import require_known, require_ours
from inspections.checklists.models import IN_FORCE
from inspections.materials.models import Material
from inspections.requirements.models import Requirement
from inspections.requirements.refresh import pieces_changed
from inspections.requirements.store import Subject, store_owed
from inspections.rules.bolting import TIGHTENING_METHODS
from inspections.rules.owed import State
from inspections.welds import checks
from inspections.welds.models import Piece
from inspections.welds.removal import let_go
from inspections.welds.services import ensure_pieces
from qa_project.core.access import require_role
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit.batches import batches
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

ENTER_JOINTS = checks.ENTER_WELDS
JOINT_FIELDS = ("place", "bolts", "grade", "diameter", "length", "method", "sloped_faces", "lot")
# Beyond these, a value is a typing error.
RANGES = {"bolts": (1, 2000), "diameter": (4, 100), "length": (10, 2000), "sloped_faces": (0, 2)}


@dataclass
class JointDraft:
    """A new joint. `values` holds any of JOINT_FIELDS, and `source`."""

    piece: Piece
    number: str
    values: dict[str, Any] = field(default_factory=dict)


def joint_values(write: Write, values: dict[str, Any]) -> dict[str, Any]:
    """The values as they are stored. Raises InputError for one that cannot be."""
    checked = dict(values)
    for name, (least, most) in RANGES.items():
        if checked.get(name) is not None and not least <= checked[name] <= most:
            raise InputError(Text("Give a value from {least} to {most}.", least=least, most=most), name)
    for name in ("diameter", "length"):
        if checked.get(name) is not None:
            checked[name] = round(Decimal(str(checked[name])), 3)
    if checked.get("method"):
        require_known([checked["method"]], list(TIGHTENING_METHODS), "method")
    if "grade" in checked:
        checked["grade"] = checked["grade"].upper()
    if "sloped_faces" in checked:
        checked["sloped_faces"] = checked["sloped_faces"] or 0
    require_bolt_lot(write, checked.get("lot"))
    return checked


def require_bolt_lot(write: Write, lot: Material | None) -> None:
    require_ours(write, lot=lot)
    if lot and lot.kind != Material.Kind.BOLTS:
        raise InputError(Text("{number} is not a bolt lot.", number=lot.number), "lot")


def add_joints(write: Write, drafts: Sequence[JointDraft]) -> list[BoltedJoint]:
    """The engineer may too, so that a design check can hand its joints over."""
    require_role(write.roles, [*ENTER_JOINTS, Role.ENGINEER])
    added = []
    for batch in batches(drafts):
        known = BoltedJoint.objects.filter(piece__in={draft.piece for draft in batch})
        taken, joints = set(known.values_list("piece_id", "key")), []
        for draft in batch:
            require_ours(write, piece=draft.piece)
            number, key = checks.mark(draft.number, "number"), match_key(draft.number)
            values = joint_values(write, draft.values)
            joints.append(
                BoltedJoint(project=write.project, piece=draft.piece, number=number, key=key, **values)
            )
            if (draft.piece.pk, key) in taken:
                raise _exists(draft.piece, number)
            taken.add((draft.piece.pk, key))
        added += BoltedJoint.objects.bulk_create(joints)
    for joint in added:
        recorded = {name: value for name, value in filled(joint, (*JOINT_FIELDS, "source")).items() if value}
        write.log("joint.added", joint, after=recorded)
    write.later(refresh_joints, [joint.pk for joint in added])
    return added


def locked_joints(joint_ids: Collection[int]) -> set[int]:
    """Tightened or inspected joints: a change of their facts could dodge a verification."""
    return {
        joint_id
        for model in (Tightening, JointCheck)
        for joint_id in model.objects.filter(joint_id__in=joint_ids).values_list("joint_id", flat=True)
    }


def refusal_when_locked(
    joint: BoltedJoint, name: str, roles: Collection[str], reason: str
) -> InputError | None:
    """Anyone may fill a gap, but only QA changes a recorded fact, with a reason."""
    if name == "place" or getattr(joint, name) in (None, ""):
        return None
    if Role.QA not in roles:
        return InputError(
            Text("The joint is tightened or inspected, so only a QA inspector may change this."), name
        )
    if not reason.strip():
        return InputError(
            Text("The joint is tightened or inspected. Give a reason for the change."), "reason"
        )
    return None


def change_joints(
    write: Write, changes: Sequence[tuple[BoltedJoint, dict[str, Any]]], reason: str = ""
) -> None:
    """Set these values (JOINT_FIELDS, `number`) on these joints, where they differ."""
    require_role(write.roles, ENTER_JOINTS)
    for batch in batches(changes):
        ids = [joint.pk for joint, _values in batch]
        stored = BoltedJoint.objects.filter(project=write.project).select_related("piece", "lot").in_bulk(ids)
        locked = locked_joints(ids)
        for stale, given in batch:
            joint = stored[stale.pk]
            values = {
                name: new for name, new in joint_values(write, given).items() if new != getattr(joint, name)
            }
            for name in values if joint.pk in locked else ():
                if refusal := refusal_when_locked(joint, name, write.roles, reason):
                    raise refusal
            if "number" in values:
                key = match_key(checks.mark(values["number"], "number"))
                if joint.piece.bolted_joints.filter(key=key).exclude(pk=joint.pk).exists():
                    raise _exists(joint.piece, values["number"])
                BoltedJoint.objects.filter(pk=joint.pk).update(key=key)
            write.change("joint.changed", joint, values, **({"reason": reason} if reason else {}))
        # The whole piece, since an inspection plan may specify these joints.
        pieces_changed(write, {joint.piece_id for joint in stored.values()})


def add_joint(user: User, project: Project, *, piece: str, number: str, **values: Any) -> BoltedJoint:
    """`piece` is a mark; an unknown one is added."""
    with writing(user, project, *ENTER_JOINTS) as write:
        on_piece = ensure_pieces(write, {piece: {}})[match_key(piece)]
        [joint] = add_joints(write, [JointDraft(on_piece, number, values)])
    joint.refresh_from_db()
    return joint


def update_joint(user: User, joint: BoltedJoint, *, reason: str = "", **values: Any) -> BoltedJoint:
    with writing(user, joint.project, *ENTER_JOINTS) as write:
        change_joints(write, [(joint, values)], reason)
    joint.refresh_from_db()
    return joint


def remove_joint(user: User, joint: BoltedJoint, *, reason: str) -> None:
    """For a joint entered by mistake. Not for the contractor, whose duties it would take away."""
    with writing(user, joint.project, Role.QA, Role.ENGINEER) as write:
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        stored = BoltedJoint.objects.filter(pk=joint.pk)
        try:
            stored.delete()
        except ProtectedError:
            _refuse_if_anything_stands(joint)
            stored.update(key=let_go(joint))
        write.log("joint.removed", joint.piece, before={"number": joint.number}, after={"reason": reason})
        store_owed(write, JOINT, [Subject(joint.pk, joint.piece, joint.number, [])])


def _refuse_if_anything_stands(joint: BoltedJoint) -> None:
    if any(model.objects.filter(IN_FORCE, joint=joint).exists() for model in (Tightening, JointCheck)):
        raise Conflict(Text("This joint is tightened or inspected, so it stays on record."))
    rows = Requirement.objects.filter(source=JOINT, subject_id=joint.pk)
    if rows.filter(state=State.FLAGGED, code__startswith=WITHDRAWN_CHECK).exists():
        raise Conflict(Text("The engineer has not yet agreed that its rejection was entered in error."))


def _exists(piece: Piece, number: str) -> InputError:
    text = Text("Piece {piece} already has a bolted joint {number}.", piece=piece.mark, number=number)
    return InputError(text, "number")
