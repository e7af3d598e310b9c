"""What the installation's administrator does to another's account. `by` is None at the server's command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction

from qa_project.accounts import events, links, lockouts, sessions, two_step
from qa_project.accounts.models import Link
from qa_project.core.errors import Forbidden
from qa_project.core.models import User
from qa_project.kit.messages import InputError, Text

LINK_LIFETIME = timedelta(hours=24)


def require_administrator(user: User) -> None:
    """No role in a project is enough: an account may belong to other projects too."""
    if not user.is_superuser:
        raise Forbidden(Text("Only the installation's administrator manages accounts."))


def make_reset_link(by: User | None, account: User) -> str:
    with _managing(by, account):
        if not account.is_active:
            raise InputError(Text("The account {name} is deactivated.", name=account.username))
        account.links.filter(purpose=Link.Purpose.RESET).delete()
        events.record(account, events.Action.LINK_MADE, by=by)
        return links.make(account, Link.Purpose.RESET, LINK_LIFETIME)


def unlock(by: User | None, account: User) -> None:
    with _managing(by, account):
        lockouts.forget_wrong_passwords(account)
        lockouts.forget_wrong_codes(account)
        events.record(account, events.Action.UNLOCKED, by=by)


def remove_second_step(by: User | None, account: User) -> None:
    with _managing(by, account):
        two_step.switch_off(account, by=by)
        sessions.end_all(account)  # the lost phone may be signed in


def deactivate(by: User | None, account: User) -> None:
    """Sessions, tokens and links end for good, so that reactivating brings none of them back."""
    with _managing(by, account):
        if User.objects.filter(pk=account.pk, is_active=True).update(is_active=False):
            sessions.end_all(account)
            account.api_tokens.all().delete()
            account.links.all().delete()
            events.record(account, events.Action.DEACTIVATED, by=by)
        account.is_active = False


def reactivate(by: User | None, account: User) -> None:
    with _managing(by, account):
        if User.objects.filter(pk=account.pk, is_active=False).update(is_active=True):
            events.record(account, events.Action.REACTIVATED, by=by)
        account.is_active = True


@contextmanager
def _managing(by: User | None, account: User) -> Iterator[None]:
    if by is not None:
        require_administrator(by)
        if by == account:
            raise InputError(Text("Change your own account on its own page."))
    with transaction.atomic():
        yield
