"""Proposing a change against the design, and recording the designer's answer."""

from collections.abc import Collection
from datetime import date

from django.core.files import File

from inspections.changes import queries
from inspections.changes.hooks import APPROVAL_LISTENERS
from inspections.changes.models import Change, ChangeDecision
from inspections.requirements.refresh import pieces_changed
from inspections.submittals.hooks import overridden
from inspections.submittals.reminders import week_overdue
from inspections.submittals.services import due_date, require_own_pieces, require_reason
from inspections.welds.checks import not_in_future
from inspections.welds.models import Piece, Weld
from qa_project.core.access import label_text, refuse_own, require_role
from qa_project.core.attachments import store_upload
from qa_project.core.audit import Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text

PROPOSERS = (Role.CONTRACTOR, Role.QC, Role.QA, Role.ENGINEER)
_PROPOSED = ("title", "design_drawing", "as_designed", "as_proposed", "reason", "is_built", "due_on")


def propose(
    user: User,
    project: Project,
    *,
    kind: str,
    title: str,
    as_designed: str,
    as_proposed: str,
    reason: str,
    pieces: Collection[Piece] | None = None,
    welds: Collection[Weld] = (),
    design_drawing: str = "",
    is_built: bool = False,
    file: "File[bytes] | None" = None,
    due_on: date | None = None,
) -> Change:
    with writing(user, project, *PROPOSERS) as write:
        touched = {*(pieces or ()), *(weld.piece for weld in welds)}
        require_own_pieces(write, touched)
        if not touched:
            raise InputError(Text("Name the pieces that the change touches."), "pieces")
        if kind not in Change.Kind.values:
            raise InputError(Text("Say what changes."), "kind")
        change = Change.objects.create(
            project=project,
            number=f"CH-{write.next_number('change'):04}",
            kind=kind,
            title=title,
            design_drawing=design_drawing,
            as_designed=as_designed,
            as_proposed=as_proposed,
            reason=reason,
            is_built=is_built,
            file=store_upload(write, file) if file else None,
            due_on=due_date(write, due_on),
            proposed_by=user,
        )
        change.pieces.set(touched)
        change.welds.set(welds)
        places = {"pieces": sorted(map(str, touched))} | ({"welds": list(welds)} if welds else {})
        write.log("change.proposed", change, after=filled(change, ("kind", *_PROPOSED)) | places)
        pieces_changed(write, [piece.pk for piece in touched])
        text = Text("{number} waits for the designer's decision.", number=change.number)
        notify(write, text, change.get_absolute_url(), roles=[Role.ENGINEER])
    return change


def record_decision(
    user: User,
    change: Change,
    *,
    decision: str,
    designer: str,
    reference: str,
    letter: "File[bytes]",
    decided_on: date,
    comment: str = "",
    override_reason: str = "",
) -> Change:
    with writing(user, change.project, Role.ENGINEER) as write:
        change = _still_open(change)
        refuse_own(user, change.proposed_by_id)
        if decision not in (Change.Status.APPROVED, Change.Status.REJECTED):
            raise InputError(Text("Choose a decision."), "decision")
        not_in_future(decided_on, write.project.today(), "decided_on")
        approved = decision == Change.Status.APPROVED
        objected = overridden(queries.objections_to(change) if approved else [], override_reason)
        decided = ChangeDecision.objects.create(
            project=write.project,
            change=change,
            entry=write.next_number("technical-record"),
            approved=approved,
            designer=designer,
            reference=reference,
            letter=store_upload(write, letter, field="letter"),
            decided_on=decided_on,
            comment=comment,
            recorded_by=user,
            **objected,
        )
        names = ("entry", "designer", "reference", "decided_on", "comment", *objected)
        _close(
            write, change, "change.decided", decision, sha256=decided.letter.sha256, **filled(decided, names)
        )
        for listener in APPROVAL_LISTENERS if approved else ():
            write.later(listener, [change.pk])
    return change


def withdraw(user: User, change: Change, *, reason: str) -> Change:
    """By whoever proposed it, or by the engineer."""
    with writing(user, change.project, *PROPOSERS) as write:
        change = _still_open(change)
        if user.pk != change.proposed_by_id:
            require_role(write.roles, [Role.ENGINEER])
        require_reason(reason)
        _close(write, change, "change.withdrawn", Change.Status.WITHDRAWN, reason=reason)
    return change


def _still_open(stale: Change) -> Change:
    change = queries.listed_changes().get(pk=stale.pk)
    if change.status != Change.Status.OPEN:
        raise Conflict(
            Text(
                "{number} is already closed: {decision}. Your decision was not saved.",
                number=change.number,
                decision=label_text(Change.Status(change.status).label),
            )
        )
    return change


def _close(write: Write, change: Change, action: str, status: str, **notes: object) -> None:
    write.change(action, change, {"status": status, "due_on": None}, **notes)
    pieces_changed(write, [piece.pk for piece in change.pieces.all()])
    text = Text(
        "{document}: {decision}.", document=change.number, decision=label_text(Change.Status(status).label)
    )
    notify(write, text, change.get_absolute_url(), roles=PROPOSERS)


def remind(write: Write) -> None:
    for change in queries.open_changes(write.project).select_related("project"):
        if change.due_on and change.due_on < write.project.today():
            text = Text(
                "Overdue since {day}, and it is your turn: {numbers}",
                day=change.due_on,
                numbers=change.number,
            )
            key = f"change-overdue:{change.pk}:{week_overdue(write, change.due_on)}"
            notify(write, text, change.get_absolute_url(), roles=[Role.ENGINEER], key=key)
