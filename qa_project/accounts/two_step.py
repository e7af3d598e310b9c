"""The second step of signing in: a code from an authenticator app, or a recovery code."""

import math
import re
import secrets

from django.db import transaction
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from qa_project.accounts import events, sessions
from qa_project.accounts.models import RecoveryCode
from qa_project.core.errors import Conflict
from qa_project.core.models import User
from qa_project.core.services import token_digest
from qa_project.kit.messages import InputError, Text
from qa_project.kit.text import match_key

RECOVERY_CODES = 10
WRONG_CODE = Text("The code is wrong, or was used already.")


def is_on(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user).exists()


def unsaved_device(user: User, key: str) -> TOTPDevice:
    return TOTPDevice(user=user, key=key, name="authenticator")


@transaction.atomic
def switch_on(user: User, key: str, code: str, *, session_key: str | None) -> list[str]:
    """`code` proves that the app holds `key`. Returns the recovery codes."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if is_on(user):
        raise Conflict(Text("Two-step sign-in is on already."))
    # django-otp saves the device whatever the answer; the refusal rolls that back.
    if not unsaved_device(user, key).verify_token(_digits(code)):
        raise InputError(Text("The code is wrong. Check that the phone's clock is right."), "code")
    sessions.end_all(user, but=session_key)  # they gave only the password
    events.record(user, events.Action.TWO_STEP_ON, by=user)
    return _new_recovery_codes(user)


@transaction.atomic
def switch_off(user: User, *, by: User | None) -> None:
    if TOTPDevice.objects.filter(user=user).delete()[0]:
        user.recovery_codes.all().delete()
        events.record(user, events.Action.TWO_STEP_OFF, by=by)


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    events.record(user, events.Action.CODES_RENEWED, by=user)
    return _new_recovery_codes(user)


def verify(user: User, code: str) -> bool:
    """Spend a code, or raise InputError. Returns whether it was a recovery code."""
    digits = _digits(code)
    # The lock stops two requests from sharing a code. The refusal comes after the commit that counts it.
    with transaction.atomic():
        device = TOTPDevice.objects.select_for_update().filter(user=user).first()
        if device is None:
            raise InputError(WRONG_CODE, "code")
        _refuse_while_waiting(device)
        if user.recovery_codes.filter(digest=token_digest(digits)).delete()[0]:
            device.throttle_reset()
            events.record(user, events.Action.CODE_USED, by=user)
            return True
        if device.verify_token(digits):
            return False
    raise InputError(WRONG_CODE, "code")


def _refuse_while_waiting(device: TOTPDevice) -> None:
    is_allowed, reason = device.verify_is_allowed()
    if not is_allowed:
        seconds = math.ceil((reason["locked_until"] - timezone.now()).total_seconds())
        raise InputError(
            Text("Wait {seconds} s after a wrong code, then try again.", seconds=seconds), "code"
        )


def _new_recovery_codes(user: User) -> list[str]:
    """Digits only, so that they can be typed on a Persian keyboard."""
    codes = ["-".join(f"{secrets.randbelow(10**4):04}" for _ in range(4)) for _ in range(RECOVERY_CODES)]
    user.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(RecoveryCode(user=user, digest=token_digest(_digits(c))) for c in codes)
    return codes


def _digits(typed: str) -> str:
    return re.sub(r"[^0-9]", "", match_key(typed))
