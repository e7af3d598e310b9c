"""Saving, revising and reviewing design checks, and the engineer's word on † values."""

from collections.abc import Collection, Mapping
from typing import Any

from design_checks import engine, queries, rechecking
from design_checks.engine.edition import CODES, edition
from design_checks.engine.inputs import not_one_of
from design_checks.engine.result import Result
from design_checks.models import CheckReview, CheckRevision, DesignCheck, DesignValue, Status
from qa_project.core.access import label_text, refuse_own, require_role
from qa_project.core.audit import FollowUp, Write, filled, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import clean

PREPARERS = (Role.CONTRACTOR, Role.ENGINEER)
# Told the ids of the checks whose revision in force changed.
IN_FORCE_LISTENERS: list[FollowUp] = []
# Told the ids of the checks that have a new revision.
REVISION_LISTENERS: list[FollowUp] = []


def create(
    user: User, project: Project, *, inputs: Any, title: str = "", note: str = "", submit: bool = False
) -> DesignCheck:
    """Raises the engine's `InvalidInput`, as `revise` does."""
    with writing(user, project, *PREPARERS) as write:
        return create_in(write, inputs, title, note=note, submit=submit)


def create_in(write: Write, inputs: Any, title: str, *, note: str = "", submit: bool = False) -> DesignCheck:
    values = queries.project_values(write.project)
    result = queries.calculate(inputs, values)
    number = f"DC-{write.next_number('design-check'):04}"
    record = DesignCheck.objects.create(
        project=write.project, number=number, title=title or number, kind=result.check
    )
    _add_revision(write, record, inputs, result, values[result.code], write.actor, note)
    if submit:
        _submit(write, record)
    return record


def revise(
    user: User,
    record: DesignCheck,
    *,
    inputs: Any,
    revision: int | None = None,
    title: str = "",
    note: str = "",
    submit: bool = False,
) -> DesignCheck:
    """`revision` is the one that the user started from, so that nobody's work is overwritten unseen."""
    with writing(user, record.project, *PREPARERS) as write:
        record, values = _as_seen(record, revision), queries.project_values(write.project)
        result = queries.calculate(inputs, values)
        if result.check != record.kind:
            raise InputError(Text("A revision cannot change the kind of check. Start a new one."), "inputs")
        write.change("design-check.renamed", record, {"title": title or record.title})
        # The same calculation needs no new approval, but one that was sent back needs a new review.
        if (
            record.status == Status.RETURNED
            or note
            or not queries.is_same_sheet(result, record.current.result)
        ):
            _add_revision(write, record, inputs, result, values[result.code], user, note)
        if submit and record.status == Status.DRAFT:
            _submit(write, record)
    return record


def submit_for_review(user: User, record: DesignCheck, *, revision: int | None = None) -> DesignCheck:
    with writing(user, record.project, *PREPARERS) as write:
        record = _as_seen(record, revision, Status.DRAFT)
        _submit(write, record)
    return record


def review(
    user: User,
    record: DesignCheck,
    *,
    revision: int,
    decision: str,
    confirmed: Collection[str] = (),
    comment: str = "",
    override_reason: str = "",
) -> DesignCheck:
    """`confirmed` are the items that the engineer vouches for. The preparer's ticks do not count here."""
    with writing(user, record.project, Role.ENGINEER) as write:
        record = _as_seen(record, revision, Status.IN_REVIEW)
        refuse_own(user, record.current.prepared_by_id)
        refuse_own(user, record.submitted_by_id)
        if decision not in dict(CheckReview.DECISIONS):
            raise InputError(Text("Choose a decision."), "decision")
        objections = []
        if decision == Status.APPROVED:
            _take_confirmations(write, record, set(confirmed))
            objections = queries.faults_of(record.current, queries.project_values(write.project))
        elif not comment.strip():
            raise InputError(Text("Say what must be revised."), "comment")
        if objections and not override_reason.strip():
            text = Text("To approve despite this, give a reason: {objections}", objections=objections)
            raise InputError(text, "override_reason")
        decided = CheckReview.objects.create(
            project=write.project,
            revision=record.current,
            decision=decision,
            comment=comment,
            objections=[objection.to_json() for objection in objections],
            override_reason=override_reason if objections else "",
            decided_by=user,
        )
        if decision == Status.APPROVED:
            _put_in_force(write, record, record.current)
        notes = filled(decided, ("comment", "objections", "override_reason"))
        _conclude(write, record, "design-check.reviewed", decision, sequence=record.current.sequence, **notes)
    return record


def withdraw(user: User, record: DesignCheck, *, reason: str) -> DesignCheck:
    """By the engineer, or by its preparer while nothing of it is approved."""
    with writing(user, record.project, *PREPARERS) as write:
        record = _as_seen(record, None)
        if record.in_force_id or user.pk != record.current.prepared_by_id:
            require_role(write.roles, [Role.ENGINEER])
        if not reason.strip():
            raise InputError(Text("Give a reason."), "reason")
        _put_in_force(write, record, None)
        _conclude(write, record, "design-check.withdrawn", Status.WITHDRAWN, reason=reason)
    return record


def decide_values(
    user: User, project: Project, *, code: str, values: Mapping[str, Any], source: str
) -> list[DesignValue]:
    """Confirm or correct figures of an edition, each typed like any input. None takes a decision back."""
    with writing(user, project, Role.ENGINEER) as write:
        if code not in CODES:
            raise not_one_of(code, list(CODES), "code")
        if not source.strip():
            raise InputError(Text("Say where you read these values."), "source")
        before, decided = queries.project_values(project)[code], []
        for key, typed in values.items():
            if (value := _read_value(code, key, typed)) != before.get(key):
                entry = DesignValue.objects.create(
                    project=project, code=code, key=key, value=value, source=source, decided_by=user
                )
                was, after = {"value": before.get(key)}, {"value": value, "source": source}
                write.log("design-value.decided", entry, before=was, after=after)
                decided.append(entry)
        if decided:
            rechecking.recheck_for_values(write, code)
    return decided


def _read_value(code: str, key: str, typed: Any) -> float | None:
    data = edition(code).data
    try:
        if key not in data:
            raise InputError(Text("There is no such field."))
        return None if typed is None else float(f"{data[key].corrected(typed).si:.12g}")
    except InputError as error:
        raise InputError(error.text, clean(key[:120])) from None


def _as_seen(stale: DesignCheck, revision: int | None, status: str = "") -> DesignCheck:
    record = queries.listed_checks().get(pk=stale.pk)
    if revision not in (None, record.current.sequence):
        text = Text(
            "{number} is now at revision {revision}. Nothing was saved; open it again.",
            number=record.number,
            revision=record.current.sequence,
        )
        raise Conflict(text)
    if record.status == Status.WITHDRAWN or status not in ("", record.status):
        label = label_text(Status(record.status).label)
        raise Conflict(
            Text("The status of {number} does not allow this: {status}.", number=record.number, status=label)
        )
    return record


def _add_revision(
    write: Write,
    record: DesignCheck,
    inputs: Mapping[str, Any],
    result: Result,
    overrides: Mapping[str, float],
    preparer: User,
    note: str,
) -> None:
    # Spelt out, so that a later change of a default cannot move a saved check to another edition.
    settled = {"check": result.check, "code": result.code, "method": result.method}
    confirmed = [item.id for item in result.confirmations if item.confirmed]
    record.latest = revision = CheckRevision.objects.create(
        project=write.project,
        design_check=record,
        sequence=record.latest.sequence + 1 if record.latest else 1,
        inputs=storable({**inputs, **settled, "confirmed": confirmed}),
        overrides=overrides,
        stored_result=result.model_dump(mode="json"),
        verdict=result.verdict,
        ratio=result.governing.ratio if result.governing else None,
        code=result.code,
        method=result.method,
        engine_version=result.engine_version,
        note=note,
        prepared_by=preparer,
    )
    record.status = Status.DRAFT
    record.save(update_fields=["latest", "status"])
    facts = filled(revision, ("sequence", "verdict", "engine_version", "note"))
    write.log("design-check.saved", record, after=facts)
    for listener in REVISION_LISTENERS:
        write.later(listener, [record.pk])


def storable(typed: Any) -> Any:
    """Input without the invisible characters that the engine ignores and PostgreSQL refuses."""
    if isinstance(typed, Mapping):
        return {clean(key): storable(value) for key, value in typed.items()}
    if isinstance(typed, list | tuple):
        return [storable(item) for item in typed]
    return clean(typed) if isinstance(typed, str) else typed


def _take_confirmations(write: Write, record: DesignCheck, confirmed: set[str]) -> None:
    """Where the engineer's ticks differ from the preparer's, the same numbers become a new revision."""
    seen = record.current
    items = [
        item.model_copy(update={"confirmed": item.id in confirmed}) for item in seen.result.confirmations
    ]
    if unknown := confirmed - {item.id for item in items}:
        raise not_one_of(min(unknown), [item.id for item in items], "confirmed")
    if items != seen.result.confirmations:
        result = seen.result.model_copy(update={"confirmations": items})
        _add_revision(write, record, seen.inputs, result, seen.overrides, seen.prepared_by, seen.note)


def _submit(write: Write, record: DesignCheck) -> None:
    write.change("design-check.submitted", record, {"status": Status.IN_REVIEW})
    record.submitted_by = write.actor
    record.save(update_fields=["submitted_by"])
    text = Text("The design check {number} waits for review.", number=record.number)
    notify(write, text, record.get_absolute_url(), roles=[Role.ENGINEER])


def _put_in_force(write: Write, record: DesignCheck, revision: CheckRevision | None) -> None:
    # The engineer has read what today's engine says of it, among the objections.
    values = queries.project_values(write.project)
    record.approved_verdict = rechecking.verdict_today(revision, values)[0] if revision else ""
    record.in_force, record.rechecked_with = revision, engine.ENGINE_VERSION
    record.save(update_fields=["in_force", "approved_verdict", "rechecked_with"])
    rechecking.set_overturned(write, record, None)
    for listener in IN_FORCE_LISTENERS:
        write.later(listener, [record.pk])


def _conclude(write: Write, record: DesignCheck, action: str, status: str, **notes: Any) -> None:
    write.change(action, record, {"status": status}, **notes)
    text = Text("{document}: {decision}.", document=record.number, decision=label_text(Status(status).label))
    notify(write, text, record.get_absolute_url(), users=[record.current.prepared_by])
