"""Writes to welders' qualifications and to the confirmations of their continuity."""

from datetime import date
from typing import Any

from inspections.qualifications import continuity
from inspections.qualifications.models import ContinuityConfirmation, Qualification
from inspections.rules.welders import D11, ISO, TESTS
from inspections.welds.checks import ENTER_WELDS
from inspections.welds.models import Welder
from inspections.wps.checks import possible_day, possible_sizes
from inspections.wps.services import require_reason
from qa_project.core import attachments, notices
from qa_project.core.access import require_role
from qa_project.core.audit import Write, filled, snapshot, writing
from qa_project.core.errors import Conflict
from qa_project.core.models import Project, Role, User
from qa_project.kit import clock
from qa_project.kit.messages import InputError, Text

OVERSEERS = (Role.QA, Role.ENGINEER)
CONFIRMERS = (*ENTER_WELDS, Role.ENGINEER)
TEST_FIELDS = ("process", "test", "thickness", "downhill", "tested_on", "revalidation", "number", "examiner")
# One welder cannot pass the same test twice on a day.
IDENTITY = ("process", "test", "tested_on")


def add_qualification(
    user: User, project: Project, *, welder: Welder, file: Any = None, **values: Any
) -> Qualification:
    with writing(user, project, *ENTER_WELDS) as write:
        qualification = enter_test(write, welder, values | _report(write, file))
    qualification.refresh_from_db()
    return qualification


def enter_test(write: Write, welder: Welder, values: dict[str, Any]) -> Qualification:
    require_role(write.roles, ENTER_WELDS)
    _own_welder(write, welder)
    qualification = Qualification(project=write.project, welder=welder, entered_by=write.actor, **values)
    _check(write, qualification)
    qualification.kept_on = qualification.valid_until = qualification.tested_on
    qualification.save()
    stated = {name: value for name, value in filled(qualification, TEST_FIELDS).items() if value is not False}
    write.log("qualification.added", qualification, after=stated)
    write.later(_judge_welders_again, [welder.pk])
    return qualification


def correct_qualification(
    user: User, qualification: Qualification, *, reason: str, file: Any = None, **values: Any
) -> Qualification:
    with writing(user, qualification.project, *ENTER_WELDS) as write:
        _expect_standing(qualification, reason)
        corrected = snapshot(qualification, ("pk", "welder", *TEST_FIELDS)) | values
        _check(write, Qualification(**corrected))
        if write.change(
            "qualification.corrected", qualification, values | _report(write, file), reason=reason
        ):
            write.later(_judge_welders_again, [qualification.welder_id])
            # A correction can take flags away, so those who check the work hear of it.
            text = Text("The qualification {test} was corrected.", test=str(qualification))
            notices.notify(write, text, qualification.get_absolute_url(), roles=[Role.QA])
    qualification.refresh_from_db()
    return qualification


def revoke_qualification(
    user: User, qualification: Qualification, *, reason: str, revoked_from: date | None = None
) -> Qualification:
    """Without a day, it is void from its test."""
    with writing(user, qualification.project, *OVERSEERS) as write:
        _expect_standing(qualification, reason)
        if revoked_from:
            possible_day(revoked_from, write.project.today(), "revoked_from")
        day = max(revoked_from or date.min, qualification.tested_on)
        qualification.revoked_from, qualification.revocation_reason = day, reason
        qualification.revoked_on = write.project.today()
        qualification.save()
        write.log("qualification.revoked", qualification, after={"revoked_from": day, "reason": reason})
        write.later(_judge_welders_again, [qualification.welder_id])
        text = Text("The qualification {test} is revoked from {day}.", test=str(qualification), day=day)
        notices.notify(write, text, qualification.get_absolute_url(), roles=ENTER_WELDS)
    qualification.refresh_from_db()
    return qualification


def confirm_continuity(
    user: User, project: Project, *, welder: Welder, **values: Any
) -> ContinuityConfirmation:
    with writing(user, project, *CONFIRMERS) as write:
        return enter_confirmation(write, welder, **values)


def enter_confirmation(
    write: Write, welder: Welder, *, process: str, used_on: date, evidence: str, tested_welds: bool = False
) -> ContinuityConfirmation:
    require_role(write.roles, OVERSEERS if tested_welds else CONFIRMERS)
    _own_welder(write, welder)
    possible_day(used_on, write.project.today(), "used_on")
    if not evidence.strip():
        raise InputError(Text("Say what shows it."), "evidence")
    held = welder.qualifications.filter(process=process, tested_on__lte=used_on).exclude(
        revoked_from__lte=used_on
    )
    if tested_welds:
        iso_tests = [test for test, standard in TESTS.items() if standard == ISO]
        held = held.filter(test__in=iso_tests, revalidation=Qualification.Revalidation.TESTED_WELDS)
    last = held.order_by("valid_until").last()
    if last is None:
        raise InputError(
            Text("{stamp} had no such qualification on that day.", stamp=welder.stamp), "process"
        )
    if last.valid_until < used_on:
        text = Text(
            "The qualification held only until {day}. Confirm a use by then, or enter a new test.",
            day=last.valid_until,
        )
        raise InputError(text, "used_on")
    stated = {"process": process, "used_on": used_on, "evidence": evidence, "tested_welds": tested_welds}
    confirmation = ContinuityConfirmation.objects.create(
        project=write.project, welder=welder, confirmed_by=write.actor, **stated
    )
    write.log("continuity.confirmed", welder, after=stated)
    write.later(continuity.rebuild, [welder.pk])
    return confirmation


def withdraw_confirmation(
    user: User, confirmation: ContinuityConfirmation, *, reason: str
) -> ContinuityConfirmation:
    with writing(user, confirmation.project, *CONFIRMERS) as write:
        confirmation.refresh_from_db()
        if confirmation.confirmed_by_id != user.pk:
            require_role(write.roles, OVERSEERS)
        require_reason(reason)
        if confirmation.withdrawn_at:
            raise Conflict(Text("This confirmation is already withdrawn."))
        confirmation.withdrawn_at, confirmation.withdrawal_reason = clock.now(), reason
        confirmation.save()
        before = snapshot(confirmation, ("process", "used_on"))
        write.log("continuity.withdrawn", confirmation.welder, before=before, after={"reason": reason})
        write.later(continuity.rebuild, [confirmation.welder_id])
    return confirmation


def _judge_welders_again(write: Write, welder_ids: set[int]) -> None:
    continuity.rebuild(write, welder_ids)
    continuity.judge_work_of(write, welder_ids)


def _check(write: Write, test: Qualification) -> None:
    if test.test not in TESTS:
        raise InputError(
            Text("{value} is none of these: {values}.", value=test.test, values=list(TESTS)), "test"
        )
    possible_sizes({"thickness": test.thickness})
    possible_day(test.tested_on, write.project.today(), "tested_on")
    if test.downhill and not (test.standard == D11 and test.test.startswith("3")):
        raise InputError(
            Text("Only a 3G or 3F test is marked so. In ISO 9606-1, downhill is PG."), "downhill"
        )
    if test.welder.qualifications.filter(**snapshot(test, IDENTITY)).exclude(pk=test.pk).exists():
        raise InputError(Text("This test is already on record."), "tested_on")
    # Else a revocation could be undone by entering the old test again under another date.
    revoked = test.welder.qualifications.filter(process=test.process, test=test.test)
    if Role.QA not in write.roles and revoked.filter(revoked_on__gt=test.tested_on).exists():
        raise InputError(
            Text("This test was revoked since. Only a QA inspector may enter one from before."), "tested_on"
        )


def _expect_standing(qualification: Qualification, reason: str) -> None:
    qualification.refresh_from_db()
    if qualification.revoked_from:
        raise Conflict(Text("This qualification is revoked, and stays as it is."))
    require_reason(reason)


def _own_welder(write: Write, welder: Welder) -> None:
    if welder.project_id != write.project.pk:
        raise InputError(Text("Choose a welder of this project."), "welder")


def _report(write: Write, file: Any) -> dict[str, Any]:
    return {"report": attachments.store_upload(write, file)} if file else {}
