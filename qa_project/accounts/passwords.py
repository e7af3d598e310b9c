"""A new password, and what ends with the old one. Django itself ends the sessions that used it."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction

from qa_project.accounts import events, links, lockouts
from qa_project.accounts.models import ConfirmedEmail, Link
from qa_project.core.models import User


@transaction.atomic
def reset(key: str, password: str) -> None:
    """Signs nobody in, and leaves the second step and its waiting time as they are."""
    user = links.spend(key, Link.Purpose.RESET)
    _store(user, password)
    user.api_tokens.all().delete()
    lockouts.forget_wrong_passwords(user)
    events.record(user, events.Action.PASSWORD_RESET, by=None)


@transaction.atomic
def change(user: User, password: str, *, old_one_is_known: bool) -> None:
    """Whoever knew the old password could have made a token or confirmed their own email."""
    _store(user, password)
    if old_one_is_known:
        user.api_tokens.all().delete()
        ConfirmedEmail.objects.filter(user=user).delete()
    events.record(user, events.Action.PASSWORD_CHANGED, by=user)


def _store(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"new_password1": error.messages}) from error
    user.set_password(password)
    user.save(update_fields=["password"])
