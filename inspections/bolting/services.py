"""Writes of verifications, tightenings and inspections of bolted joints."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from typing import Any
from uuid import UUID, uuid4, uuid5

from django.db.models import Max
from django.urls import reverse

from inspections.bolting import owed
from inspections.bolting.models import BoltedJoint, JointCheck, LotVerification, Tightening
from inspections.bolting.records import JOINT_FACTS, LOT_FACTS, JointRecord, Verifier, load_joints
from inspections.bolting.register import ENTER_JOINTS, require_bolt_lot
from inspections.checklists import entries, seen
from inspections.credentials.models import Equipment
from inspections.materials.models import Material
from inspections.requirements.refresh import pieces_changed
from inspections.rulebook.queries import project_book
from inspections.rules import bolting as rules
from inspections.rules.book import RuleBook
from inspections.rules.checklists import BOLTING_STAGES, Stage
from qa_project.core.access import INSPECTORS
from qa_project.core.audit import Write, entries_about, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.core.notices import notify
from qa_project.kit.messages import InputError, Text

MOST_ASSEMBLIES, MOST_TENSION, MOST_TURN = 30, 2000, 1080


def verify_lot(user: User, project: Project, *, tensions: Sequence[Any], **values: Any) -> LotVerification:
    """`values`: lot, method, calibrator and day; and optionally wrench, torque, note and client_id."""
    with writing(user, project, *INSPECTORS) as write:
        verification = LotVerification(tensions=[float(tension) for tension in tensions], **values)
        [answer], new = entries.split_repeats(write, [verification])
        if new:
            _store_verification(write, "lot.verified", verification)
    return answer


def correct_verification(
    user: User, original: LotVerification, *, reason: str, **values: Any
) -> LotVerification:
    with writing(user, original.project, *INSPECTORS) as write:
        if "tensions" in values:
            values["tensions"] = [float(tension) for tension in values["tensions"]]
        correction = entries.correction_of(write, original, reason, values)
        _store_verification(write, "verification.corrected", correction)
        write.later(owed.lots_changed, [original.lot_id])
    return correction


def _store_verification(write: Write, action: str, verification: LotVerification) -> None:
    book = project_book(write.project)
    require_bolt_lot(write, verification.lot)
    if not verification.corrects or verification.corrects.lot_id != verification.lot_id:
        verification.facts_seen = seen.facts_of(Material.objects.get(pk=verification.lot_id), LOT_FACTS)
    entries.require_known([verification.method], list(rules.PRETENSIONING), "method")
    _require_kind(write, "calibrator", verification.calibrator, Equipment.Kind.TENSION_CALIBRATOR)
    _require_kind(write, "wrench", verification.wrench, Equipment.Kind.WRENCH)
    if verification.method in rules.TORQUED:
        for name in ("wrench", "torque"):
            if not getattr(verification, name):
                raise InputError(_needed_by(verification.method), name)
    tensions, least = verification.tensions, rules.assemblies_needed(book)
    if len(tensions) > MOST_ASSEMBLIES or not all(0 < tension <= MOST_TENSION for tension in tensions):
        text = Text(
            "Give up to {count} tensions, above 0 and up to {most} kN.",
            count=MOST_ASSEMBLIES,
            most=MOST_TENSION,
        )
        raise InputError(text, "tensions")
    judged = Verifier(write.project, book).judge(verification)
    # One assembly that falls short ends the test, and must be recordable.
    has_failed = judged.least is not None and any(tension < judged.least for tension in tensions)
    if len(tensions) < least and not has_failed and not verification.is_void:
        raise InputError(Text("Test at least {count} assemblies.", count=least), "tensions")
    entries.store(write, action, [verification])
    if judged.shortfall and not verification.is_void:
        text = Text("Bolt lot {lot} failed its verification.", lot=verification.lot.number)
        notify(write, text, verification.get_absolute_url(), roles=[Role.CONTRACTOR, Role.QA])
    write.later(owed.lots_changed, [verification.lot_id])


def _needed_by(method: str) -> Text:
    if method == rules.COMBINED:
        return Text("The combined method needs this for its initial torque.")
    return Text("The calibrated wrench method needs this.")


def _require_kind(write: Write, name: str, equipment: Equipment | None, kind: str) -> None:
    entries.require_ours(write, **{name: equipment})
    if equipment and equipment.kind != kind:
        raise InputError(Text("{serial} is another kind of equipment.", serial=equipment.serial), name)


def _records(write: Write, book: RuleBook, joints: Iterable[BoltedJoint]) -> dict[int, JointRecord]:
    ids = {joint.pk for joint in joints}
    stored = BoltedJoint.objects.filter(project=write.project, pk__in=ids).select_related(
        "piece", "lot", "project"
    )
    records = load_joints(book, stored.order_by("sort_key", "pk"))
    if len(records) < len(ids):
        raise InputError(Text("This project has no such record."), "joints")
    return records


def record_tightening(
    user: User,
    project: Project,
    *,
    joints: Iterable[BoltedJoint],
    day: date,
    lot: Material | None = None,
    wrench: Equipment | None = None,
    note: str = "",
    client_id: UUID | None = None,
) -> list[Tightening]:
    """Each joint's next tightening, which then owes an inspection. One with no verification is flagged."""
    with writing(user, project, *ENTER_JOINTS) as write:
        require_bolt_lot(write, lot)
        _require_kind(write, "wrench", wrench, Equipment.Kind.WRENCH)
        records, batch_id = _records(write, project_book(project), joints), client_id or uuid4()
        earlier = Tightening.objects.filter(joint_id__in=list(records)).order_by().values_list("joint_id")
        numbers = dict(earlier.annotate(Max("number")))  # a voided number is never used again
        tightenings = [
            Tightening(
                joint=record.joint,
                number=numbers.get(pk, 0) + 1,
                day=day,
                lot=lot or record.joint.lot,
                wrench=wrench,
                note=note,
                client_id=uuid5(batch_id, str(pk)),
            )
            for pk, record in records.items()
        ]
        answers, new = entries.split_repeats(write, tightenings)
        for tightening in new:
            _check_tightening(records[tightening.joint_id], tightening)
            write.change("joint.changed", tightening.joint, {"lot": tightening.lot})
        entries.store(write, "joint.tightened", new)
        # The whole piece, since the day of the work also bears on its drawings.
        pieces_changed(write, [record.joint.piece_id for record in records.values()])
        if new:
            text = Text("Bolted joints are ready for inspection: {count}.", count=len(new))
            notify(
                write, text, f"{reverse('bolted-joints', args=[project.code])}?status=due", roles=[Role.QA]
            )
    return answers


def _check_tightening(record: JointRecord, tightening: Tightening) -> None:
    if record.joint.method in rules.TORQUED and not tightening.wrench:
        raise InputError(_needed_by(record.joint.method), "wrench")
    days = [one.day for one in record.tightenings if one.number < tightening.number]
    days += [
        check.day for check in record.checks if check.failed and 0 < check.tightening < tightening.number
    ]
    if days and tightening.day < max(days):
        text = Text(
            "Joint {joint} was last tightened or rejected on {day}.", joint=str(record.joint), day=max(days)
        )
        raise InputError(text, "day")


def correct_tightening(user: User, original: Tightening, *, reason: str, **values: Any) -> Tightening:
    """Only QA: another day or lot could make an unverified tightening look verified."""
    with writing(user, original.project, Role.QA) as write:
        correction = entries.correction_of(write, original, reason, values)
        require_bolt_lot(write, correction.lot)
        _require_kind(write, "wrench", correction.wrench, Equipment.Kind.WRENCH)
        if not correction.is_void:
            records = _records(write, project_book(write.project), [original.joint])
            record = records[original.joint_id]
            _check_tightening(record, correction)
            if correction.lot and original == record.latest and record.joint.lot == original.lot:
                write.change("joint.changed", record.joint, {"lot": correction.lot})
        entries.store(write, "tightening.corrected", [correction])
        pieces_changed(write, [original.joint.piece_id])
    return correction


@dataclass
class JointCheckDraft:
    joint: BoltedJoint
    stage: str
    day: date
    passed: Sequence[str] | None = None  # None: every task of the stage that did not fail
    failed: Sequence[str] = ()
    turn: int | None = None
    note: str = ""
    # The number of the tightening that the inspector saw. None: the latest.
    tightening: int | None = None
    client_id: UUID | None = None
    # When the inspector's list was downloaded. The check holds for the joint's facts of that moment.
    listed_at: datetime | None = None


def record_joint_checks(user: User, project: Project, drafts: Sequence[JointCheckDraft]) -> list[JointCheck]:
    """All or nothing."""
    with writing(user, project, *INSPECTORS) as write:
        book = project_book(project)
        records, checks = _records(write, book, (draft.joint for draft in drafts)), []
        for draft in drafts:
            entries.require_known([draft.stage], [stage.value for stage in BOLTING_STAGES], "stage")
            record, tasks = records[draft.joint.pk], owed.joint_tasks(book, Stage(draft.stage))
            rest = [task.code for task in tasks if task.code not in draft.failed]
            values = {
                "joint": record.joint,
                "stage": str(draft.stage),
                "passed": rest if draft.passed is None else list(draft.passed),
                "failed": list(draft.failed),
                "tightening": record.tightening_number if draft.tightening is None else draft.tightening,
                "facts_seen": _facts_listed(record.joint, draft.listed_at),
            }
            given = {name: value for name, value in vars(draft).items() if name != "listed_at"}
            checks.append(JointCheck(**given | values))
        answers, new = entries.split_repeats(write, checks)
        _store_checks(write, book, "joint.inspected", records, new)
    return answers


def record_joint_check(user: User, joint: BoltedJoint, **values: Any) -> JointCheck:
    return record_joint_checks(user, joint.project, [JointCheckDraft(joint, **values)])[0]


def accept_joints(
    user: User,
    project: Project,
    *,
    joints: Iterable[BoltedJoint],
    day: date,
    stage: str = Stage.AFTER_BOLTING,
    client_id: UUID | None = None,
) -> list[JointCheck]:
    """Every task of the stage is in order on these joints."""
    batch_id = client_id or uuid4()
    drafts = [
        JointCheckDraft(joint, stage, day, client_id=uuid5(batch_id, str(joint.pk))) for joint in joints
    ]
    return record_joint_checks(user, project, drafts)


def correct_joint_check(user: User, original: JointCheck, *, reason: str, **values: Any) -> JointCheck:
    with writing(user, original.project, *INSPECTORS) as write:
        book = project_book(write.project)
        correction = entries.correction_of(write, original, reason, values)
        records = _records(write, book, [original.joint])
        records[original.joint_id].checks.remove(original)
        _store_checks(write, book, "joint-check.corrected", records, [correction])
    return correction


def _store_checks(
    write: Write, book: RuleBook, action: str, records: dict[int, JointRecord], checks: list[JointCheck]
) -> None:
    for check in (check for check in checks if not check.is_void):
        _check_check(book, records[check.joint_id], check)
        if check.failed:
            text = Text("Bolted joint {joint} is rejected.", joint=str(check.joint))
            notify(write, text, check.get_absolute_url(), roles=[Role.CONTRACTOR])
    entries.store(write, action, checks)
    write.later(owed.refresh_joints, records)


def _check_check(book: RuleBook, record: JointRecord, check: JointCheck) -> None:
    entries.require_findings(check, owed.joint_tasks(book, Stage(check.stage)))
    joint = str(record.joint)
    if check.turn is not None and not 0 <= check.turn <= MOST_TURN:
        raise InputError(Text("Give a value from {least} to {most}.", least=0, most=MOST_TURN), "turn")
    if check.tightening > record.tightening_number and not check.supersedes:
        raise InputError(Text("Joint {joint} has no such tightening.", joint=joint), "tightening")
    if check.stage != Stage.AFTER_BOLTING or check.failed:
        return
    if record.latest is None:
        raise InputError(Text("Joint {joint} is not tightened yet. Enter its tightening first.", joint=joint))
    if check.tightening == record.tightening_number:
        if record.awaits_retightening:
            text = Text(
                "Joint {joint} is rejected. Enter its new tightening, or correct that record.", joint=joint
            )
            raise Conflict(text)
        if refusal := owed.impossible_acceptance(record, check):
            raise InputError(refusal, "day" if check.day < record.latest.day else "turn")


def _facts_listed(joint: BoltedJoint, listed_at: datetime | None) -> seen.Seen:
    if listed_at is None:
        return seen.facts_of(joint, JOINT_FACTS)
    changes = entries_about([joint]).filter(action="joint.changed", at__gte=listed_at)
    return seen.facts_before(joint, JOINT_FACTS, (_with_lot_id(joint.project, one.before) for one in changes))


def _with_lot_id(project: Project, before: dict[str, Any]) -> dict[str, Any]:
    """The trail names a lot by its number. One that has since been renumbered reads as another lot."""
    if "lot" not in before:
        return before
    lots = Material.objects.filter(project=project, kind=Material.Kind.BOLTS, number=before["lot"] or "")
    return before | {"lot_id": before["lot"] and (lots.values_list("pk", flat=True).first() or 0)}


def recall_facts_seen(write: Write) -> None:
    ours, read = {"project": write.project}, partial(_with_lot_id, write.project)
    seen.fill_from_trail(JointCheck.objects.filter(**ours), "joint", JOINT_FACTS, "joint.changed", read)
    seen.fill_from_trail(LotVerification.objects.filter(**ours), "lot", LOT_FACTS, "material.corrected")
