"""Whether a joint's bolts were verified before they were tightened."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from inspections.bolting.models import LotVerification, Tightening
from inspections.bolting.records import JointRecord, Verified, Verifier
from inspections.requirements.agreements import SHARED, taken_back
from inspections.rules import checklists
from inspections.rules.bolting import CALIBRATED_WRENCH
from inspections.rules.checklists import ACCEPTED, Standing
from inspections.rules.owed import CONTRACTOR, ENGINEER, Owed, State
from qa_project.kit.messages import Text

Verifications = dict[tuple[int, str], list[Verified]]


def standing_of_tests(verifier: Verifier, tests: Sequence[Verified]) -> Standing:
    """Testing until it passes proves nothing. A retest answers a failure only if it says what was changed."""
    failed_at = max((test.verification.torque or 0 for test in tests if test.shortfall), default=0)
    explained = [
        test.look.id
        for test in tests
        if not test.remark and (test.verification.note or 0 < failed_at < (test.verification.torque or 0))
    ]
    owed = [verifier.task] if verifier.task.is_performed else []
    looks = [test.look for test in tests]
    standing = checklists.standing(verifier.book, owed, looks, mended_after=max(explained, default=0))
    if standing == ACCEPTED or not tests:
        return standing
    remark = next(filter(None, (test.remark for test in reversed(tests))), None)
    if standing.state == State.REJECTED and not tests[-1].remark:
        how = Text("A later test counts only if its note says what was changed.")
        remark = Text("{first} {second}", first=remark, second=how)
    return replace(standing, note=remark)


def standing_of_joint(verifier: Verifier, verifications: Verifications, record: JointRecord) -> Standing:
    joint, is_daily = record.joint, record.joint.method == CALIBRATED_WRENCH
    is_owed = verifier.task.is_performed
    if joint.lot is None:
        return (
            Standing(State.WAITING, CONTRACTOR, Text("Name the lot of its bolts.")) if is_owed else ACCEPTED
        )
    if not record.tightenings:
        standing = standing_of_tests(verifier, verifications.get((joint.lot.pk, joint.method), []))
        if is_owed and is_daily and standing == ACCEPTED:
            again = Text("The wrench is verified again on the day of tightening.")
            return Standing(State.WAITING, CONTRACTOR, again)
        return standing
    # The latest is named, so that a decision on an earlier tightening does not excuse a later one.
    for tightening in reversed(record.in_place):
        lot = tightening.lot or joint.lot
        tests = verifications.get((lot.pk, joint.method), [])
        if why := _fault_of(verifier, tightening, tests, lot.number, is_daily):
            text = Text("Tightened on {day}. {why}", day=tightening.day, why=why)
            if any(
                one.day == tightening.day and one.number < tightening.number for one in record.tightenings
            ):
                text = Text("Tightening {number}. {why}", number=tightening.number, why=text)
            return Standing(State.FLAGGED, ENGINEER, text)
    return ACCEPTED


def _fault_of(
    verifier: Verifier, tightening: Tightening, tests: list[Verified], lot: str, is_daily: bool
) -> Text | None:
    standing, day = partial(standing_of_tests, verifier), tightening.day
    if is_daily:
        used = (day, tightening.wrench_id)
        found = standing([t for t in tests if (t.verification.day, t.verification.wrench_id) == used])
        absent = Text("Lot {lot} was not verified with this wrench on that day.", lot=lot)
        return None if found == ACCEPTED else found.note or absent
    if (found := standing([test for test in tests if test.verification.day <= day])) != ACCEPTED:
        return found.note or Text("Lot {lot} had not been verified for this method.", lot=lot)
    if (found := standing(tests)) != ACCEPTED:
        return Text("Lot {lot} has failed a test since. {why}", lot=lot, why=found.note)
    return None


def withdrawal_rows(verifier: Verifier, verifications: Verifications, record: JointRecord) -> Iterator[Owed]:
    """For each failed test that a correction took back, and that would still hold this joint."""
    used = {(lot.pk, record.joint.method) for lot in record.lots}
    holds = partial(_holds, verifier, verifications, record)
    for failed in verifier.corrected_failures:
        original = failed.verification
        if (original.lot_id, original.method) not in used:
            continue
        correction = original.superseded_by
        if (
            holds(original, original)
            and not holds(original, correction)
            and not holds(original, original.last)
        ):
            finding = Text(
                "Lot {lot}, {day}: {why}", lot=original.lot.number, day=original.day, why=failed.shortfall
            )
            code = f"{SHARED}verification-{original.pk}"
            yield taken_back(code, finding, correction.correction_reason, correction.entered_by_id)


def _holds(
    verifier: Verifier,
    verifications: Verifications,
    record: JointRecord,
    original: LotVerification,
    version: LotVerification,
) -> bool:
    """Whether this version of a failed test, were it the one in force, would be a failure that holds the joint."""
    key, test = (original.lot_id, original.method), verifier.judge(version)
    if version.is_void or (version.lot_id, version.method) != key or not test.shortfall:
        return False
    tests = [test, *(other for other in verifications.get(key, []) if other.verification != original.last)]
    tests.sort(key=lambda one: (one.verification.day, one.look.id))
    return standing_of_joint(verifier, {**verifications, key: tests}, record) != ACCEPTED
