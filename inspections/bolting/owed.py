"""The requirement rows of bolted joints."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from django.db.models import Q, QuerySet
from django.urls import reverse

from inspections.bolting.models import JOINT, BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.records import JointRecord, Verified, Verifier, load_joints
from inspections.materials.queries import judge
from inspections.requirements.models import Requirement
from inspections.requirements.store import Subject, store_owed
from inspections.rulebook.queries import project_book
from inspections.rules import checklists
from inspections.rules.bolting import BOLT_FACT_LABELS, CALIBRATED_WRENCH, PRETENSIONING, TORQUED
from inspections.rules.book import RuleBook
from inspections.rules.checklists import ACCEPTED, STAGE_TITLES, TASK_TITLES, VERIFICATION, Stage, Standing
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State, overall
from inspections.welds.models import SORT_KEY
from qa_project.core.audit import Write
from qa_project.kit.batches import batches
from qa_project.kit.messages import N_, Text
from qa_project.kit.text import match_key, natural_key

BOLTS_ROW, VERIFICATION_ROW = "bolts", "bolt-verification"
Verifications = dict[tuple[int, str], list[Verified]]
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
    for ids in batches(sorted(joint_ids)):
        records = load_joints(book, BoltedJoint.objects.filter(pk__in=ids).select_related("piece", "lot"))
        verifications = verifier.of_lots(lot for record in records.values() for lot in record.lots)
        subjects = []
        for pk, record in records.items():
            rows = [replace(row, link=f"{home}{pk}/") for row in _rows(verifier, verifications, record)]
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


def _rows(verifier: Verifier, verifications: Verifications, record: JointRecord) -> Iterator[Owed]:
    book, joint = verifier.book, record.joint
    clause = checklists.clause_of(book, Stage.AFTER_BOLTING)

    def row(code: str, title: str, reason: Text, standing: Standing) -> Owed:
        return Owed(code, title, standing.state, standing.owner, clause, reason, standing.note)

    if found := _bolts(verifier, record):
        yield row(BOLTS_ROW, N_("Bolts of the joint"), *found)
    if joint.method in PRETENSIONING and record.target.pretension:
        reason = Text("Pretensioned: {method}.", method=Text(PRETENSIONING[joint.method]))
        standing = _verification(verifier, verifications, record)
        if verifier.task.is_performed or standing != ACCEPTED:
            yield row(VERIFICATION_ROW, TASK_TITLES[VERIFICATION], reason, standing)
    for stage in (Stage.BEFORE_BOLTING, Stage.DURING_BOLTING):
        tasks = [task for task in joint_tasks(book, stage) if task.is_performed]
        if tasks or any(check.failed and check.stage == stage for check in record.checks):
            codes = [task.code for task in tasks]
            reason = checklists.listed(codes) if codes else Text("An inspector found a fault.")
            yield row(stage.value, STAGE_TITLES[stage], reason, _stage(verifier, record, stage, tasks))
    stage = Stage.AFTER_BOLTING
    yield row(
        stage.value,
        N_("Inspection of the bolted joint"),
        Text("Every bolted joint."),
        _after(verifier, record),
    )


def joint_tasks(book: RuleBook, stage: Stage) -> list[checklists.Task]:
    """Verification is recorded for a lot, not for a joint."""
    return [task for task in checklists.tasks_of(book, stage) if task.code != VERIFICATION]


def _bolts(verifier: Verifier, record: JointRecord) -> tuple[Text, Standing] | None:
    joint = record.joint
    missing = [Text(BOLT_FACT_LABELS[fact]) for fact in record.target.missing]
    missing += [Text("Bolt lot")] if record.latest and not joint.lot else []
    if joint.method in TORQUED and any(not one.wrench_id for one in record.tightenings):
        missing.append(Text("Torque wrench"))
    if missing:
        return Text("Not recorded: {facts}.", facts=missing), Standing(State.UNPLANNED, CONTRACTOR)
    faults = [record.target.outside]
    for lot in record.lots:
        is_other = (
            match_key(lot.grade) != match_key(joint.grade)
            or lot.diameter != joint.diameter
            or (lot.length and joint.length and lot.length != joint.length)
        )
        if is_other:
            text = Text("Lot {lot} is not the joint's {bolt}.", lot=lot.number, bolt=joint.designation)
            faults.append(text)
        faults.append(judge(lot, verifier.book).objection)
    faults += [
        verifier.calibrated.objection(one.wrench_id, one.day) for one in record.tightenings if one.wrench_id
    ]
    reason = None
    for fault in dict.fromkeys(filter(None, faults)):
        reason = Text("{first} {second}", first=reason, second=fault) if reason else fault
    return (reason, Standing(State.FLAGGED, ENGINEER)) if reason else None


def _verification(verifier: Verifier, verifications: Verifications, record: JointRecord) -> Standing:
    joint, is_daily = record.joint, record.joint.method == CALIBRATED_WRENCH
    owed = [verifier.task] if verifier.task.is_performed else []

    def standing_of(tests: list[Verified]) -> Standing:
        standing = checklists.standing(verifier.book, owed, [test.look for test in tests])
        if standing == ACCEPTED or not tests:
            return standing
        return replace(standing, note=next(filter(None, (test.remark for test in reversed(tests))), None))

    if joint.lot is None:
        return Standing(State.WAITING, CONTRACTOR, Text("Name the lot of its bolts.")) if owed else ACCEPTED
    if not record.tightenings:
        standing = standing_of(verifications[joint.lot.pk, joint.method])
        if owed and is_daily and standing == ACCEPTED:
            return Standing(
                State.WAITING, CONTRACTOR, Text("The wrench is verified again on the day of tightening.")
            )
        return standing
    unverified = []
    for tightening in record.tightenings:
        lot, day = tightening.lot or joint.lot, tightening.day
        tests = [test for test in verifications[lot.pk, joint.method] if test.verification.day <= day]
        if is_daily:
            tests = [
                t
                for t in tests
                if (t.verification.day, t.verification.wrench_id) == (day, tightening.wrench_id)
            ]
        if (standing := standing_of(tests)) != ACCEPTED:
            absent = (
                Text("Lot {lot} was not verified with this wrench on that day.", lot=lot.number)
                if is_daily
                else Text("Lot {lot} had not been verified for this method.", lot=lot.number)
            )
            unverified.append(Text("Tightened on {day}. {why}", day=day, why=standing.note or absent))
    # The latest is named, so that a decision on an earlier tightening does not excuse a later one.
    return Standing(State.FLAGGED, ENGINEER, unverified[-1]) if unverified else ACCEPTED


def _stage(verifier: Verifier, record: JointRecord, stage: Stage, tasks: list[checklists.Task]) -> Standing:
    first = record.tightenings[0] if record.tightenings else None
    is_overtaken = first is not None and stage == Stage.BEFORE_BOLTING
    looks, retightened_after = [], None
    for check in (check for check in record.checks if check.stage == stage):
        look = check.look(verifier.objection_to(check))
        if first and is_overtaken and check.day > first.day:
            late = Text(
                "Checked on {day}, after the tightening on {tightened}.", day=check.day, tightened=first.day
            )
            look = replace(look, objection=late)
        if check.tightening < record.tightening_number:
            retightened_after = check.pk
        looks.append(look)
    return checklists.standing(
        verifier.book, tasks, looks, overtaken=is_overtaken, mended_after=retightened_after
    )


def _after(verifier: Verifier, record: JointRecord) -> Standing:
    checks = [check for check in record.checks if check.stage == Stage.AFTER_BOLTING]
    if record.awaits_retightening:
        return Standing(State.REJECTED, CONTRACTOR, Text("Tighten again, then inspect again."))
    if record.latest is None:
        return _NOT_TIGHTENED
    looks = [
        check.look(objection_to_acceptance(verifier, record, check))
        for check in checks
        if check.tightening == record.latest.number
    ]
    standing = checklists.standing(verifier.book, joint_tasks(verifier.book, Stage.AFTER_BOLTING), looks)
    if checks and not looks:
        return replace(standing, note=Text("Tightened again on {day}.", day=record.latest.day))
    return standing


def objection_to_acceptance(verifier: Verifier, record: JointRecord, check: JointCheck) -> Text | None:
    return impossible_acceptance(record, check) or verifier.objection_to(check)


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
