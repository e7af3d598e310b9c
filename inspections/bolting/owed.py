"""The requirement rows of bolted joints."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from django.db.models import Q, QuerySet
from django.urls import reverse

from inspections.bolting import verification
from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.records import JointRecord, Verifier, load_joints
from inspections.bolting.verification import Verifications
from inspections.checklists.corrections import withdrawal_rows
from inspections.checklists.rows import reason_for
from inspections.materials.overturned import overturned_rows
from inspections.materials.queries import judge
from inspections.nonconformances import remedies
from inspections.requirements.agreements import Agreements
from inspections.requirements.models import Requirement
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists
from inspections.rules.bolting import BOLT_FACT_LABELS, PRETENSIONING, SNUG, TORQUED, size_name
from inspections.rules.book import RuleBook
from inspections.rules.checklists import (
    ACCEPTED,
    STAGE_TITLES,
    TASK_TITLES,
    VERIFICATION,
    Look,
    Stage,
    Standing,
)
from inspections.rules.materials import BOLTS, table_for
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State, overall
from inspections.welds.models import SORT_KEY
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key, natural_key

BOLTS_ROW, VERIFICATION_ROW, PRETENSION_ROW = "bolts", "bolt-verification", "pretension"
_TIGHTEN_AGAIN = Text("Tighten again, then inspect again.")
_NOT_TIGHTENED = Standing(State.WAITING, CONTRACTOR, Text("Not tightened yet."))


def joints_changed(write: Write, joints: QuerySet[BoltedJoint]) -> None:
    """Judge these joints again before the write commits."""
    write.later(refresh_joints, joints.filter(project=write.project).values_list("pk", flat=True))


def refresh_pieces(write: Write, piece_ids: set[int]) -> None:
    for ids in batches(piece_ids):
        joints_changed(write, BoltedJoint.objects.filter(piece_id__in=ids))


def joints_of_lots(lot_ids: Collection[int]) -> QuerySet[BoltedJoint]:
    tightened = Tightening.objects.filter(lot_id__in=lot_ids).values("joint_id")
    return BoltedJoint.objects.filter(Q(lot_id__in=lot_ids) | Q(pk__in=tightened))


def lots_changed(write: Write, lot_ids: set[int]) -> None:
    joints_changed(write, joints_of_lots(lot_ids))


def certificates_changed(write: Write, user_ids: set[int]) -> None:
    theirs = {"project": write.project, "inspector_id__in": user_ids}
    write.later(lots_changed, LotVerification.objects.filter(**theirs).values_list("lot_id", flat=True))
    write.later(refresh_joints, JointCheck.objects.filter(**theirs).values_list("joint_id", flat=True))


def calibrations_changed(write: Write, equipment_ids: set[int]) -> None:
    used = LotVerification.objects.filter(Q(calibrator_id__in=equipment_ids) | Q(wrench_id__in=equipment_ids))
    write.later(lots_changed, used.values_list("lot_id", flat=True))
    tightenings = Tightening.objects.filter(wrench_id__in=equipment_ids)
    write.later(refresh_joints, tightenings.values_list("joint_id", flat=True))


def refresh_joints(write: Write, joint_ids: set[int]) -> None:
    book = project_book(write.project)
    verifier, home = Verifier(write.project, book), reverse("bolted-joints", args=[write.project.code])
    agreements = Agreements(write.project, JOINT)
    for ids in batches(sorted(joint_ids)):
        records = load_joints(book, BoltedJoint.objects.filter(pk__in=ids).select_related("piece", "lot"))
        lots = {lot for record in records.values() for lot in record.lots}
        verifications, overturned = verifier.of_lots(lots), overturned_rows(lots)
        subjects = []
        for pk, record in records.items():
            rows = [
                *_rows(verifier, verifications, record),
                *(row for lot in record.lots for row in overturned[lot.pk]),
            ]
            rows = [replace(row, link=f"{home}{pk}/") for row in agreements.left_of(rows, pk)]
            subjects.append(Subject(pk, record.joint.piece, record.joint.number, rows))
        store_owed(write, JOINT, subjects)
        _store_derived([record.joint for record in records.values()])


def _store_derived(joints: list[BoltedJoint]) -> None:
    states = defaultdict(list)
    rows = Requirement.objects.filter(source=JOINT, subject_id__in=[joint.pk for joint in joints])
    for joint_id, state in rows.values_list("subject_id", "state"):
        states[joint_id].append(state)
    changed = []
    for joint in joints:
        derived = (
            overall(states[joint.pk]),
            f"{joint.piece.sort_key[:140]} {natural_key(joint.number)}"[:SORT_KEY],
        )
        if derived != (joint.status, joint.sort_key):
            joint.status, joint.sort_key = derived
            changed.append(joint)
    BoltedJoint.objects.bulk_update(changed, ["status", "sort_key"], batch_size=200)


def _row(book: RuleBook, code: str, title: str, reason: Text, standing: Standing) -> Owed:
    clause = checklists.clause_of(book, Stage.AFTER_BOLTING)
    return Owed(code, title, standing.state, standing.owner, clause, reason, standing.note)


def _rows(verifier: Verifier, verifications: Verifications, record: JointRecord) -> Iterator[Owed]:
    book, joint = verifier.book, record.joint
    if found := _bolts(verifier, record):
        yield _row(book, BOLTS_ROW, N_("Bolts of the joint"), *found)
    # The books that ask for high-strength bolts ask, in the same clause, that they be pretensioned.
    if joint.method == SNUG and not record.is_snug_by_design and (limits := table_for(BOLTS, book)):
        reason = Text(
            "{bolts}, snug tight only. Bolts of the seismic system must be pretensioned: "
            "the engineer decides whether this joint lies outside it.",
            bolts=joint.designation or "—",
        )
        yield Owed(PRETENSION_ROW, N_("Pretension"), State.FLAGGED, ENGINEER, limits.clause, reason)
    if joint.method in PRETENSIONING and record.target.pretension:
        reason = Text("Pretensioned: {method}.", method=Text(PRETENSIONING[joint.method]))
        standing = verification.standing_of_joint(verifier, verifications, record)
        if verifier.task.is_performed or standing != ACCEPTED:
            yield _row(book, VERIFICATION_ROW, TASK_TITLES[VERIFICATION], reason, standing)
        yield from verification.withdrawal_rows(verifier, verifications, record)
    for stage in (Stage.BEFORE_BOLTING, Stage.DURING_BOLTING):
        yield from _stage(verifier, record, stage)
    title, reason = N_("Inspection of the bolted joint"), Text("Every bolted joint.")
    yield _row(book, Stage.AFTER_BOLTING.value, title, reason, _after(verifier, record))
    yield from withdrawal_rows(
        (check for check in record.all_checks if check.stage == Stage.AFTER_BOLTING),
        lambda check: [] if record.is_retightened_after(check) else check.failed,
    )


def joint_tasks(book: RuleBook, stage: Stage) -> list[checklists.Task]:
    """Verification is recorded for a lot, not for a joint."""
    return [task for task in checklists.tasks_of(book, stage) if task.code != VERIFICATION]


def _bolts(verifier: Verifier, record: JointRecord) -> tuple[Text, Standing] | None:
    joint = record.joint
    missing = [Text(BOLT_FACT_LABELS[fact]) for fact in record.target.missing]
    missing += [Text("Bolt lot")] if record.latest and not joint.lot else []
    if joint.method in TORQUED and any(not one.wrench_id for one in record.in_place):
        missing.append(Text("Torque wrench"))
    if missing:
        return Text("Not recorded: {facts}.", facts=missing), Standing(State.UNPLANNED, CONTRACTOR)
    faults = [record.target.outside]
    for lot in record.lots:
        is_other = (
            match_key(lot.grade) != match_key(joint.grade)
            or (lot.diameter and size_name(lot.diameter)) != (joint.diameter and size_name(joint.diameter))
            or (lot.length and joint.length and lot.length != joint.length)
        )
        if is_other:
            text = Text("Lot {lot} is not the joint's {bolt}.", lot=lot.number, bolt=joint.designation)
            faults.append(text)
        faults.append(judge(lot, verifier.book).objection)
    faults += [
        verifier.calibrated.objection(one.wrench_id, one.day) for one in record.in_place if one.wrench_id
    ]
    reason = None
    for fault in dict.fromkeys(filter(None, faults)):
        reason = Text("{first} {second}", first=reason, second=fault) if reason else fault
    return (reason, Standing(State.FLAGGED, ENGINEER)) if reason else None


def _stage(verifier: Verifier, record: JointRecord, stage: Stage) -> Iterator[Owed]:
    """Before or during bolting. A later tightening is the work that answers a fault."""
    book, tasks = verifier.book, [task for task in joint_tasks(verifier.book, stage) if task.is_performed]
    checks = [check for check in record.checks if check.stage == stage]
    looks = [_look(verifier, record, check) for check in checks]
    unmended = [
        look.id
        for check, look in zip(checks, looks, strict=True)
        if look.failed and not record.is_retightened_after(check)
    ]
    mended_after = (
        min(unmended) - 1 if unmended else max((check.pk for check in record.all_checks), default=0)
    )
    is_before = stage == Stage.BEFORE_BOLTING
    if (
        is_before and not record.tightenings
    ):  # the work is yet to come, and may begin once the fault is passed
        mended_after = max((look.id - 1 for look in looks if not look.failed), default=0)
    if tasks or any(look.failed for look in looks):
        is_overtaken = is_before and bool(record.tightenings)
        standing = checklists.standing(book, tasks, looks, overtaken=is_overtaken, mended_after=mended_after)
        if standing.state == State.REJECTED and record.tightenings:
            standing = replace(
                standing, note=Text("{first} {second}", first=standing.note, second=_TIGHTEN_AGAIN)
            )
        begun = _begun(record, stage)
        # Said in the flag, so that a decision on the bolts that were there before does not settle it.
        if standing.state == State.FLAGGED and begun and begun != record.tightenings[0]:
            again = Text("Tightened again on {day}.", day=begun.day)
            if standing.note != again:
                standing = replace(standing, note=Text("{first} {second}", first=again, second=standing.note))
        yield _row(book, stage.value, STAGE_TITLES[stage], reason_for(tasks), standing)

    def binding(check: JointCheck) -> list[str]:
        is_mended = record.is_retightened_after(check)
        look = _look(verifier, record, check)
        return checklists.unanswered(book, tasks, look, looks, look.id if is_mended else 0)

    yield from withdrawal_rows((check for check in record.all_checks if check.stage == stage), binding)


def _begun(record: JointRecord, stage: str) -> Tightening | None:
    """The tightening that put today's bolts in, or that the stage last preceded or went with."""
    begun = latest = record.latest
    for earlier in reversed(record.in_place[:-1] if stage == Stage.BEFORE_BOLTING else []):
        if latest and earlier.lot_id not in (None, latest.lot_id):
            break
        begun = earlier
    return begun


def _look(verifier: Verifier, record: JointRecord, check: JointCheck) -> Look:
    look = replace(check.look(verifier.objection_to(check)), outdated=record.change_since(check))
    begun = _begun(record, check.stage)
    if begun is None:
        return look
    before = [one for one in record.tightenings if one.number < begun.number]
    if before and (check.tightening < before[-1].number or check.day < before[-1].day):
        look = replace(look, outdated=Text("Tightened again on {day}.", day=begun.day))
    if check.stage == Stage.BEFORE_BOLTING and check.day > begun.day:
        late = Text(
            "Checked on {day}, after the tightening on {tightened}.", day=check.day, tightened=begun.day
        )
        look = replace(look, objection=late)
    return look


def _after(verifier: Verifier, record: JointRecord) -> Standing:
    checks, latest = [check for check in record.checks if check.stage == Stage.AFTER_BOLTING], record.latest
    if record.awaits_retightening:
        return Standing(State.REJECTED, CONTRACTOR, _TIGHTEN_AGAIN)
    if latest is None:
        return _NOT_TIGHTENED
    if unrecorded := _unrecorded_tightening(record, latest):
        return Standing(State.WAITING, CONTRACTOR, unrecorded)
    looks = [
        check.look(objection_to_acceptance(verifier, record, check))
        for check in checks
        if check.tightening == latest.number
    ]
    standing = checklists.standing(verifier.book, joint_tasks(verifier.book, Stage.AFTER_BOLTING), looks)
    if checks and not looks:
        return replace(standing, note=Text("Tightened again on {day}.", day=latest.day))
    return standing


def _unrecorded_tightening(record: JointRecord, latest: Tightening) -> Text | None:
    for done in record.own_remedies:
        if latest.first.entered_at < done.since:
            return Text(
                "It was reworked under {number}. Enter its new tightening.", number=done.nonconformance.number
            )
    if latest.lot and record.joint.lot and latest.lot != record.joint.lot:
        return Text(
            "It names lot {named}, but was tightened with lot {used}. "
            "Enter the new tightening, or have QA correct the last.",
            named=record.joint.lot.number,
            used=latest.lot.number,
        )
    return None


def objection_to_acceptance(verifier: Verifier, record: JointRecord, check: JointCheck) -> Text | None:
    return (
        impossible_acceptance(record, check)
        or verifier.objection_to(check)
        or record.change_since(check)
        or remedies.outdating(record.piece_remedies, check.day, check.first.entered_at)
    )


def impossible_acceptance(record: JointRecord, check: JointCheck) -> Text | None:
    """Refused when entered; and where a later correction makes it so, it stops counting."""
    turn = record.target.turn
    if record.latest and check.day < record.latest.day:
        return Text(
            "Joint {joint} was not tightened until {day}.", joint=str(record.joint), day=record.latest.day
        )
    if turn and check.turn is not None and not turn.allows(check.turn):
        return Text("A turn of {turn}° is less than {least}°.", turn=check.turn, least=turn.least)
    return None
